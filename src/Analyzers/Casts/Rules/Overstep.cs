using Snugcast.Analyzers.Casts.Facts;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Solver;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Analyzers.Repairs;
using Snugcast.Analyzers.Reports;
using Snugcast.Layouts;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1001, or SNUG1009 where the call checks: the code's own test, range or loop admits an access outside its memory.</summary>
internal static class Overstep
{
    public static Fault? Check(Trace trace, Access access, Floors floors)
    {
        if (Region.Of(trace, access) is not { } region || ReadsTerminator(access, region))
            return null;
        if (Breach.Of(trace, access, region, floors) is not { } breach)
            return OverHandle(trace, access, region, floors);
        if (breach.Search.Outcome != Outcome.Yes)
            return new(Overrun.Rule, "This may reach outside its memory") { At = Blamed(access), Search = breach.Search };
        if ((breach.IsRagged && !TakesAnyLength(trace, access, breach)) || (access.IsGuarded && !access.IsBlock && !IsCutOff(breach)))
            return null;

        string memory =
            region.Size.Known is not null && access.View.Fence!.Buffer?.Count != access.View.Storage.Count && access.View.Storage.Count is null
                ? "the range"
                : Place.NameOf(access.View.Storage);
        string amount = region.Unit is { } unit
            ? $"element {breach.Position}"
            : $"{Wording.Bytes(breach.Length)}{(breach.Position == 0 ? "" : $" at offset {breach.Position}")}";
        string verb = access.Act switch
        {
            Act.Read => "read",
            Act.Write => "write",
            _ => "claim",
        };
        string what = breach.IsCertain ? $"This {verb}s {amount}" : $"The checks before this let it {verb} {amount}";
        string where =
            breach.Excess is long excess ? $"ending {Wording.Bytes(excess)} past the end of {memory}"
            : breach.Position < 0 ? $"before the start of {memory}"
            : region.Size.Known is null ? $"when {memory} holds {breach.Size}"
            : $"but {memory} holds {breach.Size}";
        string cure =
            breach.IsCertain ? "Correct the size or the offset"
            : breach.IsRagged ? "Check that all of it fits, and handle a shorter rest separately"
            : "Tighten the bound";
        bool isDoubtful = FollowsContents(access, breach);
        Fault fault = new(
            isDoubtful ? OpenLength.Rule
                : access.IsGuarded ? AlwaysThrows.Rule
                : Overrun.Rule,
            $"{what}{(breach.Position < 0 || breach.Excess is not null || region.Size.Known is not null ? "," : "")} {where}{(access.IsGuarded ? ", so it throws" : "")}. {cure}"
        )
        {
            At = Blamed(access),
            Witness = access.At,
            Search = breach.Search,
            Premises = [access.View.Storage.Lineage],
            Repairs = IsAddressVariable(trace, access) ? RawRepairs.PassPointers(trace, access).Properties : null,
        };
        return fault.SuggestedIf(isDoubtful);
    }

    /// <summary>The character just after a span of text is read on purpose, to see that it is a terminator.</summary>
    private static bool ReadsTerminator(Access access, Region region) =>
        access is { Act: Act.Read, IsBlock: false, View: { Element.SpecialType: SpecialType.System_Char, Storage.Count: null } }
        && region.Position == region.Size;

    /// <summary>What a buffer holds may promise that more follows, as the first byte of a UTF-8 character does.</summary>
    private static bool FollowsContents(Access access, Breach breach) =>
        breach is { IsCertain: false, IsStated: false }
        && breach.Position >= breach.Size
        && breach.Size > 0
        && access.When.Mentions(term => term.ReadFrom == access.View.Storage && !(term.Born < access.At.Turn?.Start));

    /// <summary>The call or the cast that gave the address, unless a loop has gone round since. A pointer is blamed where it is followed.</summary>
    private static Moment Blamed(Access access) =>
        access.View.Cursor is { Operation: IInvocationOperation or IConversionOperation } cursor
        && cursor.Turn == access.At.Turn
        && cursor.Frame == access.At.Frame
            ? cursor
            : access.At;

    /// <summary>A parser may leave short input to the exception of a checked read. A test that ends in the middle of the value is a mistake.</summary>
    private static bool IsCutOff(Breach breach) => breach.IsStated || (!breach.IsCertain && breach.Position + 1 < breach.Size);

    /// <summary>Whether a value of several elements is used at each index, in a buffer whose length any caller may choose. Inside a library, a short header shows a format that fixes the length.</summary>
    private static bool TakesAnyLength(Trace trace, Access access, Breach breach) =>
        access is { IsGuarded: false, At.Frame: { IsOwn: true, Member.DeclaredAccessibility: not (Accessibility.Private or Accessibility.NotApplicable) } }
        && access.View.Storage is { Anchor: Anchor.Parameter } or { HasArrived: true } or { Made: not null } or { Home.IsElement: false, IsAligned: true }
        && (access.IsBlock || breach.Position < breach.Size)
        && (breach.Position == 0 || breach.Position >= breach.Length || trace.Member.IsExported())
        && (access.IsBlock || breach.Length > (trace.LayoutOf(access.View.Fence!.Buffer?.Element)?.Size ?? 1));

    /// <summary>A block of any size is copied over a variable that holds an address, and not over the memory at that address.</summary>
    private static Fault? OverHandle(Trace trace, Access access, Region region, Floors floors) =>
        access is { Length.Known: null, View.Storage: var storage }
        && IsAddressVariable(trace, access)
        && region.Length.Max > Limits.Magnitude
        && !region.Length.Mentions(term => term.SizeOf is not null || term.Marshals is not null)
        && floors.Of(region.Length * -1 ?? region.Length, Number.Zero) is null
            ? new(
                Overrun.Rule,
                $"This is given the address of {Place.NameOf(storage)}, which only holds a pointer, so a larger count overwrites its neighbours. Pass the pointer itself"
            )
            {
                At = access.At,
                Demand = trace.Logic.AtLeast(region.Length, (int)trace.Width + 1),
                Repairs = RawRepairs.PassPointers(trace, access).Properties,
            }
            : null;

    private static bool IsAddressVariable(Trace trace, Access access) =>
        access is { IsBlock: true, Act: not Act.Measure, View.Storage: { Cell: not null } storage }
        && trace.LayoutOf(storage.Type) is { Scalars: [{ Layout.Scalar: Scalar.Native, Count: 1 }] } handle
        && handle.Size == (int)trace.Width;
}
