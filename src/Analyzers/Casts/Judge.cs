using Snugcast.Analyzers.Casts.Facts;
using Snugcast.Analyzers.Casts.Rules;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Analyzers.Repairs;
using Snugcast.Analyzers.Reports;
using Snugcast.Layouts;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Casts;

/// <summary>Runs the rules on each site of a member, on each pointer width, and picks the one fault to report there.</summary>
internal sealed class Judge(bool wantsObligations)
{
    private static readonly SymbolDisplayFormat CalleeName = SymbolDisplayFormat.MinimallyQualifiedFormat.WithMemberOptions(
        SymbolDisplayMemberOptions.IncludeContainingType
    );

    /// <summary>Gravest first.</summary>
    private static readonly Func<Reinterpretation, Fault?>[] Proofs =
    [
        AlwaysThrows.Check,
        ForgedReference.Check,
        ImpossibleObject.Check,
        Overrun.Check,
        LiteralStore.Check,
        DanglingView.Check,
        FreeOrder.Check,
        FieldConflict.Check,
        InvalidBits.Check,
        PaddingLeak.Check,
        MisalignedFloat.Check,
        DroppedTail.Check,
    ];

    /// <summary>The runtime checks everything else, but does not know what fields mean.</summary>
    private static readonly Func<Reinterpretation, Fault?>[] ProofsForCheckedCalls =
    [
        AlwaysThrows.Check,
        cast => cast.Site.Api.Checked == Use.Extend ? null : FieldConflict.Check(cast),
    ];

    /// <summary>What each site gave on each width. A site in a callee is another one for each call of the member's that leads to it.</summary>
    private readonly Dictionary<Way, List<Run>> _runs = [];

    private static Func<Reinterpretation, Fault?>[] Obligations =>
        field ??= [OpenTypes.Check, OpenValidity.Check, OpenPadding.Check, OpenLength.Check, OpenAlignment.Check, OpenByteOrder.Check];

    public void Add(Trace trace)
    {
        bool asksWidth = trace.SawWidth,
            sawWidth = asksWidth;
        foreach (Recast recast in trace.Recasts)
        {
            trace.Cancellation.ThrowIfCancellationRequested();
            trace.SawWidth = asksWidth;
            var cast = new Reinterpretation(trace, recast);
            Fault? proof = First(recast.Site.Api.Checked is null ? Proofs : ProofsForCheckedCalls, cast);
            sawWidth |= trace.SawWidth;
            bool isSupposed = !recast.Types.IsEmpty || !recast.At.Frame.IsOwn;
            if (isSupposed && (proof is not null || trace.SawWidth) && Doubts.MayTestTypes(proof?.Witness?.When ?? recast.When))
                continue;

            var way = new Way(recast.At.Outermost, recast.Site.Operation);
            List<Run> runs = _runs.TryGetValue(way, out List<Run>? known) ? known : _runs[way] = [];
            if (runs.Count == 0 || runs[runs.Count - 1].Casts[0].Trace != trace)
                runs.Add(new Run());
            Run run = runs[runs.Count - 1];
            run.Casts.Add(cast);
            run.Fault ??= proof;
            run.MayTestWidth |= trace.SawWidth && Doubts.MayTestMachine(recast.When);
        }

        trace.SawWidth = sawWidth;
    }

    /// <summary>The proofs, and then the open obligations.</summary>
    public List<Fault> Faults()
    {
        (List<Fault> proofs, List<Fault> open) = ([], []);
        foreach (List<Run> runs in _runs.Values)
        {
            Reinterpretation cast = runs[0].Casts[0];
            Fault? fault = Proved(runs);
            if (fault is null && wantsObligations && cast.Event.At.Frame.IsOwn && cast.Site.Api.Checked is null)
                fault = runs.SelectMany(run => run.Casts).Select(each => First(Obligations, each)).FirstOrDefault(found => found is not null);
            if (fault is null)
                continue;

            fault = fault with { At = fault.At ?? cast.Event.At };
            fault = fault.At!.Frame.IsOwn ? Repaired(fault, runs[0].Casts) : AtCall(fault, cast);
            (fault.IsObligation ? open : proofs).Add(fault);
        }

        return [.. proofs, .. open];
    }

