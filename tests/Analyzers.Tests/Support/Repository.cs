using System.Runtime.CompilerServices;

namespace Snugcast.Analyzers.Tests.Support;

/// <summary>The checkout that the tests were built from.</summary>
public static class Repository
{
    public static readonly string Root = Path.GetFullPath(Path.Combine(ThisFile(), "..", "..", "..", ".."));

    private static string ThisFile([CallerFilePath] string path = "") => path;
}
