using System.Collections.Immutable;
using Microsoft.CodeAnalysis.Diagnostics;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Compiler;

/// <summary>The pointer widths that a file is judged on, 64-bit first.</summary>
internal static class Platforms
{
    public const string Key = "snugcast.platforms";
    public const string Wide = "64-bit";
    public const string Narrow = "32-bit";

    private static readonly Width[] Both = [Width.Bits64, Width.Bits32],
        Only64 = [Width.Bits64],
        Only32 = [Width.Bits32];

    public static IReadOnlyList<Width> For(AnalyzerOptions options, SyntaxTree tree)
    {
        string[] named = Settings.Items(options, tree, Key);
        return (
            named.Contains(Wide, StringComparer.OrdinalIgnoreCase),
            named.Contains(Narrow, StringComparer.OrdinalIgnoreCase)
        ) switch
        {
            (true, true) => Both,
            (true, false) => Only64,
            (false, true) => Only32,
            _ => OfProcessor(Settings.BuildProperty(options, "SnugcastPlatformTarget"))
                ?? OfProcessor(Settings.BuildProperty(options, "SnugcastRuntimeIdentifier")?.Split('-').Last())
                ?? Both,
        };
    }

    public static bool IsLegal(string name) =>
        name.Equals(Wide, StringComparison.OrdinalIgnoreCase)
        || name.Equals(Narrow, StringComparison.OrdinalIgnoreCase);

    /// <summary>
    /// The legal name of the width that a processor, a runtime identifier or another spelling stands for.
    /// </summary>
    public static string? Nearest(string name) =>
        (name.Contains("64"), name.Contains("32") || OfProcessor(name.Split('-').Last()) == Only32) switch
        {
            (true, false) => Wide,
            (false, true) => Narrow,
            _ => null,
        };

    private static Width[]? OfProcessor(string? name) =>
        name?.ToUpperInvariant() switch
        {
            "X64" or "ARM64" or "LOONGARCH64" or "RISCV64" or "S390X" or "PPC64LE" or "ITANIUM" => Only64,
            "X86" or "ARM" or "ARMEL" or "ARMV6" or "WASM" => Only32,
            _ => null,
        };
}
