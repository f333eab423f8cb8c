using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Snugcast;

/// <summary>
/// Untyped storage for unmanaged values: all of a <see cref="PlainList{T}"/>'s allocation, growth and overflow. It is
/// one reference to a <c>long[]</c> that is never re-typed, so a copy of it cannot tear, and every access is checked
/// against that array's own length, whatever another thread does to the list.
/// </summary>
internal readonly struct RawBuffer
{
    public static readonly RawBuffer Empty = new([]);

    private readonly long[] _words;

    private RawBuffer(long[] words) => _words = words;

    public bool Is(RawBuffer other) => _words == other._words;

    public static int MaxCapacity<T>()
        where T : unmanaged =>
        (int)Math.Min(Growth.MaxLength, (long)Growth.MaxLength * sizeof(long) / Unsafe.SizeOf<T>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Capacity<T>()
        where T : unmanaged =>
        (int)Math.Min(int.MaxValue, (ulong)(uint)_words.Length * sizeof(long) / (uint)Unsafe.SizeOf<T>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool HasSlot<T>(int index)
        where T : unmanaged =>
        sizeof(long) % Unsafe.SizeOf<T>() == 0
            ? (uint)index < (ulong)(uint)_words.Length * (uint)(sizeof(long) / Unsafe.SizeOf<T>())
            : ((ulong)(uint)index + 1) * (uint)Unsafe.SizeOf<T>() <= (ulong)(uint)_words.Length * sizeof(long);

    /// <summary>The slot at an index for which <see cref="HasSlot"/> of this same copy is true.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref T Slot<T>(int index)
        where T : unmanaged =>
        // SAFETY: Bounds: the caller's check. Alignment: an array's data has the pointer alignment that a view needs.
        // References: T holds none. Validity: a list reads only slots that it wrote as T, or that passed validation.
#if NET
        ref Unsafe.Add(ref Unsafe.As<long, T>(ref MemoryMarshal.GetArrayDataReference(_words)), (nuint)(uint)index);
#else
        ref Unsafe.Add(ref Unsafe.As<long, T>(ref _words[0]), (nuint)(uint)index);
#endif

    /// <summary>The first slots. Throws when there are fewer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<T> First<T>(int count)
        where T : unmanaged
    {
        Require.Unchanged((uint)count <= (uint)Capacity<T>());

        // SAFETY: as for Slot, with the check above for the bounds.
#if NET
        return MemoryMarshal.CreateSpan(ref Slot<T>(0), count);
#else
        return MemoryMarshal.Cast<long, T>(_words.AsSpan(0, Words<T>(count))).Slice(0, count);
#endif
    }

    /// <summary>
    /// A buffer with room for <paramref name="capacity"/> values, rounded up to a word, and the first
    /// <paramref name="count"/> of this one.
    /// </summary>
    public RawBuffer Resized<T>(int count, int capacity)
        where T : unmanaged
    {
        if ((uint)capacity > (uint)MaxCapacity<T>())
            Require.ThrowOutOfRange(nameof(capacity), capacity, $"The capacity must be from 0 to {MaxCapacity<T>()}.");
        if (Words<T>(capacity) == _words.Length)
            return this;

        RawBuffer resized = capacity == 0 ? Empty : new(new long[Words<T>(capacity)]);
        First<T>(count).CopyTo(resized.First<T>(count));
        return resized;
    }

    /// <summary>
    /// This buffer if it has room for <paramref name="additional"/> more values, or else a larger one.
    /// </summary>
    public RawBuffer Reserved<T>(int count, int additional, bool exact)
        where T : unmanaged
    {
        int needed = Require.Room(count, additional, MaxCapacity<T>());
        return needed <= Capacity<T>()
            ? this
            : Resized<T>(count, exact ? needed : Growth.Next(Capacity<T>(), needed, MaxCapacity<T>()));
    }

    private static int Words<T>(int count)
        where T : unmanaged => (int)((((long)count * Unsafe.SizeOf<T>()) + sizeof(long) - 1) / sizeof(long));
}
