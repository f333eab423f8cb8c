using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Engine.Events;

/// <summary>A chain of stores that takes a value out of its method.</summary>
/// <param name="First">The store of the value itself.</param>
/// <param name="At">The store that completes the chain.</param>
/// <param name="When">The paths that run all of them.</param>
internal sealed record EscapePath(HeapStore First, ProgramPoint At, PathCondition When)
{
    /// <summary>What it ends in.</summary>
    public ExternalRoot Root { get; init; }

    public Lifetime Lifetime { get; init; }

    /// <summary>The outermost field, or the cache.</summary>
    public ISymbol? Holder { get; init; }

    /// <summary>Whether it lies in a collection on the way.</summary>
    public bool IsElement { get; init; }

    /// <summary>How many objects and collections it lies in.</summary>
    public int Depth { get; init; }

    public View Value => First.Value;

    public bool IsKept => Lifetime >= Lifetime.Instance;
}

/// <summary>Joins the stores of a run into chains.</summary>
internal sealed class EscapePaths
{
    private readonly Trace _trace;
    private readonly List<EscapePath> _found = [];

    private EscapePaths(Trace trace) => _trace = trace;

    /// <summary>The ways in which a region outlives the run.</summary>
    public static List<EscapePath> Of(Trace trace, MemoryRegion region)
    {
        var keeps = new EscapePaths(trace);
        foreach (Event each in trace.Of(region.Holders))
        {
            if (each is HeapStore { TakesElements: false } store && trace.CanReadOn())
                keeps.Follow(new EscapePath(store, store.At, store.When), store);
        }

        return keeps._found;
    }

    private void Follow(EscapePath escape, HeapStore store)
    {
        if (escape.When != PathCondition.Never && !IsReleased(store))
            Climb(
                escape with
                {
                    At = store.Time > escape.At.Time ? store.At : escape.At,
                },
                store.Owner,
                store.Member,
                store.IsElement
            );
    }

    /// <param name="escape">The chain so far.</param>
    /// <param name="owner">What it has reached.</param>
    /// <param name="member">The field of the owner that it is in.</param>
    /// <param name="isElement">Whether it is an element of the owner instead.</param>
    private void Climb(EscapePath escape, MemoryRegion owner, ISymbol? member, bool isElement)
    {
        escape = escape with
        {
            Holder = member ?? escape.Holder,
            IsElement = escape.IsElement || isElement,
            Depth = escape.Depth + 1,
        };
        if (owner.Root != ExternalRoot.None)
        {
            // Only the caller knows how long a collection that it has passed lives.
            bool isCallersCollection = isElement && owner.Root == ExternalRoot.Parameter;
            _found.Add(
                escape with
                {
                    Root = owner.Root,
                    Lifetime = isCallersCollection ? Lifetime.Caller : owner.Lifetime,
                }
            );
            return;
        }

        if (owner.Home is { Owner: { } outer } home && escape.Depth < Limits.Layers)
            Climb(escape, outer, home.IsElement ? null : home.Symbol, home.IsElement);
        foreach (Event each in _trace.Of(owner.Holders))
        {
            if (escape.Depth >= Limits.Layers || !_trace.CanReadOn())
                return;
            if (each is HeapStore store && (isElement || !store.TakesElements))
                Follow(escape with { When = _trace.Logic.And(escape.When, store.When) }, store);
        }
    }

    /// <summary>
    /// A field that is replaced later, on whatever condition, lets the value go. So may a call that was not inlined.
    /// </summary>
    private bool IsReleased(HeapStore store) =>
        store.Cell is { } cell
        && (
            _trace
                .Of(store.Value.Region)
                .Exists(each =>
                    _trace.CanReadOn()
                    && each is Replacement later
                    && later.Cell == cell
                    && _trace.MayPrecede(store.At, later.At)
                    && !later.At.IsDeferredAfter(store.Time)
                )
            || (
                cell is { IsElement: false, Symbol: { } field, Owner.Root: ExternalRoot.Statics }
                && Trace
                    .Between(_trace.Skipped, store.Time, int.MaxValue)
                    .Any(call =>
                        _trace.CanReadOn()
                        && _trace.MayPrecede(store.At, call.At)
                        && call.Method.ContainingType.SameAs(field.ContainingType)
                        && _trace.Cache.SyntaxSummaries.MayAssign(call.Member, field)
                    )
            )
        );
}
