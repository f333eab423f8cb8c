using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Graphs;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Engine.Models;

/// <summary>
/// What a run records. The engine runs the same either way, and skips only the work of noting what nobody reads.
/// </summary>
[Flags]
internal enum WatchedEvents
{
    None = 0,
    Memory = 1,
    Collections = 2,
    Stores = 4,
}

/// <summary>The current state of one run, and the ways to split and join it.</summary>
internal sealed partial class Machine(Trace trace, WatchedEvents watch, StackFrame frame)
{
    private readonly List<Cell> _cells = [];
    private CellMap _map = CellMap.Empty;

    public Trace Trace => trace;

    public PathLogic Logic => trace.Logic;

    public Arithmetic Arithmetic => trace.Arithmetic;

    public CompilationCache Cache => trace.Cache;

    public PathCondition Path { get; set; } = PathCondition.Always;

    /// <summary>Whoever reads it may keep it, so the next assignment makes a copy.</summary>
    public CellMap Cells
    {
        get => _map.Freeze();
        set => _map = value;
    }

    public StackFrame Frame { get; set; } = frame;

    public Iteration? Iteration { get; set; }

    /// <summary>When the user's code last ran out of sight, and so may have changed what any field holds.</summary>
    public int LastCallOut { get; set; }

    /// <summary>When a delegate or a virtual method last ran, which may have been any method of the program.</summary>
    public int LastUnknownCall { get; set; }

    /// <summary>The choices that the current values have been picked from.</summary>
    public Selection? Selection { get; private set; }

    public bool IsDead => Path == PathCondition.Never;

    public State State
    {
        get => new(Path, Cells);
        set => (Path, Cells) = (value.Path, value.Cells);
    }

    /// <summary>Every cell that the run has made, by index.</summary>
    public IReadOnlyList<Cell> AllCells => _cells;

    public bool Watches(WatchedEvents events) => (watch & events) != 0 && Path != PathCondition.Never;

    public ProgramPoint Now(IOperation at) =>
        new(Arithmetic.Tick(), Path, Frame, Iteration, at) { Selection = Selection };

    /// <summary>The real type behind one that the current method writes.</summary>
    [return: System.Diagnostics.CodeAnalysis.NotNullIfNotNull(nameof(type))]
    public ITypeSymbol? Real(ITypeSymbol? type) => type is null ? null : Frame.Types.Apply(type);

    /// <summary>Ends the paths on which a condition fails.</summary>
    public void Assume(PathCondition holds, IOperation test)
    {
        // A flag or a test for null bounds no number.
        if (holds is { Depth: > 0, Atom.Form.Term: not { Min: 0, Max: 1 } } && Watches(WatchedEvents.Memory))
            Trace.Guards.Add(new(Now(test), holds));
        Assume(holds);
    }

    public void Assume(PathCondition holds) => Path = Logic.Shortened(Logic.And(holds, Path));

    /// <summary>
    /// A field, a property or an element of a region, which is made the first time that it is asked for.
    /// </summary>
    public Cell Part(MemoryRegion owner, object key, ITypeSymbol? type, ValueOrigin? origin, int born = 0)
    {
        if ((owner.Cells ??= []).TryGetValue(key, out Cell? known))
            return known;

        var member = key as ISymbol;
        _cells.Add(
            new Cell(_cells.Count, member, Real(type))
            {
                Owner = owner,
                IsElement = member is null,
                Space =
                    member is null ? MemorySpace.Unknown
                    : member.IsStatic ? MemorySpace.StaticField
                    : MemorySpace.ObjectField,
                Born = Math.Max(born, owner.Born),
                Origin = origin,
                CheckedAt = Arithmetic.Time,
            }
        );
        return owner.Cells[key] = _cells[_cells.Count - 1];
    }

    /// <summary>A local, a parameter or a temporary.</summary>
    public Cell Local(ISymbol? symbol, ITypeSymbol? type, StackFrame frame)
    {
        _cells.Add(
            new Cell(_cells.Count, symbol, type)
            {
                Space = symbol is null ? MemorySpace.Unknown : MemorySpace.Variable,
                Frame = frame,
                Born = symbol is null ? Arithmetic.Time : frame.Start,
            }
        );
        return _cells[_cells.Count - 1];
    }

    /// <summary>A variable of other code's, which a ref leads to.</summary>
    public Cell Foreign(ISymbol? symbol, ITypeSymbol? type, MemoryRegion owner)
    {
        _cells.Add(
            new Cell(_cells.Count, symbol, Real(type))
            {
                Owner = owner,
                IsElement = true,
                Born = owner.Born,
                Origin = owner.Origin,
            }
        );
        return _cells[_cells.Count - 1];
    }

    public Value Get(Cell cell) => Assigned(cell) ?? Initial(cell);

    /// <summary>Null if no path has assigned the cell.</summary>
    public Value? Assigned(Cell cell) => Resolve(_map[cell]);

