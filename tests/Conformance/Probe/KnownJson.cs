#if NET
using System.Text.Json;
using System.Text.Json.Serialization;
using Snugcast;

/// <summary>The converter of the byte-order fields must need no code that NativeAOT cannot make.</summary>
internal static class KnownJson
{
    public static void Run()
    {
        const string Json = """{"Length":258,"Day":3}""";
        var stamp = new Stamp(258, DayOfWeek.Wednesday);
        Report.That(JsonSerializer.Serialize(stamp, StampContext.Default.Stamp) == Json, "a byte-order field is not written as its number");
        Report.That(JsonSerializer.Deserialize(Json, StampContext.Default.Stamp) == stamp, "a byte-order field is not read from its number");
    }
}

internal record struct Stamp(BigEndian<int> Length, LittleEndian<DayOfWeek> Day);

[JsonSerializable(typeof(Stamp))]
internal partial class StampContext : JsonSerializerContext;
#endif
