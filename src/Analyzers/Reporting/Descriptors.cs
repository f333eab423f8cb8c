using System.Reflection;

namespace Snugcast.Analyzers.Reporting;

/// <summary>Makes every rule's descriptor, so that all of them derive their help link the same way.</summary>
internal static class Descriptors
{
    public const string Casts = "Snugcast.Casts";
    public const string UncheckedCasts = "Snugcast.UncheckedCasts";
    public const string Capacity = "Snugcast.Capacity";
    public const string Configuration = "Snugcast.Configuration";

    private static readonly string? DocsUrl = typeof(Descriptors)
        .Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
        .FirstOrDefault(metadata => metadata.Key == "SnugcastDocsUrl")
        ?.Value;

    public static DiagnosticDescriptor Create(
        string id,
        string title,
        string category,
        DiagnosticSeverity defaultSeverity,
        string description,
        bool isEnabledByDefault = true
    ) =>
        new(
            id,
            title,
            "{0}",
            category,
            defaultSeverity,
            isEnabledByDefault,
            description,
            DocsUrl is null ? null : $"{DocsUrl.TrimEnd('/')}/rules/{id}.md"
        );
}
