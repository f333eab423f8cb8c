using System.Text;
using System.Text.Json;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Snugcast.Tool.Tests;

public sealed class BaselineCommandTests : IDisposable
{
    private const string Entry = """[assembly: System.Diagnostics.CodeAnalysis.SuppressMessage("Snugcast.Casts", "SNUG1001", Justification = "Baseline", Scope = "member", Target = "~M:App.Read")]""";

    private readonly string _folder = Directory.CreateTempSubdirectory("baseline-").FullName;

    private string Suppressions => Path.Combine(_folder, "GlobalSuppressions.cs");

    [Fact]
    public void Each_member_and_rule_gets_one_entry_however_often_it_runs()
    {
        object[] results = [Result("SNUG1001", "M:App.Read"), Result("SNUG1001", "M:App.Read"), Result("CS0168", "M:App.Read")];

        Assert.StartsWith("Added 1 entry", Baseline(results).Succeeds());
        Assert.StartsWith("Added 0 entries", Baseline(results).Succeeds());
        Assert.Equal([Entry], File.ReadAllLines(Suppressions)[1..]);
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-8", false)]
    [InlineData("utf-16", true)]
    [InlineData("latin1", false)]
    public void What_the_file_holds_stays_byte_for_byte(string encodingName, bool hasMark)
    {
        const string Head = "// Café\r\nusing System.Diagnostics.CodeAnalysis;\r\n[assembly: SuppressMessage(\"Style\", \"SNUG2004:Regrown\", Target = \"~M:App.Grow\")]\r\n", Tail = "\r\nclass Helper { }";
        Encoding encoding = Encoding.GetEncoding(encodingName);
        byte[] Saved(string text) => [.. hasMark ? encoding.Preamble : [], .. encoding.GetBytes(text)];
        File.WriteAllBytes(Suppressions, Saved(Head + Tail));

        Baseline(Result("SNUG1001", "M:App.Read"), Result("SNUG2004", "M:App.Grow")).Succeeds();

        Assert.Equal(Saved($"{Head}{Entry}\r\n{Tail}"), File.ReadAllBytes(Suppressions));
    }

    [Fact]
    public void Text_from_a_log_cannot_become_code()
    {
        const string Hostile = "M:A\")] class Evil { } //\\\n\u2028é";

        Baseline(Result("SNUG1001", Hostile)).Succeeds();

        CompilationUnitSyntax file = CSharpSyntaxTree.ParseText(File.ReadAllText(Suppressions)).GetCompilationUnitRoot();
        Assert.Empty(file.Members);
        Assert.Equal($"~{Hostile}", file.DescendantNodes().OfType<LiteralExpressionSyntax>().Last().Token.ValueText);
    }

    [Fact]
    public void A_changed_layout_a_bad_setting_and_what_is_suppressed_get_no_entry()
    {
        object suppressed = new { ruleId = "SNUG1001", suppressions = new[] { new { kind = "inSource" } } };

        Assert.Contains("Left out: SNUG0001, SNUG1018.", Baseline(Result("SNUG1018", "T:Header"), Result("SNUG0001", null), suppressed).Succeeds());
        Assert.False(File.Exists(Suppressions));
    }

    [Theory]
    [InlineData("")]
    [InlineData("{}")]
    [InlineData("[1]")]
    [InlineData("""{"runs":[{"results":[{"ruleId":7}]}]}""")]
    public void Another_kind_of_file_is_refused(string text)
    {
        File.WriteAllText(Path.Combine(_folder, "log.sarif"), text);

        Command.Run(_folder, "baseline", "log.sarif").IsRefused("is no SARIF log");
    }

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    private static object Result(string ruleId, string target) => new { ruleId, properties = new { customProperties = new { SuppressionTarget = target } } };

    private Command Baseline(params object[] results)
    {
        File.WriteAllText(Path.Combine(_folder, "log.sarif"), JsonSerializer.Serialize(new { version = "2.1.0", runs = new[] { new { results } } }));
        return Command.Run(_folder, "baseline", "log.sarif");
    }
}
