using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Engine.Models;

// Where paths meet, and values that differ by path.
internal sealed partial class Machine
{
    /// <summary>How many of a variable's values may be numbers that are not constants.</summary>
    private const int MostUnknownNumbers = 2;

    private readonly Stack<LazyJoin> _waiting = new();

    /// <summary>A value from a state, with the join that it may stand for worked out.</summary>
    [return: System.Diagnostics.CodeAnalysis.NotNullIfNotNull(nameof(value))]
    public Value? Resolve(Value? value)
    {
        if (value is not LazyJoin { Value: null } last)
            return (value as LazyJoin)?.Value ?? value;

        // Thousands of joins may wait in a row, so they are worked out without recursion.
        Stack<LazyJoin> waiting = _waiting;
        waiting.Push(last);
        while (waiting.Count > 0)
        {
            LazyJoin join = waiting.Peek();
            if (IsUnread(join.Left) || IsUnread(join.Right))
                waiting.Push((LazyJoin)(IsUnread(join.Left) ? join.Left : join.Right)!);
            else
                waiting.Pop().Value = Choose([
                    new(join.First.When, Resolve(join.Left) ?? Initial(join.Cell)),
                    new(join.Second.When, Resolve(join.Right) ?? Initial(join.Cell)),
                ]);
        }
        return last.Value!;
    }

    /// <summary>Whether a value from a state stands for a join that nothing has read.</summary>
    public static bool IsUnread(Value? value) => value is LazyJoin { Value: null };

    /// <summary>Whether a value from a state is one that only some paths have assigned.</summary>
    public static bool IsJoin(Value? value) => value is LazyJoin;

    /// <summary>The state after two paths meet.</summary>
    public State Join(State? first, State second)
    {
        if (first is null || first.Path == PathCondition.Never || second.Path == PathCondition.Never)
            return first is null || first.Path == PathCondition.Never ? second : first;

        PathCondition path = Logic.Or(first.Path, second.Path);
        if (first.Cells == second.Cells)
            return new(Logic.Shortened(path), first.Cells);

        return new(Logic.Shortened(path), JoinCells(first, second, path));
    }

    private CellMap JoinCells(State first, State second, PathCondition path)
    {
        (Way one, Way other) = (new(Logic, first.Path, path), new(Logic, second.Path, path));
        return first.Cells.Merge(second.Cells, (index, left, right) =>
            // A local that one path has not assigned is not read after it.
            (left is null || right is null)
            && _cells[index] is { Owner: null, Initial: null } and ({ Symbol: not IParameterSymbol } or { Born: > 0 })
                ? left ?? right
                : new LazyJoin(_cells[index], one, left, other, right));
    }

    /// <summary>The values that an expression may have on the current paths.</summary>
    public List<Alternative> Alternatives(Value value)
    {
        if (value is not GuardedValues choice)
            return [new(PathCondition.Always, value)];

        var live = new List<Alternative>(choice.Alternatives.Length);
        foreach (Alternative one in choice.Alternatives)
        {
            if (Logic.Meet(one.When, Path))
                live.Add(one);
        }

        return live;
    }

    /// <summary>
    /// Does something with each value that an expression may have, on the paths that give it that value.
    /// </summary>
    public Value Each(Value value, Func<Value, Value> act)
    {
        if (value is not GuardedValues)
            return act(value);

        List<Alternative> live = Alternatives(value);
        if (live.Count <= 1)
            return act(live.Count == 0 ? Value.Unknown : live[0].Value);

        Trace.Budget.Spend(live.Count);
        (State before, Selection? outer) = (State, Selection);
        State? joined = null;
        bool hasChanged = false;
        for (int index = 0; index < live.Count; index++)
        {
            Alternative one = live[index];
            PathCondition path = Path = Logic.And(one.When, before.Path);
            (Cells, Selection) = (before.Cells, new(one.When, before.Path, outer));
            Value result = act(one.Value);
            live[index] = ReferenceEquals(result, one.Value) ? one : new(one.When, result);

            // Most acts change no state, and then nothing needs to be joined.
            if (joined is null && Path == path && Cells == before.Cells)
                continue;
            for (int earlier = joined is null ? 0 : index; earlier < index; earlier++)
                joined = Join(joined, before with { Path = Logic.And(live[earlier].When, before.Path) });
            (hasChanged, joined) = (hasChanged || Path != path, Join(joined, State));
        }

        (State, Selection) = (joined ?? before, outer);
        Path = hasChanged ? Path : before.Path;
        return Choose(live);
    }

    /// <summary>
    /// An index without its negative constant values. <c>int found = -1</c> means "not found yet", so the -1 is not
    /// treated as a possible index.
    /// </summary>
    public Value Unmarked(Value index) =>
        index is GuardedValues choice
            ? new GuardedValues(
                Array.ConvertAll(choice.Alternatives, one =>
                    one.Value is Number { Known: < 0 } ? one with { Value = Arithmetic.Any() } : one
                )
            )
            : index;

    /// <summary>
    /// The same for hot code. A lambda that captures a parameter costs an object on every call of its method, choice or
    /// not.
    /// </summary>
    public Value Each<TState>(Value value, TState state, Func<Value, TState, Value> act) =>
        Each(value, one => act(one, state));

