using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Casts.Rules;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Graphs;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Analyzers.Layouts;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.FixPlans;

/// <summary>
/// Chooses the rewrites that cure a cast's fault and keep the program's meaning. Where none does, there is none.
/// </summary>
internal sealed class CastFixPlans
{
    private readonly Reinterpretation _cast;
    private readonly Site _site;
    private readonly Fit _fit;
    private readonly CheckedCalls _calls;

    private CastFixPlans(Reinterpretation cast, Site site)
    {
        (_cast, _site, _fit) = (cast, site, new(OpenLength.LeavesNoTail(cast), HasRoom: OpenLength.Find(cast) is null));
        _calls = new(cast, site, _fit);
    }

    /// <summary>
    /// The rewrites that are sound for every value that a site was run on, and for every type that it is written for.
    /// </summary>
    public static IEnumerable<FixPlan> For(List<Reinterpretation> casts, string rule)
    {
        // A rewrite keeps pieces of the code as it is written, which the flow graph has taken apart.
        CompilationCache cache = casts[0].Trace.Cache;
        if (
            (casts[0].Site.Api.Checked is not null && rule != "SNUG1009")
            || casts.Exists(cast => !cast.Event.Types.IsEmpty)
            || cache.Sources.Written(casts[0].Site.Operation.Syntax, casts[0].Trace.Cancellation) is not { } written
            || Site.Recognise(written, cache.Compilation) is not { } site
        )
            return [];

        List<CastFixPlans> each = [.. casts.Take(Limits.Alternatives).Select(cast => new CastFixPlans(cast, site))];
        bool hasRoom =
            site.Api.IsGuarded || (site.MemoryOp != MemoryOp.SpanCast && each.TrueForAll(one => one._fit.HasRoom));
        return each.Select(one => one.Candidates(rule).OfType<FixPlan>().ToList())
            .Aggregate(Common)
            .Select(plan => plan.With(hasRoom ? FixOptions.HasRoom : 0));
    }

    /// <summary>A call has to waive what either value needs.</summary>
    private static List<FixPlan> Common(List<FixPlan> first, List<FixPlan> second) =>
        [
            .. first
                .Select(one =>
                    second.Find(other =>
                        other.Steps[0].Kind == one.Steps[0].Kind
                        && other.Steps[0].Has(FixOptions.OptIn) == one.Steps[0].Has(FixOptions.OptIn)
                    )
                        is { } twin
                        ? one.With(twin.Steps[0].Options)
                        : null
                )
                .OfType<FixPlan>(),
        ];

    private static FixPlan? If(bool sound, FixKind kind) => sound ? FixPlan.Of(kind) : null;

    private static bool IsInteger(ITypeSymbol type) =>
        type.SpecialType is >= SpecialType.System_Char and <= SpecialType.System_UInt64;

    private static bool IsFloat(ITypeSymbol type) =>
        type.SpecialType is SpecialType.System_Single or SpecialType.System_Double || type.Is("System.Half");

    private FixPlan?[] Candidates(string rule) =>
        rule switch
        {
            "SNUG1001" or "SNUG1009" => [Resize(), .. Scaling.RightCount(_cast, _site)],
            "SNUG1003" => Collection(),
            "SNUG1004" => [Construct(mayUsePositions: true)],
            "SNUG1005" or "SNUG1105" => PaddingFixPlans.For(_cast, _site, _calls, isProved: rule == "SNUG1005"),
            "SNUG1006" or "SNUG1106" => Validate(),
            "SNUG1007" =>
            [
                IsFloat(_cast.From) && IsFloat(_cast.To)
                    ? If(_calls.IsReadAsValue && HasOneSource(), FixKind.Convert)
                    : Construct(mayUsePositions: false),
                PaddingFixPlans.Declare(_cast) is { } declare && _cast.ToLayout.IsRaw() ? declare : null,
            ],
            "SNUG1010" => [_calls.ForView(FixOptions.None)?.With(FixOptions.OptIn)],
            "SNUG1011" => [_calls.ForValue(), AlignedCopy(), FrameworkRead(), Unaligned()],
            "SNUG1012" => [If(IsSpanOfOne(), FixKind.CopyVariable)],
            "SNUG1013" => [CopyLiteral()],
            "SNUG1101" =>
            [
                _calls.ForValue() ?? _calls.ForView(FixOptions.Permissive),
                FrameworkRead(),
                LittleEndian()?.With(FixOptions.OptIn),
            ],
            "SNUG1102" => _calls.ForValue() is { } value
                ? [value, FrameworkRead(), Unaligned()]
                :
                [
                    _cast.ToLayout?.Scalars.Any(part => part.Layout.Scalar == Snugcast.Layouts.Scalar.Float) == true
                        ? AlignedCopy()
                        : null,
                    FrameworkRead(),
                    Unaligned(),
                    _calls.ForView(FixOptions.AssumeAlignment)?.With(FixOptions.OptIn),
                    _calls.ForView(FixOptions.None)?.With(FixOptions.OptIn),
                ],
            "SNUG1103" => [_calls.ForValue() ?? _calls.ForView(FixOptions.None)],
            "SNUG1104" => [LittleEndian()],
            _ => [],
        };

