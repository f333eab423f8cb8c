namespace Snugcast.Analyzers.Capacity;

/// <summary>What constants say about the size of a sequence or a loop.</summary>
internal static class Sizes
{
    /// <summary>Up to this many elements or turns, no waste is worth a diagnostic.</summary>
    public const int Small = 256;

    private const int TypicalEnum = 16;

    /// <summary>The exact number of elements, when constants give it.</summary>
    public static long? Exact(Scope scope, IOperation? sequence) => Measure(scope, sequence, exact: true, budget: 16);

    public static bool IsSmall(Scope scope, IOperation? sequence) => AtMost(scope, sequence) <= Small;

    /// <summary>The most turns that constants allow a loop.</summary>
    public static long? MaxTurns(Scope scope, ILoopOperation loop) =>
        loop is IForEachLoopOperation each
            ? AtMost(scope, each.Collection)
            : Comparisons(Condition(loop))
                .Where(test => test.OperatorKind is BinaryOperatorKind.LessThan or BinaryOperatorKind.LessThanOrEqual)
                .Min(test => Ceiling(scope, test.RightOperand))
                ?? Countdown(scope, loop);

    public static IOperation? Condition(ILoopOperation loop) => (loop as IForLoopOperation)?.Condition ?? (loop as IWhileLoopOperation)?.Condition;

    /// <summary>The comparisons that must all hold for a condition to.</summary>
    public static IEnumerable<IBinaryOperation> Comparisons(IOperation? condition)
    {
        for (; condition is IBinaryOperation { OperatorKind: BinaryOperatorKind.ConditionalAnd } both; condition = both.LeftOperand)
        {
            if (both.RightOperand is IBinaryOperation right)
                yield return right;
        }

        if (condition is IBinaryOperation last)
            yield return last;
    }

    /// <summary>The fewest bytes that one element can take on any platform.</summary>
    public static long ElementBytes(ITypeSymbol? type, int depth = 3) =>
        type?.SpecialType switch
        {
            SpecialType.System_Char or SpecialType.System_Int16 or SpecialType.System_UInt16 => 2,
            SpecialType.System_Int32
            or SpecialType.System_UInt32
            or SpecialType.System_Single
            or SpecialType.System_IntPtr
            or SpecialType.System_UIntPtr => 4,
            SpecialType.System_Int64 or SpecialType.System_UInt64 or SpecialType.System_Double or SpecialType.System_DateTime => 8,
            SpecialType.System_Decimal => 16,
            _ when type is { IsReferenceType: true } => 4,
            _ when type is INamedTypeSymbol { EnumUnderlyingType: { } underlying } => ElementBytes(underlying),

            // An attribute may lay the fields over each other.
            _ when depth > 0 && type is { TypeKind: TypeKind.Struct, DeclaringSyntaxReferences.IsEmpty: false } && type.GetAttributes().IsEmpty =>
                Math.Max(
                    1,
                    type.GetMembers()
                        .OfType<IFieldSymbol>()
                        .Where(field => !field.IsStatic)
                        .Take(16)
                        .Sum(field => ElementBytes(field.Type, depth - 1))
                ),
            _ => 1,
        };

    private static long? AtMost(Scope scope, IOperation? sequence) => Measure(scope, sequence, exact: false, budget: 16);

    private static long? Ceiling(Scope scope, IOperation number) =>
        scope.Resolve(number) switch
        {
            var known when known.Constant() is long value => value,
            var length when length.IsLength() => AtMost(scope, length.Receiver()),
            IBinaryOperation { OperatorKind: BinaryOperatorKind.Subtract, LeftOperand: var whole } when whole.IsLength() => AtMost(
                scope,
                whole.Receiver()
            ),
            var least => least.RoleOf() == Role.Min ? least.Arguments().Min(argument => argument.Value.Constant()) : null,
        };

    private static long? Countdown(Scope scope, ILoopOperation loop) =>
        loop is IForLoopOperation { Before.Length: 1, AtLoopBottom.Length: 1 } counting
        && counting.AtLoopBottom[0] is IExpressionStatementOperation { Operation.Kind: OperationKind.Decrement }
            ? counting.Before[0].Descendants().OfType<IVariableInitializerOperation>().Max(start => Ceiling(scope, start.Value))
            : null;

    private static long? Measure(Scope scope, IOperation? sequence, bool exact, int budget)
    {
        if (sequence is null || budget <= 0)
            return null;

        sequence = scope.Resolve(sequence);
        long? Of(IOperation? part, int parts = 1) => Measure(scope, part, exact, (budget - 1) / parts);
        switch (sequence)
        {
            case { ConstantValue: { HasValue: true, Value: string text } }:
                return text.Length;
            case IArrayCreationOperation { DimensionSizes.Length: 1 } array:
                return scope.Resolve(array.DimensionSizes[0]).Constant();
            case IObjectCreationOperation { Initializer: { } initializer, Arguments: var given }
                when !exact && given.All(argument => argument.Value.Type.ElementType() is null):
                return initializer.Initializers.Length;
            case IMemberReferenceOperation
            {
                Member: IFieldSymbol { IsReadOnly: true, IsStatic: true } or IPropertySymbol { IsReadOnly: true, IsStatic: true }
            } table when !exact:
                return Of(scope.Sources.Initializer(table.Member, scope.Cancellation));
            case IInvocationOperation { TargetMethod: { ContainingType.SpecialType: SpecialType.System_Enum } } when !exact:
                return TypicalEnum;
            case var literal when literal.IsCollectionExpression():
                var spreads = literal.Spreads().ToList();
                return spreads.Aggregate((long?)literal.Children.Count() - spreads.Count, (sum, spread) => sum + Of(spread, spreads.Count));
        }

        return sequence.RoleOf() switch
        {
            Role.Generate => sequence.Argument(1).Constant(),
            Role.Allocate when sequence.Type is IArrayTypeSymbol => sequence.Argument(0).Constant(),
            Role.ToList or Role.ToArray or Role.Select or Role.Sort or Role.Cast or Role.AsEnumerable => Of(sequence.Receiver()),
            Role.Take when !exact => sequence.Operand(0).Constant() ?? Of(sequence.Receiver()),
            Role.Filter or Role.Skip or Role.Narrow or Role.Group or Role.ToTable or Role.FindAll or Role.Copy or Role.ToExact when !exact => Of(
                sequence.Receiver()
            ),
            Role.Distinct when !exact && sequence.Name() == "Distinct" => Of(sequence.Receiver()),
            _ => null,
        };
    }
}
