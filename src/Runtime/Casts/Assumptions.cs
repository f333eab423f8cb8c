namespace Snugcast;

/// <summary>
/// Obligations that the caller of <see cref="Reinterpret"/> takes over. Each flag waives one check, at run time and in
/// the analyzer. None lets a reference be forged, a length be exceeded or padding be read.
/// </summary>
[Flags]
public enum Assumptions
{
    /// <summary>Everything is checked.</summary>
    None = 0,

    /// <summary>The start is aligned for the target, or the hardware does not mind.</summary>
    Alignment = 1,

    /// <summary>The bits respect whatever the private fields of the types stand for.</summary>
    Safety = 2,

    /// <summary>Every value that is read or stored is valid for its type.</summary>
    Validity = 4,
}
