using Snugcast.Analyzers.Capacity.Facts;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Analyzers.Reporting;

namespace Snugcast.Analyzers.Capacity.Rules;

/// <summary>
/// SNUG2004: a loop regrows one collection by a step or to an exact fit, and so copies it again and again.
/// </summary>
internal sealed class QuadraticGrowth() : Rule<Resize>(Descriptor)
{
    public static readonly DiagnosticDescriptor Descriptor = Descriptors.Create(
        "SNUG2004",
        "A collection is regrown on each turn of a loop",
        Descriptors.Capacity,
        DiagnosticSeverity.Warning,
        "Growing by a constant or to an exact fit copies every element each time. The total time grows with "
            + "the square of the size. Let the collection grow by doubling, as Add and Reserve do."
    );

    protected override Finding? Check(Resize resize, Trace trace)
    {
        var loops = resize.At.IterationsAfter(-1).FindAll(iteration => iteration.Kind != IterationKind.Deferred);
        if (loops.Find(iteration => new Regrowth(trace, resize, iteration).HappensEachIteration) is not { } loop)
            return null;

        string name = resize.At.Frame.IsOwn ? resize.Name : resize.At.Outermost.Name();
        ISymbol? collection = resize.Cell?.Symbol ?? resize.Cell?.Owner?.Holder ?? resize.Collection.Region.Holder;
        string cure = resize.Cell is null
            ? "Let it grow by doubling, as Add does"
            : "Add to a list or a builder instead";
        return new Finding(
            Descriptor,
            $"'{name}' copies all of '{collection?.Name ?? resize.Collection.Type?.Display()}' on each turn "
                + $"of the loop{Finding.Where}, so the time grows with the square of its size. "
                + cure
        )
        {
            At = resize.At,
            AssumesManyIterations = true,
            Premises = [loop.Source?.Region.Origin],
        }.Because(
            (loop.Syntax.AncestorsAndSelf().FirstOrDefault(Operations.IsLoop) ?? loop.Syntax)
                .GetFirstToken()
                .GetLocation()
        );
    }
}
