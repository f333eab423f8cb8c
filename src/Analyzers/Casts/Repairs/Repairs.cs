using System.Collections.Immutable;
using Snugcast.Layouts;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Casts;

/// <summary>Chooses the rewrites that cure a fault and keep the program's meaning. Where none does, there is none.</summary>
internal sealed class Repairs
{
    public const string Key = "Repairs";

    private readonly Reinterpretation _cast;
    private readonly Site _site;

    private Repairs(Reinterpretation cast) => (_cast, _site) = (cast, cast.Site);

    private bool IsReadAsValue =>
        _site.Role == Role.SpanCast
            ? _site.Value() is not null && _cast.Touches.All(touch => touch.Act is Act.Read or Act.Leave)
            : _cast.IsOnlyRead && _site.Value() is not null;

    private bool IsKnownMisaligned => _cast.Misalignment(_cast.NeededAlignment) > 0;

    public static ImmutableDictionary<string, string?>? For(Reinterpretation cast, DiagnosticDescriptor rule)
    {
        string names =
            cast.Site.Api.Checked is null || rule == AlwaysThrows.Rule ? string.Join(",", new Repairs(cast).Candidates(rule).OfType<Repair>()) : "";
        return names.Length == 0 ? null : ImmutableDictionary<string, string?>.Empty.Add(Key, names);
    }

    private static Repair? If(bool sound, Repair repair) => sound ? repair : null;

    private static bool IsInteger(ITypeSymbol type) => type.SpecialType is >= SpecialType.System_Char and <= SpecialType.System_UInt64;

    private Repair?[] Candidates(DiagnosticDescriptor rule) =>
        rule.Id switch
        {
            "SNUG1001" or "SNUG1009" when ReadsTooWide() =>
            [
                If(Accepts(Use.Extend), Repair.Extend),
                If(IsInteger(_cast.From) && IsInteger(_cast.To), Repair.Widen),
            ],
            "SNUG1003" => [If(CanCopyCollection(), Repair.CopyCollection)],
            "SNUG1005" or "SNUG1105" => [CopyWithoutPadding()],
            "SNUG1010" => [If(CanView(), Repair.SpanWithTail)],
            "SNUG1011" =>
            [
                Checked(refusesTail: false, views: false),
                If(_site.Role == Role.SpanCast && CanCopyView() && Accepts(Use.Read), Repair.AlignedCopy),
                FrameworkRead(),
                Unaligned(),
            ],
            "SNUG1006" or "SNUG1106" =>
            [
                Checked(refusesTail: false),
                If(
                    IsReadAsValue
                        && _site.Subject() is not null
                        && _cast.To.SpecialType == SpecialType.System_Boolean
                        && _cast.FromLayout.IsByte()
                        && IsInteger(_cast.From),
                    Repair.NotZero
                ),
            ],
            "SNUG1101" => [Checked(refusesTail: true), FrameworkRead(), LittleEndian()],
            "SNUG1102" =>
            [
                Checked(refusesTail: false),
                FrameworkRead(),
                Unaligned(),
                If(_site.Role == Role.SpanCast && !IsReadAsValue && CanView(), Repair.AssumeAlignment),
            ],
            "SNUG1103" => [Checked(refusesTail: false)],
            "SNUG1104" => [LittleEndian()],
            _ => [],
        };

    /// <summary>The checked call that does what the site does.</summary>
    private Repair? Checked(bool refusesTail, bool views = true)
    {
        if (_site is { Role: Role.Load, Api.IsTry: true })
            return If(Accepts(Use.Read), Repair.TryRead);
        if (IsReadAsValue && _site.Bytes() is not null && (_cast.ToLayout?.Size != 1 || _site.Subject() is null))
            return If(Accepts(Use.Read) && !(_cast.Place.Length < _cast.Needed && !_site.SourceIsVariable), Repair.Read);
        if (CanWrite())
            return Repair.Write;
        if (_site.Role == Role.SpanCast)
            return If(views && CanView(), refusesTail || OpenLength.LeavesNoTail(_cast) ? Repair.Span : Repair.SpanWithTail);

        // With a size unknown, only a whole variable is surely meant to be the size of the target.
        bool isWhole =
            _cast is { FromLayout: not null, ToLayout: not null }
            || _site.Role == Role.ValueCast
            || (_cast is { From: ITypeParameterSymbol, To: ITypeParameterSymbol } && !_cast.Touches.Any(touch => touch.Passed(Route.Part)))
            || (_cast.Place.Root == Root.Variable && _site.Subject().Variable() is not null && IsReadAsValue);
        if (!isWhole || _site.Subject() is not { } subject || !subject.Type.SameAs(_cast.From))
            return null;
        return IsReadAsValue ? If(Accepts(Use.Value), Repair.Value)
            : _site.Stored() is not null && _site.SourceIsVariable ? If(Accepts(Use.Value, _cast.To, _cast.From), Repair.StoreValue)
            : If(views && _site is { Role: Role.RefCast, SourceIsVariable: true } && !IsKnownMisaligned && Accepts(Use.Ref), Repair.Ref);
    }

    private bool CanView() => !IsKnownMisaligned && Accepts(_site.Operation.Type.IsReadOnlyView() ? Use.Read : Use.ReadWrite);

    private bool CanWrite() =>
        _site.Stored() is not null
        && _site.Bytes() is { Buffer.Type: var buffer }
        && !buffer.IsReadOnlyView()
        && Accepts(Use.CopyBytes, _cast.To, _cast.From);

