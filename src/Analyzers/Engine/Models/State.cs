using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Engine.Models;

/// <summary>
/// What is known at one point of a run: the paths that lead there, and the value of each variable on them.
/// </summary>
internal sealed record State(PathCondition Path, CellMap Cells);

/// <summary>
/// A persistent map from cells to values. Maps share all that they have not changed, so a join costs only what differs.
/// </summary>
internal sealed class CellMap
{
    public static readonly CellMap Empty = new(null, 0);

    private const int Bits = 3,
        Width = 1 << Bits;

    private readonly object?[]? _root;
    private readonly int _shift;

    /// <summary>The leaf that no other map has, if there is one.</summary>
    private int _ownLeaf = -1;

    private CellMap(object?[]? root, int shift) => (_root, _shift) = (root, shift);

    /// <summary>
    /// Gives the value of a cell, by its index, from two that differ. Null stands for a cell that is not set.
    /// </summary>
    public delegate Value? Merger(int index, Value? first, Value? second);

    public Value? this[Cell cell]
    {
        get
        {
            object? node = cell.Index >> _shift < Width ? _root : null;
            for (int shift = _shift; shift >= 0 && node is not null; shift -= Bits)
                node = ((object?[])node)[(cell.Index >> shift) & (Width - 1)];
            return (Value?)node;
        }
    }

    /// <summary>Makes sure that it never changes again.</summary>
    public CellMap Freeze()
    {
        _ownLeaf = -1;
        return this;
    }

    /// <summary>
    /// A map that has not been frozen since it was made has one owner, and is changed in place where it shares nothing.
    /// </summary>
    public CellMap With(Cell cell, Value? value)
    {
        if (_ownLeaf == cell.Index >> Bits)
        {
            object?[] node = _root!;
            for (int shift = _shift; shift > 0; shift -= Bits)
                node = (object?[])node[(cell.Index >> shift) & (Width - 1)]!;
            node[cell.Index & (Width - 1)] = value;
            return this;
        }

        CellMap map = this;
        while (cell.Index >> map._shift >= Width)
            map = map.Taller();
        return new(With(map._root, map._shift, cell.Index, value), map._shift) { _ownLeaf = cell.Index >> Bits };
    }

    public CellMap Merge(CellMap other, Merger merge) =>
        this == other ? this
        : _shift < other._shift ? Taller().Merge(other, merge)
        : _shift > other._shift ? Merge(other.Taller(), merge)
        : new((object?[]?)Merge(_root, other._root, _shift, 0, merge), _shift);

    private static object?[] With(object?[]? node, int shift, int index, Value? value)
    {
        object?[] copy = new object?[Width];
        if (node is not null)
            Array.Copy(node, copy, Width);
        int at = (index >> shift) & (Width - 1);
        copy[at] = shift == 0 ? value : With((object?[]?)copy[at], shift - Bits, index, value);
        return copy;
    }

    private static object? Merge(object? first, object? second, int shift, int start, Merger merge)
    {
        if (first == second)
            return first;
        if (shift < 0)
            return merge(start, (Value?)first, (Value?)second);

        object?[] merged = new object?[Width];
        bool isFirst = first is not null,
            isSecond = second is not null;
        for (int at = 0; at < Width; at++)
        {
            (object? left, object? right) = (((object?[]?)first)?[at], ((object?[]?)second)?[at]);
            merged[at] = left == right ? left : Merge(left, right, shift - Bits, start + (at << shift), merge);
            (isFirst, isSecond) = (isFirst && merged[at] == left, isSecond && merged[at] == right);
        }

        return isSecond ? second
            : isFirst ? first
            : merged;
    }

    private CellMap Taller()
    {
        object?[] root = new object?[Width];
        root[0] = _root;
        return new(root, _shift + Bits);
    }
}
