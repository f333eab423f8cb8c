namespace Snugcast.Analyzers.Engine.Events;

/// <summary>The code needs one value of a cast's target type to lie at some place.</summary>
/// <param name="Offset">In bytes from the start of the region. Null if that is unknown, or only a part of the value is
/// used.</param>
/// <param name="Use">Null if the cast itself reads, writes or claims the bytes.</param>
internal sealed record ByteDemand(long? Offset, MemoryUse? Use);
