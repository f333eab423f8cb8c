using Snugcast.Analyzers.Casts.Rules;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Analyzers.Reports;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Casts;

/// <summary>Runs the rules on each site of a member, on each pointer width, and picks the one fault to report there.</summary>
/// <param name="wantsSuggestions">Whether anyone hears of a fault that is no more than a suggestion.</param>
/// <param name="wantsObligations">Whether to look for open obligations too.</param>
internal sealed class Judge(bool wantsSuggestions, bool wantsObligations)
{
    private static readonly SymbolDisplayFormat CalleeName = SymbolDisplayFormat.MinimallyQualifiedFormat.WithMemberOptions(
        SymbolDisplayMemberOptions.IncludeContainingType
    );

    /// <summary>What each site gave on each width. A site in a callee is another one for each call of the member's that leads to it.</summary>
    private readonly Dictionary<Way, List<Run>> _runs = [];

    private readonly List<Fault> _unproved = [];
    private int _widths;

    public void Add(Trace trace)
    {
        bool asksWidth = trace.SawWidth,
            sawWidth = asksWidth;
        var faulted = new HashSet<Lens>();
        _widths++;
        foreach (Recast recast in trace.Recasts)
        {
            trace.SawWidth = asksWidth;
            (var cast, int gaps) = (new Reinterpretation(trace, recast), trace.Gaps);
            Fault? proof = CastRules.Faults.Check(cast, trace);
            proof = proof is null || (!wantsSuggestions && RuleAtCall(proof, cast) != proof.Descriptor) ? null : proof;
            sawWidth |= trace.SawWidth;
            if (proof is { IsObligation: false, IsUnproved: false })
                faulted.Add(recast.Lens);
            Run run = Note(trace, recast.At, proof);
            run.Casts.Add(cast);
            run.IsUnknown |= trace.Gaps != gaps;
        }

        trace.SawWidth = sawWidth;
        foreach (Fault fault in new RawFaults(trace, faulted).Find())
            Note(trace, fault.At!, fault);
    }

    /// <summary>The proofs, then the open obligations, and then the faults that did not pass the gate.</summary>
    public List<Fault> Faults()
    {
        (List<Fault> proofs, List<Fault> open) = ([], []);
        var suggested = new HashSet<(Storage, string)>();
        foreach (List<Run> runs in _runs.Values)
        {
            Fault? fault = Proved(runs);
            if (fault is { IsUnproved: true })
                _unproved.Add(fault);
            if (fault is null or { IsUnproved: true })
                fault = wantsObligations && runs[0].At.Frame.IsOwn ? Open(runs) : null;
            if (fault is null)
                continue;

            // One test of a buffer answers for all of its casts.
            if (
                fault is { IsObligation: true, Severity: not null, Descriptor.IsEnabledByDefault: true }
                && runs[0].Casts is [var cast, ..]
                && !suggested.Add((cast.Event.Source.Storage, fault.Descriptor.Id))
            )
                fault = fault with { Severity = null };

            // A fix has to suit every value that the site was run on.
            if (fault.Rule is CastRule)
                fault = fault with { Subjects = runs[0].Casts };
            fault = fault.At!.Frame.IsOwn ? fault : AtCall(fault, runs[0].Casts.FirstOrDefault());
            (fault.IsObligation ? open : proofs).Add(fault);
        }

        return [.. proofs, .. open, .. _unproved];
    }

    /// <summary>The first obligation that is worth a suggestion, or else the first of all.</summary>
    private static Fault? Open(List<Run> runs)
    {
        var found = runs.SelectMany(run => run.Casts)
            .SelectMany(cast => CastRules.Obligations.CheckEach(cast, cast.Trace))
            .Concat(runs.Select(run => run.Suggestion))
            .OfType<Fault>()
            .ToList();

        // The rule for byte order is off by default, and must not hide another.
        return found.Find(fault => fault.Severity is not null && fault.Descriptor.IsEnabledByDefault) ?? found.FirstOrDefault();
    }

    /// <summary>These are about what the bytes mean. The others are about how many there are, which the width decides.</summary>
    private static bool IsAboutContent(Fault fault) =>
        fault.Descriptor == FreeOrder.Descriptor
        || fault.Descriptor == PaddingLeak.Descriptor
        || fault.Descriptor == InvalidBits.Descriptor
        || fault.Descriptor == ForgedReference.Descriptor
        || fault.Descriptor == ImpossibleObject.Descriptor;

