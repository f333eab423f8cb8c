using System.Runtime.CompilerServices;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Casts;

/// <summary>What an expression without a value may have depended on, besides data.</summary>
[Flags]
internal enum Doubt
{
    None = 0,

    /// <summary>The type arguments, as <c>Traits&lt;T&gt;.IsWide</c> does.</summary>
    Types = 1,

    /// <summary>The machine, as <c>Sse2.X64.IsSupported</c> does.</summary>
    Machine = 2,
}

/// <summary>
/// Works out the expressions that are constant in a frame, though not to the compiler: sizes, type tests, the pointer
/// width and known lengths. A value is a <c>long</c>, a <c>bool</c> or a type symbol, and null when unknown.
/// </summary>
internal sealed partial class Evaluator(Frame frame)
{
    public Doubt Doubt { get; private set; }

    /// <summary>The types that the conditions so far have named.</summary>
    public List<ITypeSymbol> TestedTypes { get; } = [];

    /// <summary>The unknown numbers that the conditions so far have compared with known ones.</summary>
    public Comparisons? Compared { get; private set; }

    public long? Number(IOperation? operation) => Value(operation) as long?;

    public bool? Truth(IOperation? operation) => Value(operation) as bool?;

    public object? Value(IOperation? operation) => operation is not null && frame.Effort.Enter() ? frame.Effort.Leave(Compute(operation)) : null;

    private static object? Constant(object? value) =>
        value switch
        {
            bool => value,
            char letter => (long)letter,
            sbyte or byte or short or ushort or int or uint or long or ulong and <= long.MaxValue => Convert.ToInt64(value, null),
            _ => null,
        };

    private static object? Arithmetic(BinaryOperatorKind kind, long left, long right) =>
        kind switch
        {
            BinaryOperatorKind.LessThan => left < right,
            BinaryOperatorKind.LessThanOrEqual => left <= right,
            BinaryOperatorKind.GreaterThan => left > right,
            BinaryOperatorKind.GreaterThanOrEqual => left >= right,

            // Only results that wrap in no integer type of 32 bits or more.
            _ when left is < -int.MaxValue or > int.MaxValue || right is < -int.MaxValue or > int.MaxValue => null,
            _ => kind switch
            {
                BinaryOperatorKind.Add => left + right,
                BinaryOperatorKind.Subtract => left - right,
                BinaryOperatorKind.Multiply => left * right,
                BinaryOperatorKind.Divide when right != 0 => left / right,
                BinaryOperatorKind.Remainder when right != 0 => left % right,
                BinaryOperatorKind.And => left & right,
                BinaryOperatorKind.Or => left | right,
                BinaryOperatorKind.LeftShift when right is >= 0 and < 31 => left << (int)right,
                BinaryOperatorKind.RightShift when right is >= 0 and < 31 => left >> (int)right,
                _ => (long?)null,
            }
                is >= -int.MaxValue
                    and <= int.MaxValue
                    and long result
                ? result
                : null,
        };

    private static bool? AreEqual(object? left, object? right) =>
        (left, right) switch
        {
            (null, _) or (_, null) => null,
            (ITypeSymbol first, ITypeSymbol second) => RuntimeCasts.AreIdentical(first, second),
            _ => left.Equals(right),
        };

    [MethodImpl(Hot.Path)]
    private object? Compute(IOperation operation) =>
        frame.Supposing?.Invoke(operation)
        ?? operation switch
        {
            { ConstantValue.HasValue: true } => Constant(operation.ConstantValue.Value),
            ISizeOfOperation size => frame.SizeOf(size.TypeOperand) ?? Unknown(Doubt.Types),
            ITypeOfOperation type => Tested(type.TypeOperand),
            IConversionOperation conversion => Converted(conversion),
            ILocalReferenceOperation { Local.IsRef: false } local => frame.Body.Definition(local.Local) is { } value
                ? Value(value)
                : Reassigned(local.Local),
            IParameterReferenceOperation { Type: { } type }
                when type.SpecialType == SpecialType.System_Boolean || type.TypeKind == TypeKind.Enum || type.Is("System.Type") => Unknown(
                Doubt.Types
            ),
            IUnaryOperation { OperatorMethod: null } unary => (unary.OperatorKind, Value(unary.Operand)) switch
            {
                (UnaryOperatorKind.Not, bool truth) => !truth,
                (UnaryOperatorKind.Minus, long number) => -number,
                (UnaryOperatorKind.BitwiseNegation, long number) when unary.Type?.SpecialType == SpecialType.System_Int32 => ~number,
                _ => null,
            },
            IBinaryOperation binary => Binary(binary),
            IConditionalOperation choice => Truth(choice.Condition) is bool taken ? Value(taken ? choice.WhenTrue : choice.WhenFalse) : null,
            IIsTypeOperation test => IsInstance(test.ValueOperand, test.TypeOperand),
            IIsPatternOperation test => Matches(test.Value, test.Pattern),
            IMemberReferenceOperation member => Member(member, member.Member, member.Instance),
            IInvocationOperation call => Member(call, call.TargetMethod, call.Instance),
            _ => null,
        };

