using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Analyzers.Layouts;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Casts.Facts;

/// <summary>The bytes of a struct are hashed, compared or sent, directly or through a buffer.</summary>
/// <param name="Name">The struct.</param>
/// <param name="Layout">Its layout.</param>
/// <param name="Sent">The use in which the bytes leave.</param>
/// <param name="Includes">Whether a run of the struct's padding is among them, as it was.</param>
internal sealed record ExposedBytes(string Name, Layout Layout, MemoryUse Sent, Func<Gap, bool> Includes)
{
    public static IEnumerable<ExposedBytes> Of(Reinterpretation cast) =>
        Of(cast, layout => layout.FreeOrder is not null || layout.Padding.Count > 0);

    public static IEnumerable<ExposedBytes> OfAnyStruct(Reinterpretation cast) => Of(cast, _ => true);

    private static IEnumerable<ExposedBytes> Of(Reinterpretation cast, Func<Layout, bool> isWorthFollowing) =>
        cast switch
        {
            { ChangesType: false } => [],
            { FromLayout: { } from, MemoryOp: not MemoryOp.Store }
                when isWorthFollowing(from) && cast.ToLayout.IsRaw() => OfSource(cast, from),
            { ToLayout: { } to }
                when isWorthFollowing(to) && cast.FromLayout.IsRaw() && WholeStore(cast) is { } stored => ThroughBuffer(
                cast,
                new ExposedBytes(cast.ToName, to, null!, _ => true),
                cast.Event.Source,
                stored,
                repeats: cast.MemoryOp is MemoryOp.SpanCast or MemoryOp.MakeSpan
            ),
            _ => [],
        };

    /// <summary>
    /// When a whole value is stored. A store of fields one by one leaves the buffer's other bytes as they were.
    /// </summary>
    public static ProgramPoint? WholeStore(Reinterpretation cast) =>
        cast.MemoryOp == MemoryOp.Store
            ? cast.Event.At
            : cast
                .OwnUses.FirstOrDefault(use =>
                    use.Kind == UseKind.Write && !use.Passed(Route.Field) && use.Value != Value.Null
                )
                ?.At;

    private static IEnumerable<ExposedBytes> OfSource(Reinterpretation cast, Layout from)
    {
        View source = cast.Event.Source;

        IEnumerable<MemoryUse> uses = cast.Uses.TakeWhile(_ => cast.Trace.CanReadOn());
        foreach (
            MemoryUse use in uses.Where(use =>
                use.Kind is UseKind.Sink or UseKind.CopyOut && !IsBehind(cast, use, from)
            )
        )
        {
            bool Includes(Gap gap) => IsExposed(cast, use, new(source, gap, from.Size), since: 0);
            var leak = new ExposedBytes(cast.FromName, from, use, Includes);
            if (use.Kind == UseKind.Sink)
                yield return leak;
            else if (use.Destination is { } buffer)
            {
                // The copy itself is the next thing that happens to the buffer.
                ProgramPoint copied = cast.Trace.After(buffer.Region, use.At)
                    .FirstOrDefault(write => write.At.Operation == use.At.Operation)
                    ?.At
                    ?? use.At;
                foreach (
                    ExposedBytes later in ThroughBuffer(
                        cast,
                        leak,
                        buffer with
                        {
                            Offset = buffer.Offset - (use.View.Offset - source.Offset),
                        },
                        copied,
                        repeats: true
                    )
                )
                    yield return later;
            }
        }
    }

    /// <summary>
    /// Whether a use starts after the struct that a ref or a pointer leads to. Only a buffer is known to hold more of
    /// them.
    /// </summary>
    private static bool IsBehind(Reinterpretation cast, MemoryUse use, Layout from) =>
        !cast.Event.Source.Region.IsBuffer
        && cast.MemoryOp is not (MemoryOp.SpanCast or MemoryOp.MakeSpan)
        && use.View.Region == cast.Event.Source.Region
        && use.Passed(Route.Step)
        && use.View.Offset - cast.Event.Source.Offset is var distance
        && (
            distance is null
            || distance.Constant >= from.Size
            || !Array.TrueForAll(distance.Terms, term => term.Induction is not null)
        );

    private static IEnumerable<ExposedBytes> ThroughBuffer(
        Reinterpretation cast,
        ExposedBytes contents,
        View buffer,
        ProgramPoint stored,
        bool repeats
    )
    {
        long? stride = repeats ? contents.Layout.Size : null;
        IEnumerable<MemoryUse> later = cast.Trace.After(buffer.Region, stored);

        // A copy that was taken before the store does not have it.
        foreach (
            MemoryUse sent in later.Where(use =>
                use.Kind == UseKind.Sink && (use.View.Region == buffer.Region || use.View.Region.Born > stored.Time)
            )
        )
        {
            // A number that is read at an unknown distance may come from another part of the buffer, and not from this
            // struct.
            if (
                sent.IsVariable
                && sent.View.Region == buffer.Region
                && !(
                    sent.View.Offset - buffer.Offset is { } distance
                    && Array.TrueForAll(distance.Terms, term => term.Induction is not null)
                )
            )
                continue;
            if (ByteContents.Overlaps(cast, sent, new(buffer, new Gap(0, contents.Layout.Size, null), stride)))
                yield return contents with
                {
                    Sent = sent,
                    Includes = gap =>
                        contents.Includes(gap) && IsExposed(cast, sent, new(buffer, gap, stride), stored.Time),
                };
        }
    }

    private static bool IsExposed(Reinterpretation cast, MemoryUse sent, PaddingRange padding, int since)
    {
        // A copy has the bytes as they were when it was made.
        ProgramPoint at = sent.View.Region == padding.Start.Region ? sent.At : sent.View.Region.Made ?? sent.At;
        return ByteContents.Overlaps(cast, sent, padding) && ByteContents.MayBeUndefined(cast, padding, at, since);
    }
}