    public bool IsSet(Cell cell) => _map[cell] is not null;

    public void Set(Cell cell, Value value) => _map = _map.With(cell, value);

    /// <summary>A condition that the engine cannot decide. With no loss it is an input.</summary>
    public PathCondition Either(string name, Loss? loss, TestKind test = TestKind.Other) =>
        Logic.IsSet(
            new Term(Arithmetic.Tick(), name)
            {
                Min = 0,
                Max = 1,
                Test = test,
                Loss = loss,
            }
        );

    /// <summary>The paths on which the program has been told to stop.</summary>
    public PathCondition Stopped() => Either("is stopped", loss: null, TestKind.IsStopped);

    /// <summary>
    /// A value of which only the type is known, and that it equals itself. With no origin it is lost.
    /// </summary>
    public Value Fresh(ITypeSymbol? type, ValueOrigin? origin = null, Cell? home = null, int? since = null)
    {
        int id = Arithmetic.Tick(),
            born = since ?? id;
        type = Real(type);
        if (type is null || type.SpecialType == SpecialType.System_Void)
            return Value.Unknown;

        string name = home?.Symbol?.Name ?? "?";
        origin ??= ValueOrigin.Unknown;
        if (type.IsScalar())
        {
            (double min, double max) = Arithmetic.RangeOf(type);
            var term = new Term(id, name)
            {
                Born = born,
                Min = min,
                Max = max,
                Origin = origin,
                Loss = origin.Loss,
                Home = home,
            };
            return type.SpecialType == SpecialType.System_Boolean ? new Truth(Logic.IsSet(term)) : Number.Of(term);
        }

        ITypeSymbol? element =
            type.SpecialType == SpecialType.System_String
                ? Cache.Compilation.GetSpecialType(SpecialType.System_Char)
                : type.Element();
        bool isBuffer = element is not null && type is not IPointerTypeSymbol;
        Term? length = isBuffer
            ? new Term(id, "Length")
            {
                Born = born,
                Min = 0,
                Origin = origin,
                Loss = origin.Loss,
            }
            : null;
        Number? count = length is null ? null : Number.Of(length);
        var region = new MemoryRegion(born, MemorySpace.Unknown, element ?? type)
        {
            Home = home?.Owner is null ? null : home,
            Holder = home?.Symbol,
            Root =
                home is { Symbol: IParameterSymbol parameter, Owner: null, Frame.IsOwn: true }
                && parameter.ContainingSymbol is not IMethodSymbol { MethodKind: MethodKind.AnonymousFunction }
                    ? ExternalRoot.Parameter
                    : ExternalRoot.None,
            Origin = origin,
            IsBuffer = isBuffer,
            IsAligned = type is IArrayTypeSymbol,
        };
        length?.Measures = region;
        return new View(region)
        {
            Type = type,
            Element = element,
            Count = count,
        };
    }

    /// <summary>An unknown value that the member's own code gave, out of the engine's sight.</summary>
    public Value Lost(ITypeSymbol? type, Cell? home = null)
    {
        Value value = Fresh(type, null, home);
        (value as View)?.Region.LostAt = 0;
        return value;
    }

    /// <summary>The one number that a value is, or a number that may be any of them.</summary>
    public Number AsNumber(Value value) =>
        value switch
        {
            Number number => number,
            GuardedValues choice => AsNumber(choice),
            View boxed => (Number)Answer(boxed.Region, nameof(Number), () => Arithmetic.Any()),
            _ => Arithmetic.Any(),
        };

    private Number AsNumber(GuardedValues choice) =>
        Alternatives(choice) switch
        {
            [] => Arithmetic.Any(),
            [var only] => AsNumber(only.Value),
            var live => Arithmetic.Select([
                .. live.Select(one => one.Value is Number ? one : one with { Value = AsNumber(one.Value) }),
            ]),
        };

    public PathCondition AsCondition(Value value) =>
        value switch
        {
            Truth truth => truth.Holds,
            GuardedValues => ((Truth)Each(value, one => new Truth(AsCondition(one)))).Holds,
            View boxed => ((Truth)Answer(boxed.Region, nameof(Truth), () => new Truth(Either("?", Loss.Total)))).Holds,
            _ => Either("?", Loss.Total),
        };

    /// <summary>Gives the same answer each time that a region is asked the same question.</summary>
    public static Value Answer(MemoryRegion region, object question, Func<Value> answer) =>
        (region.Answers ??= []).TryGetValue(question, out Value? known) ? known : region.Answers[question] = answer();

    /// <summary>The value that a cell had before the run assigned it.</summary>
    public Value Initial(Cell cell) =>
        cell.Initial ??= Fresh(
            cell.Type,
            cell.Origin ?? (cell.Symbol is IParameterSymbol ? ValueOrigin.Input : null),
            cell,
            cell.Born
        );
}
