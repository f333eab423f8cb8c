namespace Snugcast.Analyzers.Capacity;

/// <summary>Tells from text alone which code is not worth walking or binding. It decides no verdict.</summary>
internal static class Spelling
{
    /// <summary>False if none of the words is in the code. A name may also be written with Unicode escapes.</summary>
    public static bool MayHave(SyntaxNode code, List<string> words, CancellationToken cancellation)
    {
        string text = code.SyntaxTree.GetText(cancellation).ToString(code.Span);
        return words.Exists(text.Contains) || text.Contains(@"\u") || text.Contains(@"\U");
    }
}
