using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Casts.Facts;
using Snugcast.Analyzers.Casts.Rules;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow;
using Snugcast.Analyzers.Flow.Code;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Models;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Analyzers.Repairs;
using Snugcast.Analyzers.Reports;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Casts;

/// <summary>What the engine follows for the cast rules. The two cast analyzers share one, so a member is run once between them.</summary>
internal sealed class CastExaminer(Codebase codebase, AnalyzerOptions options) : Examiner(codebase, options, Watch.Memory)
{
    private readonly ConcurrentDictionary<SyntaxTree, IReadOnlyList<Width>> _widths = new();
    private readonly ConditionalWeakTable<IOperation, List<Diagnostic>> _examined = new();
    private readonly MethodSummaries _summaries = new(codebase);
    private volatile bool _wantsObligations;

    public static void Start(CompilationStartAnalysisContext start, bool reportsObligations)
    {
        if (Settings.IsOff(start.Options))
            return;

        var codebase = Codebase.Of(start.Compilation);
        CastExaminer examiner = codebase.Remember((typeof(CastExaminer), start.Options), () => new CastExaminer(codebase, start.Options));
        examiner._wantsObligations |= reportsObligations;
        new DeclarationDriver(codebase, examiner.WidthsOf, reportsObligations).Register(start);
        start.RegisterOperationBlockAction(context =>
        {
            foreach (IOperation code in Examiner.CodeOf(context))
            {
                foreach (Diagnostic diagnostic in examiner.Diagnostics(code, context.OwningSymbol, context.CancellationToken))
                {
                    if (diagnostic.Descriptor.Category == Descriptors.UncheckedCasts == reportsObligations)
                        context.ReportDiagnostic(diagnostic);
                }
            }
        });
    }

    public override bool Enters(Call call, CancellationToken cancellation)
    {
        // Where the bytes of a struct go, and what is done with a literal, the callee may decide. So may a test of the type arguments.
        Activation caller = call.At.Frame;
        if (
            (call.Member.IsShort && call.Views.Exists(IsWatched))
            || (!caller.IsOwn && call.Operands.Length == 0 && call.Type.IsScalar() && Signatures.HasRealArgument(call.Method, caller.Types))
        )
            return true;
        if (call.Member.IsShort && Array.Exists(call.Operands, operand => operand is Number { Unit.Type: not null }) && PassesUnit(call))
            return true;

        bool MayMatter() =>
            Signatures.PassesMemory(call.Method)
            || call.Views.Exists(IsKnown)
            || (Array.Exists(call.Operands, IsPlainAndKnown) && Codebase.CastsNearby(call.Member));
        if (!Signatures.HasRealArgument(call.Method, caller.Types) && !(call.Member.IsShort && MayMatter()))
            return false;
        MethodSummary summary = _summaries.Of(call.Method, caller.Types, cancellation);
        if (summary.OpenTypes.Count > 0 && call.When.Mentions(term => term.IsTypeCode || term.SizeOf is ITypeParameterSymbol))
            return true;

        for (int index = 0; index < call.Operands.Length && !summary.IsAlwaysNeeded; index++)
        {
            if (summary.Operands.Has(index - call.First) && Tells(call, index))
                return true;
        }
        return summary.IsAlwaysNeeded;
    }

    /// <summary>A callee tells more of its result if it makes or names a buffer, gives a field, or hands back what is known already.</summary>
    public override bool MayTell(Call call) =>
        call.Member.IsShort
        && (
            !call.Method.ReturnsVoid
            || !call.ReceiverIsVariable
            || call.Method.ContainingType.IsRefLikeType
            || call.Method.MethodKind != MethodKind.Ordinary
            || May(call.Method, Topic.Makes)
        )
        && (
            (call.Type.IsScalar() && !call.Method.ReturnsVoid)
            || call.Method.Parameters.Any(parameter => parameter.RefKind is RefKind.Out or RefKind.Ref && parameter.Type.IsScalar())
            || call.Views.Exists(view => IsKnown(view) || view.Passage is not null || view.Storage.Made is not null)
            || Codebase.MayMakeMemory(call.Member)
            || call.Type.SpecialType == SpecialType.System_Object
            || Codebase.Outlines.Of(call.Member.Code!).Callees.Count == 0
        );

