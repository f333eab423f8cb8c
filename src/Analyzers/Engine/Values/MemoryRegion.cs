namespace Snugcast.Analyzers.Engine.Values;

/// <summary>The kind of memory that a region is.</summary>
internal enum MemorySpace
{
    /// <summary>Other code's: <c>this</c>, a ref parameter, a buffer that was handed in or returned.</summary>
    Unknown,

    /// <summary>A local or a by-value parameter.</summary>
    Variable,

    /// <summary>A field of an object.</summary>
    ObjectField,
    StaticField,
    StackAlloc,

    /// <summary>An object, an array, a collection expression or native memory that this code made.</summary>
    Allocation,

    /// <summary>A string or <c>u8</c> literal.</summary>
    Literal,
}

/// <summary>The regions that are there before a method runs and after it. What they hold has left the method.</summary>
internal enum ExternalRoot
{
    None,

    /// <summary>The statics and the caches.</summary>
    Statics,
    This,
    Parameter,

    /// <summary>What the method returns.</summary>
    Result,
}

/// <summary>How long some memory lives, shortest first.</summary>
internal enum Lifetime
{
    /// <summary>Until its method returns.</summary>
    Frame,

    /// <summary>As long as a caller decides, as a result does.</summary>
    Caller,

    /// <summary>As long as some object on the heap.</summary>
    Instance,
    Process,
}

/// <summary>One object, buffer or variable. Two views share their memory if they have one region.</summary>
/// <param name="born">The time from which it has existed.</param>
/// <param name="space">Its kind.</param>
/// <param name="type">The type of a buffer's elements, or else its own.</param>
internal sealed class MemoryRegion(int born, MemorySpace space, ITypeSymbol? type)
{
    public int Born => born;

    public MemorySpace Space => space;

    public ITypeSymbol? Type => type;

    public ExternalRoot Root { get; init; }

    /// <summary>
    /// Whether it is the variable behind a <c>ref</c>, <c>in</c> or <c>out</c> parameter of the analysed member.
    /// </summary>
    public bool IsRefParameter => Cell is { Symbol: IParameterSymbol, Owner.Root: ExternalRoot.Parameter };

    /// <summary>How long it lives, as far as its own kind tells.</summary>
    public Lifetime Lifetime =>
        (Space, Root) switch
        {
            (MemorySpace.Variable or MemorySpace.StackAlloc, _) => Cell is { IsCaptured: true }
                ? Lifetime.Instance
                : Lifetime.Frame,
            (MemorySpace.StaticField or MemorySpace.Literal, _) or (_, ExternalRoot.Statics) => Lifetime.Process,
            (MemorySpace.ObjectField, _) => Lifetime.Instance,
            (_, ExternalRoot.This) when Type is { IsRefLikeType: false } => Lifetime.Instance,
            (_, ExternalRoot.Parameter) when Type is { IsReferenceType: true } => Lifetime.Instance,
            _ => Lifetime.Caller,
        };

    /// <summary>The variable that it is, or that it was first seen in.</summary>
    public ISymbol? Holder { get; set; }

    /// <summary>What it was read from, as a field or an element.</summary>
    public Cell? Home { get; init; }

    /// <summary>For a variable, where its value is.</summary>
    public Cell? Cell { get; init; }

    /// <summary>Null unless the code that ran made it.</summary>
    public ProgramPoint? Made { get; init; }

    public ValueOrigin? Origin { get; init; }

    /// <summary>The code that gives a buffer its size, in this member or in one that assigns its field.</summary>
    public SyntaxNode? SizedAt { get; init; }

    /// <summary>
    /// The number of elements in the whole of a buffer. Null for a span or a pointer, which may lie in a larger one.
    /// </summary>
    public Number? Count { get; init; }

    /// <summary>Whether it is an array, a string or a span, whose elements are what its type says.</summary>
    public bool IsBuffer { get; init; }

    /// <summary>Whether it starts at a multiple of the pointer size, as an array does.</summary>
    public bool IsAligned { get; init; }

    /// <summary>Whether the collector can move it.</summary>
    public bool CanMove { get; set; }

    /// <summary>How many handles pin it, anywhere in the run.</summary>
    public int Pins { get; set; }

    /// <summary>Whether it is constant data of the assembly's, or a literal.</summary>
    public bool IsConstant
    {
        get => field || Space == MemorySpace.Literal;
        set;
    }

    /// <summary>Whether it is an array that is longer than its data, as a rented one is.</summary>
    public bool HasSpareRoom { get; set; }

    /// <summary>For the span of a list's elements, that list.</summary>
    public MemoryRegion? List { get; set; }

    /// <summary>Whether the run gives a collection a capacity after it is made.</summary>
    public bool IsReserved { get; set; }

    /// <summary>Whether a ref to the whole of it is moved, which shows it to be one element of a row.</summary>
    public bool IsStepped { get; set; }

