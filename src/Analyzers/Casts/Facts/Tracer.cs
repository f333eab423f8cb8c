using System.Runtime.CompilerServices;
using Snugcast.Layouts;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Casts;

/// <summary>Follows an expression back to its root, through locals, fields, slices, constant offsets and casts.</summary>
/// <param name="frame">The width and type arguments.</param>
/// <param name="origin">An expression to take for the root, so that offsets count from it.</param>
internal sealed partial class Tracer(Frame frame, IOperation? origin = null)
{
    private static readonly Place Nowhere = new(Root.Unknown, null) { Offset = null, Pitch = 1 };

    private readonly Evaluator _evaluator = new(frame);

    /// <summary>Where a variable lies.</summary>
    public Place Storage(IOperation? variable) => variable is not null && frame.Effort.Enter() ? frame.Effort.Leave(FindStorage(variable)) : Nowhere;

    /// <summary>Where an array, a string, a view or a pointer points.</summary>
    public Place Target(IOperation? buffer) => buffer is not null && frame.Effort.Enter() ? frame.Effort.Leave(FindTarget(buffer)) : Nowhere;

    /// <summary>The memory that a known method's first operand stands for.</summary>
    public Place Source(IOperation call) => Argument(call.Operand(0));

    /// <summary>The memory that an argument stands for: itself if it is passed by ref, or else what it points at.</summary>
    public Place Argument(IOperation? argument) =>
        argument?.Parent is IArgumentOperation { Parameter.RefKind: not RefKind.None } ? Storage(argument) : Target(argument);

    [MethodImpl(Hot.Path)]
    private Place FindStorage(IOperation variable) =>
        variable switch
        {
            _ when variable == origin => new(Root.Unknown, variable.Type) { Creation = origin },
            ILocalReferenceOperation { Local: { IsRef: true } local } => frame.Body.Definition(local) is { } target
                ? Held(Storage(target), local)
                : Whole(Root.Unknown, variable),
            ILocalReferenceOperation => Whole(Root.Variable, variable),
            IParameterReferenceOperation { Parameter: var parameter } => Whole(RootOf(parameter, variable), variable),
            IFieldReferenceOperation field => FieldStorage(field),
            IInvocationOperation when Derived(variable) is { } place => AtLeast(place, variable.Type),
            _ when variable.AsAccess() is var (buffer, index) => AtLeast(Access(variable, buffer, index), buffer.Type.Element() ?? variable.Type),
            _ => Whole(Root.Unknown, variable),
        };

    [MethodImpl(Hot.Path)]
    private Place FindTarget(IOperation buffer) =>
        buffer switch
        {
            _ when buffer == origin => new(Root.Unknown, buffer.Type.Element()) { Creation = origin, Length = Derived(buffer)?.Length },
            _ when Made(buffer) is { } made => made,
            IConversionOperation
            {
                Operand.Type: { TypeKind: TypeKind.Struct, SpecialType: SpecialType.None } inline,
                OperatorMethod: null
            } conversion when !inline.IsView() => Storage(conversion.Operand) with
            {
                Length = frame.SizeOf(inline),
            },
            IConversionOperation conversion when conversion.KeepsTarget() => Target(conversion.Operand),
            IAwaitOperation awaited => Target(
                awaited.Operation is IInvocationOperation { TargetMethod.Name: nameof(Task.ConfigureAwait), Instance: { } task }
                    ? task
                    : awaited.Operation
            ),
            IAddressOfOperation address => Storage(address.Reference),
            ILocalReferenceOperation { Local: { IsRef: false } local } when frame.Body.Definition(local) is { } value => Held(Target(value), local),
            IFieldReferenceOperation { Field.IsFixedSizeBuffer: true } field => FieldStorage(field),
            IFieldReferenceOperation { Type: IArrayTypeSymbol } field when FixedArray(field) is { } array => array,
            IPropertyReferenceOperation { Property.Name: "Span", Instance: { } memory } when memory.Type.IsView() => Target(memory),
            IBinaryOperation { Type: IPointerTypeSymbol, LeftOperand.Type: IPointerTypeSymbol pointer, OperatorKind: var kind } sum => Advanced(
                Target(sum.LeftOperand),
                sum.RightOperand,
                (kind == BinaryOperatorKind.Add ? 1 : -1) * frame.SizeOf(pointer.PointedAtType)
            ),
            IInvocationOperation or IObjectCreationOperation when Derived(buffer) is { } place => place,
            _ when buffer.IsPinning() => Target(buffer.Children.FirstOrDefault()),
            _ when buffer.AsAccess() is ({ Type: not IArrayTypeSymbol } whole, { } range) && range.IsRange() => Access(buffer, whole, range),
            _ => new(Root.Unknown, buffer.Type.Element())
            {
                Holder = buffer.Variable(),
                Stride = frame.SizeOf(buffer.Type.Element()) ?? 1,
                Alignment =
                    buffer.Type is IArrayTypeSymbol
                        ? (int)frame.Width
                        : Math.Min(frame.LayoutOf(buffer.Type.Element())?.Alignment ?? 1, (int)frame.Width),
            },
        };

    private static Place Held(Place place, ILocalSymbol local) => place.Holder is null ? place with { Holder = local } : place;

    /// <summary>A captured parameter of a primary constructor is a field of <c>this</c>.</summary>
    private Root RootOf(IParameterSymbol parameter, IOperation use) =>
        parameter.RefKind != RefKind.None ? Root.Unknown
        : parameter.ContainingSymbol is not IMethodSymbol { MethodKind: MethodKind.Constructor } constructor
        || constructor.DeclaringSyntaxReferences.Any(part =>
            part.GetSyntax(frame.Effort.Cancellation) is not Microsoft.CodeAnalysis.CSharp.Syntax.TypeDeclarationSyntax
        )
            ? Root.Variable
        : use.EnclosingFunction()?.ContainingType.IsReferenceType == true ? Root.ObjectField
        : Root.Unknown;

