using Snugcast.Layouts;

namespace Snugcast.Analyzers.Casts;

/// <summary>The bytes of a struct are hashed, compared or sent, directly or through a buffer.</summary>
/// <param name="Name">The struct.</param>
/// <param name="Layout">Its layout.</param>
/// <param name="Fate">What happens to the bytes, as a message says it.</param>
/// <param name="Includes">Whether a run of the struct's padding is among them, as it was.</param>
internal sealed record Leak(string Name, Layout Layout, string Fate, Func<Gap, bool> Includes)
{
    public static IEnumerable<Leak> Of(Reinterpretation cast) =>
        cast switch
        {
            { ChangesType: false } => [],
            { FromLayout: { } from, Role: not Role.Store } when IsWorthFollowing(from) && cast.ToLayout.IsRaw() => OfSource(cast, from),
            { ToLayout: { } to } when IsWorthFollowing(to) && cast.FromLayout.IsRaw() && IsStoredWhole(cast) => ThroughBuffer(
                cast,
                cast.ToName,
                to,
                cast.Place,
                cast.Site.Operation,
                repeats: cast.Role is Role.SpanCast or Role.MakeSpan
            ),
            _ => [],
        };

    /// <summary>A store of fields one by one leaves the buffer's other bytes as they were.</summary>
    public static bool IsStoredWhole(Reinterpretation cast) =>
        cast.Role == Role.Store
        || cast.OwnTouches.Any(touch =>
            touch.Act == Act.Write && !touch.Passed(Route.Field) && touch.Other?.Unconverted() is not IDefaultValueOperation
        );

    private static bool IsWorthFollowing(Layout layout) => layout.FreeOrder is not null || layout.Padding.Count > 0;

    /// <summary>Whether a touch gives the bytes a known value.</summary>
    private static bool Scrubs(Touch touch) =>
        touch.Act is Act.Wipe or Act.Arrive || (touch is { Act: Act.Write, Other.ConstantValue.HasValue: true } && !touch.Passed(Route.Field));

    /// <summary>Whether a later store of a number surely lands on the same bytes.</summary>
    private static bool Overwrites(Reinterpretation cast, Touch store, Place buffer) =>
        buffer.Offset is not null
        && !store.Passed(Route.Field)
        && cast.Frame.LayoutOf(
                store.IsVariable && store.Other.Callee() is null ? store.Operand.Type : store.Other.Callee()?.TypeArguments.FirstOrDefault()
            )
            .IsRaw()
        && cast.PlaceOf(store) is { Offset: not null, Length: not null };

    private static IEnumerable<Leak> OfSource(Reinterpretation cast, Layout from)
    {
        var relative = new Tracer(cast.Frame, origin: cast.Site.Operation);
        bool wasCleared = cast.Frame.Body.Flow.Before(cast.Place, cast.Site.Operation).Any(touch => Scrubs(touch) && touch.Passed(Route.Recast));
        var scrubbed = new List<Place>();
        foreach (Touch touch in cast.Touches)
        {
            if (Scrubs(touch))
                scrubbed.Add(cast.PlaceOf(touch, relative));
            if (touch.Act is not (Act.Leave or Act.CopyOut))
                continue;

            // A copy has lost its link to the site, and is taken to be whole.
            Place sent =
                cast.PlaceOf(touch, relative) is { } place && place.Creation == cast.Site.Operation
                    ? place
                    : new(Root.Unknown, null) { Offset = null };
            Place[] zeroed = [.. scrubbed];
            bool Includes(Gap gap) => !wasCleared && Overlaps(sent, 0, gap, from.Size) && !zeroed.Any(zeros => Overlaps(zeros, 0, gap, from.Size));
            if (touch.Act == Act.Leave)
            {
                yield return new(cast.FromName, from, touch.Fate, Includes);
                continue;
            }

            foreach (
                Leak later in ThroughBuffer(
                    cast,
                    cast.FromName,
                    from,
                    cast.Tracer.Argument(touch.Other).Moved(-sent.Offset),
                    touch.Other!,
                    repeats: true
                )
            )
                yield return later with
                {
                    Includes = gap => Includes(gap) && later.Includes(gap),
                };
        }
    }

    private static IEnumerable<Leak> ThroughBuffer(Reinterpretation cast, string name, Layout layout, Place buffer, IOperation stored, bool repeats)
    {
        var scrubbed = new List<Place>();
        long? stride = repeats ? layout.Size : null;
        foreach (Touch touch in cast.Frame.Body.Flow.After(buffer, stored))
        {
            if (Scrubs(touch) || (touch.Act == Act.Write && Overwrites(cast, touch, buffer)))
                scrubbed.Add(cast.PlaceOf(touch));
            if (touch.Act != Act.Leave)
                continue;

            (Place sent, Place[] zeroed) = (
                touch.Passed(Route.Copy) && !touch.IsVariable ? buffer with { Offset = null } : cast.PlaceOf(touch),
                [.. scrubbed]
            );
            if (Overlaps(sent, buffer.Offset, new Gap(0, layout.Size, null), stride))
                yield return new(name, layout, touch.Fate, gap =>
                    Overlaps(sent, buffer.Offset, gap, stride) && !zeroed.Any(zeros => Overlaps(zeros, buffer.Offset, gap, stride))
                );
        }
    }

    /// <summary>False only if a range is known to miss a gap of the struct at <paramref name="start"/>, which may repeat.</summary>
    private static bool Overlaps(Place range, long? start, Gap gap, long? stride)
    {
        if (range.Offset - start is not long from)
            return true;

        long first = gap.Offset;
        if (stride is long step && from >= first + gap.Size)
            first += (((from - first - gap.Size) / step) + 1) * step;
        return from < first + gap.Size && (range.Length is not long length || first < from + length);
    }
}