    private ITypeSymbol Tested(ITypeSymbol type)
    {
        TestedTypes.Add(frame.Types.Apply(type));
        return TestedTypes[TestedTypes.Count - 1];
    }

    private object? Unknown(Doubt doubt)
    {
        Doubt |= doubt;
        return null;
    }

    /// <summary>A local with several values is unknown, and may have been set under a guard.</summary>
    private object? Reassigned(ILocalSymbol local) =>
        local.Type.SpecialType == SpecialType.System_Boolean || local.Type.TypeKind == TypeKind.Enum || local.Type.Is("System.Type")
            ? Unknown(Doubt.Types)
            : null;

    private object? Converted(IConversionOperation conversion)
    {
        object? value = conversion.OperatorMethod is null or { ContainingType.SpecialType: not SpecialType.None } ? Value(conversion.Operand) : null;
        if (value is not long number)
            return value;

        // Only values that the target holds unchanged.
        bool signed = conversion.Type?.SpecialType is SpecialType.System_Int32 or SpecialType.System_Int64 or SpecialType.System_IntPtr;
        return
            frame.LayoutOf(conversion.Type) is { Scalar: Scalar.Integer or Scalar.Native, Size: var size }
            && (number >= 0 || signed)
            && (size == 8 || Math.Abs(number) < 1L << ((int)size * 8 - 1))
            ? value
            : null;
    }

    private object? Binary(IBinaryOperation binary)
    {
        BinaryOperatorKind kind = binary.OperatorKind;
        if (kind is BinaryOperatorKind.Equals or BinaryOperatorKind.NotEquals)
            return Equality(binary.LeftOperand, binary.RightOperand) is bool equal ? equal == (kind == BinaryOperatorKind.Equals) : null;
        if (binary.OperatorMethod is not null)
            return null;

        object? left = Value(binary.LeftOperand),
            right = Value(binary.RightOperand);
        if (binary.Type?.SpecialType == SpecialType.System_Boolean)
            NoteComparison(binary.LeftOperand, left, binary.RightOperand, right);
        return (kind, binary.Type?.SpecialType) switch
        {
            (BinaryOperatorKind.ConditionalAnd or BinaryOperatorKind.And, SpecialType.System_Boolean) => (left as bool?) & (right as bool?),
            (BinaryOperatorKind.ConditionalOr or BinaryOperatorKind.Or, SpecialType.System_Boolean) => (left as bool?) | (right as bool?),
            _ => left is long first && right is long second ? Arithmetic(kind, first, second) : null,
        };
    }

    private void NoteComparison(IOperation left, object? first, IOperation right, object? second)
    {
        if ((first is null) != (second is null) && (first ?? second) is long bound)
            (Compared ??= new()).Add(first is null ? left : right, bound, isConstant: (first is null ? right : left).ConstantValue.HasValue);
    }

    /// <summary>Whether two expressions are equal. A parameter that is compared with a constant may be the caller's way to name its type.</summary>
    public bool? Equality(IOperation left, IOperation right)
    {
        if (right.Unconverted().ConstantValue is { HasValue: true, Value: null })
            return IsNull(left);

        object? first = Value(left),
            second = Value(right);
        NoteComparison(left, first, right, second);
        if (
            (first is null ? left : right).Unconverted() is IParameterReferenceOperation
            && (first ?? second) is > 0L
            && (first is null || second is null)
        )
            Doubt |= Doubt.Types;
        return AreEqual(first, second) ?? ((first ?? second) is ITypeSymbol ? (bool?)Unknown(Doubt.Types) : null);
    }
}
