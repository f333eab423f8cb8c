using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Engine.Models;

/// <summary>Which collects grow by doubling on the target framework. Tests hold this against the running one.</summary>
internal static class Shapes
{
    public static Shape Of(View? sequence) =>
        sequence?.Query?.Shape
        ?? (
            sequence?.Type is IArrayTypeSymbol
            || sequence?.Type.Implementation(SpecialType.System_Collections_Generic_ICollection_T) is not null
                ? Shape.Sized
                : Shape.Unknown
        );

    public static bool IsQuery(View? sequence) => Of(sequence) is Shape.Counted or Shape.Buffered or Shape.Streamed;

    /// <summary>The shape of what a lazy operator gives.</summary>
    public static Shape After(Call call, View source, Compilation compilation, bool hasSmallLinq)
    {
        Shape shape = After(call, source, compilation);
        bool isPlainQuery =
            shape is Shape.Counted or Shape.Buffered
            || call.Api!.CollectionOp == CollectionOp.Concat
            || (call.Api.CollectionOp == CollectionOp.Cast && shape == Shape.Unknown && Of(source) != Shape.Unknown);
        return hasSmallLinq && isPlainQuery && Version(compilation) >= 10 ? Shape.Streamed : shape;
    }

    private static Shape After(Call call, View source, Compilation compilation)
    {
        (CollectionOp op, Shape shape, int version) = (call.Api!.CollectionOp, Of(source), Version(compilation));
        bool isSorted = source.Query?.CollectionOp == CollectionOp.Sort;
        return op switch
        {
            CollectionOp.AsEnumerable => shape,

            // Cast returns a source that has the wanted type already.
            CollectionOp.Cast when source.Type is null || compilation.HasImplicitConversion(source.Type, call.Type) =>
                shape,
            // So does OfType, for values that cannot be null.
            CollectionOp.Filter
                when call.Operands.Length == 1
                    && version >= 9
                    && call.Type.ItemType() is { IsValueType: true } item
                    && !item.IsNullable()
                    && item.SameAs(source.Type.ItemType()) => shape,
            _ when call.Method.ContainingType.IsIn(Family.Queryable)
                    || IsIndexed(call)
                    || (version == 0 && !call.Api.Has(ApiTrait.IsEager)) => Shape.Streamed,
            CollectionOp.Take when !call.Method.Parameters[1].Type.IsWhole() => Shape.Unknown,
            CollectionOp.Take or CollectionOp.Skip when shape == Shape.Sized => Shape.Sized,
            CollectionOp.Take or CollectionOp.Skip when shape is Shape.Unknown or Shape.Counted => Shape.Unknown,
            CollectionOp.Select when shape is Shape.Sized or Shape.Counted or Shape.Unknown || isSorted =>
                Shape.Counted,
            CollectionOp.Take or CollectionOp.Skip when isSorted => Shape.Buffered,
            CollectionOp.Flatten when call.Operands.Length > 2 => Shape.Streamed,
            CollectionOp.Filter
            or CollectionOp.Flatten
            or CollectionOp.Select
            or CollectionOp.Take
            or CollectionOp.Skip => version >= 9 ? Shape.Buffered : Shape.Streamed,
            CollectionOp.Concat => shape is Shape.Streamed or Shape.Buffered && !isSorted
                ? Shape.Streamed
                : Shape.Unknown,
            CollectionOp.Group when call.Api.Has(ApiTrait.IsEager) => Shape.Unknown,
            CollectionOp.Sort or CollectionOp.Distinct or CollectionOp.Group => Shape.Buffered,
            CollectionOp.Cast => shape is Shape.Streamed or Shape.Buffered || (shape == Shape.Sized && version < 9)
                ? Shape.Streamed
                : Shape.Unknown,
            _ => Shape.Streamed,
        };
    }

    /// <summary>
    /// The major version of .NET, or zero for .NET Framework. A .NET Standard library may run on any, so it counts as
    /// an old .NET.
    /// </summary>
    private static int Version(Compilation compilation) =>
        compilation.ObjectType.ContainingAssembly?.Identity switch
        {
            { Name: "mscorlib" } => 0,
            { } core => Math.Max(1, core.Version.Major),
            null => int.MaxValue,
        };

    private static bool IsIndexed(Call call) =>
        call.Api!.CollectionOp is CollectionOp.Filter or CollectionOp.Select or CollectionOp.Flatten
        && call.Method.Parameters is [_, { Type: INamedTypeSymbol { Arity: 3 } }, ..];
}
