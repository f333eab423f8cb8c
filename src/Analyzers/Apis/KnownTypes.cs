using Snugcast.Analyzers.Compiler;

namespace Snugcast.Analyzers.Apis;

/// <summary>The framework's types that matter one by one. The groups of them are in <see cref="Family"/>.</summary>
internal static class KnownTypes
{
    /// <summary><c>Vector&lt;T&gt;</c>, whose size the machine decides.</summary>
    public static bool IsMachineVector(this ITypeSymbol? type) => type.Is("System.Numerics.Vector`1");

    public static bool IsMath(this ITypeSymbol? type) => type.Is("System.Math") || type.Is("System.MathF");

    public static bool IsException(this ITypeSymbol? type) => type.AndBases().Any(each => each.Is("System.Exception"));

    public static bool IsIndex(this ITypeSymbol? type) => type.Is("System.Index");

    public static bool IsRange(this ITypeSymbol? type) => type.Is("System.Range");

    public static bool IsThreadLocal(this ITypeSymbol? type) => type.Is("System.Threading.ThreadLocal`1");

    public static bool IsLazy(this ITypeSymbol? type) => type.Is("System.Lazy`1");

    public static bool IsBufferWriter(this ITypeSymbol? type) => type.Is("System.Buffers.IBufferWriter`1");

    public static bool IsImmutableArray(this ITypeSymbol? type) =>
        type.Is("System.Collections.Immutable.ImmutableArray`1");

    public static bool IsConcurrentBag(this ITypeSymbol? type) =>
        type.Is("System.Collections.Concurrent.ConcurrentBag`1");

    /// <summary>Whether a collection is one that threads keep spare objects in.</summary>
    public static bool IsConcurrentPile(this ITypeSymbol type) =>
        type.IsIn(Family.Collection) && type.Name is "ConcurrentBag" or "ConcurrentStack" or "ConcurrentQueue";

    /// <summary>Whether a type says that its instances go back to a pool.</summary>
    public static bool IsResettable(this ITypeSymbol type) =>
        type.AllInterfaces.Any(contract => contract.Is("Microsoft.Extensions.ObjectPool.IResettable"));

    public static bool IsStreamReader(this ITypeSymbol? type) =>
        type.AndBases().Any(each => each.Is("System.IO.BinaryReader") || each.Is("System.IO.TextReader"));

    public static bool IsPipeWriter(this ITypeSymbol? type) =>
        type.AndBases().Any(each => each.Is(KnownApis.PipeWriter));

    /// <summary>The length of a hash, where its algorithm's class states one.</summary>
    public static int? DigestSize(this INamedTypeSymbol algorithm) =>
        algorithm.GetMembers("HashSizeInBytes") is [IFieldSymbol { ConstantValue: int size }] ? size : null;
}
