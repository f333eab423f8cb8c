using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Graphs;
using Snugcast.Analyzers.Layouts;
using Snugcast.Layouts;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.FixPlans;

/// <summary>Asks what the runtime would say to a pair of types, on every width.</summary>
internal static class Acceptance
{
    /// <summary>
    /// The assumptions that a checked call needs so as to refuse no more than the raw one did. Null if it would not
    /// compile, or none would do. It may still refuse some arguments of an open type.
    /// </summary>
    public static FixOptions? Needs(this CompilationCache cache, Use use, ITypeSymbol from, ITypeSymbol to) =>
        IsStruct(from) && IsStruct(to)
            ? Needs(cache, Width.Bits64, use, from, to) | Needs(cache, Width.Bits32, use, from, to)
            : null;

    private static FixOptions? Needs(CompilationCache cache, Width width, Use use, ITypeSymbol from, ITypeSymbol to)
    {
        SymbolLayouts layouts = cache.Layouts(width);
        (Layout? source, Layout? target) = (layouts.Of(from), layouts.Of(to));
        if (source is not null && target is not null)
            return Needs(cache, source, target, use);
        if (layouts.Of(cache.Byte) is not { } bytes || use == Use.Extend)
            return null;

        Use run =
            use is Use.Ref or Use.ReadWrite ? Use.ReadWrite
            : use == Use.CopyBytes ? use
            : Use.Read;
        return (source is null ? Open(from, isWritten: run == Use.ReadWrite) : Needs(cache, source, bytes, run))
            | (target is null ? Open(to, isWritten: true) : Needs(cache, bytes, target, run));
    }

    private static FixOptions? Needs(CompilationCache cache, Layout source, Layout target, Use use) =>
        cache.Remember((typeof(Acceptance), source, target, use), () =>
            Verdict
                .Obstacles(source, target, use)
                .Aggregate(
                    (FixOptions?)(
                        source != target && Tiling.UnprovedParts(source, target).Count > 0
                            ? FixOptions.AssumeValidity
                            : FixOptions.None
                    ),
                    (all, obstacle) => obstacle.Waiver == Waivers.None ? null : all | (FixOptions)obstacle.Waiver
                )
        );

    private static FixOptions? Open(ITypeSymbol type, bool isWritten) =>
        type is ITypeParameterSymbol ? (isWritten ? FixOptions.AssumeValidity : FixOptions.None)
        : type.IsMachineVector() ? FixOptions.None
        : null;

    private static bool IsStruct(ITypeSymbol type) =>
        type is { IsValueType: true, IsRefLikeType: false }
        && type.TypeKind is TypeKind.Struct or TypeKind.Enum or TypeKind.TypeParameter
        && !type.IsNullable()
        && !NewerRoslyn.AllowsRefStruct(type);
}
