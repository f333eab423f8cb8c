using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace Snugcast.Tool.Baselines;

/// <summary>
/// A <c>GlobalSuppressions.cs</c>. Lines are only ever added to it, and every byte that it has stays.
/// </summary>
internal sealed class SuppressionFile
{
    private const string Heading =
        "// Findings that were there before Snugcast was adopted. Delete a line to see its finding again.";

    private readonly Encoding _encoding;
    private readonly byte[] _preamble;
    private readonly SourceText _text;
    private readonly CompilationUnitSyntax _root;
    private readonly HashSet<LoggedFinding> _known;

    public SuppressionFile(byte[] contents)
    {
        // Latin-1 gives each byte back as it was, whatever the file's real encoding is. All that is added is ASCII.
        Encoding? marked = Array.Find([Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode], each =>
            contents.AsSpan().StartsWith(each.Preamble)
        );
        _preamble = marked?.GetPreamble() ?? [];
        _encoding =
            marked is UnicodeEncoding ? marked
            : System.Text.Unicode.Utf8.IsValid(contents) ? Encoding.UTF8
            : Encoding.Latin1;
        _text = SourceText.From(_encoding.GetString(contents.AsSpan(_preamble.Length)));
        _root = CSharpSyntaxTree.ParseText(_text).GetCompilationUnitRoot();
        _known = [.. _root.AttributeLists.SelectMany(list => list.Attributes).Select(Read).OfType<LoggedFinding>()];
    }

    public bool Has(LoggedFinding finding) => _known.Contains(finding);

    /// <summary>The contents, with a line for each finding.</summary>
    public byte[] With(IEnumerable<(LoggedFinding Finding, string Category)> findings)
    {
        string newLine = _text.ToString().Contains("\r\n", StringComparison.Ordinal) ? "\r\n" : "\n";
        string lines = string.Concat(findings.Select(each => Line(each.Finding, each.Category) + newLine));

        // An assembly's attributes have to come before any type or namespace.
        int place = _root.Members is [var first, ..] ? first.FullSpan.Start : _text.Length;
        string before =
            _text.Length == 0 ? Heading + newLine
            : place > 0 && _text[place - 1] != '\n' ? newLine
            : "";
        return [.. _preamble, .. _encoding.GetBytes(_text.ToString().Insert(place, before + lines))];
    }

    private static string Line(LoggedFinding finding, string category) =>
        $"[assembly: System.Diagnostics.CodeAnalysis.SuppressMessage({Literal(category)}, {Literal(finding.Rule)}, "
        + $"Justification = \"Baseline\", Scope = \"{(finding.Target is ['T', ..] ? "type" : "member")}\", "
        + $"Target = {Literal($"~{finding.Target}")})]";

    private static string Literal(string text) => Printable.Ascii(SymbolDisplay.FormatLiteral(text, quote: true));

    /// <summary>An editor writes the rule as <c>SNUG1001:its title</c>.</summary>
    private static LoggedFinding? Read(AttributeSyntax attribute)
    {
        static string? Value(AttributeArgumentSyntax? argument) =>
            (argument?.Expression as LiteralExpressionSyntax)?.Token.ValueText;
        return attribute.ArgumentList?.Arguments is [_, var rule, ..] arguments && Value(rule) is { } id
            ? new(
                id.Split(':')[0].Trim(),
                Value(arguments.FirstOrDefault(argument => argument.NameEquals?.Name.Identifier.ValueText == "Target"))
                    ?.TrimStart('~')
            )
            : null;
    }
}
