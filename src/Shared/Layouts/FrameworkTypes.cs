using System.Runtime.InteropServices;

namespace Snugcast.Layouts;

/// <summary>
/// The layouts of framework types, which reference assemblies do not show. A test checks each row against the
/// running runtime. A framework struct that has no row is unknown.
/// </summary>
internal static class FrameworkTypes
{
    /// <summary>The key of the reference in a <see cref="Row"/> that no user can name.</summary>
    public const string AnyObject = "System.Object";

    private static readonly HashSet<string> PublicKeyTokens =
    [
        "b77a5c561934e089",
        "b03f5f7f11d50a3a",
        "cc7b13ffcd2ddd51",
        "7cec85d7bea7798e",
        "31bf3856ad364e35",
    ];

    public static IReadOnlyDictionary<string, Row> Rows { get; } =
        new Dictionary<string, Row>
        {
            ["System.Boolean"] = new(Scalar.Integer, 1) { Restriction = Restriction.Bool },
            ["System.Byte"] = new(Scalar.Integer, 1),
            ["System.SByte"] = new(Scalar.Integer, 1),
            ["System.Char"] = new(Scalar.Integer, 2),
            ["System.Int16"] = new(Scalar.Integer, 2),
            ["System.UInt16"] = new(Scalar.Integer, 2),
            ["System.Int32"] = new(Scalar.Integer, 4),
            ["System.UInt32"] = new(Scalar.Integer, 4),
            ["System.Int64"] = new(Scalar.Integer, 8),
            ["System.UInt64"] = new(Scalar.Integer, 8),
            ["System.Single"] = new(Scalar.Float, 4),
            ["System.Double"] = new(Scalar.Float, 8),
            ["System.IntPtr"] = new(Scalar.Native, 0),
            ["System.UIntPtr"] = new(Scalar.Native, 0),
            [AnyObject] = new(Scalar.Reference, 0),

            ["System.Half"] = new("UInt16"),
            ["System.Int128"] = new("UInt64*2") { Alignment = 16 },
            ["System.UInt128"] = new("UInt64*2") { Alignment = 16 },
            ["System.Decimal"] = new("Int32, UInt32, UInt64") { Restriction = Restriction.Decimal },
            ["System.Guid"] = new("Int32, Int16, Int16, Byte*8"),
            ["System.TimeSpan"] = new("Int64"),
            ["System.DateTime"] = new("UInt64") { Kind = LayoutKind.Auto, Restriction = Restriction.DateTime },
            ["System.DateTimeOffset"] = new("DateTime, Int32") { Kind = LayoutKind.Auto },
            ["System.DateOnly"] = new("UInt32") { Restriction = Restriction.DateOnly },
            ["System.TimeOnly"] = new("UInt64") { Restriction = Restriction.TimeOnly },
            ["System.Index"] = new("Int32"),
            ["System.Range"] = new("Index Start, Index End"),
            ["System.Text.Rune"] = new("UInt32") { Restriction = Restriction.Rune },
            ["System.Nullable`1"] = new("Boolean HasValue, 0 Value") { Restriction = Restriction.Nullable },
            ["System.Collections.Generic.KeyValuePair`2"] = new("0 Key, 1 Value"),
            ["System.Collections.Specialized.BitVector32"] = new("UInt32"),
            ["System.ValueTuple"] = new(""),
            ["System.ValueTuple`1"] = new("0 Item1"),
            ["System.ValueTuple`2"] = Tuple(2),
            ["System.ValueTuple`3"] = Tuple(3),
            ["System.ValueTuple`4"] = Tuple(4),
            ["System.ValueTuple`5"] = Tuple(5),
            ["System.ValueTuple`6"] = Tuple(6),
            ["System.ValueTuple`7"] = Tuple(7),
            ["System.ValueTuple`8"] = Tuple(8),

            ["System.Runtime.CompilerServices.InlineArray2`1"] = new("0*2"),
            ["System.Runtime.CompilerServices.InlineArray3`1"] = new("0*3"),
            ["System.Runtime.CompilerServices.InlineArray4`1"] = new("0*4"),
            ["System.Runtime.CompilerServices.InlineArray5`1"] = new("0*5"),
            ["System.Runtime.CompilerServices.InlineArray6`1"] = new("0*6"),
            ["System.Runtime.CompilerServices.InlineArray7`1"] = new("0*7"),
            ["System.Runtime.CompilerServices.InlineArray8`1"] = new("0*8"),
            ["System.Runtime.CompilerServices.InlineArray9`1"] = new("0*9"),
            ["System.Runtime.CompilerServices.InlineArray10`1"] = new("0*10"),
            ["System.Runtime.CompilerServices.InlineArray11`1"] = new("0*11"),
            ["System.Runtime.CompilerServices.InlineArray12`1"] = new("0*12"),
            ["System.Runtime.CompilerServices.InlineArray13`1"] = new("0*13"),
            ["System.Runtime.CompilerServices.InlineArray14`1"] = new("0*14"),
            ["System.Runtime.CompilerServices.InlineArray15`1"] = new("0*15"),
            ["System.Runtime.CompilerServices.InlineArray16`1"] = new("0*16"),

            ["System.ArraySegment`1"] = new("0[] Array, Int32 Offset, Int32 Count"),
            ["System.Memory`1"] = new("Object, Int32, Int32"),
            ["System.ReadOnlyMemory`1"] = new("Object, Int32, Int32"),
            ["System.Span`1"] = new("Object, Int32"),
            ["System.ReadOnlySpan`1"] = new("Object, Int32"),
            ["System.Collections.Immutable.ImmutableArray`1"] = new("0[]"),
            ["System.Threading.CancellationToken"] = new("Object"),
            ["System.Runtime.InteropServices.GCHandle"] = new("IntPtr") { Restriction = Restriction.Opaque },
            ["System.Runtime.InteropServices.ComTypes.FILETIME"] = new("Int32 dwLowDateTime, Int32 dwHighDateTime"),

            ["System.Numerics.BFloat16"] = new("UInt16"),
            ["System.Numerics.Decimal32"] = new("UInt32"),
            ["System.Numerics.Decimal64"] = new("UInt64"),
            ["System.Numerics.Decimal128"] = new("UInt64*2"),
            ["System.Numerics.BigInteger"] = new("Int32, Object"),
            ["System.Numerics.Complex"] = Alike("Double", "Real Imaginary"),
            ["System.Numerics.Vector2"] = Alike("Single", "X Y"),
            ["System.Numerics.Vector3"] = Alike("Single", "X Y Z"),
            ["System.Numerics.Vector4"] = Alike("Single", "X Y Z W"),
            ["System.Numerics.Quaternion"] = Alike("Single", "X Y Z W"),
            ["System.Numerics.Plane"] = new("Numerics.Vector3 Normal, Single D"),
            ["System.Numerics.Matrix3x2"] = Alike("Single", "M11 M12 M21 M22 M31 M32"),
            ["System.Numerics.Matrix4x4"] = Alike(
                "Single",
                "M11 M12 M13 M14 M21 M22 M23 M24 M31 M32 M33 M34 M41 M42 M43 M44"
            ),
            ["System.Runtime.Intrinsics.Vector64`1"] = new("UInt64"),
            ["System.Runtime.Intrinsics.Vector128`1"] = new("UInt64*2") { Alignment = 16 },
            ["System.Runtime.Intrinsics.Vector256`1"] = new("UInt64*4") { Alignment = 32 },
            ["System.Runtime.Intrinsics.Vector512`1"] = new("UInt64*8") { Alignment = 64 },

            ["System.Drawing.Color"] = new("Object, Int64, Int16, Int16"),
            ["System.Drawing.Point"] = Alike("Int32", "X Y"),
            ["System.Drawing.PointF"] = Alike("Single", "X Y"),
            ["System.Drawing.Size"] = Alike("Int32", "Width Height"),
            ["System.Drawing.SizeF"] = Alike("Single", "Width Height"),
            ["System.Drawing.Rectangle"] = Alike("Int32", "X Y Width Height"),
            ["System.Drawing.RectangleF"] = Alike("Single", "X Y Width Height"),
        };