    /// <summary>As <see cref="Each"/>, for the views among the values and those that they hold.</summary>
    public void EachView(Value value, Action<View> act, int depth = Limits.Layers)
    {
        if (value is View view)
        {
            act(view);
        }
        else if (
            value is GuardedValues choice
            && Array.Exists(choice.Alternatives, one => one.Value is View or Aggregate)
        )
        {
            EachView(choice, act, depth);
        }

        // Each level has half the depth of the last, so that structs of many structs stay cheap.
        for (var fields = value as Aggregate; fields is not null && depth > 0; fields = fields.Rest as Aggregate)
            EachView(fields.Field, act, depth / 2);
    }

    private void EachView(GuardedValues choice, Action<View> act, int depth) => Each(choice, one =>
        {
            EachView(one, act, depth);
            return Value.Unknown;
        });

    /// <summary>One value for several, each of which holds on its own paths.</summary>
    public Value Choose(List<Alternative> options)
    {
        if (AreAlike(options))
            return options.Count == 0 ? Value.Unknown : options[0].Value;
        if (options.TrueForAll(option => option.Value is Truth))
        {
            PathCondition holds = PathCondition.Never;
            foreach (Alternative option in options)
                holds = Logic.Or(holds, Logic.And(option.When, ((Truth)option.Value).Holds));
            return new Truth(holds.Depth > Limits.TestsOfFlag ? Logic.AtLeast(Bit(holds), 1) : holds);
        }

        if (IsTangled(options))
            return Arithmetic.Select([.. options]);

        var distinct = new List<Alternative>(options.Count);
        foreach (Alternative option in options)
        {
            if (option.Value is not GuardedValues choice)
                Include(distinct, option);
            else
                foreach (Alternative inner in choice.Alternatives)
                    Include(distinct, inner with { When = Logic.And(inner.When, option.When) });
        }

        if (distinct.Count > Limits.Alternatives && distinct.TrueForAll(option => option.Value is Number))
            return Arithmetic.Select([.. distinct]);
        return distinct.Count <= 1
            ? (distinct.Count == 0 ? Value.Unknown : distinct[0].Value)
            : new GuardedValues(Capped(distinct).ToArray());
    }

    private static bool AreAlike(List<Alternative> options)
    {
        for (int index = 1; index < options.Count; index++)
        {
            if (!options[index].Value.Equals(options[0].Value))
                return false;
        }

        return true;
    }

    private void Include(List<Alternative> distinct, Alternative option)
    {
        int same = 0;
        while (same < distinct.Count && !distinct[same].Value.Equals(option.Value))
            same++;
        if (same < distinct.Count)
            distinct[same] = distinct[same] with { When = Logic.Or(distinct[same].When, option.When) };
        else if (option.When != PathCondition.Never)
            distinct.Add(option);
    }

    /// <summary>One term for a condition, so that a test of it costs one node.</summary>
    private Number Bit(PathCondition holds) =>
        Arithmetic.Select([new(holds, Number.One), new(Logic.Not(holds), Number.Zero)]);

    /// <summary>
    /// Whether the options are computed numbers, or depend on many tests. To tell them apart would cost most of a
    /// decoder's run.
    /// </summary>
    private static bool IsTangled(List<Alternative> options)
    {
        (int computed, int depth) = (0, 0);
        foreach (Alternative option in options)
        {
            Alternative[]? inner = (option.Value as GuardedValues)?.Alternatives;
            for (int index = 0; index < (inner?.Length ?? 1); index++)
            {
                if ((inner?[index].Value ?? option.Value) is not Number number)
                    return false;
                (computed, depth) = (
                    computed + (number.Known is null ? 1 : 0),
                    Math.Max(depth, option.When.Depth + (inner?[index].When.Depth ?? 0))
                );
            }
        }
        return computed > MostUnknownNumbers || depth > (computed == 0 ? 2 : 1) * Limits.TestsOfFlag;
    }

    /// <summary>Past the cap, the least known of the values are merged into one unknown value.</summary>
    private List<Alternative> Capped(List<Alternative> options)
    {
        if (options.Count <= Limits.Alternatives)
            return options;

        static double Interest(Value value) =>
            value switch
            {
                View { CastChain: not null } or View { Retainer: not null } => 0,
                View { Region.Made: not null } view => Math.Min(view.Count?.Max ?? 1, Limits.Magnitude),
                _ => double.MaxValue,
            };

        var ranked = options.OrderBy(option => Interest(option.Value)).ToList();
        PathCondition rest = PathCondition.Never;
        foreach (Alternative dropped in ranked.Skip(Limits.Alternatives - 1))
        {
            rest = Logic.Or(rest, dropped.When);
            (dropped.Value as View)?.Region.LostAt = 0;
        }

        return [.. ranked.Take(Limits.Alternatives - 1), new(rest, Value.Unknown)];
    }

    /// <summary>One of the paths into a join, by the tests that tell it from the other.</summary>
    private sealed class Way(PathLogic logic, PathCondition path, PathCondition both)
    {
        public PathCondition When => field ??= logic.Given(path, both);
    }

    /// <summary>
    /// The value of a cell after a join. Most are never read again, so it is worked out only when it is.
    /// </summary>
    private sealed record LazyJoin(Cell Cell, Way First, Value? Left, Way Second, Value? Right) : Value
    {
        public Value? Value { get; set; }
    }
}
