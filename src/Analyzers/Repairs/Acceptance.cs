using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow.Code;
using Snugcast.Analyzers.Layouts;
using Snugcast.Layouts;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Repairs;

/// <summary>Asks what the runtime would say to a pair of types, on every width.</summary>
internal static class Acceptance
{
    /// <summary>
    /// The assumptions that a checked call needs so as to refuse no more than the raw one did. Null if it would not compile, or
    /// none would do. It may still refuse some arguments of an open type.
    /// </summary>
    public static RepairOptions? Needs(this Codebase codebase, Use use, ITypeSymbol from, ITypeSymbol to) =>
        IsStruct(from) && IsStruct(to) ? Needs(codebase, Width.Bits64, use, from, to) | Needs(codebase, Width.Bits32, use, from, to) : null;

    private static RepairOptions? Needs(Codebase codebase, Width width, Use use, ITypeSymbol from, ITypeSymbol to)
    {
        SymbolLayouts layouts = codebase.Layouts(width);
        (Layout? source, Layout? target) = (layouts.Of(from), layouts.Of(to));
        if (source is not null && target is not null)
            return Needs(codebase, source, target, use);
        if (layouts.Of(codebase.Byte) is not { } bytes || use == Use.Extend)
            return null;

        Use run =
            use is Use.Ref or Use.ReadWrite ? Use.ReadWrite
            : use == Use.CopyBytes ? use
            : Use.Read;
        return (source is null ? Open(from, isWritten: run == Use.ReadWrite) : Needs(codebase, source, bytes, run))
            | (target is null ? Open(to, isWritten: true) : Needs(codebase, bytes, target, run));
    }

    private static RepairOptions? Needs(Codebase codebase, Layout source, Layout target, Use use) =>
        codebase.Remember((typeof(Acceptance), source, target, use), () =>
            Verdict
                .Obstacles(source, target, use)
                .Aggregate(
                    (RepairOptions?)(source != target && Tiling.UnprovedParts(source, target).Count > 0 ? RepairOptions.AssumeValidity : RepairOptions.None),
                    (all, obstacle) => obstacle.Waiver == Waivers.None ? null : all | (RepairOptions)obstacle.Waiver
                )
        );

    private static RepairOptions? Open(ITypeSymbol type, bool isWritten) =>
        type is ITypeParameterSymbol ? (isWritten ? RepairOptions.AssumeValidity : RepairOptions.None)
        : type.Is("System.Numerics.Vector`1") ? RepairOptions.None
        : null;

    private static bool IsStruct(ITypeSymbol type) =>
        type is { IsValueType: true, IsRefLikeType: false, TypeKind: TypeKind.Struct or TypeKind.Enum or TypeKind.TypeParameter }
        && !type.IsNullable()
        && !NewerRoslyn.AllowsRefStruct(type);
}
