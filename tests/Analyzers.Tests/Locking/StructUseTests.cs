using Snugcast.Analyzers.Locking;
using Snugcast.CodeFixes.Layouts;

namespace Snugcast.Analyzers.Tests.Locking;

public class StructUseTests
{
    private const string Helpers = """
        static void Save<T>(Stream file, T value) where T : unmanaged => file.Write(MemoryMarshal.AsBytes(new ReadOnlySpan<T>(in value)));
        static T Parse<T>(byte[] bytes) { fixed (byte* start = bytes) return Marshal.PtrToStructure<T>((nint)start); }
        static byte[] BytesOf(Header[] headers) => MemoryMarshal.AsBytes(headers.AsSpan()).ToArray();
        static Header First(ReadOnlySpan<byte> bytes) => MemoryMarshal.Read<Header>(bytes);
        static void Send(Stream file, ReadOnlySpan<byte> bytes) => file.Write(bytes);
        """;

    [Theory]
    [InlineData("[Plain] struct Header { int Length; }")]
    [InlineData("[StructLayout(LayoutKind.Sequential)] struct Header { int Length; }")]
    [InlineData("[StructLayout(LayoutKind.Explicit)] struct Header { [FieldOffset(0)] int Length; }")]
    [InlineData("record struct Header(BigEndian<int> Length);")]
    [InlineData("[Plain] struct Header<T> { int Index; }")]
    [InlineData("[Plain] struct Header { int Length; } class Io { void Save(Stream file, Header header) => Reinterpret.Write(file, header); }")]
    public async Task A_struct_that_declares_a_format_is_reported_once_at_its_name(string types)
    {
        var found = Assert.Single(await Locked.With("").Diagnostics(Locked.Source(types)));

        Assert.Equal(("SNUG1019", "Header"), (found.Id, found.Location.SourceTree.GetText().ToString(found.Location.SourceSpan)));
        Assert.Empty(await Locked.Messages(types, await Locked.Fill(types)));
    }

    [Theory]
    [InlineData("void M(Stream file, Header[] all) => file.Write(MemoryMarshal.AsBytes(all.AsSpan()));")]
    [InlineData("void M(Stream file, Header[] all) => file.ReadExactly(MemoryMarshal.AsBytes(all.AsSpan()));")]
    [InlineData("void M(Stream file, Header one) => file.Write(new ReadOnlySpan<byte>(&one, sizeof(Header)));")]
    [InlineData("void M(Stream file, Header one) { var bytes = new byte[8]; MemoryMarshal.Write(bytes, in one); file.Write(bytes); }")]
    [InlineData("Header M(string path) => MemoryMarshal.Read<Header>(File.ReadAllBytes(path));")]
    [InlineData("Header M(Stream file) { var bytes = new byte[8]; file.ReadExactly(bytes); return bytes[0] == 1 ? MemoryMarshal.Read<Header>(bytes) : default; }")]
    [InlineData("void M(Stream file, Header one) => Reinterpret.Write(file, one);")]
    [InlineData("Header M(Stream file) => Reinterpret.Read<Header>(file);")]
    [InlineData("Header M(byte[] bytes) => Reinterpret.Read<Header>(bytes);")]
    [InlineData("void M(Stream file, Header one) => Save(file, one);")]
    [InlineData("Header M(byte[] bytes) => Parse<Header>(bytes);")]
    [InlineData("void M(Stream file, Header[] all) => file.Write(BytesOf(all));")]
    [InlineData("Header M(string path) => First(File.ReadAllBytes(path));")]
    [InlineData("void M(Stream file, Header[] all) => Send(file, MemoryMarshal.AsBytes(all.AsSpan()));")]
    [InlineData("void M(Header one, nint block) => Marshal.StructureToPtr(one, block, false);")]
    [InlineData("object M(nint block) => Marshal.PtrToStructure(block, typeof(Header));")]
    [InlineData("[DllImport(\"z\")] static extern int M(ref Header header);")]
    [InlineData("[DllImport(\"z\")] static extern Header* M();")]
    [InlineData("[DllImport(\"z\")] static extern void M(Header[] headers, Header last);")]
    [InlineData("[DllImport(\"z\")] static extern void M(delegate* unmanaged<Header, void> callback);")]
    [InlineData("void M() { [DllImport(\"z\")] static extern void Native(Header header); }")]
    public async Task A_struct_whose_bytes_leave_or_arrive_is_reported_at_that_use(string member)
    {
        string types = WithHeader(member), locked = await Locked.Fill(types);

        var found = Assert.Single(await Locked.With("").Diagnostics(Locked.Source(types)));
        Assert.Contains(member, found.Location.SourceTree.GetText().Lines.GetLineFromPosition(found.Location.SourceSpan.Start).ToString());
        Assert.Empty(await Locked.Messages(types, locked));
        Assert.StartsWith("SNUG1018 'Header.Kind'", Assert.Single(await Locked.Messages(types.Replace("int Kind", "uint Kind"), locked)));
    }

