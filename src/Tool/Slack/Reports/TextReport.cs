using Snugcast.Analyzers.Profiles;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace Snugcast.Tool.Slack.Reports;

/// <summary>The report as a table. A terminal gets colours and names that fit it, and a pipe gets plain text.</summary>
internal sealed class TextReport(IAnsiConsole console, bool isTerminal)
{
    private const int BarWidth = 10;

    /// <summary>What the columns beside the owner and the kind take.</summary>
    private const int OtherColumns = 38;

    private static readonly Style Dim = new(decoration: Decoration.Dim),
        Bold = new(decoration: Decoration.Bold);

    public static void Print(SlackReport report, string next)
    {
        if (Console.IsOutputRedirected)
            Console.Write(Plain(report, next));
        else
            new TextReport(AnsiConsole.Console, isTerminal: true).Write(report, next);
    }

    private static string Plain(SlackReport report, string next)
    {
        using var text = new StringWriter();
        IAnsiConsole plain = AnsiConsole.Create(
            new()
            {
                Out = new AnsiConsoleOutput(text),
                Ansi = AnsiSupport.No,
                ColorSystem = ColorSystemSupport.NoColors,
                Enrichment = new() { UseDefaultEnrichers = false },
            }
        );
        plain.Profile.Width = short.MaxValue;
        new TextReport(plain, isTerminal: false).Write(report, next);
        return string.Join(Environment.NewLine, text.ToString().Split('\n').Select(line => line.TrimEnd()));
    }

    private void Write(SlackReport report, string next)
    {
        Line(
            $"Live heap: {ByteSize.Text(report.LiveBytes)} in {report.LiveObjects:N0} objects. "
                + $"Unused: {ByteSize.Text(report.UnusedBytes)}. A trim frees "
                + $"{ByteSize.Text(report.ReclaimableBytes)}.",
            Bold
        );
        if (report.Owners.Count + report.Folded.Count > 0)
            WriteOwners(report);
        if (report.Arrays.Count > 0)
            WriteArrays(report.Arrays);

        Line("");
        foreach (UnreadRow unread in report.Unread)
            Line(
                $"Unread: {unread.Instances:N0} of {unread.Collection}, whose private fields are not as "
                    + "expected. They are in no figure above.",
                new(Color.Yellow)
            );
        Line(next);
    }

    private void WriteOwners(SlackReport report)
    {
        const string Owner = "Owner, and what holds it";

        // A narrow terminal does without the kind of collection.
        int room = RoomBeside(report.Owners.Select(row => row.Collection));
        bool showsKind = room >= Owner.Length;
        room = showsKind ? room : Math.Max(Owner.Length, console.Profile.Width - OtherColumns);
        T[] Shown<T>(params T[] cells) => showsKind ? cells : [cells[0], .. cells[2..]];

        Table table = NewTable(Shown(Owner, "Collection", "Instances", "In use", "Trim frees"));
        foreach (OwnerRow row in report.Owners)
            table.AddRow(
                Shown<IRenderable>(
                    Names(row.Owner, row.Holder, room),
                    new Text(row.Collection),
                    new Text($"{row.Instances:N0}"),
                    Bar(row),
                    new Text(ByteSize.Text(row.ReclaimableBytes), Bold)
                )
            );

        foreach (FoldedRow row in report.Folded)
        {
            string what = row.Reason switch
            {
                SlackReport.Tiny => "(tiny collections)",
                SlackReport.Doubling => "(ordinary doubling)",
                _ => "(other owners)",
            };
            table.AddRow(
                Shown(
                    new Text(what, Dim),
                    Text.Empty,
                    new Text($"{row.Instances:N0}", Dim),
                    Text.Empty,
                    new Text(ByteSize.Text(row.ReclaimableBytes), Dim)
                )
            );
        }

        Line("");
        console.Write(table);
    }

    private void WriteArrays(IReadOnlyList<ArrayRow> arrays)
    {
        Table table = NewTable("Owner of large plain arrays", "Type", "Instances", "Size");
        string TypeOf(ArrayRow row) => Fit(row.Type[(row.Type.LastIndexOf('.') + 1)..], 20);
        int room = RoomBeside(arrays.Select(TypeOf)) + BarWidth;
        foreach (ArrayRow row in arrays)
            table.AddRow(
                Names(row.Owner, row.Holder, room),
                new Text(TypeOf(row)),
                new Text($"{row.Instances:N0}"),
                new Text(ByteSize.Text(row.Bytes))
            );

        Line("");
        console.Write(table);
    }

    private static Table NewTable(params string[] headings)
    {
        Table table = new Table().NoBorder();
        foreach (string heading in headings)
        {
            var column = new TableColumn(new Text(heading, new(decoration: Decoration.Underline)))
                .NoWrap()
                .Padding(0, 0, 2, 0);
            table.AddColumn(heading is "Instances" or "Trim frees" or "Size" ? column.RightAligned() : column);
        }

        return table;
    }

    private int RoomBeside(IEnumerable<string> kinds) =>
        Math.Max(16, console.Profile.Width - OtherColumns - kinds.Append("Collection").Max(kind => kind.Length));

    /// <summary>Names are given as text, never as markup.</summary>
    private Paragraph Names(string owner, string? holder, int room)
    {
        var names = new Paragraph(Fit(owner, room));
        return holder is null ? names : names.Append($"\n  in {Fit(holder, room - 5)}", Dim);
    }

    /// <summary>The end of a name says the most.</summary>
    private string Fit(string name, int room) => isTerminal && name.Length > room ? $"…{name[^(room - 1)..]}" : name;

    private Paragraph Bar(OwnerRow row)
    {
        int used = (int)Math.Min(BarWidth, Math.Round((double)BarWidth * row.Count / row.Capacity));
        (char full, char free) = isTerminal && console.Profile.Capabilities.Unicode ? ('█', '░') : ('#', '.');
        return new Paragraph(new string(full, used), new(Color.Green)).Append(
            new string(free, BarWidth - used),
            new(Color.Red)
        );
    }

    private void Line(string text, Style? style = null)
    {
        console.Write(new Text(text, style));
        console.WriteLine();
    }
}
