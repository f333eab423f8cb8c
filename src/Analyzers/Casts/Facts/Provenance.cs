using Snugcast.Layouts;

namespace Snugcast.Analyzers.Casts;

/// <summary>Where the bits that a site reads come from.</summary>
internal enum Origin
{
    /// <summary>They are zero, made to be valid, tested first, or overwritten before they are read.</summary>
    Vouched,

    /// <summary>The program's own, with nothing to show what they are.</summary>
    Own,

    /// <summary>The caller's, untested.</summary>
    HandedIn,

    /// <summary>From a stream, a file, a socket or a random source, untested.</summary>
    Arrived,
}

/// <summary>Works out the <see cref="Origin"/> of the bits on either side of a site.</summary>
internal static class Provenance
{
    /// <summary>Of the bits that are read as the target.</summary>
    public static Origin OfTarget(Reinterpretation cast)
    {
        if (!IsReadFirst(cast) || IsSmallEnough(cast, cast.Site.Subject()))
            return Origin.Vouched;

        Flow flow = cast.Frame.Body.Flow;
        bool written = false;
        foreach (Touch touch in flow.Before(cast.Place, cast.Site.Operation).Where(touch => touch.Act != Act.Measure && MayOverlap(cast, touch)))
        {
            if (touch.Act == Act.Arrive)
                return written ? Origin.Own : Origin.Arrived;
            if (touch.Act == Act.Wipe || IsTest(cast, touch) || (touch.Act == Act.Write && !written && StoresTarget(cast, touch)))
                return Origin.Vouched;
            written |=
                touch.MayWrite && !(touch.Other is { } value && IsSmallEnough(cast, value) && cast.Place.Root is Root.StackAlloc or Root.Allocation);
        }

        if (cast.Place.HasArrived || (cast.Site.IsView && !cast.IsOnlyRead && ArrivesBeforeUse(cast)))
            return written ? Origin.Own : Origin.Arrived;
        if (!written && cast.Place is { Root: Root.StackAlloc or Root.Allocation, Creation: { } creation } && IsBlank(cast, creation))
            return Origin.Vouched;
        return
            !written
            && IsSurelyRead(cast)
            && cast.Place is { Root: Root.Unknown, Holder: not IFieldSymbol } or { Root: Root.Variable, Holder: IParameterSymbol }
            ? Origin.HandedIn
            : Origin.Own;
    }

    /// <summary>A <c>void*</c> may point at real values. A writable view that is lent, or made of fresh memory and returned, may be scratch space.</summary>
    private static bool IsSurelyRead(Reinterpretation cast) =>
        !(cast.Site.IsUntyped && cast.Place.Root == Root.Unknown)
        && (
            !cast.Site.IsView
            || cast.OwnTouches.First(touch => touch.Act != Act.Measure) switch
            {
                { Act: Act.Lend } => false,
                { Act: Act.Escape, Operand.Type: var view } => view.IsReadOnlyView() || cast.Place.Holder is IParameterSymbol,
                _ => true,
            }
        );

    /// <summary>Of the bits that are stored in the source through a view of it.</summary>
    public static Origin OfSource(Reinterpretation cast)
    {
        if (!cast.Site.IsView)
            return cast.Role == Role.Store && !IsSmallEnough(cast, cast.Site.Operation.Argument(1)) ? Origin.Own : Origin.Vouched;

        int arrival = Array.FindLastIndex(cast.Touches, touch => touch.Act == Act.Arrive && touch.MayWrite);
        if (arrival < 0)
            return cast.Touches.Any(touch => touch is { Act: Act.Write, MayWrite: true } && !IsSmallEnough(cast, touch.Other))
                ? Origin.Own
                : Origin.Vouched;

        // The bytes may be tested or mended afterwards, through this view or another.
        return cast
            .Touches.Skip(arrival + 1)
            .Concat(cast.Frame.Body.Flow.After(cast.Place, cast.Touches[arrival].Operand).Where(touch => touch.Passed(Route.Recast)))
            .Any(touch => touch.Act is Act.Write or Act.Wipe || IsTest(cast, touch))
            ? Origin.Vouched
            : Origin.Arrived;
    }

