using Snugcast.Layouts;

namespace Snugcast.Verdicts;

/// <summary>How a <c>Reinterpret</c> call uses its pair of types.</summary>
internal enum Use
{
    /// <summary>One value becomes another of the same size.</summary>
    Value,

    /// <summary>One variable is read and written as another of the same size.</summary>
    Ref,

    /// <summary>One value becomes the start of a zeroed one.</summary>
    Extend,

    /// <summary>A run of elements is read or copied as another.</summary>
    Read,

    /// <summary>A run of elements is read and written as another.</summary>
    ReadWrite,

    /// <summary>Values are copied out as bytes, with zeros for their padding.</summary>
    CopyBytes,
}

/// <summary>Why a pair of types is refused, gravest first.</summary>
internal enum Problem
{
    UnknownLayout,
    References,
    SizeMismatch,
    FreeFieldOrder,
    Padding,
    InvalidStore,
    NoValidator,
    PrivateFields,
}

/// <summary>
/// The obligations that a caller can take over. The values are those of the public <c>Assumptions</c>.
/// </summary>
[Flags]
internal enum Waivers
{
    None = 0,
    Alignment = 1,
    Safety = 2,
    Validity = 4,
}

/// <summary>One reason to refuse a pair of types.</summary>
/// <param name="Problem">The kind of reason.</param>
/// <param name="Explain">Words it, given the names of the source and the target.</param>
/// <param name="Culprit">The field to blame, if there is one.</param>
internal sealed record Obstacle(Problem Problem, Func<string, string, string> Explain, Part? Culprit = null)
{
    public Waivers Waiver =>
        Problem switch
        {
            Problem.PrivateFields => Waivers.Safety,
            Problem.UnknownLayout when Culprit is { Layout.IsBlock: true } => Waivers.Safety,
            Problem.InvalidStore or Problem.NoValidator => Waivers.Validity,
            _ => Waivers.None,
        };

    /// <summary>What the caller can do instead.</summary>
    public string WayOut =>
        Problem switch
        {
            Problem.UnknownLayout => "If it is only reserved space, mark it [Plain]",
            Problem.References or Problem.FreeFieldOrder => "Copy it field by field",
            Problem.SizeMismatch => "Use Extend for a wider target, or cast a span",
            Problem.Padding => "Use CopyBytes, which zeroes it, or declare it as fields",
            Problem.InvalidStore => "Pass a read-only span, take a copy, or pass Assumptions.Validity",
            Problem.NoValidator => "Pass Assumptions.Validity if they are",
            _ when Culprit?.Parent?.Layout is { } owner && (owner.Padding.Count > 0 || owner.HasRestriction) =>
                "Implement IValidated, or pass Assumptions.Safety",
            _ => "Mark it [Plain], implement IValidated, or pass Assumptions.Safety",
        };
}
