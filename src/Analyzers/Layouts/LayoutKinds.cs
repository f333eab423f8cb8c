using Snugcast.Layouts;

namespace Snugcast.Analyzers.Layouts;

/// <summary>The kinds of layout that the rules tell apart.</summary>
internal static class LayoutKinds
{
    public static bool IsByte(this Layout? layout) =>
        layout is { Scalar: Scalar.Integer, Size: 1, Restriction: Restriction.None };

    /// <summary>
    /// A byte or a struct with no fields. A ref to one is how code holds a value whose type it has erased.
    /// </summary>
    public static bool IsOpaque(this Layout? layout) =>
        layout.IsByte() || layout is { Scalar: Scalar.None, Size: 1, Fields.Count: 0 };

    public static bool IsVector(this Layout layout) =>
        layout.FrameworkName is { } name
        && (
            name.StartsWith("System.Numerics.", StringComparison.Ordinal)
            || name.StartsWith("System.Runtime.Intrinsics.", StringComparison.Ordinal)
        );

    /// <summary>A SIMD vector whose lanes have no names.</summary>
    public static bool IsRegister(this Layout layout) => layout.IsVector() && layout.Fields[0].Name.Length == 0;

    /// <summary>
    /// A number, or a block of like numbers that have no names: bits without a structure of their own.
    /// </summary>
    public static bool IsRaw(this Layout? layout) =>
        layout is { Restriction: Restriction.None, HasReferences: false }
        && (
            layout.Scalar != Scalar.None
            || layout.FrameworkName == "System.Guid"
            || (layout.Fields is [var only] && (only.Count > 1 || only.Name.Length == 0) && only.Layout.IsRaw())
        );

    /// <summary>Bytes or an opaque value: there are no fields for another layout to agree with.</summary>
    public static bool IsShapeless(this Layout? layout) => layout.IsOpaque() || layout.IsBytes();

    /// <summary>Bytes, or a buffer of them.</summary>
    public static bool IsBytes(this Layout? layout) =>
        layout.IsByte() || (layout?.Fields is [{ Count: > 1 } only] && only.Layout.IsByte());
}