    private static bool IsReadFirst(Reinterpretation cast) =>
        cast.Role != Role.Store
        && (
            !cast.Site.IsView
            || (
                cast.IsAccessed
                && cast.OwnTouches.FirstOrDefault(touch => touch.Act != Act.Measure) is { Act: not (Act.Write or Act.Wipe or Act.Arrive) }
            )
        );

    private static bool ArrivesBeforeUse(Reinterpretation cast) =>
        cast
            .Frame.Body.Flow.After(cast.Place, cast.Site.Operation)
            .Any(fill => fill.Act == Act.Arrive && cast.OwnTouches.All(use => use.Act == Act.Measure || use.Position > fill.Position));

    private static bool MayOverlap(Reinterpretation cast, Touch touch) =>
        cast.PlaceOf(touch) is var used
        && !(used.Offset + used.Length <= cast.Place.Offset)
        && !(cast.Place.Offset + (cast.Role == Role.SpanCast ? cast.Place.Length : cast.Needed) <= used.Offset);

    private static bool StoresTarget(Reinterpretation cast, Touch touch) =>
        cast.To.SameAs(
            touch.Other?.Callee()?.TypeArguments.FirstOrDefault() ?? (touch.IsVariable ? touch.Operand.Type : touch.Operand.Type.Element())
        );

    /// <summary>Whether a use looks at the bytes to decide something: in a condition, a loop over them, or a call that can only throw or answer.</summary>
    private static bool IsTest(Reinterpretation cast, Touch touch)
    {
        static bool Decides(IOperation value) =>
            value
                .Ancestors()
                .TakeWhile(step => step is not (IBlockOperation or ISwitchCaseOperation))
                .Take(16)
                .Any(step =>
                    step
                        is IIsPatternOperation
                            or ISwitchOperation
                            or ISwitchExpressionOperation
                            or IBinaryOperation { Type.SpecialType: SpecialType.System_Boolean }
                            or IInvocationOperation { Type.SpecialType: SpecialType.System_Boolean }
                );

        if (touch.Act is not (Act.Read or Act.Show or Act.Lend) || cast.To.SameAs(touch.Other?.Type))
            return false;
        return Decides(touch.Operand)
            || touch.Operand.Parent is IForEachLoopOperation
            || (touch.Act == Act.Show && touch.Operand.Parent?.Parent.Callee() is { ReturnsVoid: true, MethodKind: not MethodKind.Constructor })
            || (
                touch.Operand.Ancestors().Take(8).OfType<IVariableDeclaratorOperation>().FirstOrDefault() is { } copy
                && cast.Frame.Body.References(copy.Symbol).Take(8).Any(Decides)
            );
    }

    private static bool IsBlank(Reinterpretation cast, IOperation creation) =>
        creation switch
        {
            IArrayCreationOperation array => array.Initializer?.ElementValues.All(element => IsSmallEnough(cast, element)) != false,
            _ when creation.IsStackAlloc() => creation.Children.Skip(1).All(element => IsSmallEnough(cast, element)),
            _ => creation.Kind != NewerRoslyn.CollectionExpression || creation.Children.All(element => IsSmallEnough(cast, element)),
        };

    /// <summary>Whether a number is one that the restricted side of the cast accepts, whatever it is computed from.</summary>
    private static bool IsSmallEnough(Reinterpretation cast, IOperation? value) =>
        value is not null
        && Bounds.Max(value, cast)
            <= (
                cast.ToLayout?.Restriction == Restriction.Rune ? 0xD7FF
                : cast.To.SpecialType == SpecialType.System_Boolean || cast.From.SpecialType == SpecialType.System_Boolean ? 1
                : 0
            );
}
