using System.Runtime.InteropServices;
using Snugcast.Analyzers.Compiler;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Layouts;

/// <summary>
/// The layouts that the marshaller gives, where a <c>bool</c> has 4 bytes and a <c>char</c> has 1 unless told
/// otherwise.
/// </summary>
internal static class Marshalled
{
    private const string Interop = "System.Runtime.InteropServices";

    /// <summary>What <c>Marshal.SizeOf</c> gives. Null if that is unknown, or if it throws.</summary>
    public static long? SizeOf(Layout? managed, Width width) =>
        managed is null or { HasReferences: true } or { IsAuto: true } ? null : Of(managed, null, width)?.Size;

    private static Layout? Of(Layout managed, Field? field, Width width)
    {
        if (IsCurrency(field?.Member))
            return new Layout(Scalar.Integer, sizeof(long));
        if (!managed.Scalars.Any(part => IsConverted(part.Layout) || part.Route.Any(step => IsCurrency(step.Member))))
            return managed;
        if (
            field
            is { Count: > 1 }
                or { IsFixedBuffer: true }
                or { Member: not ISymbol { ContainingType.DeclaringSyntaxReferences.IsEmpty: false } }
        )
            return null;
        if (IsConverted(managed))
            return ScalarSize(managed, (ISymbol?)field?.Member) is int size ? new Layout(Scalar.Integer, size) : null;

        if (
            managed.Type is not INamedTypeSymbol { IsGenericType: false } type
            || DeclaredStruct.Read(type) is not { } declared
        )
            return null;
        var fields = new List<Field>();
        foreach (Field inner in managed.Fields)
        {
            if (Of(inner.Layout, inner, width) is not { } layout)
                return null;
            fields.Add(inner with { Layout = layout });
        }

        var placed = new Placement(declared.Directive, [.. fields], width);
        return new Layout(placed.Fields, placed.Size, placed.Alignment, isAuto: false);
    }

    /// <summary>
    /// Whether a <c>decimal</c> is marshalled as OLE currency. The enum's member for that is obsolete.
    /// </summary>
    private static bool IsCurrency(object? field) =>
        field is IFieldSymbol { Type.SpecialType: SpecialType.System_Decimal } number
        && number.Attribute($"{Interop}.MarshalAsAttribute")?.ConstructorArguments is [{ Value: 15 }];

    private static bool IsConverted(Layout layout) => layout.FrameworkName is "System.Boolean" or "System.Char";

    private static int? ScalarSize(Layout scalar, ISymbol? field)
    {
        if (field?.Attribute($"{Interop}.MarshalAsAttribute") is { } stated)
            return (UnmanagedType?)(stated.ConstructorArguments.FirstOrDefault().Value as int?) switch
            {
                UnmanagedType.I1 or UnmanagedType.U1 => 1,
                UnmanagedType.I2 or UnmanagedType.U2 => 2,
                UnmanagedType.Bool => 4,
                _ => null,
            };
        if (scalar.Restriction == Restriction.Bool)
            return 4;

        object? charSet = field
            ?.ContainingType.Attribute($"{Interop}.StructLayoutAttribute")
            ?.NamedArguments.FirstOrDefault(argument => argument.Key == "CharSet")
            .Value.Value;
        charSet ??= field
            ?.ContainingModule.Attribute($"{Interop}.DefaultCharSetAttribute")
            ?.ConstructorArguments.FirstOrDefault()
            .Value;
        return (CharSet?)(charSet as int?) switch
        {
            CharSet.Unicode => 2,
            CharSet.Auto => null,
            _ => 1,
        };
    }
}
