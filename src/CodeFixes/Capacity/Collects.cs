using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;

namespace Snugcast.CodeFixes.Capacity;

/// <summary>The rewrites that collect or copy to an exact size.</summary>
internal static class Collects
{
    private const string ListTitle = "Collect with ToSnugList";
    private const string ArrayTitle = "Collect through ToArray, which gives the list its exact size";

    /// <summary>
    /// <c>q.ToList()</c> becomes <c>q.ToSnugList()</c>, and <c>a.Where(p).ToList()</c> becomes <c>a.ToSnugList(p)</c>.
    /// </summary>
    public static string? Rename(Writer writer, SyntaxNode node, SyntaxNode source, bool folds)
    {
        if (node is not InvocationExpressionSyntax collect || NameOf(collect) is not { } name)
            return null;

        string snug = name.Identifier.ValueText.Insert("To".Length, "Snug");
        if (!writer.UseRuntime(source, snug))
            return writer.FamilyOf(collect) == Family.List ? ThroughArray(writer, source) : null;

        if (!IsExtensionCall(writer, collect))
            writer.Replace(
                collect,
                collect.SpanStart,
                name.Identifier.Span.End,
                $"{writer.Name("Snugcast", "SnugEnumerable")}.{snug}"
            );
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
        bool isSameElement = SymbolEqualityComparer.IncludeNullability.Equals(
            target.ItemType(),
            writer.TypeOf(source).ItemType()
        );
        if (!isSameElement || creation.ContainsDirectives)
            return Shrinks.Value(writer, creation, mayBeNull: false);

        // The compiler gives a read-only interface a list that no cast can change.
        string wrapper = target.Implementation(SpecialType.System_Collections_Generic_ICollection_T) is null
            ? ".AsReadOnly()"
            : "";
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

        if (
            types.ConvertedType?.OriginalDefinition.SpecialType == SpecialType.System_Collections_Generic_IEnumerable_T
            && !type.IsValueType
        )
        {
            writer.UseLinq(view);
            writer.Append(view, ConvertsByItself(writer, view) ? ".ToArray()" : ".ToArray().AsEnumerable()");
            writer.AddsThrow = true;
            return "Run the query now and keep its results (what it throws is thrown here)";
        }

        // A stream's fourth argument makes it read-only, which the copy would not be.
        bool isCopyable =
            (type.IsIn(Family.Memory) && !type.Is("System.Buffers.ReadOnlySequence`1"))
            || (
                type.IsIn(Family.MemoryStream)
                && view is BaseObjectCreationExpressionSyntax { ArgumentList.Arguments.Count: 3 }
            );
        if (!isCopyable || view.GetFirstToken().Parent is MemberBindingExpressionSyntax or BracketedArgumentListSyntax)
            return null;

        if (type.GetMembers("ToArray").IsEmpty)
            writer.UseLinq(view);
        bool isWrapped = !ConvertsByItself(writer, view);
        if (isWrapped)
            writer.Edits.Add(
                Edit.Before(
                    view.Parent is ParenthesizedExpressionSyntax ? view.Parent : view,
                    $"new {Writer.Spell(type)}("
                )
            );
        writer.Append(view, isWrapped ? ".ToArray())" : ".ToArray()");
        writer.Rebased = type.Is("System.ArraySegment`1") ? type : null;
        return $"Keep a copy of the slice{(writer.Rebased is null ? "" : " (its Array and Offset change)")}";
    }

    /// <summary>
    /// <c>var l = a.ToList(); l.RemoveAll(x => x &lt; 0);</c> becomes <c>var l = a.ToSnugList(x => x >= 0);</c>.
    /// </summary>
    public static string? FoldCut(Writer writer, SyntaxNode collect, SyntaxNode source, SyntaxNode cut)
    {
        if (
            cut
                is not InvocationExpressionSyntax
                {
                    ArgumentList.Arguments: [var only],
                    Parent: StatementSyntax statement
                }
            || only.Expression is not LambdaExpressionSyntax { ExpressionBody: { } test } lambda
            || statement.DescendantTrivia().Any(trivia => trivia.ToString().Trim().Length > 0)
            || lambda.DescendantTrivia().Any(trivia => trivia.IsKind(SyntaxKind.EndOfLineTrivia))
            || !writer.UseRuntime(source, "ToSnugList")
        )
            return null;

        string opposite =
            $"{lambda.ToString().Substring(0, test.SpanStart - lambda.SpanStart)}{Opposite(writer, test)}";
        bool isPrimary = Writer.IsPrimary(source);
        writer.Replace(collect, collect.SpanStart, source.SpanStart, isPrimary ? "" : "(");
        writer.Replace(collect, source.Span.End, collect.Span.End, $"{(isPrimary ? "" : ")")}.ToSnugList({opposite})");
        writer.Statements.Merge(statement);
        return "Collect only what stays, with ToSnugList";
    }

    /// <summary>
    /// An order is turned round only between whole numbers, since NaN and null are neither below nor above.
    /// </summary>
    private static string Opposite(Writer writer, ExpressionSyntax test)
    {
        if (test is PrefixUnaryExpressionSyntax not && not.IsKind(SyntaxKind.LogicalNotExpression))
            return ((not.Operand as ParenthesizedExpressionSyntax)?.Expression ?? not.Operand).ToString();
        if (
            test is BinaryExpressionSyntax comparison
            && writer.Site.Model.GetOperation(test) is IBinaryOperation { IsLifted: false } operation
        )
        {
            bool isOrdered =
                operation.LeftOperand.Type?.Underlying().SpecialType
                is (>= SpecialType.System_Char and <= SpecialType.System_Decimal)
                    or SpecialType.System_DateTime;
            string? sign = comparison.OperatorToken.Text switch
            {
                "==" => "!=",
                "!=" => "==",
                "<" when isOrdered => ">=",
                "<=" when isOrdered => ">",
                ">" when isOrdered => "<=",
                ">=" when isOrdered => "<",
                _ => null,
            };
            if (sign is not null)
                return $"{comparison.Left} {sign} {comparison.Right}";
        }

        return $"!{Writer.Operand(test)}";
    }

    private static bool ConvertsByItself(Writer writer, SyntaxNode view) =>
        writer.Site.Model.GetOperation(view) is { } operation && writer.Site.Model.ConvertsByItself(operation);

    private static string ThroughArray(Writer writer, SyntaxNode source)
    {
        writer.UseLinq(source);
        writer.Append(source, ".ToArray()");
        return ArrayTitle;
    }

    private static bool Fold(Writer writer, SyntaxNode source)
    {
        if (
            source is not InvocationExpressionSyntax filter
            || !IsExtensionCall(writer, filter)
            || NameOf(filter) is not { } name
        )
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
