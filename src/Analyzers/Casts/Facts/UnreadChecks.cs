using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Casts.Facts;

/// <summary>Finds the calls that were not inlined, and that may have checked a length.</summary>
internal static class UnreadChecks
{
    /// <summary>Those before a program point that were given one of some terms.</summary>
    public static IEnumerable<Loss> Of(Trace trace, ProgramPoint point, Predicate<Term> matters)
    {
        bool Shows(Value operand) =>
            operand switch
            {
                Number number => number.Mentions(matters),
                Truth truth => truth.Holds.Mentions(matters),
                View view => view.Count?.Mentions(matters) == true,
                GuardedValues choice => Array.Exists(choice.Alternatives, one => Shows(one.Value)),
                _ => false,
            };
        return Trace
            .Between(trace.LostTests, 0, point.Time)
            .TakeWhile(_ => trace.CanReadOn())
            .Where(test =>
                test.Unless is null && Array.Exists(test.Loss.Sources, Shows) && trace.MayPrecede(test.At, point)
            )
            .Select(test => test.Loss);
    }
}
