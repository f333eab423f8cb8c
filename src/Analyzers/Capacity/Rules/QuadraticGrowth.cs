using Snugcast.Analyzers.Capacity.Facts;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Analyzers.Repairs;
using Snugcast.Analyzers.Reports;

namespace Snugcast.Analyzers.Capacity.Rules;

/// <summary>SNUG2004: a loop regrows one collection by a step or to an exact fit, and so copies it again and again.</summary>
internal static class QuadraticGrowth
{
    public static readonly DiagnosticDescriptor Rule = Descriptor.Create(
        "SNUG2004",
        "A collection is regrown on each turn of a loop",
        Descriptor.Capacity,
        DiagnosticSeverity.Warning,
        "Growing by a constant or to an exact fit copies every element each time. The total time grows with the square of the size. Let the collection grow by doubling, as Add and Reserve do."
    );

    public static Fault? Check(Trace trace, Resize resize)
    {
        var loops = resize.At.TurnsAfter(-1).FindAll(turn => turn.Kind != TurnKind.Deferred);
        if (loops.Find(turn => new Regrowth(trace, resize, turn).HappensEachTurn) is not { } loop)
            return null;

        string name = resize.At.Frame.IsOwn ? resize.Name : resize.At.Outermost.Name();
        ISymbol? collection = resize.Cell?.Symbol ?? resize.Cell?.Owner?.Holder ?? resize.Collection.Storage.Holder;
        return new(
            Rule,
            $"'{name}' copies all of '{collection?.Name ?? resize.Collection.Type?.Display()}' on each turn of the loop, so the time grows with the square of its size. {(resize.Cell is null ? "Let it grow by doubling, as Add does" : "Add to a list or a builder instead")}"
        )
        {
            At = resize.At,
            AssumesManyTurns = true,
            Related = [(loop.Syntax.AncestorsAndSelf().FirstOrDefault(Operations.IsLoop) ?? loop.Syntax).GetFirstToken().GetLocation()],
            Premises = [loop.Source?.Storage.Lineage],
            Repairs = Repair.Offer(Amortising.Plan(trace, resize, [.. loops.TakeWhile(turn => new Regrowth(trace, resize, turn).IsSameEachTurn)])),
        };
    }
}
