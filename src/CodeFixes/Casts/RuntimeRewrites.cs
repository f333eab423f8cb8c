using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.FixPlans;

namespace Snugcast.CodeFixes.Casts;

/// <summary>The rewrites that call <c>Reinterpret</c>.</summary>
internal sealed class RuntimeRewrites(Writer writer, Site cast, FixStep step) : CastRewrites(writer, cast, step)
{
    private const string Zeroes = "which zeroes the padding";

    private string Reinterpret => Writer.Name("Snugcast", "Reinterpret");

    private string Pair => $"<{From}, {To}>";

    private bool IsOpen => Substitution.IsOpen(Cast.From) || Substitution.IsOpen(Cast.To);

    /// <summary>The last arguments of a call, and its bracket.</summary>
    private string Close
    {
        get
        {
            string[] waived =
            [
                .. new[] { FixOptions.AssumeAlignment, FixOptions.AssumeSafety, FixOptions.AssumeValidity }
                    .Where(Step.Has)
                    .Select(flag =>
                        $"{Writer.Name("Snugcast", "Assumptions")}.{flag.ToString().Substring("Assume".Length)}"
                    ),
            ];
            return (waived.Length == 0 ? "" : $", {string.Join(" | ", waived)}")
                + (Step.Has(FixOptions.Permissive) ? $", {Writer.Name("Snugcast", "LengthGuard")}.Permissive" : "")
                + ")";
        }
    }

    /// <summary>Adds the edits and gives the title. Null if the code cannot take the rewrite.</summary>
    public string? Write()
    {
        Writer.DependsOnCallers = Step.Kind is FixKind.View or FixKind.Read || IsOpen;
        return Step.Kind switch
        {
            FixKind.Extend => Writer.Splice(
                Cast.Value(),
                "Use Reinterpret.Extend, which fills with zeros",
                $"{Reinterpret}.Extend{Pair}(",
                Cast.Loaded(),
                Close
            ),
            FixKind.Value => Writer.Splice(
                Cast.Value(),
                $"Use Reinterpret.Value{Throws()}",
                $"{Reinterpret}.Value{Pair}(",
                Cast.Loaded(),
                Close
            ),
            FixKind.StoreValue when Cast.Stored() is var (store, value) => Writer.Splice(
                store,
                $"Assign Reinterpret.Value{Throws()}",
                Cast.Subject(),
                $" = {Reinterpret}.Value<{To}, {From}>(",
                value,
                Close
            ),
            FixKind.Ref => Writer.Splice(
                Cast.Operation,
                $"Use Reinterpret.Ref{Throws(Misaligned())}",
                $"{Reinterpret}.Ref{Pair}(ref ",
                Cast.Source,
                Close
            ),
            FixKind.View => View(),
            FixKind.Read => Writer.Splice(
                Cast.Value(),
                $"Use Reinterpret.Read{Throws(TooFewBytes)}",
                [$"{Reinterpret}.Read<{To}>(", .. Bytes, Close]
            ),
            FixKind.TryRead => Writer.Splice(
                Cast.Operation,
                "Use Reinterpret.TryRead (false on an invalid value)",
                $"{Reinterpret}.TryRead(",
                Cast.Source.AsWritten(),
                ", out ",
                TypedOutput(),
                ", out _",
                Close
            ),
            FixKind.StoreBytes when Cast.Stored() is var (store, value) => StoreBytes(store, value.AsWritten()),
            FixKind.Send when Cast.Shown() is var (view, values, isOne) => Send(
                view,
                isOne ? [values] : SpanOf(values)
            ),
            FixKind.StackBytes when Cast.Shown() is var (view, value, _) => StackBytes(view, value),
            FixKind.HeapBytes when Cast.Shown() is var (view, values, _) => Copy(
                view,
                $"Copy with Reinterpret.CopyBytes, {Zeroes}",
                [$"{Reinterpret}.CopyBytes(", .. SpanOf(values), ")"]
            ),
            FixKind.CopyElements => CopyElements(),
            FixKind.ViewCollection when Cast.Collections() is var (_, from, to) => ViewCollection(from, to),
            FixKind.CopyCollection when Cast.Collections() is var (method, from, to) => Writer.Splice(
                Cast.Operation,
                $"Copy with Reinterpret.{method}{Writer.Throws(method == "ToArray" ? null : "null")}",
                $"{Reinterpret}.{method}<{Writer.Spell(from)}, {Writer.Spell(to)}>(",
                Cast.Source.Unconverted(),
                Close
            ),
            _ => null,
        };
    }

