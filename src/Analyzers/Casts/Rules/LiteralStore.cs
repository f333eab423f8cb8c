using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Analyzers.Reports;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1013: a store whose root is a string or <c>u8</c> literal, or of a whole value into a box.</summary>
internal sealed class LiteralStore() : CastRule(Descriptor)
{
    public static readonly DiagnosticDescriptor Descriptor = Descriptors.Create(
        "SNUG1013",
        "A literal or a boxed value is overwritten",
        Descriptors.Casts,
        DiagnosticSeverity.Warning,
        "A u8 literal lies in read-only memory, a string literal is shared by the whole process, and a box may be shared too. Write to a copy, or box a new value."
    );

    protected override Fault? Check(Reinterpretation cast)
    {
        if (cast.Role == Role.Unbox && cast.OwnTouches.FirstOrDefault(ReplacesValue) is { } store)
        {
            return new Fault(
                Descriptor,
                $"The '{cast.ToName}' inside a box is replaced{Fault.Where}, and other code may share that box. Box a new value, or use StrongBox"
            ).Because(store.At.Location());
        }

        // Of a chain of casts, the last one is reported.
        Touch? write = cast.Place.Root == Root.Literal ? cast.Touches.Find(IsDirectWrite) : null;
        if (cast.Place.Root != Root.Literal || (cast.Role != Role.Store && write is null))
            return null;

        string harm =
            cast.Place.Type?.SpecialType == SpecialType.System_Char
                ? $"a string literal{Fault.Where}, which changes it for the whole process"
                : $"a u8 literal{Fault.Where}, which is in read-only memory and crashes the process";
        return new Fault(Descriptor, $"This writes into {harm}. Write to a copy").Because(write?.At.Location());
    }

    private static bool ReplacesValue(Touch touch) => touch is { Act: Act.Write, IsVariable: true } && !touch.Passed(Route.Field);

    private static bool IsDirectWrite(Touch touch) => touch.MayWrite && touch.Act != Act.Lend && !touch.Passed(Route.Site | Route.Recast);
}
