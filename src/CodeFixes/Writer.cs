using System.Collections.Immutable;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;

namespace Snugcast.CodeFixes;

/// <summary>Gathers the edits of one rewrite, in the file's own layout.</summary>
internal sealed class Writer(FixSite site, bool usesRuntime)
{
    private static readonly SymbolDisplayFormat FullName =
        SymbolDisplayFormat.FullyQualifiedFormat.AddMiscellaneousOptions(
            SymbolDisplayMiscellaneousOptions.IncludeNullableReferenceTypeModifier
        );

    private readonly Imports _imports = new(site);

    public FixSite Site => site;

    public bool UsesRuntime => usesRuntime;

    /// <inheritdoc cref="Rewrite.DependsOnCallers"/>
    public bool DependsOnCallers { get; set; }

    /// <inheritdoc cref="Rewrite.Reshaped"/>
    public ITypeSymbol? Reshaped { get; set; }

    /// <inheritdoc cref="Rewrite.AddsThrow"/>
    public bool AddsThrow { get; set; }

    /// <inheritdoc cref="Rewrite.Rebased"/>
    public ITypeSymbol? Rebased { get; set; }

    /// <summary>The names of the constants that it has declared.</summary>
    public Dictionary<(string Stem, int Value), string> Constants { get; } = [];

    public List<Edit> Edits { get; } = [];

    /// <summary>Whether an edit would have cut through a preprocessor directive.</summary>
    public bool HasFailed { get; set; }

    public StatementWriter Statements => new(this);

    public static bool IsPrimary(SyntaxNode node) =>
        node
            is SimpleNameSyntax
                or MemberAccessExpressionSyntax
                or InvocationExpressionSyntax
                or ElementAccessExpressionSyntax
                or ParenthesizedExpressionSyntax
                or BaseObjectCreationExpressionSyntax
                or MemberBindingExpressionSyntax
                or LiteralExpressionSyntax
                or ElementBindingExpressionSyntax;

    public static string Operand(SyntaxNode node) => IsPrimary(node) ? node.ToString() : $"({node})";

    public ITypeSymbol? TypeOf(SyntaxNode node) =>
        site.Model.GetTypeInfo(node) is var info && info.Type is null ? info.ConvertedType : info.Type;

    public Family FamilyOf(SyntaxNode node) => KnownApis.FamilyOf(TypeOf(node));

    public Rewrite Finish(string title) =>
        new(title, Edits.ConvertAll(edit => edit with { File = edit.File ?? site.Model.SyntaxTree }))
        {
            DependsOnCallers = DependsOnCallers,
            AddsThrow = AddsThrow,
            Rebased = Rebased,
            Reshaped = Reshaped,
        };

    /// <summary>Notes the new ways to throw, and gives them as a title says them.</summary>
    public string Throws(params string?[] ways)
    {
        string[] all = [.. ways.OfType<string>()];
        AddsThrow |= all.Length > 0;
        return all.Length == 0 ? "" : $" (throws on {string.Join(" or ", all)})";
    }

    /// <summary>A type in full, for the simplifier to shorten.</summary>
    public static string Spell(ITypeSymbol type) =>
        (type.IsValueType ? type : type.WithNullableAnnotation(NullableAnnotation.None)).ToDisplayString(FullName);

    /// <summary>
    /// A type in full, and the using directive that lets the simplifier shorten it, if that does no harm.
    /// </summary>
    public string Name(string space, string name)
    {
        int position = site.Node.SpanStart;
        if (
            site.Model.LookupNamespacesAndTypes(position, name: name).IsEmpty
            && site.Model.LookupNamespacesAndTypes(position, name: $"{name}Attribute").IsEmpty
            && _imports.IsHarmless(space)
        )
            Edits.Add(_imports.Add(space));
        return $"global::{space}.{name}";
    }

    public string Math() => Name("System", "Math");

    public string Unsafe() => Name("System.Runtime.CompilerServices", "Unsafe");

    /// <summary>The size of a type in memory, as an <c>int</c> and with no need of an unsafe context.</summary>
    public string SizeOf(ITypeSymbol type) =>
        type.Underlying().SpecialType is >= SpecialType.System_Boolean and <= SpecialType.System_Double
            ? $"sizeof({Spell(type)})"
            : $"{Unsafe()}.SizeOf<{Spell(type)}>()";

    /// <summary>The type that a word of a fix plan names.</summary>
    public ITypeSymbol? TypeNamed(string word) =>
        site.Model.LookupNamespacesAndTypes(site.Node.SpanStart, name: word)
            .OfType<ITypeParameterSymbol>()
            .FirstOrDefault()
        ?? DocumentationCommentId.GetFirstSymbolForReferenceId(word, site.Model.Compilation) as ITypeSymbol;

