namespace Snugcast.Analyzers.Tests.Casts;

/// <summary>How much of its memory a cast or a call really uses, and what lies there.</summary>
public class ExtentTests
{
    [Theory]
    [InlineData("head", "head + 1")]
    [InlineData("head", "head + count")]
    public Task What_lies_behind_a_struct_has_no_known_type(string bad, string good) =>
        Check.Twins("SNUG1007", bad, good, """
            struct Head { public int Size; public float Scale; }
            struct Body { public float Width; public int Count; }
            Body Next(Head* head, int count) => *[|(Body*)(#)|];
            """);

    [Fact]
    public Task What_lies_behind_a_struct_is_not_its_padding() =>
        Check.Twins("SNUG1005", "0", "32", "void Send(Stream stream, Padded* block) => stream.Write(new ReadOnlySpan<byte>([|(byte*)block|] + #, 8));");

    [Fact]
    public Task A_span_of_no_elements_uses_no_memory() =>
        Check.Twins("SNUG1001", "1", "few.Length / 8", "long Sum() { var few = new byte[5]; return MemoryMarshal.CreateSpan(ref [|Unsafe.As<byte, long>(ref few[0])|], #).ToArray().Sum(); }");

    [Fact]
    public Task MemoryCopy_throws_when_the_count_passes_the_room_that_it_is_told() =>
        Check.Twins("SNUG1009", "8", "24", "void Copy(void* from) { byte* to = stackalloc byte[24]; [|Buffer.MemoryCopy(from, to, #, 24)|]; }");

    [Fact]
    public Task MemoryCopy_writes_no_more_than_the_room_that_it_is_told() =>
        Check.Warnings("int Read(void* from, int count) { int word = 0; Buffer.MemoryCopy(from, &word, sizeof(int), count); return word; }");

    [Fact]
    public Task A_copy_of_the_smaller_of_two_lengths_fits_both() =>
        Check.Warnings("""
            static void Resize(ref byte[] bytes, int size)
            {
                var larger = new byte[size];
                Buffer.BlockCopy(bytes, 0, larger, 0, bytes.Length > size ? size : bytes.Length);
                bytes = larger;
            }
            static void Reserve(ref byte[] bytes, int at, int more)
            {
                if (at + more > bytes.Length)
                    Resize(ref bytes, at + more < 256 ? 256 : at + more);
            }
            void Write(ref byte[] bytes, int at) => Reserve(ref bytes, at, 4);
            """);

    [Theory]
    [InlineData("var all = new int[4];", "all", "ref all[0]")]
    [InlineData("var box = new StrongBox<int>();", "box", "ref box.Value")]
    public Task Only_a_pinning_handle_pins(string declaration, string owner, string variable) =>
        Check.Twins("SNUG1012", "", $"GCHandle.Alloc({owner}, GCHandleType.Pinned);", $"void Set() {{ {declaration} # *(int*)[|Unsafe.AsPointer({variable})|] = 1; }}");
}
