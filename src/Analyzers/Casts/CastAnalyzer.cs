using System.Collections.Immutable;
using Microsoft.CodeAnalysis.Diagnostics;
using Snugcast.Analyzers.Casts.Rules;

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
            BrokenContract.Rule,
            WrongUnit.Rule,
            MarshalledSize.Rule
        );

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.RegisterCompilationStartAction(start => CastExaminer.Start(start, reportsObligations: false));
    }
}