    /// <summary>
    /// Replaces an expression with new text around some of its operands, and gives the title. Null if that cannot be
    /// done.
    /// </summary>
    /// <param name="whole">What is replaced.</param>
    /// <param name="title">The title of the rewrite.</param>
    /// <param name="pieces">As for <see cref="Splice.Edits"/>.</param>
    public string? Splice(IOperation? whole, string title, params object?[] pieces)
    {
        if (whole is null || CodeFixes.Splice.Edits(whole.Syntax, pieces) is not { } edits)
            return null;
        Edits.AddRange(edits);
        return title;
    }

    /// <summary>
    /// Makes the extension methods of a class visible: by its namespace, or by itself where that would make a name
    /// ambiguous.
    /// </summary>
    public void UseExtensions(string space, string type) =>
        Edits.Add(_imports.Add(_imports.IsHarmless(space) ? space : $"static {space}.{type}"));

    /// <summary>The call that takes a span of an array, less its arguments and its last bracket.</summary>
    public string AsSpan(string method = "AsSpan")
    {
        if (
            site
                .Model.LookupSymbols(
                    site.Node.SpanStart,
                    site.Model.Compilation.GetSpecialType(SpecialType.System_String),
                    method,
                    includeReducedExtensionMethods: true
                )
                .IsEmpty
        )
            UseExtensions("System", "MemoryExtensions");
        return $".{method}(";
    }

    /// <summary>
    /// Imports a runtime method, if this rewrite may use it on the receiver and no method of the user's has its name.
    /// </summary>
    public bool UseRuntime(SyntaxNode receiver, string method)
    {
        // Builders have helpers on modern .NET only, and a fix must compile on every target. .NET Framework cannot
        // shrink a dictionary.
        bool isMissing = FamilyOf(receiver) switch
        {
            Family.ArrayBuilder => true,
            Family.Dictionary => method is "ShrinkToFit" or "ClearAndShrink"
                && site.Model.Compilation.ObjectType.ContainingAssembly.Name == "mscorlib",
            _ => false,
        };
        if (
            !usesRuntime
            || isMissing
            || Visible(receiver, method).Any(found => found.ContainingAssembly.Name != "Snugcast")
        )
            return false;

        if (Visible(receiver, method).IsEmpty)
            UseExtensions(
                "Snugcast",
                method.StartsWith("ToSnug", StringComparison.Ordinal)
                    ? "SnugEnumerable"
                    : FamilyOf(receiver) switch
                    {
                        Family.HashSet or Family.Dictionary => "SnugTables",
                        Family.Queue or Family.Stack => "SnugQueues",
                        Family.StringBuilder or Family.MemoryStream => "SnugBuffers",
                        _ => "SnugList",
                    }
            );
        return true;
    }

    public void UseLinq(SyntaxNode receiver)
    {
        if (Visible(receiver, "AsEnumerable").IsEmpty)
            UseExtensions("System.Linq", "Enumerable");
    }

    /// <summary>Replaces the tokens between two positions, and keeps the comments among them.</summary>
    public void Replace(SyntaxNode within, int start, int end, string text)
    {
        var span = TextSpan.FromBounds(start, end);
        var trivia = within.DescendantTrivia(span).Where(piece => span.Contains(piece.Span)).ToList();
        HasFailed |= trivia.Exists(piece => piece.IsDirective);
        string comments = string.Concat(
            trivia.Select(piece =>
                piece.Kind() switch
                {
                    SyntaxKind.MultiLineCommentTrivia => $" {piece} ",
                    SyntaxKind.SingleLineCommentTrivia => $" {piece}{site.NewLine}{site.Text.IndentAt(end)}",
                    _ => "",
                }
            )
        );
        if (!span.IsEmpty || text.Length > 0)
            Edits.Add(Edit.Replace(span, comments + text));
    }

    /// <summary>Calls a member on an expression, which gets the parentheses or the type that this needs.</summary>
    public void Append(SyntaxNode expression, string call)
    {
        if (expression is ImplicitObjectCreationExpressionSyntax creation && TypeOf(creation) is { } made)
            Edits.Add(Edit.Insert(creation.NewKeyword.Span.End, $" {Spell(made)}"));

        string? cast = site.Model.GetTypeInfo(expression) is { Type: null, ConvertedType: { } target }
            ? $"({Spell(target)})"
            : null;
        if (cast is null && expression.Parent is ParenthesizedExpressionSyntax)
            expression = expression.Parent;
        if (!IsPrimary(expression))
            Edits.Add(Edit.Before(expression, $"({cast}"));
        Edits.Add(Edit.After(expression, IsPrimary(expression) ? call : $"){call}"));
    }

    private ImmutableArray<ISymbol> Visible(SyntaxNode receiver, string method) =>
        TypeOf(receiver) is { } type
            ? site.Model.LookupSymbols(receiver.SpanStart, type, method, includeReducedExtensionMethods: true)
            : ImmutableArray<ISymbol>.Empty;
}
