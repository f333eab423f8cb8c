using Snugcast.Tool.Slack.Collections;

namespace Snugcast.Tool.Slack.Heap;

/// <summary>Marks the live objects breadth first, and hands each collection, view and array to the tally.</summary>
internal sealed class HeapWalker(HeapMemory memory, MarkBits marks, Tally tally, Action<long> progress)
{
    /// <summary>
    /// A long array is read in pieces of this size, so that its elements do not all wait in the queue.
    /// </summary>
    private const int Piece = 32 * 1024;

    /// <summary>Past this the walk goes depth first, which finds longer paths and needs next to no memory.</summary>
    private const int LongestQueue = 1 << 20;

    private readonly Queue<Work> _queue = [];
    private readonly Stack<Work> _overflow = [];
    private readonly List<(ulong Address, Ownership Path)> _indirect = [];
    private readonly Views _views = new();
    private byte[] _buffer = new byte[Piece];

    /// <summary>The entries of each <c>ConditionalWeakTable</c> that was met, and whose the table is.</summary>
    public List<(ulong Start, long Bytes, Ownership Path)> WeakTables { get; } = [];

    public bool IsLive(ulong address) => marks[address] is Mark.Provisional or Mark.Settled;

    /// <summary>Follows a reference that is no view.</summary>
    public void Reach(ulong address, Ownership path, bool isDirect)
    {
        Mark mark = marks[address];
        if (mark is Mark.Settled or Mark.NoObject || memory.ShapeAt(address, out long length) is not { } shape)
            return;

        if (mark == Mark.Unseen)
            Enter(address, shape, length, path);

        // A field of the user's has a better claim than a list, a closure or a stack that got there first.
        if (shape.Collection is not null && !isDirect)
        {
            if (mark == Mark.Unseen)
                _indirect.Add((address, path));
            marks[address] = Mark.Provisional;
            return;
        }

        marks[address] = Mark.Settled;
        if (shape.Collection is { } collection)
            Measure(address, collection, path, isDirect);
        else if (length * shape.ElementSize >= Tally.LargeArray && shape.Type.IsArray)
            tally.AddArray(address, path, shape.Name, length * shape.ElementSize);
    }

    /// <summary>Follows all that has been reached.</summary>
    public void Drain()
    {
        while (_overflow.TryPop(out Work work) || _queue.TryDequeue(out work))
        {
            TypeShape shape = work.Shape;
            int size = shape.ElementSize == 0 ? shape.DataOffset : shape.ElementSize;
            int count = (int)Math.Min(work.Count, Math.Max(1, Piece / size));
            if (_buffer.Length < size)
                _buffer = new byte[size];

            Span<byte> bytes = _buffer.AsSpan(0, count * size);
            memory.Read(work.Start, bytes);
            for (int start = 0; start < bytes.Length; start += size)
                Scan(bytes[start..], shape.Slots, work.Path);

            if (count < work.Count)
                _queue.Enqueue(work with { Start = work.Start + (ulong)bytes.Length, Count = work.Count - count });
        }
    }

    /// <summary>Measures what no field has claimed.</summary>
    public void Finish()
    {
        foreach ((ulong address, Ownership path) in _indirect)
        {
            if (marks[address] == Mark.Provisional)
                Measure(address, memory.ShapeAt(address, out _)!.Collection!, path, isDirect: false);
        }

        _views.AddTo(tally, memory, marks);
    }

    private void Scan(ReadOnlySpan<byte> bytes, Slot[] slots, Ownership outer)
    {
        foreach (Slot slot in slots)
        {
            ulong target = memory.PointerIn(bytes[slot.Offset..]);
            if (target == 0 || marks[target] is Mark.Settled or Mark.NoObject)
                continue;

            Ownership path = outer;
            foreach (Member member in slot.Members)
                path = path.Through(member);

            if (
                slot.View?.Read(bytes, slot.Offset) is not var (start, count)
                || memory.ShapeAt(target, out long length) is not { ElementSize: > 0 } shape
                || count >= length
            )
            {
                Reach(target, path, slot.IsDirect);
                continue;
            }

            if (marks[target] == Mark.Unseen)
            {
                Enter(target, shape, length, path);
                marks[target] = Mark.Provisional;
                _views.AddArray(target, path, slot.View.Name);
            }

            _views.Add(target, start, count);
        }
    }

    private void Enter(ulong address, TypeShape shape, long length, Ownership path)
    {
        const int ProgressEvery = 1 << 16;
        long mask = memory.PointerSize - 1;
        tally.LiveBytes += (shape.BaseSize + (length * shape.ElementSize) + mask) & ~mask;
        if (++tally.LiveObjects % ProgressEvery == 0)
            progress(tally.LiveObjects);

        if (shape.IsWeakTable)
            WeakTables.Add((address + (ulong)shape.DataOffset, length * shape.ElementSize, path));
        if (shape.Slots.Length > 0 && (shape.ElementSize == 0 || length > 0))
            Schedule(
                shape.ElementSize == 0
                    ? new(address, 1, shape, path)
                    : new(address + (ulong)shape.DataOffset, length, shape, path)
            );
    }

    private void Schedule(Work work)
    {
        if (_queue.Count < LongestQueue)
            _queue.Enqueue(work);
        else
            _overflow.Push(work);
    }

    private void Measure(ulong address, CollectionReader collection, Ownership path, bool isDirect)
    {
        if (collection.Read(address, memory, tally.NoteStorage) is not { } usage)
        {
            tally.AddUnread(collection.Name);
            return;
        }

        tally.Add(new(path, collection.Name, isDirect), usage);
    }

    /// <summary>One object, or what is left of an array.</summary>
    private readonly record struct Work(ulong Start, long Count, TypeShape Shape, Ownership Path);
}
