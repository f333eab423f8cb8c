using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Snugcast.Analyzers.Casts;

namespace Snugcast.Analyzers.Tests;

public class ManualTests
{
    private static readonly DiagnosticAnalyzer[] Analyzers =
        [.. typeof(CastAnalyzer).Assembly.GetExportedTypes().Where(type => type.IsSubclassOf(typeof(DiagnosticAnalyzer))).Select(type => (DiagnosticAnalyzer)Activator.CreateInstance(type))];

    private static readonly Dictionary<string, DiagnosticDescriptor> Rules =
        Analyzers.SelectMany(analyzer => analyzer.SupportedDiagnostics).DistinctBy(rule => rule.Id).ToDictionary(rule => rule.Id);

    public static TheoryData<string> Ids => [.. Rules.Keys];

    [Theory]
    [MemberData(nameof(Ids))]
    public async Task A_rules_page_has_examples_with_the_verdicts_that_it_claims(string id)
    {
        string page = Read($"docs/rules/{id}.md");
        Assert.StartsWith($"# {id}: {Rules[id].Title}\n", page);
        Assert.Contains(Rules[id].Category, page);
        Assert.Contains("\n## When to suppress\n", page);
        Assert.Contains($"({id}.md)", Read("docs/rules/README.md"));

        async Task<IEnumerable<string>> Verdict(string heading)
        {
            Match example = Regex.Match(page, $"## {heading}\n\n```(csharp|ini)\n(.*?)```", RegexOptions.Singleline);
            (string members, string settings) = example.Groups[1].Value == "ini" ? ("", example.Groups[2].Value) : (example.Groups[2].Value, "");
            string source = "using Snugcast;\n" + Code.Members(members);
            Assert.True(example.Success, heading);
            Code.Emit(Code.Compile(source));
            var editor = new Editor(null, Analyzers) { Settings = settings + (Rules[id].IsEnabledByDefault ? "" : $"dotnet_diagnostic.{id}.severity = warning") };
            return (await editor.Diagnostics(source)).Select(diagnostic => diagnostic.Id);
        }

        Assert.Equal([id], await Verdict("Bad"));
        Assert.Empty(await Verdict("Good"));
    }

    [Fact]
    public void Every_link_in_the_manual_leads_to_a_file()
    {
        foreach (string page in Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md", SearchOption.AllDirectories).Append(Path.Combine(Repository.Root, "README.md")))
        {
            foreach (Match link in Regex.Matches(File.ReadAllText(page), @"\]\(([\w./-]+)(#[\w-]+)?\)"))
                Assert.True(Path.Exists(Path.Combine(Path.GetDirectoryName(page), link.Groups[1].Value)), $"{page}: {link}");
        }
    }

    private static string Read(string file) => File.ReadAllText(Path.Combine(Repository.Root, file));
}
