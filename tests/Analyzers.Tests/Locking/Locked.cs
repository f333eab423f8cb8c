using Microsoft.CodeAnalysis;
using Snugcast.Analyzers.Configuration;
using Snugcast.Analyzers.Locking;
using Snugcast.CodeFixes.Layouts;

namespace Snugcast.Analyzers.Tests.Locking;

/// <summary>A project of one file, with a layout lock.</summary>
public static class Locked
{
    public static Editor With(string lockFile, string settings = "") =>
        new(new LayoutLockFixProvider(), new LayoutLockAnalyzer(), new ConfigurationAnalyzer()) { StoredFile = (LockFile.Name, lockFile), Settings = settings };

    public static string Source(string types)
    {
        string source = $"using Snugcast;\n{Code.Usings}\n{types}";
        Assert.DoesNotContain(Code.Compile(source).GetDiagnostics(), found => found.Severity == DiagnosticSeverity.Error);
        return source;
    }

    public static Task<string> Fill(string types, string lockFile = "") => With(lockFile).FixAllInStoredFile(Source(types));

    public static async Task<string[]> Messages(string types, string lockFile) =>
        [.. (await With(lockFile).Diagnostics(Source(types))).Select(found => $"{found.Id} {found.GetMessage()}")];
}
