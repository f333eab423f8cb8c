using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Microsoft.CodeAnalysis.Text;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow.Code;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Analyzers.Layouts;
using Snugcast.Layouts;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Flow.Models;

/// <summary>What a run records. The engine runs the same either way, and skips only the work of noting what nobody reads.</summary>
[Flags]
internal enum Watch
{
    None = 0,
    Memory = 1,
    Collections = 2,
    Stores = 4,
}

/// <summary>The current state of one run, and the ways to split and join it.</summary>
internal sealed class Machine(Trace trace, Watch watch, Activation frame)
{
    private readonly List<Cell> _cells = [];

    public Trace Trace => trace;

    public Logic Logic => trace.Logic;

    public Arithmetic Arithmetic => trace.Arithmetic;

    public Codebase Codebase => trace.Codebase;

    public Condition Path { get; set; } = Condition.Always;

    public CellMap Cells { get; set; } = CellMap.Empty;

    public Activation Frame { get; set; } = frame;

    public Turn? Turn { get; set; }

    public bool IsDead => Path == Condition.Never;

    public State State
    {
        get => new(Path, Cells);
        set => (Path, Cells) = (value.Path, value.Cells);
    }

    /// <summary>Every cell that the run has made, by index.</summary>
    public IReadOnlyList<Cell> AllCells => _cells;

    public bool Watches(Watch events) => (watch & events) != 0 && Path != Condition.Never;

    public Moment Now(IOperation at) => new(Arithmetic.Tick(), Path, Frame, Turn, at);

    /// <summary>The real type behind one that the current method writes.</summary>
    [return: System.Diagnostics.CodeAnalysis.NotNullIfNotNull(nameof(type))]
    public ITypeSymbol? Real(ITypeSymbol? type) => type is null ? null : Frame.Types.Apply(type);

    /// <summary>Ends the paths on which a condition fails.</summary>
    public void Assume(Condition holds) => Path = Logic.Shortened(Logic.And(holds, Path));

    /// <summary>A field, a property or an element of a storage, which is made the first time that it is asked for.</summary>
    public Cell Part(Storage owner, object key, ITypeSymbol? type, Lineage? lineage, int born = 0)
    {
        if ((owner.Cells ??= []).TryGetValue(key, out Cell? known))
            return known;

        var member = key as ISymbol;
        _cells.Add(
            new Cell(_cells.Count, member, Real(type))
            {
                Owner = owner,
                IsElement = member is null,
                Root = member is null ? Root.Unknown : member.IsStatic ? Root.StaticField : Root.ObjectField,
                Born = Math.Max(born, owner.Born),
                Lineage = lineage,
                CheckedAt = Arithmetic.Time,
            }
        );
        return owner.Cells[key] = _cells[_cells.Count - 1];
    }

    /// <summary>A local, a parameter or a temporary.</summary>
    public Cell Local(ISymbol? symbol, ITypeSymbol? type, Activation frame)
    {
        _cells.Add(
            new Cell(_cells.Count, symbol, type)
            {
                Root = symbol is null ? Root.Unknown : Root.Variable,
                Frame = frame,
                Born = symbol is null ? Arithmetic.Time : frame.Start,
            }
        );
        return _cells[_cells.Count - 1];
    }

    /// <summary>A variable of other code's, which a ref leads to.</summary>
    public Cell Foreign(ISymbol? symbol, ITypeSymbol? type, Storage owner)
    {
        _cells.Add(new Cell(_cells.Count, symbol, Real(type)) { Owner = owner, IsElement = true, Born = owner.Born, Lineage = owner.Lineage });
        return _cells[_cells.Count - 1];
    }

    public Value Get(Cell cell) => Assigned(cell) ?? Initial(cell);

    /// <summary>Null if no path has assigned the cell.</summary>
    public Value? Assigned(Cell cell) => Resolve(Cells[cell]);

