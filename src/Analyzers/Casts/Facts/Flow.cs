using System.Collections.Concurrent;

namespace Snugcast.Analyzers.Casts;

/// <summary>Follows memory forward through one member, to everything that is done with it.</summary>
internal sealed class Flow(Body body)
{
    /// <summary>A question about a variable looks at this many of its uses, the nearest ones.</summary>
    public const int MaxTouches = 48;

    private readonly ConcurrentDictionary<(ISymbol, bool), Touch[]> _byHolder = new();

    /// <summary>The uses of an expression's result, in source order.</summary>
    public Touch[] From(IOperation start, bool isVariable) => new FlowWalk(body, MaxTouches * 8).Run([start], isVariable);

    /// <summary>The nearest uses of a root that end before an operation starts, latest first.</summary>
    public IEnumerable<Touch> Before(Place root, IOperation operation)
    {
        Touch[] all = Of(root);
        int count = Positions.CountBefore(all, touch => touch.Position, operation.Syntax.SpanStart);
        return Enumerable
            .Range(1, Math.Min(count, MaxTouches))
            .Select(back => all[count - back])
            .Where(touch => !Encloses(touch, operation) && Paths.CanFollow(touch.Operand, operation));
    }

    /// <summary>The nearest uses of a root that start after an operation ends.</summary>
    public IEnumerable<Touch> After(Place root, IOperation operation)
    {
        Touch[] all = Of(root);
        int count = Positions.CountBefore(all, touch => touch.Position, operation.Syntax.Span.End);
        return Enumerable
            .Range(count, Math.Min(all.Length - count, MaxTouches))
            .Select(index => all[index])
            .Where(touch => Paths.CanFollow(operation, touch.Operand));
    }

    private static bool Encloses(Touch touch, IOperation operation) => touch.Operand.Syntax.Span.End > operation.Syntax.SpanStart;

    private Touch[] Of(Place root)
    {
        if (root.Holder is not { } holder || body.References(holder) is not [{ Type: var type }, ..] references)
            return [];

        // A buffer's holder points at the root. Any other is the root.
        bool isVariable =
            (type.Element() is null && type is not { IsReferenceType: true }) || root.Root is Root.Variable or Root.ObjectField or Root.StaticField;
        return _byHolder.GetOrAdd((holder, isVariable), _ => new FlowWalk(body, (references.Count + MaxTouches) * 16).Run(references, isVariable));
    }
}
