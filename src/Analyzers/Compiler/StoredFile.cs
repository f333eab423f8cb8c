using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Text;

namespace Snugcast.Analyzers.Compiler;

/// <summary>
/// What the layout lock and the slack profile share: lines of words, with <c>#</c> comments, after a line that gives
/// the format's version.
/// </summary>
internal abstract class StoredFile
{
    /// <summary>A group for <see cref="Number"/>, too short to overflow it.</summary>
    protected const string Digits = "([0-9]{1,15})";

    private readonly int _version;

    protected StoredFile(SourceText text, int version) => (Text, _version) = (text, version);

    public SourceText Text { get; }

    /// <summary>Null if the file has nothing but comments.</summary>
    public TextLine? VersionLine { get; private set; }

    /// <summary>The first line that cannot be read. The whole file is then ignored.</summary>
    public (TextLine Line, string Reason)? Problem { get; private set; }

    public static AdditionalText? Find(AnalyzerOptions options, string name) =>
        options.AdditionalFiles.FirstOrDefault(file => IsNamed(file.Path, name));

    public static bool IsNamed(string? path, string name) =>
        path is not null && Paths.FileName(path).Equals(name, StringComparison.OrdinalIgnoreCase);

    protected static long Number(Group digits) => long.Parse(digits.Value, CultureInfo.InvariantCulture);

    /// <summary>
    /// Takes in one line, whose words are parted by single spaces. Gives what is wrong with it, if anything.
    /// </summary>
    protected abstract string? Read(string words, TextLine line);

    protected void Refuse(TextLine line, string reason) => Problem ??= (line, reason);

    protected void ReadLines()
    {
        foreach (TextLine line in Text.Lines.TakeWhile(_ => Problem is null))
        {
            string content = line.ToString().TrimStart('\uFEFF').Split('#')[0];
            string words = string.Join(" ", content.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
            if (words.Length > 0 && (VersionLine is null ? ReadVersion(words, line) : Read(words, line)) is { } reason)
                Refuse(line, reason);
        }
    }

    private string? ReadVersion(string words, TextLine line)
    {
        VersionLine = line;
        return Regex.Match(words, "^version ([1-9][0-9]{0,8})$") is not { Success: true } stated
                ? $"is not 'version {_version}'. Correct it"
            : Number(stated.Groups[1]) > _version
                ? $"states format version {stated.Groups[1]}, which is newer than this Snugcast. Use a newer one"
            : null;
    }
}
