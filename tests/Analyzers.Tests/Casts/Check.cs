using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Snugcast.Analyzers.Casts;

namespace Snugcast.Analyzers.Tests.Casts;

/// <summary>Checks the marked members of a class that also declares the types that most tests need.</summary>
public static class Check
{
    public const string Types = """
        public struct Padded { public byte Kind; public int Value; }
        public struct Rgba { public byte R, G, B, A; }
        public struct Flagged { public bool On; public byte Rest; }
        public struct Holder { public object Item; }
        public enum Small : byte { One = 1 }

        """;

    public static DiagnosticAnalyzer[] Analyzers => [new CastAnalyzer(), new UncheckedCastAnalyzer()];

    public static string Source(string members) =>
        "using System.Diagnostics;\nusing System.Security.Cryptography;\nusing System.Text;\nusing CommunityToolkit.HighPerformance;\nusing Snugcast;\n" + Code.Members(Types + members);

    public static Task Warnings(string members, string editorConfig = null) =>
        new Verify<CastAnalyzer>(Source(members), editorConfig) { WarningsOnly = true }.RunAsync();

    /// <summary>With <paramref name="bad"/> for each <c>#</c>, the rule warns at the <c>[|marked|]</c> span. With <paramref name="good"/>, all is silent.</summary>
    public static async Task Twins(string rule, string bad, string good, string members)
    {
        await Warnings(members.Replace("#", bad).Replace("[|", $"{{|{rule}:").Replace("|]", "|}"));
        await Warnings(members.Replace("#", good).Replace("[|", "").Replace("|]", ""));
    }

    /// <summary>Suggestions and hidden diagnostics too, but not the rule that is off by default.</summary>
    public static Task All(string members) => new Verify<CastAnalyzer>(Source(members)) { Also = new UncheckedCastAnalyzer(), DisabledDiagnostics = { "SNUG1104" } }.RunAsync();

    public static async Task<Diagnostic> Single(string members) =>
        Assert.Single(await new Editor(null, Analyzers).Diagnostics(Source(members)), found => found.Severity == DiagnosticSeverity.Warning);
}
