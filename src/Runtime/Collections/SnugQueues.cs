namespace Snugcast;

/// <summary>Controls the capacity of a <see cref="Queue{T}"/> or a <see cref="Stack{T}"/>.</summary>
/// <remarks>
/// A null collection throws <see cref="ArgumentNullException"/>, and a negative or overflowing size throws
/// <see cref="ArgumentOutOfRangeException"/>, before anything changes.
/// .NET Framework cannot reserve in these collections, and does not shrink one that is 90% full.
/// </remarks>
public static class SnugQueues
{
    /// <summary>Lowers the capacity to the count.</summary>
    /// <param name="queue">The queue.</param>
    /// <returns><paramref name="queue"/>.</returns>
    public static Queue<T> ShrinkToFit<T>(this Queue<T> queue)
    {
        queue.ShrinkTo(0);
        return queue;
    }

    /// <summary>
    /// Lowers the capacity to the greater of <paramref name="capacity"/> and the count. It never grows.
    /// </summary>
    /// <param name="queue">The queue.</param>
    /// <param name="capacity">The capacity that may stay.</param>
    public static void ShrinkTo<T>(this Queue<T> queue, int capacity)
    {
        Require.NotNull(queue);
        Resizers<T>.Queue.ShrinkTo(queue, queue.Count, capacity);
    }

    /// <summary>Empties the queue for reuse, and lowers its capacity only if that is above a cap.</summary>
    /// <param name="queue">The queue.</param>
    /// <param name="maxCapacity">The capacity that may stay.</param>
    public static void ClearAndShrink<T>(this Queue<T> queue, int maxCapacity)
    {
        Require.NotNull(queue);
        Resizers<T>.Queue.ClearAndShrink(queue, queue.Count, maxCapacity, static full => full.Clear());
    }

    /// <summary>Makes room for more elements. A queue that must grow at least doubles.</summary>
    /// <param name="queue">The queue.</param>
    /// <param name="additional">How many elements will be added.</param>
    public static void Reserve<T>(this Queue<T> queue, int additional)
    {
        Require.NotNull(queue);
        Resizers<T>.Queue.Reserve(queue, queue.Count, additional);
    }

    /// <summary>Lowers the capacity to the count.</summary>
    /// <param name="stack">The stack.</param>
    /// <returns><paramref name="stack"/>.</returns>
    public static Stack<T> ShrinkToFit<T>(this Stack<T> stack)
    {
        stack.ShrinkTo(0);
        return stack;
    }

    /// <summary>
    /// Lowers the capacity to the greater of <paramref name="capacity"/> and the count. It never grows.
    /// </summary>
    /// <param name="stack">The stack.</param>
    /// <param name="capacity">The capacity that may stay.</param>
    public static void ShrinkTo<T>(this Stack<T> stack, int capacity)
    {
        Require.NotNull(stack);
        Resizers<T>.Stack.ShrinkTo(stack, stack.Count, capacity);
    }

    /// <summary>Empties the stack for reuse, and lowers its capacity only if that is above a cap.</summary>
    /// <param name="stack">The stack.</param>
    /// <param name="maxCapacity">The capacity that may stay.</param>
    public static void ClearAndShrink<T>(this Stack<T> stack, int maxCapacity)
    {
        Require.NotNull(stack);
        Resizers<T>.Stack.ClearAndShrink(stack, stack.Count, maxCapacity, static full => full.Clear());
    }

    /// <summary>Makes room for more elements. A stack that must grow at least doubles.</summary>
    /// <param name="stack">The stack.</param>
    /// <param name="additional">How many elements will be added.</param>
    public static void Reserve<T>(this Stack<T> stack, int additional)
    {
        Require.NotNull(stack);
        Resizers<T>.Stack.Reserve(stack, stack.Count, additional);
    }
}
