using System.Runtime.CompilerServices;

namespace Snugcast.Analyzers.Compiler;

/// <summary>
/// Compares symbols by reference, for a cache in which a miss does no harm. Their own equality walks every type
/// argument.
/// </summary>
internal sealed class SameObject : IEqualityComparer<ISymbol>
{
    public static readonly SameObject Comparer = new();

    public bool Equals(ISymbol? x, ISymbol? y) => ReferenceEquals(x, y);

    public int GetHashCode(ISymbol obj) => RuntimeHelpers.GetHashCode(obj);
}
