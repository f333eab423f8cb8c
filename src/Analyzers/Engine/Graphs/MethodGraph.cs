using System.Collections.Concurrent;
using Microsoft.CodeAnalysis.FlowAnalysis;

namespace Snugcast.Analyzers.Engine.Graphs;

/// <summary>
/// The flow graph of a method, a lambda or an initializer, with what the engine must know before it runs a block.
/// </summary>
internal sealed class MethodGraph
{
    private readonly Survey _survey;
    private ConcurrentDictionary<object, MethodGraph>? _inner;

    private MethodGraph(ControlFlowGraph graph)
    {
        Graph = graph;
        Loops = Loop.Find(graph);
        _survey = new Survey(graph, Loops);
    }

    public ControlFlowGraph Graph { get; }

    /// <summary>The outermost loop that starts at each block.</summary>
    public Loop?[] Loops { get; }

    /// <summary>The number of operations.</summary>
    public int Size => _survey.Size;

    /// <summary>
    /// Null for an operation that is no body or initializer, or that is too deep for the compiler to lower.
    /// </summary>
    public static MethodGraph? Of(IOperation? code, CancellationToken cancellation)
    {
        try
        {
            ControlFlowGraph? graph = code switch
            {
                { Parent: not null } => null,
                IMethodBodyOperation body => ControlFlowGraph.Create(body, cancellation),
                IConstructorBodyOperation body => ControlFlowGraph.Create(body, cancellation),
                IBlockOperation body => ControlFlowGraph.Create(body, cancellation),
                IFieldInitializerOperation initializer => ControlFlowGraph.Create(initializer, cancellation),
                IPropertyInitializerOperation initializer => ControlFlowGraph.Create(initializer, cancellation),
                _ => null,
            };
            return graph is null ? null : new MethodGraph(graph);
        }
        catch (InsufficientExecutionStackException)
        {
            return null;
        }
    }

    /// <summary>
    /// Whether a capture stands for a variable that is later assigned or pointed at, and not for its value.
    /// </summary>
    public bool CapturesVariable(CaptureId id) => _survey.CapturesVariable(id);

    public MethodGraph? Lambda(IFlowAnonymousFunctionOperation lambda) =>
        Inner(lambda, () => Graph.GetAnonymousFunctionControlFlowGraph(lambda));

    public MethodGraph? LocalFunction(IMethodSymbol function) =>
        Inner(function, () => Graph.GetLocalFunctionControlFlowGraph(function));

    private MethodGraph? Inner(object function, Func<ControlFlowGraph?> lower) =>
        (_inner ??= new(concurrencyLevel: 1, capacity: 2)).TryGetValue(function, out MethodGraph? known) ? known
        : lower() is { } graph ? _inner.GetOrAdd(function, new MethodGraph(graph))
        : null;
}
