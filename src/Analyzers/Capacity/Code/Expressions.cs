namespace Snugcast.Analyzers.Capacity;

/// <summary>Reads single expressions.</summary>
internal static class Expressions
{
    /// <summary>The value under any built-in conversions and query syntax. Past a <c>?.</c>, the value that was tested.</summary>
    public static IOperation Bare(this IOperation operation)
    {
        while (true)
        {
            IOperation? inner = operation switch
            {
                IConversionOperation { OperatorMethod: null } conversion => conversion.Operand,
                ITranslatedQueryOperation query => query.Operation,
                IDelegateCreationOperation creation => creation.Target,
                IConditionalAccessInstanceOperation => Tested(operation),
                _ => null,
            };
            if (inner is null)
                return operation;
            operation = inner;
        }
    }

    /// <summary>The operation that takes this value, past any conversions.</summary>
    public static IOperation? Consumer(this IOperation operation)
    {
        IOperation? parent = operation.Parent;
        while (parent is IConversionOperation)
            parent = parent.Parent;
        return parent;
    }

    /// <summary>What a member acts on: its instance, or else its first argument.</summary>
    public static IOperation? Receiver(this IOperation member) =>
        (
            member switch
            {
                IInvocationOperation call => call.Instance ?? call.Argument(0),
                IMemberReferenceOperation reference => reference.Instance,
                IArrayElementReferenceOperation element => element.ArrayReference,
                _ => member.Argument(0),
            }
        )?.Bare();

    /// <summary>The call or property that has this reference as its receiver.</summary>
    public static IOperation? MemberOn(this IOperation reference) =>
        (reference.Consumer() is IArgumentOperation argument ? argument.Parent : reference.Consumer()) is { } member && member.Receiver() == reference
            ? member
            : null;

    /// <summary>The argument at a position that does not count the <see cref="Receiver"/>.</summary>
    public static IOperation? Operand(this IOperation call, int index) =>
        call.Argument(call is IInvocationOperation { Instance: not null } ? index : index + 1)?.Bare();

    /// <summary>The local, parameter, field or property that an expression names.</summary>
    public static ISymbol? Variable(this IOperation? operation) =>
        operation switch
        {
            ILocalReferenceOperation local => local.Local,
            IParameterReferenceOperation parameter => parameter.Parameter,
            IFieldReferenceOperation field => field.Field.OriginalDefinition,
            IPropertyReferenceOperation { Arguments.IsEmpty: true } property => property.Property.OriginalDefinition,
            _ => null,
        };

    public static long? Constant(this IOperation? operation) =>
        operation?.ConstantValue is { HasValue: true } constant
            ? constant.Value switch
            {
                int value => value,
                long value => value,
                uint value => value,
                short value => value,
                ushort value => value,
                byte value => value,
                _ => null,
            }
            : null;

    public static bool IsNull(this IOperation operation) => operation.Bare().ConstantValue is { HasValue: true, Value: null };

    public static bool IsInteger(this ITypeSymbol? type) => type?.SpecialType is SpecialType.System_Int32 or SpecialType.System_Int64;

    /// <summary>Whether a type is <c>void</c>, a number, a <c>bool</c> or a string, and so holds no collection.</summary>
    public static bool IsScalar(this ITypeSymbol? type) => type?.SpecialType is >= SpecialType.System_Void and <= SpecialType.System_UIntPtr;

    public static bool IsWritten(this IOperation reference) =>
        reference.Parent switch
        {
            IAssignmentOperation assignment => assignment.Target == reference,
            IArgumentOperation argument => argument.Parameter?.RefKind is RefKind.Ref or RefKind.Out,
            IIncrementOrDecrementOperation or IDeclarationExpressionOperation => true,
            ITupleOperation tuple => tuple.IsWritten(),
            _ => false,
        };

    /// <summary>The value that a plain assignment gives to this reference.</summary>
    public static IOperation? AssignedValue(this IOperation reference) =>
        reference.Parent is IAssignmentOperation assignment and (ISimpleAssignmentOperation or ICoalesceAssignmentOperation)
        && assignment.Target == reference
            ? assignment.Value
            : null;

    /// <summary>Whether two expressions name the same storage.</summary>
    public static bool IsSamePlace(this IOperation? first, IOperation? second)
    {
        if (first is null || second is null)
            return first == second;

        (first, second) = (first.Bare(), second.Bare());
        return (first, second) switch
        {
            (IInstanceReferenceOperation, IInstanceReferenceOperation) => true,
            (ILocalReferenceOperation or IParameterReferenceOperation, _) => first.Variable().SameAs(second.Variable()),
            (IMemberReferenceOperation a, IMemberReferenceOperation b) => a.Member.SameAs(b.Member)
                && a.Instance.IsSamePlace(b.Instance)
                && a.Arguments().Zip(b.Arguments(), (x, y) => x.Value.IsSamePlace(y.Value)).All(same => same),
            (IArrayElementReferenceOperation a, IArrayElementReferenceOperation b) => a.ArrayReference.IsSamePlace(b.ArrayReference)
                && a.Indices.Zip(b.Indices, IsSamePlace).All(same => same),
            _ => first.ConstantValue.HasValue && Equals(first.ConstantValue.Value, second.ConstantValue.Value),
        };
    }

    public static bool Mentions(this IOperation expression, IOperation? place) =>
        expression.DescendantsAndSelf().Any(part => part.IsSamePlace(place));

    /// <summary>Whether this reads the count or length of something, a string included.</summary>
    public static bool IsLength(this IOperation operation) =>
        operation.RoleOf() == Role.Length || operation is IPropertyReferenceOperation { Property: { Name: "Length" or "Count", IsStatic: false } };

    /// <summary>Whether a property of this compilation has a backing field of the compiler's making.</summary>
    public static bool IsAutomatic(this IPropertySymbol property) =>
        !property.OriginalDefinition.ContainingType.GetMembers($"<{property.Name}>k__BackingField").IsEmpty;

    /// <summary>The type of the elements of an array, a string or a generic sequence.</summary>
    public static ITypeSymbol? ElementType(this ITypeSymbol? type) =>
        type is IArrayTypeSymbol array
            ? array.ElementType
            : type.Implementation(SpecialType.System_Collections_Generic_IEnumerable_T)?.TypeArguments[0];

    public static INamedTypeSymbol? Implementation(this ITypeSymbol? type, SpecialType generic) =>
        type?.OriginalDefinition.SpecialType == generic
            ? type as INamedTypeSymbol
            : type?.AllInterfaces.FirstOrDefault(implemented => implemented.OriginalDefinition.SpecialType == generic);

    /// <summary>How a message names a place or a member.</summary>
    public static string Name(this IOperation operation) =>
        (operation.Variable() ?? operation.Member()) is { } symbol and not IPropertySymbol { IsIndexer: true }
            ? symbol.Name
            : operation.Receiver()?.Name() ?? operation.Type?.Display() ?? "?";

    private static IOperation? Tested(IOperation placeholder)
    {
        for (IOperation child = placeholder; child.Parent is { } parent; child = parent)
        {
            if (parent is IConditionalAccessOperation access && access.WhenNotNull == child)
                return access.Operation;
        }

        return null;
    }
}
