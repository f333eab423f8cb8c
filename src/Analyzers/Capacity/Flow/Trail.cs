using System.Collections.Immutable;

namespace Snugcast.Analyzers.Capacity;

/// <summary>Where a value leaves its method.</summary>
internal enum Fate
{
    /// <summary>In a static or a cache.</summary>
    Kept,

    /// <summary>In a field of <c>this</c>.</summary>
    InThis,

    /// <summary>In a field of a parameter.</summary>
    InParameterField,

    /// <summary>In a collection or variable of the caller's, whose lifetime only the caller knows.</summary>
    InParameter,

    Returned,
}

/// <summary>A value on its way.</summary>
/// <param name="Wrapping">What it is inside now.</param>
/// <param name="Exit">The last expression that was the value itself, or a view of it. A fix goes there.</param>
/// <param name="Views">The slices and lazy operators applied to it, first to last.</param>
internal readonly record struct Carried(Wrapping Wrapping, IOperation? Exit, ImmutableList<IOperation> Views)
{
    /// <summary>The calls that cut the value on some path, but that it left by another.</summary>
    public ImmutableList<IOperation> SparedBy { get; init; } = ImmutableList<IOperation>.Empty;

    public Layer Top => Wrapping.Top;

    public Carried Popped => this with { Wrapping = Wrapping.Popped };

    public static Carried In(Wrapping wrapping) => new(wrapping, null, ImmutableList<IOperation>.Empty);

    public Carried Push(Layer layer) => this with { Wrapping = Wrapping.Push(layer) };
}

/// <param name="Fate">How the value leaves.</param>
/// <param name="At">The store, call or return.</param>
/// <param name="Holder">The field, parameter or cache method. For a return, the local function, if it is one's.</param>
/// <param name="Value">The value as it leaves.</param>
internal sealed record Escape(Fate Fate, IOperation At, ISymbol? Holder, Carried Value)
{
    public bool IsKept => Fate is Fate.Kept or Fate.InThis or Fate.InParameterField && Value.Wrapping.Retains;

    public bool IsSpared(Use use) => use.Effect.Removes() && Value.SparedBy.Contains(use.At);
}

/// <summary>Something done to the followed collection.</summary>
/// <param name="Effect">What it does.</param>
/// <param name="At">The call or property.</param>
/// <param name="Reference">The expression that names the collection there.</param>
internal sealed record Use(Effect Effect, IOperation At, IOperation Reference);

/// <summary>Everything that happens to one value in its method.</summary>
internal sealed class Trail
{
    public List<Use> Uses { get; } = [];

    public List<Escape> Escapes { get; } = [];

    /// <summary>Where the last variable that holds the value itself is named.</summary>
    public int LastMention { get; set; }

    /// <summary>Whether the value was passed to a method of the user's that was not looked into.</summary>
    public bool SkippedCallee { get; set; }

    /// <summary>Whether what was passed to such a method was a view of the value.</summary>
    public bool PassedView { get; set; }

    /// <summary>Whether a cap ended the walk. Such a trail proves nothing.</summary>
    public bool GaveUp { get; set; }
}
