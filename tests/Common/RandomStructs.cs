using System.Text;

namespace Snugcast.Tests.Common;

/// <summary>Writes seeded random struct declarations, <c>S0</c> to <c>Sn</c>, that use every layout feature and nest earlier ones.</summary>
/// <param name="seed">Fixes the output.</param>
/// <param name="portable">Leaves out what .NET Framework lacks, and function pointers, which crash Mono 6.8.</param>
public sealed class RandomStructs(int seed, bool portable = false)
{
    private static readonly string[] Primitives =
        ["byte", "sbyte", "bool", "char", "short", "ushort", "int", "uint", "long", "ulong", "float", "double"];

    private static readonly string[] OtherPlain =
    [
        "nint", "nuint", "Tiny", "Wide", "decimal", "System.Guid", "System.DateTime", "System.DateTimeOffset", "System.TimeSpan",
        "System.Numerics.Vector3", "int?", "double?",
    ];

    private static readonly string[] Modern =
    [
        "System.Half", "System.Int128", "System.Text.Rune", "System.Runtime.Intrinsics.Vector64<byte>",
        "System.Runtime.Intrinsics.Vector128<int>", "System.Runtime.Intrinsics.Vector256<float>",
    ];

    private static readonly string[] References = ["object", "string", "int[]", "System.Memory<byte>", "System.ArraySegment<int>"];

    private readonly Random _random = new(seed);
    private readonly List<Shape> _nestable = [];

    public string Source(int count)
    {
        var source = new StringBuilder("""
            using System.Runtime.CompilerServices;
            using System.Runtime.InteropServices;
            public enum Tiny : byte { }
            public enum Wide : long { }
            public struct Pair<A, B> { public A First; public B Second; }
            [StructLayout(LayoutKind.Sequential, Pack = 2)] public struct Tagged<T> { public byte Tag; public T Value; }

            """);
        for (int index = 0; index < count; index++)
            source.AppendLine(Declare($"S{index}"));
        return source.ToString();
    }

    private string Declare(string name)
    {
        int form = _random.Next(portable ? 1 : 0, 20);
        bool plainOnly = form is >= 4 and < 8 || _random.Next(3) > 0;
        Shape[] fields = [.. Enumerable.Range(0, form == 0 ? 1 : _random.Next(7)).Select(_ => FieldType(plainOnly, 0))];
        bool unionHoldsReference = form == 4;
        int weight = (1 + fields.Sum(field => field.Weight)) * (form == 0 ? 5 : 1);
        if (weight < 40)
            _nestable.Add(new Shape(name, weight, unionHoldsReference || fields.Any(field => field.HasReferences)));

        string parameters = string.Join(", ", fields.Select((field, i) => $"{field.Name} p{i}"));
        string Members(int from, int to) => string.Concat(fields[from..to].Select((field, i) => Member(field, from + i)));
        return form switch
        {
            0 => $"[InlineArray({_random.Next(1, 6)})] public struct {name} {{ private {fields[0].Name} _first; }}",
            1 => $"{Attribute()}public record struct {name}({parameters}) {{ public {Pick(Primitives)} Extra; }}",
            2 => $"{Attribute()}public unsafe struct {name}({parameters}) {{ {Member(FieldType(true, 2), 9)}"
                + $" public object[] All() => [{string.Join(", ", Enumerable.Range(0, fields.Length).Where(i => fields[i].HasReferences || !Chance(4)).Reverse().Select(i => $"p{i}"))}]; }}",
            3 => $"public unsafe partial struct {name} {{ {Members(0, fields.Length / 2)} }} {Attribute()}public unsafe partial struct {name} {{ {Members(fields.Length / 2, fields.Length)} }}",
            < 8 => $"[StructLayout(LayoutKind.Explicit{PackAndSize()})] public unsafe struct {name} {{ "
                + (unionHoldsReference ? "[FieldOffset(0)] public object Owner; " : "")
                + string.Concat(fields.Select((field, i) => $"[FieldOffset({(unionHoldsReference ? 8 : 0) + _random.Next(24)})] public {field.Name} F{i}; ")) + "}",
            _ => $"{Attribute()}public unsafe struct {name} {{ {Members(0, fields.Length)} }}",
        };
    }

    private string Member(Shape type, int index) => _random.Next(16) switch
    {
        0 => $"public fixed {Pick(Primitives)} F{index}[{_random.Next(1, 8)}]; ",
        1 => $"public {Pick(["int*", "void*", portable ? "byte*" : "delegate*<int, void>"])} F{index}; ",
        2 => $"public {type.Name} F{index} {{ get; set; }} ",
        3 => $"private readonly {type.Name} F{index}; public static long Shared{index}; public const int Constant{index} = 1; ",
        4 when type.HasReferences => $"public event System.Action F{index}; public event System.Action Custom{index} {{ add {{ }} remove {{ }} }} ",
        _ => $"public {type.Name} F{index}; ",
    };

    private Shape FieldType(bool plainOnly, int depth)
    {
        switch (_random.Next(depth < 2 ? 20 : 12))
        {
            case < 9:
                return new Shape(Pick(Primitives), 1, false);
            case < 12:
                return new Shape(Pick(portable || !Chance(3) ? OtherPlain : Modern), 2, false);
            case < 14 when !plainOnly:
                return new Shape(Pick(References), 2, true);
            case < 18:
                Shape nested = _nestable.Count == 0 ? null : _nestable[_random.Next(_nestable.Count)];
                return nested is null || (plainOnly && nested.HasReferences) ? FieldType(plainOnly, 2) : nested;
            default:
                (string form, int arity) = Pick([("Tagged<{0}>", 1), ("Pair<{0}>", 2), ("System.Collections.Generic.KeyValuePair<{0}>", 2), ("({0})", 2), ("({0})", 3), ("({0})", 9)]);
                Shape[] arguments = [.. Enumerable.Range(0, arity).Select(_ => FieldType(plainOnly, arity > 3 ? 2 : depth + 1))];
                return new Shape(string.Format(form, string.Join(", ", arguments.Select(a => a.Name))), 1 + arguments.Sum(a => a.Weight), arguments.Any(a => a.HasReferences));
        }
    }

    private string Attribute() => _random.Next(5) switch
    {
        0 => $"[StructLayout(LayoutKind.Auto{PackAndSize()})] ",
        < 3 => $"[StructLayout(LayoutKind.Sequential{PackAndSize()})] ",
        _ => "",
    };

    private string PackAndSize() => (Chance(2) ? $", Pack = {1 << _random.Next(8)}" : "") + (Chance(4) ? $", Size = {_random.Next(1, 50)}" : "");

    private bool Chance(int oneIn) => _random.Next(oneIn) == 0;

    private T Pick<T>(T[] choices) => choices[_random.Next(choices.Length)];

    private sealed record Shape(string Name, int Weight, bool HasReferences);
}
