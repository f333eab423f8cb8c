using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Apis;

// What the members do with memory.
internal static partial class KnownApis
{
    public const string Unsafe = "System.Runtime.CompilerServices.Unsafe";
    public const string Reinterpret = "Snugcast.Reinterpret";
    public const string Intrinsics = "System.Runtime.Intrinsics.";
    public const string Hashed = "hashed";
    public const string Compared = "compared";
    public const string Streamed = "written to the stream";

    /// <summary>Any other buffer writer is a buffer in the process.</summary>
    public const string PipeWriter = "System.IO.Pipelines.PipeWriter";
    public const string Piped = "written to the pipe";

    /// <summary>A cast between pointer types.</summary>
    public static readonly Api PointerCast = new("", "", MemoryOp.RefCast);

    private const string Marshal = "System.Runtime.InteropServices.MemoryMarshal";
    private const string Interop = "System.Runtime.InteropServices.Marshal";
    private const string Native = "System.Runtime.InteropServices.NativeMemory";
    private const string SafeBuffer = "System.Runtime.InteropServices.SafeBuffer";
    private const string Accessor = "System.IO.UnmanagedMemoryAccessor";
    private const string AddressTests =
        "AreSame IsAddressLessThan IsAddressGreaterThan IsAddressLessThanOrEqualTo IsAddressGreaterThanOrEqualTo";
    private const string Extensions = "System.MemoryExtensions";
    private const string Toolkit = "CommunityToolkit.HighPerformance.";
    private const string Cryptography = "System.Security.Cryptography.";