    /// <summary>The new ways to throw, as a title says them.</summary>
    private string Throws(params string?[] ways)
    {
        string? types = IsOpen ? "unsound types" : null;
        bool validates = !Step.Has(FixOptions.AssumeValidity) && Writer.Site.LayoutOf(Cast.To)?.HasRestriction == true;
        return Writer.Throws([.. ways, types, validates ? "an invalid value" : null]);
    }

    private string? Misaligned() =>
        Step.Has(FixOptions.AssumeAlignment)
        || Cast.To.SpecialType is SpecialType.System_Byte or SpecialType.System_Boolean
            ? null
            : "a misaligned start";

    /// <summary>
    /// The type argument is inferred from the variable, so one that is declared with <c>var</c> gets its type.
    /// </summary>
    private object? TypedOutput() =>
        Cast.Operation.Argument(1)?.Syntax switch
        {
            DeclarationExpressionSyntax { Type.IsVar: true } declared => $"{To} {declared.Designation}",
            _ => Cast.Operation.Argument(1),
        };

    private string? View()
    {
        IOperation source = Cast.Source.AsWritten();
        bool isSpan = Cast.Operation.Type!.IsRefLikeType,
            isWritable = !Cast.Operation.Type.IsReadOnlyView();
        string method =
            !isSpan ? "Memory"
            : Cast.To.SpecialType == SpecialType.System_Byte && source.Type.IsView() ? "Bytes"
            : "Span";

        // A read-only view of a writable source must not pick the writable overload, which asks more of the types.
        object?[] operand =
            source.Type.IsView() && source.Type.IsReadOnlyView() != isWritable ? [source]
            : isWritable ? SpanOf(source)
            : [$"({Writer.Spell(Cast.Source.Type!)})", Splice.Primary(source)];
        string title =
            Step.Has(FixOptions.Permissive) && Step.Has(FixOptions.OptIn)
                ? $"Use Reinterpret.{method}, and state that any tail is unwanted"
                : $"Use Reinterpret.{method}";
        return Writer.Splice(
            Cast.Operation,
            title
                + (Step.Has(FixOptions.AssumeAlignment) ? ", at any address" : "")
                + Throws(Step.Has(FixOptions.Permissive) || method == "Bytes" ? null : "a tail", Misaligned()),
            [$"{Reinterpret}.{method}{(method == "Bytes" ? "" : Pair)}(", .. operand, Close]
        );
    }

    private string? StoreBytes(IOperation store, IOperation value)
    {
        // The value is converted as the old type argument had it.
        bool isTargetTyped =
            value.Syntax is ImplicitObjectCreationExpressionSyntax or LiteralExpressionSyntax { Token.Text: "default" };
        string call = $"{Reinterpret}.CopyBytes{(value.Type.SameAs(Cast.To) && !isTargetTyped ? "" : $"<{To}>")}(";
        string title = $"Use Reinterpret.CopyBytes, {Zeroes} and takes any address{Writer.Throws(TooFewBytes)}";
        return value.Syntax.SpanStart < Cast.Source.Syntax.SpanStart
            ? Writer.Splice(store, title, [call, value, ", ", .. Bytes, ")"])
            : Writer.Splice(store, title, call, value, $", {Splice.Text(Bytes)})");
    }

