using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Microsoft.CodeAnalysis.Text;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow;
using Snugcast.Analyzers.Flow.Code;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Models;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Analyzers.Layouts;
using Snugcast.Analyzers.Repairs;
using Snugcast.Layouts;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Reports;

/// <summary>Makes every rule's descriptor, so that all of them derive their help link the same way.</summary>
internal static class Descriptor
{
    public const string Casts = "Snugcast.Casts";
    public const string UncheckedCasts = "Snugcast.UncheckedCasts";
    public const string Capacity = "Snugcast.Capacity";
    public const string Configuration = "Snugcast.Configuration";

    private static readonly string? DocsUrl = typeof(Descriptor)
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
