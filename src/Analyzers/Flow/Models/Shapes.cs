using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;

namespace Snugcast.Analyzers.Flow.Models;

/// <summary>Which collects grow by doubling on the target framework. Tests hold this against the running one.</summary>
internal static class Shapes
{
    public static Shape Of(View? sequence) =>
        sequence?.Query?.Shape
        ?? (
            sequence?.Type is IArrayTypeSymbol || sequence?.Type.Implementation(SpecialType.System_Collections_Generic_ICollection_T) is not null
                ? Shape.Sized
                : Shape.Unknown
        );

    public static bool IsQuery(View? sequence) => Of(sequence) is Shape.Counted or Shape.Buffered or Shape.Streamed;

    /// <summary>The shape of what a lazy operator gives.</summary>
    public static Shape After(Call call, View source, Compilation compilation)
    {
        (Verb verb, Shape shape, int version) = (call.Api!.Verb, Of(source), Version(compilation));
        bool isSorted = source.Query?.Verb == Verb.Sort;
        return verb switch
        {
            Verb.AsEnumerable => shape,

            // Cast returns a source that has the wanted type already.
            Verb.Cast when source.Type is null || compilation.HasImplicitConversion(source.Type, call.Type) => shape,
            _ when call.Method.ContainingType.IsIn(Family.Queryable) || IsIndexed(call) || (version == 0 && call.Name != "ToLookup") => Shape.Streamed,
            Verb.Take when !call.Method.Parameters[1].Type.IsWhole() => Shape.Unknown,
            Verb.Take or Verb.Skip when shape == Shape.Sized => Shape.Sized,
            Verb.Take or Verb.Skip when shape is Shape.Unknown or Shape.Counted => Shape.Unknown,
            Verb.Select when shape is Shape.Sized or Shape.Counted or Shape.Unknown || isSorted => Shape.Counted,
            Verb.Take or Verb.Skip when isSorted => Shape.Buffered,
            Verb.Flatten when call.Operands.Length > 2 => Shape.Streamed,
            Verb.Filter or Verb.Flatten or Verb.Select or Verb.Take or Verb.Skip => version >= 9 ? Shape.Buffered : Shape.Streamed,
            Verb.Concat => shape is Shape.Streamed or Shape.Buffered && !isSorted ? Shape.Streamed : Shape.Unknown,
            Verb.Group when call.Name == "ToLookup" => Shape.Unknown,
            Verb.Sort or Verb.Distinct or Verb.Group => Shape.Buffered,
            Verb.Cast => shape is Shape.Streamed or Shape.Buffered || (shape == Shape.Sized && version < 9) ? Shape.Streamed : Shape.Unknown,
            _ => Shape.Streamed,
        };
    }

    /// <summary>The major version of .NET, or zero for .NET Framework. A .NET Standard library may run on any, so it counts as an old .NET.</summary>
    private static int Version(Compilation compilation) =>
        compilation.ObjectType.ContainingAssembly?.Identity switch
        {
            { Name: "mscorlib" } => 0,
            { } core => Math.Max(1, core.Version.Major),
            null => int.MaxValue,
        };

    private static bool IsIndexed(Call call) =>
        call.Api!.Verb is Verb.Filter or Verb.Select or Verb.Flatten && call.Method.Parameters is [_, { Type: INamedTypeSymbol { Arity: 3 } }, ..];
}
