using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Analyzers.Reports;
using Snugcast.Layouts;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1010: a known length leaves a tail and the whole result is used, or a cast reads less than a test has shown its source to have.</summary>
internal static class DroppedTail
{
    public static readonly DiagnosticDescriptor Rule = Descriptor.Create(
        "SNUG1010",
        "The cast drops the last bytes",
        Descriptor.Casts,
        DiagnosticSeverity.Warning,
        "A span cast rounds its length down, so bytes that do not fill an element are lost without an error. Correct the length, or slice those bytes off to show that they are not wanted."
    );

    public static Fault? Check(Reinterpretation cast)
    {
        if (cast.Role != Role.SpanCast)
            return ReadsLess(cast);
        if (cast is not { Place.Length: long length, ToLayout.Size: var size } || length % size == 0 || !IsUsedWhole(cast) || TailIsHandled(cast))
            return null;
        return new(
            Rule,
            $"The source has {Wording.Bytes(length)} and each '{cast.ToName}' takes {size}, so the cast loses the last {(length % size == 1 ? "byte" : $"{length % size} bytes")}. Make the length a multiple of {size}"
        );
    }

    public static bool IsUsedWhole(Reinterpretation cast) =>
        cast.Touches.Any(touch => touch.Act != Act.Measure && !touch.IsVariable && !touch.Passed(Route.Part | Route.Copy));

    /// <summary>Whether other code uses a part of the source that may be the tail.</summary>
    public static bool TailIsHandled(Reinterpretation cast)
    {
        long? tail = cast.Place.Offset + cast.Place.Length - (cast.Place.Length % cast.ToLayout?.Size);
        return cast
            .After.Concat(cast.Before.Where(touch => !touch.MayWrite))
            .Any(touch =>
                touch.Act != Act.Measure
                && touch.Passed(Route.Part)
                && !cast.Touches.Exists(own => own.Time == touch.Time)
                && !(cast.Known(touch.View.Offset + touch.Length) <= tail)
            );
    }

    /// <summary>A test has pinned a type parameter to one number, or to one size, and the cast under it takes only its first bytes.</summary>
    private static Fault? ReadsLess(Reinterpretation cast) =>
        cast
            is
        {
            Role: Role.RefCast or Role.Load,
            FromSize: long from,
            ToSize: long to,
            Event.Sizes.From.Term.SizeOf: ITypeParameterSymbol open,
            ToLayout.Scalar: not Scalar.None
        }
        && to < from
        && cast.FromLayout is null or { Scalars.Count: 1 }
        && cast.Event.Source.Storage.Cell is not null
        && cast.Touches.Exists(touch => touch.Act != Act.Measure)
        && !cast.Touches.Exists(touch => touch.Passed(Route.Part | Route.Site) || !touch.IsVariable || touch.Act is Act.Show or Act.Lend or Act.Escape)
        && !cast.Trace.Recasts.Exists(other =>
            other.Lens != cast.Event.Lens && other.Source.Storage == cast.Event.Source.Storage && cast.Trace.Logic.Meet(other.When, cast.Event.When)
        )
            ? new(
                Rule,
                $"The check before this shows that '{open.Name}' has {from} bytes, but '{cast.ToName}' takes only {to} of them. Cast to a type of that size"
            )
            : null;
}
