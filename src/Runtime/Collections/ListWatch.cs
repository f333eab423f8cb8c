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
    public void RequireUnchanged()
    {
        List<T>.Enumerator probe = _start;
        probe.MoveNext();
    }
}
