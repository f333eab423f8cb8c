using System.Diagnostics;

namespace Snugcast.Tool.Slack.Reports;

/// <summary>Shows on stderr that a long walk is getting on. A short one shows nothing.</summary>
internal sealed class WalkProgress : IDisposable
{
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private TimeSpan _due = TimeSpan.FromSeconds(2);
    private int _shown;

    public void Report(long objects)
    {
        if (_clock.Elapsed < _due)
            return;

        // A log gets a line now and then, and a terminal has one line rewritten.
        string text = $"Walking the heap: {objects:N0} objects so far";
        Console.Error.Write(Console.IsErrorRedirected ? text + Environment.NewLine : $"\r{text}");
        (_due, _shown) = (_clock.Elapsed + TimeSpan.FromSeconds(Console.IsErrorRedirected ? 5 : 0.2), text.Length);
    }

    public void Dispose()
    {
        if (_shown > 0 && !Console.IsErrorRedirected)
            Console.Error.Write($"\r{new string(' ', _shown)}\r");
    }
}
