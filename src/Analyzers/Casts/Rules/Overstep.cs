using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Casts.Facts;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Solver;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Analyzers.Layouts;
using Snugcast.Analyzers.Reports;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1001, or SNUG1009 where the call checks: the code's own test, range or loop admits an access outside its memory.</summary>
internal sealed class Overstep() : Rule<BoundedAccess>(Overrun.Descriptor)
{
    protected override Exemption<BoundedAccess>[] Exemptions { get; } =
    [
        new("masked-load", "A helper that loads a register from its caller's variable means to use only the first lanes", LoadsFirstLanes),
        new("terminator", "The character just after a span of text is read on purpose, to see that it ends there", ReadsTerminator),
        new("whole-records", "Inside a library, the length of a buffer may be known to be a whole number of records", (use, trace) =>
            use.Breach is { IsRagged: true } breach && !TakesAnyLength(trace, use.Access, breach)
        ),
        new("checked-read", "A parser may leave short input to the exception of a checked read", use =>
            use is { Access: { IsGuarded: true, IsBlock: false }, Breach: { Search.Outcome: Outcome.Yes } breach } && !IsCutOff(breach)
        ),
    ];

    protected override Fault? Check(BoundedAccess use, Trace trace)
    {
        (Access access, Region region, _, Breach? breach) = use;
        if (breach is null)
            return null;

        var fault = new Fault(Reports, "This may reach outside its memory")
        {
            At = Blamed(access),
            Memory = access.View.Storage,
            Search = breach.Search,
        };
        if (breach.Search.Outcome != Outcome.Yes)
            return fault;

        // An access that is wrong for some inputs only is the fault of the test that lets them in.
        Location? size = access.IsGuarded || access.View.Storage.Count is null ? Sites.OfLength(access.View) : Sites.OfSize(access.View.Storage);
        List<Location> tests = breach.IsCertain ? [] : Sites.OfTests(trace, access.At, region.Position, region.Length, region.Size);
        bool isDoubtful = FollowsContents(access, breach);
        return fault.Because(tests.FirstOrDefault() ?? size, [.. tests, size]).SuggestedIf(isDoubtful) with
        {
            Descriptor =
                isDoubtful ? OpenLength.Descriptor
                : access.IsGuarded ? AlwaysThrows.Descriptor
                : Reports,
            Message = $"{Describe(use, breach, hasTest: tests.Count > 0)}{(access.IsGuarded ? ", so it throws" : "")}. {Cure(use, breach, trace)}",
            Witness = access.At,
            Premises = [access.View.Storage.Lineage],
        };
    }

    private static string Describe(BoundedAccess use, Breach breach, bool hasTest)
    {
        (Access access, Region region, _, _) = use;
        View view = access.View;
        bool isPart = region.Size.Known is not null && view.Fence!.Buffer?.Count != view.Storage.Count && view.Storage.Count is null;
        string memory = (isPart ? "the range" : Place.NameOf(view.Storage)) + (hasTest ? "" : Fault.Where);
        string amount = region.Unit is not null
            ? $"element {breach.Position}"
            : $"{Wording.Bytes(breach.Length)}{(breach.Position == 0 ? "" : $" at offset {breach.Position}")}";
        string verb = access.Act switch
        {
            Act.Read => "read",
            Act.Write => "write",
            _ => "claim",
        };
        string what =
            breach.IsCertain ? $"This {verb}s {amount}"
            : hasTest ? $"The check{Fault.Where} lets this {verb}, for example, {amount}"
            : $"This can {verb}, for example, {amount}";
        return breach.Excess is long excess ? $"{what}, ending {Wording.Bytes(excess)} past the end of {memory}"
            : breach.Position < 0 ? $"{what}, before the start of {memory}"
            : region.Size.Known is null ? $"{what} when {memory} holds {breach.Size}"
            : $"{what}, but {memory} holds {breach.Size}";
    }

    private static string Cure(BoundedAccess use, Breach breach, Trace trace)
    {
        // A value that is wider than the code takes it to be is not cured by a tighter bound.
        long? stride = Breach.Stride(use.Region.Position)?.Known;
        long? stated = stride is null or 0 ? breach.Size - breach.Position : stride;
        return Packing.Advice(use.Access.IsBlock ? null : trace.LayoutOf(use.Access.View.Element), stated)
            ?? (
                breach.IsCertain ? "Correct the size or the offset"
                : breach.IsRagged ? "Check that all of it fits, and handle a shorter rest separately"
                : "Tighten the bound"
            );
    }

    private static bool LoadsFirstLanes(BoundedAccess use, Trace trace) =>
        use.Access is { Act: Act.Read, At: var at, View: var view }
        && Region.IsCallersVariable(at, view)
        && (KnownApis.Of(at.Operation.Member())?.Role == Role.LoadVector || trace.LayoutOf(view.Element)?.IsRegister() == true);

    private static bool ReadsTerminator(BoundedAccess use) =>
        use.Access is { Act: Act.Read, IsBlock: false, View: { Element.SpecialType: SpecialType.System_Char, Storage.Count: null } }
        && use.Region.Position == use.Region.Size;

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

    /// <summary>Whether a test ends in the middle of the value, which is a mistake even before a checked read.</summary>
    private static bool IsCutOff(Breach breach) => breach.IsStated || (!breach.IsCertain && breach.Position + 1 < breach.Size);

    /// <summary>Whether a value of several elements is used at each index, in a buffer whose length any caller may choose. Inside a library, a short header shows a format that fixes the length.</summary>
    private static bool TakesAnyLength(Trace trace, Access access, Breach breach) =>
        access is { IsGuarded: false, At.Frame: { IsOwn: true, Member.DeclaredAccessibility: not (Accessibility.Private or Accessibility.NotApplicable) } }
        && access.View.Storage is { Anchor: Anchor.Parameter } or { HasArrived: true } or { Made: not null } or { Home.IsElement: false, IsAligned: true }
        && (access.IsBlock || breach.Position < breach.Size)
        && (breach.Position == 0 || breach.Position >= breach.Length || trace.Member.IsExported())
        && (access.IsBlock || breach.Length > (trace.LayoutOf(access.View.Fence!.Buffer?.Element)?.Size ?? 1));
}
