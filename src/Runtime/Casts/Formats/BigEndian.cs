using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Snugcast;

/// <summary>
/// A number that is stored with its most significant byte first. Its alignment is 1, so a struct of such fields has no
/// padding.
/// </summary>
/// <typeparam name="T">
/// An integer, floating-point or enum type. Any other throws <see cref="NotSupportedException"/>.
/// </typeparam>
[Plain]
[SuppressMessage("Usage", "CA2231", Justification = "The conversion gives it the operators of the number.")]
[SuppressMessage("Design", "CA1036", Justification = "The conversion gives it the operators of the number.")]
[StructLayout(LayoutKind.Sequential, Pack = 1)]
public readonly partial struct BigEndian<T>
    : IEquatable<BigEndian<T>>,
        IComparable<BigEndian<T>>,
        IComparable,
        IFormattable
    where T : unmanaged
{
    private readonly T _stored;

    /// <summary>Stores a number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public BigEndian(T value)
    {
        _stored = default;
        ByteOrder<T>.Copy(ref value, ref _stored, reverse: BitConverter.IsLittleEndian);
    }

    /// <summary>The number.</summary>
    public T Value
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            T value = default;
            ByteOrder<T>.Copy(ref Unsafe.AsRef(in _stored), ref value, reverse: BitConverter.IsLittleEndian);
            return value;
        }
    }

    /// <summary>Gives the number.</summary>
    public static implicit operator T(in BigEndian<T> stored) => stored.Value;

    /// <summary>Stores a number.</summary>
    public static implicit operator BigEndian<T>(T value) => new(value);

    /// <summary>Whether the numbers are equal, as <typeparamref name="T"/>'s own <c>Equals</c> has it.</summary>
    public bool Equals(BigEndian<T> other) => EqualityComparer<T>.Default.Equals(Value, other.Value);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is BigEndian<T> other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => Value.GetHashCode();

    /// <summary>The text of the number.</summary>
    public override string ToString() => Value.ToString()!;

    /// <summary>The text of the number in a format, such as <c>X8</c>.</summary>
    public string ToString(string? format) => ToString(format, null);

    /// <inheritdoc cref="ToString(string)"/>
    public string ToString(string? format, IFormatProvider? formatProvider) =>
        Value is IFormattable number ? number.ToString(format, formatProvider) : ToString();

    /// <summary>Compares the numbers.</summary>
    public int CompareTo(BigEndian<T> other) => Comparer<T>.Default.Compare(Value, other.Value);

    /// <inheritdoc/>
    int IComparable.CompareTo(object? obj) =>
        obj switch
        {
            null => 1,
            BigEndian<T> other => CompareTo(other),
            _ => throw new ArgumentException($"It is no '{TypeNames.Of(typeof(BigEndian<T>))}'.", nameof(obj)),
        };
}
