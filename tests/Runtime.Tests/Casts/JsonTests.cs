using System.Text.Json;
using System.Text.Json.Serialization;

namespace Snugcast.Runtime.Tests.Casts;

public partial class JsonTests
{
    private const string Json = """{"Length":258,"Gain":-1.5,"Codec":7,"Id":12345678901234567890123,"Next":null}""";

    private static readonly Frame Sample = new(258, -1.5f, Codec.Opus, UInt128.Parse("12345678901234567890123"), null);

    public enum Codec : ushort { Pcm = 1, Opus = 7 }

    [Fact]
    public void A_field_is_written_and_read_as_its_number()
    {
        Assert.Equal(Json, JsonSerializer.Serialize(Sample));
        Assert.Equal(Sample, JsonSerializer.Deserialize<Frame>(Json));
    }

    [Fact]
    public void A_generated_context_need_not_list_the_numbers()
    {
        Assert.Null(FrameContext.Default.GetTypeInfo(typeof(float)));
        Assert.Equal(Json, JsonSerializer.Serialize(Sample, FrameContext.Default.Frame));
        Assert.Equal(Sample, JsonSerializer.Deserialize(Json, FrameContext.Default.Frame));
    }

    [Fact]
    public void The_options_for_numbers_and_enums_apply()
    {
        var options = new JsonSerializerOptions(JsonSerializerDefaults.Web) { Converters = { new JsonStringEnumConverter() } };

        Assert.Equal("\"Opus\"", JsonSerializer.Serialize(new BigEndian<Codec>(Codec.Opus), options));
        Assert.Equal(258, JsonSerializer.Deserialize<LittleEndian<int>>("\"258\"", options).Value);
    }

    [Fact]
    public void A_field_serves_as_a_key()
    {
        var names = new Dictionary<BigEndian<ushort>, string> { [443] = "https" };

        Assert.Equal("""{"443":"https"}""", JsonSerializer.Serialize(names));
        Assert.Equal(names, JsonSerializer.Deserialize<Dictionary<BigEndian<ushort>, string>>("""{"443":"https"}"""));
    }

    [Theory]
    [InlineData("""[{"Value":258}]""")]
    [InlineData("""[{"value":258}]""")]
    public void What_version_0_2_wrote_can_be_read(string json) =>
        Assert.Equal(258, Assert.Single(JsonSerializer.Deserialize<BigEndian<int>[]>(json)).Value);

    [Theory]
    [InlineData("{}")]
    [InlineData("70000")]
    [InlineData("null")]
    public void Anything_else_is_refused_and_never_read_as_zero(string json) =>
        Assert.Throws<JsonException>(() => JsonSerializer.Deserialize<BigEndian<ushort>>(json));

    public record struct Frame(BigEndian<int> Length, LittleEndian<float> Gain, BigEndian<Codec> Codec, BigEndian<UInt128> Id, LittleEndian<long>? Next);

    [JsonSerializable(typeof(Frame))]
    private partial class FrameContext : JsonSerializerContext;
}
