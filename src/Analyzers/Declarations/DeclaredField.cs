using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Layouts;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Declarations;

/// <summary>A field of a type with explicit layout, at the offset that its author gave it.</summary>
/// <param name="Symbol">The field.</param>
/// <param name="Offset">Its <c>FieldOffset</c>.</param>
/// <param name="Layout">The layout of its type, or of one element of a fixed buffer.</param>
/// <param name="Count">The number of elements.</param>
internal sealed record DeclaredField(IFieldSymbol Symbol, long Offset, Layout Layout, long Count)
{
    public string Name => Symbol.Shown();

    public long Size => Layout.Size * Count;

    public long End => Offset + Size;

    public bool IsScalar => Layout.Scalar != Scalar.None && !Symbol.IsFixedSizeBuffer;

    /// <summary>An old name that is kept for a field is meant to share its bytes.</summary>
    public bool IsAlias => (Symbol.AssociatedSymbol ?? Symbol).Attribute("System.ObsoleteAttribute") is not null;

    /// <summary>
    /// The fields of an explicit layout in the order written, less those of unknown size. Other types have none.
    /// </summary>
    public static List<DeclaredField> Of(INamedTypeSymbol type, Trace trace) =>
        trace.Remember<List<DeclaredField>>((typeof(DeclaredField), type), () =>
            !DeclaredStruct.IsExplicit(type) || DeclaredStruct.Read(type) is not { } declared
                ? []
                : [.. declared.Fields.Select(field => Read(field.Member, field.Offset, trace)).OfType<DeclaredField>()]
        );

    public bool Overlaps(DeclaredField other) => Offset < other.End && other.Offset < End;

    public bool Contains(DeclaredField other) => Offset <= other.Offset && other.End <= End;

    /// <summary>Such as <c>'Length' (bytes 4 to 7)</c>.</summary>
    public override string ToString() =>
        Size == 1 ? $"'{Name}' (byte {Offset})" : $"'{Name}' (bytes {Offset} to {End - 1})";

    private static DeclaredField? Read(ISymbol member, int offset, Trace trace)
    {
        if (member is not IFieldSymbol field || offset < 0 || NewerRoslyn.IsRefField(field))
            return null;
        (ITypeSymbol element, int count) = field is { IsFixedSizeBuffer: true, Type: IPointerTypeSymbol buffer }
            ? (buffer.PointedAtType, field.FixedSize)
            : (field.Type, 1);
        return count > 0 && trace.LayoutOf(element) is { } layout ? new(field, offset, layout, count) : null;
    }
}
