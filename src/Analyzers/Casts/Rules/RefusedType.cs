using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Layouts;
using Snugcast.Analyzers.Reporting;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1009: a call takes any type by its signature, and refuses this one when it runs.</summary>
internal sealed class RefusedType() : Rule<TypeUse>(AlwaysThrows.Descriptor)
{
    /// <summary>Null if a type is a primitive, or may be one.</summary>
    public static string? NoPrimitive(ITypeSymbol element) =>
        element.IsReferenceType
        || element is { TypeKind: TypeKind.Struct, SpecialType: SpecialType.None }
        || element.SpecialType is SpecialType.System_Decimal or SpecialType.System_DateTime
            ? $"it takes only arrays of primitives, and '{element.Display()}' is none"
            : null;

    protected override Finding? Check(TypeUse use, Trace trace)
    {
        (ITypeSymbol type, string name) = (
            use.Type,
            use.Call.Method.MethodKind == MethodKind.Ordinary ? use.Call.Name : use.Call.Method.ContainingType.Name
        );
        string? reason =
            type.TypeKind == TypeKind.Error
                ? null
                : use.Call.Api switch
                {
                    { MemoryOp: MemoryOp.PinnedAddress } =>
                        "the handle does not pin its object. Allocate it with GCHandleType.Pinned",
                    { Demand: (TypeDemand.Marshallable or TypeDemand.MarshallableValue) and var demand }
                        when NotMarshalled(type, demand, trace) is { } kind =>
                        $"'{type.Display()}' is {kind}, which the marshaller refuses. "
                            + (
                                type.IsValueType
                                    ? "Use Unsafe.SizeOf, or read and write it through a span"
                                    : "Marshal a struct instead"
                            ),
                    { Demand: TypeDemand.PrimitiveArray }
                        when type is IArrayTypeSymbol array && NoPrimitive(array.ElementType) is { } refusal =>
                        $"{refusal}. Use a span of its bytes",
                    { Demand: TypeDemand.Pinnable }
                        when trace.LayoutOf(type.Element() ?? type) is { HasReferences: true } =>
                        $"'{type.Display()}' holds references, and so cannot be pinned by a handle. Use 'fixed'",
                    { Demand: TypeDemand.Number } when HasNoByteOrder(type) =>
                        $"'{type.Display()}' is no integer, floating-point or enum type. State the order of "
                            + "each of its fields",
                    _ => null,
                };
        return reason is null ? null : new(Reports, $"'{name}' always throws here: {reason}") { At = use.At };
    }

    private static string? NotMarshalled(ITypeSymbol type, TypeDemand demand, Trace trace) =>
        type switch
        {
            { TypeKind: TypeKind.Enum } => "an enum",
            IArrayTypeSymbol => "an array",
            INamedTypeSymbol { IsGenericType: true } when demand == TypeDemand.Marshallable => "generic",
            INamedTypeSymbol { TypeKind: TypeKind.Class } named
                when !named.IsFramework() && !DeclaredStruct.StatesLayout(named) => "a class of no stated layout",
            { SpecialType: SpecialType.System_String } => "a class of no stated layout",
            { TypeKind: TypeKind.Struct }
                when trace.LayoutOf(type) is { IsAuto: true, HasReferences: false } && !HasAutoField(type, trace) =>
                "of automatic layout",
            _ => null,
        };

    /// <summary>
    /// The marshaller converts a <c>DateTime</c> field, which makes its struct automatic only in memory.
    /// </summary>
    private static bool HasAutoField(ITypeSymbol type, Trace trace) =>
        !type.IsFramework() && trace.LayoutOf(type)!.Fields.Any(field => field.Layout.IsAuto);

    private static bool HasNoByteOrder(ITypeSymbol type) =>
        type.SpecialType is SpecialType.System_Boolean or SpecialType.System_Decimal
        || (
            type is { TypeKind: TypeKind.Struct }
            && !type.IsScalar()
            && !(type.IsFramework() && type.Name is "Half" or "Int128" or "UInt128" or "NFloat")
        );
}
