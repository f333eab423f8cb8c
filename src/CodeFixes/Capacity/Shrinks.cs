using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Apis;

namespace Snugcast.CodeFixes.Capacity;

/// <summary>The rewrites that give a collection's capacity back.</summary>
internal static class Shrinks
{
    private const string ShrinkTitle = "Give the unused capacity back with ShrinkToFit";

    public static string? Before(Writer writer, SyntaxNode variable, bool mayBeNull)
    {
        if (StatementWriter.StatementOf(variable) is not { } store || !StatementWriter.IsInList(store))
            return Value(writer, variable, mayBeNull);
        if (Statement(writer, variable, mayBeNull) is not var (code, title))
            return null;

        writer.Statements.InsertBefore(store, code);
        return title;
    }

    public static string? After(Writer writer, SyntaxNode variable, SyntaxNode change, bool mayBeNull)
    {
        if (Statement(writer, variable, mayBeNull) is not var (code, title))
            return null;

        if (change is StatementSyntax last)
            writer.Statements.InsertAfter(last, code);
        else if (change.Parent is LambdaExpressionSyntax)
            writer.Edits.AddRange([Edit.Before(change, "{ "), Edit.After(change, $"; {code} }}")]);
        else if (change.Parent is ArrowExpressionClauseSyntax { Parent: MethodDeclarationSyntax } arrow)
            writer.Statements.Unfold(arrow, [], after: code);
        else
            return null;
        return title;
    }

    /// <summary>A list that is seen through an interface has no capacity to set, and is copied.</summary>
    public static string? Value(Writer writer, SyntaxNode value, bool mayBeNull)
    {
        string method = (writer.FamilyOf(value) & Family.Growable) != 0 ? "ShrinkToFit" : "ToSnugList";
        if (value is not ExpressionSyntax || !writer.UseRuntime(value, method))
            return null;

        writer.Append(value, $"{(mayBeNull ? "?" : "")}.{method}()");
        return method == "ShrinkToFit" ? ShrinkTitle : "Keep an exact copy made with ToSnugList";
    }

    /// <summary>The count as an <c>int</c>, as code.</summary>
    public static string Count(Writer writer, SyntaxNode collection) =>
        writer.FamilyOf(collection) switch
        {
            Family.StringBuilder => $"{collection}.Length",
            Family.MemoryStream => $"(int){collection}.Length",
            _ => $"{collection}.Count",
        };

    private static (string Code, string Title)? Statement(Writer writer, SyntaxNode variable, bool mayBeNull)
    {
        string access = mayBeNull ? $"{variable}?." : $"{variable}.";
        if (writer.UseRuntime(variable, "ShrinkToFit"))
            return ($"{access}ShrinkToFit();", ShrinkTitle);
        if ((writer.FamilyOf(variable) & (Family.Text | Family.ArrayBuilder)) != 0)
            return (
                $"{(mayBeNull ? $"if ({variable} != null) " : "")}{variable}.Capacity = {Count(writer, variable)};",
                "Set the capacity to the length"
            );
        return writer.TypeOf(variable)?.GetMembers("TrimExcess").IsEmpty == false
            ? ($"{access}TrimExcess();", "Give the unused capacity back with TrimExcess")
            : null;
    }
}
