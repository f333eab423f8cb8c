using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Casts.Facts;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Analyzers.Reporting;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1101: a tail may be dropped, or a read may overrun.</summary>
internal sealed class OpenLength() : CastRule(Descriptor)
{
    public static readonly DiagnosticDescriptor Descriptor = Descriptors.Create(
        "SNUG1101",
        "The length of a cast is not checked",
        Descriptors.UncheckedCasts,
        DiagnosticSeverity.Info,
        "The source may have fewer bytes than the cast reads, or bytes left over that a span cast loses. "
            + "Check its length first, or use Reinterpret, which does."
    );

    protected override Finding? Check(Reinterpretation cast) => Find(cast);

    /// <summary>Null if the length is proved, or nothing can be said of it.</summary>
    public static Finding? Find(Reinterpretation cast) =>
        cast.MemoryOp switch
        {
            MemoryOp.SpanCast => Tail(cast),
            MemoryOp.MakeSpan => Count(cast),
            MemoryOp.RefCast or MemoryOp.Load or MemoryOp.Store when !cast.Site.Api.IsGuarded && cast.IsAccessed =>
                Reach(cast),
            _ => null,
        };

    /// <summary>Whether the source of a span cast is known to be a whole number of target elements.</summary>
    public static bool LeavesNoTail(Reinterpretation cast)
    {
        if (cast is not { FromLayout.Size: var from, ToLayout.Size: var to })
            return cast.ToLayout?.Size == 1;

        if (from % to == 0 || cast.Place.Length is not null)
            return from % to == 0 || cast.Place.Length % to == 0;

        // A test may have shown a number to be a constant, or a multiple of one.
        Number? rest = cast.Event.BytesLeft;
        foreach (Atom atom in rest?.Multiple % to == 0 ? [] : cast.Event.When.Atoms())
        {
            (double min, double max) = cast.Trace.Logic.Range(cast.Event.When, atom);
            if (atom.Form.Term is not { } term || min != max)
                continue;
            if (
                term is { Operator: Arithmetic.Remainder, Operands: [var whole, { Known: long by }] }
                && min == 0
                && by * from % to == 0
                && (rest - (whole * from))?.Multiple % to == 0
            )
                return true;
            rest += (Number.Of((long)min) - atom.Form) * (rest?.FactorOf(term) ?? 0);
        }

        return rest?.Multiple % to == 0;
    }

    private static Finding? Tail(Reinterpretation cast) =>
        cast.ToLayout is { } to
        && cast.FromLayout is not null
        && !LeavesNoTail(cast)
        && DroppedTail.IsUsedWhole(cast)
        && !DroppedTail.TailIsHandled(cast)
            ? new Finding(
                Descriptor,
                $"Each '{cast.ToName}' takes {Wording.Bytes(to.Size)}, and the cast silently loses any bytes "
                    + "that are left over. Check the length first, or use Reinterpret.Span"
            ).SuggestedIf(IsUntested(cast, cast.Event.BytesLeft))
            : null;

    private static Finding? Count(Reinterpretation cast) =>
        cast.Needed <= cast.Place.Length
        || (cast.IsSameType && cast.Site.SourceIsVariable && cast.Count?.Max <= 1)
        || cast.Shows(cast.Event.BytesLeft, cast.Trace.Arithmetic.Multiply(cast.Count, cast.Event.Sizes.To))
            ? null
            : new(
                Descriptor,
                $"The memory may hold fewer '{cast.ToName}' values than this span claims. "
                    + "Check the count against its size"
            );

    private static Finding? Reach(Reinterpretation cast) =>
        cast is { FromLayout.Size: var from, Needed: long needed }
        && needed > from
        && !(needed <= cast.Place.Length)
        && !cast.Shows(cast.Event.BytesLeft, Number.Of(needed))
            ? new Finding(
                Descriptor,
                $"'{cast.ToName}' needs {Wording.Bytes(needed)}, and the memory may have fewer. "
                    + "Check its length first, or use Reinterpret.Read"
            ).SuggestedIf(IsReadInPlace(cast) && IsUntested(cast, cast.Event.Source.Bounds?.Size))
            : null;

    /// <summary>Whether one value is used in an array or a span, through no pointer and no cursor.</summary>
    private static bool IsReadInPlace(Reinterpretation cast) =>
        cast.Site.SourceIsVariable
        && cast.Event is { At.Iteration: null, Source: { Bounds.Buffer: not null, FieldType: null } }
        && cast.Uses.TrueForAll(use =>
            use.At.Iteration is null && use.When == cast.Event.When && !use.Passed(Route.Part)
        );

    /// <summary>
    /// Whether the length of a buffer is the choice of whoever calls or sends, and nothing on the way looks at it.
    /// </summary>
    private static bool IsUntested(Reinterpretation cast, Number? size)
    {
        MemoryRegion region = cast.Event.Source.Region;
        bool IsLength(Term term) => term.Measures == region;
        return (region.IsFromOutside || (region.Root == ExternalRoot.Parameter && cast.Trace.Member.IsExported()))
            && size is { Terms: [var length] }
            && IsLength(length)
            && !cast.Event.When.Mentions(IsLength)
            && !UnreadChecks.Of(cast.Trace, cast.Event.At, IsLength).Any();
    }
}
