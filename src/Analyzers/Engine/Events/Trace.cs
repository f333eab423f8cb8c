using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Engine.Graphs;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Engine.Events;

/// <summary>
/// All that happened in one run of a member, on one pointer width. Every list is in the order of time.
/// </summary>
internal sealed class Trace(CompilationCache cache, ISymbol member, Width width, Budget budget)
{
    private static readonly List<Event> Nothing = [];

    private readonly Dictionary<object, List<Event>> _histories = [];
    private List<Change>? _tendings;
    private Dictionary<object, object>? _answers;
    private bool? _reliesOnCapacity;
    private int _gaps;

    public CompilationCache Cache => cache;

    public ISymbol Member => member;

    public Width Width => width;

    public Budget Budget => budget;

    public CancellationToken Cancellation => budget.Cancellation;

    public PathLogic Logic { get; } = new();

    public Arithmetic Arithmetic { get; } = new();

    public List<CastEvent> Casts { get; } = [];

    public List<Access> Accesses { get; } = [];

    public List<SizeUse> SizeUses { get; } = [];

    public List<PointerUse> PointerUses { get; } = [];

    /// <summary>
    /// The tests and assertions that the run has passed, so that a fault can point at those that let it through.
    /// </summary>
    public List<Guard> Guards { get; } = [];

    /// <summary>Gets the states and the exemptions that apply, for whoever debugs a run.</summary>
    public TextWriter? Log { get; init; }

    public List<RangeCheck> RangeChecks { get; } = [];

    public List<UnsignedLimit> UnsignedLimits { get; } = [];

    /// <summary>The rarer events, which a rule judges one by one.</summary>
    public List<Event> Others { get; } = [];

    public List<LostTest> LostTests { get; } = [];

    /// <summary>The collections and buffers that were made.</summary>
    public List<MemoryRegion> Allocations { get; } = [];

    public List<Change> Changes { get; } = [];

    public List<Resize> Resizes { get; } = [];

    public List<HeapStore> HeapStores { get; } = [];

    /// <summary>The tests for equality inside loops.</summary>
    public List<Match> Matches { get; } = [];

    /// <summary>The uses in which bytes leave or arrive.</summary>
    public List<MemoryUse> Transfers { get; } = [];

    /// <summary>The calls of this compilation's own code that were not inlined.</summary>
    public List<Call> Skipped { get; } = [];

    /// <summary>What was assigned to each field, in the runs that summarise one.</summary>
    public List<(ISymbol Field, Value Value)> Stores { get; } = [];

    /// <summary>Whether anything so far could be different on another pointer width.</summary>
    public bool SawWidth { get; set; }

    /// <summary>Whether no code that the run meant to look at was left out.</summary>
    public bool IsComplete { get; private set; } = true;

    /// <summary>
    /// Rises each time that a question about the run gets an answer with something missing. What a rule finds
    /// meanwhile may rest on an event that it never saw.
    /// </summary>
    public int Gaps => _gaps + Logic.Dropped.Count;

    /// <summary>Whether the member takes a collection's buffer, or needs one to be full.</summary>
    public bool ReliesOnCapacity =>
        _reliesOnCapacity ??= Changes.Exists(change =>
            change.CollectionOp is CollectionOp.DemandFull or CollectionOp.ExposeBuffer
        );

    /// <summary>Whether the member asks for the machine's byte order.</summary>
    public bool MindsByteOrder { get; set; }

    /// <summary>The events of a region, of a variable, or of the views from one site.</summary>
    public List<Event> Of(object subject) => HistoryUpTo(int.MaxValue, subject);

    /// <summary>Those that happen in one iteration of a loop.</summary>
    public List<Event> Of(object subject, Iteration iteration) =>
        During(HistoryUpTo(iteration.End, subject), iteration);

    public void NoteGap() => _gaps++;

    /// <summary>Some code was left out, or a rerun refused, so the history of any region may lack events.</summary>
    public void MarkIncomplete() => IsComplete = false;

    /// <summary>Answers a question about the finished run once.</summary>
    public T Remember<T>(object question, Func<T> answer)
        where T : class =>
        (T)((_answers ??= []).TryGetValue(question, out object? known) ? known : _answers[question] = answer());

