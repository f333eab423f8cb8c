using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Casts.Facts;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Analyzers.Reports;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1010: a test has shown the size of a type parameter, and the cast under it takes only its first bytes.</summary>
internal sealed class ShortRead() : CastRule(DroppedTail.Descriptor)
{
    protected override Exemption<Reinterpretation>[] Exemptions { get; } =
    [new("read-in-parts", "Another cast of the same variable may take the rest", HasOtherCast)];

    protected override Fault? Check(Reinterpretation cast)
    {
        if (
            cast
            is not { Role: Role.RefCast or Role.Load, FromSize: long from, ToSize: long to, Event.Sizes.From: { Term.SizeOf: ITypeParameterSymbol open } size }
        )
            return null;

        bool areNumbers = cast is { ToLayout.Scalar: not Scalar.None, FromLayout: null or { Scalars.Count: 1 } };
        if (to >= from || !areNumbers || cast.Event.Source.Storage.Cell is null || !IsUsedAsOneValue(cast))
            return null;

        List<Location> tests = Sites.OfTests(cast.Trace, cast.Event.At, size);
        return new Fault(
            Reports,
            $"The check{Fault.Where} shows that '{open.Name}' has {from} bytes, but '{cast.ToName}' takes only {to} of them. Cast to a type of that size"
        ).Because(tests.FirstOrDefault(), tests);
    }

    private static bool IsUsedAsOneValue(Reinterpretation cast) =>
        cast.Touches.Exists(touch => touch.Act != Act.Measure)
        && !cast.Touches.Exists(touch => touch.Passed(Route.Part | Route.Site) || !touch.IsVariable || touch.Act is Act.Show or Act.Lend or Act.Escape);

    private static bool HasOtherCast(Reinterpretation cast) =>
        cast.Trace.Recasts.Exists(other =>
            other.Lens != cast.Event.Lens && other.Source.Storage == cast.Event.Source.Storage && cast.Trace.Logic.Meet(other.When, cast.Event.When)
        );
}
