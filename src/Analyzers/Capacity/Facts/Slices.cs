namespace Snugcast.Analyzers.Capacity;

/// <summary>How much of a buffer a chain of views shows.</summary>
/// <param name="Length">The number of elements, when constants give it.</param>
/// <param name="IsNarrow">Whether it may be a small part.</param>
internal sealed record Extent(long? Length, bool IsNarrow);

internal static class Slices
{
    public static IRangeOperation? RangeOf(IOperation view) =>
        view
            .Children.Select(child => (child is IArgumentOperation argument ? argument.Value : child).Bare())
            .OfType<IRangeOperation>()
            .FirstOrDefault();

    public static Extent Measure(Scope scope, Stock source, IEnumerable<IOperation> views) =>
        views.Aggregate(new Extent(source.Length, false), (extent, view) => Apply(scope, source, extent, view));

    private static Extent Apply(Scope scope, Stock source, Extent whole, IOperation view)
    {
        if (RangeOf(view) is { } range)
            return OfRange(scope, whole, range);

        IOperation?[] numbers =
        [
            .. view.Arguments()
                .Where(argument => argument.Parameter?.Type.IsInteger() == true)
                .OrderBy(argument => argument.Parameter!.Ordinal)
                .Select(argument => scope.Resolve(argument.Value)),
            null,
            null,
        ];
        return view.RoleOf() switch
        {
            Role.Slice when numbers[1] is { } length => OfLength(scope, source, length),
            Role.Take when numbers[0] is { } length => OfLength(scope, source, length),
            Role.Slice or Role.Skip when numbers[0] is { } start => From(whole, start),
            Role.Match or Role.PickOne => new Extent(null, true),
            Role.Concat or Role.Flatten or Role.Doubling => new Extent(null, false),
            _ => Conditions.Narrows(view) ? new Extent(null, true) : whole,
        };
    }

    /// <summary>A length that is worked out from the buffer's own size is most of it.</summary>
    private static Extent OfLength(Scope scope, Stock source, IOperation length) =>
        new(
            length.Constant(),
            length.Constant() is not null
                || !length
                    .DescendantsAndSelf()
                    .Any(part =>
                        (part.IsLength() && part.Receiver() is { } measured && scope.Resolve(measured) == source.Origin)
                        || (part.Variable() is not null && source.Origin is IArrayCreationOperation array && array.DimensionSizes[0].Mentions(part))
                    )
        );

    private static Extent From(Extent whole, IOperation start) =>
        start switch
        {
            _ when start.Constant() is long skipped => whole with
            {
                Length = whole.Length - skipped,
                IsNarrow = whole.IsNarrow || whole.Length is not null,
            },
            IBinaryOperation { OperatorKind: BinaryOperatorKind.Subtract } back when back.LeftOperand.IsLength() => new Extent(
                back.RightOperand.Constant(),
                true
            ),
            _ => whole with { Length = null },
        };

    private static Extent OfRange(Scope scope, Extent whole, IRangeOperation range)
    {
        (long? Offset, bool FromEnd) Index(IOperation? index, bool isEnd) =>
            (index is IConversionOperation conversion ? conversion.Operand : index) switch
            {
                null => (0, isEnd),
                IUnaryOperation { OperatorKind: UnaryOperatorKind.Hat } hat => (scope.Resolve(hat.Operand).Constant(), true),
                var number => (scope.Resolve(number).Constant(), false),
            };

        var (start, end) = (Index(range.LeftOperand, false), Index(range.RightOperand, true));
        long? length = (start.FromEnd, end.FromEnd) switch
        {
            (false, false) => end.Offset - start.Offset,
            (true, true) => start.Offset - end.Offset,
            (false, true) => whole.Length - start.Offset - end.Offset,
            _ => end.Offset - (whole.Length - start.Offset),
        };
        return new Extent(length, whole.IsNarrow || length is not null || start.FromEnd || !end.FromEnd);
    }
}
