using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow.Code;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;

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
internal sealed partial class Machine(Trace trace, Watch watch, Activation frame)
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

    /// <summary>When the user's code last ran out of sight, and so may have changed what any field holds.</summary>
    public int LastCallOut { get; set; }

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
                Root =
                    member is null ? Root.Unknown
                    : member.IsStatic ? Root.StaticField
                    : Root.ObjectField,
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
        _cells.Add(
            new Cell(_cells.Count, symbol, Real(type))
            {
                Owner = owner,
                IsElement = true,
                Born = owner.Born,
                Lineage = owner.Lineage,
            }
        );
        return _cells[_cells.Count - 1];
    }

    public Value Get(Cell cell) => Assigned(cell) ?? Initial(cell);

    /// <summary>Null if no path has assigned the cell.</summary>
    public Value? Assigned(Cell cell) => Resolve(Cells[cell]);

    public void Set(Cell cell, Value value) => Cells = Cells.With(cell, value);

    /// <summary>A condition that nothing else depends on.</summary>
    public Condition Either(string name, bool? usual = null, Doubt doubt = Doubt.None) =>
        Logic.IsSet(
            new Term(Arithmetic.Tick(), name)
            {
                Min = 0,
                Max = 1,
                Usual = usual,
                Doubt = doubt,
            }
        );

    /// <summary>The paths on which the program has been told to stop.</summary>
    public Condition Stopped() =>
        Logic.IsSet(
            new Term(Arithmetic.Tick(), "is stopped")
            {
                Min = 0,
                Max = 1,
                Usual = false,
                IsStop = true,
            }
        );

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
                Field = home is { Owner: not null, IsElement: false } ? home.Symbol : null,
            };
            return type.SpecialType == SpecialType.System_Boolean ? new Truth(Logic.IsSet(term)) : Number.Of(term);
        }

        ITypeSymbol? element = type.SpecialType == SpecialType.System_String ? Codebase.Compilation.GetSpecialType(SpecialType.System_Char) : type.Element();
        bool isBuffer = element is not null && type is not IPointerTypeSymbol;
        Term? length = isBuffer
            ? new Term(id, "Length")
            {
                Born = born,
                Min = 0,
                Lineage = lineage,
                Doubt = lineage?.Doubt ?? Doubt.None,
            }
            : null;
        Number? count = length is null ? null : Number.Of(length);
        var storage = new Storage(born, Root.Unknown, element ?? type)
        {
            Home = home?.Owner is null ? null : home,
            Holder = home?.Symbol,
            Anchor = home
                is
            {
                Symbol: IParameterSymbol { ContainingSymbol: not IMethodSymbol { MethodKind: MethodKind.AnonymousFunction } },
                Owner: null,
                Frame.IsOwn: true
            }
                ? Anchor.Parameter
                : Anchor.None,
            Lineage = lineage,
            IsBuffer = isBuffer,
            IsAligned = type is IArrayTypeSymbol,
        };
        length?.Measures = storage;
        return new View(storage)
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
        (value as View)?.Storage.IsLost = true;
        return value;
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

    private Value Initial(Cell cell) => cell.Initial ??= Fresh(cell.Type, cell.Lineage, cell, cell.Born);
}
