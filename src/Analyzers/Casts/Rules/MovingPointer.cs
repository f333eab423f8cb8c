using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Analyzers.Reporting;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1012: a pointer is used while nothing pins its region. For a caller's region it is SNUG1103.</summary>
internal sealed class MovingPointer() : Rule<PointerUse>(DanglingView.Descriptor)
{
    /// <summary>From this many bytes on, an array is on the large object heap.</summary>
    private const int LargeObject = 85_000;

    protected override Exemption<PointerUse>[] Exemptions { get; } =
    [
        new("large-array", "A large array is not compacted by default, and an empty one has nothing to move", StaysPut),
        new(
            "pinned-elsewhere",
            "Other code has seen the memory, and may have given it to a pinning handle",
            MayBePinnedElsewhere
        ),
    ];

    protected override Finding? Check(PointerUse use, Trace trace)
    {
        (Address address, MemoryRegion region) = (use.View.Address!, use.View.Region);
        // Code that pins a caller's array or string knows that it can move. A pointer that is kept in a field may be
        // meant for pinned memory.
        bool isAdmitted =
            address.IsFixed
            && use.Cell is null
            && region is { Root: ExternalRoot.Parameter, Holder: IParameterSymbol parameter }
            && parameter.Type is IArrayTypeSymbol or { SpecialType: SpecialType.System_String };
        bool isCallers = IsCallers(use, trace);
        if (!(isAdmitted || isCallers || region.CanMove) || IsPinned(region))
            return null;
        if (address.IsFixed ? !OutlivesPin(trace, use, address.At) : IsUnderPin(address.At))
            return null;

        string name = region.Cell is { IsElement: true, Owner.Root: ExternalRoot.This }
            ? "'this'"
            : Place.NameOf(region);
        (string fault, string cure) = address.IsFixed
            ? (
                $"The pointer into {name} outlives its 'fixed' statement{Finding.Where}",
                "Pin it for as long as the pointer lives"
            )
            : ($"Nothing pins {name} while this pointer to it is used{Finding.Where}", "Use 'fixed'");
        Finding found = isCallers
            ? new Finding(
                OpenTypes.Descriptor,
                $"{fault}, and a caller may pass memory that can move. {cure}"
            ).SuggestedIf(true)
            : new Finding(Reports, $"{fault}, so the garbage collector can move it. {cure}") { Witness = use.At }.Also(
                region.Holder.SourceLocation()
            );
        return found.Because((address.IsFixed ? address.At : use.At).Location()) with
        {
            At = address.IsFixed ? use.At : address.At,
            Memory = region,
        };
    }

    /// <summary>A handle on an object pins its fields too.</summary>
    private static bool IsPinned(MemoryRegion region) => region.IsPinned || region.Cell?.Owner?.IsPinned == true;

    /// <summary>Whether the memory comes from callers that cannot be seen. A ref struct lives on the stack.</summary>
    private static bool IsCallers(PointerUse use, Trace trace) =>
        use.View is { Address: { IsFixed: false, At.Frame.IsOwn: true }, Region: { CanMove: false } region }
        && (region is { Root: ExternalRoot.Parameter, IsBuffer: true } || IsCallersVariable(region))
        && trace.Member.IsExported();

    private static bool IsCallersVariable(MemoryRegion region) =>
        region.Cell is { IsElement: true, Owner.Root: ExternalRoot.Parameter or ExternalRoot.This }
        && region.Type is { IsRefLikeType: false };

    private static bool StaysPut(PointerUse use, Trace trace) =>
        use.View.Region is { Count.Known: long count } region
        && (count == 0 || count * trace.LayoutOf(region.Type)?.Size >= LargeObject);

    private static bool MayBePinnedElsewhere(PointerUse use, Trace trace)
    {
        (MemoryRegion region, ProgramPoint taken) = (use.View.Region, use.View.Address!.At);
        if (IsCallers(use, trace))
            return false;
        if (
            region.Holder is IFieldSymbol or IPropertySymbol
            && FieldSummary.MayBePinned(trace.Cache, region.Holder, trace.Cancellation)
        )
            return true;
        if (region.Cell is not null)
            return region.Space != MemorySpace.ObjectField || RegionBounds.IsMinimum(trace, region);

        bool isInOpenField =
            region is { Made: null, CanMove: true, Home: not null }
            && region.Holder is { DeclaredAccessibility: not Accessibility.Private };
        return isInOpenField
            || trace
                .Before(region, taken)
                .Any(memoryUse => memoryUse.Kind == UseKind.PassWritable && memoryUse.View.Count is not null)
            || trace
                .After(region, taken)
                .Any(memoryUse => KnownApis.Of(memoryUse.At.Operation.Member())?.MemoryOp == MemoryOp.Pin);
    }

    private static bool OutlivesPin(Trace trace, PointerUse use, ProgramPoint pin)
    {
        // A callee that lets a pointer into its own region out has that fault by itself.
        if (
            pin.Operation.Syntax.FirstAncestorOrSelf<FixedStatementSyntax>() is not { } statement
            || (!pin.Frame.IsOwn && !(use.View.Region.Made?.Time < pin.Frame.Start))
        )
            return false;
        if (use.At.Within(pin.Frame) is not { } user || !statement.Contains(user.Syntax))
            return !IsUnderPin(use.At);
        if (
            !use.Escapes
            || use.At.Frame != pin.Frame
            || statement.Parent!.FirstAncestorOrSelf<FixedStatementSyntax>() is not null
        )
            return false;

        // A pointer in a field is the usual way to lend the memory to the calls in the statement.
        return use.Cell is not { } cell
            || (
                !trace.Of<Replacement>(cell).Exists(later => trace.MayPrecede(use.At, later.At))
                && !trace
                    .Cache.Sources.Written(statement, trace.Cancellation)
                    .Descendants()
                    .Any(part =>
                        part is IInvalidOperation
                        || part.Callee() is { } callee
                            && (!callee.IsFramework() || callee.MethodKind == MethodKind.DelegateInvoke)
                    )
            );
    }

    /// <summary>
    /// Whether a <c>fixed</c> statement is around some code, in its method or a caller. It may pin this very object.
    /// </summary>
    private static bool IsUnderPin(ProgramPoint point)
    {
        bool isPinned = point.Operation.Syntax.FirstAncestorOrSelf<FixedStatementSyntax>() is not null;
        for (StackFrame? frame = point.Frame; frame?.Call is not null; frame = frame.Caller)
            isPinned |= frame.Call.Syntax.FirstAncestorOrSelf<FixedStatementSyntax>() is not null;
        return isPinned;
    }
}
