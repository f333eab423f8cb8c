using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Engine.Events;

/// <summary>
/// A cast as the rules see it once the run is over: its layouts, its place, and what happened before and after.
/// </summary>
internal sealed class Reinterpretation
{
    public Reinterpretation(Trace trace, CastEvent cast)
    {
        (Trace, Event) = (trace, cast);
        View source = cast.Source;
        bool isAtRoot =
            Site.IsUntyped && source is { Region.Type.SpecialType: not SpecialType.System_Void, Offset.Known: 0 };
        From = isAtRoot ? Real(source.FieldType ?? source.Region.Type)! : Real(cast.At.Frame.Types.Apply(Site.From));
        To = Real(cast.At.Frame.Types.Apply(Site.To));
        (FromLayout, ToLayout) = (LayoutOf(From), LayoutOf(To));
        IsSameType = RuntimeCasts.AreIdentical(From, To) == true;
        IsPastSource = !IsSameType && HasLeft(source);
        FromLayout = IsPastSource ? null : FromLayout;
        Place = Locate(source);
    }

    public Trace Trace { get; }

    public CastEvent Event { get; }

    public Site Site => Event.Site;

    public MemoryOp MemoryOp => Site.MemoryOp;

    public ITypeSymbol From { get; }

    public ITypeSymbol To { get; }

    public Layout? FromLayout { get; }

    public Layout? ToLayout { get; }

    /// <summary>The size of the source's type: by its layout, or as the tests before the site have pinned it.</summary>
    public long? FromSize => FromLayout?.Size ?? Known(Event.Sizes.From);

    public long? ToSize => ToLayout?.Size ?? Known(Event.Sizes.To);

    /// <summary>Where the source lies.</summary>
    public Place Place { get; }

    public string FromName => From.Display();

    public string ToName => To.Display();

    /// <summary>Everything that is done with the result's memory, and with copies of it.</summary>
    public List<MemoryUse> Uses =>
        field ??= Trace
            .Of<MemoryUse>(Event.Cast)
            .FindAll(use => use.View.Region == Event.Source.Region || use.Passed(Route.Copy));

    /// <summary>The uses that see the memory as <see cref="To"/>.</summary>
    public IEnumerable<MemoryUse> OwnUses => Uses.Where(use => !use.Passed(Route.Retyped | Route.Copy));

    /// <summary>The uses of the source's region before the site, latest first.</summary>
    public IEnumerable<MemoryUse> Before => Trace.Before(Event.Source.Region, Event.At);

    public IEnumerable<MemoryUse> After => Trace.After(Event.Source.Region, Event.At);

    public bool IsSameType { get; }

    /// <summary>
    /// Whether the source has been stepped past the struct that it is typed as, as <c>header + 1</c> has. What lies
    /// there is unknown.
    /// </summary>
    public bool IsPastSource { get; }

    /// <summary>
    /// Whether the site takes bits for another type: not an object cast, and not one that keeps the type.
    /// </summary>
    public bool ChangesType => MemoryOp != MemoryOp.ObjectCast && !IsSameType;

    /// <summary>
    /// Where memory is used as <see cref="To"/>. A ref that is only compared demands none, nor does a pointer to a
    /// struct or a buffer that is only handed on. An unknown start counts as zero, since a target that is too large
    /// fits nowhere.
    /// </summary>
    public List<ByteDemand> Demands =>
        field ??=
            MemoryOp != MemoryOp.RefCast || IsDropped
                ? [new(Place.Offset ?? 0, null)]
                :
                [
                    .. OwnUses
                        .Where(use =>
                            use.Kind != UseKind.Measure
                            && (use.IsVariable || !Site.IsPointerCast || IsLentAsNumber(use))
                        )
                        .Select(DemandOf),
                ];

    public bool IsAccessed => MemoryOp != MemoryOp.RefCast || Demands.Count > 0;

    /// <summary>
    /// Whether a ref is thrown away where it is made. One that is kept in a variable may be for a path that is dead.
    /// </summary>
    private bool IsDropped =>
        !Site.IsPointerCast && Uses.Count == 0 && Site.Operation.Parent is IExpressionStatementOperation;

    /// <summary>Whether the result is read once as a value, so that a copy would serve.</summary>
    public bool IsOnlyRead =>
        MemoryOp is MemoryOp.ValueCast or MemoryOp.Load
        || (
            MemoryOp == MemoryOp.RefCast
            && Uses.Count > 0
            && Uses.TrueForAll(use =>
                use is { Kind: UseKind.Read or UseKind.Sink, IsVariable: true }
                && !use.Passed(Route.Local | Route.Part | Route.Site | Route.Retyped)
            )
        );

    /// <summary>For a span that is made, the number of its elements.</summary>
    public Number? Count => MemoryOp == MemoryOp.MakeSpan ? Event.Operands[1] as Number : null;

    /// <summary>The bytes that the site claims from the start of its source.</summary>
    public long? Needed => MemoryOp == MemoryOp.MakeSpan ? Known(Count) * ToSize : ToSize;

