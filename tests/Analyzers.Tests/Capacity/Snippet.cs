using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Testing;
using Microsoft.CodeAnalysis.Text;
using Snugcast.Analyzers.Capacity;
using Snugcast.Analyzers.Tests.Laws;
using Snugcast.CodeFixes.Capacity;

namespace Snugcast.Analyzers.Tests.Capacity;

/// <summary>Puts a test's lines in a class that has somewhere to keep things, and compares the diagnostics with its marks.</summary>
internal static class Snippet
{
    public const string Usings = """
        using System.Collections.Concurrent;
        using System.Collections.Immutable;
        using System.Text;
        using System.Text.RegularExpressions;
        using System.Threading;

        """;

    public static readonly Editor Editor = new(new CapacityFixProvider(), new CapacityAnalyzer());

    public static string Members(string members) => Usings + Code.Members(members).Replace("unsafe class", "class");

    /// <summary>Statements of a method that has <c>rows</c>, <c>lazy</c>, <c>text</c> and <c>flag</c> at hand.</summary>
    public static string Method(string statements, string members = "") => Members($$"""
        public object Kept;
        public List<int> Items = new List<int>();
        public static object Shared;
        public readonly Dictionary<int, object> Map = new Dictionary<int, object>();
        public readonly ConcurrentDictionary<int, List<int>> Cache = new ConcurrentDictionary<int, List<int>>();
        public static bool Rare(int row) => row % 1000 == 0;
        {{members}}
        public async Task Load(int[] rows, IEnumerable<int> lazy, string text, bool flag)
        {
            {{statements}}
            await Task.CompletedTask;
        }
        """);

    public static async Task<Diagnostic[]> Diagnostics(string source, IEnumerable<MetadataReference> references = null, bool compiles = true)
    {
        Compilation compilation = Code.Compile(source).WithReferences(references ?? Code.References);
        var all = await compilation.WithAnalyzers([new CapacityAnalyzer()]).GetAllDiagnosticsAsync();
        Assert.DoesNotContain(all, found => found.Id == "AD0001" || (compiles && found.Severity == DiagnosticSeverity.Error));
        Law.HoldsOn(compilation);
        return [.. all.Where(found => found.Id.StartsWith("SNUG")).OrderBy(found => found.Location.SourceSpan.Start)];
    }

    /// <summary>Requires <paramref name="rule"/> at each <c>[|mark|]</c>, and nothing else of any rule.</summary>
    public static async Task<Diagnostic[]> Expect(string rule, string marked)
    {
        TestFileMarkupParser.GetSpans(marked, out string source, out ImmutableArray<TextSpan> spans);
        Diagnostic[] found = await Diagnostics(source);
        Assert.Equal(
            spans.OrderBy(span => span.Start).Select(span => $"{rule} {source[span.Start..span.End]}"),
            found.Select(diagnostic => $"{diagnostic.Id} {source[diagnostic.Location.SourceSpan.Start..diagnostic.Location.SourceSpan.End]}"));
        return found;
    }
}
