using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Analyzers.Reports;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1012: a pointer is used while nothing pins its storage. For a caller's storage it is SNUG1103.</summary>
internal sealed class MovingPointer() : Rule<PointerUse>(DanglingView.Descriptor)
{
    /// <summary>From this many bytes on, an array is on the large object heap.</summary>
    private const int LargeObject = 85_000;

    protected override Exemption<PointerUse>[] Exemptions { get; } =
    [
        new("large-array", "A large array is not compacted by default, and an empty one has nothing to move", StaysPut),
        new("pinned-elsewhere", "Other code has seen the memory, and may have given it to a pinning handle", MayBePinnedElsewhere),
    ];

    protected override Fault? Check(PointerUse use, Trace trace)
    {
        (Address address, Storage storage) = (use.View.Address!, use.View.Storage);
        // To pin a caller's array or string is to say that it can move. A pointer that is kept in a field may be to one that cannot.
        bool isAdmitted =
            address.IsFixed
            && use.Cell is null
            && storage is { Anchor: Anchor.Parameter, Holder: IParameterSymbol { Type: IArrayTypeSymbol or { SpecialType: SpecialType.System_String } } };
        bool isCallers = IsCallers(use, trace);
        if (!(isAdmitted || isCallers || storage.CanMove) || IsPinned(storage))
            return null;
        if (address.IsFixed ? !OutlivesPin(trace, use, address.At) : IsUnderPin(address.At))
            return null;

        string name = storage.Cell is { IsElement: true, Owner.Anchor: Anchor.This } ? "'this'" : Place.NameOf(storage);
        (string fault, string cure) = address.IsFixed
            ? ($"The pointer into {name} outlives its 'fixed' statement{Fault.Where}", "Pin it for as long as the pointer lives")
            : ($"Nothing pins {name} while this pointer to it is used{Fault.Where}", "Use 'fixed'");
        Fault found = isCallers
            ? new Fault(OpenTypes.Descriptor, $"{fault}, and a caller may pass memory that can move. {cure}").SuggestedIf(true)
            : new Fault(Reports, $"{fault}, so the garbage collector can move it. {cure}") { Witness = use.At }.Also(storage.Holder.SourceLocation());
        return found.Because((address.IsFixed ? address.At : use.At).Location()) with { At = address.IsFixed ? use.At : address.At, Memory = storage };
    }

    /// <summary>A handle on an object pins its fields too.</summary>
    private static bool IsPinned(Storage storage) => storage.IsPinned || storage.Cell?.Owner?.IsPinned == true;

    /// <summary>Whether the memory comes from callers that cannot be seen. A ref struct lives on the stack.</summary>
    private static bool IsCallers(PointerUse use, Trace trace) =>
        use.View is { Address: { IsFixed: false, At.Frame.IsOwn: true }, Storage: { CanMove: false } storage }
        && storage
            is { Anchor: Anchor.Parameter, IsBuffer: true }
                or { Cell: { IsElement: true, Owner.Anchor: Anchor.Parameter or Anchor.This }, Type.IsRefLikeType: false }
        && trace.Member.IsExported();

    private static bool StaysPut(PointerUse use, Trace trace) =>
        use.View.Storage is { Count.Known: long count } storage && (count == 0 || count * trace.LayoutOf(storage.Type)?.Size >= LargeObject);

    private static bool MayBePinnedElsewhere(PointerUse use, Trace trace)
    {
        (Storage storage, Moment taken) = (use.View.Storage, use.View.Address!.At);
        if (IsCallers(use, trace))
            return false;
        if (storage.Holder is IFieldSymbol or IPropertySymbol && FieldSummary.MayBePinned(trace.Codebase, storage.Holder, trace.Cancellation))
            return true;
        if (storage.Cell is not null)
            return Place.RootOf(trace, storage) != Root.ObjectField;

        return storage is { Made: null, CanMove: true, Home: not null, Holder.DeclaredAccessibility: not Accessibility.Private }
            || trace.Before(storage, taken).Any(touch => touch.Act == Act.Lend && touch.View.Count is not null)
            || trace.After(storage, taken).Any(touch => KnownApis.Of(touch.At.Operation.Member())?.Role == Role.Pin);
    }

    private static bool OutlivesPin(Trace trace, PointerUse use, Moment pin)
    {
        // A callee that lets a pointer into its own storage out has that fault by itself.
        if (
            pin.Operation.Syntax.FirstAncestorOrSelf<FixedStatementSyntax>() is not { } statement
            || (!pin.Frame.IsOwn && !(use.View.Storage.Made?.Time < pin.Frame.Start))
        )
            return false;
        if (use.At.Within(pin.Frame) is not { } user || !statement.Contains(user.Syntax))
            return !IsUnderPin(use.At);
        if (!use.Escapes || use.At.Frame != pin.Frame || statement.Parent!.FirstAncestorOrSelf<FixedStatementSyntax>() is not null)
            return false;

        // A pointer in a field is the usual way to lend the memory to the calls in the statement.
        return use.Cell is not { } cell
            || (
                !trace.Of<Replacement>(cell).Exists(later => trace.MayPrecede(use.At, later.At))
                && !trace
                    .Codebase.Sources.Written(statement, trace.Cancellation)
                    .Descendants()
                    .Any(part =>
                        part is IInvalidOperation || part.Callee() is { } callee && (!callee.IsFramework() || callee.MethodKind == MethodKind.DelegateInvoke)
                    )
            );
    }

    /// <summary>Whether a <c>fixed</c> statement is around some code, in its method or a caller. It may pin this very object.</summary>
    private static bool IsUnderPin(Moment moment)
    {
        bool isPinned = moment.Operation.Syntax.FirstAncestorOrSelf<FixedStatementSyntax>() is not null;
        for (Activation? frame = moment.Frame; frame?.Call is not null; frame = frame.Caller)
            isPinned |= frame.Call.Syntax.FirstAncestorOrSelf<FixedStatementSyntax>() is not null;
        return isPinned;
    }
}
