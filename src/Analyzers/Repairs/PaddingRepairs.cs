using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Analyzers.Layouts;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Repairs;

/// <summary>Chooses how padding is kept out of some bytes: with no allocation where there is a way.</summary>
internal static class PaddingRepairs
{
    private const int LargestOnStack = 512;

    /// <param name="cast">The site, as it was run.</param>
    /// <param name="site">The site, as it is written.</param>
    /// <param name="calls">Its checked calls.</param>
    /// <param name="isProved">Whether the bytes are shown to leave. If not, a copy on the heap may buy nothing.</param>
    public static Repair?[] For(Reinterpretation cast, Site site, CheckedCalls calls, bool isProved)
    {
        // With one side zeroed, a value would differ from its own copy. Only fields change both sides of a comparison at once.
        Repair? declare = Declare(cast);
        return Fates(cast).Contains(KnownApis.Compared) ? [declare]
            : Padded(cast).Attribute(SymbolLayouts.PlainAttribute) is not null ? [declare, .. Calls(cast, site, calls, isProved, null)]
            : Calls(cast, site, calls, isProved, declare);
    }

    /// <summary>What Fix All needs to treat the sites of one struct alike.</summary>
    public static PaddingSite SiteOf(Reinterpretation cast) =>
        new(DocumentationCommentId.CreateReferenceId(Padded(cast)), Fates(cast).Any(fate => fate is KnownApis.Compared or KnownApis.Hashed));

    /// <summary>It changes no call, so it is sound for a site in any callee.</summary>
    public static Repair? Declare(Reinterpretation cast) => Holes.Declare(cast.Trace.Codebase, Padded(cast));

    private static ITypeSymbol Padded(Reinterpretation cast) => cast.FromLayout is { Padding.Count: > 0 } ? cast.From : cast.To;

    private static Repair?[] Calls(Reinterpretation cast, Site site, CheckedCalls calls, bool isProved, Repair? declare)
    {
        if (cast.FromLayout.IsRaw())
            return [calls.Store(), declare];
        if (cast.To.SpecialType != SpecialType.System_Byte || site.Shown() is not var (view, values, isOne) || !IsWhole(cast, site))
            return [declare];
        IOperation sent = view.OnlyUse();
        if (Operands.Sink(sent) is not null && view.Type!.IsRefLikeType)
            return [calls.Call(RepairKind.Send, Use.CopyBytes), declare];
        if (!cast.CanCopy() && !(isOne && IsOnlyPassed(cast)))
            return [declare];

        if (isOne)
        {
            // Stack memory is freed only with the method, so a loop must not ask for it.
            bool fits =
                cast.FromLayout?.Size <= LargestOnStack && cast.Event.At.Turn is null && view.Type!.IsRefLikeType && values.IsPure() && Motion.CanHoist(view);
            return
            [
                fits && (view.OwnStatement() ?? (SyntaxNode?)view.OwnArrow()) is not null ? calls.Call(RepairKind.StackBytes, Use.CopyBytes) : null,
                declare,
            ];
        }

        Repair? copy = calls.Call(RepairKind.HeapBytes, Use.CopyBytes);
        return cast.Touches.Exists(IsHot) ? [declare]
            : isProved ? [copy, declare]
            : [declare, copy?.With(RepairOptions.OptIn)];
    }

    /// <summary>What becomes of the bytes, also after they are stored or copied into a buffer.</summary>
    private static IEnumerable<string> Fates(Reinterpretation cast)
    {
        ILookup<Storage, string> byBuffer = cast.Trace.Remember(typeof(PaddingRepairs), () =>
            cast
                .Trace.Transfers.Select(sent => (Buffer: sent.View.Storage.Original ?? sent.View.Storage, sent.Fate))
                .Distinct()
                .ToLookup(sent => sent.Buffer, sent => sent.Fate)
        );
        return cast
            .Touches.SelectMany(touch => touch.Destination is { } buffer ? byBuffer[buffer.Storage] : [touch.Fate])
            .Concat(cast.FromLayout.IsRaw() ? byBuffer[cast.Event.Source.Storage] : []);
    }

    /// <summary>A span that is made of an address may be shorter than the value.</summary>
    private static bool IsWhole(Reinterpretation cast, Site site) =>
        site.Role == Role.SpanCast || cast.Touches.TrueForAll(touch => touch.Passed(Route.Part) || cast.Known(touch.Length) == cast.FromLayout?.Size);

    private static bool IsOnlyPassed(Reinterpretation cast) =>
        cast.Touches.TrueForAll(touch => touch.Act is Act.Leave or Act.Measure && !touch.Passed(Route.Local));

    /// <summary>A hash code is made for each look-up. A copy of all for the sake of a part is waste too.</summary>
    private static bool IsHot(Touch touch) =>
        touch.Act == Act.Leave
        && (
            touch.IsVariable
            || (touch.Fate == KnownApis.Hashed && touch.At.Operation.Member()?.ContainingNamespace.IsNamed("System.Security.Cryptography") != true)
        );
}
