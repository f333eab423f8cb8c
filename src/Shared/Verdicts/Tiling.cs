using Snugcast.Layouts;

namespace Snugcast.Verdicts;

/// <summary>Compares two layouts that are each repeated over the same bytes, until the pattern starts again.</summary>
internal static class Tiling
{
    /// <summary>Past this many comparisons nothing is proved.</summary>
    private const long MaxSteps = 1 << 18;

    /// <summary>The bytes after which both layouts start together again.</summary>
    public static long Period(long first, long second) => first / Divisor(first, second) * second;

    /// <summary>The greatest common divisor.</summary>
    public static long Divisor(long first, long second) => second == 0 ? first : Divisor(second, first % second);

    /// <summary>
    /// The first padding of <paramref name="written"/> that <paramref name="read"/> takes for data, within
    /// <paramref name="length"/> bytes.
    /// </summary>
    public static Gap? ExposedPadding(Layout written, Layout read, long length)
    {
        if (written.Padding.Count == 0)
            return null;
        if (length / written.Size * written.Padding.Count > MaxSteps)
            return written.Padding[0];

        long[] starts = [.. read.Padding.Select(gap => gap.Offset)];
        for (long element = 0; element < length; element += written.Size)
        {
            foreach (Gap gap in written.Padding)
            {
                long offset = (element + gap.Offset) % read.Size;
                int found = Array.BinarySearch(starts, offset);
                int before = found >= 0 ? found : ~found - 1;
                if (before < 0 || offset + gap.Size > starts[before] + read.Padding[before].Size)
                    return gap;
            }
        }

        return null;
    }

    /// <summary>
    /// The restricted parts of <paramref name="read"/> that do not always lie on the same kind of part of
    /// <paramref name="written"/>.
    /// </summary>
    public static List<Part> UnprovedParts(Layout written, Layout read)
    {
        if (!read.HasRestriction)
            return [];

        List<Part> wanted = Restrictions.Of(read),
            offered = Restrictions.Of(written);
        long period = Period(written.Size, read.Size);
        if (
            offered.Count == 0
            || offered.Sum(part => part.Count) > MaxSteps
            || wanted.Sum(part => part.Count) * (period / read.Size) > MaxSteps
        )
            return wanted;

        var proved = new HashSet<(long, object)>(
            offered.SelectMany(part =>
                Offsets(part, written.Size, written.Size).Select(offset => (offset, Restrictions.KindOf(part.Layout)))
            )
        );
        return
        [
            .. wanted.Where(part =>
                !Offsets(part, read.Size, period)
                    .All(offset => proved.Contains((offset % written.Size, Restrictions.KindOf(part.Layout))))
            ),
        ];
    }

    private static IEnumerable<long> Offsets(Part part, long stride, long length)
    {
        for (long element = 0; element < length; element += stride)
        {
            for (long offset = part.Offset; offset < part.End; offset += part.Layout.Size)
                yield return element + offset;
        }
    }
}
