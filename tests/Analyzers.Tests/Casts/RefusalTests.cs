namespace Snugcast.Analyzers.Tests.Casts;

/// <summary>Calls that compile for any type, and small faults of one site.</summary>
public class RefusalTests
{
    [Theory]
    [InlineData("Marshal.SizeOf<Small>()")]
    [InlineData("Marshal.SizeOf(Small.One)")]
    [InlineData("Marshal.SizeOf(typeof(KeyValuePair<int, int>))")]
    [InlineData("Marshal.SizeOf(new KeyValuePair<int, int>())")]
    [InlineData("Marshal.SizeOf<DateTime>()")]
    [InlineData("Marshal.SizeOf<Program>()")]
    [InlineData("Marshal.SizeOf(new int[2])")]
    [InlineData("Marshal.SizeOf<Padded>()")]
    [InlineData("Marshal.SizeOf<Dated>()")]
    [InlineData("Marshal.PtrToStructure<Small>(Marshal.AllocHGlobal(8))")]
    [InlineData("Buffer.ByteLength(new Rgba[1])")]
    [InlineData("Buffer.ByteLength(new Small[1])")]
    [InlineData("Buffer.GetByte(new decimal[1], 0)")]
    [InlineData("GCHandle.Alloc(new string[1], GCHandleType.Pinned)")]
    [InlineData("GCHandle.Alloc(new bool[1], GCHandleType.Pinned)")]
    [InlineData("GCHandle.Alloc(new int[1]).AddrOfPinnedObject()")]
    [InlineData("new BigEndian<Guid>(default)")]
    [InlineData("(LittleEndian<bool>)true")]
    [InlineData("new BigEndian<Small>(Small.One)")]
    [InlineData("new BigEndian<Half>(default)")]
    [InlineData("Size<Small>()")]
    [InlineData("Size<Rgba>()")]
    [InlineData("Stored(1m)")]
    [InlineData("Stored(1f)")]
    public async Task The_verdict_is_what_the_call_does(string call)
    {
        string source = Check.Source($$"""
            public struct Dated { public DateTime When; public byte Kind; }

            static int Size<T>() => Marshal.SizeOf<T>();

            static BigEndian<T> Stored<T>(T value) where T : unmanaged => new BigEndian<T>(value);

            static object Call() => {{call}};

            static bool Run()
            {
                try { return Call() is null; }
                catch (Exception) { return true; }
            }
            """);
        var found = await new Editor(null, Check.Analyzers).Diagnostics(source);
        Assert.Equal((bool)Code.Run(source), found.Any(each => each.Id == "SNUG1009"));
    }

    [Fact]
    public Task A_new_base_object_lacks_the_derived_fields() => Check.Twins("SNUG1003", "Shape", "Circle", """
        public class Shape { }

        public class Circle : Shape { public double Radius; }

        Circle Make()
        {
            Shape shape = new #();
            return [|Unsafe.As<Circle>(shape)|];
        }
        """);

    [Fact]
    public Task An_atomic_is_aligned() => Check.Twins("SNUG1011", "3", "8", """
        readonly byte[] _page = new byte[64];

        long Next() => System.Threading.Interlocked.Increment(ref [|Unsafe.As<byte, long>(ref _page[#])|]);
        """);

    [Fact]
    public Task A_compound_store_replaces_a_boxed_value() => Check.Warnings("""
        void Bump(object box) => {|SNUG1013:Unsafe.Unbox<int>(box)|} += 1;
        """);

    [Theory]
    [InlineData("System.Buffers.ArrayPool<byte>.Shared.Rent(400)", true)]
    [InlineData("stream.GetBuffer()", true)]
    [InlineData("stream.GetBuffer().AsSpan(0, 400)", false)]
    [InlineData("stream.ToArray()", false)]
    public async Task An_array_with_spare_room_is_not_read_whole(string bytes, bool isSuggested)
    {
        string source = Check.Source($"float[] Samples(MemoryStream stream) => MemoryMarshal.Cast<byte, float>({bytes}).ToArray();");
        var found = await new Editor(null, Check.Analyzers).Diagnostics(source);
        Assert.Equal(isSuggested, found.Any(each => each.GetMessage().Contains("longer than its data")));
    }

    [Fact]
    public Task A_hash_code_takes_an_array_by_reference() => Check.Warnings("""
        int Hash(Padded[] rows) => HashCode.Combine(MemoryMarshal.AsBytes(rows.AsSpan()).ToArray());
        """);

    [Fact]
    public Task A_safe_buffer_gets_the_padding() => Check.Twins("SNUG1005", "Padded", "Rgba", """
        void Write(SafeBuffer buffer, # value) => [|buffer.Write(0, value)|];
        """);

    [Fact]
    public Task Currency_is_marshalled_in_eight_bytes() => Check.Twins("SNUG1016", "[MarshalAs((UnmanagedType)15)]", "", """
        public struct Price { # public decimal Amount; }

        void Put(Span<byte> table, int row, Price price) => [|MemoryMarshal.Write(table.Slice(row * Marshal.SizeOf<Price>()), price)|];
        """);

    [Theory]
    [InlineData("void M(Stream s, Span<#> all) => [|Reinterpret.ReadExactly(s, all)|];")]
    [InlineData("object M(Stream s) => [|Reinterpret.ReadAsync<#>(s)|];")]
    [InlineData("object M(Stream s, Memory<#> all) => [|Reinterpret.ReadExactlyAsync(s, all)|];")]
    [InlineData("object M(Stream s, # one) => [|Reinterpret.WriteAsync(s, one)|];")]
    [InlineData("object M(Stream s, Memory<#> all) => [|Reinterpret.WriteAsync(s, all)|];")]
    [InlineData("void M(Stream s, Memory<#> all) => [|Reinterpret.Write(s, all)|];")]
    [InlineData("bool M(ref System.Buffers.SequenceReader<byte> r) => [|Reinterpret.TryRead(ref r, out # one)|];")]
    public Task A_stream_call_refuses_what_its_runtime_would(string members) => Check.Twins("SNUG1009", "Holder", "Padded", members);
}