    /// <summary>A value from a state, with the join that it may stand for worked out.</summary>
    [return: System.Diagnostics.CodeAnalysis.NotNullIfNotNull(nameof(value))]
    public Value? Resolve(Value? value)
    {
        if (value is not Junction { Value: null } last)
            return (value as Junction)?.Value ?? value;

        // Thousands of joins may wait in a row, so they are worked out without recursion.
        var waiting = new Stack<Junction>();
        for (waiting.Push(last); waiting.Count > 0; )
        {
            Junction join = waiting.Peek();
            if (IsUnread(join.Left) || IsUnread(join.Right))
                waiting.Push((Junction)(IsUnread(join.Left) ? join.Left : join.Right)!);
            else
                waiting.Pop().Value = Choose([new(join.First.When, Resolve(join.Left) ?? Initial(join.Cell)), new(join.Second.When, Resolve(join.Right) ?? Initial(join.Cell))]);
        }
        return last.Value!;
    }

    /// <summary>Whether a value from a state stands for a join that nothing has read.</summary>
    public static bool IsUnread(Value? value) => value is Junction { Value: null };

    public void Set(Cell cell, Value value) => Cells = Cells.With(cell, value);

    /// <summary>A condition that nothing else depends on.</summary>
    public Condition Either(string name, bool? usual = null, Doubt doubt = Doubt.None) =>
        Logic.IsSet(new Term(Arithmetic.Tick(), name) { Min = 0, Max = 1, Usual = usual, Doubt = doubt });

    /// <summary>A value of which only the type is known, and that it equals itself.</summary>
    public Value Fresh(ITypeSymbol? type, Lineage? lineage = null, Cell? home = null, int? since = null)
    {
        int id = Arithmetic.Tick(),
            born = since ?? id;
        type = Real(type);
        if (type is null || type.SpecialType == SpecialType.System_Void)
            return Value.Unknown;

        string name = home?.Symbol?.Name ?? "?";
        if (type.IsScalar())
        {
            (double min, double max) = Arithmetic.RangeOf(type);
            var term = new Term(id, name)
            {
                Born = born,
                Min = min,
                Max = max,
                Lineage = lineage,
                Doubt = lineage?.Doubt ?? Doubt.None,
                Parameter = born == 0 ? home?.Symbol as IParameterSymbol : null,
            };
            return type.SpecialType == SpecialType.System_Boolean ? new Truth(Logic.IsSet(term)) : Number.Of(term);
        }

        ITypeSymbol? element = type.SpecialType == SpecialType.System_String ? Codebase.Compilation.GetSpecialType(SpecialType.System_Char) : type.Element();
        bool isBuffer = element is not null && type is not IPointerTypeSymbol;
        Term? length = isBuffer ? new Term(id, "Length") { Born = born, Min = 0, Lineage = lineage, Doubt = lineage?.Doubt ?? Doubt.None } : null;
        Number? count = length is null ? null : Number.Of(length);
        var storage = new Storage(born, Root.Unknown, element ?? type)
        {
            Home = home?.Owner is null ? null : home,
            Holder = home?.Symbol,
            Anchor = home is { Symbol: IParameterSymbol { ContainingSymbol: not IMethodSymbol { MethodKind: MethodKind.AnonymousFunction } }, Owner: null, Frame.IsOwn: true }
                ? Anchor.Parameter
                : Anchor.None,
            Lineage = lineage,
            IsBuffer = isBuffer,
            IsAligned = type is IArrayTypeSymbol,
        };
        length?.Measures = storage;
        return new View(storage) { Type = type, Element = element, Count = count };
    }

    /// <summary>An unknown value that the member's own code gave, out of the engine's sight.</summary>
    public Value Lost(ITypeSymbol? type, Cell? home = null)
    {
        Value value = Fresh(type, null, home);
        (value as View)?.Storage.IsLost = true;
        return value;
    }

