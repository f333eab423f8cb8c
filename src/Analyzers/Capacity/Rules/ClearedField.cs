using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Capacity.Facts;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Analyzers.Reporting;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Capacity.Rules;

/// <summary>SNUG2001 for a field that is cleared to free its memory, which clearing does not do.</summary>
internal sealed class ClearedField() : Rule<Change>(RetainedCapacity.Descriptor)
{
    protected override Finding? Check(Change clear, Trace trace)
    {
        if (
            clear is not { Effect: Effect.Clear, At.Frame.IsOwn: true }
            || !clear.Collection.Type.IsIn(Family.Growable)
            || FieldLife.FieldOf(clear.Collection.Region) is not { DeclaredAccessibility: Accessibility.Private } field
            || trace.Member.IsDisposal()
            || trace
                .Of<Change>(clear.Collection.Region)
                .Exists(change =>
                    change.Effect == Effect.Unknown
                    || (change.Effect.Grows() && (change.Time > clear.Time || !trace.Member.IsConstruction()))
                )
            || FieldLife.Of(trace, field) is not { IsShared: false, IsTended: false, IsReplaced: false } life
            || life.Uses.Find(step =>
                step.Effect == Effect.Clear && !step.Member.IsDisposal() && !IsRefilled(life, step)
            )
                is not { } first
            || first.Code != clear.At.Operation.Syntax
        )
            return null;

        // A static field that is cleared when its owner closes is left to SNUG2005, which reports it as a reused
        // buffer.
        bool isProved = life.StartsFull && life.LaterAdds.Count == 0;
        string? reason =
            isProved ? "nothing can add to it again"
            : field.IsStatic ? null
            : IsShutBy(trace, life, first) ? "a flag then stops every add"
            : IsStaging(trace, clear, life) ? "its entries have moved on to another table"
            : null;
        return reason is null
            ? null
            : new(
                RetainedCapacity.Descriptor,
                $"'{field.Shown()}' is cleared and {reason}, but clearing frees none of its capacity. "
                    + $"{RetainedCapacity.Cure}"
            )
            {
                At = clear.At,
                Severity = isProved ? DiagnosticSeverity.Warning : DiagnosticSeverity.Info,
                Related = [.. field.Locations.Take(1)],
            };
    }

    /// <summary>
    /// Whether the member that empties a field sets a flag for good that every add needs to be otherwise.
    /// </summary>
    public static bool IsShutBy(Trace trace, FieldLife life, FieldUse emptying) =>
        life.LaterAdds is { Count: > 0 } adds
        && emptying.Flags.Exists(set =>
            adds.TrueForAll(add =>
                add.Flags.Exists(needed => needed.Field.SameAs(set.Field) && needed.Value != set.Value)
            ) && StaysSet(trace, set.Field, set.Value)
        );

    private static bool IsRefilled(FieldLife life, FieldUse clear) =>
        clear.IsInConstruction
        && life.Uses.Exists(add =>
            add.Effect.Grows()
            && (!add.Member.SameAs(clear.Member) || life.Uses.IndexOf(add) > life.Uses.IndexOf(clear))
        );

    private static bool StaysSet(Trace trace, ISymbol flag, bool value) =>
        trace.Cache.Describe(flag).IsPrivate
        && FieldSummary
            .Run(
                trace.Cache,
                flag,
                Width.Bits64,
                code => trace.Cache.SyntaxSummaries.Of(code).Assigned.Contains(flag.Name),
                trace.Cancellation
            )
            .All(run =>
                run.Trace is { } setter
                && (
                    setter.Member.IsConstruction()
                    || setter.Stores.TrueForAll(store => !flag.SameAs(store.Field) || store.Value == Truth.Of(value))
                )
            );

    /// <summary>
    /// Whether a table was only a step in loading: this member alone reads it, to build another that nothing else adds
    /// to.
    /// </summary>
    private static bool IsStaging(Trace trace, Change clear, FieldLife life) =>
        clear.Collection.Type.IsIn(Family.Dictionary)
        && life.Uses.TrueForAll(step => step.Effect != Effect.Read || step.Member.SameAs(trace.Member))
        && trace.Changes.Exists(add =>
            add.Effect.Grows()
            && add.Collection.Type.IsIn(Family.Dictionary)
            && add.At.IterationsAfter(0) is [_, ..] iterations
            && (
                iterations.Exists(iteration => iteration.Source?.Region == clear.Collection.Region)
                || add.When.Mentions(term => term.Table == clear.Collection.Region)
            )
            && FieldLife.FieldOf(add.Collection.Region) is { } built
            && FieldLife.Of(trace, built) is var other
            && other.LaterAdds.TrueForAll(step => step.Member.SameAs(trace.Member))
            && !other.Uses.Exists(step => step.Empties || (step.Effect.Removes() && step.Member.SameAs(trace.Member)))
        );
}