    private static Api[] MemoryRows() =>
        [
            new(Unsafe, "As", MemoryOp.RefCast) { When = method => method.Arity == 2 },
            new(Unsafe, "As", MemoryOp.ObjectCast),
            new(Unsafe, "AsRef", MemoryOp.RefCast) { When = TakesPointer },
            new(Unsafe, "AsRef", MemoryOp.Unlock),
            new(Unsafe, "BitCast", MemoryOp.ValueCast) { IsUnaligned = true },
            new(Unsafe, "Unbox", MemoryOp.Unbox),
            new(Unsafe, "Read", MemoryOp.Load),
            new(Unsafe, "Write", MemoryOp.Store),
            new(Unsafe, "ReadUnaligned", MemoryOp.Load) { IsUnaligned = true },
            new(Unsafe, "WriteUnaligned", MemoryOp.Store) { IsUnaligned = true },
            new(Marshal, "Cast AsBytes", MemoryOp.SpanCast) { IsGuarded = true },
            new(Marshal, "AsRef", MemoryOp.RefCast) { IsGuarded = true },
            new(Marshal, "AsMemory", MemoryOp.Unlock),
            new(Marshal, "Read", MemoryOp.Load) { IsGuarded = true, IsUnaligned = true },
            new(Marshal, "Write", MemoryOp.Store) { IsGuarded = true, IsUnaligned = true },
            new(Marshal, "TryRead", MemoryOp.Load)
            {
                IsGuarded = true,
                IsUnaligned = true,
                IsTry = true,
            },
            new(Marshal, "TryWrite", MemoryOp.Store)
            {
                IsGuarded = true,
                IsUnaligned = true,
                IsTry = true,
            },
            new(Marshal, "CreateSpan CreateReadOnlySpan", MemoryOp.MakeSpan),
            new(Toolkit, "Cast AsBytes", MemoryOp.SpanCast)
            {
                IsGuarded = true,
                When = method => method.IsExtensionMethod && method.ReturnType.IsView(),
            },
            new("System.Span`1", ".ctor", MemoryOp.MakeSpan) { When = TakesPointer },
            new("System.ReadOnlySpan`1", ".ctor", MemoryOp.MakeSpan) { When = TakesPointer },
            new(Reinterpret, "Value", MemoryOp.ValueCast) { Checked = Use.Value },
            new(Reinterpret, "TryValue", MemoryOp.ValueCast) { Checked = Use.Value, IsTry = true },
            new(Reinterpret, "Ref", MemoryOp.RefCast) { Checked = Use.Ref },
            new(Reinterpret, "Span Memory Bytes", MemoryOp.SpanCast) { Checked = Use.ReadWrite },
            new(Reinterpret, "TrySpan", MemoryOp.CheckedCopy) { Checked = Use.ReadWrite, IsTry = true },
            new(Reinterpret, "AlignTo", MemoryOp.CheckedCopy) { Checked = Use.ReadWrite },
            new(Reinterpret, "Extend", MemoryOp.CheckedCopy) { Checked = Use.Extend },
            new(Reinterpret, "ToArray ToList ToQueue ToStack", MemoryOp.CheckedCopy) { Checked = Use.Read },
            new(Reinterpret, "ToPriorityQueue", MemoryOp.CheckedCopy) { Checked = Use.Value },
            new(Reinterpret, "Read", MemoryOp.CheckedCopy)
            {
                Checked = Use.Read,
                Parses = true,
                When = method => !method.Parameters[0].Type.IsView(),
            },
            new(Reinterpret, "Take ReadExactly ReadAsync ReadExactlyAsync", MemoryOp.CheckedCopy)
            {
                Checked = Use.Read,
                Parses = true,
            },
            new(Reinterpret, "TryTake", MemoryOp.CheckedCopy)
            {
                Checked = Use.Read,
                Parses = true,
                IsTry = true,
            },
            new(Reinterpret, "TryRead", MemoryOp.CheckedCopy)
            {
                Checked = Use.Read,
                Parses = true,
                When = method => method.Parameters[0].RefKind == RefKind.Ref,
            },
            new(Reinterpret, "Read", MemoryOp.Load) { Checked = Use.Read },
            new(Reinterpret, "TryRead", MemoryOp.Load) { Checked = Use.Read, IsTry = true },
            new(Reinterpret, "CopyBytes", MemoryOp.CheckedCopy) { Checked = Use.CopyBytes },
            new(Reinterpret, "TryCopyBytes", MemoryOp.CheckedCopy) { Checked = Use.CopyBytes, IsTry = true },
            new(Reinterpret, "Write WriteAsync", MemoryOp.CheckedCopy) { Checked = Use.CopyBytes, Subject = 1 },
            new("Snugcast.PlainList`1", "Transmute", MemoryOp.CheckedCopy) { Checked = Use.Read, Subject = -1 },
            new(Accessor, "Write WriteArray", MemoryOp.Send)
            {
                When = method => method.Arity == 1,
                Subject = 1,
                IsGuarded = true,
                IsUnaligned = true,
                SinkText = "written to the mapped file",
            },
            new(Accessor, "Read ReadArray", MemoryOp.Receive)
            {
                When = method => method.Arity == 1,
                Subject = 1,
                IsGuarded = true,
                IsUnaligned = true,
            },
            new(Accessor, "WriteArray ReadArray", ApiTrait.TakesArray),
            new(SafeBuffer, "Write WriteArray WriteSpan", MemoryOp.Send)
            {
                Subject = 1,
                IsGuarded = true,
                IsUnaligned = true,
                SinkText = "written to native memory",
            },
            new(SafeBuffer, "ReadArray ReadSpan", MemoryOp.Receive)
            {
                Subject = 1,
                IsGuarded = true,
                IsUnaligned = true,
            },
            new(SafeBuffer, "WriteArray ReadArray", ApiTrait.TakesArray),
            .. Buffers.Views.SelectMany(view =>
                new Api[]
                {
                    new(view, ".ctor Slice", MemoryOp.Slice),
                    new(view, "GetPinnableReference", MemoryOp.First),
                    new(view, "Span", MemoryOp.Slice),
                    new(view, "Clear Fill", MemoryOp.Wipe),
                    new(view, "Clear", ApiTrait.SetsBytes),
                    new(view, "CopyTo TryCopyTo", MemoryOp.CopyTo),
                    new(view, "ToArray", MemoryOp.Duplicate),
                }
            ),
            new("System.String", "GetPinnableReference", MemoryOp.First),
            new(Extensions, "AsSpan AsMemory", MemoryOp.Slice),
            new(Extensions, "CopyTo", MemoryOp.CopyTo),
            new(Extensions, "Overlaps", MemoryOp.Measure),
            new("System.Array", "CopyTo", MemoryOp.CopyTo),
            new("System.Convert", "ToBase64String ToHexString ToHexStringLower", MemoryOp.Duplicate),
            new("System.BitConverter", "ToString", MemoryOp.Duplicate) { When = method => method.IsStatic },
            new("System.Buffers.Text.Base64Url", "EncodeToString EncodeToChars EncodeToUtf8", MemoryOp.Duplicate)
            {
                When = method => method.Parameters.Length == 1,
            },
            new("System.BitConverter", "GetBytes", MemoryOp.Encode),
            new("System.Guid", "ToByteArray", MemoryOp.Encode),
            new("System.Buffers.IBufferWriter`1", "GetSpan GetMemory", MemoryOp.Request),
            new("System.Buffers.ArrayBufferWriter`1", "GetSpan GetMemory", MemoryOp.Request),
            new(PipeWriter, "GetSpan GetMemory", MemoryOp.Request),
            new("System.Buffers.IBufferWriter`1", "Advance", MemoryOp.Commit),
            new("System.Buffers.ArrayBufferWriter`1", "Advance", MemoryOp.Commit),
            new(PipeWriter, "Advance", MemoryOp.Commit),
            new(Marshal, "GetReference GetArrayDataReference", MemoryOp.First),
            new(Unsafe, "Add", MemoryOp.AddElements),
            new(Unsafe, "Subtract", MemoryOp.SubtractElements),
            new(Unsafe, "AddByteOffset", MemoryOp.AddBytes),
            new(Unsafe, "SubtractByteOffset", MemoryOp.SubtractBytes),
            new(Unsafe, "AsPointer", MemoryOp.AsPointer),
            new(Interop, "UnsafeAddrOfPinnedArrayElement", MemoryOp.AsPointer),
            new(Unsafe, $"IsNullRef {AddressTests}", MemoryOp.Measure),
            new(Intrinsics, "Prefetch0 Prefetch1 Prefetch2 PrefetchNonTemporal", MemoryOp.Measure),
            new(Unsafe, "ByteOffset", MemoryOp.Distance),
            new(Cryptography, "ZeroMemory", MemoryOp.Wipe) { Traits = ApiTrait.SetsBytes },
            new(
                Extensions,
                "IndexOf LastIndexOf Contains Count IndexOfAnyExcept LastIndexOfAnyExcept ContainsAnyExcept",
                MemoryOp.Search
            ),
            .. NativeRows(),
            .. BlockRows(),
            .. RangeRows(),
            .. TransferRows(),
        ];

