namespace Subject;

/// <summary>Each member leaves 100,000 bytes of its array or string uncovered.</summary>
public sealed class Views
{
    public static Memory<byte> Static { get; private set; }

    public readonly ArraySegment<int> Segment = new(new int[25_010], 5, 10);
    public readonly ReadOnlyMemory<char> Text = new string('x', 50_003).AsMemory(7, 3);
    public readonly MemoryStream Window = new(new byte[100_050], 20, 50);
    public readonly List<Memory<byte>> Overlapping = new(2);

    public Views()
    {
        byte[] slab = new byte[100_030];
        Overlapping.AddRange([slab.AsMemory(10, 20), slab.AsMemory(20, 20)]);
        Static = new byte[100_001].AsMemory(0, 1);
    }
}

/// <summary>Nothing here has capacity to report.</summary>
public sealed class Silent
{
    public readonly Memory<byte> ViewOfHeld;
    public readonly byte[][] Held = [new byte[3_000_000]];
    public readonly List<int> Full = [.. new int[100_000]];
    public readonly MemoryStream Fixed = new(new byte[200_000]);
    public readonly Dictionary<int, int> NeverUsed = [];

    public Silent() => ViewOfHeld = Held[0].AsMemory(0, 1);
}

public sealed class Garbage
{
    public readonly List<int> Items = Roomy.List();
}
