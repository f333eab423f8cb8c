using Snugcast.Analyzers.Capacity.Facts;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Analyzers.Reports;

namespace Snugcast.Analyzers.Capacity.Rules;

/// <summary>SNUG2004: a loop regrows one collection by a step or to an exact fit, and so copies it again and again.</summary>
internal sealed class QuadraticGrowth() : Rule<Resize>(Descriptor)
{
    public static readonly DiagnosticDescriptor Descriptor = Descriptors.Create(
        "SNUG2004",
        "A collection is regrown on each turn of a loop",
        Descriptors.Capacity,
        DiagnosticSeverity.Warning,
        "Growing by a constant or to an exact fit copies every element each time. The total time grows with the square of the size. Let the collection grow by doubling, as Add and Reserve do."
    );

    protected override Fault? Check(Resize resize, Trace trace)
    {
        var loops = resize.At.TurnsAfter(-1).FindAll(turn => turn.Kind != TurnKind.Deferred);
        if (loops.Find(turn => new Regrowth(trace, resize, turn).HappensEachTurn) is not { } loop)
            return null;

        string name = resize.At.Frame.IsOwn ? resize.Name : resize.At.Outermost.Name();
        ISymbol? collection = resize.Cell?.Symbol ?? resize.Cell?.Owner?.Holder ?? resize.Collection.Storage.Holder;
        return new Fault(
            Descriptor,
            $"'{name}' copies all of '{collection?.Name ?? resize.Collection.Type?.Display()}' on each turn of the loop{Fault.Where}, so the time grows with the square of its size. {(resize.Cell is null ? "Let it grow by doubling, as Add does" : "Add to a list or a builder instead")}"
        )
        {
            At = resize.At,
            AssumesManyTurns = true,
            Premises = [loop.Source?.Storage.Lineage],
        }.Because((loop.Syntax.AncestorsAndSelf().FirstOrDefault(Operations.IsLoop) ?? loop.Syntax).GetFirstToken().GetLocation());
    }
}
