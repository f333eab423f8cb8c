using Snugcast.Analyzers.Compiler;

namespace Snugcast.Analyzers.Apis;

/// <summary>A place in the code where memory of one type is taken for another, as it is written.</summary>
/// <param name="Operation">The call or pointer cast.</param>
/// <param name="Api">What it does.</param>
/// <param name="Source">The memory: a variable, a value, a buffer or a pointer.</param>
/// <param name="From">What that memory is declared to hold. An untyped pointer holds bytes.</param>
/// <param name="To">What it is taken for.</param>
internal sealed record Site(IOperation Operation, Api Api, IOperation Source, ITypeSymbol From, ITypeSymbol To)
{
    public MemoryOp MemoryOp => Api.MemoryOp;

    /// <summary>
    /// Whether <see cref="Source"/> is the memory itself, and not a buffer or pointer that leads to it.
    /// </summary>
    public bool SourceIsVariable =>
        MemoryOp == MemoryOp.ValueCast
        || (Source.Parent as IArgumentOperation)?.Parameter?.RefKind is not (null or RefKind.None);

    public bool IsPointerCast => Operation is IConversionOperation;

    /// <summary>Whether the result is a ref or a value, and not a buffer or pointer.</summary>
    public bool ResultIsVariable =>
        MemoryOp is MemoryOp.ValueCast or MemoryOp.Load || Operation.Callee()?.RefKind is not (null or RefKind.None);

    /// <summary>Whether the source is a <c>void*</c>, so that only its root can tell what it holds.</summary>
    public bool IsUntyped => Source.Type is IPointerTypeSymbol && Pointee(Source) is null;

    /// <summary>Whether the result is a ref, a span or a pointer that shares the source's memory.</summary>
    public bool IsView =>
        MemoryOp
            is MemoryOp.RefCast
                or MemoryOp.SpanCast
                or MemoryOp.MakeSpan
                or MemoryOp.Unlock
                or MemoryOp.Unbox
                or MemoryOp.Receive;

    public static Site? Recognise(IOperation operation, Compilation compilation, Api? known = null)
    {
        ITypeSymbol bytes = compilation.GetSpecialType(SpecialType.System_Byte);
        if (
            operation is IConversionOperation
            {
                Type: IPointerTypeSymbol { PointedAtType: { SpecialType: not SpecialType.System_Void } pointee }
            } conversion
        )
        {
            return
                conversion is { OperatorMethod: null, Operand.Type: IPointerTypeSymbol } && !IsPartOfAnother(conversion)
                ? new(
                    operation,
                    KnownApis.PointerCast,
                    conversion.Operand,
                    Pointee(conversion.Operand) ?? bytes,
                    pointee
                )
                : null;
        }

        if (
            (known ?? KnownApis.Of(operation.Member())) is not { IsSite: true } api
            || operation.Callee() is not { } method
            || (api.Subject < 0 ? operation.Operand(0) : operation.Argument(api.Subject)) is not { } source
        )
            return null;

        // A null pointer leads to no memory.
        if (source.Unconverted().ConstantValue is { HasValue: true, Value: null })
            return null;

        IParameterSymbol? first = method.Parameters.FirstOrDefault();
        (ITypeSymbol? from, ITypeSymbol? to) = (api.MemoryOp, method.TypeArguments) switch
        {
            (_, [.., var left, var right]) => (left, right),
            (MemoryOp.ObjectCast, [var target]) => (source.Unconverted().Type, target),
            (_, [var parsed]) when api.Parses => (bytes, parsed),
            (MemoryOp.Unbox, [var boxed]) => (boxed, boxed),
            (_, [var target]) when api.Subject < 0 => (method.ContainingType.TypeArguments[0], target),
            (MemoryOp.SpanCast or MemoryOp.CheckedCopy or MemoryOp.Send or MemoryOp.Receive, [var element]) => (
                element,
                bytes
            ),
            (_, [var target]) when first!.Type is not IPointerTypeSymbol => (
                first.RefKind == RefKind.None ? first.Type.Element() : first.Type,
                target
            ),
            _ => (Pointee(source) ?? bytes, method.TypeArguments.FirstOrDefault() ?? method.ContainingType.Element()),
        };
        return from is null or IErrorTypeSymbol || to is null or IErrorTypeSymbol
            ? null
            : new(operation, api, source, from, to);
    }

    /// <summary>The next cast or call looks through this cast, and is the site.</summary>
    private static bool IsPartOfAnother(IOperation cast) =>
        cast.Parent switch
        {
            IConversionOperation { Type: IPointerTypeSymbol outer } next => outer.PointedAtType.SpecialType
                != SpecialType.System_Void
                || IsPartOfAnother(next),
            IArgumentOperation { Parameter.Ordinal: 0 } argument => KnownApis.Of(argument.Parent.Member())
                is { IsSite: true, Subject: 0 },
            _ => false,
        };

    /// <summary>What a pointer pointed at before it was cast.</summary>
    private static ITypeSymbol? Pointee(IOperation pointer)
    {
        ITypeSymbol? found = null;
        for (
            IOperation? step = pointer;
            step?.Type is IPointerTypeSymbol type;
            step = (step as IConversionOperation)?.Operand
        )
        {
            if (type.PointedAtType.SpecialType != SpecialType.System_Void)
                found = type.PointedAtType;
            else if (KnownApis.Of(step.Member())?.MemoryOp == MemoryOp.AsPointer)
                found = step.Argument(0)?.Type;
        }

        return found;
    }
}
