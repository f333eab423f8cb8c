using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Casts.Facts;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Analyzers.Reporting;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>
/// SNUG1010: a test has shown the size of a type parameter, and the cast under it takes only its first bytes.
/// </summary>
internal sealed class ShortRead() : CastRule(DroppedTail.Descriptor)
{
    protected override Exemption<Reinterpretation>[] Exemptions { get; } =
    [new("read-in-parts", "Another cast of the same variable may take the rest", HasOtherCast)];

    protected override Finding? Check(Reinterpretation cast)
    {
        if (
            cast is not { MemoryOp: MemoryOp.RefCast or MemoryOp.Load, FromSize: long from, ToSize: long to }
            || cast.Event.Sizes.From is not { Term.SizeOf: ITypeParameterSymbol open } size
        )
            return null;

        bool areNumbers = cast is { ToLayout.Scalar: not Scalar.None, FromLayout: null or { Scalars.Count: 1 } };
        if (to >= from || !areNumbers || cast.Event.Source.Region.Cell is null || !IsUsedAsOneValue(cast))
            return null;

        List<Location> tests = EvidenceLocations.OfTests(cast.Trace, cast.Event.At, size);
        return new Finding(
            Reports,
            $"The check{Finding.Where} shows that '{open.Name}' has {from} bytes, "
                + $"but '{cast.ToName}' takes only {to} of them. Cast to a type of that size"
        ).Because(tests.FirstOrDefault(), tests);
    }

    private static bool IsUsedAsOneValue(Reinterpretation cast) =>
        cast.Uses.Exists(use => use.Kind != UseKind.Measure)
        && !cast.Uses.Exists(use =>
            use.Passed(Route.Part | Route.Site)
            || !use.IsVariable
            || use.Kind is UseKind.PassReadOnly or UseKind.PassWritable or UseKind.Escape
        );

    private static bool HasOtherCast(Reinterpretation cast) =>
        cast.Trace.Casts.Exists(other =>
            other.Cast != cast.Event.Cast
            && other.Source.Region == cast.Event.Source.Region
            && cast.Trace.Logic.Meet(other.When, cast.Event.When)
        );
}
