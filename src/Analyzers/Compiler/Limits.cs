namespace Snugcast.Analyzers.Compiler;

/// <summary>
/// The engine's budgets, and the caps that several of its parts share. A value past a cap is lost. A rule's thresholds,
/// and a cap that one class needs, stand in that class.
/// </summary>
internal static class Limits
{
    /// <summary>
    /// A member's budget while no fault is suspected: so many operations, and more for each of its own.
    /// </summary>
    public const int SearchBudget = 500,
        SearchBudgetPerOperation = 2;

    /// <summary>The same, for proving or refuting a fault.</summary>
    public const int ProofBudget = 100_000,
        ProofBudgetPerOperation = 100;

    /// <summary>How many calls deep the engine follows a value.</summary>
    public const int CallDepth = 6;

    /// <summary>How many calls deep a callee is summarised.</summary>
    public const int SummaryDepth = 5;

    /// <summary>In tokens, the largest callee that a value is followed into before any fault is suspected.</summary>
    public const int SmallCallee = 300;

    /// <summary>How deep expressions, loops and calls may nest together. It bounds the engine's own stack.</summary>
    public const int Nesting = 150;

    /// <summary>The iterations of one loop that are run in the search for a fixed point.</summary>
    public const int Iterations = 3;

    /// <summary>How many fields and variables deep an argument is searched for something worth inlining.</summary>
    public const int OperandDepth = 2;

    /// <summary>The values that a variable may have at once.</summary>
    public const int Alternatives = 8;

    /// <summary>
    /// The tests in a row that a path remembers, and those that a <c>bool</c> or a choice between numbers may depend
    /// on.
    /// </summary>
    public const int Tests = 48,
        TestsOfFlag = 8;

    /// <summary>The unknowns in one number, and how deep the operands of each are searched.</summary>
    public const int Terms = 6,
        TermDepth = 4;

    /// <summary>The largest constant that is computed with.</summary>
    public const long Magnitude = 1L << 40;

    /// <summary>The casts that one view remembers, and the structs that a value may lie inside.</summary>
    public const int Layers = 8;

    /// <summary>The elements or fields of one value that are told apart.</summary>
    public const int Items = 16;

    /// <summary>The members that are read to learn what happens to one field.</summary>
    public const int FieldUsers = 32;

    /// <summary>The types that the name of one type may spell out.</summary>
    public const int TypesInName = 256;
}
