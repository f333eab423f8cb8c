using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.FixPlans;

namespace Snugcast.CodeFixes.Capacity;

/// <summary>The rewrites that make growth in a loop linear.</summary>
internal static class Reserves
{
    public static string? Amortise(
        Writer writer,
        FixStep step,
        SyntaxNode resize,
        SyntaxNode collection,
        SyntaxNode? amount
    )
    {
        string count = Shrinks.Count(writer, collection),
            capacity = $"{collection}.Capacity";
        bool isTotal = step.Kind == FixKind.ReserveTotal;
        if (writer.UseRuntime(collection, "Reserve"))
        {
            Surround(
                writer,
                resize,
                amount,
                isTotal ? $"{collection}.Reserve({writer.Math()}.Max(0, " : $"{collection}.Reserve(",
                isTotal ? $" - {count}))" : ")",
                asOperand: isTotal
            );
            return "Grow by doubling with Reserve";
        }

        string doubling = $"{capacity} = {writer.Math()}.Max(2 * {capacity}, {(isTotal ? "" : $"{count} + ")}";
        if (!step.Has(FixOptions.Guarded))
        {
            // The guard evaluates the amount a second time.
            if (
                resize.Parent is not StatementSyntax statement
                || !StatementWriter.IsInList(statement)
                || (amount is not null && writer.Site.Model.GetOperation(amount)?.IsPure() != true)
            )
                return null;
            doubling =
                $"if ({capacity} < "
                + $"{(isTotal ? "" : $"{count} + ")}{(amount is null ? "1" : Writer.Operand(amount))}) "
                + $"{doubling}";
        }
        else if (!isTotal)
        {
            doubling = $"{capacity} = {writer.Math()}.Max(2 * {capacity}, {capacity} + ";
        }

        Surround(writer, resize, amount, doubling, ")", asOperand: !isTotal);
        return "Grow the capacity by doubling";
    }

    public static string? TrimAfterLoop(Writer writer, SyntaxNode trim, SyntaxNode loop)
    {
        if (trim.Parent is not StatementSyntax statement || loop is not StatementSyntax repeating)
            return null;

        writer.Statements.MoveAfter(statement, repeating);
        return "Trim once, after the loop";
    }

    /// <summary>A collection that has just doubled is more than half full, so adding never sets this off.</summary>
    public static string? TrimWhenSparse(Writer writer, SyntaxNode trim, SyntaxNode collection)
    {
        if (trim.Parent is not StatementSyntax statement)
            return null;

        writer.Statements.Guard(
            statement,
            $"{Shrinks.Count(writer, collection)} < {collection}.{Caps.CapacityOf(writer, collection)} / 2"
        );
        return "Trim only when more than half of the room is unused";
    }

    public static string? Drop(Writer writer, SyntaxNode[] statements)
    {
        if (!Array.TrueForAll(statements, statement => statement is StatementSyntax))
            return null;
        Array.ForEach(statements, statement => writer.Statements.Remove((StatementSyntax)statement));
        return "Remove the resize, since adding grows by doubling";
    }

    /// <summary>Replaces all of a resize but its amount, which is one where none is written.</summary>
    private static void Surround(
        Writer writer,
        SyntaxNode resize,
        SyntaxNode? amount,
        string before,
        string after,
        bool asOperand
    )
    {
        if (amount is null)
        {
            writer.Replace(resize, resize.SpanStart, resize.Span.End, $"{before}1{after}");
            return;
        }

        bool wraps =
            asOperand
            && !Writer.IsPrimary(amount)
            && amount is not CastExpressionSyntax
            && !amount.IsKind(SyntaxKind.AddExpression);
        writer.Replace(resize, resize.SpanStart, amount.SpanStart, wraps ? $"{before}(" : before);
        writer.Replace(resize, amount.Span.End, resize.Span.End, wraps ? $"){after}" : after);
    }
}