    public List<T> Of<T>(object subject)
        where T : Event
    {
        var found = new List<T>();
        foreach (Event each in Of(subject))
        {
            if (each is T wanted)
                found.Add(wanted);
        }

        return found;
    }

    public void Note(object subject, Event happened) =>
        (_histories.TryGetValue(subject, out List<Event>? events) ? events : _histories[subject] = []).Add(happened);

    /// <summary>Whether some path runs the first and then the second.</summary>
    public bool MayPrecede(ProgramPoint first, ProgramPoint second) =>
        first.Time < second.Time && Logic.Meet(first.When, second.When);

    /// <summary>Whether every path to the second has run the first.</summary>
    public bool Dominates(ProgramPoint first, ProgramPoint second) =>
        first.Time < second.Time && Logic.Implies(second.When, first.When);

    /// <summary>The uses of a region that some path runs before a program point, latest first.</summary>
    public IEnumerable<MemoryUse> Before(MemoryRegion region, ProgramPoint point) => Near(region, point, -1);

    /// <summary>The uses of a region that some path runs after a program point.</summary>
    public IEnumerable<MemoryUse> After(MemoryRegion region, ProgramPoint point) => Near(region, point, 1);

    /// <summary>The layout of a type, for a result that depends on it.</summary>
    public Layout? LayoutOf(ITypeSymbol? type)
    {
        Layout? layout = type is null ? null : cache.Layouts(width).Of(type, Cancellation);
        if (layout is { MayVaryWithWidth: true } && !SawWidth)
            SawWidth = layout.HasReferences || cache.VariesWithWidth(type!, layout, Cancellation);
        return layout;
    }

    /// <summary>The events of a list from one time up to another.</summary>
    public static IEnumerable<T> Between<T>(List<T> events, long since, long until)
        where T : Event
    {
        for (int index = CountBefore(events, since); index < events.Count && events[index].Time < until; index++)
            yield return events[index];
    }

    /// <summary>The last few events of a list before a time.</summary>
    public static List<T> Latest<T>(List<T> events, long until, int count)
        where T : Event
    {
        int end = CountBefore(events, until);
        return events.GetRange(Math.Max(0, end - count), Math.Min(end, count));
    }

    /// <summary>The events of a list that happen in one iteration of a loop.</summary>
    public List<T> During<T>(List<T> events, Iteration iteration)
        where T : Event => [.. Between(events, iteration.Start, iteration.End + 1L).TakeWhile(_ => CanReadOn())];

    /// <summary>Pays for reading one more event.</summary>
    public bool CanReadOn()
    {
        bool isPaid = budget.TrySpend();
        _gaps += isPaid ? 0 : 1;
        return isPaid;
    }

    /// <summary>
    /// When a collection that was fetched from another was last trimmed, or had its capacity checked.
    /// </summary>
    public int LastTendingOfFetched(Family family) =>
        (
            _tendings ??= Changes.FindAll(change =>
                change.Effect.Tends()
                && change.Collection.Region
                    is { Made: null, Home.Owner.Root: not (ExternalRoot.This or ExternalRoot.Statics) }
                        or { Made: null, Home: null }
            )
        )
            .FindLast(change => (change.Collection.Type ?? change.Collection.Region.Type).IsIn(family))
            ?.Time
        ?? 0;

    private static int CountBefore<T>(List<T> events, long time)
        where T : Event
    {
        (int low, int high) = (0, events.Count);
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = events[middle].Time < time ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>Gives all the events, and notes a gap if some may be missing before a time.</summary>
    private List<Event> HistoryUpTo(int time, object subject)
    {
        if (subject is MemoryRegion region && (region.LostAt <= time || !IsComplete))
            NoteGap();
        return _histories.TryGetValue(subject, out List<Event>? events) ? events : Nothing;
    }

    /// <summary>Lazy, since each event is paid for and most questions end at a near one.</summary>
    private IEnumerable<MemoryUse> Near(MemoryRegion region, ProgramPoint point, int step)
    {
        List<Event> history = HistoryUpTo(step < 0 ? point.Time : int.MaxValue, region);
        int low = CountBefore(history, point.Time + Math.Max(step, 0));
        for (int index = step < 0 ? low - 1 : low; index >= 0 && index < history.Count && CanReadOn(); index += step)
        {
            if (history[index] is MemoryUse use && Logic.Meet(use.When, point.When))
                yield return use;
        }
    }
}
