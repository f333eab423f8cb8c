using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Repairs;

namespace Snugcast.CodeFixes.Capacity;

/// <summary>The rewrites that make growth in a loop linear.</summary>
internal static class Reserves
{
    public static string? Amortise(Writer writer, RepairStep step, SyntaxNode resize, SyntaxNode collection, SyntaxNode? amount)
    {
        string count = Shrinks.Count(writer, collection),
            capacity = $"{collection}.Capacity";
        bool isTotal = step.Kind == RepairKind.ReserveTotal;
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
        if (!step.Has(RepairOptions.Guarded))
        {
            // The guard evaluates the amount a second time.
            if (resize.Parent is not StatementSyntax statement || !Writer.IsInList(statement) || amount?.DescendantNodesAndSelf().Any(HasEffect) == true)
                return null;
            doubling = $"if ({capacity} < {(isTotal ? "" : $"{count} + ")}{(amount is null ? "1" : Writer.Operand(amount))}) {doubling}";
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
        if (trim.Parent is not StatementSyntax statement || loop is not StatementSyntax repeating || statement.ContainsDirectives)
            return null;

        writer.Remove(statement);
        writer.InsertAfter(repeating, statement.ToString());
        return "Trim once, after the loop";
    }

    public static string? Drop(Writer writer, SyntaxNode[] statements)
    {
        if (Array.Exists(statements, statement => statement is not StatementSyntax || statement.ContainsDirectives))
            return null;
        Array.ForEach(statements, statement => writer.Remove((StatementSyntax)statement));
        return "Remove the resize, since adding grows by doubling";
    }

    /// <summary>An array that starts empty right before the loop is declared after it instead.</summary>
    public static string? Gather(Writer writer, SyntaxNode loop, SyntaxNode array, SyntaxNode item, SyntaxNode[] statements)
    {
        if (
            writer.Site.Model.GetSymbolInfo(array).Symbol is not ILocalSymbol local
            || local.Type.ItemType() is not { } element
            || loop is not StatementSyntax { Parent: BlockSyntax block } repeating
            || Array.Exists(statements, statement => statement.ContainsDirectives)
        )
            return null;

        bool isArray = local.Type is IArrayTypeSymbol;
        string name = writer.Site.FreshName($"{local.Name}{(isArray ? "List" : "Builder")}"),
            result = $"{name}.{(isArray ? "ToArray" : "ToImmutable")}()";
        string List(string items) => $"new {writer.Name("System.Collections.Generic", "List")}<{Writer.Spell(element)}>({items})";
        if (
            block.Statements.ElementAtOrDefault(block.Statements.IndexOf(repeating) - 1)
                is LocalDeclarationStatementSyntax { Declaration: { Variables: [{ Initializer.Value: var start } variable] } declaration } before
            && local.SameAs(writer.Site.Model.GetDeclaredSymbol(variable))
            && IsEmpty(writer.Site.Model.GetOperation(start))
        )
        {
            string builder = isArray ? List("") : $"{writer.Name("System.Collections.Immutable", "ImmutableArray")}.CreateBuilder<{Writer.Spell(element)}>()";
            writer.Replace(before, before.SpanStart, before.Span.End, $"var {name} = {builder};");
            writer.InsertAfter(repeating, $"{declaration.Type} {array} = {result};");
        }
        else
        {
            writer.InsertBefore(repeating, $"var {name} = {(isArray ? List($"{array}") : $"{array}.ToBuilder()")};");
            writer.InsertAfter(repeating, $"{array} = {result};");
        }

        writer.Replace(statements[0], statements[0].SpanStart, item.SpanStart, $"{name}.Add(");
        writer.Replace(statements[0], item.Span.End, statements[0].Span.End, ");");
        foreach (SyntaxNode resize in statements.Skip(1))
            writer.Remove((StatementSyntax)resize);
        return $"Gather the elements in a {(isArray ? "list" : "builder")}";
    }

    private static bool IsEmpty(IOperation? start) =>
        start?.AsWritten() is { } value
        && (
            value is IArrayCreationOperation { DimensionSizes: [{ ConstantValue.Value: 0 }] }
            || (value.Member() is { Name: "Empty", IsStatic: true } empty && empty.IsFramework())
            || (value.Kind == NewerRoslyn.CollectionExpression && !value.Children.Any())
        );

    private static bool HasEffect(SyntaxNode node) =>
        node is InvocationExpressionSyntax or AssignmentExpressionSyntax or AwaitExpressionSyntax or PostfixUnaryExpressionSyntax
        || node.IsKind(SyntaxKind.PreIncrementExpression);

    /// <summary>Replaces all of a resize but its amount, which is one where none is written.</summary>
    private static void Surround(Writer writer, SyntaxNode resize, SyntaxNode? amount, string before, string after, bool asOperand)
    {
        if (amount is null)
        {
            writer.Replace(resize, resize.SpanStart, resize.Span.End, $"{before}1{after}");
            return;
        }

        bool wraps = asOperand && !Writer.IsPrimary(amount) && amount is not CastExpressionSyntax && !amount.IsKind(SyntaxKind.AddExpression);
        writer.Replace(resize, resize.SpanStart, amount.SpanStart, wraps ? $"{before}(" : before);
        writer.Replace(resize, amount.Span.End, resize.Span.End, wraps ? $"){after}" : after);
    }
}
