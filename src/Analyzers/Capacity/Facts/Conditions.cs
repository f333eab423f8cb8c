namespace Snugcast.Analyzers.Capacity;

/// <summary>Tells a real filter from a test that is expected to let nearly everything through.</summary>
internal static class Conditions
{
    private const int MaxTerms = 8;

    /// <summary>Whether the test only looks for nulls, for keys that <paramref name="table"/> has already, or for cancellation.</summary>
    public static bool IsRoutine(IOperation? test, IOperation? table = null, int budget = MaxTerms) =>
        budget > 0
        && test?.Bare() switch
        {
            IAnonymousFunctionOperation { Body.Operations: { Length: 1 } only } => only[0] is IReturnOperation exit
                && IsRoutine(exit.ReturnedValue, table, budget - 1),
            IUnaryOperation { OperatorKind: UnaryOperatorKind.Not } not => IsRoutine(not.Operand, table, budget - 1),
            IBinaryOperation { OperatorKind: BinaryOperatorKind.ConditionalAnd or BinaryOperatorKind.ConditionalOr } logic => IsRoutine(
                logic.LeftOperand,
                table,
                budget - 1
            ) && IsRoutine(logic.RightOperand, table, budget - 1),
            IBinaryOperation { OperatorKind: BinaryOperatorKind.Equals or BinaryOperatorKind.NotEquals } equality => equality.LeftOperand.IsNull()
                || equality.RightOperand.IsNull(),
            IIsPatternOperation match => IsNullPattern(match.Pattern),
            IIsTypeOperation type => IsOwnType(type.ValueOperand.Type, type.TypeOperand),
            IInvocationOperation call when call.RoleOf() is Role.Contains or Role.Fetch => call.Receiver().IsSamePlace(table)
                && !table!.Type.IsIn(Family.List),
            IInvocationOperation { TargetMethod.Name: nameof(ReferenceEquals) } call => call.Arguments.Any(argument => argument.Value.IsNull()),
            var other => other.Member() is { } member
                && (member.ContainingType.OriginalDefinition.SpecialType, member.Name) switch
                {
                    (SpecialType.System_String, "IsNullOrEmpty" or "IsNullOrWhiteSpace") or (SpecialType.System_Nullable_T, "HasValue") => true,
                    _ => member.ContainingType.Is("System.Threading.CancellationToken"),
                },
        };

    /// <summary>Whether a lazy operator may drop most of what it reads.</summary>
    public static bool Narrows(IOperation query) =>
        query.RoleOf() switch
        {
            Role.Filter when query.Operand(0) is { } predicate => !IsRoutine(predicate),
            Role.Filter => !IsOwnType(query.Receiver()?.Type.ElementType(), query.Type.ElementType()),
            Role.Skip => query.Operand(0).Constant() is null,
            var role => role is Role.Take or Role.Narrow,
        };

    /// <summary>Whether a lazy operator's lambdas may give another answer when the query runs again.</summary>
    public static bool ReadsMutableState(IOperation query) =>
        query
            .Arguments()
            .Skip(1)
            .Select(argument => argument.Value.Bare())
            .Where(callback => callback is IAnonymousFunctionOperation or IMethodReferenceOperation || callback.Type?.TypeKind == TypeKind.Delegate)
            .Any(callback =>
                callback is not IAnonymousFunctionOperation
                || callback
                    .Descendants()
                    .Any(part =>
                        part.Member() switch
                        {
                            null
                            or { ContainingType: { IsValueType: true } or { IsAnonymousType: true } or { SpecialType: SpecialType.System_String } } =>
                                false,
                            IFieldSymbol field => !field.IsReadOnly && !field.IsConst,
                            IPropertySymbol property => property.SetMethod is { IsInitOnly: false } || !property.IsAutomatic(),
                            var method => !method.DeclaringSyntaxReferences.IsEmpty && part is IInvocationOperation,
                        }
                    )
            );

    private static bool IsNullPattern(IPatternOperation pattern) =>
        pattern switch
        {
            INegatedPatternOperation not => IsNullPattern(not.Pattern),
            IConstantPatternOperation constant => constant.Value.IsNull(),
            IRecursivePatternOperation { PropertySubpatterns.IsEmpty: true, DeconstructionSubpatterns.IsEmpty: true }
            or IDeclarationPatternOperation
            or ITypePatternOperation => IsOwnType(pattern.InputType, pattern.NarrowedType),
            _ => false,
        };

    private static bool IsOwnType(ITypeSymbol? input, ITypeSymbol? tested) =>
        input.AndBases().Any(tested.SameAs)
        || (
            input is INamedTypeSymbol { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T } nullable
            && nullable.TypeArguments[0].SameAs(tested)
        );
}