    /// <summary>Whether it was made of bytes from outside.</summary>
    public bool IsFromOutside { get; init; }

    /// <summary>Whether bytes from outside have been read into it, on any path.</summary>
    public bool IsFilled { get; set; }

    /// <summary>The largest element that a buffer was made with. Null if that is not known.</summary>
    public double? Largest { get; init; }

    /// <summary>What it is a copy of.</summary>
    public MemoryRegion? Original { get; init; }

    public AllocationFacts? Allocation { get; set; }

    /// <summary>For a collection that came from code that cannot be read, that call.</summary>
    public ProgramPoint? Fetched { get; set; }

    /// <summary>Where the run first had a collection that it made or fetched.</summary>
    public ProgramPoint? FirstSeen => Made ?? Fetched;

    /// <summary>When it was emptied, if nothing that was run since has changed its length. Else zero.</summary>
    public int ClearedAt { get; set; }

    /// <summary>Whether it is a sequence of work that ends only when the program is told to stop.</summary>
    public bool IsEndless { get; set; }

    /// <summary>The most elements that a collection holds so far, if constants bound them.</summary>
    public long? Ceiling { get; set; }

    /// <summary>Its elements, while nothing but its making and single adds has changed them.</summary>
    public List<Value>? Items { get; set; }

    /// <summary>Whether some site takes it for another type.</summary>
    public bool IsRetyped { get; set; }

    /// <summary>The time from which its history may lack events, if the engine has lost sight of it.</summary>
    public int? LostAt { get; set; }

    /// <summary>
    /// Whether the code has stored into it, or lent it to be written, since bytes last arrived in it.
    /// </summary>
    public bool IsWritten { get; set; }

    /// <summary>Whether its elements are data that a caller or the outside world chooses.</summary>
    public bool HoldsInput =>
        !IsWritten && (IsFromOutside || IsFilled || (Made is null && Origin is { IsInput: true }));

    /// <summary>When code that was not inlined last had the chance to change it.</summary>
    public int ChangedAt { get; set; }

    /// <summary>When a variable that holds the whole of it was last read.</summary>
    public int NamedAt { get; set; }

    /// <summary>Its fields, properties and elements, by symbol or by index.</summary>
    public Dictionary<object, Cell>? Cells { get; set; }

    /// <summary>What has been asked of it, so that the same question gets the same unknown answer.</summary>
    public Dictionary<object, Value>? Answers { get; set; }

    /// <summary>The same, for answers that hold until it is written to.</summary>
    public Dictionary<object, Value>? Readings { get; set; }

    /// <summary>
    /// The key of the events in which something comes to hold it. They are read apart from its other events.
    /// </summary>
    public object Holders => field ??= new();

    public override string ToString() => Holder?.Name ?? $"{Space}#{Born}";
}

/// <summary>A local, a parameter, a field or an element: something that a state gives a value.</summary>
/// <param name="index">Its place in a state.</param>
/// <param name="symbol">Null for an element or a temporary.</param>
/// <param name="type">Its type.</param>
internal sealed class Cell(int index, ISymbol? symbol, ITypeSymbol? type)
{
    public int Index => index;

    public ISymbol? Symbol => symbol;

    public ITypeSymbol? Type => type;

    public MemorySpace Space { get; init; }

    /// <summary>The object that it is part of. Null for a local.</summary>
    public MemoryRegion? Owner { get; init; }

    public bool IsElement { get; init; }

    /// <summary>For a local or a parameter, the call that it lives for.</summary>
    public StackFrame? Frame { get; init; }

    public int Born { get; init; }

    public ValueOrigin? Origin { get; init; }

    /// <summary>Its value before anything is assigned, once that has been asked for.</summary>
    public Value? Initial { get; set; }

    /// <summary>Its own memory, once its address has been taken.</summary>
    public View? Variable { get; set; }

    public int ReadAt { get; set; }

    /// <summary>When its value was last known to be current.</summary>
    public int CheckedAt { get; set; }

    /// <summary>Whether a lambda uses it, which moves it to the heap.</summary>
    public bool IsCaptured { get; set; }

    /// <summary>Whether an <c>await</c> or a <c>yield</c> has passed since it was assigned.</summary>
    public bool IsSuspended { get; set; }

    /// <summary>Whether it is used on both sides of one, which moves it to the heap too.</summary>
    public bool IsHoisted { get; set; }

    /// <summary>Whether a lambda that other code holds may assign it at any time.</summary>
    public bool IsVolatile { get; set; }

    public override string ToString() => (Owner is null ? "" : $"{Owner}.") + (Symbol?.Name ?? $"#{Index}");
}

/// <summary>A cell, or a field of the struct in one.</summary>
internal sealed record AccessPath(Cell Cell, AccessPath? Outer = null, ISymbol? Field = null, ITypeSymbol? Type = null);
