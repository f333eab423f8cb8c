using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Casts.Facts;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Solver;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Analyzers.Layouts;
using Snugcast.Analyzers.Reporting;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>
/// SNUG1001, or SNUG1009 where the call checks: the code's own test, range or loop admits an access outside its memory.
/// </summary>
internal sealed class OutOfBounds() : Rule<BoundedAccess>(OversizedCast.Descriptor)
{
    /// <summary>A ref to a struct of up to this many bytes, such as a pixel, may well be the start of a row.</summary>
    private const int RowElement = 16;

    protected override Exemption<BoundedAccess>[] Exemptions { get; } =
    [
        new(
            "row-or-header",
            "A ref parameter may start a row or be followed by data, unless a loop walks inside it",
            use =>
                use.Access is { IsGuarded: false, View: { Region.IsRefParameter: true, Bounds.IsDeclared: false } }
                && !WalksInside(use.Access)
        ),
        new(
            "masked-load",
            "A helper that loads a register from its caller's variable means to use only the first lanes",
            LoadsFirstLanes
        ),
        new(
            "terminator",
            "The character just after a span of text is read on purpose, to see that it ends there",
            ReadsTerminator
        ),
        new(
            "whole-records",
            "Inside a library, the length of a buffer may be known to be a whole number of records",
            (use, trace) =>
                use.Counterexample is { IsRagged: true } example && !TakesAnyLength(trace, use.Access, example)
        ),
        new("checked-read", "A parser may leave short input to the exception of a checked read", use =>
            use
                is {
                    Access: { IsGuarded: true, IsBlock: false },
                    Counterexample: { Search.Outcome: Outcome.Yes } example
                }
            && !IsCutOff(example)
            && !example.IsInevitable
        ),
        new(
            "encoded-field",
            "A field that is masked out of the program's own data may use only some of its values",
            IsEncodedField
        ),
        new(
            "long-enough",
            "Inside a library, a buffer may be known to be longer than what is taken from its length",
            (use, trace) =>
                use.Counterexample?.Wraps is not null
                && !(use.Access.View.Region.Root == ExternalRoot.Parameter && trace.Member.IsExported())
        ),
    ];

    protected override Finding? Check(BoundedAccess use, Trace trace)
    {
        (Access access, AccessRange range, _, Counterexample? example) = use;
        if (example is null)
            return null;

        var finding = new Finding(Reports, "This may reach outside its memory")
        {
            At = Blamed(access),
            Memory = access.View.Region,
            Search = example.Search,
        };
        if (example.Search.Outcome != Outcome.Yes)
            return finding;

        // An access that is wrong for some inputs only is the fault of the test that lets them in.
        Location? size =
            access.IsGuarded || access.View.Region.Count is null
                ? EvidenceLocations.OfLength(access.View)
                : EvidenceLocations.OfSize(access.View.Region);
        List<Location> tests =
            example.Wraps is { } limit ? [limit.At.Location()]
            : example.IsCertain ? []
            : EvidenceLocations.OfTests(trace, access.At, range.Position, range.Length, range.Size);
        bool isDoubtful = FollowsContents(access, example);
        return finding.Because(tests.FirstOrDefault() ?? size, [.. tests, size]).SuggestedIf(isDoubtful) with
        {
            Descriptor =
                isDoubtful ? OpenLength.Descriptor
                : access.IsGuarded ? AlwaysThrows.Descriptor
                : Reports,
            Message =
                $"{Describe(use, example, hasTest: tests.Count > 0)}"
                + $"{(access.IsGuarded ? ", so it throws" : "")}. {Cure(use, example, trace)}",
            Witness = access.At,
            Premises = [access.View.Region.Origin],
        };
    }

    private static string Describe(BoundedAccess use, Counterexample example, bool hasTest)
    {
        (Access access, AccessRange range, _, _) = use;
        View view = access.View;
        bool isPart =
            range.Size.Known is not null
            && view.Bounds!.Buffer?.Count != view.Region.Count
            && view.Region.Count is null;
        string memory =
            (
                view.Bounds!.IsDeclared ? "the fixed-size buffer"
                : isPart ? "the range"
                : Place.NameOf(view.Region)
            ) + (hasTest ? "" : Finding.Where);
        string offset = example.Position == 0 || example.Excess is not null ? "" : $" at offset {example.Position}";
        string amount =
            range.Unit is not null ? $"element {example.Position}"
            : example.Excess is not null && range.Length.Known is null ? "a block"
            : $"{Wording.Bytes(example.Length)}{offset}";
        string verb = access.Kind switch
        {
            UseKind.Read => "read",
            UseKind.Write => "write",
            _ => "claim",
        };
        string what =
            example.IsCertain ? $"This {verb}s {amount}"
            : hasTest ? $"The check{Finding.Where} lets this {verb}, for example, {amount}"
            : $"This can {verb}, for example, {amount}";
        return example.Excess is long excess ? $"{what}, ending {Wording.Bytes(excess)} past the end of {memory}"
            : example.Position < 0 ? $"{what}, before the start of {memory}"
            : range.Size.Known is null ? $"{what} when {memory} holds {example.Size}"
            : $"{what}, but {memory} holds {example.Size}";
    }

