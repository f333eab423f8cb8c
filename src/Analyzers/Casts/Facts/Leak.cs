using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Analyzers.Layouts;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Casts.Facts;

/// <summary>The bytes of a struct are hashed, compared or sent, directly or through a buffer.</summary>
/// <param name="Name">The struct.</param>
/// <param name="Layout">Its layout.</param>
/// <param name="Sent">The touch in which the bytes leave.</param>
/// <param name="Includes">Whether a run of the struct's padding is among them, as it was.</param>
internal sealed record Leak(string Name, Layout Layout, Touch Sent, Func<Gap, bool> Includes)
{
    public static IEnumerable<Leak> Of(Reinterpretation cast) =>
        cast switch
        {
            { ChangesType: false } => [],
            { FromLayout: { } from, Role: not Role.Store } when IsWorthFollowing(from) && cast.ToLayout.IsRaw() => OfSource(cast, from),
            { ToLayout: { } to } when IsWorthFollowing(to) && cast.FromLayout.IsRaw() && WholeStore(cast) is { } stored => ThroughBuffer(
                cast,
                new Leak(cast.ToName, to, null!, _ => true),
                cast.Event.Source,
                stored,
                repeats: cast.Role is Role.SpanCast or Role.MakeSpan
            ),
            _ => [],
        };

    /// <summary>When a whole value is stored. A store of fields one by one leaves the buffer's other bytes as they were.</summary>
    public static Moment? WholeStore(Reinterpretation cast) =>
        cast.Role == Role.Store
            ? cast.Event.At
            : cast.OwnTouches.FirstOrDefault(touch => touch.Act == Act.Write && !touch.Passed(Route.Field) && touch.Value != Value.Null)?.At;

    private static bool IsWorthFollowing(Layout layout) => layout.FreeOrder is not null || layout.Padding.Count > 0;

    /// <summary>Whether a touch gives the bytes a known value.</summary>
    private static bool Scrubs(Touch touch) =>
        touch.Act is Act.Wipe or Act.Arrive || (touch is { Act: Act.Write, Value: Number { Known: not null } } && !touch.Passed(Route.Field));

    /// <summary>Whether a touch puts a number or other bytes at a known place.</summary>
    private static bool Overwrites(Reinterpretation cast, Touch store, View buffer) =>
        store.Act == Act.Write
        && !store.Passed(Route.Field)
        && cast.LayoutOf(store.View.Element).IsRaw()
        && cast.Known(store.View.Offset - buffer.Offset) is not null
        && (store.IsVariable || store.Passed(Route.Recast) || store.Role != Role.None);

    /// <summary>Whether every byte of the source was set, and only fields have been stored since.</summary>
    private static bool WasZeroed(Reinterpretation cast, Layout from)
    {
        bool ReplacesValues(Touch touch) => touch.MayWrite && !touch.Passed(Route.Field) && touch.Value != Value.Null;
        return cast.Before.FirstOrDefault(ReplacesValues) is { } last
            ? last.SetsBytes && cast.Trace.Dominates(last.At, cast.Event.At) && !(cast.Known(last.Length) < from.Size)
            : cast.Event.Source.Storage.IsZeroed;
    }

