using Snugcast.Verdicts;
#if NET
using System.Runtime.InteropServices;
#endif

namespace Snugcast;

public static partial class Reinterpret
{
    /// <summary>A new array that holds the bytes of <paramref name="source"/>, which may have any alignment.</summary>
    /// <exception cref="ReinterpretException">The pair is unsound, or the length or a value is wrong.</exception>
    public static TTo[] ToArray<TFrom, TTo>(ReadOnlySpan<TFrom> source, LengthGuard guard = LengthGuard.AllOrNothing)
        where TFrom : struct
        where TTo : struct => ToArray<TFrom, TTo>(source, Assumptions.None, guard);

    /// <summary>
    /// As <see cref="ToArray{TFrom, TTo}(ReadOnlySpan{TFrom}, LengthGuard)"/>, less the checks that <c>assume</c>
    /// waives.
    /// </summary>
    public static TTo[] ToArray<TFrom, TTo>(
        ReadOnlySpan<TFrom> source,
        Assumptions assume,
        LengthGuard guard = LengthGuard.AllOrNothing
    )
        where TFrom : struct
        where TTo : struct
    {
        var result = new TTo[Gate<TFrom, TTo>.RequireCopy(source.Length, guard, Use.Read, assume)];
        Fill(source, result.AsSpan(), assume);
        return result;
    }

    /// <summary>A new list, of exact capacity, that holds the bytes of <paramref name="source"/>.</summary>
    /// <exception cref="ReinterpretException">The pair is unsound, or the length or a value is wrong.</exception>
    public static List<TTo> ToList<TFrom, TTo>(ReadOnlySpan<TFrom> source, LengthGuard guard = LengthGuard.AllOrNothing)
        where TFrom : struct
        where TTo : struct => ToList<TFrom, TTo>(source, Assumptions.None, guard);

    /// <summary>
    /// As <see cref="ToList{TFrom, TTo}(ReadOnlySpan{TFrom}, LengthGuard)"/>, less the checks that <c>assume</c>
    /// waives.
    /// </summary>
    public static List<TTo> ToList<TFrom, TTo>(
        ReadOnlySpan<TFrom> source,
        Assumptions assume,
        LengthGuard guard = LengthGuard.AllOrNothing
    )
        where TFrom : struct
        where TTo : struct
    {
#if NET
        var result = new List<TTo>(Gate<TFrom, TTo>.RequireCopy(source.Length, guard, Use.Read, assume));
        CollectionsMarshal.SetCount(result, result.Capacity);
        Fill(source, CollectionsMarshal.AsSpan(result), assume);
        return result;
#else
        return new List<TTo>(ToArray<TFrom, TTo>(source, assume, guard));
#endif
    }

    /// <summary>
    /// A new list, of exact capacity, that holds the bytes of the elements of <paramref name="source"/>.
    /// </summary>
    /// <exception cref="ReinterpretException">The pair is unsound, or the length or a value is wrong.</exception>
    /// <exception cref="ArgumentNullException"><paramref name="source"/> is null.</exception>
    public static List<TTo> ToList<TFrom, TTo>(List<TFrom> source, LengthGuard guard = LengthGuard.AllOrNothing)
        where TFrom : struct
        where TTo : struct => ToList<TFrom, TTo>(source, Assumptions.None, guard);

    /// <summary>
    /// As <see cref="ToList{TFrom, TTo}(List{TFrom}, LengthGuard)"/>, less the checks that <c>assume</c> waives.
    /// </summary>
    public static List<TTo> ToList<TFrom, TTo>(
        List<TFrom> source,
        Assumptions assume,
        LengthGuard guard = LengthGuard.AllOrNothing
    )
        where TFrom : struct
        where TTo : struct
    {
#if NET
        return ToList<TFrom, TTo>(CollectionsMarshal.AsSpan(NotNull(source)), assume, guard);
#else
        return ToList<TFrom, TTo>(NotNull(source).ToArray(), assume, guard);
#endif
    }

