using Snugcast.Tool.Slack.Heap;

namespace Snugcast.Tool.Slack.Collections;

/// <summary>Finds what no view covers of the arrays and strings that nothing holds whole.</summary>
internal sealed class Views
{
    private readonly List<(ulong Array, Ownership Path, string Kind)> _arrays = [];
    private readonly List<(ulong Array, int Start, int Count)> _ranges = [];

    /// <summary>An array belongs to the owner of the first view that leads to it.</summary>
    public void AddArray(ulong array, Ownership path, string kind) => _arrays.Add((array, path, kind));

    public void Add(ulong array, int start, int count) => _ranges.Add((array, start, count));

    public void AddTo(Tally tally, HeapMemory memory, MarkBits marks)
    {
        _arrays.Sort((first, second) => first.Array.CompareTo(second.Array));
        _ranges.Sort();
        int next = 0;
        foreach ((ulong array, Ownership path, string kind) in _arrays)
        {
            (long covered, long end) = (0, 0);
            for (; next < _ranges.Count && _ranges[next].Array == array; next++)
            {
                (long start, long stop) = (
                    Math.Max(end, _ranges[next].Start),
                    (long)_ranges[next].Start + _ranges[next].Count
                );
                (covered, end) = (covered + Math.Max(0, stop - start), Math.Max(end, stop));
            }

            if (
                marks[array] == Mark.Provisional
                && memory.ShapeAt(array, out long length) is { } shape
                && covered < length
            )
            {
                long unused = (length - covered) * shape.ElementSize;
                tally.Add(new(path, kind, IsDirect: false), new(covered, length, unused, unused));
            }
        }
    }
}