    /// <summary>The alignment that using the result takes: the target's, capped at the pointer size.</summary>
    public int NeededAlignment =>
        Site.Api.IsUnaligned || ToLayout is null ? 1 : Math.Min(ToLayout.Alignment, (int)Trace.Width);

    /// <summary>How far the source is known to lie past a multiple of <paramref name="alignment"/>.</summary>
    public long? Misalignment(int alignment) =>
        Place.Alignment >= alignment && Place.Offset >= 0 ? Place.Offset % alignment : null;

    /// <summary>A type with what the tests before the site have shown of it.</summary>
    [return: System.Diagnostics.CodeAnalysis.NotNullIfNotNull(nameof(type))]
    public ITypeSymbol? Real(ITypeSymbol? type) => type is null ? null : Event.Types.Apply(type);

    public Layout? LayoutOf(ITypeSymbol? type) => Trace.LayoutOf(Real(type));

    public long? SizeOf(ITypeSymbol? type) => LayoutOf(type)?.Size;

    /// <summary>
    /// The value of a number that is a constant, given the types and sizes that the tests have shown.
    /// </summary>
    public long? Known(Number? number)
    {
        long? sum = number?.Constant;
        for (int index = 0; index < number?.Terms.Length; index++)
            sum += number.Factors[index] * Pinned(number.Terms[index]);
        return sum;
    }

    /// <summary>How many bytes after the source a use starts.</summary>
    public long? Distance(MemoryUse use) => Known(use.View.Offset - Event.Source.Offset);

    /// <summary>Whether the tests before the site show one number to be at least another.</summary>
    public bool Shows(Number? larger, Number? smaller) =>
        larger - smaller is { } spare && Trace.Logic.Implies(Event.When, Trace.Logic.AtLeast(spare, 0));

    /// <summary>Whether other code is told that a number is one of another type, which it can only use whole.</summary>
    private bool IsLentAsNumber(MemoryUse use) =>
        use is { Kind: UseKind.PassWritable, Callee: null }
        && use.View.Region is { Space: MemorySpace.Variable, Type: var held }
        && held.IsScalar()
        && To.IsScalar()
        && To.SameAs(use.View.Type.Element());

    private ByteDemand DemandOf(MemoryUse use) =>
        new(
            use.Length?.Known == 0 ? null
                : !use.Passed(Route.Part) ? Place.Offset ?? 0
                : use.Passed(Route.Field) || !use.IsVariable ? null
                : Known(use.View.Offset),
            use
        );

    private bool HasLeft(View source) =>
        FromLayout is { Scalar: Scalar.None, Size: var size }
        && ((source.CastChain?.Route ?? source.Route) & Route.Step) != 0
        && (
            source.Region.IsBuffer
                ? !From.SameAs(Real(source.Region.Type))
                : !(Known(source.Offset) + size <= SizeOf(source.Region.Type))
        );

    private long? Pinned(Term term)
    {
        if (term.SizeOf is null)
            return null;
        if (!Event.Types.IsEmpty && SizeOf(term.SizeOf) is long size)
            return size;
        return
            Trace.Logic.AtomOf(term) is { } tested
            && Trace.Logic.Range(Event.When, tested) is var (min, max)
            && min == max
            ? (long)min
            : null;
    }

    /// <summary>A span from a field of <c>this</c> is meant to stay in the struct, unless that field ends it.</summary>
    private bool SpansOwnFields(View source) =>
        MemoryOp == MemoryOp.MakeSpan
        && source
            is { FieldType: { } field, Region.Cell.Owner.Root: ExternalRoot.This, Region.Space: MemorySpace.Unknown }
        && LayoutOf(source.Region.Type) is { } whole
        && Known(source.Offset) + SizeOf(field) + whole.Alignment <= whole.Size;

    private Place Locate(View source)
    {
        MemoryRegion region = source.Region;
        bool isMinimum = RegionBounds.IsMinimum(Trace, region) && !SpansOwnFields(source);
        Layout? layout = region.Type is null or { SpecialType: SpecialType.System_Void }
            ? LayoutOf(Trace.Cache.Byte)
            : LayoutOf(region.Type);
        return new(isMinimum ? MemorySpace.Unknown : region.Space, Real(region.Type), region.Holder)
        {
            Extent =
                region.Cell is null ? Known(region.Count) * layout?.Size
                : isMinimum ? null
                : layout?.Size ?? Known(source.Bounds?.Size),
            Offset = Known(source.Offset),

            // A ref is taken to point at one whole value.
            Length =
                Known(Event.BytesLeft) is >= 0 and long room ? room
                : Site.SourceIsVariable ? SizeOf(source.Element)
                : null,
            Pitch = source.Offset?.Multiple ?? 1,
            Alignment = region.IsAligned ? (int)Trace.Width : Math.Min(layout?.Alignment ?? 1, (int)Trace.Width),
        };
    }
}
