using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Analyzers.Layouts;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.FixPlans;

/// <summary>Chooses how padding is kept out of some bytes: with no allocation where there is a way.</summary>
internal static class PaddingFixPlans
{
    private const int LargestOnStack = 512;

    /// <param name="cast">The site, as it was run.</param>
    /// <param name="site">The site, as it is written.</param>
    /// <param name="calls">Its checked calls.</param>
    /// <param name="isProved">Whether the bytes are shown to leave. If not, a copy on the heap may buy nothing.</param>
    public static FixPlan?[] For(Reinterpretation cast, Site site, CheckedCalls calls, bool isProved)
    {
        // With one side zeroed, a value would differ from its own copy. Only fields change both sides of a comparison
        // at once.
        FixPlan? declare = Declare(cast);
        return SinkTexts(cast).Contains(KnownApis.Compared) ? [declare]
            : Padded(cast).Attribute(SymbolLayouts.PlainAttribute) is not null
                ? [declare, .. Calls(cast, site, calls, isProved, null)]
            : Calls(cast, site, calls, isProved, declare);
    }

    /// <summary>What Fix All needs to treat the sites of one struct alike.</summary>
    public static PaddingSite SiteOf(Reinterpretation cast) =>
        new(
            DocumentationCommentId.CreateReferenceId(Padded(cast)),
            SinkTexts(cast).Any(sink => sink is KnownApis.Compared or KnownApis.Hashed)
        );

    /// <summary>It changes no call, so it is sound for a site in any callee.</summary>
    public static FixPlan? Declare(Reinterpretation cast) => PaddingHoles.Declare(cast.Trace.Cache, Padded(cast));

    private static ITypeSymbol Padded(Reinterpretation cast) =>
        cast.FromLayout is { Padding.Count: > 0 } ? cast.From : cast.To;

    private static FixPlan?[] Calls(
        Reinterpretation cast,
        Site site,
        CheckedCalls calls,
        bool isProved,
        FixPlan? declare
    )
    {
        if (cast.FromLayout.IsRaw())
            return [calls.Store(), declare];
        if (
            cast.To.SpecialType != SpecialType.System_Byte
            || site.Shown() is not var (view, values, isOne)
            || !IsWhole(cast, site)
        )
            return [declare];
        IOperation sent = view.OnlyUse();
        if (Operands.Sink(sent) is not null && view.Type!.IsRefLikeType)
            return [calls.Call(FixKind.Send, Use.CopyBytes), declare];
        if (!cast.CanCopy() && !(isOne && IsOnlyPassed(cast)))
            return [declare];

        if (isOne)
        {
            // Stack memory is freed only with the method, so a loop must not ask for it.
            bool fits =
                cast.FromLayout?.Size <= LargestOnStack
                && cast.Event.At.Iteration is null
                && view.Type!.IsRefLikeType
                && values.IsPure()
                && Motion.CanHoist(view);
            return
            [
                fits && (view.OwnStatement() ?? (SyntaxNode?)view.OwnArrow()) is not null
                    ? calls.Call(FixKind.StackBytes, Use.CopyBytes)
                    : null,
                declare,
            ];
        }

        FixPlan? copy = calls.Call(FixKind.HeapBytes, Use.CopyBytes);
        return cast.Uses.Exists(IsHot) ? [declare]
            : isProved ? [copy, declare]
            : [declare, copy?.With(FixOptions.OptIn)];
    }

    /// <summary>What becomes of the bytes, also after they are stored or copied into a buffer.</summary>
    private static IEnumerable<string> SinkTexts(Reinterpretation cast)
    {
        ILookup<MemoryRegion, string> byBuffer = cast.Trace.Remember(typeof(PaddingFixPlans), () =>
            cast
                .Trace.Transfers.Select(sent => (Buffer: sent.View.Region.Original ?? sent.View.Region, sent.SinkText))
                .Distinct()
                .ToLookup(sent => sent.Buffer, sent => sent.SinkText)
        );
        return cast
            .Uses.SelectMany(use => use.Destination is { } buffer ? byBuffer[buffer.Region] : [use.SinkText])
            .Concat(cast.FromLayout.IsRaw() ? byBuffer[cast.Event.Source.Region] : []);
    }

    /// <summary>A span that is made of an address may be shorter than the value.</summary>
    private static bool IsWhole(Reinterpretation cast, Site site) =>
        site.MemoryOp == MemoryOp.SpanCast
        || cast.Uses.TrueForAll(use => use.Passed(Route.Part) || cast.Known(use.Length) == cast.FromLayout?.Size);

    private static bool IsOnlyPassed(Reinterpretation cast) =>
        cast.Uses.TrueForAll(use => use.Kind is UseKind.Sink or UseKind.Measure && !use.Passed(Route.Local));

    /// <summary>A hash code is made for each look-up. A copy of all for the sake of a part is waste too.</summary>
    private static bool IsHot(MemoryUse use) =>
        use.Kind == UseKind.Sink
        && (
            use.IsVariable
            || (
                use.SinkText == KnownApis.Hashed
                && use.At.Operation.Member()?.ContainingNamespace.IsNamed("System.Security.Cryptography") != true
            )
        );
}
