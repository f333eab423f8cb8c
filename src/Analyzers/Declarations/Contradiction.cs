using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Reporting;

namespace Snugcast.Analyzers.Declarations;

/// <summary>A rule of SNUG1017: a type's declaration contradicts itself.</summary>
internal abstract class Contradiction() : Rule<INamedTypeSymbol>(Descriptor)
{
    public static readonly DiagnosticDescriptor Descriptor = Descriptors.Create(
        "SNUG1017",
        "A declared layout contradicts itself",
        Descriptors.Casts,
        DiagnosticSeverity.Warning,
        "The compiler checks neither Size nor FieldOffset. A struct outgrows its Size without a word, "
            + "and fields that overlap change each other. Correct the number, or the type of the field."
    );

    /// <summary>
    /// Whether a type that has the fault on one pointer width may be the one that its program uses on the other.
    /// </summary>
    public virtual bool MaySuitOneWidth => true;

    protected static Finding At(DeclaredField field, string message, DeclaredField? other = null) =>
        new Finding(Descriptor, message) { Declaration = field.Symbol.SourceLocation() }.Also(
            other?.Symbol.SourceLocation()
        );

    /// <summary>Each field with the one that is written after it.</summary>
    protected static List<(DeclaredField Field, DeclaredField Next)> Neighbours(List<DeclaredField> fields) =>
        [.. fields.Zip(fields.Skip(1), (field, next) => (field, next))];

    /// <summary>The fields that claim their bytes: all but old names, and private fillers that no code uses.</summary>
    protected static List<DeclaredField> Claims(INamedTypeSymbol type, Trace trace) =>
        trace.Remember((typeof(Contradiction), type), () =>
            DeclaredField.Of(type, trace).FindAll(field => !field.IsAlias && !IsFiller(field, trace))
        );

    private static bool IsFiller(DeclaredField field, Trace trace) =>
        field is { IsScalar: false, Symbol: { DeclaredAccessibility: Accessibility.Private, AssociatedSymbol: null } }
        && !trace.Cache.CodeAround(field.Symbol).Exists(code => Uses(code, field.Symbol, trace));

    private static bool Uses(SyntaxNode code, IFieldSymbol field, Trace trace) =>
        code.DescendantNodes()
            .OfType<IdentifierNameSyntax>()
            .Any(name =>
                name.Identifier.ValueText == field.Name
                && field.SameAs(
                    trace.Cache.Sources.ModelOf(code.SyntaxTree).GetSymbolInfo(name, trace.Cancellation).Symbol
                )
            );
}
