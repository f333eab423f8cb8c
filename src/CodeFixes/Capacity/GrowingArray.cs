using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.FixPlans;

namespace Snugcast.CodeFixes.Capacity;

/// <summary>The rewrites of a local array that a loop regrows.</summary>
internal sealed class GrowingArray(
    Writer writer,
    StatementSyntax loop,
    ILocalSymbol local,
    Appends appends,
    string array
)
{
    private bool IsArray => local.Type is IArrayTypeSymbol;

    private string Element => Writer.Spell(local.Type.ItemType()!);

    private string Immutable => writer.Name("System.Collections.Immutable", "ImmutableArray");

    private string Builder =>
        IsArray ? $"{writer.Name("System.Collections.Generic", "List")}<{Element}>" : $"{Immutable}<{Element}>.Builder";

    private string Copy => IsArray ? $"new {Builder}({array})" : $"{array}.ToBuilder()";

    /// <summary>A loop that is left only by <c>return</c> has no code after it.</summary>
    private bool FallsThrough => writer.Site.Model.AnalyzeControlFlow(loop)?.EndPointIsReachable != false;

    public static GrowingArray? At(Writer writer, SyntaxNode loop, SyntaxNode array) =>
        loop is StatementSyntax statement
        && writer.Site.Model.GetOperation(loop) is { } repeating
        && writer.Site.Model.GetSymbolInfo(array).Symbol is ILocalSymbol local
        && local.Type.ItemType() is not null
            ? new(writer, statement, local, new Appends(local, repeating), array.ToString())
            : null;

    /// <summary>Adds to a list in the loop, and makes the array of it afterwards.</summary>
    public string Gather(bool startsShared)
    {
        string list = writer.Site.FreshName($"{local.Name}{(IsArray ? "List" : "Builder")}"),
            result = $"{list}.{(IsArray ? "ToArray" : "ToImmutable")}()";
        (string? start, string end) = Start(list, result, startsShared);
        writer.Statements.Surround(loop, start, FallsThrough ? end : null);

        foreach (Append append in appends.All)
            Add(append, startsShared ? $"({list} ??= {Copy})" : list, list);
        foreach (IOperation use in appends.Others)
        {
            SyntaxNode replaced = Appends.IsLength(use) ? use.Parent!.Syntax : use.Syntax;
            writer.Replace(
                replaced,
                replaced.SpanStart,
                replaced.Span.End,
                Appends.IsLength(use) ? $"{list}.Count"
                    : Appends.IsReturned(use) ? result
                    : list
            );
        }

        return $"Gather the elements in a {(IsArray ? "list" : "builder")}";
    }

    /// <summary>Keeps the array and the code that fills it. A new local takes the place of its length.</summary>
    public string Double()
    {
        string length = writer.Site.FreshName($"{local.Name}Length");
        List<SyntaxNode> replaced = [];
        foreach (IInvocationOperation resize in appends.Mentions.Select(Appends.Resize).OfType<IInvocationOperation>())
        {
            IOperation size = resize.Argument(1)!;
            IOperation? step =
                size is IBinaryOperation { OperatorKind: BinaryOperatorKind.Add } sum
                && sum.LeftOperand is IPropertyReferenceOperation { Instance: { } measured }
                && local.SameAs(measured.Variable())
                && Appends.IsLength(measured)
                && sum.RightOperand.IsPure()
                    ? sum.RightOperand
                    : null;
            var statement = (StatementSyntax)resize.Parent!.Syntax;
            SyntaxNode kept = (step ?? size).Syntax;
            replaced.AddRange(step is null ? [] : [((IBinaryOperation)size).LeftOperand.Syntax]);
            writer.Replace(statement, statement.SpanStart, kept.SpanStart, $"{length} {(step is null ? "=" : "+=")} ");
            writer.Replace(statement, kept.Span.End, statement.Span.End, ";");
            writer.Statements.InsertAfter(
                statement,
                writer.Statements.If(
                    $"{array}.Length < {length}",
                    Resize($"{writer.Math()}.Max({length}, 2 * {array}.Length)"),
                    statement
                )
            );
        }

        foreach (
            SyntaxNode read in appends
                .Mentions.Where(Appends.IsLength)
                .Select(use => use.Parent!.Syntax)
                .Except(replaced)
        )
            writer.Replace(read, read.SpanStart, read.Span.End, length);
        foreach (IOperation returned in appends.Mentions.Where(Appends.IsReturned))
            writer.Statements.InsertBefore((StatementSyntax)returned.User()!.Syntax, Resize(length));
        writer.Statements.Surround(loop, $"int {length} = {array}.Length;", FallsThrough ? Resize(length) : null);
        return "Grow the array by doubling, and cut it to its length after the loop";
    }

    private static bool IsEmpty(IOperation? start) =>
        start?.AsWritten() is { } value
        && (
            value is IArrayCreationOperation { DimensionSizes: [{ ConstantValue.Value: 0 }] }
            || (value.Member() is { Name: "Empty", IsStatic: true } empty && empty.IsFramework())
            || (value.Kind == NewerRoslyn.CollectionExpression && !value.Children.Any())
        );

    private string Resize(string size) => $"{writer.Name("System", "Array")}.Resize(ref {array}, {size});";

    /// <summary>
    /// The statements before and after the loop. An array that is empty until then gives its declaration to the list,
    /// and is declared after it.
    /// </summary>
    private (string? Before, string After) Start(string list, string result, bool startsShared)
    {
        if (startsShared)
        {
            string mark = writer.Site.Model.GetNullableContext(loop.SpanStart).AnnotationsEnabled() ? "?" : "";
            return (
                $"{Builder}{mark} {list} = null;",
                writer.Statements.If($"{list} != null", $"{array} = {result};", loop)
            );
        }

        if (
            local.DeclaringSyntaxReferences[0].GetSyntax()
                is VariableDeclaratorSyntax { Initializer.Value: var start } variable
            && variable.Parent is VariableDeclarationSyntax { Variables.Count: 1, Parent: { } before } declaration
            && before.Parent == loop.Parent
            && !appends.IsUsedBefore
            && IsEmpty(writer.Site.Model.GetOperation(start))
        )
        {
            writer.Replace(
                before,
                before.SpanStart,
                before.Span.End,
                $"var {list} = {(IsArray ? $"new {Builder}()" : $"{Immutable}.CreateBuilder<{Element}>()")};"
            );
            return (null, $"{declaration.Type} {array} = {result};");
        }

        return ($"var {list} = {Copy};", $"{array} = {result};");
    }

    private void Add(Append append, string first, string list)
    {
        string Call(string receiver, Piece piece) => $"{receiver}.{(piece.IsMany ? "AddRange" : "Add")}(";
        var statement = (StatementSyntax)append.Statement.Syntax;
        SyntaxNode value = append.Pieces[0].Value.Syntax;
        writer.Replace(statement, statement.SpanStart, value.SpanStart, Call(first, append.Pieces[0]));
        writer.Replace(statement, value.Span.End, statement.Span.End, ");");
        if (append.Pieces.Count > 1)
        {
            string gap =
                writer.Site.Text.StartsLine(statement) && statement.EndsLine()
                    ? writer.Site.NewLine + writer.Site.Text.IndentAt(statement.SpanStart)
                    : " ";
            writer.Statements.InsertAfter(
                statement,
                string.Join(gap, append.Pieces.Skip(1).Select(piece => $"{Call(list, piece)}{piece.Value.Syntax});"))
            );
        }

        if (append.Resize?.Syntax is StatementSyntax resize)
            writer.Statements.Merge(resize);
    }
}
