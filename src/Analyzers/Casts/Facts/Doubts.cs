using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;

namespace Snugcast.Analyzers.Casts.Facts;

/// <summary>What the tests on the way to a site may have been asking, of those that the engine could not decide.</summary>
internal static class Doubts
{
    public static bool MayTestMachine(Condition path) => path.Mentions(term => (term.Doubt & Doubt.Machine) != 0);

    /// <summary>Under such a test nothing is known of the type arguments that a caller gave.</summary>
    public static bool MayTestTypes(Condition path, Reinterpretation? cast = null)
    {
        // WidthOf(kind) >= sizeof(T) and kind == Kind.Short may never pass together.
        List<Subject> tests = path.Subjects();
        return tests.Exists(test =>
            test.Form.Mentions(term => (term.Doubt & Doubt.Types) != 0 && !(term.SizeOf is ITypeParameterSymbol && cast?.Known(Number.Of(term)) is not null))
            || (
                Array.Exists(test.Form.Terms, term => (term.Doubt & Doubt.Sized) != 0) && tests.Exists(other => other != test && AreTied(test.Form, other.Form))
            )
        );
    }

    /// <summary>Whether two numbers come from one value. The length of a buffer says nothing about its contents.</summary>
    private static bool AreTied(Number first, Number second) =>
        first.Mentions(one => one.Measures is null && second.Mentions(other => (one.Lineage?.About ?? one) == (other.Lineage?.About ?? other)));

    /// <summary>The calls before a moment that were not followed, and may have checked one of some numbers.</summary>
    public static List<Handover> ChecksOf(Trace trace, Moment moment, Predicate<Term> matters)
    {
        bool Shows(Value operand) =>
            operand switch
            {
                Number number => number.Mentions(matters),
                Truth truth => truth.Holds.Mentions(matters),
                View view => view.Count?.Mentions(matters) == true
                    || (view.Slot is not null && view.Slot.Cell.Initial is View held && held.Count?.Mentions(matters) == true),
                Choice choice => Array.Exists(choice.Alternatives, one => Shows(one.Value)),
                _ => false,
            };
        return trace.Handovers.FindAll(call => call.Time < moment.Time && Array.Exists(call.Operands, Shows) && trace.MayPrecede(call.At, moment));
    }
}
