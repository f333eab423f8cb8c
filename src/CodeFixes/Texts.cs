using Microsoft.CodeAnalysis.Text;

namespace Snugcast.CodeFixes;

internal static class Texts
{
    /// <summary>The line ending that a file uses.</summary>
    public static string NewLine(this SourceText text) =>
        text.Lines.Count > 1 ? text.ToString(TextSpan.FromBounds(text.Lines[0].End, text.Lines[1].Start)) : "\n";
}
