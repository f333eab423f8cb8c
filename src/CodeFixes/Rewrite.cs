using Snugcast.Analyzers.FixPlans;

namespace Snugcast.CodeFixes;

/// <summary>One way to fix one site.</summary>
/// <param name="Title">What the user is offered. It names any new way to throw.</param>
/// <param name="Edits">The changes, each with its file.</param>
internal sealed record Rewrite(string Title, IReadOnlyList<Edit> Edits)
{
    /// <summary>What the analyzer chose, and this is the text of.</summary>
    public FixPlan Plan { get; init; } = FixPlan.None;

    /// <summary>Whether only a person can tell that it is right. Fix All never applies such a one.</summary>
    public bool IsOptIn { get; init; }

    /// <summary>Whether a caller's types or lengths may make the new call throw.</summary>
    public bool DependsOnCallers { get; init; }

    /// <summary>Whether it can throw where the old code did not.</summary>
    public bool AddsThrow { get; init; }

    /// <summary>The type of an <c>ArraySegment</c> that gets another array and offset.</summary>
    public ITypeSymbol? Rebased { get; init; }

    /// <summary>The struct that gains fields, which code anywhere may have to assign.</summary>
    public ITypeSymbol? Reshaped { get; init; }
}
