namespace Snugcast.Analyzers.Casts;

/// <summary>Type tests and patterns.</summary>
internal sealed partial class Evaluator
{
    public bool? Matches(IOperation subject, IPatternOperation pattern) =>
        frame.Effort.Enter()
            ? frame.Effort.Leave(
                frame.Supposing?.Invoke(pattern) as bool?
                    ?? pattern switch
                    {
                        IDiscardPatternOperation or IDeclarationPatternOperation { MatchesNull: true } => true,
                        IConstantPatternOperation constant => Equality(subject, constant.Value),
                        IRelationalPatternOperation relation => Relation(subject, relation),
                        INegatedPatternOperation negated => !Matches(subject, negated.Pattern),
                        IBinaryPatternOperation { OperatorKind: BinaryOperatorKind.And } both => Matches(subject, both.LeftPattern)
                            & Matches(subject, both.RightPattern),
                        IBinaryPatternOperation either => Matches(subject, either.LeftPattern) | Matches(subject, either.RightPattern),
                        ITypePatternOperation or IDeclarationPatternOperation => IsInstance(subject, pattern.NarrowedType),
                        IRecursivePatternOperation recursive => Recursive(subject, recursive),
                        _ => null,
                    }
            )
            : null;

    private bool? Relation(IOperation subject, IRelationalPatternOperation relation)
    {
        (long? left, long? right) = (Number(subject), Number(relation.Value));
        NoteComparison(subject, left, relation.Value, right);
        return left is null || right is null ? null : (bool?)Arithmetic(relation.OperatorKind, left.Value, right.Value);
    }

    private bool? Recursive(IOperation subject, IRecursivePatternOperation pattern)
    {
        if (subject.Unconverted() is ITupleOperation tuple && tuple.Elements.Length == pattern.DeconstructionSubpatterns.Length)
            return tuple.Elements.Zip(pattern.DeconstructionSubpatterns, Matches).Aggregate((bool?)true, (all, one) => all & one);
        if (Value(subject) is ITypeSymbol)
            return (bool?)Unknown(Doubt.Types);
        return IsInstance(subject, pattern.NarrowedType) & (pattern.Children.Any() ? null : true);
    }

    private bool? IsInstance(IOperation subject, ITypeSymbol tested)
    {
        if (subject.Unconverted().Type is not { } declared)
            return null;

        (ITypeSymbol actual, ITypeSymbol wanted) = (frame.Types.Apply(declared), Tested(tested));
        if (actual.OriginalDefinition.SpecialType == SpecialType.System_Nullable_T)
            return (bool?)Unknown(Doubt.Types);
        if (!RuntimeCasts.CanBeBoth(actual, wanted))
            return false;
        if (actual.IsValueType && RuntimeCasts.AreIdentical(actual, wanted) == true)
            return true;

        // A value that passes may be of a narrower type than the argument says.
        return Substitution.IsOpen(declared) || Substitution.IsOpen(tested) ? (bool?)Unknown(Doubt.Types) : null;
    }

    private bool? IsNull(IOperation subject) =>
        ExactType(subject) is not null ? false
        : subject.Unconverted() is IDefaultValueOperation { Type: { } type }
            ? frame.Types.Apply(type) is ITypeParameterSymbol ? (bool?)Unknown(Doubt.Types)
                : true
        : null;

    /// <summary>The type of a value that can be of no other, and cannot be null.</summary>
    private ITypeSymbol? ExactType(IOperation? value) =>
        value?.Unconverted().Type is { } type
        && frame.Types.Apply(type) is { IsValueType: true, OriginalDefinition.SpecialType: not SpecialType.System_Nullable_T } exact
            ? exact
            : null;
}
