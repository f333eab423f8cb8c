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
    private static readonly SymbolDisplayFormat FullName = SymbolDisplayFormat.FullyQualifiedFormat.AddMiscellaneousOptions(
        SymbolDisplayMiscellaneousOptions.IncludeNullableReferenceTypeModifier
    );

    private readonly Imports _imports = new(site);

    public FixSite Site => site;

    public bool UsesRuntime => usesRuntime;

    /// <inheritdoc cref="Rewrite.DependsOnCallers"/>
    public bool DependsOnCallers { get; set; }

    /// <inheritdoc cref="Rewrite.Reshaped"/>
    public ITypeSymbol? Reshaped { get; set; }

    public List<Edit> Edits { get; } = [];

    /// <summary>Whether an edit would have cut through a preprocessor directive.</summary>
    public bool HasFailed { get; private set; }

    /// <summary>The nearest statement, unless a lambda or a member's expression body lies between.</summary>
    public static StatementSyntax? StatementOf(SyntaxNode node) =>
        node.AncestorsAndSelf()
            .FirstOrDefault(outer => outer is StatementSyntax or AnonymousFunctionExpressionSyntax or ArrowExpressionClauseSyntax or QueryClauseSyntax)
        as StatementSyntax;

    public static bool IsInList(StatementSyntax statement) => statement.Parent is BlockSyntax or SwitchSectionSyntax or GlobalStatementSyntax;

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

    public ITypeSymbol? TypeOf(SyntaxNode node) => site.Model.GetTypeInfo(node) is var info && info.Type is null ? info.ConvertedType : info.Type;

    public Family FamilyOf(SyntaxNode node) => KnownApis.FamilyOf(TypeOf(node));

    public Rewrite Finish(string title) =>
        new(title, Edits.ConvertAll(edit => edit with { File = edit.File ?? site.Model.SyntaxTree }))
        {
            DependsOnCallers = DependsOnCallers,
            Reshaped = Reshaped,
        };

    /// <summary>A type in full, for the simplifier to shorten.</summary>
    public static string Spell(ITypeSymbol type) => (type.IsValueType ? type : type.WithNullableAnnotation(NullableAnnotation.None)).ToDisplayString(FullName);

    /// <summary>A type in full, and the using directive that lets the simplifier shorten it, if that does no harm.</summary>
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

    /// <summary>The type that a word of a repair names.</summary>
    public ITypeSymbol? TypeNamed(string word) =>
        site.Model.LookupNamespacesAndTypes(site.Node.SpanStart, name: word).OfType<ITypeParameterSymbol>().FirstOrDefault()
        ?? DocumentationCommentId.GetFirstSymbolForReferenceId(word, site.Model.Compilation) as ITypeSymbol;

    /// <summary>Replaces an expression with new text around some of its operands, and gives the title. Null if that cannot be done.</summary>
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

    /// <summary>Makes the extension methods of a class visible: by its namespace, or by itself where that would make a name ambiguous.</summary>
    public void UseExtensions(string space, string type) => Edits.Add(_imports.Add(_imports.IsHarmless(space) ? space : $"static {space}.{type}"));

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

    /// <summary>Imports a runtime method, if this rewrite may use it on the receiver and no method of the user's has its name.</summary>
    public bool UseRuntime(SyntaxNode receiver, string method)
    {
        // Builders have helpers on modern .NET only, and a fix must compile on every target. .NET Framework cannot shrink a dictionary.
        bool isMissing = FamilyOf(receiver) switch
        {
            Family.ArrayBuilder => true,
            Family.Dictionary => method is "ShrinkToFit" or "ClearAndShrink" && site.Model.Compilation.ObjectType.ContainingAssembly.Name == "mscorlib",
            _ => false,
        };
        if (!usesRuntime || isMissing || Visible(receiver, method).Any(found => found.ContainingAssembly.Name != "Snugcast"))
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

        string? cast = site.Model.GetTypeInfo(expression) is { Type: null, ConvertedType: { } target } ? $"({Spell(target)})" : null;
        if (cast is null && expression.Parent is ParenthesizedExpressionSyntax)
            expression = expression.Parent;
        if (!IsPrimary(expression))
            Edits.Add(Edit.Before(expression, $"({cast}"));
        Edits.Add(Edit.After(expression, IsPrimary(expression) ? call : $"){call}"));
    }

    /// <summary>Statements go above the comments of the one that they are put before.</summary>
    public void InsertBefore(StatementSyntax statement, params string[] lines)
    {
        bool startsLine = site.Text.StartsLine(statement);
        SyntaxTrivia comment = statement
            .GetLeadingTrivia()
            .Reverse()
            .TakeWhile(trivia => !trivia.IsDirective)
            .LastOrDefault(trivia => trivia.IsKind(SyntaxKind.SingleLineCommentTrivia));
        string gap = startsLine ? site.NewLine + site.Text.IndentAt(statement.SpanStart) : " ";
        Edits.Add(Edit.Insert(startsLine && comment != default ? comment.SpanStart : statement.SpanStart, string.Concat(lines.Select(line => line + gap))));
    }

    public void InsertAfter(StatementSyntax statement, string code)
    {
        if (statement is BlockSyntax { Statements: [.., var last] } && !IsInList(statement))
            InsertAfter(last, code);
        else if (!IsInList(statement))
            Enclose(statement, statement, "", code);
        else if (statement.EndsLine())
            Edits.Add(
                Edit.Insert(
                    statement.FullSpan.End,
                    (IsParagraph(statement) ? site.NewLine : "") + site.Text.IndentAt(statement.SpanStart) + code + site.NewLine
                )
            );
        else
            Edits.Add(Edit.After(statement, $" {code}"));
    }

    /// <summary>Puts a run of statements in a block, below a header and above one more statement, either of which may be empty.</summary>
    public void Enclose(StatementSyntax first, StatementSyntax last, string header, string footer = "")
    {
        string gap = site.Text.StartsLine(first) && last.EndsLine() ? site.NewLine : " ";
        Edits.Add(Edit.Before(first, $"{(header.Length == 0 ? "" : header + gap)}{{{gap}") with { IsFormatted = true, Order = -last.Span.End });
        Close(first, last, gap, footer);
    }

    /// <summary>Ends a new block after the last of its statements.</summary>
    public void Close(StatementSyntax first, StatementSyntax last, string gap, string footer = "")
    {
        int end =
            gap == " " || !last.EndsLine() ? last.Span.End : last.GetTrailingTrivia().First(trivia => trivia.IsKind(SyntaxKind.EndOfLineTrivia)).SpanStart;
        HasFailed |= first
            .Parent!.DescendantTrivia(TextSpan.FromBounds(first.SpanStart, end))
            .Any(trivia => trivia.IsDirective && trivia.SpanStart > first.SpanStart && trivia.SpanStart < end);

        bool isFollowed =
            gap != " "
            && last.Parent is BlockSyntax block
            && block.Statements.Last() != last
            && site.Text.Lines.GetLineFromPosition(last.FullSpan.End).ToString().Trim().Length > 0;
        Edits.Add(new Edit(new TextSpan(end, 0), $"{(footer.Length == 0 ? "" : gap + footer)}{gap}}}{(isFollowed ? gap : "")}", end - first.SpanStart));
    }

    /// <summary>Turns the expression body of a method into a block, with some statements first, or with its own under a header.</summary>
    public void Unfold(ArrowExpressionClauseSyntax arrow, string[] before, string? header = null)
    {
        var method = (MethodDeclarationSyntax)arrow.Parent!;
        bool givesValue = site.Model.GetDeclaredSymbol(method) is { ReturnsVoid: false };
        string opening = string.Concat(before.Prepend("{").Concat(header is null ? [] : [header, "{"]).Select(line => line + site.NewLine));
        SyntaxToken previous = arrow.ArrowToken.GetPreviousToken();
        HasFailed |= method
            .DescendantTrivia(TextSpan.FromBounds(previous.Span.End, arrow.Expression.SpanStart))
            .Any(trivia => trivia.SpanStart >= previous.Span.End && trivia.SpanStart < arrow.Expression.SpanStart && trivia.ToString().Trim().Length > 0);
        Edits.Add(
            Edit.Replace(TextSpan.FromBounds(previous.Span.End, arrow.Expression.SpanStart), site.NewLine + opening + (givesValue ? "return " : "")) with
            {
                IsFormatted = true,
            }
        );
        Edits.Add(Edit.After(method, (header is null ? "" : $"{site.NewLine}}}") + $"{site.NewLine}}}"));
    }

    public void Remove(StatementSyntax statement) =>
        Edits.Add(IsInList(statement) ? Edit.Replace(site.Text.Lines(statement), "") : Edit.Replace(statement.Span, "{ }"));

    /// <summary>A blank line sets off a statement that has others in it.</summary>
    private bool IsParagraph(StatementSyntax statement) =>
        statement is not (ExpressionStatementSyntax or LocalDeclarationStatementSyntax)
        && site.Text.Lines.GetLineFromPosition(statement.SpanStart).End < statement.Span.End;

    private ImmutableArray<ISymbol> Visible(SyntaxNode receiver, string method) =>
        TypeOf(receiver) is { } type
            ? site.Model.LookupSymbols(receiver.SpanStart, type, method, includeReducedExtensionMethods: true)
            : ImmutableArray<ISymbol>.Empty;
}