    private static Fault? First(Func<Reinterpretation, Fault?>[] rules, Reinterpretation cast)
    {
        foreach (Func<Reinterpretation, Fault?> rule in rules)
        {
            if (rule(cast) is { } fault)
                return fault with { At = cast.Event.At };
        }

        return null;
    }

    /// <summary>These are about what the bytes mean. The others are about how many there are, which the width decides.</summary>
    private static bool IsAboutContent(Fault fault) =>
        fault.Rule == FreeOrder.Rule
        || fault.Rule == PaddingLeak.Rule
        || fault.Rule == InvalidBits.Rule
        || fault.Rule == ForgedReference.Rule
        || fault.Rule == ImpossibleObject.Rule;

    private static Fault? Proved(List<Run> runs) =>
        runs switch
        {
            [{ Fault: { } fault }, { Fault: not null }] => fault,
            [{ Fault: { } fault }, ..] when IsAboutContent(fault) => fault,
            _ when runs.Exists(run => run.MayTestWidth) => null,
            [var only] => only.Fault,
            [{ Fault: { } fault }, _] => WidthMismatch.OnlyOn(Width.Bits64, fault),
            [_, { Fault: { } fault }] => WidthMismatch.OnlyOn(Width.Bits32, fault),
            [var wide, var narrow] => WidthMismatch.Check(wide.Casts[0], narrow.Casts[0]),
            _ => null,
        };

    /// <summary>A rewrite must hold for every type that the code is written for.</summary>
    private static Fault Repaired(Fault fault, List<Reinterpretation> casts) =>
        casts.Exists(cast => !cast.Event.Types.IsEmpty)
            ? fault
            : fault with
            {
                Repairs = CastRepairs.For(casts, fault.Rule.Id, cast => new Fit(OpenLength.LeavesNoTail(cast), OpenLength.Check(cast) is null)),
            };

    /// <summary>A fault that needs a caller's values or types.</summary>
    private static Fault AtCall(Fault fault, Reinterpretation cast)
    {
        Activation callee = fault.At!.Frame;
        while (!callee.Caller!.IsOwn)
            callee = callee.Caller;

        // A serializer that blits any struct would be flagged at every call, so faults of content become suggestions.
        bool blits =
            (Substitution.IsOpen(cast.Site.From) || Substitution.IsOpen(cast.Site.To) || cast.Site.IsUntyped)
            && !fault.At.Frame.Types.IsEmpty
            && !(fault.Witness is { } witness && witness.Within(OutermostGeneric(fault.At.Frame)) is null);
        DiagnosticDescriptor cause = fault.Cause ?? fault.Rule;
        DiagnosticDescriptor rule =
            !blits ? fault.Rule
            : cause == FreeOrder.Rule || cause == PaddingLeak.Rule ? OpenPadding.Rule
            : cause == InvalidBits.Rule ? OpenValidity.Rule
            : fault.Rule;
        ISymbol named = callee.Call!.Member() ?? callee.Member;
        return fault with
        {
            Rule = rule,
            Cause = cause,
            Message = $"In '{named.ToDisplayString(CalleeName)}': {fault.Message}",
            Related = [cast.Site.Operation.Syntax.GetLocation()],
        };
    }

    private static Activation OutermostGeneric(Activation frame) => frame.Caller is { Types.IsEmpty: false } caller ? OutermostGeneric(caller) : frame;

    private sealed record Way(IOperation Call, IOperation Site);

    /// <summary>A site on one width.</summary>
    private sealed class Run
    {
        /// <summary>One for each value that it was run on.</summary>
        public List<Reinterpretation> Casts { get; } = [];

        /// <summary>The gravest proof, for the first value that has one.</summary>
        public Fault? Fault { get; set; }

        /// <summary>The width matters, and a test that could not be decided may depend on it.</summary>
        public bool MayTestWidth { get; set; }
    }
}