    public override void Review(Trace trace, HashSet<ISymbol> wanted)
    {
        var lent = new HashSet<(Storage Storage, Topic Topics)>();
        foreach (Recast recast in trace.Recasts)
        {
            View source = recast.Source;
            Want(wanted, source.Storage.Lineage);
            WantConstant(wanted, source.Storage.Count);
            WantConstant(wanted, source.Count);
            WantConstant(wanted, source.Offset);
            WantSizes(wanted, source.Offset);
            WantSizes(wanted, source.Count);
            if (recast.Site.Role == Role.MakeSpan)
                WantConstant(wanted, recast.Operands[1] as Number);
            else if (recast.Lens.IsSensitive)
                Want(wanted, recast.Content as Number);
            if (recast.Lens.IsSensitive)
                lent.Add((source.Storage, Topic.Moves | Topic.Casts));
        }

        foreach (PointerUse use in trace.PointerUses)
        {
            if (!use.View.Address!.IsFixed || use.Escapes || use.At.Operation.Syntax.FirstAncestorOrSelf<FixedStatementSyntax>() is null)
                Want(wanted, use.View.Storage.Lineage);
        }

        foreach (Access access in trace.Accesses)
            WantBounds(trace, access, wanted);

        foreach (Quantity quantity in trace.Quantities)
        {
            if (quantity is { IsCount: true, Element: null, Number.Term.Lineage: { Unread: IFieldSymbol or IPropertySymbol } lineage })
                Want(wanted, lineage);
            else if (!quantity.IsChecked)
                WantSizes(wanted, quantity.Number);
        }

        // What goes into a callee's site may come from a call or a field.
        foreach (Call call in trace.Skipped)
        {
            for (int index = 0; index < call.Ends.Count && call.At.Frame.IsOwn; index++)
            {
                Lineage? lineage = (call[index] as View)?.Storage.Lineage
                    ?? (Codebase.CastsNearby(call.Member) ? (call[index] as Number)?.Term?.Lineage : null);
                if (
                    lineage is { Unread: not null, IsPromising: not null }
                    && call.Member.IsShort
                    && index >= call.First
                    && _summaries.Of(call.Method, call.At.Frame.Types, trace.Cancellation).Operands.Has(index - call.First)
                )
                    Want(wanted, lineage);
            }
        }

        foreach (Touch transfer in trace.Transfers)
        {
            if (transfer.Act == Act.CopyOut && transfer is { Destination: { } copy, View.Passage.Lens.IsSensitive: true })
                lent.Add((copy.Storage, Topic.Moves));
            else if (transfer.Act != Act.CopyOut)
                lent.Add((transfer.View.Storage, Topic.Casts));
        }

        foreach ((Storage storage, Topic topics) in lent)
            WantCallees(trace, storage, topics, wanted);
    }

    protected override bool IsWorthRunning(IOperation code, CancellationToken cancellation) => new CastSieve(Codebase, _summaries, code, cancellation).Passes();

    protected override List<Fault> Judge(Engine engine, SyntaxTree file, bool wantsObligations)
    {
        var judge = new Judge(_wantsObligations, wantsObligations && _wantsObligations);
        foreach (Width width in WidthsOf(file))
        {
            Trace trace = engine.Run(width);
            judge.Add(trace);
            if (!trace.SawWidth)
                break;
        }

        return judge.Faults();
    }

    protected override ImmutableDictionary<string, string?> PlanFixes(Fault fault) => CastPlanner.Properties(fault, Codebase);

    protected override bool IsMinor(Fault fault) => fault.Descriptor == WidthMismatch.Descriptor || fault.Descriptor == MisalignedFloat.Descriptor;

    /// <summary>Asks for the calls behind a number, unless it would still be unknown after them.</summary>
    private static void WantConstant(HashSet<ISymbol> wanted, Number? number)
    {
        if (number?.Mentions(term => term is { Operands: [], Lineage: null or { Unread: null }, SizeOf: null }) == false)
            Want(wanted, number);
    }

