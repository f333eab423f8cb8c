using Microsoft.CodeAnalysis;

namespace Snugcast.Analyzers.Tests.Casts;

public class MessageTests
{
    [Theory]
    [InlineData("long M(int count) => Unsafe.As<int, long>(ref count);", "'long' needs 8 bytes but the parameter 'count' holds 4, so the cast reaches past its end. Convert the value instead", "count")]
    [InlineData("void M(Stream s, Span<Padded> p) => s.Write(MemoryMarshal.AsBytes(p));", "'Padded' has 3 padding bytes at offset 1, after 'Kind', and they are written to the stream. Use Reinterpret.Write to zero padding, or Pack = 1 to drop it", "Kind")]
    [InlineData("void M(Stream s, Span<Flagged> f) => s.Read(MemoryMarshal.AsBytes(f));", "Bytes from outside are read as 'Flagged.On' at offset 0, which must be 0 or 1. Use Reinterpret, which validates", "On")]
    [InlineData("""
        struct A { int I; float F; }
        struct B { float G; int J; }
        B M(A a) => Unsafe.BitCast<A, B>(a);
        """, "At offset 0, the int 'A.I' is read as the float 'B.G'. Copy the fields one by one", "I")]
    [InlineData("int M(Span<nint> s) => MemoryMarshal.Cast<nint, long>(s).Length;", "'nint' and 'long' both have 8 bytes on 64-bit, but 4 and 8 on 32-bit. Convert the values, or set snugcast.platforms if you ship one width", null)]
    [InlineData("int M(Span<Holder> h) => MemoryMarshal.AsBytes(h).Length;", "'AsBytes' always throws here: 'Holder.Item' is a reference. Copy the fields one by one", "Item")]
    [InlineData("int M(Span<BigInteger> b) => MemoryMarshal.AsBytes(b).Length;", "'AsBytes' always throws here: 'BigInteger' holds a reference. Copy the fields one by one", null)]
    [InlineData(
        "static long Wide<T>(ref T v) => Unsafe.As<T, long>(ref v); long M(Holder h) => Wide(ref h);",
        "In 'Program.Wide': 'Holder.Item' is a reference at offset 0, which 'long' reads as a number that goes stale when the object moves. Use a GCHandle instead",
        "Unsafe.As<T, long>(ref v)")]
    [InlineData(
        "static int Bits<T>(T v) => sizeof(T) > 4 || sizeof(T) == 1 ? Unsafe.As<T, int>(ref v) : 0; int M() => Bits(Small.One);",
        "In 'Program.Bits<Small>': 'int' needs 4 bytes but the parameter 'v' holds 1, so the cast reaches past its end. Convert the value instead",
        "Unsafe.As<T, int>(ref v)")]
    public async Task A_message_names_the_types_and_numbers_and_points_at_the_cause(string members, string message, string cause)
    {
        Diagnostic found = await Check.Single(members);
        Assert.Equal(message, found.GetMessage());
        Assert.Equal(cause, found.AdditionalLocations.Select(place => place.SourceTree.GetText().ToString(place.SourceSpan)).FirstOrDefault());
    }

    [Fact]
    public async Task A_plain_type_parameter_binds_callers_in_other_assemblies()
    {
        var library = MetadataReference.CreateFromImage(Code.Emit(Code.Compile("public static class Wire { public static void Send<[Snugcast.Plain] T>(T value) { } }")));
        var editor = new Editor(null, Check.Analyzers) { References = [.. Code.References, library] };
        Diagnostic found = Assert.Single(await editor.Diagnostics(Code.Members(Check.Types + "void M(Padded p, Rgba c) { Wire.Send(p); Wire.Send(c); }")));
        Assert.Equal("'T' of 'Send' must be [Plain], but 'Padded' has 3 padding bytes at offset 1, after 'Kind'. Declare the padding as fields", found.GetMessage());
    }
}
