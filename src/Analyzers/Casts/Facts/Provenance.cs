using System.Collections.Immutable;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Casts.Facts;

/// <summary>Where the bits that a site reads come from.</summary>
internal enum BitSource
{
    /// <summary>They are zero, made to be valid, tested first, or overwritten before they are read.</summary>
    Checked,

    /// <summary>The program's own, with nothing to show what they are.</summary>
    Own,

    /// <summary>The caller's, untested.</summary>
    Caller,

    /// <summary>From a stream, a file, a socket or a random source, untested.</summary>
    Outside,
}

/// <summary>The <see cref="Source"/> of the bits on one side of a site, and when they arrived.</summary>
internal sealed record Provenance(BitSource Source, ProgramPoint? Arrival = null)
{
    private static readonly Provenance Vouched = new(BitSource.Checked),
        Own = new(BitSource.Own);

    /// <summary>Of the bits that are read as the target.</summary>
    public static Provenance OfTarget(Reinterpretation cast)
    {
        MemoryRegion region = cast.Event.Source.Region;
        if (
            !IsReadFirst(cast)
            || IsSmallEnough(cast, cast.Event.Content)
            || IsTested(cast, cast.Event.Content as Number)
        )
            return Vouched;

        bool written = false;
        foreach (
            MemoryUse memoryUse in cast.Before.Where(memoryUse =>
                memoryUse.Kind != UseKind.Measure && MayOverlap(cast, memoryUse)
            )
        )
        {
            if (memoryUse.Kind == UseKind.Source)
                return written ? Own : new(BitSource.Outside, memoryUse.At);
            if (
                memoryUse.Kind == UseKind.Wipe
                || IsTest(cast, memoryUse)
                || (memoryUse.Kind == UseKind.Write && !written && cast.To.SameAs(memoryUse.View.Element))
            )
                return Vouched;
            written |=
                memoryUse.MayWrite
                && !(
                    IsSmallEnough(cast, memoryUse.Value)
                    && region.Space is MemorySpace.StackAlloc or MemorySpace.Allocation
                );
        }

        if (region.IsFromOutside)
            return written ? Own : new(BitSource.Outside, region.Made);
        if (
            cast.Site.IsView
            && !cast.IsOnlyRead
            && cast.After.FirstOrDefault(fill =>
                fill.Kind == UseKind.Source
                && cast.OwnUses.All(use => use.Kind == UseKind.Measure || use.Time > fill.Time)
            )
                is { } late
        )
            return written ? Own : new(BitSource.Outside, late.At);
        if (!written && region.Largest <= LargestValid(cast))
            return Vouched;

        bool isHandedIn =
            (
                cast.Place is { Space: MemorySpace.Unknown, Holder: not (IFieldSymbol or IPropertySymbol) }
                && region is { Cell: null or { Owner: not null } }
            )
            || cast.Place is { Space: MemorySpace.Variable, Holder: IParameterSymbol }
            || cast.Event.Content is Number { Term.Parameter: not null };
        return !written && isHandedIn && IsSurelyRead(cast) ? new(BitSource.Caller) : Own;
    }

    /// <summary>Of the bits that are stored in the source through a view of it.</summary>
    public static Provenance OfSource(Reinterpretation cast)
    {
        if (!cast.Site.IsView)
            return cast.MemoryOp == MemoryOp.Store && !IsSmallEnough(cast, cast.Event.Operands[1]) ? Own : Vouched;
        if (cast.Uses.FindLast(use => use.Kind == UseKind.Source && use.MayWrite) is not { } arrival)
            return cast.Uses.Exists(use =>
                use is { Kind: UseKind.Write, MayWrite: true } && !IsSmallEnough(cast, use.Value)
            )
                ? Own
                : Vouched;

        // The bytes may be tested or mended afterwards, through this view or another.
        return cast
            .Trace.After(arrival.View.Region, arrival.At)
            .Any(use => use.Passed(Route.Retyped) && (use.Kind is UseKind.Write or UseKind.Wipe || IsTest(cast, use)))
            ? Vouched
            : new(BitSource.Outside, arrival.At);
    }

    /// <summary>
    /// A <c>void*</c> or a <c>byte*</c> of unknown origin is how code passes values whose type it has erased.
    /// </summary>
    public static bool MayHoldRealValues(Reinterpretation cast) =>
        cast is { Site.Source.Type: IPointerTypeSymbol, Place.Space: MemorySpace.Unknown }
        && cast.Event.Source.Region is { IsBuffer: false, Cell: null };

    /// <summary>
    /// Whether a test on the way has picked one value of some number, as a <c>switch</c> on a type code does.
    /// </summary>
    private static bool IsUnderTag(Reinterpretation cast) =>
        cast
            .Event.When.Atoms()
            .Exists(test =>
                test.Form.Max > 1 && cast.Trace.Logic.Range(cast.Event.When, test) is var (min, max) && min == max
            );

    /// <summary>A writable view that is lent, or made of fresh memory and returned, may be scratch space.</summary>
    private static bool IsSurelyRead(Reinterpretation cast) =>
        !(cast.Site.IsUntyped && cast.Place.Space == MemorySpace.Unknown)
        && !(MayHoldRealValues(cast) && IsUnderTag(cast))
        && (
            !cast.Site.IsView
            || cast.OwnUses.First(use => use.Kind != UseKind.Measure) switch
            {
                { Kind: UseKind.PassWritable } => false,
                { Kind: UseKind.Escape, View.Type: var view } => view.IsReadOnlyView()
                    || cast.Place.Holder is IParameterSymbol,
                _ => true,
            }
        );

    private static bool IsReadFirst(Reinterpretation cast) =>
        cast.MemoryOp != MemoryOp.Store
        && (
            !cast.Site.IsView
            || (
                cast.IsAccessed
                && cast.OwnUses.FirstOrDefault(use => use.Kind != UseKind.Measure)
                    is { Kind: not (UseKind.Write or UseKind.Wipe or UseKind.Source) }
            )
        );

    private static bool MayOverlap(Reinterpretation cast, MemoryUse use) =>
        cast.Distance(use) is not long start
        || !(
            start + cast.Known(use.Length) <= 0
            || (cast.MemoryOp == MemoryOp.SpanCast ? cast.Place.Length : cast.Needed) <= start
        );

    /// <summary>
    /// Whether a use looks at the bytes to decide something. One that reads them as the target trusts them already.
    /// </summary>
    private static bool IsTest(Reinterpretation cast, MemoryUse use) =>
        use.Decides && !cast.To.SameAs(use.View.Element);

    private static bool IsTested(Reinterpretation cast, Number? number) =>
        number is { Known: null } && cast.Event.When.Mentions(number.Terms.Contains);

    /// <summary>
    /// The largest number that the restricted side of the cast accepts, whatever it is computed from.
    /// </summary>
    private static int LargestValid(Reinterpretation cast) =>
        cast.ToLayout?.Restriction == Restriction.Rune && cast.FromLayout?.Size >= cast.ToLayout.Size ? 0xD7FF
        : cast.To.SpecialType == SpecialType.System_Boolean || cast.From.SpecialType == SpecialType.System_Boolean ? 1
        : 0;

    private static bool IsSmallEnough(Reinterpretation cast, Value? value) =>
        value switch
        {
            Number number => number.Min >= 0 && number.Max <= LargestValid(cast),
            GuardedValues choice => Array.TrueForAll(choice.Alternatives, one => IsSmallEnough(cast, one.Value)),
            _ => value == Value.Null,
        };
}
