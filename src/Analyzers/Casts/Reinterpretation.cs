using Snugcast.Layouts;

namespace Snugcast.Analyzers.Casts;

/// <summary>Everything that the rules know of one site in one frame: its types, its storage and its uses.</summary>
internal sealed class Reinterpretation
{
    private Touch[]? _touches;

    public Reinterpretation(Site site, Frame frame)
    {
        (Site, Frame, Tracer) = (site, frame, new Tracer(frame));
        Place = site.SourceIsVariable ? Tracer.Storage(site.Source) : Tracer.Target(site.Source);
        From = frame.Types.Apply(
            site.IsUntyped && Place is { Type: { SpecialType: not SpecialType.System_Void } root, Offset: 0 } ? Place.FieldType ?? root : site.From
        );
        To = frame.Types.Apply(site.To);
        (FromLayout, ToLayout) = (frame.LayoutOf(From), frame.LayoutOf(To));
        IsSameType = RuntimeCasts.AreIdentical(From, To) == true;
    }

    public Site Site { get; }

    public Frame Frame { get; }

    public Tracer Tracer { get; }

    public Role Role => Site.Role;

    public ITypeSymbol From { get; }

    public ITypeSymbol To { get; }

    public Layout? FromLayout { get; }

    public Layout? ToLayout { get; }

    /// <summary>Where the source lies.</summary>
    public Place Place { get; }

    public string FromName => From.Display();

    public string ToName => To.Display();

    /// <summary>Everything that is done with the result.</summary>
    public Touch[] Touches => _touches ??= Role == Role.Store ? [] : Frame.Body.Flow.From(Site.Operation, Site.ResultIsVariable);

    /// <summary>The uses that see the memory as <see cref="To"/>.</summary>
    public IEnumerable<Touch> OwnTouches => Touches.Where(touch => !touch.Passed(Route.Recast | Route.Copy));

    public bool IsSameType { get; }

    /// <summary>Whether the site takes bits for another type: not an object cast, and not one that keeps the type.</summary>
    public bool ChangesType => Role != Role.ObjectCast && !IsSameType;

    /// <summary>Whether memory is used as <see cref="To"/>. A ref that is only compared is not, nor a pointer that is only handed on.</summary>
    public bool IsAccessed =>
        Role != Role.RefCast
        || (
            Site.IsPointerCast
                ? OwnTouches.Any(touch => touch.IsVariable && touch.Act != Act.Measure)
                : Touches.Length == 0 || OwnTouches.Any(touch => touch.Act != Act.Measure)
        );

    /// <summary>Whether the result is read once as a value, so that a copy would serve.</summary>
    public bool IsOnlyRead =>
        Role is Role.ValueCast or Role.Load
        || (
            Role == Role.RefCast
            && Touches.Length > 0
            && Touches.All(touch =>
                touch is { Act: Act.Read or Act.Leave, IsVariable: true } && !touch.Passed(Route.Local | Route.Part | Route.Site | Route.Recast)
            )
        );

    /// <summary>The bytes that the site claims from the start of its source.</summary>
    public long? Needed => Role == Role.MakeSpan ? new Evaluator(Frame).Number(Site.Operation.Operand(1)) * ToLayout?.Size : ToLayout?.Size;

    /// <summary>The alignment that using the result takes: the target's, capped at the pointer size.</summary>
    public int NeededAlignment => Site.Api.IsUnaligned || ToLayout is null ? 1 : Math.Min(ToLayout.Alignment, (int)Frame.Width);

    /// <summary>How far the source is known to lie past a multiple of <paramref name="alignment"/>.</summary>
    public long? Misalignment(int alignment) => Place.Alignment >= alignment && Place.Offset >= 0 ? Place.Offset % alignment : null;

    /// <summary>Where the memory that a touch uses lies.</summary>
    public Place PlaceOf(Touch touch, Tracer? tracer = null)
    {
        tracer ??= Tracer;
        Place place = touch.IsVariable
            ? tracer.Storage(touch.Operand) with
            {
                Length = Frame.SizeOf(touch.Operand.Type),
            }
            : tracer.Target(touch.Operand);
        if (touch.IsVariable && KnownApis.Of(touch.Operand.Parent?.Parent)?.Role is Role.CopyFrom or Role.Wipe)
            return place with { Length = new Evaluator(Frame).Number(touch.Operand.Parent!.Parent!.Argument(2)) };
        if (touch.Other is not IInvocationOperation call)
            return place;
        if (KnownApis.Of(call)?.Role is Role.Load or Role.Store)
            return place with { Length = Frame.SizeOf(call.TargetMethod.TypeArguments[0]) };

        // (array, offset, count)
        if (
            touch.Operand.Parent is IArgumentOperation { Parameter: { Type: IArrayTypeSymbol, Ordinal: var at } }
            && call.Argument(at + 2) is { Type.SpecialType: SpecialType.System_Int32 } count
        )
            return place.Moved(new Evaluator(Frame).Number(call.Argument(at + 1))) with { Length = new Evaluator(Frame).Number(count) };
        return place;
    }
}
