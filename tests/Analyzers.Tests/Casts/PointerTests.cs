namespace Snugcast.Analyzers.Tests.Casts;

/// <summary>Pointers into memory that the collector can move.</summary>
public class PointerTests
{
    private const string Native = """
        [DllImport("native")]
        static extern void Use(void* data);

        """;

    [Theory]
    [InlineData("void M() { var a = #; Use([|Unsafe.AsPointer(ref a[0])|]); }", "new int[4]", "GC.AllocateArray<int>(4, pinned: true)")]
    [InlineData("void M() { Span<int> s = #; Use([|Unsafe.AsPointer(ref MemoryMarshal.GetReference(s))|]); }", "new int[4]", "stackalloc int[4]")]
    [InlineData("readonly byte[] _a = #; void M() => *(byte*)[|Unsafe.AsPointer(ref _a[0])|] = 1;", "new byte[4]", "GC.AllocateArray<byte>(4, true)")]
    [InlineData("static # Table => new uint[] { 1, 2 }; uint* M() => (uint*)[|Unsafe.AsPointer(ref MemoryMarshal.GetReference(Table))|];", "Span<uint>", "ReadOnlySpan<uint>")]
    [InlineData("void M(string s, byte[] given) { var a = #; Use([|Unsafe.AsPointer(ref a[0])|]); }", "Encoding.UTF8.GetBytes(s)", "given")]
    [InlineData("void M(System.Buffers.ArrayPool<byte> pool) { var a = #.Rent(8); Use([|Unsafe.AsPointer(ref a[0])|]); }", "System.Buffers.ArrayPool<byte>.Shared", "pool")]
    [InlineData("void M(List<int> l, Span<int> given) => Use([|Unsafe.AsPointer(ref #[0])|]);", "CollectionsMarshal.AsSpan(l)", "given")]
    [InlineData("long _x; void M(long x) => Use([|Unsafe.AsPointer(ref #)|]);", "_x", "x")]
    [InlineData("""
        static void Pass(ref int x) => Use(Unsafe.AsPointer(ref x));
        int _x;
        void M(int x) => [|Pass(ref #)|];
        """, "_x", "x")]
    [InlineData("static void Pass(Span<int> s) => Use(Unsafe.AsPointer(ref s[0])); void M() => [|Pass(# int[4])|];", "new", "stackalloc")]
    [InlineData("""
        struct S
        {
            int _a;
            public void Pass() => Use(Unsafe.AsPointer(ref this));
        }

        S _s;
        void M(S s) => [|#.Pass()|];
        """, "_s", "s")]
    public Task An_address_needs_storage_that_stays_put(string members, string movable, string still) => Check.Twins("SNUG1012", movable, still, Native + members);

    [Theory]
    [InlineData("void M(ref int x, int[] a) { Use(Unsafe.AsPointer(ref x)); Use(Unsafe.AsPointer(ref a[0])); }")]
    [InlineData("void M() { var a = new int[4]; fixed (int* pin = a) Use(Unsafe.AsPointer(ref a[1])); }")]
    [InlineData("""
        void M()
        {
            var a = new int[4];
            var pin = GCHandle.Alloc(a, GCHandleType.Pinned);
            Use(Unsafe.AsPointer(ref a[0]));
            pin.Free();
        }
        """)]
    [InlineData("bool M() { var a = new int[4]; return ((nuint)Unsafe.AsPointer(ref a[0]) & 15) == 0; }")]
    public Task Pinned_or_unknown_storage_and_a_test_of_alignment_are_silent(string members) => Check.Warnings(Native + members);

    [Fact]
    public Task A_pointer_may_not_be_used_after_its_fixed() => Check.Twins("SNUG1012", "new byte[16]", "GC.AllocateArray<byte>(16, pinned: true)", Native + """
        void Send()
        {
            byte[] message = #;
            byte* start;
            fixed (byte* pinned = message)
                start = pinned;
            [|Use(start)|];
        }
        """);

    [Theory]
    [InlineData("byte* M(# b) { fixed (byte* p = b) return [|p|]; }", "byte[]", "Span<byte>")]
    [InlineData("char* M(# s) { fixed (char* p = s) return [|p|]; }", "string", "ReadOnlySpan<char>")]
    public Task To_pin_a_callers_array_shows_that_it_can_move(string members, string movable, string unknown) => Check.Twins("SNUG1012", movable, unknown, members);

    [Fact]
    public Task A_pointer_may_not_be_returned_from_its_fixed() => Check.Warnings("""
        readonly int[] _slots = new int[8];

        int* Slot(int index)
        {
            fixed (int* first = _slots)
                return {|SNUG1012:first + index|};
        }

        int Read(int index)
        {
            fixed (int* first = _slots)
                return first[index];
        }
        """);
}