    /// <summary>
    /// A whole variable is read as a type of another size. Numbers are converted, which keeps a sign.
    /// </summary>
    private FixPlan? Resize()
    {
        if (
            !_calls.IsReadAsValue
            || _site.Subject()?.Type.SameAs(_cast.From) != true
            || _cast.FromLayout?.Size is not long from
            || _cast.ToLayout?.Size is not long to
        )
            return null;

        // A field or an element may be meant with its neighbours, and a field of the extension would always be zero.
        bool isAll =
            _site.MemoryOp == MemoryOp.ValueCast
            || (
                _cast.Event.Source.Region.Cell is not null
                && _cast.Event.Source.Region.Type.SameAs(_cast.From)
                && (
                    _cast.Place.Extent == from
                    || _cast.From.TypeKind == TypeKind.Enum
                    || _cast.From.SpecialType == SpecialType.None
                )
            );
        if (
            !isAll
            || from == to
            || (from > to && _site.MemoryOp != MemoryOp.ValueCast)
            || _cast.Uses.Exists(use =>
                use.Passed(Route.Field) && !use.Passed(Route.Copy) && !(_cast.Distance(use) < from)
            )
        )
            return null;
        bool AreNumbers(Func<ITypeSymbol, bool> isKind) => isKind(_cast.From) && isKind(_cast.To);
        return AreNumbers(Symbols.IsWhole) || AreNumbers(IsFloat) ? FixPlan.Of(FixKind.Convert)
            : AreNumbers(type => type.IsWhole() || IsFloat(type)) ? null
            : _calls.Call(FixKind.Extend, Use.Extend);
    }

    private bool HasOneSource() =>
        _site.MemoryOp == MemoryOp.SpanCast
            ? _site.Source.AsWritten().Type is IArrayTypeSymbol or { IsRefLikeType: true }
            : _site.Subject()?.Type is { } type && RuntimeCasts.AreIdentical(type, _cast.From) == true;

    private FixPlan?[] Collection()
    {
        if (
            _site.Collections() is not var (method, from, to)
            || (_site.MemoryOp != MemoryOp.ObjectCast && !_cast.IsOnlyRead && _site.Operation.Declarator() is null)
        )
            return [];

        long? bytes = _cast.Elements().Count?.Known * _cast.SizeOf(from);
        FixOptions tail =
            (bytes ?? _cast.SizeOf(from)) % _cast.SizeOf(to) == 0 ? FixOptions.None : FixOptions.Permissive;
        IReadOnlyList<IOperation> uses = _site.Operation.Uses();
        bool isViewed =
            method is "ToArray" or "ToList"
            && uses.Count > 0
            && uses.All(use =>
                use.Element() is not null || use.Iteration() is not null || use.IsMeasured() || use.IsCopiedNext()
            );

        // A span over a list is stale once the list has grown.
        List<MemoryUse> memoryUses = _cast.Trace.Of<MemoryUse>(_cast.Event.Cast);
        isViewed &= method == "ToArray" || !_cast.ChangesBefore(memoryUses.LastOrDefault());
        bool isWritten = memoryUses.Exists(memoryUse => memoryUse.MayWrite);
        FixPlan? view =
            !isViewed ? null
            : _calls.Call(FixKind.ViewCollection, Use.ReadWrite, waived: tail, from: from, to: to) is { } writable
            && !writable.Steps[0].Has(FixOptions.AssumeValidity | FixOptions.AssumeSafety)
                ? writable
            : _calls.Call(
                FixKind.ViewCollection,
                isWritten ? Use.ReadWrite : Use.Read,
                waived: tail | (isWritten ? 0 : FixOptions.ReadOnly),
                from: from,
                to: to
            );
        bool isSnapshot = _site.Operation.Element() is null && _cast.CanSnapshot();
        return
        [
            view,
            isSnapshot ? _calls.Call(FixKind.CopyCollection, Use.Read, waived: tail, from: from, to: to) : null,
        ];
    }

    private FixPlan? Construct(bool mayUsePositions)
    {
        bool isSpan =
            _site.MemoryOp == MemoryOp.SpanCast
            && _site.Operation.Type!.IsRefLikeType
            && _cast.CanCopy()
            && _site.Operation.Element() is null;
        bool isValue =
            _site.MemoryOp != MemoryOp.SpanCast && _calls.IsReadAsValue && HasOneSource() && _site.Loaded()!.IsPure();

        // The names of a tuple's elements are those of the operand, which the type argument may lack.
        ITypeSymbol? from =
            isSpan ? _site.Source.AsWritten().Type.Element()
            : isValue ? _site.Loaded()!.AsWritten().Type
            : null;
        return
            from is not null
            && _cast is { FromLayout: { } source, ToLayout: { } target }
            && Pairing.Of(from, source, _site.To, target, mayUsePositions) is { } words
            ? new(new FixStep(FixKind.Construct, FixOptions.None) { Words = words })
            : null;
    }

