namespace Snugcast.Analyzers.Capacity;

/// <summary>One thing that a followed value can be inside.</summary>
internal enum Layer
{
    None,

    /// <summary>A field of an object.</summary>
    Object,

    /// <summary>An element of a collection.</summary>
    Element,

    /// <summary>An element that a lazy query will make. Keeping the query keeps nothing until it is collected.</summary>
    Pending,

    /// <summary>The source of a slice, a lazy query or a match.</summary>
    View,

    /// <summary>The result of a task.</summary>
    Task,

    /// <summary>What a delegate will return. Keeping the delegate keeps nothing.</summary>
    Factory,
}

/// <summary>The layers around a followed value, as a small stack.</summary>
internal readonly record struct Wrapping(int Bits)
{
    private const int Width = 3;
    private const int Mask = (1 << Width) - 1;
    private const int MaxLayers = 8;

    public Layer Top => (Layer)(Bits & Mask);

    public bool IsBare => Bits == 0;

    public bool IsFull => Bits >> (Width * (MaxLayers - 1)) != 0;

    /// <summary>Whether the value exists for as long as its wrapping does.</summary>
    public bool Retains => !Has(Layer.Pending) && !Has(Layer.Factory);

    public Wrapping Popped => new(Bits >> Width);

    public Wrapping Push(Layer layer) => layer == Layer.None ? this : new((Bits << Width) | (int)layer);

    public bool Has(Layer layer) => !IsBare && (Top == layer || Popped.Has(layer));
}
