namespace Snugcast.Analyzers.Tests.Locking;

public class LayoutChangeTests
{
    private const string Format = """
        enum Kind : byte { File, Folder }
        struct Point { public short X; public short Y; }
        [InlineArray(3)] struct Corners { Point _first; }

        [StructLayout(LayoutKind.Sequential)]
        unsafe struct Entry
        {
            public Kind Kind;
            public int Length;
            public int Flags;
            public BigEndian<uint> Checksum;
            public Point Origin;
            public Corners Shape;
            public fixed byte Name[4];
            public nint Handle;
        }

        [StructLayout(LayoutKind.Sequential, CharSet = CharSet.Ansi)]
        struct Device
        {
            [MarshalAs(UnmanagedType.U1)] public bool IsOn;
            [MarshalAs(UnmanagedType.ByValTStr, SizeConst = 7)] public string Label;
            [MarshalAs(UnmanagedType.ByValArray, SizeConst = 2)] public int[] Levels;
        }
        """;

    [Theory]
    [InlineData("public int Length;", "public int Version; public int Length;", "'Entry.Length' was at offset 4 and is now at 8")]
    [InlineData("public int Length;\n    public int Flags;", "public int Flags; public int Length;", "'Entry.Length' was at offset 4 and is now at 8")]
    [InlineData("int Length", "float Length", "'Entry.Length' was 'int' and is now 'float'")]
    [InlineData("int Length", "float Weight", "'Entry.Length' was 'int' and is now 'float'")]
    [InlineData("BigEndian<uint>", "LittleEndian<uint>", "'Entry.Checksum' was big-endian and is now little-endian")]
    [InlineData("BigEndian<uint>", "uint", "'Entry.Checksum' was big-endian and is now native-endian")]
    [InlineData("Kind : byte", "Kind : short", "'Entry.Kind' was 'byte' and is now 'short'")]
    [InlineData("short X; public short Y;", "short Y; public short X;", "'Entry.Origin.X' was at offset 16 and is now at 18")]
    [InlineData("InlineArray(3)", "InlineArray(4)", "'Entry.Shape._first' was 'struct[3]' and is now 'struct[4]'")]
    [InlineData("Name[4]", "Name[5]", "'Entry.Name' was 'byte[4]' and is now 'byte[5]'")]
    [InlineData("public Kind Kind;", "public Kind Kind; public byte Extra;", "'Entry.Extra' is new, at offset 1")]
    [InlineData("public nint Handle;", "", "'Entry.Handle' was at offset 40 and is now gone")]
    [InlineData("(LayoutKind.Sequential)", "(LayoutKind.Sequential, Size = 64)", "'Entry' had 48 bytes and now has 64")]
    [InlineData("[StructLayout(LayoutKind.Sequential)]\nunsafe struct Entry\n{", "unsafe struct Entry { long First;", "'Entry.Kind' was at offset 0 and is now at 8")]
    [InlineData("(LayoutKind.Sequential)", "(LayoutKind.Auto)", "'Entry' is locked, but the runtime chooses the order of its fields")]
    [InlineData("[MarshalAs(UnmanagedType.U1)]", "", "When marshalled, 'Device.IsOn' had 1 byte and now has 4")]
    [InlineData("CharSet.Ansi", "CharSet.Unicode", "When marshalled, 'Device.Label' was at offset 1 and is now at 2")]
    [InlineData("SizeConst = 2", "SizeConst = 3", "When marshalled, 'Device.Levels' was 'int[2]' and is now 'int[3]'")]
    public async Task An_edit_that_changes_the_bytes_is_told(string old, string edited, string message) =>
        Assert.StartsWith($"SNUG1018 {message}. ", Assert.Single(await Locked.Messages(Edit(old, edited), await Locked.Fill(Format))));

    [Theory]
    [InlineData("int Length", "int Size")]
    [InlineData("public int Length;", "public int Length { get; set; }")]
    [InlineData("Point Origin", "Point Start")]
    [InlineData("Point", "Place")]
    [InlineData("public Kind Kind;", "public byte Kind;")]
    [InlineData("File, Folder", "File, Folder, Link")]
    [InlineData("public Point Origin;", "public short Left; public short Top;")]
    [InlineData("public nint Handle;", "public void* Handle; public static long Count; public int Twice => 2 * Length;")]
    public async Task An_edit_that_leaves_the_bytes_is_silent(string old, string edited) =>
        Assert.Empty(await Locked.Messages(Edit(old, edited), await Locked.Fill(Format)));

    [Fact]
    public async Task A_swap_inside_a_renamed_field_is_told()
    {
        const string Line = "struct Point { int X; int Y; } [Plain] struct Line { Point From; }";

        string[] messages = await Locked.Messages(Line.Replace("int X; int Y;", "int Y; int X;").Replace("From", "Start"), await Locked.Fill(Line));

        Assert.StartsWith("SNUG1018 'Line.From.X' was at offset 0 and is now at 4", Assert.Single(messages));
    }

    [Fact]
    public async Task A_change_that_only_32_bit_sees_is_told()
    {
        const string Node = "[StructLayout(LayoutKind.Sequential, Size = 8)] struct Node { nint Next; }";

        string[] messages = await Locked.Messages(Node.Replace(", Size = 8", ""), await Locked.Fill(Node));

        Assert.StartsWith("SNUG1018 On 32-bit, 'Node' had 8 bytes and now has 4", Assert.Single(messages));
    }

    [Fact]
    public async Task The_fields_of_a_union_may_be_reordered_and_renamed()
    {
        static string Union(string fields) => $"[StructLayout(LayoutKind.Explicit)] struct Word {{ {fields} }}";
        string locked = await Locked.Fill(Union("[FieldOffset(0)] int A; [FieldOffset(0)] int B; [FieldOffset(2)] short High;"));

        Assert.Empty(await Locked.Messages(Union("[FieldOffset(2)] short High; [FieldOffset(0)] int B; [FieldOffset(0)] int C;"), locked));
    }

    [Fact]
    public async Task Fix_All_never_accepts_a_change_and_the_editor_action_does()
    {
        (string locked, string edited) = (await Locked.Fill(Format), Edit("int Length", "long Length"));

        Assert.Equal(locked, await Locked.Fill(edited, locked));
        Assert.Equal(await Locked.Fill(edited), await Locked.With(locked).FixStoredFile(Locked.Source(edited)));
    }

    private static string Edit(string old, string edited)
    {
        Assert.Contains(old, Format);
        return Format.Replace(old, edited);
    }
}
