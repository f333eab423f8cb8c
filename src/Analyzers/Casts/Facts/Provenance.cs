using System.Collections.Immutable;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Casts.Facts;

/// <summary>Where the bits that a site reads come from.</summary>
internal enum Origin
{
    /// <summary>They are zero, made to be valid, tested first, or overwritten before they are read.</summary>
    Vouched,

    /// <summary>The program's own, with nothing to show what they are.</summary>
    Own,

    /// <summary>The caller's, untested.</summary>
    HandedIn,

    /// <summary>From a stream, a file, a socket or a random source, untested.</summary>
    Arrived,
}

/// <summary>The <see cref="Origin"/> of the bits on one side of a site, and when they arrived.</summary>
internal sealed record Provenance(Origin Origin, Moment? Arrival = null)
{
    private static readonly Provenance Vouched = new(Origin.Vouched),
        Own = new(Origin.Own);

    /// <summary>Of the bits that are read as the target.</summary>
    public static Provenance OfTarget(Reinterpretation cast)
    {
        Storage storage = cast.Event.Source.Storage;
        if (!IsReadFirst(cast) || IsSmallEnough(cast, cast.Event.Content) || IsTested(cast, cast.Event.Content as Number))
            return Vouched;

        bool written = false;
        foreach (Touch touch in cast.Before.Where(touch => touch.Act != Act.Measure && MayOverlap(cast, touch)))
        {
            if (touch.Act == Act.Arrive)
                return written ? Own : new(Origin.Arrived, touch.At);
            if (touch.Act == Act.Wipe || IsTest(cast, touch) || (touch.Act == Act.Write && !written && cast.To.SameAs(touch.View.Element)))
                return Vouched;
            written |= touch.MayWrite && !(IsSmallEnough(cast, touch.Value) && storage.Root is Root.StackAlloc or Root.Allocation);
        }

        if (storage.HasArrived)
            return written ? Own : new(Origin.Arrived, storage.Made);
        if (
            cast.Site.IsView
            && !cast.IsOnlyRead
            && cast.After.FirstOrDefault(fill => fill.Act == Act.Arrive && cast.OwnTouches.All(use => use.Act == Act.Measure || use.Time > fill.Time))
                is { } late
        )
            return written ? Own : new(Origin.Arrived, late.At);
        if (!written && storage.Largest <= LargestValid(cast))
            return Vouched;

        bool isHandedIn =
            (cast.Place is { Root: Root.Unknown, Holder: not (IFieldSymbol or IPropertySymbol) } && storage is { Cell: null or { Owner: not null } })
            || cast.Place is { Root: Root.Variable, Holder: IParameterSymbol }
            || cast.Event.Content is Number { Term.Parameter: not null };
        return !written && isHandedIn && IsSurelyRead(cast) ? new(Origin.HandedIn) : Own;
    }

    /// <summary>Of the bits that are stored in the source through a view of it.</summary>
    public static Provenance OfSource(Reinterpretation cast)
    {
        if (!cast.Site.IsView)
            return cast.Role == Role.Store && !IsSmallEnough(cast, cast.Event.Operands[1]) ? Own : Vouched;
        if (cast.Touches.FindLast(touch => touch.Act == Act.Arrive && touch.MayWrite) is not { } arrival)
            return cast.Touches.Exists(touch => touch is { Act: Act.Write, MayWrite: true } && !IsSmallEnough(cast, touch.Value)) ? Own : Vouched;

        // The bytes may be tested or mended afterwards, through this view or another.
        return cast
            .Trace.After(arrival.View.Storage, arrival.At)
            .Any(touch => touch.Passed(Route.Recast) && (touch.Act is Act.Write or Act.Wipe || IsTest(cast, touch)))
            ? Vouched
            : new(Origin.Arrived, arrival.At);
    }

    /// <summary>A <c>void*</c> or a <c>byte*</c> of unknown origin is how code passes values whose type it has erased.</summary>
    public static bool MayHoldRealValues(Reinterpretation cast) =>
        cast is { Site.Source.Type: IPointerTypeSymbol, Place.Root: Root.Unknown, Event.Source.Storage: { IsBuffer: false, Cell: null } };

    /// <summary>Whether a test on the way has picked one value of some number, as a <c>switch</c> on a type code does.</summary>
    private static bool IsUnderTag(Reinterpretation cast) =>
        cast.Event.When.Subjects().Exists(test => test.Form.Max > 1 && cast.Trace.Logic.Range(cast.Event.When, test) is var (min, max) && min == max);

    /// <summary>A writable view that is lent, or made of fresh memory and returned, may be scratch space.</summary>
    private static bool IsSurelyRead(Reinterpretation cast) =>
        !(cast.Site.IsUntyped && cast.Place.Root == Root.Unknown)
        && !(MayHoldRealValues(cast) && IsUnderTag(cast))
        && (
            !cast.Site.IsView
            || cast.OwnTouches.First(touch => touch.Act != Act.Measure) switch
            {
                { Act: Act.Lend } => false,
                { Act: Act.Escape, View.Type: var view } => view.IsReadOnlyView() || cast.Place.Holder is IParameterSymbol,
                _ => true,
            }
        );

    private static bool IsReadFirst(Reinterpretation cast) =>
        cast.Role != Role.Store
        && (
            !cast.Site.IsView
            || (cast.IsAccessed && cast.OwnTouches.FirstOrDefault(touch => touch.Act != Act.Measure) is { Act: not (Act.Write or Act.Wipe or Act.Arrive) })
        );

    private static bool MayOverlap(Reinterpretation cast, Touch touch) =>
        cast.Distance(touch) is not long start
        || !(start + cast.Known(touch.Length) <= 0 || (cast.Role == Role.SpanCast ? cast.Place.Length : cast.Needed) <= start);

    /// <summary>Whether a use looks at the bytes to decide something. One that reads them as the target trusts them already.</summary>
    private static bool IsTest(Reinterpretation cast, Touch touch) => touch.Decides && !cast.To.SameAs(touch.View.Element);

    private static bool IsTested(Reinterpretation cast, Number? number) => number is { Known: null } && cast.Event.When.Mentions(number.Terms.Contains);

    /// <summary>The largest number that the restricted side of the cast accepts, whatever it is computed from.</summary>
    private static int LargestValid(Reinterpretation cast) =>
        cast.ToLayout?.Restriction == Restriction.Rune && cast.FromLayout?.Size >= cast.ToLayout.Size ? 0xD7FF
        : cast.To.SpecialType == SpecialType.System_Boolean || cast.From.SpecialType == SpecialType.System_Boolean ? 1
        : 0;

    private static bool IsSmallEnough(Reinterpretation cast, Value? value) =>
        value switch
        {
            Number number => number.Min >= 0 && number.Max <= LargestValid(cast),
            Choice choice => Array.TrueForAll(choice.Alternatives, one => IsSmallEnough(cast, one.Value)),
            _ => value == Value.Null,
        };
}
