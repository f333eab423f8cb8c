using System.Runtime.CompilerServices;

namespace Snugcast;

/// <summary>
/// Notices that a callback has changed a <see cref="List{T}"/>. Only an enumerator can see the list's version.
/// </summary>
internal readonly struct ListWatch<T>(List<T> list)
{
    private readonly List<T>.Enumerator _start = list.GetEnumerator();

    /// <exception cref="InvalidOperationException">An element was added, removed, moved or set.</exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void RequireUnchanged() => Reset(_start);

    /// <summary>It compares the versions and reads no element. The constraint saves a box.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Reset<TEnumerator>(TEnumerator probe)
        where TEnumerator : struct, IEnumerator<T> => probe.Reset();
}
