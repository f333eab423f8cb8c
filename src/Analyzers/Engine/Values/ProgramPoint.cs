using Snugcast.Analyzers.Compiler;

namespace Snugcast.Analyzers.Engine.Values;

/// <summary>When and where something happens in a run.</summary>
/// <param name="time">
/// The tick. An event can follow another only if its time is later and their conditions meet.
/// </param>
/// <param name="when">The paths that lead to it.</param>
/// <param name="frame">The call that it happens in.</param>
/// <param name="iteration">The innermost loop around it, in that call or a caller.</param>
/// <param name="operation">The code.</param>
internal sealed class ProgramPoint(
    int time,
    PathCondition when,
    StackFrame frame,
    Iteration? iteration,
    IOperation operation
)
{
    public int Time => time;

    public PathCondition When => when;

    public StackFrame Frame => frame;

    public Iteration? Iteration => iteration;

    public IOperation Operation => operation;

    /// <summary>The choices that gave its operands their values, if they had several.</summary>
    public Selection? Selection { get; init; }

    /// <summary>The code of the analysed member that leads to it: the operation itself, or a call.</summary>
    public IOperation Outermost
    {
        get
        {
            (IOperation at, StackFrame inner) = (operation, frame);
            for (; !inner.IsOwn; inner = inner.Caller!)
                at = inner.Call!;
            return at;
        }
    }

    public Location Location() => operation.Syntax.GetLocation();

    /// <summary>The code of one call that leads to it. Null if it happens outside that call.</summary>
    public IOperation? Within(StackFrame outer)
    {
        (IOperation? at, StackFrame? inner) = (operation, frame);
        for (; inner is not null && inner != outer; inner = inner.Caller)
            at = inner.Call;
        return inner is null ? null : at;
    }

    /// <summary>
    /// Whether it is in a lambda that other code holds, and so may happen at any time and any number of times.
    /// </summary>
    public bool IsDeferredAfter(int start) =>
        IterationsAfter(start).Exists(outer => outer.Kind == IterationKind.Deferred);

    /// <summary>The loops around it that began after some time, innermost first.</summary>
    public List<Iteration> IterationsAfter(int start)
    {
        var iterations = new List<Iteration>();
        for (Iteration? outer = iteration; outer?.Start > start; outer = outer.Outer)
            iterations.Add(outer);
        return iterations;
    }
}

/// <summary>One of the values of a choice has been picked.</summary>
/// <param name="When">The paths on which the choice has that value.</param>
/// <param name="Among">The paths that led to the choice.</param>
/// <param name="Outer">The pick before it.</param>
internal sealed record Selection(PathCondition When, PathCondition Among, Selection? Outer);

/// <summary>One call that is being run, with the chain of calls that led to it.</summary>
internal sealed class StackFrame(ISymbol member, StackFrame? caller, IOperation? call, Substitution types, int start)
{
    public ISymbol Member => member;

    public StackFrame? Caller => caller;

    /// <summary>The operation in the caller.</summary>
    public IOperation? Call => call;

    public Substitution Types => types;

    public int Start => start;

    /// <summary>The paths that make the call.</summary>
    public PathCondition Path { get; init; } = PathCondition.Always;

    public int Depth { get; } = caller is null ? 0 : caller.Depth + 1;

    /// <summary>
    /// Whether it is the analysed member, or a lambda that is written in it. A fault there is reported where it stands.
    /// </summary>
    public bool IsOwn { get; init; }

    /// <summary>
    /// The numbers that a generic callee has compared with a size, which its type arguments may have given.
    /// </summary>
    public List<Number>? SizeTests { get; set; }
}

internal enum IterationKind
{
    Loop,

    /// <summary>A lambda that a known method runs for each element.</summary>
    Callback,

    /// <summary>A lambda that other code holds. No loop around its making repeats it.</summary>
    Deferred,
}

/// <summary>One pass through a loop's body, which stands for any of its iterations.</summary>
internal sealed class Iteration(IterationKind kind, Iteration? outer, int start, SyntaxNode syntax)
{
    public IterationKind Kind => kind;

    public Iteration? Outer => outer;

    public int Start => start;

    public int End { get; set; } = int.MaxValue;

    /// <summary>The loop statement or the call.</summary>
    public SyntaxNode Syntax => syntax;

    /// <summary>Whether the values that it began with are those of every iteration: the fixed point.</summary>
    public bool IsFinal { get; set; }

    /// <summary>
    /// Whether every variable that it changes has a <see cref="Recurrence"/>, so that later iterations can be replayed.
    /// </summary>
    public bool IsExact { get; set; }

    /// <summary>
    /// Whether some paths through it assign a variable that has no recurrence, so its last iteration does not show that
    /// value.
    /// </summary>
    public bool AssignsSometimes { get; set; }

    /// <summary>Whether the engine ran no pass after it.</summary>
    public bool IsLast { get; set; }

    /// <summary>The paths that lead to it.</summary>
    public PathCondition Entry { get; set; } = PathCondition.Always;

    /// <summary>The paths that pass the loop's test on this iteration, and those that reach its end.</summary>
    public PathCondition Enters { get; set; } = PathCondition.Always;

    public PathCondition Completes { get; set; } = PathCondition.Never;

    /// <summary>For a <c>foreach</c>, the number of elements.</summary>
    public Number? Elements { get; set; }

    /// <summary>How many iterations the engine ran before it.</summary>
    public int Ordinal { get; set; }

    /// <summary>The terms of its counters.</summary>
    public List<Term> Counters => field ??= [];

    /// <summary>The sequence that it reads an element of.</summary>
    public View? Source { get; set; }

    /// <summary>The bounds that its test puts on the numbers that it changes.</summary>
    public List<LoopBound> LoopBounds { get; } = [];

    /// <summary>How many iterations there are, if a counter decides that.</summary>
    public Number? Trips { get; set; }

    /// <summary>The most iterations that constants allow.</summary>
    public double MaxTrips { get; set; } = double.PositiveInfinity;

    /// <summary>The paths that go on to another iteration, and those that break out of the body.</summary>
    public PathCondition Repeats { get; set; } = PathCondition.Never;

    public PathCondition Breaks { get; set; } = PathCondition.Never;

    /// <summary>For a loop statement, the paths that leave it, on any iteration.</summary>
    public List<PathCondition>? Exits { get; init; }

    /// <summary>Whether it has no test of its own, and is left from a loop inside it.</summary>
    public bool IsLeftFromInnerLoop { get; set; }
}

/// <summary>
/// An iteration runs only while <paramref name="Term"/> is at most, or at least, <paramref name="Limit"/>.
/// </summary>
internal sealed record LoopBound(Term Term, Number Limit, bool IsUpper);
