using Microsoft.CodeAnalysis;

namespace Snugcast.Analyzers.Tests.Engine;

/// <summary>A helper is read before it is bound, so its calls are resolved from how their receivers are declared.</summary>
public class ReceiverTests
{
    [Theory]
    [InlineData("Decoder decoder = new(); return decoder.First(bytes);")]
    [InlineData("var decoder = new Decoder(); return decoder.First(bytes);")]
    [InlineData("FastDecoder decoder = new(); return decoder.First(bytes);")]
    [InlineData("return _decoder.First(bytes);")]
    [InlineData("return this._decoder.First(bytes);")]
    [InlineData("return _decoder?.First(bytes) ?? 0;")]
    [InlineData("return Shared.First(bytes);")]
    [InlineData("return bytes.FirstLong();")]
    [InlineData("{ string decoder = null; Console.Write(decoder); } { Decoder decoder = new(); return decoder.First(bytes); }")]
    [InlineData("return (object)_decoder is Decoder _name ? _name.First(bytes) : 0;")]
    public async Task A_fault_is_found_through_each_kind_of_receiver(string body)
    {
        Compilation compilation = Code.Compile($$"""
            {{Code.Usings}}
            class Decoder { public long First(byte[] bytes) => Unsafe.ReadUnaligned<long>(ref bytes[0]); }
            class FastDecoder : Decoder;
            static class Bytes { public static long FirstLong(this byte[] bytes) => Unsafe.ReadUnaligned<long>(ref bytes[0]); }
            class Reader
            {
                readonly Decoder _decoder = new();
                string _name;
                static Decoder Shared { get; } = new();
                long Forward(byte[] bytes) { {{body}} }
                long Short() => Forward(new byte[4]);
            }
            """);
        Assert.Empty(compilation.GetDiagnostics().Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error));
        Assert.Equal(["SNUG1001"], (await Analysis.Warnings(compilation)).Select(warning => warning.Id));
    }
}
