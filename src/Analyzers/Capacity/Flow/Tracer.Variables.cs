namespace Snugcast.Analyzers.Capacity;

// Variables: which reads a write can reach.
internal sealed partial class Tracer
{
    /// <summary>Follows the reads of a variable that <paramref name="write"/> can reach.</summary>
    private void FlowThroughVariable(ISymbol variable, IOperation write, Carried carried, IOperation? place = null)
    {
        if (!IsFirstVisit(write, carried))
            return;

        Body body = _scope.BodyOf(write);
        List<IOperation>? overwrites = null;
        int read = 0;
        foreach (IOperation reference in body.References(variable, write.End()))
        {
            _trail.GaveUp |= ++read > Body.MaxReferences;
            if (
                !Spend()
                || overwrites?.Exists(later => later.End() <= reference.Syntax.SpanStart && later.Dominates(reference) && Covers(later, write))
                    == true
            )
                return;
            if ((place is not null && !reference.IsSamePlace(place)) || !write.MayPrecede(reference))
                continue;

            if (reference.Parent is not ISimpleAssignmentOperation overwrite || overwrite.Target != reference)
            {
                if (overwrites?.Exists(later => later.End() <= reference.Syntax.SpanStart && later.Dominates(reference)) != true)
                    Read(reference, carried);
            }
            else if (place is not null)
            {
                // A field that is replaced, on whatever condition, lets the value go.
                Note(Effect.Trim, overwrite, reference, carried);
                return;
            }
            else
            {
                Overwrite(overwrite, overwrites ??= [], carried);
            }
        }
    }

    /// <summary>Whether no path from <paramref name="write"/> gets past <paramref name="later"/> without running it.</summary>
    private static bool Covers(IOperation later, IOperation write) =>
        (later.Parent is IExpressionStatementOperation statement ? statement.Parent : later.Parent) is IBlockOperation block && block.Contains(write);

    private void Overwrite(ISimpleAssignmentOperation overwrite, List<IOperation> overwrites, Carried carried)
    {
        // A variable that takes a copy of itself, on whatever condition, is being trimmed.
        if (overwrite.Value.Mentions(overwrite.Target))
            Note(Effect.Trim, overwrite, overwrite.Target, carried);

        // An if that overwrites in both arms overwrites as a whole.
        IOperation? both =
            overwrite.Ancestors().OfType<IConditionalOperation>().FirstOrDefault() is { } branch
            && branch.WhenFalse.Contains(overwrite)
            && overwrites.Exists(branch.WhenTrue.Contains)
                ? branch
                : null;
        overwrites.Add(both ?? overwrite);
        _steps += 4 * overwrites.Count;
    }

    private void FlowFromEach(IEnumerable<IOperation> references, Carried carried)
    {
        foreach (IOperation reference in references.TakeWhile(_ => Spend()))
        {
            if (reference.AssignedValue() is null)
                Read(reference, carried);
            else if (reference.Parent is ISimpleAssignmentOperation)
                Note(Effect.Unknown, reference.Parent, reference, carried);
        }
    }

    private void Read(IOperation reference, Carried carried)
    {
        if (carried.Wrapping.IsBare)
            _trail.LastMention = Math.Max(_trail.LastMention, reference.End());
        Flow(reference, carried);
    }
}
