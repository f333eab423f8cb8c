#if NET8_0_OR_GREATER
using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Snugcast;

/// <summary>
/// Has System.Text.Json treat <see cref="BigEndian{T}"/> and <see cref="LittleEndian{T}"/> as their numbers. It is
/// public for source-generated contexts, and needs no registering.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ByteOrderJsonConverter : JsonConverterFactory
{
    /// <summary>A field makes its own converter, since NativeAOT cannot make a generic type by reflection.</summary>
    internal interface IField
    {
        JsonConverter CreateConverter(JsonSerializerOptions options);
    }

    /// <inheritdoc/>
    public override bool CanConvert(Type typeToConvert) => typeof(IField).IsAssignableFrom(typeToConvert);

    /// <inheritdoc/>
    [UnconditionalSuppressMessage("Trimming", "IL2067", Justification = "A struct's default needs no constructor.")]
    public override JsonConverter CreateConverter(Type typeToConvert, JsonSerializerOptions options) =>
        ((IField)RuntimeHelpers.GetUninitializedObject(typeToConvert)).CreateConverter(options);

    internal static JsonConverter For<TField, T>(
        JsonSerializerOptions options,
        Func<T, TField> wrap,
        Func<TField, T> unwrap
    )
        where T : struct
    {
        if (options.TryGetTypeInfo(typeof(T), out JsonTypeInfo? listed))
            return new AsNumber<TField, T>((JsonTypeInfo<T>)listed, wrap, unwrap);

        // A source-generated context does not look inside a type that has a converter, so it may not list T.
        return Type.GetTypeCode(typeof(T)) switch
        {
            TypeCode.Byte => BuiltIn(JsonMetadataServices.ByteConverter),
            TypeCode.SByte => BuiltIn(JsonMetadataServices.SByteConverter),
            TypeCode.Char => BuiltIn(JsonMetadataServices.CharConverter),
            TypeCode.Int16 => BuiltIn(JsonMetadataServices.Int16Converter),
            TypeCode.UInt16 => BuiltIn(JsonMetadataServices.UInt16Converter),
            TypeCode.Int32 => BuiltIn(JsonMetadataServices.Int32Converter),
            TypeCode.UInt32 => BuiltIn(JsonMetadataServices.UInt32Converter),
            TypeCode.Int64 => BuiltIn(JsonMetadataServices.Int64Converter),
            TypeCode.UInt64 => BuiltIn(JsonMetadataServices.UInt64Converter),
            TypeCode.Single => BuiltIn(JsonMetadataServices.SingleConverter),
            TypeCode.Double => BuiltIn(JsonMetadataServices.DoubleConverter),
            _ when typeof(T) == typeof(Half) => BuiltIn(JsonMetadataServices.HalfConverter),
            _ when typeof(T) == typeof(Int128) => BuiltIn(JsonMetadataServices.Int128Converter),
            _ when typeof(T) == typeof(UInt128) => BuiltIn(JsonMetadataServices.UInt128Converter),
            _ => throw new NotSupportedException($"JSON has no number for '{TypeNames.Of(typeof(T))}'."),
        };

        JsonConverter BuiltIn<TNumber>(JsonConverter<TNumber> converter)
            where TNumber : struct =>
            new AsNumber<TField, TNumber>(
                JsonMetadataServices.CreateValueInfo<TNumber>(options, converter),
                number => wrap(Unsafe.BitCast<TNumber, T>(number)),
                field => Unsafe.BitCast<T, TNumber>(unwrap(field))
            );
    }

    private sealed class AsNumber<TField, T>(JsonTypeInfo<T> number, Func<T, TField> wrap, Func<TField, T> unwrap)
        : JsonConverter<TField>
        where T : struct
    {
        private JsonConverter<T> Keys => (JsonConverter<T>)number.Converter;

        public override TField Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            if (reader.TokenType != JsonTokenType.StartObject)
                return wrap(JsonSerializer.Deserialize(ref reader, number));

            // Version 0.2 wrote a field as {"Value":n}.
            foreach (JsonProperty property in JsonElement.ParseValue(ref reader).EnumerateObject())
            {
                if (property.Name.Equals(nameof(BigEndian<>.Value), StringComparison.OrdinalIgnoreCase))
                    return wrap(property.Value.Deserialize(number));
            }

            throw new JsonException();
        }

        public override void Write(Utf8JsonWriter writer, TField value, JsonSerializerOptions options) =>
            JsonSerializer.Serialize(writer, unwrap(value), number);

        public override TField ReadAsPropertyName(
            ref Utf8JsonReader reader,
            Type typeToConvert,
            JsonSerializerOptions options
        ) => wrap(Keys.ReadAsPropertyName(ref reader, typeof(T), options));

        public override void WriteAsPropertyName(
            Utf8JsonWriter writer,
            [DisallowNull] TField value,
            JsonSerializerOptions options
        ) => Keys.WriteAsPropertyName(writer, unwrap(value), options);
    }
}

[JsonConverter(typeof(ByteOrderJsonConverter))]
public readonly partial struct BigEndian<T> : ByteOrderJsonConverter.IField
{
    JsonConverter ByteOrderJsonConverter.IField.CreateConverter(JsonSerializerOptions options) =>
        ByteOrderJsonConverter.For(options, (T value) => new BigEndian<T>(value), field => field.Value);
}

[JsonConverter(typeof(ByteOrderJsonConverter))]
public readonly partial struct LittleEndian<T> : ByteOrderJsonConverter.IField
{
    JsonConverter ByteOrderJsonConverter.IField.CreateConverter(JsonSerializerOptions options) =>
        ByteOrderJsonConverter.For(options, (T value) => new LittleEndian<T>(value), field => field.Value);
}
#endif