    private static IEnumerable<Leak> OfSource(Reinterpretation cast, Layout from)
    {
        View source = cast.Event.Source;

        IEnumerable<Touch> Uses() => cast.Touches.TakeWhile(_ => cast.Trace.CanReadOn());

        // Other code that was handed the bytes to write may have filled them all.
        bool wasCleared =
            cast.Before.Any(touch => (Scrubs(touch) || touch is { Act: Act.Lend, MayWrite: true }) && touch.Passed(Route.Recast)) || WasZeroed(cast, from);
        foreach (Touch touch in Uses().Where(touch => touch.Act is Act.Leave or Act.CopyOut && !IsBehind(cast, touch, from)))
        {
            bool Includes(Gap gap) =>
                !wasCleared
                && Overlaps(cast, touch, source, gap, from.Size)
                && !Uses()
                    .Any(zeros =>
                        (Scrubs(zeros) || zeros is { Act: Act.Lend, MayWrite: true })
                        && cast.Trace.MayPrecede(zeros.At, touch.At)
                        && Overlaps(cast, zeros, source, gap, from.Size)
                    );

            var leak = new Leak(cast.FromName, from, touch, Includes);
            if (touch.Act == Act.Leave)
                yield return leak;
            else if (touch.Destination is { } buffer)
            {
                // The copy itself is the next thing that happens to the buffer.
                Moment copied = cast.Trace.After(buffer.Storage, touch.At).FirstOrDefault(write => write.At.Operation == touch.At.Operation)?.At ?? touch.At;
                foreach (
                    Leak later in ThroughBuffer(cast, leak, buffer with { Offset = buffer.Offset - (touch.View.Offset - source.Offset) }, copied, repeats: true)
                )
                    yield return later;
            }
        }
    }

    /// <summary>Whether a touch starts after the struct that a ref or a pointer leads to. Only a buffer is known to hold more of them.</summary>
    private static bool IsBehind(Reinterpretation cast, Touch touch, Layout from) =>
        !cast.Event.Source.Storage.IsBuffer
        && cast.Role is not (Role.SpanCast or Role.MakeSpan)
        && touch.View.Storage == cast.Event.Source.Storage
        && touch.Passed(Route.Step)
        && touch.View.Offset - cast.Event.Source.Offset is var distance
        && (distance is null || distance.Constant >= from.Size || !Array.TrueForAll(distance.Terms, term => term.Counter is not null));

    private static IEnumerable<Leak> ThroughBuffer(Reinterpretation cast, Leak contents, View buffer, Moment stored, bool repeats)
    {
        long? stride = repeats ? contents.Layout.Size : null;
        IEnumerable<Touch> later = cast.Trace.After(buffer.Storage, stored);

        // A copy that was taken before the store does not have it.
        foreach (Touch sent in later.Where(touch => touch.Act == Act.Leave && (touch.View.Storage == buffer.Storage || touch.View.Storage.Born > stored.Time)))
        {
            // A number that is read at an unknown distance may be of another part of the buffer, which holds numbers.
            if (
                sent.IsVariable
                && sent.View.Storage == buffer.Storage
                && !(sent.View.Offset - buffer.Offset is { } distance && Array.TrueForAll(distance.Terms, term => term.Counter is not null))
            )
                continue;
            bool IsReplaced(Gap gap) =>
                later.TakeWhile(touch => touch.Time < sent.Time).Any(touch =>
                    (Scrubs(touch) || Overwrites(cast, touch, buffer)) && cast.Trace.MayPrecede(touch.At, sent.At) && Overlaps(cast, touch, buffer, gap, stride)
                );

            if (Overlaps(cast, sent, buffer, new Gap(0, contents.Layout.Size, null), stride))
                yield return contents with
                {
                    Sent = sent,
                    Includes = gap => contents.Includes(gap) && Overlaps(cast, sent, buffer, gap, stride) && !IsReplaced(gap),
                };
        }
    }

    /// <summary>False only if a touch is known to miss a gap of the struct at <paramref name="start"/>, which may repeat.</summary>
    private static bool Overlaps(Reinterpretation cast, Touch touch, View start, Gap gap, long? stride)
    {
        // A copy is taken to be whole. An unknown number of whole structs further on is the same place in another.
        Number? distance = touch.View.Storage == start.Storage ? touch.View.Offset - start.Offset : null;
        if ((cast.Known(distance) ?? (distance?.Stride % stride == 0 && distance!.Constant >= 0 ? distance.Constant : null)) is not long from)
            return true;

        long first = gap.Offset;
        if (stride is long step && from >= first + gap.Size)
            first += (((from - first - gap.Size) / step) + 1) * step;
        return from < first + gap.Size && (cast.Known(touch.Length) is not long length || first < from + length);
    }
}