    /// <summary>
    /// A new queue that holds the bytes of the elements of <paramref name="source"/>, in the order they would leave it.
    /// </summary>
    /// <exception cref="ReinterpretException">The pair is unsound, or the length or a value is wrong.</exception>
    /// <exception cref="ArgumentNullException"><paramref name="source"/> is null.</exception>
    public static Queue<TTo> ToQueue<TFrom, TTo>(Queue<TFrom> source, LengthGuard guard = LengthGuard.AllOrNothing)
        where TFrom : struct
        where TTo : struct => ToQueue<TFrom, TTo>(source, Assumptions.None, guard);

    /// <summary>
    /// As <see cref="ToQueue{TFrom, TTo}(Queue{TFrom}, LengthGuard)"/>, less the checks that <c>assume</c> waives.
    /// </summary>
    public static Queue<TTo> ToQueue<TFrom, TTo>(
        Queue<TFrom> source,
        Assumptions assume,
        LengthGuard guard = LengthGuard.AllOrNothing
    )
        where TFrom : struct
        where TTo : struct => new(ToArray<TFrom, TTo>(NotNull(source).ToArray(), assume, guard));

    /// <summary>
    /// A new stack that holds the bytes of the elements of <paramref name="source"/>, in the order they would leave it.
    /// </summary>
    /// <inheritdoc cref="ToArray{TFrom, TTo}(ReadOnlySpan{TFrom}, LengthGuard)" path="/exception"/>
    public static Stack<TTo> ToStack<TFrom, TTo>(Stack<TFrom> source, LengthGuard guard = LengthGuard.AllOrNothing)
        where TFrom : struct
        where TTo : struct => ToStack<TFrom, TTo>(source, Assumptions.None, guard);

    /// <summary>
    /// As <see cref="ToStack{TFrom, TTo}(Stack{TFrom}, LengthGuard)"/>, less the checks that <c>assume</c> waives.
    /// </summary>
    public static Stack<TTo> ToStack<TFrom, TTo>(
        Stack<TFrom> source,
        Assumptions assume,
        LengthGuard guard = LengthGuard.AllOrNothing
    )
        where TFrom : struct
        where TTo : struct
    {
        TTo[] topFirst = ToArray<TFrom, TTo>(NotNull(source).ToArray(), assume, guard);
        Array.Reverse(topFirst);
        return new(topFirst);
    }

#if NET
    /// <summary>
    /// A new queue of the same elements, ordered by the bits of their priorities as another type of the same size.
    /// </summary>
    /// <exception cref="ReinterpretException">The pair is unsound, or a priority is not a valid value.</exception>
    public static PriorityQueue<TElement, TTo> ToPriorityQueue<TElement, TFrom, TTo>(
        PriorityQueue<TElement, TFrom> source,
        IComparer<TTo>? comparer = null
    )
        where TFrom : struct
        where TTo : struct => ToPriorityQueue(source, Assumptions.None, comparer);

    /// <summary>
    /// As <see cref="ToPriorityQueue{TElement, TFrom, TTo}(PriorityQueue{TElement, TFrom}, IComparer{TTo})"/>, less the
    /// checks that <c>assume</c> waives.
    /// </summary>
    public static PriorityQueue<TElement, TTo> ToPriorityQueue<TElement, TFrom, TTo>(
        PriorityQueue<TElement, TFrom> source,
        Assumptions assume,
        IComparer<TTo>? comparer = null
    )
        where TFrom : struct
        where TTo : struct
    {
        var items = new (TElement, TTo)[NotNull(source).Count];
        Gate<TFrom, TTo>.RequireTypes(Use.Value, assume);
        int index = 0;
        foreach ((TElement element, TFrom priority) in source.UnorderedItems)
            items[index++] = (element, Value<TFrom, TTo>(priority, assume));
        return new(items, comparer);
    }
#endif

    // The copy is validated, not the source, which another thread could change in between.
    private static void Fill<TFrom, TTo>(ReadOnlySpan<TFrom> source, Span<TTo> target, Assumptions assume)
        where TFrom : struct
        where TTo : struct
    {
        Raw.Copy(source, target);
        Gate<TFrom, TTo>.RequireValid(target, assume);
    }

    private static T NotNull<T>(T? source)
        where T : class => source ?? throw new ArgumentNullException(nameof(source));
}
