namespace Snugcast.CodeFixes;

/// <summary>One way to fix one site.</summary>
/// <param name="Title">What the user is offered. It names any new way to throw.</param>
/// <param name="Edits">The changes, all in the site's document.</param>
internal sealed record Rewrite(string Title, IReadOnlyList<Edit> Edits)
{
    /// <summary>
    /// Null for a rewrite that is safe to apply unseen: a site's first such rewrite is its default. Any other has a
    /// name, and Fix All applies it only when the user picked that name.
    /// </summary>
    public string? OptIn { get; init; }
}