    /// <summary>Whether an assembly with this public key token is part of the framework.</summary>
    public static bool IsFrameworkKey(IEnumerable<byte>? token) =>
        token is not null && PublicKeyTokens.Contains(string.Concat(token.Select(part => part.ToString("x2", null))));

    private static Row Alike(string type, string names) =>
        new(string.Join(", ", names.Split(' ').Select(name => $"{type} {name}")));

    private static Row Tuple(int arity) =>
        new(
            string.Join(
                ", ",
                Enumerable.Range(0, arity).Select(index => index == 7 ? "7 Rest" : $"{index} Item{index + 1}")
            )
        )
        {
            Kind = LayoutKind.Auto,
        };

    /// <summary>One type: a scalar, or a struct.</summary>
    /// <param name="Scalar">What a scalar holds.</param>
    /// <param name="Size">A scalar's size. Zero stands for the pointer size.</param>
    /// <param name="Fields">
    /// A struct's fields, each <c>type[*count] [name]</c>. A type is another row less its <c>System.</c>, the index of
    /// a type argument, or that index and <c>[]</c>. A field that has no public name has none here.
    /// </param>
    internal sealed record Row(Scalar Scalar, int Size, string Fields = "")
    {
        public Row(string fields)
            : this(Scalar.None, 0, fields) { }

        public LayoutKind Kind { get; init; }

        public Restriction Restriction { get; init; }

        /// <summary>
        /// What the runtime imposes on 64-bit, in place of the fields' own alignment. Zero if nothing.
        /// </summary>
        public int Alignment { get; init; }
    }
}
