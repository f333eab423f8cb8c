namespace Tour;

/// <summary>SNUG2007: Snugcast.Slack.txt beside this file is an example of what a measurement shows.</summary>
public sealed class Parser
{
    private readonly Stack<string> _openNodes = new();

    public void Open(string tag) => _openNodes.Push(tag);

    public void Finish() => _openNodes.Clear();
}