    private Place Whole(Root root, IOperation variable)
    {
        Layout? layout = frame.LayoutOf(variable.Type);
        return new(root, variable.Type)
        {
            Holder = variable.Variable(),
            Extent = root == Root.Unknown ? null : layout?.Size,
            Length = layout?.Size,
            Alignment = Math.Min(layout?.Alignment ?? 1, (int)frame.Width),
        };
    }

    /// <summary>A ref is taken to point at one whole value.</summary>
    private Place AtLeast(Place place, ITypeSymbol? type) => place.Length is null ? place with { Length = frame.SizeOf(type) } : place;

    private Place FieldStorage(IFieldReferenceOperation reference)
    {
        IFieldSymbol field = reference.Field;
        if (NewerRoslyn.IsRefField(field))
            return Whole(Root.Unknown, reference);
        if (reference.Instance is null || field.ContainingType.IsReferenceType)
        {
            Root root =
                field.IsStatic ? Root.StaticField
                : ViewClasses.MayHaveNeighbours(reference, frame) ? Root.Unknown
                : Root.ObjectField;
            return Whole(root, reference) with { Holder = field };
        }

        string name = (field.CorrespondingTupleField ?? field).Name;
        Place owner = Storage(reference.Instance);
        Field? placed = frame.LayoutOf(field.ContainingType) is { } layout ? frame.Context.FieldNamed(layout, name) : null;
        return owner.Moved(placed?.Offset) with
        {
            Holder = reference.Variable() ?? owner.Holder,
            FieldType = field.IsFixedSizeBuffer ? field.Type.Element() : field.Type,
        };
    }

    private Place Access(IOperation access, IOperation buffer, IOperation? index)
    {
        bool isInline = access.Kind == NewerRoslyn.InlineArrayAccess;
        Place whole = isInline ? Storage(buffer) : Target(buffer);
        long? size = frame.SizeOf(
            isInline
                ? index.IsRange()
                    ? access.Type.Element()
                    : access.Type
                : buffer.Type.Element()
        );
        long? length = isInline ? frame.SizeOf(buffer.Type) : whole.Length;
        return index is null ? whole
            : index.IsRange() ? Sliced(whole with { Length = length }, index, null, size)
            : whole.Moved(Position(index, size, length), Factor(index, size));
    }

    private Place Sliced(Place whole, IOperation? start, IOperation? count, long? size)
    {
        if (start?.Unconverted() is IRangeOperation range)
        {
            long? from = range.LeftOperand is null ? 0 : Position(range.LeftOperand, size, whole.Length);
            Place tail = whole.Moved(from, Factor(range.LeftOperand, size));
            return range.RightOperand is not { } end
                ? tail
                : tail with
                {
                    Length = Position(end, size, whole.Length) - from,
                    Stride = Tiling.Divisor(Factor(end, size), from ?? Factor(range.LeftOperand, size)),
                };
        }

        Place rest = start is null ? whole : whole.Moved(Position(start, size, whole.Length), Factor(start, size));
        return count is null ? rest : rest with { Length = _evaluator.Number(count) * size, Stride = Factor(count, size) };
    }

    private Place Advanced(Place place, IOperation? count, long? size) => place.Moved(_evaluator.Number(count) * size, Factor(count, size));

    /// <summary>What the bytes in a number of elements are known to be a multiple of.</summary>
    private long Factor(IOperation? count, long? size) => Multiples.Of(count, frame) * Math.Abs(size ?? 1);

    private long? Position(IOperation index, long? size, long? length) =>
        index switch
        {
            IConversionOperation conversion when conversion.Type.Is("System.Index") => Position(conversion.Operand, size, length),
            IUnaryOperation { OperatorKind: UnaryOperatorKind.Hat } fromEnd => length - (_evaluator.Number(fromEnd.Operand) * size),
            _ => _evaluator.Number(index) is long at
                ? at == 0
                    ? 0
                    : at * size
                : null,
        };

    private long StrideAfterCast(IOperation cast, Place source) =>
        frame.SizeOf(cast.Type.Element()) is long size
            ? source.Stride % size == 0
                ? source.Stride
                : size
            : 1;

    /// <summary>The result of a known method that points into its operand.</summary>
    private Place? Derived(IOperation call)
    {
        ITypeSymbol? element = call.Type.Element();
        return KnownApis.Of(call)?.Role switch
        {
            Role.RefCast or Role.Unlock or Role.First => Source(call),
            Role.SpanCast when Source(call) is var source => source with
            {
                Length = source.Length - (source.Length % frame.SizeOf(element)),
                Stride = StrideAfterCast(call, source),
            },
            Role.MakeSpan => Sliced(Source(call), null, call.Operand(1), frame.SizeOf(element)),
            Role.Slice when call.Callee()?.Parameters is [{ RefKind: not RefKind.None }] => Source(call) with { Length = frame.SizeOf(element) },
            Role.Slice => Sliced(Source(call), call.Operand(1), call.Operand(2), frame.SizeOf(element)),
            Role.AddElements => Advanced(Source(call), call.Operand(1), frame.SizeOf(call.Callee()?.TypeArguments[0])),
            Role.SubtractElements => Advanced(Source(call), call.Operand(1), -frame.SizeOf(call.Callee()?.TypeArguments[0])),
            Role.AddBytes => Advanced(Source(call), call.Operand(1), 1),
            Role.SubtractBytes => Advanced(Source(call), call.Operand(1), -1),
            Role.AsPointer => Source(call) with { WasUnpinned = true },
            _ => null,
        };
    }
}
