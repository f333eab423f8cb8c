using Basic.Reference.Assemblies;
using Snugcast.Analyzers.Capacity;
using Snugcast.Analyzers.Tests.Capacity;
using Snugcast.Analyzers.Tests.Casts;
using Snugcast.CodeFixes.Capacity;
using Snugcast.CodeFixes.Casts;

namespace Snugcast.Analyzers.Tests.Fixes;

public class NoNewCrashTests
{
    private const string ReadPrice = "{ var bytes = new byte[16]; file.ReadExactly(bytes); price = MemoryMarshal.Read<decimal>(bytes); return true; }";

    private static readonly Editor Casts = new(new CastFixProvider(), Check.Analyzers);
    private static readonly Editor WithoutRuntime = new(new CapacityFixProvider(), new CapacityAnalyzer()) { References = Net100.References.All };

    [Theory]
    [InlineData($"public bool TryRead(Stream file, out decimal price) {ReadPrice}", false)]
    [InlineData($"public bool TryGet(Stream file, out decimal price) => Read(file, out price); bool Read(Stream file, out decimal price) {ReadPrice}", false)]
    [InlineData($"public bool Trying(Stream file, out decimal price) {ReadPrice}", true)]
    [InlineData("""
        public bool TryRead(byte[] b, out float x)
        {
            x = 0;
            if (b.Length < 5)
                return false;
            x = Unsafe.As<byte, float>(ref b[1]);
            return true;
        }
        """, true)]
    public async Task A_Try_method_gains_a_throw_only_by_a_persons_choice(string members, bool isFixed)
    {
        string source = Code.Members(members);
        Assert.NotEmpty(await Casts.Titles(source));
        Assert.Equal(isFixed, await Casts.FixAll(source) != source);
    }

    [Theory]
    [InlineData("public byte Kind => _head.Array[8];", false)]
    [InlineData("public byte Before => _head.Array[_head.Offset - 1];", false)]
    [InlineData("public int Position => _head.Offset;", false)]
    [InlineData("public void Save(Stream file) => file.Write(_head.Array, _head.Offset, _head.Count);", true)]
    [InlineData("public byte Kind => _head[0]; public int Other(ArraySegment<int> words) => words.Offset;", true)]
    public async Task A_segment_keeps_its_array_while_other_code_indexes_that(string use, bool isFixed)
    {
        string source = Snippet.Members($$"""
            ArraySegment<byte> _head;

            public void Load(Stream file)
            {
                var block = new byte[65536];
                file.ReadExactly(block);
                _head = new ArraySegment<byte>(block, 8, 16);
            }

            {{use}}
            """);
        Assert.Equal(isFixed, await Snippet.Editor.FixAll(source) != source);
    }

    [Theory]
    [InlineData("static readonly MemoryStream Text = new();", true)]
    [InlineData("static MemoryStream Text = new(256); public static void Reset() => Text = new();", true)]
    [InlineData("static MemoryStream Text = new(); public static void Use(MemoryStream given) => Text = given;", false)]
    [InlineData("public static MemoryStream Text = new();", false)]
    public async Task The_capacity_of_a_stream_is_set_only_if_it_surely_wraps_no_array(string field, bool isFixed)
    {
        string source = Snippet.Members($"{field} public static long Fill(byte[] bytes) {{ Text.SetLength(0); Text.Write(bytes); return Text.Length; }}");
        Assert.Equal(isFixed, await WithoutRuntime.FixAll(source) != source);
        Assert.Contains("Text.ClearAndShrink(", await Snippet.Editor.FixAll(source));
    }

    [Fact]
    public async Task A_pin_does_not_end_a_using_declaration_early() => Assert.Contains("fixed", await Casts.FixAllAndCompare(Code.Members("""
        static object Run()
        {
            var cells = new int[2];
            var gate = new System.Threading.Lock();
            var first = (int*)Unsafe.AsPointer(ref cells[0]);
            using var scope = gate.EnterScope();
            first[1] = 5;
            return gate.IsHeldByCurrentThread;
        }
        """)));

    [Fact]
    public async Task A_value_is_not_copied_before_code_that_changes_it() => Assert.Empty(await Casts.Titles(Code.Members("""
        public struct Cell { public bool Used; public int Id; }

        public static string Key(Cell cell) => Number(ref cell) + ":" + System.Security.Cryptography.SHA256.HashData(MemoryMarshal.AsBytes(new Span<Cell>(ref cell)))[0];

        static int Number(ref Cell cell) => ++cell.Id;
        """)));

    [Fact]
    public async Task Each_cap_gets_a_constant_of_its_own()
    {
        string repaired = await Snippet.Editor.FixAll(Snippet.Members("""
            const int RowsKeptCapacity = 1;
            static readonly List<int> s_rows = new();
            static readonly StringBuilder _rows = new();
            public static int Count(int[] all) { s_rows.Clear(); s_rows.AddRange(all); return s_rows.Count; }
            public static string Show(string all) { _rows.Clear(); return _rows.Append(all).ToString(); }
            """));
        Assert.Contains("private const int RowsKeptCapacity2 = 65536;", repaired);
        Assert.Contains("private const int RowsKeptCapacity3 = 16384;", repaired);
        Code.Emit(Code.Compile(repaired));
    }
}
