using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Repairs;

namespace Snugcast.CodeFixes.Casts;

/// <summary>The rewrites that need only the framework, in forms that every target with spans has.</summary>
internal sealed class FrameworkRewrites(FixSite site, Site cast) : CastRewrites(site, cast)
{
    private const string Short = "(throws on too few bytes)";

    private string Unsafe => Name("System.Runtime.CompilerServices", "Unsafe");

    private object[] Address => Cast.SourceIsVariable ? ["ref ", Cast.Source] : [Cast.Source];

    public override Rewrite? For(CastRepair repair) =>
        repair switch
        {
            CastRepair.Widen => Replace(
                Cast.Value(),
                "Convert the number, and fill with zeros",
                $"unchecked(({To}){Unsigned(Cast.From)}",
                Splice.Primary(Cast.Subject()),
                ")"
            ),
            CastRepair.NotZero => Replace(Cast.Value(), "Compare with zero", "(", Splice.Primary(Cast.Subject()), " != 0)"),
            CastRepair.LittleEndian => Replace(
                Cast.Value(),
                $"Use BinaryPrimitives, little-endian {Short}",
                [$"{Name("System.Buffers.Binary", "BinaryPrimitives")}.Read{Cast.To.Name}LittleEndian(", .. Bytes, ")"]
            ),
            CastRepair.FrameworkRead when Cast.Bytes() is ({ Type: IArrayTypeSymbol } array, var index) => Replace(
                Cast.Value(),
                $"Use BitConverter {Short}",
                $"{Name("System", "BitConverter")}.To{Cast.To.Name}(",
                array,
                ", ",
                index ?? (object)"0",
                ")"
            ),
            CastRepair.FrameworkRead => Replace(
                Cast.Value(),
                $"Use MemoryMarshal.Read {Short}",
                [$"{Name("System.Runtime.InteropServices", "MemoryMarshal")}.Read<{To}>(", .. Bytes, ")"]
            ),
            CastRepair.Unaligned when Cast.Stored() is var (store, value) => Replace(
                store,
                "Use Unsafe.WriteUnaligned",
                Splice.Call($"{Unsafe}.WriteUnaligned<{To}>(", [("destination", Address), ("value", [value])], ")")
            ),
            CastRepair.Unaligned => Replace(Cast.Value(), "Use Unsafe.ReadUnaligned", [$"{Unsafe}.ReadUnaligned<{To}>(", .. Address, ")"]),
            _ => null,
        };

    private static string Unsigned(ITypeSymbol type) =>
        type.SpecialType switch
        {
            SpecialType.System_SByte => "(byte)",
            SpecialType.System_Int16 => "(ushort)",
            SpecialType.System_Int32 => "(uint)",
            _ => "",
        };
}
