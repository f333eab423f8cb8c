using Snugcast.Analyzers.Layouts;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Casts;

/// <summary>The members whose results the evaluator knows.</summary>
internal sealed partial class Evaluator
{
    private static object? TypeCodeOf(ITypeSymbol? type) =>
        type is null or ITypeParameterSymbol
            ? null
            : (long)(
                Underlying(type) is { SpecialType: not SpecialType.None } special && Enum.TryParse(special.MetadataName, out TypeCode code)
                    ? code
                    : TypeCode.Object
            );

    private static ITypeSymbol Underlying(ITypeSymbol type) => (type as INamedTypeSymbol)?.EnumUnderlyingType ?? type;

    /// <summary>Outside the framework, a member that sees a value of a type parameter may tell its real type, as <c>shape.Kind</c> does.</summary>
    private static bool MayGiveTag(IOperation use, ISymbol member, IOperation? instance) =>
        (
            instance?.Unconverted().Type is ITypeParameterSymbol
            || use.Arguments().Any(argument => argument.Value is IConversionOperation { Operand.Type: ITypeParameterSymbol })
        ) && !SymbolLayouts.IsFramework(member.ContainingAssembly);

    private object? Member(IOperation use, ISymbol member, IOperation? instance)
    {
        if (member.Name is "Length" or "LongLength" && instance is not null && instance.Type.Element() is { } element)
            return new Tracer(frame).Target(instance).Length / frame.SizeOf(element);
        if ((Framework(use, member, instance) ?? Inlined(use, member)) is { } value)
            return value;

        bool takesNoData = member.IsStatic && use.Argument(0) is null;
        bool seesTypes =
            ((member.IsStatic || instance is IInstanceReferenceOperation) && Substitution.HasArgument(member, Substitution.IsOpen))
            || MayGiveTag(use, member, instance);
        bool seesTypeObject = use.Children.Any(child => Value(child is IArgumentOperation argument ? argument.Value : child) is ITypeSymbol);
        return Unknown((takesNoData ? Doubt.Machine : Doubt.None) | (seesTypes || seesTypeObject ? Doubt.Types : Doubt.None));
    }

    private object? Framework(IOperation use, ISymbol member, IOperation? instance)
    {
        INamedTypeSymbol? owner = member.ContainingType;
        ITypeSymbol? generic = (member as IMethodSymbol)?.TypeArguments.FirstOrDefault();
        return member.Name switch
        {
            "SizeOf" when owner.Is(KnownApis.Unsafe) => frame.SizeOf(generic),
            "Size" when owner?.SpecialType is SpecialType.System_IntPtr or SpecialType.System_UIntPtr => frame.PointerSize(),
            "Is64BitProcess" when owner.Is("System.Environment") => frame.PointerSize() == 8,
            "Count" when owner is { Arity: 1 } && owner.FullName().StartsWith("System.Runtime.Intrinsics.Vector", StringComparison.Ordinal) =>
                frame.SizeOf(owner) / frame.SizeOf(owner.TypeArguments[0]),
            "IsReferenceOrContainsReferences" when owner.Is("System.Runtime.CompilerServices.RuntimeHelpers") => frame
                .LayoutOf(generic)
                ?.HasReferences,
            "CanReinterpret" when owner.Is(KnownApis.Reinterpret) => CanReinterpret(use, (IMethodSymbol)member),
            "GetType" when use is IInvocationOperation => ExactType(instance),
            "GetTypeCode" when instance is not null => TypeCodeOf(ExactType(instance)),
            "Equals" when instance?.Type.Is("System.Type") == true && use.Argument(0) is { } other => Equality(instance, other),
            _ when owner.Is("System.Type") || owner?.SpecialType == SpecialType.System_Enum => Reflected(
                member.Name,
                Value(instance ?? use.Argument(0)) as ITypeSymbol
            ),
            _ => null,
        };
    }

    private static object? Reflected(string member, ITypeSymbol? type) =>
        type is null or ITypeParameterSymbol
            ? null
            : member switch
            {
                "IsValueType" => type.IsValueType,
                "IsEnum" => type.TypeKind == TypeKind.Enum,
                "IsPrimitive" => type.SpecialType
                    is (>= SpecialType.System_Boolean and <= SpecialType.System_Double and not SpecialType.System_Decimal)
                        or SpecialType.System_IntPtr
                        or SpecialType.System_UIntPtr,
                "GetTypeCode" => TypeCodeOf(type),
                "GetUnderlyingType" or "GetEnumUnderlyingType" => Underlying(type),
                _ => null,
            };

    private bool? CanReinterpret(IOperation call, IMethodSymbol method) =>
        frame.LayoutOf(method.TypeArguments[0]) is { } from
        && frame.LayoutOf(method.TypeArguments[1]) is { } to
        && (call.Argument(0) is { } assume ? Number(assume) : 0) is long waived
            ? Verdict.Obstacles(from, to, Use.Read).Standing((Waivers)waived) is null
            : null;

    /// <summary>A static member of the user's that takes no data and is one expression, such as <c>Is64 => nint.Size == 8</c>.</summary>
    private object? Inlined(IOperation use, ISymbol member)
    {
        if (
            !member.IsStatic
            || use.Argument(0) is not null
            || frame.Context.MemberValues.ExpressionOf(member, frame.Effort.Cancellation) is not { } expression
        )
            return null;

        var inner = new Evaluator(frame with { Body = frame.Context.BodyOf(expression), Types = frame.Types.Inside(member), Supposing = null });
        object? value = inner.Value(expression);
        Doubt |= inner.Doubt;
        return value;
    }
}
