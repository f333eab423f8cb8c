using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Compiler;
using Snugcast.Layouts;
using Declaration = Snugcast.Layouts.Declaration<Microsoft.CodeAnalysis.ITypeSymbol>;

namespace Snugcast.Analyzers.Layouts;

/// <summary>The layouts of one compilation's types on one platform.</summary>
internal sealed class SymbolLayouts(Compilation compilation, Width width)
    : LayoutModel<ITypeSymbol>(width, Bounded.Instance)
{
    public const string PlainAttribute = "Snugcast.PlainAttribute";
    private const string ValidatedAttribute = "Snugcast.ValidatedAttribute";

    /// <summary>Fields that stand in for the real ones in reference assemblies that a tool made.</summary>
    private static readonly HashSet<string> Placeholders =
    [
        "_dummy",
        "_dummyPrimitive",
        "<SyntheticNonEmptyStructMarker>",
    ];

    public Marshalled Marshalled => field ??= new(this);

    /// <summary>The first field that makes a struct's layout unknown.</summary>
    public IFieldSymbol? UnknownField(INamedTypeSymbol type) =>
        type.GetMembers().OfType<IFieldSymbol>().FirstOrDefault(member => !member.IsStatic && Of(member.Type) is null);

    protected override ITypeSymbol ArrayOf(ITypeSymbol element) => compilation.CreateArrayTypeSymbol(element);

    protected override Declaration? Describe(ITypeSymbol type) =>
        type switch
        {
            { TypeKind: TypeKind.Error } => null,
            _ when !type.HasBoundedName() => null,
            { IsReferenceType: true } => new Declaration.Reference(),
            { TypeKind: TypeKind.Pointer or TypeKind.FunctionPointer } => new Declaration.Framework(
                "System.IntPtr",
                []
            ),
            INamedTypeSymbol { EnumUnderlyingType: { } underlying }
                when type.Attribute(ValidatedAttribute) is not null => new Declaration.ValidatedEnum(
                underlying.FullName(),
                [
                    .. type.GetMembers()
                        .OfType<IFieldSymbol>()
                        .Where(member => member.HasConstantValue)
                        .Select(member => member.ConstantValue),
                ],
                type.Attribute("System.FlagsAttribute") is not null
            ),
            INamedTypeSymbol { EnumUnderlyingType: { } underlying } => new Declaration.Framework(
                underlying.FullName(),
                []
            ),
            INamedTypeSymbol { TypeKind: TypeKind.Struct, IsUnboundGenericType: false } named => named.SpecialType
                != SpecialType.None
            || named.IsFramework()
                ? new Declaration.Framework(
                    (named.NativeIntegerUnderlyingType ?? named).FullName(),
                    named.TypeArguments
                )
                : DescribeStruct(named),
            _ => null,
        };

    private static bool IsPrivate(IFieldSymbol field) =>
        field.DeclaredAccessibility == Accessibility.Private
        && !(
            field.Name.EndsWith(BackingFieldSuffix, StringComparison.Ordinal)
            && field.ContainingType.GetMembers(UserName(field.Name)).FirstOrDefault()
                is IPropertySymbol { SetMethod: { DeclaredAccessibility: Accessibility.Public } setter }
            && IsAutomatic(setter.PartialImplementationPart ?? setter)
        );

    private static bool IsAutomatic(IMethodSymbol setter) =>
        setter.Locations.Any(location => location.IsInSource)
            ? !setter.DeclaringSyntaxReferences.Any(part =>
                part.GetSyntax()
                    is AccessorDeclarationSyntax { Body: not null }
                        or AccessorDeclarationSyntax { ExpressionBody: not null }
            )
            : setter.Attribute("System.Runtime.CompilerServices.CompilerGeneratedAttribute") is not null;

    private Declaration.Struct? DescribeStruct(INamedTypeSymbol type)
    {
        if (
            DeclaredStruct.Read(type) is not { } declared
            || (
                type.DeclaringSyntaxReferences.IsEmpty
                && declared.Fields.Any(field => Placeholders.Contains(field.Member.Name))
            )
            || declared.Fields.Any(field =>
                field.Member is IFieldSymbol { IsFixedSizeBuffer: true } buffer && FixedLength(buffer) <= 0
            )
        )
            return null;

        object? inlineLength = type.Attribute("System.Runtime.CompilerServices.InlineArrayAttribute")
            ?.ConstructorArguments.FirstOrDefault()
            .Value;
        Promise promise =
            type.AllInterfaces.Any(contract => contract.Is("Snugcast.IValidated")) ? Promise.Validated
            : type.Attribute(PlainAttribute) is not null ? Promise.Plain
            : Promise.None;
        return new(
            declared.Directive,
            [.. declared.Fields.Select(field => DescribeField(field.Member, field.Offset))],
            inlineLength as int? ?? 0,
            promise
        );
    }

    /// <summary>
    /// A field of a project that targets another framework is wrapped, and tells its length only in that project's
    /// compilation.
    /// </summary>
    private int FixedLength(IFieldSymbol buffer) =>
        buffer.OriginalDefinition.FixedSize is > 0 and var length
            ? length
            : (compilation.GetMetadataReference(buffer.ContainingAssembly) as CompilationReference)
                ?.Compilation.Assembly.GetTypeByMetadataName(buffer.ContainingType.FullName())
                ?.GetMembers(buffer.Name)
                .OfType<IFieldSymbol>()
                .FirstOrDefault()
                ?.FixedSize
                ?? 0;

    private Declaration.Member DescribeField(ISymbol member, int offset) =>
        member switch
        {
            IFieldSymbol { IsFixedSizeBuffer: true, Type: IPointerTypeSymbol buffer } field => new(
                field.Name,
                buffer.PointedAtType,
                field,
                offset,
                FixedLength(field),
                IsPrivate(field)
            ),
            IFieldSymbol field => new(
                field.Name,
                NewerRoslyn.IsRefField(field) ? compilation.ObjectType : field.Type,
                field,
                offset,
                0,
                IsPrivate(field)
            ),
            _ => new(member.Name, ((IEventSymbol)member).Type, member, offset, 0, IsPrivate: true),
        };

    /// <summary>Symbol equality that never walks a name past <see cref="Limits.TypesInName"/>.</summary>
    private sealed class Bounded : IEqualityComparer<ITypeSymbol>
    {
        public static readonly Bounded Instance = new();

        public bool Equals(ITypeSymbol? x, ITypeSymbol? y) =>
            ReferenceEquals(x, y) || (x is not null && x.HasBoundedName() && x.SameAs(y));

        public int GetHashCode(ITypeSymbol type) =>
            SymbolEqualityComparer.Default.GetHashCode(type.HasBoundedName() ? type : type.OriginalDefinition);
    }
}