    /// <summary>Any byte but zero has counted as true, so a byte that is only tested must not be refused.</summary>
    private FixPlan?[] Validate()
    {
        FixPlan? validating = _calls.ForValue(FixOptions.AssumeValidity)
            ?? CopyIfCopied()
            ?? _calls.ForView(FixOptions.AssumeValidity);
        if (_cast.To.SpecialType != SpecialType.System_Boolean || !_cast.FromLayout.IsByte() || !IsInteger(_cast.From))
            return [validating];
        if (_site.MemoryOp != MemoryOp.SpanCast)
        {
            bool isAtHand =
                _calls.IsReadAsValue && !_site.Api.IsTry && (_site.Subject() is not null || _site.Bytes() is not null);
            return [If(isAtHand, FixKind.NotZero), validating?.With(FixOptions.OptIn)];
        }

        IReadOnlyList<IOperation> uses = _site.Operation.Uses();
        bool isHandedOn = uses.Any(use =>
            !use.IsMeasured()
            && use.Iteration() is null
            && use.User() is { Syntax: not ElementAccessExpressionSyntax } user
            && KnownApis.Of(user.Member())?.MemoryOp is not (MemoryOp.Slice or MemoryOp.Search)
        );
        bool isOnlyTested = uses.All(use =>
            use.IsMeasured()
            || use.Element()?.IsOnlyLoaded() == true
            || use.Iteration() is { LoopControlVariable: IVariableDeclaratorOperation { Symbol.IsRef: false } }
        );
        return isOnlyTested && uses.Count > 0
            ? [FixPlan.Of(FixKind.NotZero), validating?.With(FixOptions.OptIn)]
            : [isHandedOn ? validating : validating?.With(FixOptions.OptIn)];
    }

    /// <summary>A view that only feeds <c>ToArray</c> becomes the copying call.</summary>
    private FixPlan? CopyIfCopied() =>
        _site.MemoryOp == MemoryOp.SpanCast && _site.Operation.Type!.IsRefLikeType && _site.Operation.IsCopiedNext()
            ? _calls.Call(FixKind.CopyElements, Use.Read, FixOptions.AssumeValidity, _calls.Tail)
            : null;

    /// <summary>A copy for the sake of one element would cost more than the fault.</summary>
    private FixPlan? AlignedCopy() =>
        _site.MemoryOp == MemoryOp.SpanCast
        && _cast.CanCopy()
        && _cast.Uses.Exists(use =>
            use.Kind != UseKind.Measure
            && (!use.IsVariable || use.Passed(Route.Local) || _site.Operation.Iteration() is not null)
        )
            ? _calls.Call(FixKind.CopyElements, Use.Read, waived: _calls.Tail)
            : null;

    /// <summary>The variable ends with the method, so only a store to it before then could tell a copy apart.</summary>
    private bool IsSpanOfOne() =>
        _site.MemoryOp == MemoryOp.MakeSpan
        && _cast.Count?.Known == 1
        && _site.Loaded()?.Type.SameAs(_cast.To) == true
        && !_cast.After.Any(use => use.MayWrite);

    private FixPlan? CopyLiteral() =>
        _cast.Place.Space == MemorySpace.Literal
        && _site
            .Operation.Descendants()
            .OfType<ILocalReferenceOperation>()
            .Select(use => use.Local)
            .FirstOrDefault(local => local.Type.IsView())
            is { DeclaringSyntaxReferences: [var declared] }
            ? FixPlan.Of(FixKind.CopyLiteral, declared.GetSyntax(_cast.Trace.Cancellation))
            : null;

    private FixPlan? FrameworkRead() => If(ReadsNumber(), FixKind.FrameworkRead);

    private FixPlan? LittleEndian() =>
        If(
            ReadsNumber() && IsInteger(_cast.To) && _cast.To.SpecialType != SpecialType.System_Char,
            FixKind.LittleEndian
        );

    private bool ReadsNumber() =>
        _calls.IsReadAsValue
        && !_site.Api.IsTry
        && _site.Bytes() is not null
        && _cast.ToLayout?.Size > 1
        && (IsInteger(_cast.To) || _cast.To.SpecialType is SpecialType.System_Single or SpecialType.System_Double);

    /// <summary>
    /// Only where the length is proved or out of reach, or the rewrite would trade one suggestion for another.
    /// </summary>
    private FixPlan? Unaligned() =>
        If(
            _site.MemoryOp is MemoryOp.RefCast or MemoryOp.Load or MemoryOp.Store
                && !_site.Api.IsGuarded
                && (_calls.IsReadAsValue || _site.Stored() is not null)
                && (
                    _site.SourceIsVariable
                        ? _fit.HasRoom && _cast.From.SpecialType == SpecialType.System_Byte
                        : _site.Source.Type is IPointerTypeSymbol
                ),
            FixKind.Unaligned
        );
}
