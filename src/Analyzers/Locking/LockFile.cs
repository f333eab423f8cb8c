using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.Text;
using Snugcast.Analyzers.Compiler;

namespace Snugcast.Analyzers.Locking;

/// <summary>The layouts of one struct.</summary>
/// <param name="Name">Its full name.</param>
/// <param name="Framework">The one target framework that it holds for, or null for all.</param>
internal sealed record LockEntry(string Name, string? Framework)
{
    public Dictionary<LayoutForm, LayoutTable> Tables { get; } = [];

    /// <summary>Its lines, if it was read from a file.</summary>
    public TextSpan Span { get; set; }

    public string Heading => $"struct {Name}{(Framework is null ? "" : $" for {Framework}")}";

    /// <summary>The lines below the heading. Forms that agree share a table.</summary>
    public string Body =>
        string.Concat(
            from form in LayoutForm.All
            where Tables.ContainsKey(form)
            group form by Tables[form].ToString() into same
            select $"\n  {string.Join(", ", same)}: {same.Key}"
        );

    public override string ToString() => Heading + Body;
}

/// <summary>Reads <c>Snugcast.Layouts.txt</c>. <c>docs/formats.md</c> gives the format.</summary>
internal sealed class LockFile : StoredFile
{
    public const string Name = "Snugcast.Layouts.txt";

    public const int Version = 1;

    private static readonly ConditionalWeakTable<SourceText, LockFile> Known = new();

    private static readonly Regex Heading = new(@"^struct (.+?)(?: for (\S+))?$");
    private static readonly Regex Forms = new($"^(?:((?:marshalled )?(?:64|32)-bit)(?:, ?)?)+: {Digits} bytes?$");
    private static readonly Regex Row = new($@"^{Digits} {Digits} (?:padding|(\S+) (big|little|native|-) (\S+))$");

    private readonly Dictionary<(string Name, string? Framework), LockEntry> _byName = [];
    private LayoutTable? _table;

    private LockFile(SourceText text)
        : base(text, Version)
    {
        ReadLines();
        if (Entries.Find(entry => entry.Tables.Count == 0) is { } empty)
            Refuse(
                text.Lines.GetLineFromPosition(empty.Span.Start),
                "starts an entry that has no layout. Correct or delete it"
            );
    }

    /// <summary>In the order of the file.</summary>
    public List<LockEntry> Entries { get; } = [];

    /// <summary>The editor keeps a file's text from one keystroke to the next, so it is read once.</summary>
    public static LockFile Of(SourceText text) => Known.GetValue(text, static fresh => new(fresh));

    public LockEntry? Find(string name, string? framework) =>
        _byName.TryGetValue((name, framework), out LockEntry? entry) || _byName.TryGetValue((name, null), out entry)
            ? entry
            : null;

    protected override string? Read(string words, TextLine line)
    {
        if (Heading.Match(words) is { Success: true, Groups: var heading })
            return Start(new(heading[1].Value, heading[2].Success ? heading[2].Value : null) { Span = line.Span });

        if (Entries.LastOrDefault() is not { } entry)
            return "comes before any struct. Correct or delete it";

        entry.Span = TextSpan.FromBounds(entry.Span.Start, line.End);
        if (_table is not null && Row.Match(words) is { Success: true, Groups: var row })
        {
            _table.Rows.Add(
                new(
                    Number(row[1]),
                    Number(row[2]),
                    row[3].Success ? row[3].Value : LayoutRow.Padding,
                    row[4].Value,
                    row[5].Value
                )
            );
            return null;
        }

        if (Forms.Match(words) is not { Success: true, Groups: var forms })
            return "is no heading and no field. Correct it, or delete its entry";

        _table = new(Number(forms[2]), []);
        foreach (Capture name in forms[1].Captures)
        {
            LayoutForm form = Array.Find(LayoutForm.All, each => each.ToString() == name.Value);
            if (entry.Tables.ContainsKey(form))
                return $"gives a second {form} layout. Correct it, or delete its entry";
            entry.Tables[form] = _table;
        }

        return null;
    }

    private string? Start(LockEntry entry)
    {
        if (_byName.ContainsKey((entry.Name, entry.Framework)))
            return $"starts a second entry for '{entry.Name}'. Correct it by deleting one";

        (_byName[(entry.Name, entry.Framework)], _table) = (entry, null);
        Entries.Add(entry);
        return null;
    }
}
