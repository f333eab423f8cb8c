using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Graphs;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Engine.Models;

/// <summary>The summary of a field that holds native memory, whose size is kept in another field.</summary>
/// <param name="Block">The memory.</param>
/// <param name="Length">That field.</param>
/// <param name="Scale">The bytes for each one that it counts.</param>
internal sealed record SizedBlock(View Block, ISymbol Length, long Scale) : Value;

/// <summary>What the private fields of the compilation always hold.</summary>
internal interface ISummaries
{
    /// <summary>The origin of a field whose summary has not been asked for. Null once it has.</summary>
    ValueOrigin? Unread(ISymbol field, Loss? loss);

    /// <summary>Unknown if the field has no one value, and null if the budget ended before that was found.</summary>
    Value? Read(ISymbol field);
}

// What is known of a field before the run assigns it, and after other code has run.
internal sealed partial class Heap
{
    /// <summary>The cell of a field or a property, if the run has used it before.</summary>
    public static Cell? Known(MemoryRegion owner, ISymbol symbol) =>
        owner.Cells is not null && owner.Cells.TryGetValue(KeyOf(symbol), out Cell? known) ? known : null;

    /// <summary>
    /// A static member that takes no data may tell of the machine, and of the type arguments if it has any.
    /// </summary>
    public static Dependence ReachOf(ISymbol member) =>
        Dependence.Machine
        | (Substitution.HasArgument(member, Substitution.IsOpen) ? Dependence.Types : Dependence.None);

    /// <summary>The cell of a field or a property of an object, or of a static one.</summary>
    public Cell Member(MemoryRegion owner, ISymbol symbol, ITypeSymbol type, ValueOrigin? getter = null)
    {
        if (Known(owner, symbol) is { } known)
            return known;

        Member member = machine.Cache.Describe(symbol);
        ValueOrigin inherited = getter ?? owner.Origin ?? ValueOrigin.Unknown;

        // A read-only static number or table is fixed by the program, so an example may not choose it as it would an
        // input.
        bool isConstant =
            symbol.IsStatic
            && member is { IsFixed: true, IsFramework: false }
            && (type.IsValueType || type.Element() is not null);
        Loss? loss = isConstant ? Loss.Opaque : inherited.Loss;
        loss = Loss.Widen(
            loss,
            symbol.IsStatic
                ? ReachOf(symbol)
                : owner.Origin?.Loss?.Dependence & (Dependence.Types | Dependence.Machine) ?? Dependence.None
        );
        ValueOrigin? unread = member.IsPrivate ? summaries.Unread(member.Symbol, loss) : null;
        MemoryRegion? about = owner.Root is ExternalRoot.This or ExternalRoot.Statics
            ? null
            : owner.Origin?.About ?? owner;
        ValueOrigin origin = unread ?? inherited;
        if (origin.Loss != loss || origin.About != about)
            origin = origin with { Loss = loss, About = about };
        Cell cell = machine.Part(owner, KeyOf(symbol), type, origin);
        if (!member.IsPrivate || unread is not null)
            return cell;

        Value? stored = summaries.Read(member.Symbol);
        if (stored is null)
            machine.Trace.MarkIncomplete();
        cell.Initial =
            stored is SizedBlock block ? Import(block, cell, owner)
            : stored is View view ? Import(view, cell)
            : stored is Number number ? Import(number, cell, symbol)
            : stored is null ? machine.Fresh(type, null, cell)
            : stored as Truth;
        return cell;
    }

    private static ISymbol KeyOf(ISymbol member) => member.IsStatic ? member : member.OriginalDefinition;

    /// <summary>Other code may have changed a field, in a way that may depend on what it held.</summary>
    private void Refresh(Cell cell, ISymbol? culprit)
    {
        // If the field still holds the same collection, the code from here on works on that one out of sight.
        Value held = machine.Assigned(cell) ?? cell.Initial!;
        machine.EachView(held, view => view.Region.LostAt ??= machine.Arithmetic.Tick(), depth: 0);

        Loss? old = cell.Origin?.Loss;
        var loss = new Loss([held, new View(cell.Owner!)], old?.Dependence ?? Dependence.None)
        {
            Callee = culprit ?? old?.Callee,
        };
        ValueOrigin origin = culprit is null
            ? (cell.Origin ?? ValueOrigin.Unknown) with
            {
                Loss = loss,
            }
            : new(loss, culprit) { IsStale = true };
        machine.Set(cell, machine.Fresh(cell.Type, origin, cell, machine.Iteration is null ? null : cell.Born));
    }

