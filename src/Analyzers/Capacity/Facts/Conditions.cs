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
            var term => Usual(term, table) is not null,
        };

    /// <summary>What a test gives for nearly every element, if its routine terms decide that.</summary>
    public static bool? Usual(IOperation? test, IOperation? table = null, int budget = MaxTerms) =>
        test?.Bare() switch
        {
            _ when budget <= 0 => null,
            IAnonymousFunctionOperation { Body.Operations: { Length: 1 } only } when only[0] is IReturnOperation exit => Usual(
                exit.ReturnedValue,
                table,
                budget - 1
            ),
            IUnaryOperation { OperatorKind: UnaryOperatorKind.Not } not => !Usual(not.Operand, table, budget - 1),
            IBinaryOperation { OperatorKind: BinaryOperatorKind.ConditionalAnd } both => Usual(both.LeftOperand, table, budget - 1)
                & Usual(both.RightOperand, table, budget - 1),
            IBinaryOperation { OperatorKind: BinaryOperatorKind.ConditionalOr } either => Usual(either.LeftOperand, table, budget - 1)
                | Usual(either.RightOperand, table, budget - 1),
            IBinaryOperation { OperatorKind: BinaryOperatorKind.Equals or BinaryOperatorKind.NotEquals } equality
                when equality.LeftOperand.IsNull() || equality.RightOperand.IsNull() => equality.OperatorKind == BinaryOperatorKind.NotEquals,
            IIsPatternOperation match => MatchesNonNull(match.Pattern),
            IIsTypeOperation type when IsOwnType(type.ValueOperand.Type, type.TypeOperand) => true,
            IInvocationOperation call when call.RoleOf() is Role.Contains or Role.Fetch => call.Receiver().IsSamePlace(table)
            && !table!.Type.IsIn(Family.List)
                ? false
                : null,
            IInvocationOperation { TargetMethod.Name: nameof(ReferenceEquals) } call when call.Arguments.Any(argument => argument.Value.IsNull()) =>
                false,
            var other when other.Member() is { } member => (member.ContainingType.OriginalDefinition.SpecialType, member.Name) switch
            {
                (SpecialType.System_String, "IsNullOrEmpty" or "IsNullOrWhiteSpace") => false,
                (SpecialType.System_Nullable_T, "HasValue") => true,
                _ => member.ContainingType.Is("System.Threading.CancellationToken") ? false : null,
            },
            _ => null,
        };

    /// <summary>Whether a lazy operator may drop most of what it reads.</summary>
    public static bool Narrows(IOperation query) =>
        query.RoleOf() switch
        {
            Role.Filter when query.Operand(0) is { } predicate => !IsRoutine(predicate) && Usual(predicate) != true,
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

    /// <summary>Null for a pattern that tests more than whether the value is null.</summary>
    private static bool? MatchesNonNull(IPatternOperation pattern) =>
        pattern switch
        {
            INegatedPatternOperation not => !MatchesNonNull(not.Pattern),
            IConstantPatternOperation constant when constant.Value.IsNull() => false,
            IRecursivePatternOperation { PropertySubpatterns.IsEmpty: true, DeconstructionSubpatterns.IsEmpty: true }
            or IDeclarationPatternOperation
            or ITypePatternOperation when IsOwnType(pattern.InputType, pattern.NarrowedType) => true,
            _ => null,
        };

    private static bool IsOwnType(ITypeSymbol? input, ITypeSymbol? tested) =>
        input.AndBases().Any(tested.SameAs)
        || (
            input is INamedTypeSymbol { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T } nullable
            && nullable.TypeArguments[0].SameAs(tested)
        );
}
