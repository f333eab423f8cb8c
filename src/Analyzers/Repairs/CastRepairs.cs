using System.Collections.Immutable;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow.Code;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Analyzers.Layouts;
using Snugcast.Layouts;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Repairs;

/// <summary>Chooses the rewrites that cure a fault and keep the program's meaning. Where none does, there is none.</summary>
internal sealed class CastRepairs
{
    public const string Key = "Repairs";

    private readonly Reinterpretation _cast;
    private readonly Site _site;
    private readonly Fit _fit;

    private CastRepairs(Reinterpretation cast, Site site, Fit fit) => (_cast, _site, _fit) = (cast, site, fit);

    private bool IsReadAsValue =>
        _site.Role == Role.SpanCast
            ? _site.Value() is not null && _cast.Touches.All(touch => touch.Act is Act.Read or Act.Leave)
            : _cast.IsOnlyRead && _site.Value() is not null;

    private bool IsKnownMisaligned => _cast.Misalignment(_cast.NeededAlignment) > 0;

    /// <summary>The rewrites that are sound for every value that a site was run on.</summary>
    public static ImmutableDictionary<string, string?>? For(List<Reinterpretation> casts, string rule, Func<Reinterpretation, Fit> fit)
    {
        // A rewrite keeps pieces of the code as it is written, which the flow graph has taken apart.
        SyntaxNode code = casts[0].Site.Operation.Syntax;
        Codebase codebase = casts[0].Trace.Codebase;
        if (
            (casts[0].Site.Api.Checked is not null && rule != "SNUG1009")
            || codebase.Sources.Written(code, casts[0].Trace.Cancellation) is not { } written
            || Site.Recognise(written, codebase.Compilation) is not { } site
        )
            return null;

        var sound = casts.Take(Limits.Alternatives).Select(cast => new CastRepairs(cast, site, fit(cast)).Candidates(rule).OfType<CastRepair>());
        string names = string.Join(",", sound.Aggregate(Enumerable.Intersect));
        return names.Length == 0 ? null : ImmutableDictionary<string, string?>.Empty.Add(Key, names);
    }

    private static CastRepair? If(bool sound, CastRepair repair) => sound ? repair : null;

    private static bool IsInteger(ITypeSymbol type) => type.SpecialType is >= SpecialType.System_Char and <= SpecialType.System_UInt64;

