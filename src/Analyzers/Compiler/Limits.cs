namespace Snugcast.Analyzers.Compiler;

/// <summary>The budget, the caps on depth and size, and the thresholds of the rules. A value past a cap is lost.</summary>
internal static class Limits
{
    /// <summary>A member's budget while no fault is suspected: so many operations, and more for each of its own.</summary>
    public const int SearchBudget = 500,
        SearchBudgetPerOperation = 2;

    /// <summary>The same, for proving or refuting a fault.</summary>
    public const int ProofBudget = 100_000,
        ProofBudgetPerOperation = 100;

    /// <summary>How many calls deep the engine follows a value.</summary>
    public const int CallDepth = 6;

    /// <summary>How deep expressions, loops and calls may nest together. It bounds the engine's own stack.</summary>
    public const int Nesting = 150;

    /// <summary>The turns of one loop that are run in the search for a fixed point.</summary>
    public const int Turns = 3;

    /// <summary>The operands of a known call that are each taken one value at a time.</summary>
    public const int Forks = 2;

    /// <summary>How many fields and variables deep an argument is searched for something worth following.</summary>
    public const int Reach = 2;

    /// <summary>The calls in one <c>try</c> block that are taken to throw.</summary>
    public const int Throws = 6;

    /// <summary>The values that a variable may have at once, and how many of them may be numbers that are not constants.</summary>
    public const int Alternatives = 8,
        Numbers = 2;

    /// <summary>The tests in a row that a path remembers. Past this it forgets the older half.</summary>
    public const int Tests = 48;

    /// <summary>The checked indexes and slices before a fault that its example has to get past.</summary>
    public const int RangeChecks = 16;

    /// <summary>The tests in a row that a <c>bool</c>, or the choice between two numbers, may depend on.</summary>
    public const int TestsOfFlag = 8;

    /// <summary>The work of combining two conditions, and the conditions after which a run combines only simple ones.</summary>
    public const int LogicSteps = 100,
        Nodes = 4_000;

    /// <summary>The unknowns in one number, and how deep the operands of each are searched.</summary>
    public const int Terms = 6,
        TermDepth = 4;

    /// <summary>The largest constant that is computed with.</summary>
    public const long Magnitude = 1L << 40;

    /// <summary>The casts that one view remembers, and the structs that a value may lie inside.</summary>
    public const int Layers = 8;

    /// <summary>The elements of one array or collection that are told apart.</summary>
    public const int Items = 16;

    /// <summary>The stores that are followed from one value to where it is kept.</summary>
    public const int Holds = 64;

    /// <summary>The members that are read to learn what happens to one field.</summary>
    public const int FieldUsers = 32;

    /// <summary>How many calls deep the names in a callee are read.</summary>
    public const int OutlineDepth = 5;

    /// <summary>How many calls beyond the first a number is followed on its way to a site.</summary>
    public const int NumberDepth = 1;

    /// <summary>In tokens, the largest callee that a value is followed into before any fault is suspected.</summary>
    public const int SmallCallee = 300;

    /// <summary>The types that the tests before a cast may narrow a type parameter to.</summary>
    public const int Pins = 32;

    /// <summary>The types that the name of one type may spell out.</summary>
    public const int TypesInName = 256;

    /// <summary>The flattened fields of two layouts that are compared, and the runs of padding of one.</summary>
    public const int ComparedScalars = 4096,
        Gaps = 64;

    /// <summary>The facts that are chained, and tried in all, to bound one number.</summary>
    public const int Facts = 6,
        FactSteps = 60;

    /// <summary>The unknowns of an example, the values that each is tried with in a full and in a narrow search, and the steps of one search.</summary>
    public const int Unknowns = 8,
        SmallValues = 34,
        SmallestValues = 3,
        SearchSteps = 2_500;

    /// <summary>A ref to a struct of up to this many bytes, such as a pixel, may well be the start of a row.</summary>
    public const int RowElement = 16;

    /// <summary>From this many bytes on, an array is on the large object heap, which is not compacted by default.</summary>
    public const int LargeObject = 85_000;

    /// <summary>Up to this many elements or turns, no waste is worth a diagnostic.</summary>
    public const int Small = 256;

    /// <summary>How many members an enum or a type is taken to have.</summary>
    public const int TypicalMembers = 16;

    /// <summary>From these constants on, a capacity counts as sized for a source of that same length, and for any source.</summary>
    public const int LargeCapacity = 1024,
        HugeCapacity = 10_000;

    /// <summary>A pinned source is large from this many bytes, and from this many times its view.</summary>
    public const int PinnedBytes = 4096,
        PinnedRatio = 8;

    /// <summary>A source with more kept views than this is a slab.</summary>
    public const int ViewsOfSource = 4;

    /// <summary>A loop of up to this many turns may regrow a collection on each.</summary>
    public const int FewTurns = 32;

    /// <summary>A length that is compared with a constant of this size or more is being capped.</summary>
    public const int SmallestCap = 8;
}
