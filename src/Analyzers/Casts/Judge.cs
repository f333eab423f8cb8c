using Snugcast.Layouts;

namespace Snugcast.Analyzers.Casts;

/// <summary>Runs the rules on a site in every frame that it can run in, and picks the one fault to report.</summary>
internal sealed class Judge(CastContext context, IReadOnlyList<Width> widths, CancellationToken cancellation)
{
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

    private static Func<Reinterpretation, Fault?>[] Obligations =>
        field ??= [OpenTypes.Check, OpenValidity.Check, OpenPadding.Check, OpenLength.Check, OpenAlignment.Check, OpenByteOrder.Check];

    /// <summary>The runtime checks everything else, but does not know what fields mean.</summary>
    private static readonly Func<Reinterpretation, Fault?>[] ProofsForCheckedCalls =
    [
        AlwaysThrows.Check,
        cast => cast.Site.Api.Checked == Verdicts.Use.Extend ? null : FieldConflict.Check(cast),
    ];

    public IReadOnlyList<Width> Widths => widths;

    /// <summary>The site where it is written.</summary>
    public Fault? InPlace(Site site, Tier tier) => Within(site, context.NoTypes, frame => Narrowed(site, frame, tier, depth: 0));

    /// <summary>False if the site has a proof, or is too much work to tell. Otherwise this is all that there is to say of it.</summary>
    public bool TryObligations(Site site, out Fault? open)
    {
        Frame frame = FrameOf(site.Operation, widths[0], context.NoTypes);
        open = Narrowed(site, frame, Tier.Obligations, depth: 0);
        return !frame.Effort.IsSpent && open is not { IsProved: true };
    }

    /// <summary>The site in a generic callee. Only a proof counts: the open obligations are reported at the site itself.</summary>
    public Fault? Instantiated(Site site, Substitution types) => Within(site, types, frame => OnEachWidth(site, frame, Tier.Proofs));

    /// <summary>Whether a call in a generic callee surely can run with these type arguments.</summary>
    public bool CanRun(IOperation call, Substitution types) =>
        widths.Any(width =>
            new Guards(FrameOf(call, width, types), call) is { IsDead: false } guards
            && (guards.Doubt & Doubt.Types) == 0
        );

    private static Fault? First(Func<Reinterpretation, Fault?>[] rules, Reinterpretation cast)
    {
        foreach (Func<Reinterpretation, Fault?> rule in rules)
        {
            if (rule(cast) is { } fault)
                return fault with { Cast = cast.Frame.Types.IsEmpty ? cast : null };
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

    private Frame FrameOf(IOperation operation, Width width, Substitution types) =>
        new(context, context.BodyOf(operation), width, types, new Effort(cancellation));

    private Fault? Within(Site site, Substitution types, Func<Frame, Fault?> judge)
    {
        Frame frame = FrameOf(site.Operation, widths[0], types);
        Fault? fault = judge(frame);
        return frame.Effort.IsSpent ? null : fault;
    }

    private Fault? Narrowed(Site site, Frame frame, Tier tier, int depth) =>
        depth < 2 && Narrowing.Cases(site, frame) is { } cases
            ? cases
                .Take(32)
                .Select(types => Narrowed(site, frame with { Types = types }, tier, depth + 1))
                .OfType<Fault>()
                .OrderBy(fault => !fault.IsProved)
                .FirstOrDefault()
            : OnEachWidth(site, frame, tier);

    private Fault? OnEachWidth(Site site, Frame frame, Tier tier)
    {
        var runs = new List<Run>();
        foreach (Width width in widths)
        {
            var cast = new Reinterpretation(site, frame with { Width = width });
            Fault? proof = First(site.Api.Checked is null ? Proofs : ProofsForCheckedCalls, cast);

            // Nearly every site ends here, with no need to read its guards.
            if (proof is null && tier == Tier.Proofs && width == Width.Bits64 && !frame.Effort.SawWidth)
                return null;

            // Under a guard that may test the type arguments, nothing is known of the ones that were supposed.
            var guards = new Guards(cast.Frame, site.Operation);
            if (!guards.IsDead && (frame.Types.IsEmpty || (guards.Doubt & Doubt.Types) == 0))
                runs.Add(new(cast, proof, frame.Effort.SawWidth && (guards.Doubt & Doubt.Machine) != 0));
            if (!frame.Effort.SawWidth && width == Width.Bits64)
                break;
        }

        return Proved(runs)
            ?? (
                tier == Tier.Obligations && site.Api.Checked is null
                    ? runs.Select(run => First(Obligations, run.Cast)).FirstOrDefault(fault => fault is not null)
                    : null
            );
    }

    private static Fault? Proved(List<Run> runs) =>
        runs switch
        {
            [{ Fault: { } fault }, { Fault: not null }] => fault,
            [{ Fault: { } fault }, ..] when IsAboutContent(fault) => fault,
            _ when runs.Exists(run => run.MayTestWidth) => null,
            [var only] => only.Fault,
            [{ Fault: { } fault }, _] => WidthMismatch.OnlyOn(Width.Bits64, fault),
            [_, { Fault: { } fault }] => WidthMismatch.OnlyOn(Width.Bits32, fault),
            [var wide, var narrow] => WidthMismatch.Check(wide.Cast, narrow.Cast),
            _ => null,
        };

    /// <summary>A site on one width.</summary>
    /// <param name="Cast">The facts.</param>
    /// <param name="Fault">The gravest proof.</param>
    /// <param name="MayTestWidth">The width matters, and a guard that could not be decided may depend on it.</param>
    private sealed record Run(Reinterpretation Cast, Fault? Fault, bool MayTestWidth);
}
