using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow.Values;

namespace Snugcast.Analyzers.Flow.Events;

/// <summary>Where a value leaves its method.</summary>
internal enum Fate
{
    /// <summary>In a static or a cache.</summary>
    Static,

    /// <summary>In a field of <c>this</c>.</summary>
    InThis,

    /// <summary>In a field of a parameter.</summary>
    InParameterField,

    /// <summary>In a result, or in a collection or variable of the caller's, whose lifetime only the caller knows.</summary>
    WithCaller,
}

/// <summary>A chain of stores that takes a value out of its method.</summary>
/// <param name="First">The store of the value itself.</param>
/// <param name="At">The store that completes the chain.</param>
/// <param name="When">The paths that run all of them.</param>
internal sealed record Keep(Hold First, Moment At, Condition When)
{
    public Fate Fate { get; init; }

    /// <summary>The outermost field, or the cache.</summary>
    public ISymbol? Holder { get; init; }

    /// <summary>Whether it lies in a collection on the way.</summary>
    public bool IsElement { get; init; }

    /// <summary>How many objects and collections it lies in.</summary>
    public int Depth { get; init; }

    public View Value => First.Value;

    public bool IsKept => Fate != Fate.WithCaller;
}

/// <summary>Joins the stores of a run into chains.</summary>
internal sealed class Keeps
{
    private readonly Trace _trace;
    private readonly List<Keep> _found = [];

    private Keeps(Trace trace) => _trace = trace;

    /// <summary>The ways in which a storage outlives the run.</summary>
    public static List<Keep> Of(Trace trace, Storage storage)
    {
        var keeps = new Keeps(trace);
        foreach (Event each in trace.Of(storage.Holders))
        {
            if (each is Hold { TakesElements: false } hold && trace.CanReadOn())
                keeps.Follow(new Keep(hold, hold.At, hold.When), hold);
        }

        return keeps._found;
    }

    private void Follow(Keep keep, Hold hold)
    {
        if (keep.When != Condition.Never && !IsReleased(hold))
            Climb(keep with { At = hold.Time > keep.At.Time ? hold.At : keep.At }, hold.Owner, hold.Member, hold.IsElement);
    }

    /// <param name="keep">The chain so far.</param>
    /// <param name="owner">What it has reached.</param>
    /// <param name="member">The field of the owner that it is in.</param>
    /// <param name="isElement">Whether it is an element of the owner instead.</param>
    private void Climb(Keep keep, Storage owner, ISymbol? member, bool isElement)
    {
        keep = keep with { Holder = member ?? keep.Holder, IsElement = keep.IsElement || isElement, Depth = keep.Depth + 1 };
        if (owner.Anchor != Anchor.None)
        {
            Fate fate = owner.Anchor switch
            {
                Anchor.Statics => Fate.Static,
                Anchor.This when owner.Type is { IsRefLikeType: false } => Fate.InThis,
                Anchor.Parameter when !isElement && owner.Type is { IsReferenceType: true } => Fate.InParameterField,
                _ => Fate.WithCaller,
            };
            _found.Add(keep with { Fate = fate });
            return;
        }

        if (owner.Home is { Owner: { } outer } home && keep.Depth < Limits.Layers)
            Climb(keep, outer, home.IsElement ? null : home.Symbol, home.IsElement);
        foreach (Event each in _trace.Of(owner.Holders))
        {
            if (keep.Depth >= Limits.Layers || !_trace.CanReadOn())
                return;
            if (each is Hold hold && (isElement || !hold.TakesElements))
                Follow(keep with { When = _trace.Logic.And(keep.When, hold.When) }, hold);
        }
    }

    /// <summary>A field that is replaced later, on whatever condition, lets the value go. So may a call that was not followed.</summary>
    private bool IsReleased(Hold hold) =>
        hold.Cell is { } cell
        && (
            _trace
                .Of(hold.Value.Storage)
                .Exists(each =>
                    _trace.CanReadOn()
                    && each is Replacement later
                    && later.Cell == cell
                    && _trace.MayPrecede(hold.At, later.At)
                    && !later.At.IsDeferredAfter(hold.Time)
                )
            || (
                cell is { IsElement: false, Symbol: { } field, Owner.Anchor: Anchor.Statics }
                && Trace
                    .Between(_trace.Skipped, hold.Time, int.MaxValue)
                    .Any(call =>
                        _trace.CanReadOn()
                        && _trace.MayPrecede(hold.At, call.At)
                        && call.Method.ContainingType.SameAs(field.ContainingType)
                        && _trace.Codebase.Outlines.MayAssign(call.Member, field)
                    )
            )
        );
}
