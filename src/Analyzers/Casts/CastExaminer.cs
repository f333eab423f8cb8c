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

/// <summary>What the engine follows for the cast rules. The two cast analyzers share one, so a member is run once between them.</summary>
internal sealed class CastExaminer(Codebase codebase, AnalyzerOptions options) : Examiner(codebase, Watch.Memory)
{
    private readonly ConcurrentDictionary<SyntaxTree, IReadOnlyList<Width>> _widths = new();
    private readonly ConditionalWeakTable<IOperation, List<Diagnostic>> _examined = new();
    private volatile bool _wantsObligations;

    public static void Start(CompilationStartAnalysisContext start, bool reportsObligations)
    {
        if (Settings.IsOff(start.Options))
            return;

        
        var codebase = Codebase.Of(start.Compilation);
        CastExaminer examiner = codebase.Remember((typeof(CastExaminer), start.Options), () => new CastExaminer(codebase, start.Options));
        examiner._wantsObligations |= reportsObligations;
        new Declarations(codebase, examiner.WidthsOf, reportsObligations).Register(start);
        start.RegisterOperationBlockAction(context =>
        {
            foreach (IOperation code in Examiner.CodeOf(context))
            {
                foreach (Diagnostic diagnostic in examiner.Diagnostics(code, context.OwningSymbol, context.CancellationToken))
                {
                    if (diagnostic.Descriptor.Category == Descriptor.UncheckedCasts == reportsObligations)
                        context.ReportDiagnostic(diagnostic);
                }
            }
        });
    }

    public override bool Enters(Call call)
    {
        if (HasRealArgument(call.Method, call.At.Frame.Types) && (May(call.Method, Topic.OpenCasts) || (!call.At.Frame.IsOwn && call.Operands.Length == 0 && call.Type.IsScalar())))
            return true;

        // Where the bytes of a struct go, and what is done with a literal, the callee may decide.
        return call.Member.IsShort
            && (
                call.Views.Exists(IsWatched)
                || ((GivesMemory(call.Method) || call.Views.Exists(IsKnown) || GivesNarrowerObject(call)) && May(call.Method, Topic.Casts))
                || (Array.Exists(call.Operands, operand => operand is Number { Known: > 0 }) && (Codebase.Outlines.Of(call.Member.Code!).Topics & Topic.Casts) != 0)
            );
    }

    /// <summary>A callee tells more of its result if it makes or names a buffer, gives a field, or hands back what is known already.</summary>
    public override bool MayTell(Call call) =>
        call.Member.IsShort
        && (
            call.Type.IsScalar()
            || call.Views.Exists(view => IsKnown(view) || view.Passage is not null || view.Storage.Made is not null)
            || May(call.Method, Topic.Makes | Topic.Moves | Topic.Knows)
            || call.Type.SpecialType == SpecialType.System_Object
            || Codebase.Outlines.Of(call.Member.Code!).Callees.Count == 0
        );

    public override void Review(Trace trace, HashSet<ISymbol> wanted)
    {
        foreach (Recast recast in trace.Recasts)
        {
            View source = recast.Source;
            Want(wanted, source.Storage.Lineage);
            Want(wanted, source.Storage.Count);
            Want(wanted, source.Count);
            Want(wanted, source.Offset);
            Want(wanted, recast.Site.Role == Role.MakeSpan ? recast.Operands[1] as Number : recast.Content as Number);
            if (recast.Lens.IsSensitive)
                WantCallees(trace, source.Storage, recast.At, Topic.Moves | Topic.Casts, wanted);
        }

        foreach (Touch transfer in trace.Transfers)
        {
            if (transfer.Act == Act.CopyOut && transfer is { Destination: { } copy, View.Passage.Lens.IsSensitive: true })
                WantCallees(trace, copy.Storage, transfer.At, Topic.Moves, wanted);
            else if (transfer.Act != Act.CopyOut)
                WantCallees(trace, transfer.View.Storage, transfer.At, Topic.Casts, wanted);
        }
    }