    private CastRepair?[] Candidates(string rule) =>
        rule switch
        {
            "SNUG1001" or "SNUG1009" when ReadsTooWide() =>
            [
                If(Accepts(Use.Extend), CastRepair.Extend),
                If(IsInteger(_cast.From) && IsInteger(_cast.To), CastRepair.Widen),
            ],
            "SNUG1003" => [If(CanCopyCollection(), CastRepair.CopyCollection)],
            "SNUG1005" or "SNUG1105" => [CopyWithoutPadding()],
            "SNUG1010" => [If(CanView(), CastRepair.SpanWithTail)],
            "SNUG1011" =>
            [
                Checked(refusesTail: false, views: false),
                If(_site.Role == Role.SpanCast && CanCopyView() && Accepts(Use.Read), CastRepair.AlignedCopy),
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
                    CastRepair.NotZero
                ),
            ],
            "SNUG1101" => [Checked(refusesTail: true), FrameworkRead(), LittleEndian()],
            "SNUG1102" =>
            [
                Checked(refusesTail: false),
                FrameworkRead(),
                Unaligned(),
                If(_site.Role == Role.SpanCast && !IsReadAsValue && CanView(), CastRepair.AssumeAlignment),
            ],
            "SNUG1103" => [Checked(refusesTail: false)],
            "SNUG1104" => [LittleEndian()],
            _ => [],
        };

    /// <summary>The checked call that does what the site does.</summary>
    private CastRepair? Checked(bool refusesTail, bool views = true)
    {
        if (_site is { Role: Role.Load, Api.IsTry: true })
            return If(Accepts(Use.Read), CastRepair.TryRead);
        if (IsReadAsValue && _site.Bytes() is not null && (_cast.ToLayout?.Size != 1 || _site.Subject() is null))
            return If(Accepts(Use.Read) && !(_cast.Place.Length < _cast.Needed && !_site.SourceIsVariable), CastRepair.Read);
        if (CanWrite())
            return CastRepair.Write;
        if (_site.Role == Role.SpanCast)
            return If(views && CanView(), refusesTail || _fit.LeavesNoTail ? CastRepair.Span : CastRepair.SpanWithTail);

        // With a size unknown, only a whole variable is surely meant to be the size of the target.
        bool isWhole =
            _cast is { FromLayout: not null, ToLayout: not null }
            || _site.Role == Role.ValueCast
            || (_cast is { From: ITypeParameterSymbol, To: ITypeParameterSymbol } && !_cast.Touches.Any(touch => touch.Passed(Route.Part)))
            || (_cast.Place.Root == Root.Variable && _site.Subject().Variable() is not null && IsReadAsValue);
        if (!isWhole || _site.Subject() is not { } subject || !subject.Type.SameAs(_cast.From))
            return null;
        return IsReadAsValue ? If(Accepts(Use.Value), CastRepair.Value)
            : _site.Stored() is not null && _site.SourceIsVariable ? If(Accepts(Use.Value, _cast.To, _cast.From), CastRepair.StoreValue)
            : If(views && _site is { Role: Role.RefCast, SourceIsVariable: true } && !IsKnownMisaligned && Accepts(Use.Ref), CastRepair.Ref);
    }

    private bool CanView() => !IsKnownMisaligned && Accepts(_site.Operation.Type.IsReadOnlyView() ? Use.Read : Use.ReadWrite);

    private bool CanWrite() =>
        _site.Stored() is not null && _site.Bytes() is { Buffer.Type: var buffer } && !buffer.IsReadOnlyView() && Accepts(Use.CopyBytes, _cast.To, _cast.From);

    /// <summary>A whole variable is read as something larger, with nothing of its own after it.</summary>
    private bool ReadsTooWide() =>
        IsReadAsValue
        && _site.Subject()?.Type.SameAs(_cast.From) == true
        && _cast.FromLayout?.Size < _cast.ToLayout?.Size
        && (_site.Role == Role.ValueCast || _cast.Place.Offset + _cast.FromLayout?.Size == _cast.Place.Extent);

    private CastRepair? CopyWithoutPadding()
    {
        if (_cast.FromLayout.IsByte())
            return If(CanWrite(), CastRepair.Write);
        if (_cast.To.SpecialType != SpecialType.System_Byte || !CanCopyView() || !Accepts(Use.CopyBytes))
            return null;
        return _site.Role == Role.SpanCast
            ? CastRepair.CopyBytes
            : If(
                _site.Subject() is not null
                    && _site.SpanOfIt() is not null
                    && _cast.Touches.TrueForAll(touch => touch.Passed(Route.Part) || _cast.Known(touch.Length) == _cast.FromLayout?.Size),
                CastRepair.CopyValueBytes
            );
    }

    /// <summary>A copy serves for a view while nothing writes through it, and the source is left alone until its last use.</summary>
    private bool CanCopyView() =>
        !_cast.Touches.Exists(touch => touch.MayWrite || (touch.Act == Act.Escape && !touch.View.Type.IsReadOnlyView()))
        && !ChangesBefore(_cast.Touches.FindLast(touch => touch.Passed(Route.Local)));

    private bool CanCopyCollection()
    {
        if (
            _site.Collections() is not var (_, from, to)
            || (_site.Role != Role.ObjectCast && !_cast.IsOnlyRead)
            || !Accepts(Use.Read, from, to)
            || (_cast.Event.Content as View ?? _cast.Event.Source).Count?.Known * _cast.SizeOf(from) % _cast.SizeOf(to) > 0
        )
        {
            return false;
        }

        List<Touch> uses = _cast.Trace.Of<Touch>(_cast.Event.Lens);
        return !uses.Exists(touch => touch.MayWrite || touch is { Act: Act.Escape, Cell: not null }) && !ChangesBefore(uses.LastOrDefault());
    }

    /// <summary>Whether the source may change before a use of the result, or later in a loop that repeats the use.</summary>
    private bool ChangesBefore(Touch? use)
    {
        int? end = use?.At.TurnsAfter(_cast.Event.Time).LastOrDefault()?.End ?? use?.Time;
        return use is not null
            && _cast.Trace.After(use.View.Storage.Original ?? use.View.Storage, _cast.Event.At).Exists(touch => touch.MayWrite && touch.Time < end);
    }

    private CastRepair? FrameworkRead() => If(ReadsNumber(), CastRepair.FrameworkRead);

    private CastRepair? LittleEndian() => If(ReadsNumber() && IsInteger(_cast.To) && _cast.To.SpecialType != SpecialType.System_Char, CastRepair.LittleEndian);

    private bool ReadsNumber() =>
        IsReadAsValue
        && !_site.Api.IsTry
        && _site.Bytes() is not null
        && _cast.ToLayout?.Size > 1
        && (IsInteger(_cast.To) || _cast.To.SpecialType is SpecialType.System_Single or SpecialType.System_Double);

    /// <summary>Only where the length is proved, or the rewrite would trade one diagnostic for another.</summary>
    private CastRepair? Unaligned() =>
        If(
            _site.Role is Role.RefCast or Role.Load or Role.Store
                && !_site.Api.IsGuarded
                && (IsReadAsValue || _site.Stored() is not null)
                && _fit.HasRoom
                && (_site.SourceIsVariable ? _cast.From.SpecialType == SpecialType.System_Byte : _site.Source.Type is IPointerTypeSymbol),
            CastRepair.Unaligned
        );

    private bool Accepts(Use use) => Accepts(use, _cast.From, _cast.To);

    /// <summary>Whether the call compiles, and the runtime would accept its types on every width. It may refuse some arguments of an open type.</summary>
    private bool Accepts(Use use, ITypeSymbol from, ITypeSymbol to) =>
        IsStruct(from)
        && IsStruct(to)
        && new[] { Width.Bits64, Width.Bits32 }.All(width =>
        {
            SymbolLayouts layouts = _cast.Trace.Codebase.Layouts(width);
            (Layout? source, Layout? target) = (layouts.Of(from), layouts.Of(to));
            if (source is not null && target is not null)
                return Agree(source, target, use);

            Layout? bytes = layouts.Of(_cast.Trace.Codebase.Byte);
            Use run = use is Use.Ref or Use.ReadWrite ? Use.ReadWrite : Use.Read;
            return bytes is not null
                && use != Use.Extend
                && (source is null ? MayBeAccepted(from) : Agree(source, bytes, run))
                && (target is null ? MayBeAccepted(to) : Agree(bytes, target, run));
        });

    private bool Agree(Layout source, Layout target, Use use) =>
        _cast.Trace.Codebase.Remember((source, target, use), () => Verdict.Obstacles(source, target, use).Count == 0);

    private static bool MayBeAccepted(ITypeSymbol type) => type is ITypeParameterSymbol || type.Is("System.Numerics.Vector`1");

    private static bool IsStruct(ITypeSymbol type) =>
        type is { IsValueType: true, IsRefLikeType: false, TypeKind: TypeKind.Struct or TypeKind.Enum or TypeKind.TypeParameter }
        && type.OriginalDefinition.SpecialType != SpecialType.System_Nullable_T
        && !NewerRoslyn.AllowsRefStruct(type);
}

/// <summary>What is proved of the length of a site's source.</summary>
/// <param name="LeavesNoTail">Whether it is a whole number of target elements.</param>
/// <param name="HasRoom">Whether it has the bytes that the site uses.</param>
internal sealed record Fit(bool LeavesNoTail, bool HasRoom);
