using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Casts.Facts;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Solver;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Analyzers.Reporting;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1010: a known length leaves a tail and the whole result is used.</summary>
internal sealed class DroppedTail() : CastRule(Descriptor)
{
    public static readonly DiagnosticDescriptor Descriptor = Descriptors.Create(
        "SNUG1010",
        "The cast drops the last bytes",
        Descriptors.Casts,
        DiagnosticSeverity.Warning,
        "A span cast rounds its length down, so bytes that do not fill an element are lost without an "
            + "error. Correct the length, or slice those bytes off to show that they are not wanted."
    );

    protected override Exemption<Reinterpretation>[] Exemptions { get; } =
    [new("tail-handled", "Other code uses the bytes that the cast leaves over", TailIsHandled)];

    protected override Finding? Check(Reinterpretation cast)
    {
        if (
            cast is not { MemoryOp: MemoryOp.SpanCast, ToLayout.Size: > 1 and var size }
            || cast.FromLayout?.Size % size == 0
        )
            return null;
        Finding? finding =
            cast.Place.Length is long length ? (length % size == 0 ? null : OfLength(cast, length, size))
            : cast.Event.BytesLeft is { } bytes ? ByCongruence(cast, bytes, size) ?? ByReplay(cast, bytes, size)
            : null;
        return finding is not null && IsUsedWhole(cast)
            ? finding.Because(EvidenceLocations.OfLength(cast.Event.Source))
            : null;
    }

    private static Finding OfLength(Reinterpretation cast, long length, long size, string has = "has")
    {
        long? record = Packing.PackedSize(cast.ToLayout) is long packed && length % packed == 0 ? packed : null;
        return new(
            Descriptor,
            $"The source{Finding.Where} {has} {Wording.Bytes(length)} and each '{cast.ToName}' takes {size}, "
                + $"so the cast loses the last {Lost(length % size)}. "
                + (Packing.Advice(cast.ToLayout, record) ?? $"Make the length a multiple of {size}")
        );
    }

    /// <summary>A length such as <c>63 - 4 * row</c> leaves one tail, whatever its unknowns are.</summary>
    private static Finding? ByCongruence(Reinterpretation cast, Number bytes, long size) =>
        bytes.Stride % size == 0 && ((bytes.Constant % size) + size) % size is > 0 and long tail
            ? new(
                Descriptor,
                $"The source{Finding.Where} is always {Wording.Bytes(tail)} over a multiple of {size}, the size of "
                    + $"'{cast.ToName}', so the cast loses the last {Lost(tail)}. Correct the length"
            )
            : null;

    /// <summary>Each of the lengths that the code can give leaves some tail.</summary>
    private static Finding? ByReplay(Reinterpretation cast, Number bytes, long size)
    {
        if (!new ClosedNumbers(cast.Trace, cast.Event.When).Has(bytes) || !IsUsedWhole(cast))
            return null;
        var check = new ClaimCheck(
            cast.Trace,
            new Claim(cast.Event.At) { Numbers = [bytes], Memory = cast.Event.Source.Region }
        );
        Outcome outcome = check.Find(bytes, length => length > 0 && length % size != 0);
        if (outcome != Outcome.Yes)
            return outcome == Outcome.No
                ? null
                : new(Descriptor, "This may lose its last bytes") { Search = (check, outcome) };
        Finding example = OfLength(cast, check[bytes], size, "has, for example,") with { Search = (check, outcome) };
        return
            check.HasInputs
            && check.Find(bytes, length => length > 0 && length % size == 0) is not Outcome.No and var other
            ? (other == Outcome.Yes ? null : example with { Search = (check, Outcome.Lost) })
            : example;
    }

    private static string Lost(long tail) => tail == 1 ? "byte" : $"{tail} bytes";

    public static bool IsUsedWhole(Reinterpretation cast) =>
        cast.Uses.Any(use => use.Kind != UseKind.Measure && !use.IsVariable && !use.Passed(Route.Part | Route.Copy));

    /// <summary>Whether other code uses a part of the source that may be the tail.</summary>
    public static bool TailIsHandled(Reinterpretation cast)
    {
        long? tail = cast.Place.Offset + cast.Place.Length - (cast.Place.Length % cast.ToLayout?.Size);
        return cast
            .After.Concat(cast.Before.Where(use => !use.MayWrite))
            .Any(use =>
                use.Kind != UseKind.Measure
                && use.Passed(Route.Part)
                && !cast.Uses.Exists(own => own.At.Operation == use.At.Operation)
                && !(cast.Known(use.View.Offset + use.Length) <= tail)
            );
    }
}
