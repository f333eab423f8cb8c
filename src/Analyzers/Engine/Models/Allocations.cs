using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Engine.Models;

/// <summary>Makes the regions of what the code creates.</summary>
internal sealed class Allocations(Machine machine, Recorder recorder)
{
    private readonly Dictionary<string, View> _strings = [];

    /// <summary>The most elements that a sequence has, if constants bound them.</summary>
    public static long? AtMost(Value? sequence) =>
        sequence is not View view ? null
        : view.Query is { } query ? query.Ceiling
        : view.Count?.Max is < Limits.Magnitude and double most ? (long)most
        : view.Region.Ceiling;

    /// <summary>The number of elements of a sequence, if constants give it.</summary>
    public static long? Exactly(View? sequence) =>
        sequence?.Count?.Known
        ?? (
            sequence is { IsWhole: true, Region: { Allocation.Length: long length } made } && made.Ceiling == length
                ? length
                : null
        );

    /// <summary>Equal string literals are one object.</summary>
    public View Literal(string text, IOperation at) =>
        _strings.TryGetValue(text, out View? known)
            ? known
            : _strings[text] = Literal(at.Type, SpecialType.System_Char, text.Length);

    public View Literal(ITypeSymbol? type, SpecialType element, int length)
    {
        ITypeSymbol unit = machine.Cache.Compilation.GetSpecialType(element);

        // A literal is followed by a terminator, which may be read.
        var region = new MemoryRegion(machine.Arithmetic.Tick(), MemorySpace.Literal, unit)
        {
            Count = Number.Of(length + 1),
            IsBuffer = true,
        };
        return new View(region)
        {
            Type = type,
            Element = unit,
            Count = Number.Of(length),
        };
    }

    /// <summary>An array, a string, a <c>stackalloc</c>, native memory or the elements of a span.</summary>
    /// <param name="space">Its kind.</param>
    /// <param name="type">The type of the view.</param>
    /// <param name="count">Its length. Null if that is unknown.</param>
    /// <param name="at">What makes it.</param>
    /// <param name="items">What it starts with. None for zeros, and null if that is unknown.</param>
    /// <param name="original">What it is a copy of.</param>
    /// <param name="hasArrived">Whether it is made of bytes from outside.</param>
    public View Buffer(
        MemorySpace space,
        ITypeSymbol? type,
        Number? count,
        IOperation at,
        List<Value>? items = null,
        MemoryRegion? original = null,
        bool hasArrived = false
    )
    {
        ProgramPoint now = machine.Now(at);
        ITypeSymbol? element =
            type?.SpecialType == SpecialType.System_String
                ? machine.Cache.Compilation.GetSpecialType(SpecialType.System_Char)
                : type.Element();
        Term? length = count is null
            ? new Term(machine.Arithmetic.Tick(), "Length") { Min = 0, Loss = hasArrived ? null : Loss.Total }
            : null;
        count ??= Number.Of(length!);
        var region = new MemoryRegion(now.Time, space, element)
        {
            Made = now,
            SizedAt = at.Syntax,
            Count = count,
            IsBuffer = true,

            // A span's elements may lie in the assembly's data.
            IsAligned = space == MemorySpace.StackAlloc || !type.IsView(),
            CanMove = type is IArrayTypeSymbol or { SpecialType: SpecialType.System_String },
            IsFromOutside = hasArrived || original?.IsFromOutside == true,
            Original = original,
            Largest = items is null ? null : Largest(items),
            Items = items is { Count: > 0 and <= Limits.Items } && !element.IsScalar() ? items : null,
        };
        length?.Measures = region;
        if (length is null && original is null)
            recorder.Counts(count, new View(region), element, at, isCount: true, isChecked: true);
        foreach (Value item in items ?? [])
            recorder.RecordStore(item, region, at);
        return new View(region)
        {
            Type = type,
            Element = element,
            Count = count,
        };
    }

    /// <summary>An object that is no buffer.</summary>
    public View Object(ITypeSymbol? type, IOperation at, ValueOrigin? origin = null)
    {
        ProgramPoint now = machine.Now(at);
        return new View(new MemoryRegion(now.Time, MemorySpace.Allocation, type) { Made = now, Origin = origin })
        {
            Type = type,
        };
    }

    /// <summary>Says what a new collection or buffer was made with.</summary>
    public View WithFacts(View made, AllocationFacts allocation, long? ceiling)
    {
        (made.Region.Allocation, made.Region.Ceiling) = (allocation, ceiling);
        if (machine.Watches(WatchedEvents.Collections))
            machine.Trace.Allocations.Add(made.Region);
        return (View)recorder.Name(made, made.Region.FirstSeen!.Operation);
    }

    private double Largest(List<Value> items)
    {
        double largest = 0;
        foreach (Value item in items)
            largest =
                item is Number or GuardedValues && machine.AsNumber(item) is { Min: >= 0 } number
                    ? Math.Max(largest, number.Max)
                    : double.PositiveInfinity;
        return largest;
    }
}
