using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Analyzers.Layouts;
using Snugcast.Analyzers.Reporting;
using Snugcast.Layouts;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1007 for three narrow forms, under which no element keeps its meaning.</summary>
internal sealed class ElementMismatch() : CastRule(FieldConflict.Descriptor)
{
    protected override Exemption<Reinterpretation>[] Exemptions { get; } =
    [
        new(
            "scratch-buffer",
            "A buffer that is written before it is read is scratch space, whatever it was declared to hold",
            IsScratch
        ),
    ];

    protected override Finding? Check(Reinterpretation cast) =>
        cast is { ChangesType: true, FromLayout: { } from, ToLayout: { } to }
        && (Precision(cast, from, to) ?? Channels(cast, from, to) ?? Words(cast, from, to)) is { } message
        && cast.IsAccessed
            ? new(FieldConflict.Descriptor, message)
            : null;

    private static string? Precision(Reinterpretation cast, Layout from, Layout to) =>
        IsFloat(from)
        && IsFloat(to)
        && !cast.OwnUses.All(use =>
            IsMoved(use) || (to.Size > from.Size && cast.MemoryOp != MemoryOp.SpanCast && MovesLanes(use))
        )
            ? $"The bits of '{cast.FromName}' are read as '{cast.ToName}', which gives an unrelated number. "
                + "Convert the value instead"
            : null;

    private static string? Channels(Reinterpretation cast, Layout from, Layout to) =>
        cast.MemoryOp == MemoryOp.SpanCast
        && ChannelOf(from) is { } channel
        && ChannelOf(to) is { } other
        && (channel.Scalar, channel.Size) == (other.Scalar, other.Size)
        && Math.Max(from.Size, to.Size) % Math.Min(from.Size, to.Size) != 0
        && !cast.OwnUses.All(use => use.Kind == UseKind.Measure || (use.IsVariable && cast.Distance(use) < to.Size))
            ? $"'{cast.FromName}' has {from.Size / channel.Size} fields and '{cast.ToName}' has "
                + $"{to.Size / channel.Size}, so the elements after the first get the wrong fields. Convert each "
                + "element instead"
            : null;

    private static string? Words(Reinterpretation cast, Layout from, Layout to) =>
        cast.MemoryOp == MemoryOp.SpanCast
        && to is { Scalar: not Scalar.None, Size: > 1 }
        && !from.HasOverlap
        && from.Padding is [var gap, ..]
        && cast.OwnUses.Any(use => use.Kind is UseKind.Read or UseKind.PassReadOnly or UseKind.Escape && !IsMoved(use))
            ? $"'{cast.FromName}' has {Wording.Describe(gap)}, "
                + $"which '{cast.ToName}' reads as part of a number. Read the fields instead"
            : null;

    private static bool IsFloat(Layout layout) =>
        layout.FrameworkName is "System.Half" or "System.Single" or "System.Double";

    /// <summary>The one scalar that a struct's named fields are made of, with no padding.</summary>
    private static Layout? ChannelOf(Layout layout) =>
        layout is { Scalar: Scalar.None, Scalars: [var first, _, ..], Padding.Count: 0, HasOverlap: false }
        && !layout.IsRaw()
        && !Overlay.IsMixed(layout)
            ? first.Layout
            : null;

    /// <summary>
    /// Whether a use only moves or clears the bytes. A copy into memory that really holds the target type does use them
    /// as values.
    /// </summary>
    private static bool IsMoved(MemoryUse use) =>
        use
            is { Kind: UseKind.Measure or UseKind.Wipe }
                or { Kind: UseKind.CopyOut, Destination: null or { CastChain: not null } }
        || use.Kind != UseKind.CopyOut
            && use.MemoryOp is MemoryOp.CopyTo or MemoryOp.Duplicate
            && use.Kind != UseKind.Read;

    /// <summary>
    /// Whether a double only carries two floats: into a SIMD register, out of one, or to other memory.
    /// </summary>
    private static bool MovesLanes(MemoryUse use) =>
        use.Kind switch
        {
            UseKind.Read => use.At.Operation.Parent
                is ISimpleAssignmentOperation { Target: IInvocationOperation or { Kind: OperationKind.None } }
                || IsIntrinsic((use.At.Operation.Parent as IArgumentOperation)?.Parent),
            UseKind.Write => use.Value is not Constant { Is: float or double },
            _ => IsIntrinsic(use.At.Operation),
        };

    private static bool IsIntrinsic(IOperation? call) =>
        call.Member()?.ContainingType.FullName().StartsWith(KnownApis.Intrinsics, StringComparison.Ordinal) == true;

    private static bool IsScratch(Reinterpretation cast) =>
        cast is { Site.IsView: true, Event.Source.Region.Cell: null }
        && cast.OwnUses.FirstOrDefault(use => use.Kind != UseKind.Measure)?.Kind switch
        {
            null or UseKind.Wipe => true,
            UseKind.Write or UseKind.Source or UseKind.PassWritable => cast.OwnUses.Any(use =>
                use.Kind is UseKind.Read or UseKind.PassReadOnly or UseKind.CopyOut or UseKind.Sink
            ),
            _ => false,
        };
}