    private string? Send(IOperation view, object?[] values)
    {
        // A local that only takes the bytes to the next statement goes.
        IOperation sent = view.OnlyUse();
        if (sent != view)
        {
            Writer.Statements.Merge(view.OwnStatement()!);
            values = [Splice.Text(values)];
        }

        return Operands.Sink(sent) switch
        {
            (var call, var destination, true) => Writer.Splice(
                call,
                $"Use Reinterpret.CopyBytes, {Zeroes}",
                [$"{Reinterpret}.CopyBytes(", .. values, ", ", destination, ")"]
            ),
            var (call, destination, _) => Writer.Splice(
                call,
                $"Use Reinterpret.Write, {Zeroes}",
                [$"{Reinterpret}.Write(", destination, ", ", .. values, ")"]
            ),
            _ => null,
        };
    }

    private string? StackBytes(IOperation view, IOperation value)
    {
        // A local that only names the bytes becomes the buffer.
        var named = view.Declarator()?.Syntax.Parent?.Parent as LocalDeclarationStatementSyntax;
        string name = named?.Declaration.Variables[0].Identifier.Text ?? Writer.Site.FreshName("bytes");
        string[] lines =
        [
            $"{Writer.Name("System", "Span")}<byte> {name} = stackalloc byte[{Writer.SizeOf(Cast.From)}];",
            $"{Reinterpret}.CopyBytes({value.Syntax}, {name});",
        ];
        if (named is not null)
        {
            Writer.Replace(named, named.SpanStart, named.Span.End, lines[0]);
            Writer.Statements.InsertAfter(named, lines[1]);
        }
        else
        {
            Writer.Replace(view.Syntax, view.Syntax.SpanStart, view.Syntax.Span.End, name);
            if (view.OwnStatement() is { } statement)
                Writer.Statements.InsertBefore(statement, lines);
            else
                Writer.Statements.Unfold(view.OwnArrow()!, lines);
        }

        return $"Copy to the stack with Reinterpret.CopyBytes, {Zeroes}";
    }

    private string? CopyElements()
    {
        IOperation source = Cast.Source.AsWritten();
        return Copy(
            Cast.Operation,
            $"Copy with Reinterpret.ToArray{Throws()}",
            [$"{Reinterpret}.ToArray{Pair}(", .. source.Type is IArrayTypeSymbol ? [source] : SpanOf(source), Close]
        );
    }

    /// <summary>An array in place of a view, and of a <c>ToArray</c> that followed it.</summary>
    private string? Copy(IOperation view, string title, object?[] pieces) =>
        view.IsCopiedNext()
            ? Writer.Splice(view.User(), title, pieces)
            : Writer.Splice(view, title, pieces, AsView(view));

    private string? ViewCollection(ITypeSymbol from, ITypeSymbol to)
    {
        IOperation source = Cast.Source.Unconverted();
        string span = Writer.Name("System", Step.Has(FixOptions.ReadOnly) ? "ReadOnlySpan" : "Span");
        object?[] elements =
            source.Type is IArrayTypeSymbol
                ? SpanOf(source)
                : [$"{Writer.Name("System.Runtime.InteropServices", "CollectionsMarshal")}.AsSpan(", source, ")"];
        Retype(Cast.Operation, () => $"{span}<{Writer.Spell(to)}>");
        foreach (
            IOperation use in Cast
                .Operation.Uses()
                .Where(use => use.IsMeasured() && source.Type is not IArrayTypeSymbol)
        )
            Writer.Edits.Add(Edit.Replace(use.User()!.Syntax.GetLastToken().Span, "Length"));
        return Writer.Splice(
            Cast.Operation,
            "View the elements with Reinterpret.Span",
            [
                $"{Reinterpret}.Span<{Writer.Spell(from)}, "
                    + $"{Writer.Spell(to)}"
                    + $">({(Step.Has(FixOptions.ReadOnly) ? $"({span}<{Writer.Spell(from)}>)" : "")}",
                .. elements,
                Close,
            ]
        );
    }
}
