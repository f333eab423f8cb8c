using System.Runtime.CompilerServices;
using Snugcast.Verdicts;

namespace Snugcast;

/// <summary>
/// Checked reinterpreting casts. A call is refused if it would forge a reference, expose padding, depend on a field
/// order that the runtime chooses, write private fields, read out of bounds, misalign a view or make an invalid value.
/// </summary>
public static partial class Reinterpret
{
    /// <summary>
    /// Whether <typeparamref name="TFrom"/> elements can be read or copied as <typeparamref name="TTo"/>. A call still
    /// checks its length, address and values, and a writable view needs more.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool CanReinterpret<TFrom, TTo>()
        where TFrom : struct
        where TTo : struct => Pair<TFrom, TTo>.Allows(Use.Read, Assumptions.None);

    /// <summary>As <see cref="CanReinterpret{TFrom, TTo}()"/>, less the checks that <c>assume</c> waives.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool CanReinterpret<TFrom, TTo>(Assumptions assume)
        where TFrom : struct
        where TTo : struct => Pair<TFrom, TTo>.Allows(Use.Read, assume);

    /// <summary>The bits of a value as another type of the same size.</summary>
    /// <exception cref="ReinterpretException">The pair is unsound, or the result is not a valid value.</exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TTo Value<TFrom, TTo>(TFrom value)
        where TFrom : struct
        where TTo : struct => Value<TFrom, TTo>(value, Assumptions.None);

    /// <summary>As <see cref="Value{TFrom, TTo}(TFrom)"/>, less the checks that <c>assume</c> waives.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TTo Value<TFrom, TTo>(TFrom value, Assumptions assume)
        where TFrom : struct
        where TTo : struct
    {
        Gate<TFrom, TTo>.RequireTypes(Use.Value, assume);
        TTo result = Raw.Value<TFrom, TTo>(value);
        if (Gate<TFrom, TTo>.Validates(assume) && !Validity<TTo>.Holds(result))
            Gate<TFrom, TTo>.ThrowInvalid(result);
        return result;
    }

    /// <summary>
    /// As <see cref="Value{TFrom, TTo}(TFrom)"/>, but gives false and a default result in place of an exception.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryValue<TFrom, TTo>(TFrom value, out TTo result)
        where TFrom : struct
        where TTo : struct => TryValue(value, out result, Assumptions.None);

    /// <summary>
    /// As <see cref="TryValue{TFrom, TTo}(TFrom, out TTo)"/>, less the checks that <c>assume</c> waives.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryValue<TFrom, TTo>(TFrom value, out TTo result, Assumptions assume)
        where TFrom : struct
        where TTo : struct
    {
        bool accepted =
            Pair<TFrom, TTo>.Allows(Use.Value, assume)
            && (!Gate<TFrom, TTo>.Validates(assume) || Validity<TTo>.Holds(Raw.Value<TFrom, TTo>(value)));
        result = accepted ? Raw.Value<TFrom, TTo>(value) : default;
        return accepted;
    }

    /// <summary>
    /// A value whose first bytes are those of <paramref name="value"/>, and whose other bytes are zero.
    /// </summary>
    /// <exception cref="ReinterpretException">
    /// The pair is unsound, the target is narrower, or the result is not a valid value.
    /// </exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TTo Extend<TFrom, TTo>(TFrom value)
        where TFrom : struct
        where TTo : struct => Extend<TFrom, TTo>(value, Assumptions.None);

    /// <summary>As <see cref="Extend{TFrom, TTo}(TFrom)"/>, less the checks that <c>assume</c> waives.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TTo Extend<TFrom, TTo>(TFrom value, Assumptions assume)
        where TFrom : struct
        where TTo : struct
    {
        Gate<TFrom, TTo>.RequireTypes(Use.Extend, assume);

        // SAFETY: Bounds: the target is at least as wide. Alignment: the write is unaligned. References and padding:
        // the pair was accepted. Validity: checked below whenever the target has rules, since they may forbid the
        // zeros.
        TTo result = default;
        Unsafe.WriteUnaligned(ref Unsafe.As<TTo, byte>(ref result), value);
        if (Gate<byte, TTo>.Validates(assume) && !Validity<TTo>.Holds(result))
            Gate<TFrom, TTo>.ThrowInvalid(result);
        return result;
    }

    /// <summary>A variable as another type of the same size, for reading and writing.</summary>
    /// <exception cref="ReinterpretException">
    /// The pair is unsound in either direction, the address is misaligned, or the value is not valid.
    /// </exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref TTo Ref<TFrom, TTo>(ref TFrom source)
        where TFrom : struct
        where TTo : struct => ref Ref<TFrom, TTo>(ref source, Assumptions.None);

    /// <summary>As <see cref="Ref{TFrom, TTo}(ref TFrom)"/>, less the checks that <c>assume</c> waives.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref TTo Ref<TFrom, TTo>(ref TFrom source, Assumptions assume)
        where TFrom : struct
        where TTo : struct
    {
        Gate<TFrom, TTo>.View(ref source, 1, LengthGuard.Permissive, Use.Ref, assume, throws: true, out _);
        return ref Unsafe.As<TFrom, TTo>(ref source);
    }
}
