using System.Runtime.InteropServices;
using Snugcast.Analyzers.Compiler;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Layouts;

/// <summary>
/// The layouts that the marshaller gives, where a <c>bool</c> has 4 bytes and a <c>char</c> has 1 unless told
/// otherwise, and a string or an array may lie in the struct itself.
/// </summary>
internal sealed class Marshalled(SymbolLayouts layouts)
{
    private const string Interop = "System.Runtime.InteropServices";

    // The enum's member for OLE currency is obsolete.
    private const UnmanagedType Currency = (UnmanagedType)15;

    // .NET Standard 2.0 has no name for LPUTF8Str.
    private const UnmanagedType Utf8String = (UnmanagedType)48;

    /// <summary>What <c>Marshal.SizeOf</c> gives for plain data. Null if that is unknown, or if it throws.</summary>
    public long? SizeOf(Layout? managed) =>
        managed is null or { HasReferences: true } or { IsAuto: true } ? null : Of(managed)?.Size;

    /// <summary>Null if the layout is unknown, depends on the operating system, or is refused.</summary>
    public Layout? Of(Layout managed) => Convert(managed, null, null, LayoutModel<ITypeSymbol>.MaxDepth);

    /// <summary>Whether the marshaller does more with a value than copy its bytes.</summary>
    public static bool IsConverted(Layout layout) =>
        layout.Scalar == Scalar.Reference
        || layout.IsAuto
        || layout.FrameworkName is "System.Boolean" or "System.Char"
        || layout.Fields.Any(field => StatedType(field.Member) == Currency || IsConverted(field.Layout));

    private static AttributeData? MarshalAs(object? field) =>
        (field as ISymbol)?.Attribute($"{Interop}.MarshalAsAttribute");

    private static UnmanagedType? StatedType(object? field) => (UnmanagedType?)MarshalAs(field)?.FirstNumber();

    /// <summary>Null for <c>CharSet.Auto</c>, which is wide on Windows alone.</summary>
    private static int? CharSize(ISymbol? field)
    {
        int? charSet = field?.ContainingType.Attribute($"{Interop}.StructLayoutAttribute")?.NamedNumber("CharSet")
            ?? field?.ContainingModule.Attribute($"{Interop}.DefaultCharSetAttribute")?.FirstNumber();
        return (CharSet?)charSet switch
        {
            CharSet.Unicode => 2,
            CharSet.Auto => null,
            _ => 1,
        };
    }

    private static Layout? Leaf(string? name, int? size) =>
        size is null ? null : new Layout(Scalar.Integer, size.Value) { FrameworkName = name };

    private Layout? Convert(Layout managed, ISymbol? field, UnmanagedType? stated, int depth) =>
        (managed.FrameworkName, stated) switch
        {
            ("System.Decimal", Currency) => Leaf("System.Int64", sizeof(long)),
            _ when !IsConverted(managed) => managed,

            // Only source shows a MarshalAs.
            _ when field is { ContainingType.DeclaringSyntaxReferences.IsEmpty: true } => null,
            ("System.Boolean" or "System.Char", UnmanagedType.I1 or UnmanagedType.U1) => Leaf(managed.FrameworkName, 1),
            ("System.Char", UnmanagedType.I2 or UnmanagedType.U2) => Leaf(managed.FrameworkName, 2),
            ("System.Boolean", null or UnmanagedType.Bool) => Leaf(managed.FrameworkName, 4),
            ("System.Char", null) => Leaf(managed.FrameworkName, CharSize(field)),
            ("System.DateTime", null) => Leaf("System.Double", sizeof(double)),
            _ when managed.Scalar == Scalar.Reference => BecomesPointer(managed.Type as ITypeSymbol, stated)
                ? Leaf("System.IntPtr", (int)layouts.Width)
                : null,
            (null, null or UnmanagedType.Struct) when depth > 0 => Struct(managed, depth - 1),
            _ => null,
        };

    private static bool BecomesPointer(ITypeSymbol? type, UnmanagedType? stated) =>
        type?.SpecialType == SpecialType.System_String
            ? stated
                is null
                    or UnmanagedType.LPStr
                    or UnmanagedType.LPWStr
                    or UnmanagedType.LPTStr
                    or UnmanagedType.BStr
                    or Utf8String
            : type is INamedTypeSymbol { TypeKind: TypeKind.Delegate, IsGenericType: false }
                || type.AndBases()
                    .Any(part => part.Is($"{Interop}.SafeHandle") || part.Is($"{Interop}.CriticalHandle"));

    private Layout? Struct(Layout managed, int depth)
    {
        if (
            managed.Type is not INamedTypeSymbol { IsGenericType: false } type
            || DeclaredStruct.Read(type) is not { Directive.Kind: not LayoutKind.Auto } declared
        )
            return null;

        var fields = new List<Field>();
        foreach (Field inner in managed.Fields)
        {
            if (FieldOf(inner, depth) is not { } converted)
                return null;
            fields.Add(converted);
        }

        var placed = new Placement(declared.Directive, [.. fields], layouts.Width);
        var layout = new Layout(placed.Fields, placed.Size, placed.Alignment, isAuto: false);
        return layout.Size < LayoutModel<ITypeSymbol>.MaxSize ? layout : null;
    }

    private Field? FieldOf(Field field, int depth)
    {
        var member = (ISymbol?)field.Member;
        (UnmanagedType? stated, int? length) = (StatedType(member), MarshalAs(member)?.NamedNumber("SizeConst"));
        (Layout? element, long? count) = (stated, field.Layout.Type) switch
        {
            (UnmanagedType.ByValTStr, ITypeSymbol { SpecialType: SpecialType.System_String }) => (
                Leaf("System.Char", CharSize(member)),
                length * field.Count
            ),
            (
                UnmanagedType.ByValArray,
                IArrayTypeSymbol { IsSZArray: true, ElementType: not IPointerTypeSymbol } array
            ) => (ElementOf(array, member, depth), length * field.Count),
            _ => (Convert(field.Layout, member, stated, depth), field.Count),
        };

        // Of a fixed buffer the marshaller converts the first element alone.
        return element is null || count is not > 0 || (field.IsFixedBuffer && element.Size != field.Layout.Size)
            ? null
            : field with
            {
                Layout = element,
                Count = count.Value,
            };
    }

    private Layout? ElementOf(IArrayTypeSymbol array, ISymbol? field, int depth) =>
        layouts.Of(array.ElementType) is { } element
            ? Convert(element, field, (UnmanagedType?)MarshalAs(field)?.NamedNumber("ArraySubType"), depth)
            : null;
}
