namespace Snugcast.Analyzers.Compiler;

internal static class Paths
{
    /// <summary>The last part of a path, which may come from a system with the other kind of slash.</summary>
    public static string FileName(string path) => path.Substring(path.LastIndexOfAny(['/', '\\']) + 1);
}
