using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Microsoft.CodeAnalysis.Text;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Casts.Facts;
using Snugcast.Analyzers.Casts.Rules;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow;
using Snugcast.Analyzers.Flow.Code;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Models;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Analyzers.Layouts;
using Snugcast.Analyzers.Repairs;
using Snugcast.Analyzers.Reports;
using Snugcast.Layouts;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Casts;

/// <summary>Reports reinterpreting casts that are proved wrong: SNUG10xx.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class CastAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
        ImmutableArray.Create(
            Overrun.Rule,
            ForgedReference.Rule,
            ImpossibleObject.Rule,
            FreeOrder.Rule,
            PaddingLeak.Rule,
            InvalidBits.Rule,
            FieldConflict.Rule,
            WidthMismatch.Rule,
            AlwaysThrows.Rule,
            DroppedTail.Rule,
            MisalignedFloat.Rule,
            DanglingView.Rule,
            LiteralStore.Rule,
            BrokenContract.Rule
        );

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.RegisterCompilationStartAction(start => CastExaminer.Start(start, reportsObligations: false));
    }
}
