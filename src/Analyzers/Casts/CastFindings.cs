using Snugcast.Analyzers.Casts.Rules;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Analyzers.Reporting;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Casts;

/// <summary>
/// Runs the rules on each site of a member, on each pointer width, and picks the one fault to report there.
/// </summary>
/// <param name="wantsSuggestions">Whether anyone hears of a fault that is no more than a suggestion.</param>
/// <param name="wantsObligations">Whether to look for open obligations too.</param>
internal sealed class CastFindings(bool wantsSuggestions, bool wantsObligations)
{
    private static readonly SymbolDisplayFormat CalleeName =
        SymbolDisplayFormat.MinimallyQualifiedFormat.WithMemberOptions(
            SymbolDisplayMemberOptions.IncludeContainingType
        );

    /// <summary>
    /// What each site gave on each width. A site in a callee is another one for each call of the member's that leads to
    /// it.
    /// </summary>
    private readonly Dictionary<Way, List<Run>> _runs = [];

    private readonly List<Finding> _unproved = [];
    private int _widths;

    public void Add(Trace trace)
    {
        bool asksWidth = trace.SawWidth,
            sawWidth = asksWidth;
        var faulted = new HashSet<CastInstance>();
        _widths++;
        foreach (CastEvent castEvent in trace.Casts)
        {
            trace.SawWidth = asksWidth;
            (var cast, int gaps) = (new Reinterpretation(trace, castEvent), trace.Gaps);
            Finding? proof = CastRules.Findings.Check(cast, trace);
            proof = proof is null || (!wantsSuggestions && RuleAtCall(proof, cast) != proof.Descriptor) ? null : proof;
            sawWidth |= trace.SawWidth;
            if (proof is { IsObligation: false, IsUnproved: false })
                faulted.Add(castEvent.Cast);
            Run run = Note(trace, castEvent.At, proof);
            run.Casts.Add(cast);
            run.IsUnknown |= trace.Gaps != gaps;
        }

        trace.SawWidth = sawWidth;
        foreach (Finding finding in new AccessFindings(trace, faulted).Find())
            Note(trace, finding.At!, finding);
    }

    /// <summary>The proofs, then the open obligations, and then the faults that did not pass the gate.</summary>
    public List<Finding> Findings()
    {
        (List<Finding> proofs, List<Finding> open) = ([], []);
        var suggested = new HashSet<(MemoryRegion, string)>();
        foreach (List<Run> runs in _runs.Values)
        {
            Finding? finding = Proved(runs);
            if (finding is { IsUnproved: true })
                _unproved.Add(finding);
            if (finding is null or { IsUnproved: true })
                finding =
                    !runs[0].At.Frame.IsOwn ? null
                    : runs[0].Suggestion is { Descriptor.Category: Descriptors.Casts } doubt ? doubt
                    : wantsObligations ? Open(runs)
                    : null;
            if (finding is null)
                continue;

            // One length test would cure every cast of a buffer, so only the first of them gets the suggestion.
            if (
                finding is { IsObligation: true, Severity: not null, Descriptor.IsEnabledByDefault: true }
                && runs[0].Casts is [var cast, ..]
                && !suggested.Add((cast.Event.Source.Region, finding.Descriptor.Id))
            )
                finding = finding with { Severity = null };

            // A fix has to suit every value that the site was run on.
            if (finding.Rule is CastRule)
                finding = finding with { Subjects = runs[0].Casts };
            finding = finding.At!.Frame.IsOwn ? finding : AtCall(finding, runs[0].Casts.FirstOrDefault());
            (finding.IsObligation ? open : proofs).Add(finding);
        }

        return [.. proofs, .. open, .. _unproved];
    }

    /// <summary>The first obligation that is worth a suggestion, or else the first of all.</summary>
    private static Finding? Open(List<Run> runs)
    {
        var found = runs.SelectMany(run => run.Casts)
            .SelectMany(cast => CastRules.Obligations.CheckEach(cast, cast.Trace))
            .Concat(runs.Select(run => run.Suggestion))
            .OfType<Finding>()
            .ToList();

        // The rule for byte order is off by default, and must not hide another.
        return found.Find(finding => finding.Severity is not null && finding.Descriptor.IsEnabledByDefault)
            ?? found.FirstOrDefault();
    }

    /// <summary>
    /// Whether a finding is about what the bytes mean, and so holds on both pointer widths. The others are about how
    /// many bytes there are.
    /// </summary>
    private static bool IsAboutContent(Finding finding) =>
        finding.Descriptor == FreeOrder.Descriptor
        || finding.Descriptor == PaddingLeak.Descriptor
        || finding.Descriptor == InvalidBits.Descriptor
        || finding.Descriptor == ForgedReference.Descriptor
        || finding.Descriptor == ImpossibleObject.Descriptor;

