using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.FixPlans;

namespace Snugcast.CodeFixes.Casts;

/// <summary>The rewrites of sizes, block copies, pointers and literals.</summary>
internal sealed class RawRewrites(Writer writer, FixStep step)
{
    private const string Marshal = "System.Runtime.InteropServices.Marshal";

    private SemanticModel Model => writer.Site.Model;

    private SyntaxNode Place => writer.Site.NodeAt(step.Spans[0]);

    /// <summary>Adds the edits and gives the title. Null if the code cannot take the rewrite.</summary>
    public string? Write() =>
        step.Kind switch
        {
            FixKind.Scale when writer.TypeNamed(step.Words[0]) is { } element => Scale(
                element,
                "*",
                "Multiply the number by the size of an element"
            ),
            FixKind.GrowAllocation when writer.TypeNamed(step.Words[0]) is { } element => Scale(
                element,
                "*",
                "Allocate bytes for all of the elements"
            ),
            FixKind.Unscale when writer.TypeNamed(step.Words[0]) is { } element => DropFactor(element)
                ?? Scale(element, "/", "Count elements, not bytes"),
            FixKind.ManagedSize => ManagedSize(writer.TypeNamed(step.Words[0])),
            FixKind.PassPointer when Model.GetOperation(Place) is IAddressOfOperation address => writer.Splice(
                address,
                "Pass the pointer, not its address",
                address.Reference
            ),
            FixKind.CopySpans when Model.GetOperation(writer.Site.Node) is { } call => CopySpans(call),
            FixKind.Pin when Model.GetOperation(Place) is { } call => Pin(call),
            FixKind.CopyLiteral when Model.GetOperation(Place) is IVariableDeclaratorOperation local => CopyLiteral(
                local
            ),
            _ => null,
        };

    /// <summary>The number inside the casts that only suit it to its parameter.</summary>
    private IOperation? Number()
    {
        SyntaxNode node = Place;
        while (node is CastExpressionSyntax or ParenthesizedExpressionSyntax)
            node = node.ChildNodes().Last();
        return Model.GetOperation(node);
    }

