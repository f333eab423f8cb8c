using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.FixPlans;

/// <summary>What is proved of a site's source.</summary>
/// <param name="LeavesNoTail">Whether it is a whole number of target elements.</param>
/// <param name="HasRoom">Whether it has the bytes that the site uses.</param>
internal sealed record Fit(bool LeavesNoTail, bool HasRoom);

/// <summary>Picks the <c>Reinterpret</c> call that does what a site does, and checks one obligation more.</summary>
/// <param name="cast">The site, as it was run.</param>
/// <param name="site">The site, as it is written.</param>
/// <param name="fit">What is proved of it.</param>
internal sealed class CheckedCalls(Reinterpretation cast, Site site, Fit fit)
{
    /// <summary>Whether the site gives one value, which is only read.</summary>
    public bool IsReadAsValue =>
        site.Value() is not null
        && (
            site.MemoryOp == MemoryOp.SpanCast
                ? cast.Uses.All(use => use.Kind is UseKind.Read or UseKind.Sink)
                : cast.IsOnlyRead
        );

    public FixOptions Tail => fit.LeavesNoTail ? FixOptions.None : FixOptions.Permissive;

    /// <summary>The runtime asks every view for the target's alignment, also where the processor does not.</summary>
    private FixOptions Alignment =>
        cast.NeededAlignment is var needed
        && (
            cast.ToLayout is null
            || (
                needed > (cast.FromLayout?.Alignment ?? 1)
                && !(cast.Place.Alignment >= needed && cast.Place.Pitch % needed == 0)
            )
        )
            ? FixOptions.AssumeAlignment
            : FixOptions.None;

    /// <summary>The call for one value, which takes any address.</summary>
    /// <param name="checks">The waivers that it must not pass.</param>
    public FixPlan? ForValue(FixOptions checks = FixOptions.None)
    {
        if (site is { MemoryOp: MemoryOp.Load, Api.IsTry: true })
            return Call(FixKind.TryRead, Use.Read, checks);
        if (IsReadAsValue && site.Bytes() is not null && (cast.ToLayout?.Size != 1 || site.Subject() is null))
            return cast.Place.Length < cast.Needed && !site.SourceIsVariable
                ? null
                : Call(FixKind.Read, Use.Read, checks);
        if (Store() is { } store)
            return store;
        return !IsWholeVariable() ? null
            : IsReadAsValue ? Call(FixKind.Value, Use.Value, checks)
            : site.Stored() is not null && site.SourceIsVariable
                ? Call(FixKind.StoreValue, Use.Value, checks, from: cast.To, to: cast.From)
            : null;
    }

    /// <summary>The call for a span, a memory or a ref.</summary>
    public FixPlan? ForView(FixOptions checks)
    {
        if ((checks & FixOptions.AssumeAlignment) != 0 && cast.Misalignment(cast.NeededAlignment) > 0)
            return null;
        return site.MemoryOp == MemoryOp.SpanCast
                ? Call(
                    FixKind.View,
                    site.Operation.Type.IsReadOnlyView() ? Use.Read : Use.ReadWrite,
                    checks,
                    Alignment | Tail
                )
            : site is { MemoryOp: MemoryOp.RefCast, SourceIsVariable: true } && IsWholeVariable()
                ? Call(FixKind.Ref, Use.Ref, checks, Alignment)
            : null;
    }

    /// <summary>The call takes the value first, and the site the buffer, so neither may change the other.</summary>
    public FixPlan? Store() =>
        site.Stored() is var (_, value)
        && site.Bytes() is var (buffer, index)
        && !buffer.Type.IsReadOnlyView()
        && (
            value.Syntax.SpanStart < buffer.Syntax.SpanStart
            || AreIndependent(value, buffer) && (index is null || AreIndependent(value, index))
        )
            ? Call(FixKind.StoreBytes, Use.CopyBytes, from: cast.To, to: cast.From)
            : null;

    /// <summary>
    /// Null if the runtime would refuse the types, or could only take them by waiving what is to be checked.
    /// </summary>
    public FixPlan? Call(
        FixKind kind,
        Use use,
        FixOptions checks = FixOptions.None,
        FixOptions waived = FixOptions.None,
        ITypeSymbol? from = null,
        ITypeSymbol? to = null
    )
    {
        if (cast.Trace.Cache.Needs(use, from ?? cast.From, to ?? cast.To) is not { } needed)
            return null;
        bool cannotValidate =
            (checks & needed & FixOptions.AssumeValidity) != 0
            && cast is { FromLayout: { } source, ToLayout: { } target }
            && Verdict.Obstacles(source, target, use).Exists(obstacle => obstacle.Waiver == Waivers.Validity);
        return cannotValidate ? null : FixPlan.Of(kind).With((needed | waived) & ~checks);
    }

    private static bool AreIndependent(IOperation value, IOperation place) =>
        place.IsPure()
        && (
            value.IsPure()
            || (
                !place.DescendantsAndSelf().Any(part => part is IMemberReferenceOperation)
                && !value.DescendantsAndSelf().Any(part => part.Variable() is not null && !part.IsOnlyLoaded())
            )
        );

    /// <summary>With a size unknown, only a whole variable is surely meant to be the size of the target.</summary>
    private bool IsWholeVariable() =>
        site.MemoryOp != MemoryOp.SpanCast
        && site.Subject()?.Type.SameAs(cast.From) == true
        && (
            cast is { FromLayout: not null, ToLayout: not null }
            || site.MemoryOp == MemoryOp.ValueCast
            || (
                cast is { From: ITypeParameterSymbol, To: ITypeParameterSymbol }
                && !cast.Uses.Any(use => use.Passed(Route.Part))
            )
            || (cast.Place.Space == MemorySpace.Variable && site.Subject().Variable() is not null && IsReadAsValue)
        );
}