    private static Api[] TransferRows() =>
        [
            new("System.IO.Stream", "Write WriteAsync BeginWrite", MemoryOp.Sink) { SinkText = Streamed },
            new("System.IO.BinaryWriter", "Write", MemoryOp.Sink) { SinkText = Streamed },
            new(PipeWriter, "WriteAsync", MemoryOp.Sink) { SinkText = Piped },
            new("System.Buffers.BuffersExtensions", "Write", MemoryOp.Sink) { SinkText = Piped },
            new("System.IO.File", "WriteAllBytes WriteAllBytesAsync AppendAllBytes AppendAllBytesAsync", MemoryOp.Sink)
            {
                SinkText = "written to the file",
            },
            new("System.IO.RandomAccess", "Write WriteAsync", MemoryOp.Sink) { SinkText = "written to the file" },
            new("System.IO.Ports.SerialPort", "Write", MemoryOp.Sink) { SinkText = "written to the port" },
            new("System.Net.Sockets.", "Send SendAsync SendTo SendToAsync BeginSend BeginSendTo", MemoryOp.Sink)
            {
                SinkText = "sent to the socket",
            },
            new("System.Net.WebSockets.WebSocket", "SendAsync", MemoryOp.Sink) { SinkText = "sent to the socket" },
            new("System.Net.Http.ByteArrayContent", ".ctor", MemoryOp.Sink)
            {
                SinkText = "sent in the request",
                When = method => method.ContainingType.Name == "ByteArrayContent",
            },
            new("System.Net.Http.ReadOnlyMemoryContent", ".ctor", MemoryOp.Sink) { SinkText = "sent in the request" },
            new(
                "System.Text.Json.Utf8JsonWriter",
                "WriteBase64String WriteBase64StringValue WriteBase64StringSegment",
                MemoryOp.Sink
            )
            {
                SinkText = "written to the JSON",
            },
            new(
                Cryptography,
                "HashData TryHashData HmacData TryHmacData ComputeHash TryComputeHash AppendData "
                    + "TransformBlock TransformFinalBlock",
                MemoryOp.Sink
            )
            {
                SinkText = Hashed,
            },
            new(Cryptography, "SignData TrySignData VerifyData", MemoryOp.Sink) { SinkText = Hashed },
            new(
                Cryptography,
                "Encrypt TryEncrypt EncryptCbc EncryptCfb EncryptEcb TryEncryptCbc TryEncryptCfb TryEncryptEcb",
                MemoryOp.Sink
            )
            {
                SinkText = "encrypted",
            },
            new("System.IO.Hashing.", "Hash TryHash HashToUInt32 HashToUInt64 HashToUInt128 Append", MemoryOp.Sink)
            {
                SinkText = Hashed,
            },
            new("System.HashCode", "AddBytes Add Combine", MemoryOp.Sink) { SinkText = Hashed },
            new("System.HashCode", "Add Combine", ApiTrait.TakesReferences),
            new(Extensions, "SequenceEqual SequenceCompareTo StartsWith EndsWith CommonPrefixLength", MemoryOp.Sink)
            {
                SinkText = Compared,
            },
            new(Extensions, "StartsWith", ApiTrait.ComparesStart),
            new(Extensions, "EndsWith", ApiTrait.ComparesEnd),
            new("System.Linq.Enumerable", "SequenceEqual", MemoryOp.Sink) { SinkText = Compared },
            new(Cryptography, "FixedTimeEquals", MemoryOp.Sink) { SinkText = Compared },
            new(
                "System.IO.Stream",
                "Read ReadAsync ReadExactly ReadExactlyAsync ReadAtLeast ReadAtLeastAsync BeginRead",
                MemoryOp.Source
            ),
            new("System.IO.BinaryReader", "Read ReadExactly ReadBytes", MemoryOp.Source),
            new("System.IO.File", "ReadAllBytes ReadAllBytesAsync", MemoryOp.Source),
            new("System.IO.RandomAccess", "Read ReadAsync", MemoryOp.Source),
            new("System.IO.Ports.SerialPort", "Read", MemoryOp.Source),
            new(
                "System.Net.Sockets.",
                "Receive ReceiveAsync ReceiveFrom ReceiveFromAsync ReceiveMessageFrom "
                    + "ReceiveMessageFromAsync BeginReceive",
                MemoryOp.Source
            ),
            new("System.Net.WebSockets.WebSocket", "ReceiveAsync", MemoryOp.Source),
            new("System.Net.Http.", "ReadAsByteArrayAsync GetByteArrayAsync", MemoryOp.Source),
            new(
                "System.Convert",
                "FromBase64String FromBase64CharArray TryFromBase64String TryFromBase64Chars FromHexString",
                MemoryOp.Source
            )
            {
                Traits = ApiTrait.DecodesText,
            },
            new(
                "System.Buffers.Text.",
                "DecodeFromUtf8 DecodeFromChars TryDecodeFromUtf8 TryDecodeFromChars",
                MemoryOp.Source
            )
            {
                Traits = ApiTrait.DecodesText,
            },
            new("System.Text.Json.", "GetBytesFromBase64", MemoryOp.Source),
            new("System.Random", "NextBytes", MemoryOp.Source),
            new(Cryptography + "RandomNumberGenerator", "Fill GetBytes GetNonZeroBytes", MemoryOp.Source),
            new(Cryptography + "RandomNumberGenerator", "GetBytes", ApiTrait.TakesLength),
        ];

    private static Func<IMethodSymbol, bool> Takes(int count) => method => method.Parameters.Length == count;

    /// <summary>A load or a store with a mask, or of a tuple of vectors, has other arguments.</summary>
    private static bool IsWholeVector(IMethodSymbol method) =>
        method.Parameters.Count(parameter =>
            parameter is { RefKind: RefKind.None, Type: INamedTypeSymbol { SpecialType: SpecialType.None } }
        ) == (method.ReturnsVoid ? 1 : 0);

    private static bool TakesPointer(IMethodSymbol method) =>
        method.Parameters.Length > 0 && method.Parameters[0].Type is IPointerTypeSymbol;
}
