using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;

namespace Snugcast.CodeFixes.Capacity;

/// <summary>The rewrites that collect or copy to an exact size.</summary>
internal static class Collects
{
    private const string ListTitle = "Collect with ToSnugList";
    private const string ArrayTitle = "Collect through ToArray, which gives the list its exact size";

    /// <summary><c>q.ToList()</c> becomes <c>q.ToSnugList()</c>, and <c>a.Where(p).ToList()</c> becomes <c>a.ToSnugList(p)</c>.</summary>
    public static string? Rename(Writer writer, SyntaxNode node, SyntaxNode source, bool folds)
    {
        if (node is not InvocationExpressionSyntax collect || NameOf(collect) is not { } name)
            return null;

        string snug = name.Identifier.ValueText.Insert("To".Length, "Snug");
        if (!writer.UseRuntime(source, snug))
            return writer.FamilyOf(collect) == Family.List ? ThroughArray(writer, source) : null;

        if (!IsExtensionCall(writer, collect))
            writer.Replace(collect, collect.SpanStart, name.Identifier.Span.End, $"SnugEnumerable.{snug}");
        else if (
            folds
            && (collect.Expression as MemberAccessExpressionSyntax)?.Expression == source
            && !HasDirectivesAfter(collect, source)
            && Fold(writer, source)
        )
            writer.Replace(collect, source.Span.End, collect.Span.End, "");
        else
            writer.Edits.Add(Edit.Replace(name.Identifier.Span, snug));
        return $"Collect with {snug}";
    }

    /// <summary><c>new List&lt;T&gt;(q)</c> and <c>[.. q]</c> become <c>q.ToSnugList()</c>.</summary>
    public static string? FromSource(Writer writer, SyntaxNode creation, SyntaxNode source, bool folds)
    {
        if (!writer.UseRuntime(source, "ToSnugList"))
            return ThroughArray(writer, source);

        ITypeSymbol? target = writer.TypeOf(creation);
        bool isSameElement = SymbolEqualityComparer.IncludeNullability.Equals(target.ItemType(), writer.TypeOf(source).ItemType());
        if (!isSameElement || creation.ContainsDirectives)
            return Shrinks.Value(writer, creation, mayBeNull: false);

        // The compiler gives a read-only interface a list that no cast can change.
        string wrapper = target.Implementation(SpecialType.System_Collections_Generic_ICollection_T) is null ? ".AsReadOnly()" : "";
        bool isFolded = folds && Fold(writer, source),
            isPrimary = Writer.IsPrimary(source);
        writer.Replace(creation, creation.SpanStart, source.SpanStart, isPrimary ? "" : "(");
        writer.Replace(
            creation,
            source.Span.End,
            creation.Span.End,
            (
                isFolded ? ""
                : isPrimary ? ".ToSnugList()"
                : ").ToSnugList()"
            ) + wrapper
        );
        return ListTitle;
    }

    public static string? CopyView(Writer writer, SyntaxNode view)
    {
        TypeInfo types = writer.Site.Model.GetTypeInfo(view);
        if (view is not ExpressionSyntax || types.Type is not { } type)
            return null;

        if (types.ConvertedType?.OriginalDefinition.SpecialType == SpecialType.System_Collections_Generic_IEnumerable_T && !type.IsValueType)
        {
            writer.UseLinq(view);
            writer.Append(
                view,
                view.Parent is AssignmentExpressionSyntax { Parent: ExpressionStatementSyntax } ? ".ToArray()" : ".ToArray().AsEnumerable()"
            );
            return "Run the query now and keep its results (what it throws is thrown here)";
        }

        // A stream's fourth argument makes it read-only, which the copy would not be.
        bool isCopyable =
            (type.IsIn(Family.Memory) && !type.Is("System.Buffers.ReadOnlySequence`1"))
            || (type.IsIn(Family.MemoryStream) && view is BaseObjectCreationExpressionSyntax { ArgumentList.Arguments.Count: 3 });
        if (!isCopyable || view.GetFirstToken().Parent is MemberBindingExpressionSyntax or BracketedArgumentListSyntax)
            return null;

        if (type.GetMembers("ToArray").IsEmpty)
            writer.UseLinq(view);
        SyntaxNode whole = view.Parent is ParenthesizedExpressionSyntax ? view.Parent : view;
        writer.Edits.Add(Edit.Before(whole, $"new {writer.Spell(type, view)}("));
        writer.Append(view, ".ToArray())");
        return "Keep a copy of the slice";
    }

    private static string ThroughArray(Writer writer, SyntaxNode source)
    {
        writer.UseLinq(source);
        writer.Append(source, ".ToArray()");
        return ArrayTitle;
    }

    private static bool Fold(Writer writer, SyntaxNode source)
    {
        if (source is not InvocationExpressionSyntax filter || !IsExtensionCall(writer, filter) || NameOf(filter) is not { } name)
            return false;

        writer.Edits.Add(Edit.Replace(name.Identifier.Span, "ToSnugList"));
        return true;
    }

    private static bool HasDirectivesAfter(SyntaxNode outer, SyntaxNode inner) =>
        outer.DescendantTrivia().Any(trivia => trivia.IsDirective && trivia.SpanStart >= inner.Span.End);

    private static bool IsExtensionCall(Writer writer, InvocationExpressionSyntax call) =>
        writer.Site.Model.GetSymbolInfo(call).Symbol is IMethodSymbol { MethodKind: MethodKind.ReducedExtension };

    private static SimpleNameSyntax? NameOf(InvocationExpressionSyntax call) =>
        call.Expression switch
        {
            MemberAccessExpressionSyntax access => access.Name,
            MemberBindingExpressionSyntax binding => binding.Name,
            var name => name as SimpleNameSyntax,
        };
}
