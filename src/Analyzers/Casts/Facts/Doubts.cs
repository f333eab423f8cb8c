using Snugcast.Analyzers.Flow.Values;

namespace Snugcast.Analyzers.Casts.Facts;

/// <summary>What the tests on the way to a site may have been asking, of those that the engine could not decide.</summary>
internal static class Doubts
{
    public static bool MayTestMachine(Condition path) => path.Mentions(term => (term.Doubt & Doubt.Machine) != 0);

    /// <summary>Under such a test nothing is known of the type arguments that a caller gave.</summary>
    public static bool MayTestTypes(Condition path)
    {
        // WidthOf(kind) >= sizeof(T) and kind == Kind.Short may never pass together.
        List<Subject> tests = path.Subjects();
        return tests.Exists(test =>
            test.Form.Mentions(term => (term.Doubt & Doubt.Types) != 0)
            || (
                Array.Exists(test.Form.Terms, term => (term.Doubt & Doubt.Sized) != 0) && tests.Exists(other => other != test && AreTied(test.Form, other.Form))
            )
        );
    }

    /// <summary>Whether two numbers come from one value. The length of a buffer says nothing about its contents.</summary>
    private static bool AreTied(Number first, Number second) =>
        first.Mentions(one => one.Measures is null && second.Mentions(other => (one.Lineage?.About ?? one) == (other.Lineage?.About ?? other)));
}
