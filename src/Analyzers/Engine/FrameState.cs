using Microsoft.CodeAnalysis.FlowAnalysis;
using Snugcast.Analyzers.Engine.Graphs;
using Snugcast.Analyzers.Engine.Models;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Engine;

/// <summary>The variables and the progress of one call that is being run.</summary>
/// <param name="stackFrame">The call, as events tell of it.</param>
/// <param name="graph">Its code.</param>
/// <param name="lexical">For a lambda or a local function, the frame whose variables it sees.</param>
internal sealed class FrameState(StackFrame stackFrame, MethodGraph graph, FrameState? lexical)
{
    public StackFrame StackFrame => stackFrame;

    public MethodGraph Body { get; set; } = graph;

    public FrameState? Lexical => lexical;

    /// <summary>The frame that goes on when this one returns or throws. Null for one that other code calls.</summary>
    public FrameState? Caller { get; init; }

    /// <summary>Whether what it returns leaves the analysed code.</summary>
    public bool IsEntry { get; init; }

    /// <summary>Whether it, or a caller, is run because its result turned out to be needed.</summary>
    public bool IsAsked { get; init; }

    /// <summary>The object, or a view of the struct.</summary>
    public Value? This { get; set; }

    /// <summary>The locals by symbol, and the parameters by ordinal.</summary>
    public Dictionary<object, Cell> Variables { get; } = [];

    public Dictionary<int, Cell> Captures => field ??= [];

    /// <summary>The state that waits at each block.</summary>
    public State?[] Pending { get; set; } = [];

    public BasicBlock? Block { get; set; }

    /// <summary>The innermost loop that is being run.</summary>
    public LoopState? LoopState { get; set; }

    /// <summary>The state at the end of the <c>finally</c> that is being run.</summary>
    public State? AfterFinally { get; set; }

    /// <summary>How many calls in each <c>try</c> have been taken to throw.</summary>
    public Dictionary<ControlFlowRegion, int> Throws => field ??= [];

    /// <summary>The <c>finally</c> blocks that have been run.</summary>
    public HashSet<ControlFlowRegion> Finished => field ??= [];

    public State? Exit { get; set; }

    /// <summary>What it returns or yields, on each path.</summary>
    public List<Alternative> Results { get; } = [];

    public bool Yields { get; set; }
}

/// <summary>The part of a loop that is being run.</summary>
internal enum Phase
{
    /// <summary>
    /// The test alone, on the exact values from before the loop. It decides whether there is any iteration.
    /// </summary>
    Opening,

    /// <summary>
    /// The first full iteration after the opening test. Its own test ends no path, and only tells the body what holds.
    /// </summary>
    First,
    Later,

    /// <summary>The test alone, after the last iteration.</summary>
    Closing,
}

/// <summary>The progress of one loop.</summary>
internal sealed class LoopState(Loop loop, LoopState? outer, int start)
{
    /// <summary>When the loop began.</summary>
    public int Start => start;

    /// <summary>The variables whose values after the latest iteration may not be those after the last.</summary>
    public List<Cell> Unsettled => field ??= [];
    public Loop Loop => loop;

    public LoopState? Outer => outer;

    public Phase Phase { get; set; }

    public Iteration? Iteration { get; set; }

    /// <summary>The state that goes back to the start.</summary>
    public State? Back { get; set; }

    /// <summary>The paths that have passed the test.</summary>
    public PathCondition Entered { get; set; } = PathCondition.Never;

    /// <summary>
    /// The paths on which the test of a first iteration fails. The opening and the closing have their values.
    /// </summary>
    public PathCondition Unreal { get; set; } = PathCondition.Never;

    /// <summary>The number of subjects before the closing.</summary>
    public int Subjects { get; set; }

    /// <summary>The state that leaves for each block outside.</summary>
    public SortedList<int, State> Exits { get; } = [];

    /// <summary>The paths that leave it by a jump or a return.</summary>
    public List<PathCondition> Endings { get; } = [];

    /// <summary>Whether some path jumps out from the middle of an iteration.</summary>
    public bool IsLeftEarly { get; set; }

    /// <summary>The block that the test leaves for.</summary>
    public int? After { get; set; }
}

/// <summary>A delegate of a lambda or a method, with the frame that made it.</summary>
internal sealed record Closure(
    IMethodSymbol Method,
    MethodGraph? Lambda,
    FrameState Frame,
    IOperation At,
    Value? Receiver
) : Value
{
    public bool HasRun { get; set; }

    public bool IsDeferred { get; set; }

    public bool Equals(Closure? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => At.GetHashCode();

    public override string ToString() => Lambda is null ? Method.Name : "lambda";
}

/// <summary>A property as the target of an assignment, with its receiver and its indexes.</summary>
internal sealed record Accessor(IPropertyReferenceOperation Property, Value[] Operands, bool ReceiverIsVariable)
    : Value;

/// <summary>The enumerator of a <c>foreach</c>.</summary>
internal sealed record Enumerator(Value Source) : Value
{
    public override string ToString() => $"each of {Source}";
}