    /// <summary>Asks for what would give an access a place, a length or a limit, where the other two are at hand.</summary>
    private static void WantBounds(Trace trace, Access access, HashSet<ISymbol> wanted)
    {
        Number size = access.View.Fence!.Size;
        WantUnchanged(wanted, size);
        WantUnchanged(wanted, access.View.Offset);
        if (size.Known is not null)
        {
            WantConstant(wanted, access.Length);
            WantConstant(wanted, access.View.Offset);
        }

        if (access.View.Offset + access.Length is not { } end || !Array.TrueForAll(end.Terms, term => term.Counter is { Turn.MaxTrips: < Limits.Magnitude }))
            return;

        // The buffer may be a field's array, or a helper may have tested its length against a constant.
        Want(wanted, access.View.Storage.Lineage);
        foreach (Loss check in size.Known is null && !access.IsGuarded ? UnreadChecks.Of(trace, access.At, size.Terms.Contains) : [])
        {
            if (check.Callee is { } helper && Array.Exists(check.Sources, operand => operand is Number { Known: > 1 }))
                wanted.Add(helper);
        }
    }

    /// <summary>Asks for the calls that may have assigned a field. If they did not, the tests before them still hold.</summary>
    private static void WantUnchanged(HashSet<ISymbol> wanted, Number? number)
    {
        foreach (Term term in number?.Terms ?? [])
            Want(wanted, term.Lineage is { IsStale: true } stale ? stale : null);
    }

    private static bool IsPlainAndKnown(Value operand) => operand is Number { Known: > 0 } or Choice or View { Storage.Anchor: not Anchor.This };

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
        view.Element is not null
        && (
            view.Storage is { Root: not Root.Unknown } or { IsFilled: true } or { Count.Known: not null }
            || view.Count?.Known is not null
            || view.Offset?.Known > 0
        );

    /// <summary>Asks for the fields and methods behind a number or its loop, if they may give it a unit.</summary>
    private void WantSizes(HashSet<ISymbol> wanted, Number? number, int depth = 1) =>
        number?.Visit(term =>
        {
            if (term.Lineage is { Unread: { } source } lineage && Codebase.MayBeSize(source))
                Want(wanted, lineage);
            if (term.Counter is { } counter && depth > 0)
            {
                foreach (Number other in counter.Turn.Bounds.Where(bound => bound.Term == term).Select(bound => bound.Limit).Concat(counter.Steps ?? []))
                    WantSizes(wanted, other, depth - 1);
            }
        });

    private bool PassesUnit(Call call) => Array.Exists(call.Operands, operand => HasUnit(call, operand));

    /// <summary>Whether an operand is the computed size of some elements, or measures memory that the callee gets too.</summary>
    private bool HasUnit(Call call, Value operand) =>
        operand is Number { Unit: { Type: { SpecialType: not SpecialType.System_Byte } type } unit } number
        && (
            (unit.IsBytes && number.Known is null)
            || call.Views.Exists(view => view.Element is not null && (type.SameAs(view.Element) || type.SameAs(view.Storage.Type)))
        )
        && Codebase.CountsNearby(call.Member, unit.IsBytes);

    /// <summary>Whether a caller knows more of an operand than the callee does by itself.</summary>
    private bool Tells(Call call, int index) =>
        call[index] switch
        {
            Number number => number.Known > 0 && Codebase.CastsNearby(call.Member),
            Choice choice when Array.Exists(choice.Alternatives, one => one.Value is Number { Known: > 0 }) => Codebase.CastsNearby(call.Member),
            View { Type: { IsReferenceType: true } type } when call.ParameterOf(index)?.Type is { IsReferenceType: true } declared && !type.SameAs(declared) =>
                true,
            _ => call.ViewsOf(index).Exists(IsKnown),
        };

    /// <summary>Asks for the methods that a storage was handed to, if they may do such things with it.</summary>
    private void WantCallees(Trace trace, Storage storage, Topic topics, HashSet<ISymbol> wanted)
    {
        if (trace.Skipped.Count == 0)
            return;
        foreach (Touch touch in trace.Of<Touch>(storage))
        {
            if (
                touch.Callee is { } callee
                && (topics == Topic.Casts ? _summaries.Of(callee, touch.At.Frame.Types, trace.Cancellation).IsAlwaysNeeded : May(callee, topics))
            )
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

    private IReadOnlyList<Width> WidthsOf(SyntaxTree tree) =>
        _widths.TryGetValue(tree, out IReadOnlyList<Width>? known) ? known : _widths[tree] = Platforms.For(Options, tree);
}
