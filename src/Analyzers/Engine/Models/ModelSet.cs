using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Engine.Models;

/// <summary>The state of one run, and the models that change it.</summary>
internal sealed class ModelSet
{
    public ModelSet(Trace trace, WatchedEvents watched, ISummaries summaries, IQueryFacts facts)
    {
        Machine = new(
            trace,
            watched,
            new StackFrame(trace.Member, null, null, trace.Cache.NoTypes, 0) { IsOwn = true }
        );
        Sizes = new(Machine);
        Recorder = new(Machine, Sizes);
        Heap = new(Machine, Sizes, Recorder, summaries);
        Types = new(Machine);
        Comparisons = new(Machine, Recorder, Types);
        Allocations = new(Machine, Recorder);
        Slices = new(Machine, Sizes, Recorder, Allocations);
        Sequences = new(Machine, Recorder, Heap, Allocations, facts);
        Queries = new(Machine, Sizes, Recorder, Heap, Types, Comparisons, Allocations);
        Memory = new(
            Machine,
            Sizes,
            Recorder,
            Heap,
            Types,
            Allocations,
            Slices,
            new BlockModel(Machine, Sizes, Recorder, Heap),
            new PinModel(Machine, Sizes, Recorder, Heap)
        );
        Collections = new(Machine, Recorder, Heap, Allocations, Slices, Sequences);
        Carriers = new(Machine, Recorder, Heap, Allocations, Sequences);
    }

    public Machine Machine { get; }

    public Sizes Sizes { get; }

    public Recorder Recorder { get; }

    public Heap Heap { get; }

    public TypeTests Types { get; }

    public Comparisons Comparisons { get; }

    public Allocations Allocations { get; }

    public Slices Slices { get; }

    public Sequences Sequences { get; }

    public QueryModel Queries { get; }

    public MemoryModel Memory { get; }

    public CollectionModel Collections { get; }

    public CarrierModel Carriers { get; }
}