    /// <summary>A whole variable is read as something larger, with nothing of its own after it.</summary>
    private bool ReadsTooWide() =>
        IsReadAsValue
        && _site.Subject()?.Type.SameAs(_cast.From) == true
        && _cast.FromLayout?.Size < _cast.ToLayout?.Size
        && (_site.Role == Role.ValueCast || _cast.Place.Offset + _cast.FromLayout?.Size == _cast.Place.Extent);

    private Repair? CopyWithoutPadding()
    {
        if (_cast.FromLayout.IsByte())
            return If(CanWrite(), Repair.Write);
        if (_cast.To.SpecialType != SpecialType.System_Byte || !CanCopyView() || !Accepts(Use.CopyBytes))
            return null;
        return _site.Role == Role.SpanCast
            ? Repair.CopyBytes
            : If(
                _site.Subject() is not null && _site.SpanOfIt() is { } span && _cast.Tracer.Target(span).Length == _cast.FromLayout?.Size,
                Repair.CopyValueBytes
            );
    }

    /// <summary>A copy serves for a view while nothing writes through it, and the source is left alone until its last use.</summary>
    private bool CanCopyView()
    {
        if (Array.Exists(_cast.Touches, touch => touch.MayWrite || (touch.Act == Act.Escape && !touch.Operand.Type.IsReadOnlyView())))
            return false;
        if (_cast.Touches.LastOrDefault(touch => touch.Passed(Route.Local)) is not { } last)
            return true;

        int end = last.Operand.Ancestors()
            .LastOrDefault(outer => outer is ILoopOperation && !outer.Syntax.Span.Contains(_site.Operation.Syntax.Span))
            ?.Syntax.Span.End
            ?? last.Position;
        return !_cast.Frame.Body.Flow.After(_cast.Place, _site.Operation).Any(touch => touch.MayWrite && touch.Position < end);
    }

    private bool CanCopyCollection()
    {
        if (
            _site.Collections() is not var (_, from, to)
            || (_site.Role != Role.ObjectCast && !_cast.IsOnlyRead)
            || !Accepts(Use.Read, from, to)
            || _cast.Tracer.Target(_site.Source.Unconverted()).Length % _cast.Frame.SizeOf(to) > 0
        )
        {
            return false;
        }

        Touch[] uses = _cast.Frame.Body.Flow.From(_site.Operation, isVariable: false);
        if (Array.Exists(uses, touch => touch.MayWrite || (touch.Act == Act.Escape && touch.Operand.Parent is not IReturnOperation)))
            return false;

        // Nor may the source change while the copy is in use.
        int end = uses.LastOrDefault()?.Position ?? 0;
        return !_cast
            .Frame.Body.Flow.After(new Place(Root.Unknown, null) { Holder = _site.Source.Unconverted().Variable() }, _site.Operation)
            .Any(touch => touch.MayWrite && touch.Position < end);
    }

    private Repair? FrameworkRead() => If(ReadsNumber(), Repair.FrameworkRead);

    private Repair? LittleEndian() =>
        If(ReadsNumber() && IsInteger(_cast.To) && _cast.To.SpecialType != SpecialType.System_Char, Repair.LittleEndian);

    private bool ReadsNumber() =>
        IsReadAsValue
        && !_site.Api.IsTry
        && _site.Bytes() is not null
        && _cast.ToLayout?.Size > 1
        && (IsInteger(_cast.To) || _cast.To.SpecialType is SpecialType.System_Single or SpecialType.System_Double);

    /// <summary>Only where the length is proved, or the rewrite would trade one diagnostic for another.</summary>
    private Repair? Unaligned() =>
        If(
            _site.Role is Role.RefCast or Role.Load or Role.Store
                && !_site.Api.IsGuarded
                && (IsReadAsValue || _site.Stored() is not null)
                && OpenLength.Check(_cast) is null
                && (_site.SourceIsVariable ? _cast.From.SpecialType == SpecialType.System_Byte : _site.Source.Type is IPointerTypeSymbol),
            Repair.Unaligned
        );

    private bool Accepts(Use use) => Accepts(use, _cast.From, _cast.To);

    /// <summary>Whether the call compiles, and the runtime would accept its types on every width. It may refuse some arguments of an open type.</summary>
    private bool Accepts(Use use, ITypeSymbol from, ITypeSymbol to) =>
        IsStruct(from)
        && IsStruct(to)
        && new[] { Width.Bits64, Width.Bits32 }.All(width =>
        {
            Frame frame = _cast.Frame with { Width = width };
            (Layout? source, Layout? target) = (frame.LayoutOf(from), frame.LayoutOf(to));
            if (source is not null && target is not null)
                return Agree(source, target, use);

            Layout? bytes = frame.LayoutOf(frame.Context.Compilation.GetSpecialType(SpecialType.System_Byte));
            Use run = use is Use.Ref or Use.ReadWrite ? Use.ReadWrite : Use.Read;
            return bytes is not null
                && use != Use.Extend
                && (source is null ? MayBeAccepted(from) : Agree(source, bytes, run))
                && (target is null ? MayBeAccepted(to) : Agree(bytes, target, run));
        });

    private bool Agree(Layout source, Layout target, Use use) =>
        _cast.Frame.Context.Remember("agree", source, target, (int)use, () => Verdict.Obstacles(source, target, use).Count == 0);

    private static bool MayBeAccepted(ITypeSymbol type) => type is ITypeParameterSymbol || type.Is("System.Numerics.Vector`1");

    private static bool IsStruct(ITypeSymbol type) =>
        type is { IsValueType: true, IsRefLikeType: false, TypeKind: TypeKind.Struct or TypeKind.Enum or TypeKind.TypeParameter }
        && type.OriginalDefinition.SpecialType != SpecialType.System_Nullable_T
        && !NewerRoslyn.AllowsRefStruct(type);
}
