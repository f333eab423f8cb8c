using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.FixPlans;

namespace Snugcast.CodeFixes.Casts;

/// <summary>The rewrites of a cast that need only the framework.</summary>
internal sealed class FrameworkRewrites(Writer writer, Site cast, FixStep step) : CastRewrites(writer, cast, step)
{
    private string Short => Writer.Throws(TooFewBytes);

    private object[] Address => Cast.SourceIsVariable ? ["ref ", Cast.Source] : [Cast.Source];

    /// <summary>The one value that the site reads: its variable, or the first element of its buffer.</summary>
    private object?[] First =>
        Cast.Loaded() is { } variable ? [Splice.Primary(variable)] : [Splice.Primary(Cast.Source.AsWritten()), "[0]"];

    /// <summary>Adds the edits and gives the title. Null if the code cannot take the rewrite.</summary>
    public string? Write() =>
        Step.Kind switch
        {
            FixKind.Convert => Convert(),
            FixKind.NotZero => Cast.MemoryOp == MemoryOp.SpanCast ? TestEach() : Test(),
            FixKind.Construct => Construct(),
            FixKind.CopyVariable => Writer.Splice(
                Cast.Operation,
                "Return a copy of the value",
                "new[] { ",
                Cast.Loaded(),
                $" }}{AsView(Cast.Operation)}"
            ),
            FixKind.LittleEndian => Writer.Splice(
                Cast.Value(),
                $"Use BinaryPrimitives, little-endian{Short}",
                [
                    $"{Writer.Name("System.Buffers.Binary", "BinaryPrimitives")}.Read{Cast.To.Name}LittleEndian(",
                    .. Bytes,
                    ")",
                ]
            ),
            FixKind.FrameworkRead when Cast.Bytes() is ({ Type: IArrayTypeSymbol } array, var index) => Writer.Splice(
                Cast.Value(),
                $"Use BitConverter{Short}",
                $"{Writer.Name("System", "BitConverter")}.To{Cast.To.Name}(",
                array,
                ", ",
                index ?? (object)"0",
                ")"
            ),
            FixKind.FrameworkRead => Writer.Splice(
                Cast.Value(),
                $"Use MemoryMarshal.Read{Short}",
                [$"{Writer.Name("System.Runtime.InteropServices", "MemoryMarshal")}.Read<{To}>(", .. Bytes, ")"]
            ),
            FixKind.Unaligned when Cast.Stored() is var (store, value) => Writer.Splice(
                store,
                "Use Unsafe.WriteUnaligned",
                [
                    $"{Writer.Unsafe()}.WriteUnaligned{(value.AsWritten().Type.SameAs(Cast.To) ? "" : $"<{To}>")}(",
                    .. Address,
                    ", ",
                    value,
                    ")",
                ]
            ),
            FixKind.Unaligned => Writer.Splice(
                Cast.Value(),
                "Use Unsafe.ReadUnaligned",
                [$"{Writer.Unsafe()}.ReadUnaligned<{To}>(", .. Address, ")"]
            ),
            _ => null,
        };

    private static bool IsSigned(ITypeSymbol type) =>
        type.Underlying().SpecialType
            is SpecialType.System_SByte
                or SpecialType.System_Int16
                or SpecialType.System_Int32
                or SpecialType.System_Int64
                or SpecialType.System_IntPtr;

    /// <summary>
    /// A whole number that does not fit must not be cut in silence, and a negative one must not throw in a checked
    /// project.
    /// </summary>
    private string? Convert()
    {
        bool narrows = Cast.To.IsWhole() && Writer.Site.LayoutOf(Cast.To)?.Size < Writer.Site.LayoutOf(Cast.From)?.Size;
        string context =
            narrows ? "checked"
            : IsSigned(Cast.From) && Cast.To.IsWhole() && !IsSigned(Cast.To) ? "unchecked"
            : "";
        return Writer.Splice(
            Cast.Value(),
            $"Convert the number{(narrows ? " (throws if it does not fit)" : "")}",
            [$"{context}(({To})", .. First, ")"]
        );
    }

    private string? Test()
    {
        IOperation value = Cast.Value()!;
        bool isNegated = value.Parent is IUnaryOperation { OperatorKind: UnaryOperatorKind.Not };
        return Writer.Splice(
            isNegated ? value.Parent : value,
            "Compare the byte with zero",
            ["(", .. First, isNegated ? " == 0)" : " != 0)"]
        );
    }

    /// <summary>The view becomes its own source, and each element that is taken of it is compared.</summary>
    private string? TestEach()
    {
        void Compare(IOperation element)
        {
            var not = element.Parent
                is IUnaryOperation { OperatorKind: UnaryOperatorKind.Not, Syntax: PrefixUnaryExpressionSyntax prefix }
                ? prefix
                : null;
            Writer.Edits.Add(
                not is null ? Edit.Before(element.Syntax, "(") : Edit.Replace(not.OperatorToken.Span, "(")
            );
            Writer.Edits.Add(Edit.After(not ?? element.Syntax, not is null ? " != 0)" : " == 0)"));
        }

        foreach (IOperation use in Cast.Operation.Uses())
        {
            if (
                use.Iteration() is
                {
                    LoopControlVariable: IVariableDeclaratorOperation each,
                    Syntax: ForEachStatementSyntax loop
                } iteration
            )
            {
                Writer.Edits.AddRange(loop.Type.IsVar ? [] : [Edit.Replace(loop.Type.Span, From)]);
                foreach (IOperation mention in CodeIndex.Around(iteration).Mentions(each.Symbol))
                    Compare(mention);
            }
            else if (use.Element() is { } element)
            {
                Compare(element);
            }
        }

        Retype(Cast.Operation, () => $"{Writer.Name("System", Cast.Operation.Declarator()!.Symbol.Type.Name)}<{From}>");
        IOperation source = Cast.Source.AsWritten();
        return Writer.Splice(
            Cast.Operation,
            "Compare each byte with zero",
            Cast.Operation.Element() is null ? source : Splice.Primary(source)
        );
    }

    private string? Construct()
    {
        bool isSpan = Cast.MemoryOp == MemoryOp.SpanCast;
        string item = isSpan ? Writer.Site.FreshName("item") : Writer.Operand(Cast.Loaded()!.Syntax);
        string[] words = Step.Words;
        string fields = string.Join(
            ", ",
            Enumerable
                .Range(0, words.Length / 2)
                .Select(index =>
                    (words[0] == Pairing.Initializer ? $"{words[(2 * index) + 1]} = " : "")
                    + $"{item}.{words[(2 * index) + 2]}"
                )
        );
        string made = words[0] switch
        {
            Pairing.Tuple => $"({fields})",
            Pairing.Constructor => $"new {To}({fields})",
            _ => $"new {To} {{ {fields} }}",
        };
        return isSpan
            ? Writer.Splice(
                Cast.Operation,
                "Copy each element field by field",
                $"{Writer.Name("System", "Array")}.ConvertAll(",
                Cast.Source.AsWritten().Type is IArrayTypeSymbol
                    ? Cast.Source.AsWritten()
                    : new[] { Splice.Primary(Cast.Source.AsWritten()), ".ToArray()" },
                $", {item} => {made}){AsView(Cast.Operation)}"
            )
            : Writer.Splice(Cast.Value(), "Make the value field by field", made);
    }
}
