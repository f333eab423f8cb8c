using System.Text.RegularExpressions;

namespace Snugcast.Tool;

/// <summary>
/// Names come from files that anyone may have made. Escaped, they cannot steer a terminal or add a line.
/// </summary>
internal static partial class Printable
{
    public static string Text(string text) => Unprintable().Replace(text, Escape);

    /// <summary>Also without the spaces and the <c>#</c> that a profile would read as its own.</summary>
    public static string Word(string text) => text.Length == 0 ? "?" : WordBreak().Replace(Text(text), Escape);

    public static string Ascii(string text) => BeyondAscii().Replace(text, Escape);

    private static string Escape(Match character) => $"\\u{(int)character.Value[0]:X4}";

    [GeneratedRegex(@"[\p{C}\p{Zl}\p{Zp}]")]
    private static partial Regex Unprintable();

    [GeneratedRegex(@"[\s#]")]
    private static partial Regex WordBreak();

    [GeneratedRegex("[^ -~]")]
    private static partial Regex BeyondAscii();
}