    private Finding? Proved(List<Run> runs) =>
        runs switch
        {
            [{ Finding: { } wide }, { Finding: { } narrow }] => narrow.IsUnproved && !IsAboutContent(wide)
                ? narrow
                : wide,
            [{ Finding: { } finding }, ..]
                when IsAboutContent(finding)
                    || !runs[0].SawWidth && runs.Count == 1 && (_widths == 1 || runs[0].Casts.Count > 0) => finding,
            [{ Finding: { } finding, Casts: [] } only] when _widths > 1 => OnOneWidth(
                runs,
                only,
                WidthMismatch.OnlyOn(only.Trace.Width, finding)
            ),
            [var only] => OnOneWidth(runs, only, only.Finding),
            [{ Finding: { } finding } wide, _] => OnOneWidth(runs, wide, WidthMismatch.OnlyOn(Width.Bits64, finding)),
            [_, { Finding: { } finding } narrow] => OnOneWidth(
                runs,
                narrow,
                WidthMismatch.OnlyOn(Width.Bits32, finding)
            ),
            [{ Casts: [var wide, ..] } run, { Casts: [var narrow, ..] }]
                when CastRules.Findings.Check(new CastOnBothWidths(wide, narrow), run.Trace) is { } finding =>
                OnOneWidth(runs, run, CastRule.At(wide, finding)),
            _ => null,
        };

    /// <summary>
    /// A fault that depends on the width needs a path that tests no trait of the machine, and a full view of the other
    /// width.
    /// </summary>
    private static Finding? OnOneWidth(List<Run> runs, Run run, Finding? finding) =>
        finding is null
            ? null
            : EvidenceGate.Admit(
                run.Trace,
                finding with
                {
                    Dependence = finding.Dependence | Dependence.Machine,
                    Search = null,
                    IsUnproved = finding.IsUnproved || runs.Exists(other => other.IsUnknown || !other.Trace.IsComplete),
                },
                run.Trace.Gaps
            );

    /// <summary>A fault that needs a caller's values or types.</summary>
    private static Finding AtCall(Finding finding, Reinterpretation? cast)
    {
        StackFrame callee = finding.At!.Frame;
        while (!callee.Caller!.IsOwn)
            callee = callee.Caller;

        DiagnosticDescriptor cause = finding.Cause ?? finding.Descriptor,
            rule = RuleAtCall(finding, cast);
        ISymbol named = callee.Call!.Member() ?? callee.Member;

        // A type argument that the message names anyway is not said twice.
        bool namesArguments =
            named is IMethodSymbol { TypeArguments: [_, ..] types }
            && types.All(type => finding.Message.Contains($"'{type.Display()}"));
        string name = namesArguments
            ? $"{named.ContainingType.Display()}.{named.Name}"
            : named.ToDisplayString(CalleeName);
        return finding with
        {
            Descriptor = rule,
            Cause = cause,
            Severity = rule == finding.Descriptor ? finding.Severity : DiagnosticSeverity.Info,
            Message = $"In '{name}': {finding.Message}",
            Related = [finding.At.Location(), .. finding.Related],
        };
    }

    /// <summary>
    /// A serializer that blits any struct would be flagged at every call, so faults of content become suggestions
    /// there.
    /// </summary>
    private static DiagnosticDescriptor RuleAtCall(Finding finding, Reinterpretation? cast)
    {
        bool blits =
            cast is not null
            && finding.At!.Frame is { IsOwn: false, Types.IsEmpty: false }
            && (Substitution.IsOpen(cast.Site.From) || Substitution.IsOpen(cast.Site.To) || cast.Site.IsUntyped)
            && !(finding.Witness is { } witness && witness.Within(OutermostGeneric(finding.At.Frame)) is null);
        DiagnosticDescriptor cause = finding.Cause ?? finding.Descriptor;
        return !blits ? finding.Descriptor
            : cause == FreeOrder.Descriptor || cause == PaddingLeak.Descriptor ? OpenPadding.Descriptor
            : cause == InvalidBits.Descriptor ? OpenValidity.Descriptor
            : finding.Descriptor;
    }

    private static StackFrame OutermostGeneric(StackFrame frame) =>
        frame.Caller is { Types.IsEmpty: false } caller ? OutermostGeneric(caller) : frame;

    private Run Note(Trace trace, ProgramPoint at, Finding? finding)
    {
        var way = new Way(at.Outermost, at.Operation);
        List<Run> runs = _runs.TryGetValue(way, out List<Run>? known) ? known : _runs[way] = [];
        if (runs.Count == 0 || runs[runs.Count - 1].Trace != trace)
            runs.Add(new Run(trace, at));

        Run run = runs[runs.Count - 1];
        if (finding is { IsObligation: true })
            run.Suggestion ??= finding.IsUnproved ? null : finding;
        else if (run.Finding is null || (run.Finding.IsUnproved && finding is { IsUnproved: false }))
            run.Finding = finding;
        else if (run.Finding.IsUnproved && finding is not null)
            _unproved.Add(finding);
        run.SawWidth |= trace.SawWidth;
        return run;
    }

    private sealed record Way(IOperation Call, IOperation Site);

    /// <summary>A site on one width.</summary>
    private sealed class Run(Trace trace, ProgramPoint at)
    {
        public Trace Trace => trace;

        public ProgramPoint At => at;

        /// <summary>One for each value that it was run on.</summary>
        public List<Reinterpretation> Casts { get; } = [];

        /// <summary>The gravest proof, for the first value that has one.</summary>
        public Finding? Finding { get; set; }

        /// <summary>What a rule of proofs found, and could not prove.</summary>
        public Finding? Suggestion { get; set; }

        public bool SawWidth { get; set; }

        /// <summary>Whether a rule saw less than all, so that its silence means nothing.</summary>
        public bool IsUnknown { get; set; }
    }
}