    /// <summary>The state after two paths meet.</summary>
    public State Join(State? first, State second)
    {
        if (first is null || first.Path == Condition.Never || second.Path == Condition.Never)
            return first is null || first.Path == Condition.Never ? second : first;

        Condition path = Logic.Or(first.Path, second.Path);
        if (first.Cells == second.Cells)
            return new(Logic.Shortened(path), first.Cells);

        (Way one, Way other) = (new(Logic, first.Path, path), new(Logic, second.Path, path));
        return new(
            Logic.Shortened(path),
            first.Cells.Merge(second.Cells, (index, left, right) =>
                // A local that one path has not assigned is not read after it.
                (left is null || right is null) && _cells[index] is { Owner: null, Initial: null } and ({ Symbol: not IParameterSymbol } or { Born: > 0 })
? left ?? right
: new Junction(_cells[index], one, left, other, right)
            )
        );
    }

    /// <summary>The values that an expression may have on the current paths.</summary>
    public List<Alternative> Alternatives(Value value)
    {
        if (value is not Choice choice)
            return [new(Condition.Always, value)];

        var live = new List<Alternative>();
        foreach (Alternative one in choice.Alternatives)
        {
            if (Logic.Meet(one.When, Path))
                live.Add(one);
        }

        return live;
    }

    /// <summary>Does something with each value that an expression may have, on the paths that give it that value.</summary>
    public Value Each(Value value, Func<Value, Value> act)
    {
        if (value is not Choice)
            return act(value);

        List<Alternative> live = Alternatives(value);
        if (live.Count <= 1)
            return act(live.Count == 0 ? Value.Unknown : live[0].Value);

        State before = State;
        var states = new List<State>(live.Count);
        bool hasChanged = false;
        var results = new List<Alternative>();
        foreach (Alternative one in live)
        {
            Condition path = Path = Logic.And(one.When, before.Path);
            Cells = before.Cells;
            results.Add(new(one.When, act(one.Value)));
            hasChanged |= Path != path;
            states.Add(State);
        }

        if (hasChanged || states.Exists(state => state.Cells != before.Cells))
            State = states.Aggregate((State?)null, Join)!;
        Path = hasChanged ? Path : before.Path;
        return Choose(results);
    }

    /// <summary>As <see cref="Each"/>, for the views among the values and those that they hold.</summary>
    public void EachView(Value value, Action<View> act, int depth = Limits.Layers)
    {
        if (value is View view)
        {
            act(view);
        }
        else if (value is Choice)
        {
            Each(value, one =>
            {
                EachView(one, act, depth);
                return Value.Unknown;
            });
        }

        // Each level has half the depth of the last, so that structs of many structs stay cheap.
        for (var fields = value as Aggregate; fields is not null && depth > 0; fields = fields.Rest as Aggregate)
            EachView(fields.Field, act, depth / 2);
    }

    /// <summary>One value for several, each of which holds on its own paths.</summary>
    public Value Choose(List<Alternative> options)
    {
        if (options.TrueForAll(option => option.Value.Equals(options[0].Value)))
            return options.Count == 0 ? Value.Unknown : options[0].Value;

        if (options.TrueForAll(option => option.Value is Truth))
        {
            Condition holds = Condition.Never;
            foreach (Alternative option in options)
                holds = Logic.Or(holds, Logic.And(option.When, ((Truth)option.Value).Holds));
            return new Truth(holds.Depth > Limits.TestsOfFlag ? Either("?") : holds);
        }

        if (IsTangled(options))
            return Arithmetic.AnyOf([.. options.SelectMany(option => (option.Value as Choice)?.Alternatives ?? [option]).Select(option => (Number)option.Value)]);

        var distinct = new List<Alternative>();
        foreach (Alternative option in options)
        {
            foreach (Alternative inner in (option.Value as Choice)?.Alternatives ?? [new(Condition.Always, option.Value)])
            {
                Condition when = Logic.And(inner.When, option.When);
                int same = distinct.FindIndex(other => other.Value.Equals(inner.Value));
                if (same >= 0)
                    distinct[same] = distinct[same] with { When = Logic.Or(distinct[same].When, when) };
                else if (when != Condition.Never)
                    distinct.Add(new(when, inner.Value));
            }
        }

        if (distinct.Count > Limits.Alternatives && distinct.TrueForAll(option => option.Value is Number))
            return Arithmetic.AnyOf(distinct.ConvertAll(option => (Number)option.Value));
        return distinct.Count <= 1 ? distinct.FirstOrDefault()?.Value ?? Value.Unknown : new Choice([.. Capped(distinct)]);
    }

