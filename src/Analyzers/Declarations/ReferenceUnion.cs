using System.Runtime.InteropServices;
using Snugcast.Analyzers.Casts.Rules;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Layouts;
using Snugcast.Analyzers.Reporting;

namespace Snugcast.Analyzers.Declarations;

/// <summary>SNUG1002: two references share an offset, and no object can be of both their types.</summary>
internal sealed class ReferenceUnion() : Rule<INamedTypeSymbol>(ForgedReference.Descriptor)
{
    protected override Exemption<INamedTypeSymbol>[] Exemptions { get; } =
    [
        new("tagged-union", "A number, an enum or an object among the fields can say which reference is meant", type =>
            Fields(type).Exists(field => IsTag(field.Symbol.Type))
        ),
    ];

    protected override Finding? Check(INamedTypeSymbol type, Trace trace)
    {
        foreach (
            var union in Fields(type)
                .Where(field => field.Symbol.Type.IsReferenceType)
                .GroupBy(field => field.Offset, field => field.Symbol)
        )
        {
            IFieldSymbol first = union.First();
            if (union.FirstOrDefault(field => !RuntimeCasts.CanBeBoth(first.Type, field.Type)) is not { } other)
                continue;
            return new Finding(
                Reports,
                $"'{first.Name}' and '{other.Name}' share offset {union.Key}, "
                    + $"but no object is both '{first.Type.Display()}' and '{other.Type.Display()}'. "
                    + "Give each its own offset, or use one field of type object"
            )
            {
                Declaration = other.SourceLocation(),
            }.Also(first.SourceLocation());
        }

        return null;
    }

    /// <summary>The fields of an explicit layout that has two references or more.</summary>
    private static List<(IFieldSymbol Symbol, int? Offset)> Fields(INamedTypeSymbol type) =>
        type.Attribute("System.Runtime.InteropServices.StructLayoutAttribute") is not null
        && type.GetMembers().Count(member => member is IFieldSymbol { IsStatic: false, Type.IsReferenceType: true }) > 1
        && DeclaredStruct.Read(type) is { Directive.Kind: LayoutKind.Explicit } declared
            ?
            [
                .. declared
                    .Fields.Where(field => field is { Member: IFieldSymbol, Offset: >= 0 })
                    .Select(field => ((IFieldSymbol)field.Member, (int?)field.Offset)),
            ]
            : [];

    private static bool IsTag(ITypeSymbol type) =>
        type.TypeKind == TypeKind.Enum
        || type.SpecialType
            is SpecialType.System_Object
                or (>= SpecialType.System_Boolean and <= SpecialType.System_UInt32);
}
