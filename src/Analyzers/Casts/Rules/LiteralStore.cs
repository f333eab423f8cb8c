using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Analyzers.Reports;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1013: a store whose root is a string or <c>u8</c> literal, or of a whole value into a box.</summary>
internal static class LiteralStore
{
    public static readonly DiagnosticDescriptor Rule = Descriptor.Create(
        "SNUG1013",
        "A literal or a boxed value is overwritten",
        Descriptor.Casts,
        DiagnosticSeverity.Warning,
        "A u8 literal lies in read-only memory, a string literal is shared by the whole process, and a box may be shared too. Write to a copy, or box a new value."
    );

    // Of a chain of casts, the last one is reported.
    public static Fault? Check(Reinterpretation cast) =>
        cast.Role == Role.Unbox && cast.OwnTouches.Any(touch => touch is { Act: Act.Write, IsVariable: true } && !touch.Passed(Route.Field))
            ? new(Rule, $"This replaces the '{cast.ToName}' inside a box, which other code may share. Box a new value, or use StrongBox")
        : cast.Place.Root == Root.Literal
        && (cast.Role == Role.Store || cast.Touches.Any(touch => touch.MayWrite && touch.Act != Act.Lend && !touch.Passed(Route.Site | Route.Recast)))
            ? new(
                Rule,
                cast.Place.Type?.SpecialType == SpecialType.System_Char
                    ? "This writes into a string literal, which changes it for the whole process. Write to a copy"
                    : "This writes into a u8 literal, which is in read-only memory and crashes the process. Write to a copy"
            )
        : null;
}
