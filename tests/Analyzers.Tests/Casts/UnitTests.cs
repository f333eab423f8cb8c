using System.Runtime.InteropServices;
using Snugcast.Analyzers.Layouts;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Tests.Casts;

/// <summary>Bytes against elements, and the marshaller's sizes against the managed ones.</summary>
public class UnitTests
{
    [Theory]
    [InlineData("void M(float[] a, float[] b) => [|Buffer.BlockCopy(a, 0, b, 0, #)|];", "a.Length", "a.Length * sizeof(float)")]
    [InlineData("void M(float[] a, byte[] b) => [|Buffer.BlockCopy(a, 0, b, 0, #)|];", "a.Length", "Buffer.ByteLength(a)")]
    [InlineData("void M(int[] a, int[] b) => [|Buffer.BlockCopy(a, 0, b, 0, #)|];", "Math.Min(a.Length, b.Length)", "Math.Min(a.Length, b.Length) * 4")]
    [InlineData("void M(int[] a, int[] b) => [|Buffer.BlockCopy(a, 0, b, #, 4)|];", "b.Length - 1", "(b.Length - 1) * 4")]
    [InlineData("void M(Span<long> a) { fixed (long* p = a) [|NativeMemory.Clear(p, (nuint)(#))|]; }", "a.Length", "a.Length * 8")]
    [InlineData("void M(string s, void* to) { fixed (char* p = s) [|Buffer.MemoryCopy(p, to, long.MaxValue, #)|]; }", "s.Length", "s.Length * 2")]
    [InlineData("void M<T>(T[] a, void* to) where T : unmanaged { fixed (T* p = a) [|Unsafe.CopyBlock(to, p, (uint)(#))|]; }", "a.Length", "a.Length * sizeof(T)")]
    [InlineData("void M(Span<uint> a, Stream s) => s.Write([|MemoryMarshal.AsBytes(a)[..(#)]|]);", "a.Length", "a.Length * 4")]
    [InlineData("int M(int[] a) => [|Unsafe.AddByteOffset(ref a[0], #)|];", "a.Length - 1", "(a.Length - 1) * 4")]
    public Task A_number_of_elements_is_no_number_of_bytes(string members, string elements, string bytes) => Check.Twins("SNUG1015", elements, bytes, members);

    [Theory]
    [InlineData("Span<char> M(char* p, string s) => [|new Span<char>(p, #)|];", "s.Length * sizeof(char)", "s.Length")]
    [InlineData("Span<T> M<T>(ref T first, int n) => [|MemoryMarshal.CreateSpan(ref first, #)|];", "n * Unsafe.SizeOf<T>()", "n")]
    [InlineData("float M(ref float first, int i) => [|Unsafe.Add(ref first, #)|];", "i * sizeof(float)", "i")]
    [InlineData("void M(int[] a, int[] b) => [|Array.Copy(a, b, #)|];", "Buffer.ByteLength(a)", "a.Length")]
    [InlineData("long* M(long* p, int i) => [|p + #|];", "i * sizeof(long)", "i")]
    [InlineData("Span<int> M(byte[] b) => [|MemoryMarshal.CreateSpan(ref Unsafe.As<byte, int>(ref b[0]), #)|];", "b.Length", "b.Length / 4")]
    [InlineData("Span<int> M(byte[] b) => [|MemoryMarshal.Cast<byte, int>(b.AsSpan()).Slice(0, #)|];", "b.Length", "b.Length / 4")]
    public Task A_number_of_bytes_is_no_number_of_elements(string members, string bytes, string elements) => Check.Twins("SNUG1015", bytes, elements, members);

    [Fact]
    public Task A_unit_is_followed_into_a_helper() => Check.Twins("SNUG1015", "samples.Length", "samples.Length * 2", """
        static void Move(short[] from, short[] to, int size) => Buffer.BlockCopy(from, 0, to, 0, size);

        void Keep(short[] samples, short[] spare) => [|Move(samples, spare, #)|];
        """);

    [Fact]
    public Task A_unit_is_followed_out_of_a_helper() => Check.Twins("SNUG1015", "count * sizeof(int)", "count", """
        static int Size(int count) => #;

        Span<int> Row(int* start, int count) => [|new Span<int>(start, Size(count))|];
        """);

    [Fact]
    public Task A_unit_is_followed_through_a_field() => Check.Twins("SNUG1015", "count * sizeof(int)", "count", """
        readonly int _size;

        Program(int count) => _size = #;

        Span<int> Row(int* start) => [|new Span<int>(start, _size)|];
        """);

