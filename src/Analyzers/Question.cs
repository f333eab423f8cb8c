namespace Snugcast.Analyzers;

/// <summary>The key of a remembered answer. The runtime has a dictionary of classes ready, and would have to compile one of tuples.</summary>
internal sealed class Question(string name, object subject, int variant)
{
    private readonly string _name = name;
    private readonly object _subject = subject;
    private readonly int _variant = variant;

    public override bool Equals(object? obj) =>
        obj is Question other && _name == other._name && _variant == other._variant && _subject.Equals(other._subject);

    public override int GetHashCode() => _subject.GetHashCode() + _variant;
}
