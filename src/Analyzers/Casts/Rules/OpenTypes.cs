using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Reporting;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1103: open generics, an unchecked downcast, or an unknown layout.</summary>
internal sealed class OpenTypes() : CastRule(Descriptor)
{
    public static readonly DiagnosticDescriptor Descriptor = Descriptors.Create(
        "SNUG1103",
        "The types of a cast are not checked",
        Descriptors.UncheckedCasts,
        DiagnosticSeverity.Info,
        "The layout of one side is unknown here, or the object may have another type. "
            + "Use Reinterpret or an ordinary cast, which check at run time."
    );

    protected override Finding? Check(Reinterpretation cast)
    {
        if (cast.IsSameType || !cast.IsAccessed || cast.From is IErrorTypeSymbol || cast.To is IErrorTypeSymbol)
            return null;
        if (cast.MemoryOp == MemoryOp.ObjectCast || (cast.From.IsReferenceType && cast.To.IsReferenceType))
            return Downcast(cast);
        if (
            cast.Site.IsUntyped
            && cast.Place.Type?.SpecialType is null or SpecialType.System_Void
            && cast.MemoryOp != MemoryOp.MakeSpan
        )
            return new(
                Descriptor,
                $"This pointer may lead to something other than '{cast.ToName}'. Use a typed pointer or a span"
            );
        if (cast.IsPastSource)
            return new(
                Descriptor,
                $"The memory after this '{cast.FromName}' may hold something other than '{cast.ToName}'. "
                    + "Use a span of its real type"
            );
        if (cast is { FromLayout: { } from, ToLayout: { } to })
            return to.HasReferences && !from.HasReferences
                ? new(
                    Descriptor,
                    $"'{cast.ToName}' holds references, "
                        + $"and the memory behind this '{cast.FromName}' may not. Pass it with its real type"
                )
                : null;
        if (
            IsLaneView(cast)
            || (
                cast.Event.When.Mentions(term => term.SizeOf is not null)
                && cast.Shows(cast.Event.Sizes.From, cast.Event.Sizes.To)
            )
        )
            return null;

        string unknown = cast.FromLayout is null ? cast.FromName : cast.ToName;
        return new(
            Descriptor,
            $"The layout of '{unknown}' is unknown here, so '{cast.FromName}' may not fit '{cast.ToName}'. "
                + "Use Reinterpret, which checks the types at run time"
        );
    }

    /// <summary>Every <c>Vector&lt;T&gt;</c> has one size, and is made of its lanes.</summary>
    private static bool IsLaneView(Reinterpretation cast) =>
        cast.From.IsMachineVector()
        && (
            cast.To.IsMachineVector()
            || cast.ToLayout is { Scalar: Scalar.Integer or Scalar.Float, Restriction: Restriction.None }
        );

    private static Finding? Downcast(Reinterpretation cast) =>
        cast.Trace.Cache.Compilation.ClassifyCommonConversion(cast.From, cast.To)
            is { IsImplicit: true, IsUserDefined: false }
        || RuntimeCasts.AreInterchangeable(cast.From, cast.To)
        || (
            cast.MemoryOp == MemoryOp.ObjectCast
            && cast.Event.Source.Type is { } known
            && cast.Trace.Cache.Compilation.HasImplicitConversion(known, cast.To)
        )
        || cast.Trace.Logic.Implies(cast.Event.When, cast.Event.IsInstance)
            ? null
            : new Finding(
                Descriptor,
                $"This '{cast.FromName}' may not be of type '{cast.ToName}', and the cast does not check. "
                    + "Use an ordinary cast, or test it with 'is'"
            ).SuggestedIf(RunsAgainstVariance(cast));

    /// <summary>
    /// One variant type as another that converts to it, such as <c>IEnumerable&lt;object&gt;</c> as
    /// <c>IEnumerable&lt;string&gt;</c>.
    /// </summary>
    private static bool RunsAgainstVariance(Reinterpretation cast) =>
        cast.From is INamedTypeSymbol { IsGenericType: true }
        && cast.From.OriginalDefinition.SameAs(cast.To.OriginalDefinition)
        && cast.Trace.Cache.Compilation.HasImplicitConversion(cast.To, cast.From);
}
