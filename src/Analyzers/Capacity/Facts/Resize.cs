namespace Snugcast.Analyzers.Capacity;

/// <summary>An operation that moves a collection to storage of exactly a given size.</summary>
/// <param name="At">The call or assignment.</param>
/// <param name="Collection">The collection.</param>
/// <param name="Name">What a message calls the operation.</param>
internal sealed record Resize(IOperation At, IOperation Collection, string Name)
{
    /// <summary>The new size.</summary>
    public IOperation? Total { get; init; }

    /// <summary>What is added to the old size. With neither this nor <see cref="Total"/>, some elements are.</summary>
    public IOperation? Step { get; init; }

    /// <summary>Whether it shrinks to fit, which regrows only a collection that is also added to.</summary>
    public bool IsTrim { get; init; }

    /// <summary>The cheap match. It reads nothing beyond the site.</summary>
    public static Resize? Match(IOperation site, Role role) =>
        site switch
        {
            IInvocationOperation when role is Role.Resize or Role.ReserveExact or Role.Trim && site.Receiver() is { } collection => OfCall(
                site,
                role,
                collection
            ),
            IAssignmentOperation { Target: IPropertyReferenceOperation target } when target.RoleOf() == Role.Capacity => OfCapacity(site, target),
            IIncrementOrDecrementOperation { Kind: OperationKind.Increment, Target: var target } when target.RoleOf() == Role.Capacity => OfCapacity(
                site,
                target
            ),
            ISimpleAssignmentOperation { Target.Type: { } type } copy
                when type is IArrayTypeSymbol || type.IsIn(Family.List | Family.Immutable | Family.Collection) => OfCopy(copy),
            _ => null,
        };

    private static Resize? OfCall(IOperation call, Role role, IOperation collection) =>
        (role, call.Name()) switch
        {
            (Role.Resize, _) => new(call, collection, "Array.Resize") { Total = call.Operand(0) },
            (Role.ReserveExact, "EnsureCapacity") => new(call, collection, "EnsureCapacity") { Total = call.Argument(0) },

            // A hash table's legal sizes are geometric by themselves.
            _ when collection.Type.IsIn(Family.Hashed) => null,
            (Role.ReserveExact, var name) => new(call, collection, name) { Step = call.Argument(1) },
            (_, var name and ("TrimExcess" or "ShrinkToFit")) when call.Operand(0) is null => new(call, collection, name) { IsTrim = true },
            _ => null,
        };

    private static Resize? OfCapacity(IOperation site, IOperation capacity) =>
        capacity.Receiver() is not { } collection
            ? null
            : site switch
            {
                ISimpleAssignmentOperation { Value: var size } when size.Bare().IsLength() && size.Bare().Receiver().IsSamePlace(collection) => new(
                    site,
                    collection,
                    "Capacity"
                )
                {
                    IsTrim = true,
                },
                ISimpleAssignmentOperation { Value: var size } => new(site, collection, "Capacity") { Total = size },
                ICompoundAssignmentOperation { OperatorKind: BinaryOperatorKind.Add } add => new(site, collection, "Capacity") { Step = add.Value },
                IIncrementOrDecrementOperation => new(site, collection, "Capacity"),
                _ => null,
            };

    private static Resize? OfCopy(ISimpleAssignmentOperation copy)
    {
        IOperation value = copy.Value.Bare(),
            target = copy.Target;
        if (value.IsCollectionExpression())
            return Extends(value, target) ? new(copy, target, "[..]") : null;
        if (value is IInvocationOperation && value.RoleOf() is Role.ToArray or Role.ToList or Role.ToExact)
            return value.Receiver() is { } query && Extends(query, target) ? new(copy, target, value.Name()) : null;
        if (
            value is IInvocationOperation
            && value.RoleOf() == Role.Hold
            && value.Name() is "Add" or "AddRange" or "Insert"
            && target.Type?.Name == "ImmutableArray"
        )
            return value.Receiver().IsSamePlace(target) ? new(copy, target, value.Name()) : null;
        return value is ILocalReferenceOperation && target.Type is IArrayTypeSymbol ? new(copy, target, "new[]") { Total = value } : null;
    }

    /// <summary>Whether a sequence is the target with more elements joined to it. The target twice over is geometric growth.</summary>
    private static bool Extends(IOperation sequence, IOperation target) =>
        Pieces(sequence, 0).ToList() is { Count: > 1 } pieces && pieces.Count(piece => piece.IsSamePlace(target)) == 1;

    /// <summary>The sequences that are joined into one, less those that are plainly empty. Null stands for a single element.</summary>
    private static IEnumerable<IOperation?> Pieces(IOperation sequence, int depth) =>
        sequence.Bare() switch
        {
            var deep when depth > 8 => [deep],
            var list when list.IsCollectionExpression() => list.Children.SelectMany(element =>
                element.IsSpread() ? element.Children.SelectMany(inner => Pieces(inner, depth + 1)) : [null]
            ),
            IInvocationOperation { Arguments.Length: 2 } call when call.RoleOf() == Role.Concat => Pieces(call.Receiver()!, depth + 1)
                .Concat(call.Name() == "Concat" ? Pieces(call.Operand(0)!, depth + 1) : [null]),
            IArrayCreationOperation { DimensionSizes: [var size] } when size.Constant() == 0 => [],
            IInvocationOperation { TargetMethod: { Name: "Empty", ContainingType: var owner } }
                when owner.Is("System.Array") || owner.Is("System.Linq.Enumerable") => [],
            var other => [other],
        };
}