    private static string Cure(BoundedAccess use, Counterexample example, Trace trace)
    {
        // A value that is wider than the code takes it to be is not cured by a tighter bound.
        long? stride = Counterexample.Stride(use.Range.Position)?.Known;
        long? stated = stride is null or 0 ? example.Size - example.Position : stride;
        return Packing.Advice(use.Access.IsBlock ? null : trace.LayoutOf(use.Access.View.Element), stated)
            ?? (
                example.Wraps is not null ? "Its unsigned limit wraps, so test the length first"
                : example.IsCertain || example.IsInevitable ? "Correct the size or the offset"
                : example.IsRagged ? "Check that all of it fits, and handle a shorter rest separately"
                : "Tighten the bound"
            );
    }

    /// <summary>A loop inside a large struct is meant to stay in it, unless it starts at the last field.</summary>
    private static bool WalksInside(Access access)
    {
        if (access is not { View: { Bounds.Size.Known: > RowElement and long size, Offset: { } offset } })
            return false;
        bool startsAtEnd = offset.Constant + access.Length.Known >= size - sizeof(int) && offset.Min >= offset.Constant;
        return access.Length.Known < size && offset.Mentions(term => term.Induction is not null) && !startsAtEnd;
    }

    private static bool LoadsFirstLanes(BoundedAccess use, Trace trace) =>
        use.Access is { Kind: UseKind.Read, At: var at, View: var view }
        && AccessRange.IsCallersVariable(at, view)
        && (
            KnownApis.Of(at.Operation.Member())?.MemoryOp == MemoryOp.LoadVector
            || trace.LayoutOf(view.Element)?.IsRegister() == true
        );

    private static bool IsEncodedField(BoundedAccess use) =>
        use.Counterexample is { IsCertain: false }
        && use.Range.Position.Mentions(term =>
            term.Operator is Arithmetic.Masked or Arithmetic.Remainder
            && term.Operands[0].Mentions(data => data.ReadFrom is { IsFromOutside: false, IsFilled: false })
        );

    private static bool ReadsTerminator(BoundedAccess use) =>
        use.Access is { Kind: UseKind.Read, IsBlock: false }
        && use.Access.View is { Element.SpecialType: SpecialType.System_Char, Region.Count: null }
        && use.Range.Position == use.Range.Size;

    /// <summary>
    /// What a buffer holds may promise that more follows, as the first byte of a UTF-8 character does.
    /// </summary>
    private static bool FollowsContents(Access access, Counterexample example) =>
        example is { IsCertain: false, IsStated: false, IsInevitable: false }
        && example.Position >= example.Size
        && example.Size > 0
        && access.When.Mentions(term =>
            term.ReadFrom == access.View.Region && !(term.Born < access.At.Iteration?.Start)
        );

    /// <summary>
    /// Where to report: at the call or cast that gave the address. If a loop has gone round since, or a pointer gave
    /// it, at the access.
    /// </summary>
    private static ProgramPoint Blamed(Access access) =>
        access.View.Cursor is { Operation: IInvocationOperation or IConversionOperation } cursor
        && cursor.Iteration == access.At.Iteration
        && cursor.Frame == access.At.Frame
            ? cursor
            : access.At;

    /// <summary>
    /// Whether a test ends in the middle of the value, which is a mistake even before a checked read.
    /// </summary>
    private static bool IsCutOff(Counterexample example) =>
        example.IsStated || (!example.IsCertain && example.Position + 1 < example.Size);

    /// <summary>
    /// Whether a value of several elements is used at each index, in a buffer whose length any caller may choose.
    /// Inside a library, a short header shows a format that fixes the length.
    /// </summary>
    private static bool TakesAnyLength(Trace trace, Access access, Counterexample example) =>
        access is { IsGuarded: false, At.Frame: { IsOwn: true, Member: var member } }
        && member.DeclaredAccessibility is not (Accessibility.Private or Accessibility.NotApplicable)
        && access.View.Region
            is { Root: ExternalRoot.Parameter }
                or { IsFromOutside: true }
                or { Made: not null }
                or { Home.IsElement: false, IsAligned: true }
        && (access.IsBlock || example.Position < example.Size)
        && (example.Position == 0 || example.Position >= example.Length || trace.Member.IsExported())
        && (access.IsBlock || example.Length > (trace.LayoutOf(access.View.Bounds!.Buffer?.Element)?.Size ?? 1));
}