    /// <summary>The one number that a value is, or a number that may be any of them.</summary>
    public Number AsNumber(Value value) =>
        value switch
        {
            Number number => number,
            Choice when Alternatives(value).ConvertAll(one => AsNumber(one.Value)) is { Count: > 0 } all => all.Count == 1 ? all[0] : Arithmetic.AnyOf(all),
            View boxed => (Number)Answer(boxed.Storage, nameof(Number), () => Arithmetic.Any()),
            _ => Arithmetic.Any(),
        };

    public Condition AsCondition(Value value) =>
        value switch
        {
            Truth truth => truth.Holds,
            Choice => ((Truth)Each(value, one => new Truth(AsCondition(one)))).Holds,
            View boxed => ((Truth)Answer(boxed.Storage, nameof(Truth), () => new Truth(Either("?")))).Holds,
            _ => Either("?"),
        };

    /// <summary>Gives the same answer each time that a storage is asked the same question.</summary>
    public static Value Answer(Storage storage, object question, Func<Value> answer) =>
        (storage.Answers ??= []).TryGetValue(question, out Value? known) ? known : storage.Answers[question] = answer();

    /// <summary>Whether the options are computed numbers, or depend on many tests. To tell them apart would cost most of a decoder's run.</summary>
    private static bool IsTangled(List<Alternative> options)
    {
        (int computed, int depth) = (0, 0);
        foreach (Alternative option in options)
        {
            foreach (Alternative inner in (option.Value as Choice)?.Alternatives ?? [new(Condition.Always, option.Value)])
            {
                if (inner.Value is not Number number)
                    return false;
                (computed, depth) = (computed + (number.Known is null ? 1 : 0), Math.Max(depth, option.When.Depth + inner.When.Depth));
            }
        }
        return computed > Limits.Numbers || depth > (computed == 0 ? 2 : 1) * Limits.TestsOfFlag;
    }

    private Value Initial(Cell cell) => cell.Initial ??= Fresh(cell.Type, cell.Lineage, cell, cell.Born);

    /// <summary>Past the cap, the values that least is known of become one unknown value.</summary>
    private List<Alternative> Capped(List<Alternative> options)
    {
        if (options.Count <= Limits.Alternatives)
            return options;

        static double Interest(Value value) =>
            value switch
            {
                View { Passage: not null } or View { Window: not null } => 0,
                View { Storage.Made: not null } view => Math.Min(view.Count?.Max ?? 1, Limits.Magnitude),
                _ => double.MaxValue,
            };

        var ranked = options.OrderBy(option => Interest(option.Value)).ToList();
        Condition rest = Condition.Never;
        foreach (Alternative dropped in ranked.Skip(Limits.Alternatives - 1))
        {
            rest = Logic.Or(rest, dropped.When);
            (dropped.Value as View)?.Storage.IsLost = true;
        }

        return [.. ranked.Take(Limits.Alternatives - 1), new(rest, Value.Unknown)];
    }

    /// <summary>One of the paths into a join, by the tests that tell it from the other.</summary>
    private sealed class Way(Logic logic, Condition path, Condition both)
    {
        public Condition When => field ??= logic.Given(path, both);
    }

    /// <summary>The value of a cell after a join. Most are never read again, so it is worked out only when it is.</summary>
    private sealed record Junction(Cell Cell, Way First, Value? Left, Way Second, Value? Right) : Value
    {
        public Value? Value { get; set; }
    }
}