    /// <summary>
    /// Whether code that was not inlined may have changed a field or property since it was last read or written.
    /// </summary>
    private bool IsStale(Cell cell, out ISymbol? culprit)
    {
        culprit = null;
        List<Call> skipped = machine.Trace.Skipped;
        bool isUsed = cell.Owner!.ChangedAt > cell.CheckedAt,
            isSet = machine.Assigned(cell) is not null,
            followsUnknownCall = machine.LastUnknownCall > cell.CheckedAt,
            followsSkippedCall = skipped.Count > 0 && skipped[skipped.Count - 1].Time > cell.CheckedAt;
        if ((!isSet && cell.Initial is null) || !(Rereads || isUsed || followsUnknownCall || followsSkippedCall))
            return false;

        Member field = machine.Cache.Describe(cell.Symbol!);
        if (field.IsFixed)
            return false;
        if (
            (Rereads && cell.Type.IsScalar() && !(isSet && field.IsFieldLike))
            || (
                isUsed
                && (isSet || !field.IsFieldLike)
                && (field.IsFieldLike || cell.Type.IsScalar() || cell.Type.IsView())
            )
        )
            return true;
        if (!field.IsOwn)
            return false;

        // A computed span or size may be another after any method, such as one that grows the buffer.
        bool isComputedSize =
            !field.IsFieldLike
            && machine.Watches(WatchedEvents.Memory)
            && (cell.Type.IsWhole() || cell.Type.Element() is not null);
        if (followsUnknownCall && (isComputedSize || MayBeAssignedByOthers(field, cell)))
            return true;
        for (int index = skipped.Count - 1; index >= 0 && skipped[index].Time > cell.CheckedAt; index--)
        {
            Member callee = skipped[index].Member;
            if (!machine.Trace.CanReadOn())
                return true;
            if (
                isComputedSize
                && callee.Symbol is IMethodSymbol { MethodKind: MethodKind.Ordinary, ContainingType: var owner }
                && owner.SameAs(field.Symbol.ContainingType)
            )
                return true;
            if (machine.Cache.SyntaxSummaries.Assigns(callee, field.Symbol) ?? MayBeAssignedByOthers(field, cell))
            {
                culprit = callee.Symbol;
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Whether code that cannot be resolved can get at a field: it is not private, or some other member of its type
    /// assigns it.
    /// </summary>
    private bool MayBeAssignedByOthers(Member field, Cell cell) =>
        (field.IsFieldLike || machine.Assigned(cell) is not null)
        && (
            !field.IsPrivate
            || machine.Cache.WritersOf(field).Exists(writer => !machine.Trace.Member.IsDeclaredAt(writer))
        );

    /// <summary>
    /// The number that a field always holds, or one in the same unit, for the type arguments that the field is read
    /// with.
    /// </summary>
    private Number Import(Number number, Cell home, ISymbol field)
    {
        Substitution types = machine.Frame.Types.Inside(field);
        Unit? unit = number.Unit is { Type: { } type } ? number.Unit with { Type = types.Apply(type) } : number.Unit;
        if (number.Known is not null)
            return number with { Unit = unit };

        ITypeSymbol? marshalled = null;
        number.Visit(term => marshalled ??= term.Marshals is null ? null : types.Apply(term.Marshals));
        return number.Term is { Marshals: not null, Operands: [] }
            ? sizes.Marshalled(marshalled!)
            : Number.Of(
                new Term(machine.Arithmetic.Tick(), field.Name)
                {
                    Born = home.Born,
                    Marshals = marshalled,
                    Home = home,
                    Loss = home.Origin?.Loss,
                }
            ) with
            {
                Unit = unit,
            };
    }

    private View Import(SizedBlock block, Cell home, MemoryRegion owner)
    {
        // The two fields agree when a member starts, whatever it assigns them later.

        Number? size =
            (machine.Initial(Member(owner, block.Length, block.Length.ValueType()!)) as Number) * block.Scale;
        return Import(block.Block, home) with { Bounds = size is null ? null : new(size) };
    }

    /// <summary>The view that a field always holds, as another run found it, on a region of this run.</summary>
    private static View Import(View view, Cell home)
    {
        MemoryRegion source = view.Region;
        var region = new MemoryRegion(
            home.Born,
            source.Space == MemorySpace.Literal ? MemorySpace.Literal : MemorySpace.Unknown,
            source.Type
        )
        {
            Home = home,
            Holder = home.Symbol,
            SizedAt = source.SizedAt,
            Origin =
                source.Count?.Known is null && source.Space != MemorySpace.Literal ? home.Origin : ValueOrigin.Unknown,
            Count = source.Count?.Known is null ? null : source.Count,
            IsBuffer = source.IsBuffer,
            IsAligned = source.IsAligned,
            CanMove = source.CanMove,
            IsConstant = source.IsConstant,
            IsFromOutside = source.IsFromOutside,
            Ceiling =
                home.Symbol!.IsStatic || source.IsBuffer || view.Type.IsReadOnlyCollection() ? source.Ceiling : null,
        };
        return new View(region)
        {
            Type = view.Type,
            Element = view.Element,
            Offset = view.Offset?.Known is null ? null : view.Offset,
            Bounds = view.Bounds is { Buffer: null, Size.Known: not null } && source.Cell is null ? view.Bounds : null,
            Count = view.Count is { Known: null }
                ? Number.Of(
                    new Term(-home.Index - 1, "Length")
                    {
                        Born = home.Born,
                        Min = 0,
                        Measures = region,
                        Loss = home.Origin?.Loss,
                    }
                )
                : view.Count,
        };
    }
}