    protected override bool IsWorthRunning(IOperation code)
    {
        foreach (IOperation operation in code.Descendants())
        {
            if (operation.Kind == OperationKind.Conversion ? operation is { IsImplicit: false, Type.Kind: SymbolKind.PointerType } : operation.Member() is { } member && MayCast(operation, member))
                return true;
        }

        return false;
    }

    protected override List<Fault> Judge(Engine engine, SyntaxTree file, bool wantsObligations)
    {
        var judge = new Judge(wantsObligations && _wantsObligations);
        foreach (Width width in WidthsOf(file))
        {
            Trace trace = engine.Run(width);
            judge.Add(trace);
            if (!trace.SawWidth)
                break;
        }

        return judge.Faults();
    }

    private static bool HasRealArgument(ISymbol member, Substitution types) =>
        !member.IsDefinition | !types.IsEmpty && Substitution.HasArgument(member, argument => types.Apply(argument).Kind != SymbolKind.TypeParameter);

    private static bool IsWatched(View view)
    {
        for (Passage? passage = view.Passage; passage is not null; passage = passage.Earlier)
        {
            if (passage.Lens.IsSensitive)
                return true;
        }

        return false;
    }

    /// <summary>Whether a caller knows more of a view than its type says.</summary>
    private static bool IsKnown(View view) =>
        view.Element is not null && (view.Storage is { Root: not Root.Unknown } or { IsFilled: true } or { Count.Known: not null } || view.Count?.Known is not null || view.Offset?.Known > 0);

    private static bool GivesNarrowerObject(Call call) =>
        call.Method.Parameters.Any(parameter => parameter.Type.IsReferenceType && call[call.First + parameter.Ordinal] is View { Type: { } type } && !type.SameAs(parameter.Type));

    private static bool GivesMemory(IMethodSymbol method) =>
        method.RefKind != RefKind.None || IsMemory(method.ReturnType) || method.Parameters.Any(parameter => parameter.RefKind is RefKind.Out or RefKind.Ref && IsMemory(parameter.Type));

    private static bool IsMemory(ITypeSymbol type) =>
        type.Element() is not null || (type is INamedTypeSymbol { IsValueType: true } or { Name: "Task" } && type is INamedTypeSymbol { TypeArguments: var parts } && parts.Any(part => part.Element() is not null));

    private bool MayCast(IOperation use, ISymbol member)
    {
        if (!Codebase.Sources.Declares(member))
            return member is IMethodSymbol && KnownApis.Named(member.Name) is [{ IsSite: true }, ..] && Codebase.Describe(member).Api is { IsSite: true };

        IMethodSymbol? method = member as IMethodSymbol ?? (member as IPropertySymbol)?.GetMethod;
        if (method is null || Codebase.Describe(method) is not { } callee)
            return false;
        return callee.Api is { IsSite: true }
            || (!member.IsDefinition && HasRealArgument(method, Codebase.NoTypes) && May(method, Topic.OpenCasts))
            || (callee.IsShort && (!method.Parameters.IsEmpty || method.ContainingType.IsValueType || GivesMemory(method)) && May(method, Topic.Casts));
    }

    /// <summary>Asks for the methods that a storage was handed to around some moment, if they may do such things with it.</summary>
    private void WantCallees(Trace trace, Storage storage, Moment near, Topic topics, HashSet<ISymbol> wanted)
    {
        if (trace.Skipped.Count == 0)
            return;
        foreach (Touch touch in trace.Before(storage, near).Concat(trace.After(storage, near)))
        {
            if (touch.Callee is { } callee && May(callee, topics))
                wanted.Add(callee.OriginalDefinition);
        }
    }

    private List<Diagnostic> Diagnostics(IOperation code, ISymbol member, CancellationToken cancellation)
    {
        if (!_wantsObligations)
            return Examine(code, member, cancellation);
        return _examined.TryGetValue(code, out List<Diagnostic>? known) ? known : Remember(code, Examine(code, member, cancellation));
    }

    private List<Diagnostic> Remember(IOperation code, List<Diagnostic> diagnostics) => _examined.GetValue(code, _ => diagnostics);

    private IReadOnlyList<Width> WidthsOf(SyntaxTree tree) => _widths.TryGetValue(tree, out IReadOnlyList<Width>? known) ? known : _widths[tree] = Platforms.For(options, tree);
}
