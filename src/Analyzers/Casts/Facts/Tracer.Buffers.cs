using System.Text;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Snugcast.Analyzers.Casts;

/// <summary>The expressions that make a buffer.</summary>
internal sealed partial class Tracer
{
    private Place? Made(IOperation buffer)
    {
        Compilation compilation = frame.Context.Compilation;
        if (buffer.ConstantValue is { HasValue: true, Value: string text })
            return Literal(compilation.GetSpecialType(SpecialType.System_Char), text.Length, 2);
        if (NewerRoslyn.Utf8Text(buffer) is { } utf8)
            return Literal(compilation.GetSpecialType(SpecialType.System_Byte), Encoding.UTF8.GetByteCount(utf8), 1);
        if (buffer is IArrayCreationOperation { DimensionSizes: [var length] })
            return Counted(Root.Allocation, buffer, length);
        if (buffer.IsStackAlloc())
            return Counted(Root.StackAlloc, buffer, buffer.Children.FirstOrDefault());
        if (buffer.Kind == NewerRoslyn.CollectionExpression)
        {
            Place made = Fresh(
                Root.Allocation,
                buffer,
                buffer.Children.Any(element => element.Kind == NewerRoslyn.Spread) ? null : buffer.Children.Count()
            );

            // A span's elements may lie in the assembly's data or on the stack.
            return buffer.Type is IArrayTypeSymbol
                ? made
                : made with
                {
                    Alignment = Math.Min(frame.LayoutOf(made.Type)?.Alignment ?? 1, made.Alignment),
                };
        }

        return KnownApis.Of(buffer)?.Role switch
        {
            Role.Allocate => Fresh(Root.Allocation, buffer, null) with
            {
                Extent = _evaluator.Number(buffer.Argument(0)) * (buffer.Argument(1) is { } size ? _evaluator.Number(size) : 1),
            },
            Role.Arrive => Fresh(Root.Allocation, buffer, null) with { HasArrived = true },
            _ => null,
        };
    }

    /// <summary>A literal is followed by a terminator, which may be read.</summary>
    private static Place Literal(ITypeSymbol element, int length, int size) =>
        new(Root.Literal, element)
        {
            Length = length * size,
            Extent = (length + 1) * size,
            Alignment = size,
        };

    private Place Counted(Root root, IOperation creation, IOperation? count)
    {
        Place made = Fresh(root, creation, _evaluator.Number(count));
        return made with { Stride = Factor(count, frame.SizeOf(made.Type)) };
    }

    private Place Fresh(Root root, IOperation creation, long? count)
    {
        ITypeSymbol? element = (creation.Type ?? creation.Parent?.Type).Element();
        long? bytes = count * frame.SizeOf(element);
        return new(root, element)
        {
            Creation = creation,
            Extent = bytes,
            Length = bytes,
            Alignment = (int)frame.Width,
        };
    }

    /// <summary>A readonly field that is only ever the array of constant size that initialises it.</summary>
    private Place? FixedArray(IFieldReferenceOperation reference) =>
        reference.Field is { IsReadOnly: true, DeclaringSyntaxReferences: [var declaration] } field
        && declaration.GetSyntax(frame.Effort.Cancellation)
            is VariableDeclaratorSyntax { Initializer.Value: ArrayCreationExpressionSyntax or ImplicitArrayCreationExpressionSyntax }
        && frame.Context.MemberValues.ExpressionOf(field, frame.Effort.Cancellation)?.Unconverted()
            is IArrayCreationOperation { DimensionSizes: [{ ConstantValue.Value: int count }] }
            ? Fresh(Root.Unknown, reference, count) with
            {
                Creation = null,
                Holder = field,
            }
            : null;
}
