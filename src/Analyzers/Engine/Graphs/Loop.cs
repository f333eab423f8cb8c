using Microsoft.CodeAnalysis.FlowAnalysis;
using Snugcast.Analyzers.Compiler;

namespace Snugcast.Analyzers.Engine.Graphs;

/// <summary>A run of blocks that a jump goes back to the start of. Loops nest, even those of <c>goto</c>.</summary>
internal sealed class Loop(int first, int last)
{
    public int First => first;

    public int Last { get; private set; } = last;

    /// <summary>
    /// The last of the blocks that an iteration runs up to its first way out. Less than <see cref="First"/> if it has
    /// none before its end.
    /// </summary>
    public int LastTest { get; private set; }

    /// <summary>Whether the loop tests before it does anything, as <c>while</c> and <c>for</c> do.</summary>
    public bool TestsFirst { get; private set; }

    public Loop? Outer { get; private set; }

    /// <summary>The next loop inside that starts at the same block.</summary>
    public Loop? Twin { get; private set; }

    /// <summary>The variables that the loop computes from themselves, each time that it does.</summary>
    public List<Update> Counters { get; } = [];

    public static Loop?[] Find(ControlFlowGraph graph)
    {
        var loops = new Loop?[graph.Blocks.Length];
        foreach (BasicBlock block in graph.Blocks)
        {
            Close(block, block.ConditionalSuccessor?.Destination);
            Close(block, block.FallThroughSuccessor?.Destination);
        }

        Loop? open = null;
        foreach (Loop? outermost in loops)
        {
            for (Loop? loop = outermost; loop is not null; open = loop, loop = loop.Twin)
            {
                while (open?.Last < loop.First)
                    open = open.Outer;
                loop.Outer = open;
                for (Loop? outer = open; outer?.Last < loop.Last; outer = outer.Outer)
                    outer.Last = loop.Last;
            }
        }

        foreach (Loop? outermost in loops)
        {
            for (Loop? loop = outermost; loop is not null; loop = loop.Twin)
                loop.FindTests(graph, loops);
        }

        return loops;

        void Close(BasicBlock from, BasicBlock? to)
        {
            if (to is null || to.Ordinal > from.Ordinal || !from.IsReachable)
                return;

            // A loop that its own test leaves for the next block is complete, so a later jump back belongs to one
            // around it.
            if (loops[to.Ordinal] is { } known && to.ConditionalSuccessor?.Destination?.Ordinal != known.Last + 1)
                known.Last = from.Ordinal;
            else
                loops[to.Ordinal] = new Loop(to.Ordinal, from.Ordinal) { Twin = loops[to.Ordinal] };
        }
    }

    public bool Contains(int block) => block >= First && block <= Last;

    public void Updates(IOperation target, long? step)
    {
        int depth = 0;
        for (
            Loop? loop = this;
            loop is not null && target.Variable() is not null && depth++ < Limits.Nesting;
            loop = loop.Outer
        )
            loop.Counters.Add(new Update(target, step));
    }

    private void FindTests(ControlFlowGraph graph, Loop?[] loops)
    {
        bool Leaves(ControlFlowBranch? branch) => branch?.Destination is { } target && !Contains(target.Ordinal);

        LastTest = First - 1;
        bool onlyTests = Twin is null;
        for (int index = First; index < Last; index++)
        {
            BasicBlock block = graph.Blocks[index];
            bool isTest =
                block.Operations.All(statement => statement.Kind == OperationKind.FlowCapture)
                && (index == First || loops[index] is null);
            bool leaves =
                block is not { ConditionalSuccessor: not null, BranchValue.ConstantValue.Value: true }
                && (Leaves(block.ConditionalSuccessor) || Leaves(block.FallThroughSuccessor));
            if (
                LastTest >= First
                && !(isTest && leaves && block.Predecessors.Length == 1 && Leaves(block.ConditionalSuccessor))
            )
                return;

            onlyTests &= isTest;
            if (leaves)
                (LastTest, TestsFirst) = (index, onlyTests);
        }
    }
}

/// <summary>An assignment such as <c>i += 2</c> or <c>rest = rest[4..]</c>.</summary>
/// <param name="Variable">The variable.</param>
/// <param name="Step">What is added, if that is a constant.</param>
internal sealed record Update(IOperation Variable, long? Step);
