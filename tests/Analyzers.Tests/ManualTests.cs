using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Snugcast.Analyzers.Casts;
using Snugcast.CodeFixes;
using Snugcast.CodeFixes.Capacity;
using Snugcast.CodeFixes.Casts;
using Snugcast.CodeFixes.Layouts;

namespace Snugcast.Analyzers.Tests;

public class ManualTests
{
    private static readonly DiagnosticAnalyzer[] Analyzers =
        [.. typeof(CastAnalyzer).Assembly.GetExportedTypes().Where(type => type.IsSubclassOf(typeof(DiagnosticAnalyzer))).Select(type => (DiagnosticAnalyzer)Activator.CreateInstance(type))];

    private static readonly Dictionary<string, DiagnosticDescriptor> Rules =
        Analyzers.SelectMany(analyzer => analyzer.SupportedDiagnostics).DistinctBy(rule => rule.Id).ToDictionary(rule => rule.Id);

    private static readonly string[] Pages =
        [.. Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md", SearchOption.AllDirectories), .. Directory.GetFiles(Repository.Root, "*.md")];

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
            (Editor editor, string source) = Example(id, heading);
            Code.Emit(Code.Compile(source));
            return (await editor.Diagnostics(source)).Select(diagnostic => diagnostic.Id);
        }

        Assert.Equal([id], await Verdict("Bad"));
        Assert.Empty(await Verdict("Good"));
    }

    [Theory]
    [MemberData(nameof(Ids))]
    public async Task The_fix_of_a_pages_bad_example_is_its_good_one(string id)
    {
        ((Editor editor, string bad), (Editor goodEditor, string good)) = (Example(id, "Bad"), Example(id, "Good"));
        static string Members(string source) => source[source.IndexOf("class Program")..];
        bool claimsFix = Regex.IsMatch(Read("docs/rules/README.md"), $@"\({id}\.md\).*\| yes \|");
        if (id == "SNUG0001")
            Assert.Equal(goodEditor.Settings, await editor.FixSettings(bad));
        else if (id == "SNUG1019")
            Assert.Equal(goodEditor.StoredFile?.Text, await editor.FixAllInStoredFile(bad));
        else
            Assert.Equal(Members(claimsFix ? good : bad), Members(await editor.FixAll(bad)));
    }

    [Theory]
    [MemberData(nameof(Ids))]
    public async Task A_message_is_short_and_plain_and_ends_with_what_to_do(string id)
    {
        (Editor editor, string bad) = Example(id, "Bad");
        string message = Assert.Single(await editor.Diagnostics(bad)).GetMessage();
        Assert.InRange(message.Length, 40, 170);
        Assert.Matches(@"\. (Use|Call|Cap|Cast|Check|Compare|Convert|Copy|Correct|Declare|Let|Make|Multiply|Return|Store|Write) [^\n]*[^.]$", message);
        Assert.DoesNotMatch(@"(?i)\b(kept|cut|taken for|tail|nothing shows|an? '(?=\w))", $"{message} {Rules[id].Title} {Rules[id].Description}");
    }

    /// <summary>C# 14 converts an array to a span in more places than C# 12 does, and prefers the read-only one.</summary>
    [Theory]

    [InlineData("docs/runtime.md")]
    [InlineData("docs/collections.md")]
    public void The_examples_of_the_runtime_call_the_same_methods_on_CSharp_12_and_14(string page)
    {
        const string Given = """
            using Snugcast;
            byte[] row = [], packet = [];

            Header[] headers = [];
            Stream file = Stream.Null;
            """;
        const string Types = "record struct Header(byte Kind, int Length); record struct Rgba(byte R, byte G, byte B, byte A);";
        var blocks = Regex.Matches(Read(page), "```csharp\n(.*?)```", RegexOptions.Singleline).Select(block => block.Groups[1].Value).ToList();
        Assert.NotEmpty(blocks);
        foreach (string code in blocks)
            Assert.Equal(Calls(LanguageVersion.CSharp12, code), Calls(LanguageVersion.Preview, code));

        static string[] Calls(LanguageVersion language, string code)
        {
            SyntaxTree tree = CSharpSyntaxTree.ParseText($"{Code.Usings}\n{Given}\n{code}\n{Types}", new CSharpParseOptions(language));
            var compilation = CSharpCompilation.Create("Example", [tree], Code.References);
            Code.Emit(compilation);
            return [.. tree.GetRoot().DescendantNodes().OfType<InvocationExpressionSyntax>().Select(call => $"{compilation.GetSemanticModel(tree).GetSymbolInfo(call).Symbol}")];
        }
    }

    [Fact]
    public async Task The_readme_shows_real_messages_and_real_fixes()
    {
        var examples = Regex.Matches(Read("README.md"), "```csharp\n(.*?)```\n```\nwarning (SNUG\\d+): (.*?)\n```\n```csharp\n(.*?)```", RegexOptions.Singleline);
        Assert.Equal(2, examples.Count);
        foreach (string[] parts in examples.Select(example => example.Groups.Values.Skip(1).Select(group => group.Value).ToArray()))
        {
            static string Source(string body) => "using Snugcast;\n" + Code.Members($$"""
                record struct Header(byte Kind, int Length);
                List<int> _errors;
                void Run(Stream file, ReadOnlySpan<Header> headers, int[] codes)
                {
                #line 1
                {{body}}}
                """);
            var editor = new Editor(FixesOf(parts[1]), Analyzers);
            Diagnostic found = Assert.Single(await editor.Diagnostics(Source(parts[0])));
            Assert.Equal((parts[1], parts[2]), (found.Id, found.GetMessage()));
            Assert.EndsWith($"#line 1\n{parts[3]}}}\n}}\n", await editor.FixAll(Source(parts[0])));
        }
    }

    [Fact]
    public void Every_link_in_the_manual_leads_to_a_file_and_its_heading()
    {
        foreach (string page in Pages)
        {
            foreach (Match link in Regex.Matches(File.ReadAllText(page), @"\]\(([\w./-]*)(?:#([\w-]+))?\)"))
            {
                string target = link.Groups[1].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page), link.Groups[1].Value);
                Assert.True(Path.Exists(target) && (!link.Groups[2].Success || Anchors(target).Contains(link.Groups[2].Value)), $"{page}: {link}");
            }
        }

        static IEnumerable<string> Anchors(string page) =>
            File.ReadLines(page).Where(line => line.StartsWith('#')).Select(line => Regex.Replace(line.ToLowerInvariant(), @"^#+ |[^\w -]", "").Replace(' ', '-'));
    }

    [Fact]
    public void The_pages_for_users_need_no_word_of_the_engine() =>
        Assert.All(
            Pages.Where(page => Path.GetFileName(page) is not ("architecture.md" or "CONTRIBUTING.md")),
            page => Assert.DoesNotMatch(@"(?i)\b(obligations?|sites?|kept|regions?|the engine)\b", File.ReadAllText(page)));

    [Fact]
    public void The_table_of_length_guards_is_true()
    {
        var rows = Regex.Matches(Read("docs/runtime.md"), @"^\| `(\w+)` \|[^|]*(?:\| (\d|throws) ){4}\|$", RegexOptions.Multiline);
        Assert.Equal(Enum.GetNames<LengthGuard>().Order(), rows.Select(row => row.Groups[1].Value).Order());
        foreach (Match row in rows)
        {
            string Made(int bytes) =>
                Reinterpret.TrySpan(new byte[bytes].AsSpan(), out Span<short> values, out _, Enum.Parse<LengthGuard>(row.Groups[1].Value)) ? $"{values.Length}" : "throws";
            Assert.Equal(row.Groups[2].Captures.Select(cell => cell.Value), new[] { 0, 2, 6, 7 }.Select(Made));
        }
    }

    [Fact]
    public void The_switch_for_errors_lists_every_rule() =>
        Assert.Equal(Rules.Keys.Order(), Regex.Matches(Read("src/Package/build/WarningsAsErrors.props"), @"SNUG\d{4}").Select(id => id.Value));

    private static (Editor Editor, string Source) Example(string id, string heading)
    {
        string page = Read($"docs/rules/{id}.md");
        Match example = Regex.Match(page, $"## {heading}\n\n```(csharp|ini)\n(.*?)```", RegexOptions.Singleline);
        Assert.True(example.Success, heading);
        (string members, string settings) = example.Groups[1].Value == "ini" ? ("", example.Groups[2].Value) : (example.Groups[2].Value, "");

        // A lock or a profile holds from where the page shows it.
        string above = page[..page.IndexOf("\n## ", example.Index)];
        string stored = Regex.Matches(above, "```text\n(version .*?)```", RegexOptions.Singleline).LastOrDefault()?.Groups[1].Value;
        var editor = new Editor(FixesOf(id), Analyzers)
        {
            Settings = settings + (Rules[id].IsEnabledByDefault ? "" : $"dotnet_diagnostic.{id}.severity = warning"),
            StoredFile = stored is null ? null : (id[4] == '1' ? "Snugcast.Layouts.txt" : "Snugcast.Slack.txt", stored),
        };
        return (editor, "using System.Buffers.Binary;\nusing Snugcast;\n" + Code.Members(Regex.Replace(members.TrimEnd(), "^(?=.)", "    ", RegexOptions.Multiline)));
    }

    private static CodeFixProvider FixesOf(string id) => new CodeFixProvider[] { new SettingFixProvider(), new CastFixProvider(), new LayoutLockFixProvider(), new CapacityFixProvider() }
            .SingleOrDefault(fixes => fixes.FixableDiagnosticIds.Contains(id)) ?? new CastFixProvider();

    private static string Read(string file) => File.ReadAllText(Path.Combine(Repository.Root, file));
}
