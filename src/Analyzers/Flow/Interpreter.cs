using Microsoft.CodeAnalysis.FlowAnalysis;
using Snugcast.Analyzers.Flow.Code;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Models;
using Snugcast.Analyzers.Flow.Values;

namespace Snugcast.Analyzers.Flow;

/// <summary>One forward run of a member over its flow graph. It knows no rule: it computes values, and raises events in a trace.</summary>
internal sealed partial class Interpreter
{
    private readonly Trace _trace;
    private readonly Focus _focus;
    private readonly HashSet<ISymbol> _wanted;
    private readonly Machine _machine;
    private readonly Sizes _sizes;
    private readonly Recorder _recorder;
    private readonly Heap _heap;
    private readonly TypeTests _types;
    private readonly Comparisons _comparisons;
    private readonly Allocations _allocations;
    private readonly Slices _slices;
    private readonly Sequences _sequences;
    private readonly Answers _answers;
    private readonly MemoryModel _memory;
    private readonly CollectionModel _collections;
    private readonly Carriers _carriers;
    private readonly Storage _result = new(0, Root.Unknown, null) { Anchor = Anchor.Result };

    /// <summary>The member's own lambdas, each with the state that it was made in.</summary>
    private readonly List<(Closure Closure, State State)> _closures = [];

    /// <summary>The member's own frames that declare local functions.</summary>
    private readonly List<Frame> _declarers = [];

    private Frame _frame = null!;
    private int _nesting;

    public Interpreter(Trace trace, Focus focus, HashSet<ISymbol> wanted, ISummaries summaries)
    {
        (_trace, _focus, _wanted) = (trace, focus, wanted);
        _machine = new(trace, focus.Watch, new Activation(trace.Member, null, null, trace.Codebase.NoTypes, 0) { IsOwn = true });
        _sizes = new(_machine);
        _recorder = new(_machine, _sizes);
        _heap = new(_machine, _sizes, _recorder, summaries);
        _types = new(_machine);
        _comparisons = new(_machine, _recorder, _types);
        _allocations = new(_machine, _recorder);
        _slices = new(_machine, _sizes, _recorder, _allocations);
        _sequences = new(_machine, _recorder, _heap, _allocations);
        _answers = new(_machine, _sizes, _recorder, _heap, _types, _comparisons, _allocations);
        _memory = new(_machine, _sizes, _recorder, _heap, _types, _allocations, _slices, new BlockModel(_machine, _sizes, _recorder, _heap));
        _collections = new(_machine, _recorder, _heap, _allocations, _slices, _sequences);
        _carriers = new(_machine, _recorder, _heap, _allocations, _sequences);
    }

    private Logic Logic => _trace.Logic;

    private Arithmetic Arithmetic => _trace.Arithmetic;

    private Codebase Codebase => _trace.Codebase;

    private Budget Budget => _trace.Budget;

    public void Run(Routine routine)
    {
        Budget.Cover(routine);
        Run(new Frame(_machine.Frame, routine, null) { IsEntry = true });

        // Every lambda and local function is run at least once, so that no site in one goes unseen.
        for (int closure = 0, declarer = 0; closure < _closures.Count || declarer < _declarers.Count;)
        {
            if (closure == _closures.Count)
            {
                RunLocalFunctions(_declarers[declarer++]);
            }
            else if (_closures[closure++] is ({ HasRun: false } unused, var state))
            {
                _machine.State = state;
                Switch(unused.Frame);
                Defer(unused);
            }
        }
    }

    /// <summary>The same frames with no values, for a function that may be called from anywhere.</summary>
    private static Frame Blank(Frame frame) => new(frame.Activation, frame.Routine, frame.Lexical is null ? null : Blank(frame.Lexical));

    private void RunLocalFunctions(Frame declarer)
    {
        foreach (IMethodSymbol function in declarer.Routine.Graph.LocalFunctions)
        {
            if (declarer.Routine.LocalFunction(function) is not { } code)
                continue;
            Budget.Cover(code);
            _machine.State = new(Condition.Always, CellMap.Empty);
            Run(new Frame(new Activation(function, null, null, Codebase.NoTypes, 0) { IsOwn = true }, code, Blank(declarer)) { IsEntry = true });
        }
    }

    /// <summary>Runs a frame from the current state, and leaves the state that it returns in.</summary>
    private void Run(Frame frame)
    {
        Frame outer = _frame ?? frame;
        if (frame.Activation.IsOwn && !frame.Routine.Graph.LocalFunctions.IsEmpty && !_declarers.Exists(other => other.Routine == frame.Routine))
            _declarers.Add(frame);

        Switch(frame);
        _nesting++;
        frame.Pending = new State?[frame.Routine.Graph.Blocks.Length];
        (frame.Pending[0], frame.Exit) = (_machine.State, null);
        RunBlocks(0, frame.Pending.Length - 1, null);
        _machine.State = frame.Exit ?? new(Condition.Never, _machine.Cells);
        _nesting--;
        Switch(outer);
    }

    private void Switch(Frame frame) => (_frame, _machine.Frame) = (frame, frame.Activation);

    private void Print(BasicBlock block)
    {
        string indent = new(' ', 2 * _frame.Activation.Depth);
        SyntaxNode? code = (block.Operations.FirstOrDefault() ?? block.BranchValue)?.Syntax;
        string line = code is null ? block.Kind.ToString().ToUpperInvariant() : $"line {code.GetLocation().GetLineSpan().StartLinePosition.Line + 1}";
        _trace.Log!.WriteLine($"{indent}{_frame.Activation.Member.Name} B{block.Ordinal}, {line}, when {_machine.Path}");
        foreach (Cell cell in _machine.AllCells)
        {
            if (cell.Symbol is not null && (cell.Frame is null || cell.Frame == _frame.Activation) && _machine.Assigned(cell) is { } value)
                _trace.Log.WriteLine($"{indent}  {cell} = {value}{((value as Number)?.Unit is { } unit ? $" {unit}" : "")}");
        }
    }
}
