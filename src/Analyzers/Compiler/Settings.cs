using Microsoft.CodeAnalysis.Diagnostics;

namespace Snugcast.Analyzers.Compiler;

/// <summary>Reads the user's settings from MSBuild and <c>.editorconfig</c>.</summary>
internal static class Settings
{
    public const string KeepingMethods = "snugcast.keeping_methods";

    private static readonly string[] TestFrameworks =
    [
        "xunit.core",
        "xunit.v3.core",
        "nunit.framework",
        "MSTest.TestFramework",
        "Microsoft.VisualStudio.TestPlatform.TestFramework",
        "TUnit.Core",
    ];

    public static bool IsOff(AnalyzerOptions options) => IsInMode(options, "off");

    public static bool IsStrict(AnalyzerOptions options) => IsInMode(options, "strict");

    /// <summary>Whether the project says that it holds tests, or else refers to a test framework.</summary>
    public static bool IsTestProject(AnalyzerOptions options, Compilation compilation) =>
        bool.TryParse(BuildProperty(options, "IsTestProject"), out bool isStated)
            ? isStated
            : compilation.ReferencedAssemblyNames.Any(assembly =>
                TestFrameworks.Contains(assembly.Name, StringComparer.OrdinalIgnoreCase)
            );

    /// <summary>Whether LINQ leaves out its special cases, as it does in the browser and under NativeAOT.</summary>
    public static bool HasSmallLinq(AnalyzerOptions options) =>
        bool.TryParse(BuildProperty(options, "UseSizeOptimizedLinq"), out bool isSet) && isSet;

    public static string? BuildProperty(AnalyzerOptions options, string name) =>
        Value(options.AnalyzerConfigOptionsProvider.GlobalOptions, $"build_property.{name}");

    /// <summary>The comma-separated items of a key, as they apply to one file.</summary>
    public static string[] Items(AnalyzerOptions options, SyntaxTree tree, string key) =>
        Value(options.AnalyzerConfigOptionsProvider.GetOptions(tree), key) is { } value
            ? [.. value.Split(',').Select(item => item.Trim()).Where(item => item.Length > 0)]
            : [];

    private static bool IsInMode(AnalyzerOptions options, string mode) =>
        string.Equals(BuildProperty(options, "SnugcastMode"), mode, StringComparison.OrdinalIgnoreCase);

    private static string? Value(AnalyzerConfigOptions options, string key) =>
        options.TryGetValue(key, out string? value) && value.Trim() is { Length: > 0 } trimmed and not "unset"
            ? trimmed
            : null;
}