    private Fault? Proved(List<Run> runs) =>
        runs switch
        {
            [{ Fault: { } wide }, { Fault: { } narrow }] => narrow.IsUnproved && !IsAboutContent(wide) ? narrow : wide,
            [{ Fault: { } fault }, ..] when IsAboutContent(fault) || !runs[0].SawWidth && runs.Count == 1 && (_widths == 1 || runs[0].Casts.Count > 0) => fault,
            [{ Fault: { } fault, Casts: [] } only] when _widths > 1 => OnOneWidth(runs, only, WidthMismatch.OnlyOn(only.Trace.Width, fault)),
            [var only] => OnOneWidth(runs, only, only.Fault),
            [{ Fault: { } fault } wide, _] => OnOneWidth(runs, wide, WidthMismatch.OnlyOn(Width.Bits64, fault)),
            [_, { Fault: { } fault } narrow] => OnOneWidth(runs, narrow, WidthMismatch.OnlyOn(Width.Bits32, fault)),
            [{ Casts: [var wide, ..] } run, { Casts: [var narrow, ..] }]
                when CastRules.Faults.Check(new CastOnBothWidths(wide, narrow), run.Trace) is { } fault => OnOneWidth(runs, run, CastRule.At(wide, fault)),
            _ => null,
        };

    /// <summary>A fault that depends on the width needs a path that tests no trait of the machine, and a full view of the other width.</summary>
    private static Fault? OnOneWidth(List<Run> runs, Run run, Fault? fault) =>
        fault is null
            ? null
            : Gate.Admit(
                run.Trace,
                fault with
                {
                    Reach = fault.Reach | Reach.Machine,
                    Search = null,
                    IsUnproved = fault.IsUnproved || runs.Exists(other => other.IsUnknown || !other.Trace.IsComplete),
                },
                run.Trace.Gaps
            );

    /// <summary>A fault that needs a caller's values or types.</summary>
    private static Fault AtCall(Fault fault, Reinterpretation? cast)
    {
        Activation callee = fault.At!.Frame;
        while (!callee.Caller!.IsOwn)
            callee = callee.Caller;

        DiagnosticDescriptor cause = fault.Cause ?? fault.Descriptor,
            rule = RuleAtCall(fault, cast);
        ISymbol named = callee.Call!.Member() ?? callee.Member;

        // A type argument that the message names anyway is not said twice.
        bool namesArguments = named is IMethodSymbol { TypeArguments: [_, ..] types } && types.All(type => fault.Message.Contains($"'{type.Display()}"));
        string name = namesArguments ? $"{named.ContainingType.Display()}.{named.Name}" : named.ToDisplayString(CalleeName);
        return fault with
        {
            Descriptor = rule,
            Cause = cause,
            Severity = rule == fault.Descriptor ? fault.Severity : DiagnosticSeverity.Info,
            Message = $"In '{name}': {fault.Message}",
            Related = [fault.At.Location(), .. fault.Related],
        };
    }

    /// <summary>A serializer that blits any struct would be flagged at every call, so faults of content become suggestions there.</summary>
    private static DiagnosticDescriptor RuleAtCall(Fault fault, Reinterpretation? cast)
    {
        bool blits =
            cast is not null
            && fault.At!.Frame is { IsOwn: false, Types.IsEmpty: false }
            && (Substitution.IsOpen(cast.Site.From) || Substitution.IsOpen(cast.Site.To) || cast.Site.IsUntyped)
            && !(fault.Witness is { } witness && witness.Within(OutermostGeneric(fault.At.Frame)) is null);
        DiagnosticDescriptor cause = fault.Cause ?? fault.Descriptor;
        return !blits ? fault.Descriptor
            : cause == FreeOrder.Descriptor || cause == PaddingLeak.Descriptor ? OpenPadding.Descriptor
            : cause == InvalidBits.Descriptor ? OpenValidity.Descriptor
            : fault.Descriptor;
    }

    private static Activation OutermostGeneric(Activation frame) => frame.Caller is { Types.IsEmpty: false } caller ? OutermostGeneric(caller) : frame;

    private Run Note(Trace trace, Moment at, Fault? fault)
    {
        var way = new Way(at.Outermost, at.Operation);
        List<Run> runs = _runs.TryGetValue(way, out List<Run>? known) ? known : _runs[way] = [];
        if (runs.Count == 0 || runs[runs.Count - 1].Trace != trace)
            runs.Add(new Run(trace, at));

        Run run = runs[runs.Count - 1];
        if (fault is { IsObligation: true })
            run.Suggestion ??= fault.IsUnproved ? null : fault;
        else if (run.Fault is null || (run.Fault.IsUnproved && fault is { IsUnproved: false }))
            run.Fault = fault;
        else if (run.Fault.IsUnproved && fault is not null)
            _unproved.Add(fault);
        run.SawWidth |= trace.SawWidth;
        return run;
    }

    private sealed record Way(IOperation Call, IOperation Site);

    /// <summary>A site on one width.</summary>
    private sealed class Run(Trace trace, Moment at)
    {
        public Trace Trace => trace;

        public Moment At => at;

        /// <summary>One for each value that it was run on.</summary>
        public List<Reinterpretation> Casts { get; } = [];

        /// <summary>The gravest proof, for the first value that has one.</summary>
        public Fault? Fault { get; set; }

        /// <summary>What a rule of proofs found, and could not prove.</summary>
        public Fault? Suggestion { get; set; }

        public bool SawWidth { get; set; }

        /// <summary>Whether a rule saw less than all, so that its silence means nothing.</summary>
        public bool IsUnknown { get; set; }
    }
}
