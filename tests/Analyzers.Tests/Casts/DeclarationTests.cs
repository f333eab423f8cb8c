using Microsoft.CodeAnalysis;

namespace Snugcast.Analyzers.Tests.Casts;

public class DeclarationTests
{
    private const string Only64 = "snugcast.platforms = 64-bit";

    private static string Explicit(string fields, string more = "", string kind = "struct") =>
        $"[StructLayout(LayoutKind.Explicit{more})] public {kind} S {{ {fields} }}";

    [Theory]
    [InlineData("[StructLayout(LayoutKind.Sequential, Size = #)] struct [|S|] { long _start; int _count; }", "8", "12")]
    [InlineData("[StructLayout(LayoutKind.Sequential, Size = #)] struct [|S|] { fixed short _samples[8]; }", "8", "64")]
    [InlineData("[StructLayout(LayoutKind.Explicit, Size = #)] struct [|S|] { [FieldOffset(4)] Guid _id; }", "16", "20")]
    [InlineData("[StructLayout(LayoutKind.Explicit, Size = #)] class [|S|] { [FieldOffset(4)] Guid _id; }", "16", "20")]
    [InlineData("[StructLayout(LayoutKind.Sequential, Size = #)] struct [|S|] { char _first, _second; }", "1", "2")]
    public Task Fields_fit_the_stated_size(string type, string bad, string good) => Check.Twins("SNUG1017", bad, good, type);

    [Theory]
    [InlineData("struct")]
    [InlineData("class")]
    public Task Numbers_do_not_straddle(string kind) => Check.Twins("SNUG1017", "1", "2", Explicit(
        """
        [FieldOffset(0)] public uint Whole;
        [FieldOffset(0)] public ushort Low;
        [FieldOffset(#)] public ushort [|High|];
        """,
        kind: kind));

    [Fact]
    public Task A_field_of_a_record_ends_before_the_next() => Check.Twins("SNUG1017", "16", "4", Explicit(
        """
        [FieldOffset(0)] public fixed byte Magic[#];
        [FieldOffset(4)] public int [|Version|];
        [FieldOffset(16)] public int Length;
        """));

    [Fact]
    public Task A_private_buffer_is_a_filler_unless_code_uses_it() => Check.Twins("SNUG1017", "_rest[0]", "Version", Explicit(
        """
        [FieldOffset(0)] public int Version;
        [FieldOffset(4)] private fixed int _rest[15];
        [FieldOffset(24)] public float [|Peak|];
        public int First() => #;
        """));

    [Fact]
    public Task An_offset_is_not_repeated_before_a_hole() => Check.Twins("SNUG1017", "4", "8", Explicit(
        """
        [FieldOffset(0)] public int Magic;
        [FieldOffset(4)] public int Width;
        [FieldOffset(#)] public int [|Height|];
        [FieldOffset(12)] public int Checksum;
        """));

    [Theory]
    [InlineData("[FieldOffset(0)] public int Kind; [FieldOffset(#)] public string [|Name|];", "4", "8")]
    [InlineData("[FieldOffset(0)] public string [|Name|]; [FieldOffset(#)] public int Kind;", "4", "8")]
    [InlineData("[FieldOffset(0)] public Holder [|Held|]; [FieldOffset(#)] public int Kind;", "0", "8")]
    public Task A_reference_lies_where_both_widths_can_load_it(string fields, string bad, string good) =>
        Check.Twins("SNUG1017", bad, good, Explicit(fields));

    [Fact]
    public async Task A_type_is_said_not_to_load_just_when_the_runtime_refuses_it()
    {
        string[] types = ["string", "int[]", "Holder", "Mixed", "byte", "int", "long", "nint", "Guid", "Padded"];
        var random = new Random(1);
        string Field(int index) => $"[FieldOffset({random.Next(9) * 4})] public {types[random.Next(types.Length)]} F{index};";
        string[] structs = [.. Enumerable.Range(0, 300).Select(index => $"[StructLayout(LayoutKind.Explicit)] public struct S{index} {{ {Field(0)} {Field(1)} }}")];
        var compilation = Code.Compile(Check.Source("public struct Mixed { public long Stamp; public object Item; }\n" + string.Join('\n', structs)));
        var loaded = Code.Load(Code.Emit(compilation));

        int[] refused = [.. Enumerable.Range(0, structs.Length).Where(index => Record.Exception(() => loaded.GetType($"Program+S{index}", throwOnError: true)) is TypeLoadException)];
        int firstLine = compilation.GetTypeByMetadataName("Program+S0").Locations[0].GetLineSpan().StartLinePosition.Line;
        string otherWidth = Environment.Is64BitProcess ? "On 32-bit" : "On 64-bit";
        IEnumerable<int> reported =
            from warning in await Analysis.Warnings(compilation)
            where warning.GetMessage().Contains(nameof(TypeLoadException)) && !warning.GetMessage().StartsWith(otherWidth)
            select warning.Location.GetLineSpan().StartLinePosition.Line - firstLine;

        Assert.InRange(refused.Length, 50, 250);
        Assert.Equal(refused, reported.Order());
    }

