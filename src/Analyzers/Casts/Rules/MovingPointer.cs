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
    protected override Exemption<PointerUse>[] Exemptions { get; } =
    [
        new("empty-array", "An empty array has nothing to move", use => use.View.Region.Count?.Known == 0),
        new(
            "native-object",
            "A struct that begins with a table of functions stands for an object that native code has made",
            IsNativeObject
        ),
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
            ((address.IsFixed && use.Cell is null) || address.IsFromHandle)
            && region is { Root: ExternalRoot.Parameter, Holder: IParameterSymbol parameter }
            && parameter.Type is IArrayTypeSymbol or { SpecialType: SpecialType.System_String };
        bool isCallers = IsCallers(use);
        if (!(isAdmitted || isCallers || CanMove(region)))
            return null;
        if (address.IsFromHandle)
            return PastHandle(use, trace);
        if (IsPinned(region))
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

    private static Finding? PastHandle(PointerUse use, Trace trace)
    {
        (MemoryRegion region, ProgramPoint taken) = (use.View.Region, use.View.Address!.At);

        // A pointer in a field outlives a handle that is freed later, unless the field is given another.
        bool IsPassed(Unpinning freed) =>
            trace.MayPrecede(freed.At, use.At)
            || (
                use.Cell is { } cell
                && use.At.Frame.IsOwn
                && trace.Dominates(use.At, freed.At)
                && trace.Dominates(taken, freed.At)
                && trace.Logic.Implies(use.When, freed.When)
                && !trace.Of<Replacement>(cell).Exists(later => later.Time > use.Time)
                && !Trace.Between(trace.LostTests, use.Time, freed.Time).Any()
            );
        return region.Pins == 1 && trace.Of<Unpinning>(region).Find(IsPassed) is { } unpinned
            ? new Finding(
                DanglingView.Descriptor,
                $"The pointer into {Place.NameOf(region)} outlives the handle that is freed{Finding.Where}, "
                    + "so the garbage collector can move it. Pin it for as long as the pointer lives"
            )
            {
                At = use.At,
                Witness = unpinned.At,
                Memory = region,
            }
            : null;
    }

    private static bool CanMove(MemoryRegion region) =>
        region.CanMove || region is { Space: MemorySpace.Variable, Cell: { IsCaptured: true } or { IsHoisted: true } };

    /// <summary>A handle on an object pins its fields too.</summary>
    private static bool IsPinned(MemoryRegion region) => region.Pins > 0 || region.Cell?.Owner?.Pins > 0;

    /// <summary>Whether the memory comes from callers that cannot be seen. A ref struct lives on the stack.</summary>
    private static bool IsCallers(PointerUse use) =>
        use.View
            is { Address: { IsFromHandle: false, At.Frame.IsOwn: true } address, Region: { CanMove: false } region }
        && (
            address.IsFixed
                ? use is { Escapes: false }
                    && region is { Root: ExternalRoot.Parameter, Holder: IParameterSymbol { Type.IsRefLikeType: true } }
                : IsCallersVariable(region)
                    || region is { Home.Type.IsRefLikeType: true, IsBuffer: true, Origin.IsInput: true }
                    || region is { Root: ExternalRoot.Parameter, IsBuffer: true }
        );

    private static bool IsCallersVariable(MemoryRegion region) =>
        region.Cell is { IsElement: true, Owner.Root: ExternalRoot.Parameter or ExternalRoot.This }
        && region.Type is { IsRefLikeType: false };

    private static bool IsNativeObject(PointerUse use) =>
        IsCallersVariable(use.View.Region)
        && use
            .View.Region.Type!.GetMembers()
            .OfType<IFieldSymbol>()
            .FirstOrDefault(field => !field.IsStatic)
            ?.Type.Element()
            is { } table
        && (
            table is IPointerTypeSymbol
            || table.GetMembers().Any(member => member is IFieldSymbol { Type: IFunctionPointerTypeSymbol })
        );

    private static bool MayBePinnedElsewhere(PointerUse use, Trace trace)
    {
        (MemoryRegion region, ProgramPoint taken) = (use.View.Region, use.View.Address!.At);
        if (IsCallers(use) || use.View.Address.IsFromHandle)
            return false;
        if (
            region.Holder is IFieldSymbol or IPropertySymbol
            && FieldSummary.MayBePinned(trace.Cache, region.Holder, trace.Cancellation)
        )
            return true;
        if (region.Cell is not null)
            return RegionBounds.IsMinimum(trace, region);

        bool isInOpenField =
            region is { Made: null, CanMove: true, Home: not null }
            && region.Holder is { DeclaredAccessibility: not Accessibility.Private };
        return isInOpenField
            || trace
                .Before(region, taken)
                .Any(memoryUse => memoryUse.Kind == UseKind.PassWritable && memoryUse.View.Count is not null);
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
