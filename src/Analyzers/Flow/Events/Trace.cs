using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow.Code;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Analyzers.Layouts;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Flow.Events;

/// <summary>All that happened in one run of a member, on one pointer width. Every list is in the order of time.</summary>
internal sealed class Trace(Codebase codebase, ISymbol member, Width width, CancellationToken cancellation)
{
    private static readonly List<Event> Nothing = [];

    private readonly Dictionary<object, List<Event>> _histories = [];
    private List<Change>? _tendings;
    private bool? _reliesOnCapacity;

    public Codebase Codebase => codebase;

    public ISymbol Member => member;

    public Width Width => width;

    public CancellationToken Cancellation => cancellation;

    public Logic Logic { get; } = new();

    public Arithmetic Arithmetic { get; } = new();

    public List<Recast> Recasts { get; } = [];

    public List<Access> Accesses { get; } = [];

    public List<Quantity> Quantities { get; } = [];

    public List<PointerUse> PointerUses { get; } = [];

    public List<Handover> Handovers { get; } = [];

    /// <summary>The collections and buffers that were made.</summary>
    public List<Storage> Stocks { get; } = [];

    public List<Change> Changes { get; } = [];

    public List<Resize> Resizes { get; } = [];

    public List<Hold> Holds { get; } = [];

    /// <summary>The tests for equality inside loops.</summary>
    public List<Match> Matches { get; } = [];

    /// <summary>The loops that end only when the program is told to stop, each as the syntax of its turns.</summary>
    public HashSet<SyntaxNode> EndlessLoops { get; } = [];

    /// <summary>The touches in which bytes leave or arrive.</summary>
    public List<Touch> Transfers { get; } = [];

    /// <summary>The calls of this compilation's own code that were not followed.</summary>
    public List<Call> Skipped { get; } = [];

    /// <summary>What was assigned to each field, in the runs that summarise one.</summary>
    public List<(ISymbol Field, Value Value)> Stores { get; } = [];

    public int EventCount => Recasts.Count + Quantities.Count + PointerUses.Count + Changes.Count + Resizes.Count + Holds.Count + Transfers.Count;

    /// <summary>Whether anything so far could be different on another pointer width.</summary>
    public bool SawWidth { get; set; }

    /// <summary>Whether the run ran out of steps, so that it says nothing of what does not happen.</summary>
    public bool IsCutShort { get; set; }

    /// <summary>Whether the member takes a collection's buffer, or needs one to be full.</summary>
    public bool ReliesOnCapacity => _reliesOnCapacity ??= Changes.Exists(change => change.Verb is Verb.DemandFull or Verb.ExposeBuffer);

    /// <summary>Whether the member asks for the machine's byte order.</summary>
    public bool MindsByteOrder { get; set; }

    /// <summary>The events of a storage, of a variable, or of the views from one site.</summary>
    public List<Event> Of(object subject) => _histories.TryGetValue(subject, out List<Event>? events) ? events : Nothing;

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
    public bool MayPrecede(Moment first, Moment second) => first.Time < second.Time && Logic.Meet(first.When, second.When);

    /// <summary>Whether every path to the second has run the first.</summary>
    public bool Dominates(Moment first, Moment second) => first.Time < second.Time && Logic.Implies(second.When, first.When);

    /// <summary>The nearest touches of a storage that some path runs before a moment, latest first.</summary>
    public List<Touch> Before(Storage storage, Moment moment) => Near(storage, moment, -1);

    /// <summary>The nearest touches of a storage that some path runs after a moment.</summary>
    public List<Touch> After(Storage storage, Moment moment) => Near(storage, moment, 1);

    /// <summary>The layout of a type, for a result that depends on it.</summary>
    public Layout? LayoutOf(ITypeSymbol? type)
    {
        Layout? layout = type is null ? null : codebase.Layouts(width).Of(type, cancellation);
        if (layout is { MayVaryWithWidth: true } && !SawWidth)
            SawWidth = layout.HasReferences || !Overlay.HaveSameOffsets(layout, codebase.Layouts(Width.Bits32).Of(type!, cancellation));
        return layout;
    }

    /// <summary>The first events of a list that happen in one turn of a loop.</summary>
    public static List<T> During<T>(List<T> events, Turn turn)
        where T : Event
    {
        int first = CountBefore(events, turn.Start);
        return events.GetRange(first, Math.Min(CountBefore(events, turn.End + 1L) - first, Limits.Small));
    }

    /// <summary>When a collection that was fetched from another was last trimmed, or had its capacity checked.</summary>
    public int LastTendingOfFetched(Family family) =>
        (
            _tendings ??= Changes.FindAll(change =>
                change.Effect.Tends()
                && change.Collection.Storage is { Made: null, Home.Owner.Anchor: not (Anchor.This or Anchor.Statics) } or { Made: null, Home: null }
            )
        )
            .FindLast(change => (change.Collection.Type ?? change.Collection.Storage.Type).IsIn(family))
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

    private List<Touch> Near(Storage storage, Moment moment, int step)
    {
        List<Event> history = Of(storage);
        int low = CountBefore(history, moment.Time + Math.Max(step, 0));
        var found = new List<Touch>();
        for (int index = step < 0 ? low - 1 : low, left = Limits.Neighbours; index >= 0 && index < history.Count && left-- > 0; index += step)
        {
            if (history[index] is Touch touch && Logic.Meet(touch.When, moment.When))
                found.Add(touch);
        }

        return found;
    }
}
