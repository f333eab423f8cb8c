using Microsoft.CodeAnalysis.FlowAnalysis;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Graphs;
using Snugcast.Analyzers.Engine.Models;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Engine;

/// <summary>
/// One forward run of a member over its flow graph. It knows no rule: it computes values, and raises events in a trace.
/// </summary>
internal sealed partial class Interpreter
{
    private readonly Trace _trace;
    private readonly Machine _machine;
    private readonly Sizes _sizes;
    private readonly Recorder _recorder;
    private readonly Heap _heap;
    private readonly TypeTests _types;
    private readonly Allocations _allocations;
    private readonly Slices _slices;
    private readonly Sequences _sequences;
    private readonly QueryModel _answers;
    private readonly MemoryModel _memory;
    private readonly CollectionModel _collections;
    private readonly CarrierModel _carriers;
    private readonly LoopRunner _loops;
    private readonly UnknownCalls _unknownCalls;
    private readonly PatternMatcher _patterns;
    private readonly OperatorEvaluator _operators;
    private readonly MemoryRegion _result = new(0, MemorySpace.Unknown, null) { Root = ExternalRoot.Result };

    /// <summary>The member's own lambdas, each with the state that it was made in.</summary>
    private readonly List<(Closure Closure, State State)> _closures = [];

    /// <summary>The member's own frames that declare local functions.</summary>
    private readonly List<FrameState> _declarers = [];

    public Interpreter(Trace trace, InliningPolicy policy, HashSet<ISymbol> refinements, ISummaries summaries)
    {
        (_trace, Policy, Refinements) = (trace, policy, refinements);
        var models = new ModelSet(trace, policy.Watched, summaries, policy);
        (_machine, _sizes, _recorder, _heap) = (models.Machine, models.Sizes, models.Recorder, models.Heap);
        (_types, _allocations, _slices, _sequences) = (
            models.Types,
            models.Allocations,
            models.Slices,
            models.Sequences
        );
        (_answers, _memory, _collections, _carriers) = (
            models.Queries,
            models.Memory,
            models.Collections,
            models.Carriers
        );
        (_loops, _unknownCalls) = (new(this, models), new(this, models));
        (_patterns, _operators) = (new(this, models), new(this, models));
    }

    public InliningPolicy Policy { get; }

    /// <inheritdoc cref="MemberRunner.Refinements"/>
    public HashSet<ISymbol> Refinements { get; }

    public FrameState Frame { get; private set; } = null!;

    /// <summary>How deep expressions, loops and calls are nested just now.</summary>
    public int Nesting { get; set; }

    private PathLogic Logic => _trace.Logic;

    private Arithmetic Arithmetic => _trace.Arithmetic;

    private CompilationCache Cache => _trace.Cache;

    private Budget Budget => _trace.Budget;

    public void Run(MethodGraph graph)
    {
        Budget.Cover(graph);
        Run(new FrameState(_machine.Frame, graph, null) { IsEntry = true });

        // Every lambda and local function is run at least once, so that no site in one goes unseen.
        (int closure, int declarer) = (0, 0);
        while (closure < _closures.Count || declarer < _declarers.Count)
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
    private static FrameState Blank(FrameState frame) =>
        new(frame.StackFrame, frame.Body, frame.Lexical is null ? null : Blank(frame.Lexical));

    private void RunLocalFunctions(FrameState declarer)
    {
        foreach (IMethodSymbol function in declarer.Body.Graph.LocalFunctions)
        {
            if (declarer.Body.LocalFunction(function) is not { } code)
                continue;
            Budget.Cover(code);
            _machine.State = new(PathCondition.Always, CellMap.Empty);
            Run(
                new FrameState(
                    new StackFrame(function, null, null, Cache.NoTypes, 0) { IsOwn = true },
                    code,
                    Blank(declarer)
                )
                {
                    IsEntry = true,
                }
            );
        }
    }

    /// <summary>Runs a frame from the current state, and leaves the state that it returns in.</summary>
    private void Run(FrameState frame)
    {
        FrameState outer = Frame ?? frame;
        if (
            frame.StackFrame.IsOwn
            && !frame.Body.Graph.LocalFunctions.IsEmpty
            && !_declarers.Exists(other => other.Body == frame.Body)
        )
            _declarers.Add(frame);

        Switch(frame);
        Nesting++;
        frame.Pending = new State?[frame.Body.Graph.Blocks.Length];
        (frame.Pending[0], frame.Exit) = (_machine.State, null);
        RunBlocks(0, frame.Pending.Length - 1, null);
        _machine.State = frame.Exit ?? new(PathCondition.Never, _machine.Cells);
        Nesting--;
        Switch(outer);
    }

    private void Switch(FrameState frame) => (Frame, _machine.Frame) = (frame, frame.StackFrame);

    private void Print(BasicBlock block)
    {
        string indent = new(' ', 2 * Frame.StackFrame.Depth);
        SyntaxNode? code = (block.Operations.FirstOrDefault() ?? block.BranchValue)?.Syntax;
        string line = code is null
            ? block.Kind.ToString().ToUpperInvariant()
            : $"line {code.GetLocation().GetLineSpan().StartLinePosition.Line + 1}";
        _trace.Log!.WriteLine($"{indent}{Frame.StackFrame.Member.Name} B{block.Ordinal}, {line}, when {_machine.Path}");
        foreach (Cell cell in _machine.AllCells)
        {
            if (
                cell.Symbol is not null
                && (cell.Frame is null || cell.Frame == Frame.StackFrame)
                && _machine.Assigned(cell) is { } value
            )
                _trace.Log.WriteLine(
                    $"{indent}  {cell} = {value}{((value as Number)?.Unit is { } unit ? $" {unit}" : "")}"
                );
        }
    }
}
