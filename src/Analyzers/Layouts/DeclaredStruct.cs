using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Runtime.InteropServices;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Compiler;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Layouts;

/// <summary>
/// A type's layout attributes and instance fields in metadata order. Source shows the attributes as such; a DLL holds
/// them in metadata tables that symbols do not expose. A field-like event stands for its hidden field.
/// </summary>
internal sealed record DeclaredStruct(Directive Directive, IReadOnlyList<(ISymbol Member, int Offset)> Fields)
{
    private const string Interop = "System.Runtime.InteropServices";

    public static DeclaredStruct? Read(INamedTypeSymbol type) =>
        type.DeclaringSyntaxReferences.IsEmpty ? FromMetadata(type) : FromSource(type);

    /// <summary>Whether a class or one of its bases fixes the order of its fields.</summary>
    public static bool StatesLayout(INamedTypeSymbol type) =>
        type.AndBases()
            .OfType<INamedTypeSymbol>()
            .Any(part =>
                part.DeclaringSyntaxReferences.IsEmpty
                    ? KindInMetadata(part, out _, out _) != LayoutKind.Auto
                    : part.Attribute($"{Interop}.StructLayoutAttribute") is not null
            );

    public static bool IsExplicit(INamedTypeSymbol type) =>
        type.DeclaringSyntaxReferences.IsEmpty
            ? KindInMetadata(type, out _, out _) == LayoutKind.Explicit
            : type.Attribute($"{Interop}.StructLayoutAttribute") is { } layout
                && layout.FirstNumber() == (int)LayoutKind.Explicit;

    private static DeclaredStruct? FromSource(INamedTypeSymbol type)
    {
        var directive = new Directive(LayoutKind.Sequential);
        if (type.Attribute($"{Interop}.StructLayoutAttribute") is { } layout)
        {
            if (layout.FirstNumber() is not int kind)
                return null;
            directive = new Directive(
                (LayoutKind)kind,
                layout.NamedNumber("Pack") ?? 0,
                layout.NamedNumber("Size") ?? 0
            );
        }

        if (type.Attribute($"{Interop}.ExtendedLayoutAttribute") is not null)
            return null;
        return new(
            directive,
            [
                .. type.GetMembers()
                    .Where(IsFieldLike)
                    .Select(member => (member, directive.Kind == LayoutKind.Explicit ? SourceOffset(member) : 0)),
            ]
        );
    }

    private static bool IsFieldLike(ISymbol member) =>
        !member.IsStatic
        && member switch
        {
            IFieldSymbol => true,
            IEventSymbol { IsExtern: false, IsAbstract: false } declared => declared.DeclaringSyntaxReferences.Any(
                part => part.GetSyntax() is VariableDeclaratorSyntax
            ) && declared.AddMethod is { IsImplicitlyDeclared: true, PartialImplementationPart: null },
            _ => false,
        };

    private static int SourceOffset(ISymbol member) =>
        member.Attribute($"{Interop}.FieldOffsetAttribute") is { } offset ? offset.FirstNumber() ?? -1 : -1;

    private static LayoutKind? KindInMetadata(
        INamedTypeSymbol type,
        out MetadataReader reader,
        out TypeDefinition definition
    )
    {
        (reader, definition) = (type.ContainingModule?.GetMetadata()?.GetMetadataReader()!, default);
        if (reader is null || type.OriginalDefinition.MetadataToken == 0)
            return null;

        definition = reader.GetTypeDefinition(
            MetadataTokens.TypeDefinitionHandle(type.OriginalDefinition.MetadataToken)
        );
        return (definition.Attributes & TypeAttributes.LayoutMask) switch
        {
            TypeAttributes.AutoLayout => LayoutKind.Auto,
            TypeAttributes.SequentialLayout => LayoutKind.Sequential,
            TypeAttributes.ExplicitLayout => LayoutKind.Explicit,
            _ => null,
        };
    }

    private static DeclaredStruct? FromMetadata(INamedTypeSymbol type)
    {
        if (KindInMetadata(type, out MetadataReader reader, out TypeDefinition definition) is not LayoutKind kind)
            return null;

        var members = type.GetMembers()
            .Where(member => member is IFieldSymbol or IEventSymbol)
            .ToLookup(member => member.Name);
        var fields = new List<(ISymbol, int)>();
        foreach (
            FieldDefinition field in definition
                .GetFields()
                .Select(reader.GetFieldDefinition)
                .Where(field => (field.Attributes & FieldAttributes.Static) == 0)
        )
        {
            if (members[reader.GetString(field.Name)].ToList() is not [var member])
                return null;
            fields.Add((member, kind == LayoutKind.Explicit ? field.GetOffset() : 0));
        }

        TypeLayout stated = definition.GetLayout();
        return new(new Directive(kind, stated.PackingSize, stated.Size), fields);
    }
}