    [Theory]
    [InlineData("void M(Header[] all) => MemoryMarshal.AsBytes(all.AsSpan()).Clear();")]
    [InlineData("long M(Header one) => Unsafe.As<Header, long>(ref one);")]
    [InlineData("Header* M() => (Header*)NativeMemory.Alloc(8);")]
    [InlineData("int M() => Marshal.SizeOf<Header>();")]
    [InlineData("void M(Stream file, Vector3 point, Guid id) { Save(file, point); Reinterpret.Write(file, id); Reinterpret.Write(file, new BigEndian<int>(1)); }")]
    [InlineData("[StructLayout(LayoutKind.Auto)] struct Loose { int Count; }")]
    public async Task Other_structs_need_no_entry(string member) => Assert.Empty(await Locked.Messages(WithHeader(member), ""));

    [Fact]
    public async Task Generated_code_is_silent() =>
        Assert.Empty(await Locked.With("").Diagnostics("// <auto-generated/>\n" + Locked.Source(WithHeader("[Plain] struct Id { int A; } void M(Stream file, Header one) => Save(file, one);"))));

    [Fact]
    public async Task With_no_lock_file_nothing_is_reported() =>
        Assert.Empty(await new Editor(new LayoutLockFixProvider(), new LayoutLockAnalyzer()).Diagnostics(Locked.Source("[Plain] struct Header { int Length; }")));

    [Theory]
    [InlineData("[Plain] struct Box<T> { T Value; }", "the layout of 'T' in 'Value' is unknown")]
    [InlineData("[Plain] struct Lanes { Vector<float> All; }", "the layout of 'Vector<float>' in 'All' is unknown")]
    [InlineData("[Plain] struct Mixed { (byte, long) Pair; }", "the runtime chooses the order of its fields")]
    [InlineData("[StructLayout(LayoutKind.Sequential, CharSet = CharSet.Auto)] struct Name { [MarshalAs(UnmanagedType.ByValTStr, SizeConst = 8)] string Text; }", "its marshalled layout is unknown")]
    public async Task An_unknown_layout_is_told_and_never_locked(string types, string reason)
    {
        Assert.Contains($"cannot be locked, since {reason}", Assert.Single(await Locked.Messages(types, "")));
        Assert.Equal("", await Locked.Fill(types));
    }

    [Fact]
    public async Task A_generic_struct_is_locked_for_each_use_and_its_change_is_told_there()
    {
        const string Types = """
            struct Pair<T> { public T Low; public T High; }
            class Io
            {
                void Save(Stream file, Pair<short> range) => Reinterpret.Write(file, range);
            }
            """;
        string locked = await Locked.Fill(Types);

        Assert.Contains("struct Pair<short>\n  64-bit, 32-bit: 4 bytes", locked);
        Assert.StartsWith("SNUG1018 'Pair.High' was at offset 2", Assert.Single(await Locked.Messages(Types.Replace("T Low;", "T Low, Middle;"), locked)));
    }

    [Fact]
    public async Task One_pass_locks_every_struct_and_layout_that_is_needed()
    {
        const string Types = """
            struct First { int A; }
            struct Second { long B; }
            record struct Flagged(BigEndian<int> Length, bool IsLast);
            class Io
            {
                [DllImport("z")] static extern void Native(Flagged flagged);

                static (First, Second) Parse(ReadOnlySpan<byte> bytes) => (MemoryMarshal.Read<First>(bytes), MemoryMarshal.Read<Second>(bytes[4..]));

                object Load(string path) => Parse(File.ReadAllBytes(path));
            }
            """;
        string locked = await Locked.Fill(Types);

        Assert.Empty(await Locked.Messages(Types, locked));
        Assert.Contains("struct Second\n", locked);
        Assert.Contains("marshalled 64-bit, marshalled 32-bit: 8 bytes", locked);
    }

    private static string WithHeader(string member) => $$"""
        struct Header { public int Kind; public int Length; }
        unsafe class Io
        {
            {{Helpers}}
            {{member}}
        }
        """;
}
