using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Engine.Events;

/// <summary>A handle that pins a region is freed.</summary>
internal sealed record Unpinning(ProgramPoint At) : Event(At);

/// <summary>A list may move its elements to another array, while a span of them exists.</summary>
internal sealed record Reallocation(ProgramPoint At, MemoryRegion Span) : Event(At);

/// <summary>A known member that demands something of a type is called with this one.</summary>
internal sealed record TypeUse(ProgramPoint At, Call Call, ITypeSymbol Type) : Event(At);

/// <summary>A buffer writer is asked for some bytes, or told that so many are filled.</summary>
internal sealed record WriterUse(ProgramPoint At, Number Bytes, MemoryRegion Buffer) : Event(At);

/// <summary>A raw address of a variable or a <c>stackalloc</c> is returned.</summary>
internal sealed record StackEscape(ProgramPoint At, View Pointer) : Event(At);

/// <summary>A loop has the marshaller read or write one value at an address.</summary>
/// <param name="At">When.</param>
/// <param name="Position">The address, or its distance from one that the loop does not change.</param>
/// <param name="Type">What is read or written.</param>
/// <param name="Length">Its size.</param>
internal sealed record MarshalledUse(ProgramPoint At, Number Position, ITypeSymbol Type, Number Length) : Event(At);