    [Theory]
    [InlineData("void M(byte[] a, sbyte[] b) => Buffer.BlockCopy(a, 0, b, 0, b.Length);")]
    [InlineData("void M(byte[] a, float[] b) => Buffer.BlockCopy(a, 0, b, 0, a.Length);")]
    [InlineData("void M(float[] a, float[] b, int n) => Buffer.BlockCopy(a, 0, b, 0, n);")]
    [InlineData("void M(float[] a, float[] b) => Array.Copy(a, b, a.Length);")]
    [InlineData("void M(float[] a, nint to) => Marshal.Copy(a, 0, to, a.Length);")]
    [InlineData("void M(Span<char> scratch, string s) => Encoding.ASCII.GetBytes(s, MemoryMarshal.AsBytes(scratch)[..scratch.Length]);")]
    [InlineData("float M(ref float first, int pixel) => Unsafe.Add(ref first, pixel * 4);")]
    [InlineData("Span<byte> M(void* p, int n) => new Span<byte>(p, n * sizeof(int));")]
    public Task Single_bytes_strides_and_unknown_units_are_silent(string members) => Check.Warnings(members);

    [Theory]
    [InlineData("void M(#* a, #* b, int n) => [|Buffer.MemoryCopy(a, b, long.MaxValue, n * Marshal.SizeOf<#>())|];", "char", "short")]
    [InlineData("void M(#* a, int n) => [|Unsafe.InitBlock(a, 0, (uint)(n * Marshal.SizeOf(typeof(#))))|];", "bool", "int")]
    [InlineData("# M(Span<byte> b, int i) => [|MemoryMarshal.Read<#>(b[(i * Marshal.SizeOf<#>())..])|];", "Flagged", "Padded")]
    [InlineData("static readonly int Size = Marshal.SizeOf<#>(); # M(byte* p, int i) => [|Unsafe.Read<#>(p + i * Size)|];", "Flagged", "Rgba")]
    [InlineData("static T At<T>(byte* p, int i) => Unsafe.Read<T>(p + i * Marshal.SizeOf<T>()); # M(byte* p, int i) => [|At<#>(p, i)|];", "char", "int")]
    public Task The_marshalled_size_does_not_measure_managed_memory(string members, string differs, string agrees) => Check.Twins("SNUG1016", differs, agrees, members);

    [Theory]
    [InlineData("bool M() => MemoryMarshal.Cast<byte, bool>(new byte[Marshal.SizeOf<bool>()])[0];")]
    [InlineData("char M() => {|SNUG1016:MemoryMarshal.Cast<byte, char>(new byte[Marshal.SizeOf<char>()])|}[0];")]
    public Task More_room_than_one_value_needs_does_no_harm(string members) => Check.Warnings(members);

    [Fact]
    public Task Memory_that_the_marshaller_fills_has_its_size() => Check.Warnings("""
        nint Export(Flagged[] values)
        {
            int size = Marshal.SizeOf<Flagged>();
            nint block = Marshal.AllocHGlobal(size * values.Length);
            for (int i = 0; i < values.Length; i++)
                Marshal.StructureToPtr(values[i], block + (i * size), false);
            return block;
        }
        """);

    [Theory]
    [InlineData("struct S { bool _a; byte _b; }")]
    [InlineData("struct S { char _a, _b, _c; }")]
    [InlineData("[StructLayout(LayoutKind.Sequential, CharSet = CharSet.Unicode)] struct S { char _a; byte _b; }")]
    [InlineData("[StructLayout(LayoutKind.Sequential, Pack = 1)] struct S { byte _a; bool _b; long _c; }")]
    [InlineData("struct S { [MarshalAs(UnmanagedType.U1)] bool _a; short _b; }")]
    [InlineData("struct S { Inner _a; char _b; } struct Inner { bool _a; double _b; }")]
    [InlineData("[StructLayout(LayoutKind.Explicit)] struct S { [FieldOffset(0)] byte _a; [FieldOffset(1)] bool _b; }")]
    public void The_modelled_size_is_the_marshallers(string declaration)
    {
        var compilation = Code.Compile(Code.Usings + declaration);
        var layouts = new SymbolLayouts(compilation, (Width)IntPtr.Size);
        Layout managed = layouts.Of(compilation.GetTypeByMetadataName("S"));
        Assert.Equal(Marshal.SizeOf(Code.Load(Code.Emit(compilation)).GetType("S")), layouts.Marshalled.SizeOf(managed));
    }
}