    [Theory]
    [InlineData("[FieldOffset(0)] public fixed int Words[4]; [FieldOffset(8)] public float Peak;")]
    [InlineData("[FieldOffset(0)] public int Kind; [FieldOffset(4)] public int Low; [FieldOffset(4)] public uint Bits; [FieldOffset(8)] public int Next;")]
    [InlineData("[FieldOffset(0)] public int Signed; [FieldOffset(0)] public uint Unsigned; [FieldOffset(8)] public long Aligned;")]
    [InlineData("[FieldOffset(0)] public int Bits; [FieldOffset(0)] public float Number; [FieldOffset(8)] public byte Kind;")]
    [InlineData("[FieldOffset(16)] public int Id; [FieldOffset(64)] public int Signed; [FieldOffset(64)] public uint Unsigned; [FieldOffset(96)] public int Next;")]
    [InlineData("[FieldOffset(0)] public int Level; [FieldOffset(0), Obsolete] public int Old; [FieldOffset(8)] public int Next;")]
    public Task Views_and_old_names_are_meant(string fields) => Check.All(Explicit(fields));

    [Theory]
    [InlineData("[FieldOffset(0)] public nint Handle; [FieldOffset(4)] public int Flags; [FieldOffset(8)] public int Next;")]
    [InlineData("[FieldOffset(0)] public int Kind; [FieldOffset(4)] public nint Text;")]
    public async Task A_layout_that_suits_one_width_gets_a_suggestion(string fields)
    {
        Diagnostic found = Assert.Single(await new Editor(null, Check.Analyzers).Diagnostics(Check.Source(Explicit(fields))));
        Assert.Equal(("SNUG1017", DiagnosticSeverity.Info), (found.Id, found.Severity));
        Assert.StartsWith("On 64-bit only", found.GetMessage());
    }

    [Fact]
    public Task It_is_a_warning_if_the_project_has_only_the_other_width() => Check.Warnings(
        Explicit("[FieldOffset(0)] public nint Handle; [FieldOffset(4)] public int {|SNUG1017:Flags|}; [FieldOffset(8)] public int Next;"), Only64);

    [Fact]
    public Task Pack_says_that_a_pointer_is_meant_to_be_misaligned() =>
        Check.All(Explicit("[FieldOffset(0)] public int Kind; [FieldOffset(4)] public nint Text;", ", Pack = 4"));

    [Theory]
    [InlineData("BigEndian<uint> Length;", "LittleEndian<uint> Length;", "BigEndian<int> Length;")]
    [InlineData("uint Length;", "BigEndian<uint> Length;", "LittleEndian<uint> Length;")]
    [InlineData("int A, B;", "long C;", "fixed int C[2];")]
    [InlineData("short A, B; fixed byte Reserved[4];", "int C, D;", "short C, D; int E;")]
    public Task SameLayoutAs_compares_byte_order_and_the_ends_of_numbers(string old, string bad, string good) =>
        Check.Twins("SNUG1014", bad, good, $"struct Old {{ {old} }} [SameLayoutAs(typeof(Old))] struct [|New|] {{ # }}");

    [Theory]
    [InlineData(1, "{|SNUG1102:Interlocked.Increment(ref tally.Inner.Count)|}")]
    [InlineData(4, "Interlocked.Increment(ref tally.Inner.Count)")]
    public Task An_atomic_needs_every_struct_around_it_aligned(int pack, string call) => Check.All($$"""
        public struct Counter { public int Count; }
        [StructLayout(LayoutKind.Sequential, Pack = {{pack}})] public struct Tally { public Counter Inner; }
        void M(ref Tally tally) => {{call.Replace("Interlocked", "System.Threading.Interlocked")}};
        """);

    [Theory]
    [InlineData("", "MemoryMarshal.Read<Header>(File.ReadAllBytes(path))", 1)]
    [InlineData("", "{ Header header = default; File.OpenRead(path).ReadExactly(MemoryMarshal.AsBytes(new Span<Header>(ref header))); return header; }", 1)]
    [InlineData("[StructLayout(LayoutKind.Sequential, Pack = 1)]", "MemoryMarshal.Read<Header>(File.ReadAllBytes(path))", 0)]
    [InlineData("[StructLayout(LayoutKind.Sequential, Pack = 4)]", "MemoryMarshal.Read<Header>(File.ReadAllBytes(path))", 0)]
    [InlineData("", "MemoryMarshal.Read<Header>(new byte[8])", 0)]
    public async Task A_hole_in_a_struct_that_is_read_from_outside_is_stated(string attribute, string body, int suggestions)
    {
        string source = Check.Source($$"""
            {{attribute}} public struct Header { public ushort Type; public uint Size; }
            Header M(string path) {{(body[0] == '{' ? body : $"=> {body};")}}
            """);
        var found = await new Editor(null, Check.Analyzers).Diagnostics(source);
        Assert.Equal(suggestions, found.Count(each => each is { Id: "SNUG1105", Severity: DiagnosticSeverity.Info } && each.GetMessage().Contains("Pack = 1")));
    }

    [Theory]
    [InlineData("SNUG1006", "Codec M(string path) => [|MemoryMarshal.Read<Codec>(File.ReadAllBytes(path))|];")]
    [InlineData("SNUG1006", "public struct Track { public BigEndian<Codec> Codec; } Track M(string path) => [|MemoryMarshal.Read<Track>(File.ReadAllBytes(path))|];")]
    [InlineData("SNUG1009", "Span<byte> M(Span<Codec> all) => [|Reinterpret.Span<Codec, byte>(all)|];")]
    [InlineData("SNUG1014", "[Plain] struct [|Track|] { public Codec Codec; }")]
    public Task A_validated_enum_forbids_some_bit_patterns(string rule, string members) =>
        Check.Twins(rule, "[Validated]", "", "# public enum Codec : short { Pcm = 1, Opus = 7 } " + members);
}
