namespace Snugcast.Analyzers.Casts;

/// <summary>Learns from the guards what an open type parameter must be at a site.</summary>
internal static class Narrowing
{
    /// <summary>
    /// The substitutions under which the site can run, or null if the guards leave its types open. They are found by
    /// trying a type that no guard names: if that cannot get through, only the named ones can.
    /// </summary>
    public static IEnumerable<Substitution>? Cases(Site site, Frame frame)
    {
        (ITypeSymbol from, ITypeSymbol to) = (frame.Types.Apply(site.From), frame.Types.Apply(site.To));
        if (
            !(Substitution.IsOpen(from) || Substitution.IsOpen(to))
            || new Guards(frame, site.Operation) is not { Doubt: var doubt, TestedTypes: var tested }
            || (tested.Count == 0 && doubt == Doubt.None)
        )
            return null;

        ITypeSymbol[] open =
        [
            .. Substitution.ParametersIn(from).Concat(Substitution.ParametersIn(to)).Distinct<ITypeSymbol>(SymbolEqualityComparer.Default),
        ];
        ITypeSymbol stranger = frame.Context.Compilation.GetSpecialType(SpecialType.System_RuntimeTypeHandle);
        ITypeSymbol another = frame.Context.Compilation.GetSpecialType(SpecialType.System_RuntimeFieldHandle);
        bool IsDead(Substitution types) => new Guards(frame with { Types = types }, site.Operation).IsDead;
        if (Array.Find(open, parameter => IsDead(frame.Types.With(parameter, stranger))) is { } pinned)
            return tested
                .Where(type => !Substitution.IsOpen(type))
                .Distinct<ITypeSymbol>(SymbolEqualityComparer.Default)
                .Select(type => frame.Types.With(pinned, type));

        // typeof(TFrom) == typeof(TTo)
        return open is [var first, var second] && IsDead(frame.Types.With(first, stranger).With(second, another))
            ? [frame.Types.With(first, second)]
            : null;
    }

    /// <summary>Whether the guards let no target through that is larger than its source, though a size is unknown.</summary>
    public static bool SizeIsGuarded(Reinterpretation cast)
    {
        (long? from, long? to) = (cast.FromLayout?.Size, cast.ToLayout?.Size);
        (long From, long To)[] wrong = to is long wanted
            ? [(wanted / 2, wanted), (wanted - 1, wanted)]
            : [(from ?? 4, (from ?? 4) * 2), (from ?? 4, (from ?? 4) + 1)];
        return wrong.All(sizes => Guards.Exclude(cast.Frame, cast.Site.Operation, operation => Measured(operation) switch
                {
                    null => null,
                    var type when type.SameAs(cast.From) => sizes.From,
                    var type => type.SameAs(cast.To) ? sizes.To : null,
                }));
    }

    /// <summary>Whether the guards test that the source is an instance of the target.</summary>
    public static bool InstanceIsGuarded(Reinterpretation cast)
    {
        bool IsSource(IOperation? subject) =>
            subject?.Unconverted().Variable() is { } variable && variable.SameAs(cast.Site.Source.Unconverted().Variable());
        bool Implies(ITypeSymbol? tested) =>
            tested is not null
            && cast.Frame.Context.Compilation.ClassifyCommonConversion(tested, cast.To)
                is { IsIdentity: true }
                    or { IsImplicit: true, IsReference: true };
        bool IsExactTest(IOperation left, IOperation right) =>
            left is IInvocationOperation { TargetMethod.Name: nameof(GetType) } call
            && IsSource(call.Instance)
            && Implies((right as ITypeOfOperation)?.TypeOperand);

        return Guards.Exclude(cast.Frame, cast.Site.Operation, operation => operation switch
            {
                IIsTypeOperation test when IsSource(test.ValueOperand) && Implies(test.TypeOperand) => false,
                IPatternOperation pattern
                and (ITypePatternOperation or IDeclarationPatternOperation or IRecursivePatternOperation or IConstantPatternOperation)
                    when IsSource(Subject(pattern)) && (Implies(pattern.NarrowedType) || pattern is IConstantPatternOperation) => false,
                IBinaryOperation
                {
                    OperatorKind: BinaryOperatorKind.Equals or BinaryOperatorKind.NotEquals,
                    LeftOperand: var left,
                    RightOperand: var right
                } test
                    when IsExactTest(left, right)
                        || IsExactTest(right, left)
                        || (IsSource(left) && right.Unconverted().ConstantValue is { HasValue: true, Value: null }) => test.OperatorKind
                    == BinaryOperatorKind.NotEquals,
                _ => null,
            });
    }

    /// <summary>Whether the guards keep out a source buffer of each of these lengths, in elements.</summary>
    public static bool LengthsAreGuarded(Reinterpretation cast, IEnumerable<long> lengths) =>
        cast.Place is { Holder: { } holder, Offset: not null }
        && lengths.All(length => Guards.Exclude(cast.Frame, cast.Site.Operation, operation => operation
                    is IPropertyReferenceOperation { Instance: { } buffer } property
                && holder.SameAs(buffer.Variable())
                    ? property.Property.Name switch
                    {
                        "Length" => length,
                        "IsEmpty" => length == 0,
                        _ => null,
                    }
                    : null));

    private static ITypeSymbol? Measured(IOperation operation) =>
        (operation as ISizeOfOperation)?.TypeOperand
        ?? (operation.Callee() is { Name: "SizeOf", TypeArguments: [var type] } method && method.ContainingType.Is(KnownApis.Unsafe) ? type : null);

    private static IOperation? Subject(IOperation pattern) =>
        pattern.Parent switch
        {
            IIsPatternOperation test => test.Value,
            IPatternCaseClauseOperation { Parent.Parent: ISwitchOperation choice } => choice.Value,
            ISwitchExpressionArmOperation { Parent: ISwitchExpressionOperation choice } => choice.Value,
            INegatedPatternOperation or IBinaryPatternOperation => Subject(pattern.Parent),
            _ => null,
        };
}
