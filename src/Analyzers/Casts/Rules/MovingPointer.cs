using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Analyzers.Repairs;
using Snugcast.Analyzers.Reports;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1012: a pointer is used while nothing pins its storage. For a caller's storage it is SNUG1103.</summary>
internal static class MovingPointer
{
    public static Fault? Check(Trace trace, PointerUse use)
    {
        (Address address, Storage storage) = (use.View.Address!, use.View.Storage);
        // To pin a caller's array or string is to say that it can move. A pointer that is kept in a field may be to one that cannot.
        bool isAdmitted =
            address.IsFixed
            && use.Cell is null
            && storage is { Anchor: Anchor.Parameter, Holder: IParameterSymbol { Type: IArrayTypeSymbol or { SpecialType: SpecialType.System_String } } };
        bool isCallers = !storage.CanMove && !address.IsFixed && address.At.Frame.IsOwn && IsCallers(storage) && trace.Member.IsExported();
        if (!(isAdmitted || isCallers || storage.CanMove) || IsPinned(storage))
            return null;
        if (address.IsFixed ? !OutlivesPin(trace, use, address.At) : IsUnderPin(address.At))
            return null;

        string name = storage.Cell is { IsElement: true, Owner.Anchor: Anchor.This } ? "'this'" : Place.NameOf(storage);
        string fault = address.IsFixed ? $"The pointer into {name} outlives its 'fixed' statement" : $"Nothing pins {name} while this pointer to it is used";
        string cure = address.IsFixed ? "Pin it for as long as the pointer lives" : "Use 'fixed'";
        Moment at = address.IsFixed ? use.At : address.At;
        return isCallers
                ? new Fault(OpenTypes.Rule, $"{fault}, and a caller may pass memory that can move. {cure}")
                {
                    At = at,
                    Repairs = Repair.Offer(RawRepairs.Pin(trace, address)),
                }.SuggestedIf(true)
            : MayBePinned(trace, storage, address.At) ? null
            : new(DanglingView.Rule, $"{fault}, so the garbage collector can move it. {cure}", storage.Holder)
            {
                At = at,
                Witness = use.At,
                Repairs = Repair.Offer(RawRepairs.Pin(trace, address)),
            };
    }

    /// <summary>A handle on an object pins its fields too.</summary>
    private static bool IsPinned(Storage storage) => storage.IsPinned || storage.Cell?.Owner?.IsPinned == true;

    /// <summary>A ref struct lives on the stack.</summary>
    private static bool IsCallers(Storage storage) =>
        storage
            is { Anchor: Anchor.Parameter, IsBuffer: true }
                or { Cell: { IsElement: true, Owner.Anchor: Anchor.Parameter or Anchor.This }, Type.IsRefLikeType: false };

    private static bool MayBePinned(Trace trace, Storage storage, Moment taken)
    {
        if (storage.Count?.Known is long count && (count == 0 || count * trace.LayoutOf(storage.Type)?.Size >= Limits.LargeObject))
            return true;
        if (storage.Holder is IFieldSymbol or IPropertySymbol && FieldSummary.MayBePinned(trace.Codebase, storage.Holder, trace.Cancellation))
            return true;
        if (storage.Cell is not null)
            return Place.RootOf(trace, storage) != Root.ObjectField;

        // An array that other code has seen may have been given to a pinning handle.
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
