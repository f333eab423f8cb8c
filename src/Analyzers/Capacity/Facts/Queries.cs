using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Snugcast.Analyzers.Capacity;

/// <summary>How a sequence presents itself to a collect.</summary>
internal enum Shape
{
    /// <summary>It may be any of the others.</summary>
    Unknown,

    /// <summary>A collection: every collect knows its size.</summary>
    Sized,

    /// <summary>A query that knows its count, and tells LINQ alone.</summary>
    Counted,

    /// <summary>A query whose own <c>ToList</c> is exact.</summary>
    Buffered,

    /// <summary>Every collect reads it one element at a time, and doubles.</summary>
    Streamed,
}

/// <summary>Which collects grow by doubling on the target framework. Tests hold this against the running one.</summary>
internal static class Queries
{
    private const int MaxOperators = 16;

    public static Shape ShapeOf(Scope scope, IOperation? sequence, int budget = MaxOperators)
    {
        if (sequence is null || budget == 0)
            return Shape.Unknown;

        sequence = scope.Resolve(sequence);
        if (sequence.Type is IArrayTypeSymbol || sequence.Type.Implementation(SpecialType.System_Collections_Generic_ICollection_T) is not null)
            return Shape.Sized;
        if (sequence is not IInvocationOperation { TargetMethod: var method } call)
            return Shape.Unknown;

        Role role = call.RoleOf();
        if (!role.IsLazyOperator() && role != Role.Generate)
            return role == Role.Stream || IsIterator(scope, method) ? Shape.Streamed : Shape.Unknown;

        Shape source = role == Role.Generate ? Shape.Sized : ShapeOf(scope, call.Receiver(), budget - 1);
        if (role == Role.AsEnumerable || (role == Role.Cast && IsAlready(call)))
            return source;
        if (method.ContainingType.IsIn(Family.Queryable) || IsIndexed(call, role) || (Version(scope) == 0 && call.Name() != "ToLookup"))
            return Shape.Streamed;
        return OfOperator(call, role, source, isModern: Version(scope) >= 9);
    }

    private static Shape OfOperator(IInvocationOperation call, Role role, Shape source, bool isModern) =>
        role switch
        {
            Role.Generate => Shape.Sized,
            Role.Take when !call.Operand(0)!.Type.IsInteger() => Shape.Unknown,
            Role.Take or Role.Skip when source == Shape.Sized => Shape.Sized,
            Role.Take or Role.Skip when source is Shape.Unknown or Shape.Counted => Shape.Unknown,
            Role.Select when source is Shape.Sized or Shape.Counted => Shape.Counted,
            Role.Select when source == Shape.Unknown => Shape.Counted,
            Role.Take or Role.Skip when call.Receiver().RoleOf() == Role.Sort => Shape.Buffered,
            Role.Select when call.Receiver().RoleOf() == Role.Sort => Shape.Counted,
            Role.Flatten when call.Arguments.Length > 2 => Shape.Streamed,
            Role.Filter or Role.Flatten or Role.Select or Role.Take or Role.Skip => isModern ? Shape.Buffered : Shape.Streamed,
            Role.Concat => source is Shape.Streamed or Shape.Buffered && call.Receiver().RoleOf() != Role.Sort ? Shape.Streamed : Shape.Unknown,
            Role.Group when call.Name() == "ToLookup" => Shape.Unknown,
            Role.Sort or Role.Distinct or Role.Group => Shape.Buffered,
            Role.Cast => source is Shape.Streamed or Shape.Buffered || (source == Shape.Sized && !isModern) ? Shape.Streamed : Shape.Unknown,
            _ => Shape.Streamed,
        };

    /// <summary>The major version of .NET, or zero for .NET Framework. A .NET Standard library may run on any, so it counts as an old .NET.</summary>
    private static int Version(Scope scope) =>
        scope.Knowledge.Compilation.ObjectType.ContainingAssembly?.Identity switch
        {
            { Name: "mscorlib" } => 0,
            { } core => Math.Max(1, core.Version.Major),
            null => int.MaxValue,
        };

    private static bool IsIndexed(IInvocationOperation call, Role role) =>
        role is Role.Filter or Role.Select or Role.Flatten
        && call.TargetMethod.Parameters.Length > 1
        && call.TargetMethod.Parameters[1].Type is INamedTypeSymbol { Arity: 3 };

    /// <summary><c>Cast</c> returns a source that has the wanted type already.</summary>
    private static bool IsAlready(IInvocationOperation cast) =>
        cast.Receiver()?.Type is not { } source
        || cast.Type is not { } target
        || cast.SemanticModel?.Compilation.HasImplicitConversion(source, target) != false;

    private static bool IsIterator(Scope scope, IMethodSymbol method) =>
        scope.Sources.CanRead(method)
        && scope.Remember("iterator", method.OriginalDefinition, 0, own =>
            own.Sources.Declaration(method, own.Cancellation) is { } declaration
            && declaration
                .DescendantNodes(node => node == declaration || node is not (ExpressionSyntax or LocalFunctionStatementSyntax))
                .OfType<YieldStatementSyntax>()
                .Any()
        );
}
