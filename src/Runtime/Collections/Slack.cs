namespace Snugcast;

/// <summary>
/// How much unused capacity a collect may leave, to save the copy that would remove it. The default allows none.
/// </summary>
public readonly struct Slack : IEquatable<Slack>
{
    private readonly int _elements;
    private readonly int _percent;

    private Slack(int elements, int percent) => (_elements, _percent) = (elements, percent);

    /// <summary>No unused capacity.</summary>
    public static Slack None => default;

    /// <summary>Whether two values state the same bound.</summary>
    public static bool operator ==(Slack left, Slack right) => left.Equals(right);

    /// <summary>Whether two values state different bounds.</summary>
    public static bool operator !=(Slack left, Slack right) => !left.Equals(right);

    /// <summary>Allows a fixed number of unused elements.</summary>
    /// <param name="count">The most elements that may be unused.</param>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="count"/> is negative.</exception>
    public static Slack Elements(int count)
    {
        Require.NotNegative(count);
        return new Slack(count, 0);
    }

    /// <summary>Allows unused capacity in proportion to the count.</summary>
    /// <param name="percent">The most that may be unused, as a share of the count: 100 allows twice the count.</param>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="percent"/> is negative.</exception>
    public static Slack Percent(int percent)
    {
        Require.NotNegative(percent);
        return new Slack(0, percent);
    }

    /// <summary>The largest capacity that this bound allows.</summary>
    /// <param name="count">The number of elements held.</param>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="count"/> is negative.</exception>
    public int MaxCapacity(int count)
    {
        Require.NotNegative(count);
        return (int)Math.Min(int.MaxValue, (long)count + _elements + ((long)count * _percent / 100));
    }

    /// <inheritdoc/>
    public bool Equals(Slack other) => _elements == other._elements && _percent == other._percent;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is Slack other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => _elements - _percent;

    /// <inheritdoc/>
    public override string ToString() => _percent > 0 ? $"{_percent}%" : $"{_elements} elements";
}
