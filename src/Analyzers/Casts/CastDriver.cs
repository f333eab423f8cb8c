using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Casts.Facts;
using Snugcast.Analyzers.Casts.Rules;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Graphs;
using Snugcast.Analyzers.Engine.Models;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Analyzers.FixPlans;
using Snugcast.Analyzers.Reporting;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Casts;

/// <summary>
/// What the engine follows for the cast rules. The two cast analyzers share one, so a member is run once between them.
/// </summary>
internal class CastDriver(CompilationCache cache, AnalyzerOptions options)
    : Driver(cache, options, WatchedEvents.Memory)
{
    private readonly ConcurrentDictionary<SyntaxTree, IReadOnlyList<Width>> _widths = new();
    private readonly ConditionalWeakTable<IOperation, List<Diagnostic>> _examined = new();
    private readonly MethodSummaries _summaries = new(cache);
    private volatile bool _wantsObligations;

    public static void Start(CompilationStartAnalysisContext start, bool reportsObligations)
    {
        if (Settings.IsOff(start.Options))
            return;

        var cache = CompilationCache.Of(start.Compilation);
        CastDriver driver = cache.Remember((typeof(CastDriver), start.Options), () =>
            new CastDriver(cache, start.Options)
        );
        driver._wantsObligations |= reportsObligations;
        new DeclarationDriver(cache, start.Options, driver.WidthsOf, reportsObligations).Register(start);
        start.RegisterOperationBlockAction(context =>
        {
            foreach (IOperation code in Driver.CodeOf(context))
            {
                foreach (
                    Diagnostic diagnostic in driver.Diagnostics(code, context.OwningSymbol, context.CancellationToken)
                )
                {
                    if (diagnostic.Descriptor.Category == Descriptors.UncheckedCasts == reportsObligations)
                        context.ReportDiagnostic(diagnostic);
                }
            }
        });
    }

    public override bool ShouldInline(Call call, CancellationToken cancellation)
    {
        // Where the bytes of a struct go, and what is done with a literal, the callee may decide. So may a test of the
        // type arguments.
        StackFrame caller = call.At.Frame;
        if (
            (call.Member.IsShort && call.Views.Exists(IsWatched))
            || (
                !caller.IsOwn
                && call.Operands.Length == 0
                && call.Type.IsScalar()
                && Signatures.HasRealArgument(call.Method, caller.Types)
            )
        )
            return true;
        if (Array.Exists(call.Operands, operand => operand is Number { Unit.Type: not null }) && PassesUnit(call))
            return true;

        if (Cache.IsAllocator(call.Member))
            return true;
        bool MayMatter() =>
            Signatures.PassesMemory(call.Method)
            || call.Views.Exists(IsKnown)
            || (Array.Exists(call.Operands, IsPlainAndKnown) && Cache.CastsNearby(call.Member));
        if (!Signatures.HasRealArgument(call.Method, caller.Types) && !(call.Member.IsShort && MayMatter()))
            return false;
        MethodSummary summary = _summaries.Of(call.Method, caller.Types, cancellation);
        if (
            summary.OpenTypes.Count > 0
            && call.When.Mentions(term => term.IsTypeCode || term.SizeOf is ITypeParameterSymbol)
        )
            return true;

        for (int index = 0; index < call.Operands.Length && !summary.IsAlwaysNeeded; index++)
        {
            if (summary.Operands.Has(index - call.First) && KnowsMoreThanCallee(call, index))
                return true;
        }
        return summary.IsAlwaysNeeded;
    }

    /// <summary>
    /// A callee tells more of its result if it makes or names a buffer, gives a field, or hands back what is known
    /// already.
    /// </summary>
    public override bool MayRefineResult(Call call) =>
        call.Member.IsShort
        && (
            !call.Method.ReturnsVoid
            || !call.ReceiverIsVariable
            || call.Method.ContainingType.IsRefLikeType
            || call.Method.MethodKind != MethodKind.Ordinary
            || May(call.Method, SyntaxHint.Makes)
        )
        && (
            (call.Type.IsScalar() && !call.Method.ReturnsVoid)
            || call.Method.Parameters.Any(parameter =>
                parameter.RefKind is RefKind.Out or RefKind.Ref && parameter.Type.IsScalar()
            )
            || call.Views.Exists(view => IsKnown(view) || view.CastChain is not null || view.Region.Made is not null)
            || Cache.MayMakeMemory(call.Member)
            || call.Type.SpecialType == SpecialType.System_Object
            || Cache.SyntaxSummaries.Of(call.Member.Code!).Callees.Count == 0
        );

    /// <summary>
    /// An address with no summary is a plain number, whose uses raise no event that could ask for one.
    /// </summary>
    public override bool ReadsAtOnce(ISymbol field) => FieldSummary.MayBeBlock(Cache, field);

    public override void FindRefinements(Trace trace, HashSet<ISymbol> refinements)
    {
        var lent = new HashSet<(MemoryRegion Region, SyntaxHint Hints)>();
        foreach (CastEvent cast in trace.Casts)
        {
            View source = cast.Source;
            Refine(refinements, source.Region.Origin);
            RefineConstant(refinements, source.Region.Count);
            RefineConstant(refinements, source.Count);
            RefineConstant(refinements, source.Offset);
            RefineSizes(refinements, source.Offset);
            RefineSizes(refinements, source.Count);
            if (cast.Site.MemoryOp == MemoryOp.MakeSpan)
                RefineConstant(refinements, cast.Operands[1] as Number);
            else if (cast.Cast.IsSensitive)
                Refine(refinements, cast.Content as Number);
            if (cast.Cast.IsSensitive)
                lent.Add((source.Region, SyntaxHint.Moves | SyntaxHint.Casts));
        }

        foreach (PointerUse use in trace.PointerUses)
        {
            if (
                !use.View.Address!.IsFixed
                || use.Escapes
                || use.At.Operation.Syntax.FirstAncestorOrSelf<FixedStatementSyntax>() is null
            )
                Refine(refinements, use.View.Region.Origin);
        }

        foreach (Access access in trace.Accesses)
            RefineBounds(trace, access, refinements);

        foreach (SizeUse size in trace.SizeUses)
        {
            if (
                size is
                { IsCount: true, Element: null, Number.Term.Origin: { Unread: IFieldSymbol or IPropertySymbol } origin }
            )
                Refine(refinements, origin);
            else if (!size.IsChecked)
                RefineSizes(refinements, size.Number);
        }

        // What goes into a callee's site may come from a call or a field.
        foreach (Call call in trace.Skipped)
        {
            for (int index = 0; index < call.Ends.Count && call.At.Frame.IsOwn; index++)
            {
                ValueOrigin? origin = (call[index] as View)?.Region.Origin
                    ?? (Cache.CastsNearby(call.Member) ? (call[index] as Number)?.Term?.Origin : null);
                if (
                    origin is { Unread: not null, IsPromising: not null }
                    && call.Member.IsShort
                    && index >= call.First
                    && _summaries
                        .Of(call.Method, call.At.Frame.Types, trace.Cancellation)
                        .Operands.Has(index - call.First)
                )
                    Refine(refinements, origin);
            }
        }

        foreach (MemoryUse transfer in trace.Transfers)
        {
            if (
                transfer.Kind == UseKind.CopyOut
                && transfer is { Destination: { } copy, View.CastChain.Cast.IsSensitive: true }
            )
                lent.Add((copy.Region, SyntaxHint.Moves));
            else if (transfer.Kind != UseKind.CopyOut)
                lent.Add((transfer.View.Region, SyntaxHint.Casts));
        }

        foreach ((MemoryRegion region, SyntaxHint hints) in lent)
            RefineCallees(trace, region, hints, refinements);
    }

    protected override bool IsWorthRunning(IOperation code, CancellationToken cancellation) =>
        new CastPreFilter(Cache, _summaries, code, cancellation).Passes();

    protected override List<Finding> RunRules(MemberRunner runner, SyntaxTree file, bool wantsObligations)
    {
        var findings = new CastFindings(_wantsObligations, wantsObligations && _wantsObligations);
        foreach (Width width in WidthsOf(file))
        {
            Trace trace = runner.Run(width);
            findings.Add(trace);
            if (!trace.SawWidth)
                break;
        }

        return findings.Findings();
    }

    protected override ImmutableDictionary<string, string?> PlanFixes(Finding finding) =>
        CastPlanner.Properties(finding, Cache);

    protected override bool IsMinor(Finding finding) =>
        finding.Descriptor == WidthMismatch.Descriptor || finding.Descriptor == MisalignedFloat.Descriptor;

    /// <summary>Asks for the calls behind a number, unless it would still be unknown after them.</summary>
    private static void RefineConstant(HashSet<ISymbol> refinements, Number? number)
    {
        if (number?.Mentions(term => term is { Operands: [], Origin: null or { Unread: null }, SizeOf: null }) == false)
            Refine(refinements, number);
    }

    /// <summary>
    /// Asks for what would give an access a place, a length or a limit, where the other two are at hand.
    /// </summary>
    private static void RefineBounds(Trace trace, Access access, HashSet<ISymbol> refinements)
    {
        Number size = access.View.Bounds!.Size;
        RefineUnchanged(refinements, size);
        RefineUnchanged(refinements, access.View.Offset);
        if (size.Known is not null)
        {
            RefineConstant(refinements, access.Length);
            RefineConstant(refinements, access.View.Offset);
        }

        if (
            access.View.Offset + access.Length is not { } end
            || !Array.TrueForAll(end.Terms, term => term.Induction is { Iteration.MaxTrips: < Limits.Magnitude })
        )
            return;

        // The buffer may be a field's array, or a helper may have tested its length against a constant.
        Refine(refinements, access.View.Region.Origin);
        foreach (
            Loss check in size.Known is null && !access.IsGuarded
                ? UnreadChecks.Of(trace, access.At, size.Terms.Contains)
                : []
        )
        {
            if (check.Callee is { } helper && Array.Exists(check.Sources, operand => operand is Number { Known: > 1 }))
                refinements.Add(helper);
        }
    }

    /// <summary>
    /// Asks for the calls that may have assigned a field. If they did not, the tests before them still hold.
    /// </summary>
    private static void RefineUnchanged(HashSet<ISymbol> refinements, Number? number)
    {
        foreach (Term term in number?.Terms ?? [])
            Refine(refinements, term.Origin is { IsStale: true } stale ? stale : null);
    }

    private static bool IsPlainAndKnown(Value operand) =>
        operand is Number { Known: > 0 } or GuardedValues or View { Region.Root: not ExternalRoot.This };

    /// <summary>
    /// Whether a call gets a ref or a pointer with the length of its buffer, which the caller has tested.
    /// </summary>
    private static bool PassesTestedLength(Call call, View view) =>
        view is { Count: null, Bounds.Size.Terms: [var length] }
        && Array.Exists(call.Operands, operand => operand is Number number && number.FactorOf(length) != 0)
        && call.When.Mentions(term => term == length);

    private static bool IsWatched(View view)
    {
        for (CastChain? chain = view.CastChain; chain is not null; chain = chain.Earlier)
        {
            if (chain.Cast.IsSensitive)
                return true;
        }

        return false;
    }

    /// <summary>Whether a caller knows more of a view than its type says.</summary>
    private static bool IsKnown(View view) =>
        view.Element is not null
        && (
            view.Region is { Space: not MemorySpace.Unknown } or { IsFilled: true } or { Count.Known: not null }
            || view.Count?.Known is not null
            || view.Offset?.Known > 0
        );

    /// <summary>Asks for the fields and methods behind a number or its loop, if they may give it a unit.</summary>
    private void RefineSizes(HashSet<ISymbol> refinements, Number? number, int depth = 1) =>
        number?.Visit(term =>
        {
            if (term.Origin is { Unread: { } source } origin && Cache.MayBeSize(source))
                Refine(refinements, origin);
            if (term.Induction is { } counter && depth > 0)
            {
                foreach (
                    Number other in counter
                        .Iteration.LoopBounds.Where(bound => bound.Term == term)
                        .Select(bound => bound.Limit)
                        .Concat(counter.Steps ?? [])
                )
                    RefineSizes(refinements, other, depth - 1);
            }
        });

    private bool PassesUnit(Call call) => Array.Exists(call.Operands, operand => HasUnit(call, operand));

    /// <summary>
    /// Whether an operand is the computed size of some elements, or measures memory that the callee gets too.
    /// </summary>
    private bool HasUnit(Call call, Value operand) =>
        operand is Number { Unit: { Type: { SpecialType: not SpecialType.System_Byte } type } unit } number
        && (
            (unit.IsBytes && number.Known is null && call.Member.IsShort)
            || call.Views.Exists(view =>
                view.Element is not null && (type.SameAs(view.Element) || type.SameAs(view.Region.Type))
            )
        )
        && Cache.CountsNearby(call.Member, unit.IsBytes);

    /// <summary>Whether a caller knows more of an operand than the callee does by itself.</summary>
    private bool KnowsMoreThanCallee(Call call, int index) =>
        call[index] switch
        {
            Number number => number.Known > 0 && Cache.CastsNearby(call.Member),
            GuardedValues choice when Array.Exists(choice.Alternatives, one => one.Value is Number { Known: > 0 }) =>
                Cache.CastsNearby(call.Member),
            View { Type: { IsReferenceType: true } type }
                when call.ParameterOf(index)?.Type is { IsReferenceType: true } declared && !type.SameAs(declared) =>
                true,
            _ => call.ViewsOf(index).Exists(view => IsKnown(view) || PassesTestedLength(call, view)),
        };

    /// <summary>Asks for the methods that a region was handed to, if they may do such things with it.</summary>
    private void RefineCallees(Trace trace, MemoryRegion region, SyntaxHint hints, HashSet<ISymbol> refinements)
    {
        if (trace.Skipped.Count == 0)
            return;
        foreach (MemoryUse use in trace.Of<MemoryUse>(region))
        {
            if (
                use.Callee is { } callee
                && (
                    hints == SyntaxHint.Casts
                        ? _summaries.Of(callee, use.At.Frame.Types, trace.Cancellation).IsAlwaysNeeded
                        : May(callee, hints)
                )
            )
                refinements.Add(callee.OriginalDefinition);
        }
    }

    private List<Diagnostic> Diagnostics(IOperation code, ISymbol member, CancellationToken cancellation)
    {
        if (!_wantsObligations)
            return Analyze(code, member, cancellation);
        return _examined.TryGetValue(code, out List<Diagnostic>? known)
            ? known
            : Remember(code, Analyze(code, member, cancellation));
    }

    private List<Diagnostic> Remember(IOperation code, List<Diagnostic> diagnostics) =>
        _examined.GetValue(code, _ => diagnostics);

    private IReadOnlyList<Width> WidthsOf(SyntaxTree tree) =>
        _widths.TryGetValue(tree, out IReadOnlyList<Width>? known)
            ? known
            : _widths[tree] = Platforms.For(Options, tree);
}