    private string? Scale(ITypeSymbol element, string sign, string title)
    {
        if (Number() is not { Type: { } type } number)
            return null;

        // Only a constant size mixes with an unsigned number. A narrowing cast around the product would hide its
        // overflow no more than before.
        string size = writer.SizeOf(element);
        string cast =
            type.SpecialType is SpecialType.System_UInt32 or SpecialType.System_UInt64 or SpecialType.System_UIntPtr
            && !size.StartsWith("sizeof", StringComparison.Ordinal)
                ? "(uint)"
                : "";
        bool isSum = !Writer.IsPrimary(number.Syntax) && !number.Syntax.IsKind(SyntaxKind.MultiplyExpression);
        bool isCast = number.Syntax.Parent is CastExpressionSyntax;
        writer.Edits.Add(Edit.Before(number.Syntax, (isCast ? "(" : "") + (isSum ? "(" : "")));
        writer.Edits.Add(Edit.After(number.Syntax, $"{(isSum ? ")" : "")} {sign} {cast}{size}{(isCast ? ")" : "")}"));
        return title;
    }

    private string? DropFactor(ITypeSymbol element)
    {
        bool IsSize(IOperation factor) => factor.IsSizeOf(out ITypeSymbol? type) && type.SameAs(element);
        const string Title = "Count elements, not bytes";
        return Number() switch
        {
            { } size when IsSize(size) => writer.Splice(size, Title, "1"),
            IBinaryOperation { OperatorKind: BinaryOperatorKind.Multiply } product when IsSize(product.RightOperand) =>
                writer.Splice(product, Title, product.LeftOperand),
            IBinaryOperation { OperatorKind: BinaryOperatorKind.Multiply } product when IsSize(product.LeftOperand) =>
                writer.Splice(product, Title, product.RightOperand),
            _ => null,
        };
    }

    /// <summary>
    /// The writer and the reader of one layout have to agree, so the whole type changes. If that also uses the
    /// marshaller, only the member does.
    /// </summary>
    private string? ManagedSize(ITypeSymbol? type)
    {
        List<IInvocationOperation> CallsIn(SyntaxNode? code) =>
            [
                .. code?.DescendantNodes()
                    .OfType<InvocationExpressionSyntax>()
                    .Select(call => Model.GetOperation(call))
                    .OfType<IInvocationOperation>()
                    ?? [],
            ];
        bool Marshals(IInvocationOperation call) =>
            call.TargetMethod.IsExtern
            || (
                call.TargetMethod.ContainingType.Is(Marshal)
                && call.TargetMethod.Name is "StructureToPtr" or "PtrToStructure" or "OffsetOf"
            );
        if (
            new[] { writer.Site.Node.FirstAncestorOrSelf<TypeDeclarationSyntax>(), writer.Site.Node.Member() }
                .Select(CallsIn)
                .FirstOrDefault(scope => !scope.Exists(Marshals))
            is not { } calls
        )
            return null;

        string? title = null;
        bool isGeneric = step.Has(FixOptions.InCallee) || type is ITypeParameterSymbol;
        foreach (
            IInvocationOperation call in calls.Where(call =>
                call.TargetMethod.Name == "SizeOf"
                && call.TargetMethod.ContainingType.Is(Marshal)
                && call.Arguments.All(argument => argument.Value.IsPure())
            )
        )
        {
            ITypeSymbol? measured = (call.Argument(0)?.Unconverted() as ITypeOfOperation)?.TypeOperand
                ?? call.TargetMethod.TypeArguments.FirstOrDefault()
                ?? call.Argument(0)?.Unconverted().Type;
            if (measured is not null && (measured.SameAs(type) || (isGeneric && measured is ITypeParameterSymbol)))
                title = writer.Splice(call, "Use the size in memory", writer.SizeOf(measured));
        }

        return title;
    }

    private string? CopySpans(IOperation call)
    {
        string Bytes(int ordinal, string? count)
        {
            IOperation array = call.Argument(ordinal)!.AsWritten(),
                offset = call.Argument(ordinal + 1)!;
            string view = writer.UsesRuntime
                ? $"{writer.Name("Snugcast", "Reinterpret")}.Bytes"
                : $"{writer.Name("System.Runtime.InteropServices", "MemoryMarshal")}.AsBytes";
            string range =
                count is not null ? $"{offset.Syntax}, {count}"
                : offset.ConstantValue.Value is 0 ? ""
                : $"{offset.Syntax}";
            string elements = $"{Writer.Operand(array.Syntax)}{writer.AsSpan()}";
            return array.Type.Element()?.SpecialType == SpecialType.System_Byte
                ? $"{elements}{range})"
                : $"{view}({elements})){(range.Length == 0 ? "" : $".Slice({range})")}";
        }

        return writer.Splice(
            call,
            "Copy the bytes as spans (throws if a range does not fit)",
            $"{Bytes(0, call.Argument(4)!.Syntax.ToString())}.CopyTo({Bytes(2, null)})"
        );
    }

    private string Pin(IOperation call)
    {
        IOperation variable = Operands.Unlocked(call.Argument(0)!);
        IOperation pointer =
            call.Parent is IConversionOperation { IsImplicit: false, Type: IPointerTypeSymbol typed } cast
            && typed.PointedAtType.SameAs(variable.Type)
                ? cast
                : call;
        IOperation whole = call.Parent is IConversionOperation { IsImplicit: false, Type: IPointerTypeSymbol } any
            ? any
            : call;
        StatementSyntax? statement = call.OwnStatement();
        SyntaxNode last = writer.Site.NodeAt(step.Spans[1]).FirstAncestorOrSelf<StatementSyntax>() ?? call.Syntax;

        // The variable of a fixed statement is read-only, so a local that moves starts from another.
        IVariableDeclaratorOperation? local = pointer == whole ? pointer.Declarator() : null;
        bool becomesPin =
            local is not null
            && last != statement
            && CodeIndex.Around(call).Mentions(local.Symbol).All(use => use.IsOnlyLoaded());
        string name = becomesPin ? local!.Symbol.Name : writer.Site.FreshName("pinned");
        string header =
            $"fixed ({Writer.Spell(becomesPin ? local!.Symbol.Type : pointer.Type!)} {name} = "
            + $"&{Writer.Operand(variable.Syntax)})";
        if (becomesPin && statement?.Parent is BlockSyntax block)
        {
            StatementSyntax next = block.Statements[block.Statements.IndexOf(statement) + 1];
            string gap = writer.Site.Text.StartsLine(next) ? writer.Site.NewLine : " ";
            writer.Edits.Add(Edit.Replace(statement.Span, header) with { IsFormatted = true });
            writer.Edits.Add(Edit.Insert(gap == " " ? next.SpanStart : statement.FullSpan.End, $"{{{gap}"));
            writer.Statements.Close(statement, (StatementSyntax)last, gap);
        }
        else
        {
            writer.Replace(pointer.Syntax, pointer.Syntax.SpanStart, pointer.Syntax.Span.End, name);
            if (statement is null)
                writer.Statements.Unfold(call.OwnArrow()!, [], header);
            else
                writer.Statements.Enclose(statement, (StatementSyntax)last, header);
        }

        return "Pin the memory with 'fixed'";
    }

    /// <summary>The local becomes writable, so its stores need no <c>Unsafe.AsRef</c>.</summary>
    private string? CopyLiteral(IVariableDeclaratorOperation local)
    {
        IOperation? value = local.Initializer?.Value.AsWritten();
        IOperation? literal =
            KnownApis.Of(value.Member())?.MemoryOp == MemoryOp.Slice && value!.Arguments().Length == 1
                ? value!.Operand(0)
                : value;
        if (
            literal is null
            || value!.Declarator() is null
            || (literal.Kind != NewerRoslyn.Utf8String && literal.ConstantValue.Value is not string)
        )
            return null;

        writer.Edits.Add(
            Edit.Replace(
                ((VariableDeclarationSyntax)local.Syntax.Parent!).Type.Span,
                $"{writer.Name("System", "Span")}<{Writer.Spell(local.Symbol.Type.Element()!)}>"
            )
        );
        foreach (
            IOperation? unlocked in CodeIndex
                .Around(local)
                .Mentions(local.Symbol)
                .Select(use => use.Element()?.Parent?.Parent)
        )
        {
            if (unlocked is not null && Operands.Unlocked(unlocked) is var element && element != unlocked)
                writer.Splice(unlocked, "", element);
        }

        return writer.Splice(
            value,
            "Write to a copy of the literal",
            Splice.Primary(literal),
            literal.Kind == NewerRoslyn.Utf8String ? ".ToArray()" : ".ToCharArray()"
        );
    }
}
