namespace Snugcast;

public sealed partial class PlainList<T>
{
    /// <summary>How many elements fit before the list must grow.</summary>
    /// <exception cref="ArgumentOutOfRangeException">
    /// The new value is below the count, or more than a list can hold.
    /// </exception>
    public int Capacity
    {
        get => _buffer.Capacity<T>();
        set
        {
            if (value < _count)
                Require.ThrowOutOfRange(nameof(value), value, $"The capacity must be at least the count, {_count}.");
            MoveTo(_buffer.Resized<T>(_count, value));
        }
    }

    /// <summary>
    /// Makes room for more elements. A list that must grow at least doubles, so calls in a loop take linear time.
    /// </summary>
    /// <param name="additional">How many elements will be added.</param>
    /// <exception cref="ArgumentOutOfRangeException">
    /// <paramref name="additional"/> is negative, or more than a list can hold.
    /// </exception>
    public void Reserve(int additional) => MoveTo(_buffer.Reserved<T>(_count, additional, exact: false));

    /// <summary>Makes room for more elements and no others. Calls in a loop take quadratic time.</summary>
    /// <inheritdoc cref="Reserve" path="/param|/exception"/>
    public void ReserveExact(int additional) => MoveTo(_buffer.Reserved<T>(_count, additional, exact: true));

    /// <summary>Lowers the capacity to the count.</summary>
    public void ShrinkToFit() => ShrinkTo(0);

    /// <summary>
    /// Lowers the capacity to the greater of <paramref name="capacity"/> and the count. It never grows.
    /// </summary>
    /// <param name="capacity">The capacity that may stay.</param>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="capacity"/> is negative.</exception>
    public void ShrinkTo(int capacity)
    {
        Require.NotNegative(capacity);

        // Storage that came from another element type may be too small for one value, yet not empty.
        if (Capacity >= capacity)
            Capacity = Math.Max(capacity, _count);
    }

    /// <summary>Empties the list for reuse, and lowers its capacity only if that is above a cap.</summary>
    /// <param name="maxCapacity">The capacity that may stay.</param>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="maxCapacity"/> is negative.</exception>
    public void ClearAndShrink(int maxCapacity)
    {
        Require.NotNegative(maxCapacity);
        Clear();
        ShrinkTo(maxCapacity);
    }

    private void MoveTo(RawBuffer buffer)
    {
        _isUntouched &= buffer.Is(_buffer);
        _buffer = buffer;
    }
}
