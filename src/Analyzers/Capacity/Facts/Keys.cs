using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Models;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Capacity.Facts;

/// <summary>Finds the tests in a loop that pick an element by its being equal to something.</summary>
internal static class Keys
{
    /// <summary>
    /// Whether some paths are taken only for the elements that equal one value, or one of a fixed few.
    /// </summary>
    public static bool PickFew(Trace trace, PathCondition paths, int since) =>
        Need(trace, paths, since, match =>
            HasKey(match, since)
            || (
                match is { IsMembership: true, Operands: [View keys, ..] }
                && Allocations.AtMost(keys) <= AllocationFacts.FewElements
            )
        );

    /// <summary>Whether they are taken only for the elements whose key is a value from outside the loop.</summary>
    public static bool PickGroup(Trace trace, PathCondition paths, int since) =>
        Need(trace, paths, since, match =>
            !match.IsMembership
            && Array.Exists(match.Operands, value => IsOutside(value, since))
            && Array.Exists(match.Operands, value => Varies(value, since))
        );

    /// <summary>Whether a loop removes the same value on every iteration.</summary>
    public static bool IsOneKey(Change removal) =>
        removal.Key is Number or View
        && !Varies(removal.Key, removal.At.IterationsAfter(removal.Collection.Region.Born).Last().Start);

    /// <summary>The collections that a loop looks its elements up in. Each may turn out to be a fixed list.</summary>
    public static IEnumerable<ValueOrigin?> Tables(Trace trace) =>
        trace
            .Matches.Where(match => match.IsMembership)
            .Take(Limits.Items)
            .Select(match => (match.Operands[0] as View)?.Region.Origin);

    private static bool Need(Trace trace, PathCondition paths, int since, Predicate<Match> counts) =>
        paths != PathCondition.Never
        && trace
            .Matches.Where(match => match.Time > since && counts(match))
            .Take(Limits.Items)
            .Aggregate(paths, (rest, match) => trace.Logic.And(rest, trace.Logic.Not(match.Holds)))
            == PathCondition.Never;

    /// <summary>
    /// Whether a test picks elements by a key. <c>row.Status == 2</c> may match many, and is a filter. <c>row == 2</c>
    /// matches one value.
    /// </summary>
    private static bool HasKey(Match match, int since) =>
        !match.IsMembership
        && Array.Find(match.Operands, value => Varies(value, since) && value is View or Number { Term.Operator: null })
            is { } own
        && (
            Array.Exists(match.Operands, value => IsOutside(value, since))
            || (IsElement(own) && Array.Exists(match.Operands, IsConstant))
        );

    private static bool IsElement(Value value) =>
        value
            is Number { Term: { Field: null, Measures: null, Operands: [], Origin: null or { About: null } } }
                or View { Region.Home: null or { IsElement: true } };

    private static bool IsConstant(Value value) =>
        value is Number { Known: not null } or View { Region.Space: MemorySpace.Literal };

    private static bool Varies(Value value, int since) =>
        value is Number number
            ? number.Mentions(term => term.Born > since)
            : value is View { Region: { Space: not MemorySpace.Literal } region } && region.Born > since;

    private static bool IsOutside(Value value, int since) =>
        value is Number or View && !IsConstant(value) && !Varies(value, since);
}
