using Microsoft.CodeAnalysis.Text;
using Snugcast.Analyzers.Locking;

namespace Snugcast.CodeFixes.Layouts;

/// <summary>Changes the text of a lock file. Every line that is not about the change stays as it is.</summary>
internal static class LockEdits
{
    private static readonly string Preamble =
        "# Snugcast's layout lock. A field's columns are offset, size, type, byte order and name.\n"
        + $"version {LockFile.Version}";

    /// <param name="file">The lock.</param>
    /// <param name="found">The layouts that each target framework lacks. One may be there many times.</param>
    public static SourceText Add(LockFile file, IEnumerable<LockEntry> found)
    {
        if (file.VersionLine is not { } version)
        {
            string start = file.Text.Lines[file.Text.Lines.Count - 1].Span.IsEmpty ? "" : "\n";
            return Add(LockFile.Of(Apply(file, [(new(file.Text.Length, 0), $"{start}{Preamble}\n")])), found);
        }

        (List<(TextSpan, string)> tables, List<(TextSpan, string)> entries) = ([], []);
        foreach (
            LockEntry entry in found
                .GroupBy(each => each.Name)
                .SelectMany(same => Merge(file, same))
                .OrderBy(each => each.Heading, StringComparer.Ordinal)
        )
        {
            if (file.Find(entry.Name, entry.Framework) is { } known)
            {
                tables.Add((new(known.Span.End, 0), entry.Body));
            }
            else
            {
                LockEntry? above = file.Entries.FindLast(each =>
                    string.CompareOrdinal(each.Heading, entry.Heading) < 0
                );
                entries.Add((new(above?.Span.End ?? version.End, 0), $"\n\n{entry}"));
            }
        }

        return Apply(file, [.. tables, .. entries]);
    }

    public static SourceText Replace(LockFile file, LockEntry entry) =>
        file.Find(entry.Name, entry.Framework) is { } known
            ? Apply(file, [(known.Span, known.Heading + entry.Body)])
            : file.Text;

    /// <summary>One entry serves all target frameworks, unless <c>#if</c> makes their layouts differ.</summary>
    private static IEnumerable<LockEntry> Merge(LockFile file, IGrouping<string, LockEntry> found)
    {
        bool differ =
            file.Entries.Exists(known => known.Name == found.Key && known.Framework is not null)
            || found
                .SelectMany(entry => entry.Tables)
                .GroupBy(table => table.Key, table => table.Value.ToString())
                .Any(texts => texts.Distinct().Count() > 1);
        string? FrameworkOf(LockEntry entry) =>
            file.Find(entry.Name, entry.Framework) is { } known ? known.Framework
            : differ ? entry.Framework
            : null;

        foreach (IGrouping<string?, LockEntry> same in found.GroupBy(FrameworkOf))
        {
            (var merged, LockEntry? locked) = (new LockEntry(found.Key, same.Key), file.Find(found.Key, same.Key));
            foreach (KeyValuePair<LayoutForm, LayoutTable> table in same.SelectMany(entry => entry.Tables))
            {
                if (locked?.Tables.ContainsKey(table.Key) != true)
                    merged.Tables[table.Key] = table.Value;
            }

            yield return merged;
        }
    }

    private static SourceText Apply(LockFile file, List<(TextSpan Span, string Text)> edits) =>
        file.Text.WithChanges(
            edits
                .OrderBy(edit => edit.Span.Start)
                .Select(edit => new TextChange(edit.Span, edit.Text.Replace("\n", file.Text.NewLine())))
        );
}
