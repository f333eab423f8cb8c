namespace Snugcast.Analyzers.Tests.Casts;

/// <summary>What the framework's members make, clear, read and send, and which range.</summary>
public class FrameworkCallTests
{
    [Theory]
    [InlineData("""File.WriteAllBytes("f", bytes)""")]
    [InlineData("""File.AppendAllBytes("f", bytes)""")]
    [InlineData("RandomAccess.Write(null, bytes, 0)")]
    [InlineData("new BinaryWriter(Stream.Null).Write(bytes)")]
    [InlineData("default(System.Net.Sockets.Socket).Send(bytes)")]
    [InlineData("default(System.Net.Sockets.UdpClient).Send(bytes)")]
    [InlineData("System.Buffers.BuffersExtensions.Write(new System.IO.Pipelines.Pipe().Writer, bytes)")]
    [InlineData("default(System.Text.Json.Utf8JsonWriter).WriteBase64StringValue(bytes)")]
    [InlineData("SHA3_256.HashData(bytes)")]
    [InlineData("CryptographicOperations.HashData(HashAlgorithmName.SHA256, bytes)")]
    [InlineData("IncrementalHash.CreateHash(HashAlgorithmName.SHA256).AppendData(bytes)")]
    [InlineData("RSA.Create().SignData(bytes, default, null)")]
    [InlineData("Aes.Create().EncryptEcb(bytes, PaddingMode.None)")]
    [InlineData("CryptographicOperations.FixedTimeEquals(bytes, default)")]
    [InlineData("new HashCode().AddBytes(bytes)")]
    [InlineData("bytes.CommonPrefixLength(default)")]
    public Task These_let_padding_leave(string call) => Check.Twins("SNUG1005", "Padded", "Rgba", $$"""
        void Send(ReadOnlySpan<#> values)
        {
            ReadOnlySpan<byte> bytes = [|MemoryMarshal.AsBytes(values)|];
            {{call}};
        }
        """);

    [Theory]
    [InlineData("SHA256.HashData(default(ReadOnlySpan<byte>), bytes)")]
    [InlineData("new System.Buffers.ArrayBufferWriter<byte>().GetSpan().SequenceEqual(bytes[4..8])")]
    [InlineData("System.Buffers.BuffersExtensions.Write(new System.Buffers.ArrayBufferWriter<byte>(), bytes)")]
    [InlineData("bytes.StartsWith(new byte[] { 1 })")]
    [InlineData("CryptographicOperations.ZeroMemory(bytes); Stream.Null.Write(bytes)")]
    [InlineData("Unsafe.InitBlock(ref bytes[0], 0, (uint)bytes.Length); Stream.Null.Write(bytes)")]
    public Task These_do_not(string statements) => Check.Warnings($$"""
        void Use(Span<Padded> values)
        {
            Span<byte> bytes = MemoryMarshal.AsBytes(values);
            {{statements}};
        }
        """);

    [Theory]
    [InlineData("Stream.Null.ReadAtLeast(bytes, 16)")]
    [InlineData("new BinaryReader(Stream.Null).ReadExactly(bytes)")]
    [InlineData("RandomAccess.Read(null, bytes, 0)")]
    [InlineData("default(System.Net.Sockets.Socket).Receive(bytes)")]
    [InlineData("RandomNumberGenerator.Fill(bytes)")]
    [InlineData("Convert.TryFromBase64String(Console.ReadLine(), bytes, out _)")]
    [InlineData("System.Buffers.Text.Base64Url.DecodeFromChars(Console.ReadLine(), bytes)")]
    public Task These_fill_a_buffer_from_outside(string call) => Check.Twins("SNUG1006", "Flagged", "Rgba", $$"""
        # Receive()
        {
            Span<byte> bytes = stackalloc byte[16];
            {{call}};
            return [|MemoryMarshal.Read<#>(bytes)|];
        }
        """);

    [Theory]
    [InlineData("BitConverter.GetBytes(1)", "BitConverter.GetBytes(1L)")]
    [InlineData("RandomNumberGenerator.GetBytes(4)", "RandomNumberGenerator.GetBytes(8)")]
    [InlineData("GC.AllocateUninitializedArray<byte>(4)", "GC.AllocateUninitializedArray<byte>(8)")]
    [InlineData("Guid.NewGuid().ToByteArray()[12..]", "Guid.NewGuid().ToByteArray()[8..]")]
    [InlineData("MD5.HashData(new byte[1])[12..]", "SHA1.HashData(new byte[1])[12..]")]
    [InlineData("new byte[4]", "System.Buffers.ArrayPool<byte>.Shared.Rent(4)")]
    public Task These_make_a_buffer_of_a_known_size(string small, string large) =>
        Check.Twins("SNUG1001", small, large, "long M() { byte[] bytes = #; return [|Unsafe.ReadUnaligned<long>(ref bytes[0])|]; }");

    [Theory]
    [InlineData("SNUG1005", "void M(UnmanagedMemoryAccessor file, # value) => [|file.Write(0, ref value)|];", "Padded")]
    [InlineData("SNUG1005", "void M(UnmanagedMemoryAccessor file, #[] all) => [|file.WriteArray(0, all, 0, all.Length)|];", "Padded")]
    [InlineData("SNUG1006", "# M(UnmanagedMemoryAccessor file) { [|file.Read(0, out # value)|]; return value; }", "Flagged")]
    public Task A_mapped_file_takes_and_gives_whole_structs(string rule, string members, string faulty) => Check.Twins(rule, faulty, "Rgba", members);
}
