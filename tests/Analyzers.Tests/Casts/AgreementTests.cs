using Microsoft.CodeAnalysis;

namespace Snugcast.Analyzers.Tests.Casts;

public class AgreementTests
{
    private const int Structs = 160;
    private const int Pairs = 2400;

    private static readonly string[] Leaves =
        ["byte", "byte", "bool", "short", "char", "int", "int", "float", "long", "double", "nint", "decimal", "Guid", "DateTime", "Rune", "Vector2", "BigEndian<int>", "(int, int)", "(byte, int)", "string", "GCHandle"];

    /// <summary>Each call gives false or throws only for its types: the spans are empty, and a bad value is told apart.</summary>
    private static readonly string[] Calls =
    [
        "Reinterpret.Span<{0}, {1}>(default(ReadOnlySpan<{0}>), {2})", "Reinterpret.Span<{0}, {1}>(default(Span<{0}>), {2})", "Reinterpret.ToArray<{0}, {1}>(default, {2})",
        "Reinterpret.Value<{0}, {1}>(default, {2})", "Reinterpret.Extend<{0}, {1}>(default, {2})", "Reinterpret.Ref<{0}, {1}>(ref (new {0}[1])[0], {2})",
        "Reinterpret.CopyBytes<{0}>(default(ReadOnlySpan<{0}>))", "Reinterpret.Write<{0}>(Stream.Null, default({0}))",
        "Reinterpret.Write<{0}>(new System.Buffers.ArrayBufferWriter<byte>(), default(Span<{0}>))", "Reinterpret.Read<{1}>(new MemoryStream(new byte[4096]), {2})",
        "Reinterpret.Take<{1}>(default, 0, out _, {2})", "Reinterpret.ToStack<{0}, {1}>(new(), {2})", "Reinterpret.ToPriorityQueue<string, {0}, {1}>(new(), {2})",
    ];

    [Fact]
    public async Task The_analyzer_refuses_just_the_pairs_that_the_runtime_refuses()
    {
        var random = new Random(11);
        string types = Declarations(random);
        string[] calls = [.. Enumerable.Range(0, Pairs).Select(_ => RandomCall(random))];
        string program = "using System.Text;\nusing Snugcast;\n" + Code.Members($$"""
            static bool Refuses(Action call)
            {
                try { call(); return false; }
                catch (ReinterpretException e) { return e.Error.Reason != ReinterpretReason.InvalidValue; }
            }

            static object Run() => Enumerable.Range(0, {{Pairs}}).Select(index => Refuses(typeof(Program).GetMethod($"Call{index}").CreateDelegate<Action>())).ToArray();

            {{string.Join('\n', calls.Select((call, index) => $"public static void Call{index}() => {call};"))}}
            """);
        int firstLine = Array.FindIndex(program.Split('\n'), line => line.StartsWith("public static void Call0("));
        bool[] refused = (bool[])Code.Run(program + types);
        Assert.InRange(refused.Count(no => no), Pairs / 4, Pairs * 3 / 4);

        var library = MetadataReference.CreateFromImage(Code.Emit(Code.Compile("using System.Text;\nusing Snugcast;\n" + Code.Usings + types)));
        foreach ((string source, MetadataReference[] references) in new[] { (program + types, Code.References), (program, [.. Code.References, library]) })
        {
            var found = await new Editor(null, Check.Analyzers) { References = references, Settings = $"snugcast.platforms = {IntPtr.Size * 8}-bit" }.Diagnostics(source);
            var reported = found.Where(d => d.Id == "SNUG1009").Select(d => d.Location.GetLineSpan().StartLinePosition.Line - firstLine).ToHashSet();
            Assert.Empty(calls.Where((_, index) => reported.Contains(index) != refused[index]));
        }
    }

    [Theory]
    [InlineData("{|SNUG1009:Reinterpret.Take<int>(new byte[8], 3, out _)|};")]
    [InlineData("{|SNUG1009:Reinterpret.Take<int>(bytes, -1, out _)|};")]
    [InlineData("{|SNUG1009:Reinterpret.Take<int>(new byte[9].AsSpan(1), 2, out _)|};")]
    [InlineData("Reinterpret.Take<BigEndian<float>>(new byte[9].AsSpan(1), 2, out _);")]
    [InlineData("Reinterpret.Take<int>(bytes, bytes[0], out _);")]
    [InlineData("{|SNUG1009:Reinterpret.TryCopyBytes((1, 2L), bytes, out _)|};")]
    [InlineData("Reinterpret.Write(Stream.Null, new KeyValuePair<byte, int>(1, 2));")]
    [InlineData("Reinterpret.Read<decimal>(Stream.Null);")]
    public Task The_calls_for_binary_formats_are_judged(string statement) => Check.Warnings($"void M(byte[] bytes) {{ {statement} }}");

    private static string RandomCall(Random random)
    {
        // Neighbouring structs have the same field types, and so often the same size.
        int first = random.Next(Structs);
        string from = random.Next(4) == 0 ? Leaves[random.Next(Leaves.Length - 2)] : $"S{first}";
        string to = random.Next(3) switch { 0 => $"S{first ^ random.Next(1, 4)}", 1 => $"S{random.Next(Structs)}", _ => Leaves[random.Next(Leaves.Length - 2)] };
        return string.Format(Calls[random.Next(Calls.Length)], from, to, $"(Assumptions){(random.Next(2) == 0 ? 0 : random.Next(8))}");
    }

    private static string Declarations(Random random)
    {
        var declared = new List<string>();
        while (declared.Count < Structs)
        {
            string[] fields = [.. Enumerable.Range(0, random.Next(1, 4)).Select(_ =>
                declared.Count > 0 && random.Next(6) == 0 ? $"S{random.Next(declared.Count)}" : Leaves[random.Next(random.Next(2) == 0 ? 9 : Leaves.Length)])];
            for (int sibling = 0; sibling < 4; sibling++)
            {
                random.Shuffle(fields);
                declared.Add(Declare($"S{declared.Count}", fields, random));
            }
        }

        return string.Join('\n', declared);
    }

    private static string Declare(string name, string[] fields, Random random)
    {
        string members = string.Concat(fields.Select((type, index) => random.Next(14) switch
        {
            0 => $"private {type} F{index}; ",
            1 => $"internal {type} F{index}; ",
            2 => $"public {type} F{index} {{ get; init; }} ",
            3 => $"public {type} F{index} {{ get; private set; }} ",
            _ => $"public {type} F{index}; ",
        }));
        return random.Next(14) switch
        {
            12 => $"[StructLayout(LayoutKind.Sequential, Size = 32)] public struct {name} {{ {(random.Next(2) == 0 ? "" : $"public {fields[0]} First;")} }}",
            13 => $"[StructLayout(LayoutKind.Explicit)] public struct {name} {{ [FieldOffset(0)] public bool Flag; [FieldOffset({random.Next(2)})] public byte? Maybe; }}",
            0 => $"[Snugcast.Plain] public struct {name} {{ {members} }}",
            1 => $"public struct {name} : Snugcast.IValidated {{ {members} public bool IsValid => true; }}",
            2 => $"public record struct {name}({string.Join(", ", fields.Select((type, index) => $"{type} F{index}"))});",
            3 => $"[InlineArray(2)] public struct {name} {{ private {fields[0]} _first; }}",
            < 8 => $"[StructLayout(LayoutKind.Sequential, Pack = 1)] public struct {name} {{ {members} }}",
            _ => $"public struct {name} {{ {members} }}",
        };
    }
}
