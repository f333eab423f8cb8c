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
    public static readonly Api PointerCast = new("", "", Role.RefCast);

    private const string Marshal = "System.Runtime.InteropServices.MemoryMarshal";
    private const string Interop = "System.Runtime.InteropServices.Marshal";
    private const string Native = "System.Runtime.InteropServices.NativeMemory";
    private const string Accessor = "System.IO.UnmanagedMemoryAccessor";
    private const string AddressTests = "AreSame IsAddressLessThan IsAddressGreaterThan IsAddressLessThanOrEqualTo IsAddressGreaterThanOrEqualTo";
    private const string Extensions = "System.MemoryExtensions";
    private const string Toolkit = "CommunityToolkit.HighPerformance.";
    private const string Cryptography = "System.Security.Cryptography.";

    private static Api[] MemoryRows() =>
        [
            new(Unsafe, "As", Role.RefCast) { When = method => method.Arity == 2 },
            new(Unsafe, "As", Role.ObjectCast),
            new(Unsafe, "AsRef", Role.RefCast) { When = TakesPointer },
            new(Unsafe, "AsRef", Role.Unlock),
            new(Unsafe, "BitCast", Role.ValueCast) { IsUnaligned = true },
            new(Unsafe, "Unbox", Role.Unbox),
            new(Unsafe, "Read", Role.Load),
            new(Unsafe, "Write", Role.Store),
            new(Unsafe, "ReadUnaligned", Role.Load) { IsUnaligned = true },
            new(Unsafe, "WriteUnaligned", Role.Store) { IsUnaligned = true },
            new(Marshal, "Cast AsBytes", Role.SpanCast) { IsGuarded = true },
            new(Marshal, "AsRef", Role.RefCast) { IsGuarded = true },
            new(Marshal, "AsMemory", Role.Unlock),
            new(Marshal, "Read", Role.Load) { IsGuarded = true, IsUnaligned = true },
            new(Marshal, "Write", Role.Store) { IsGuarded = true, IsUnaligned = true },
            new(Marshal, "TryRead", Role.Load)
            {
                IsGuarded = true,
                IsUnaligned = true,
                IsTry = true,
            },
            new(Marshal, "TryWrite", Role.Store)
            {
                IsGuarded = true,
                IsUnaligned = true,
                IsTry = true,
            },
            new(Marshal, "CreateSpan CreateReadOnlySpan", Role.MakeSpan),
            new(Toolkit, "Cast AsBytes", Role.SpanCast) { IsGuarded = true, When = method => method.IsExtensionMethod && method.ReturnType.IsView() },
            new("System.Span`1", ".ctor", Role.MakeSpan) { When = TakesPointer },
            new("System.ReadOnlySpan`1", ".ctor", Role.MakeSpan) { When = TakesPointer },
            new(Reinterpret, "Value", Role.ValueCast) { Checked = Use.Value },
            new(Reinterpret, "TryValue", Role.ValueCast) { Checked = Use.Value, IsTry = true },
            new(Reinterpret, "Ref", Role.RefCast) { Checked = Use.Ref },
            new(Reinterpret, "Span Memory Bytes", Role.SpanCast) { Checked = Use.ReadWrite },
            new(Reinterpret, "TrySpan", Role.CheckedCopy) { Checked = Use.ReadWrite, IsTry = true },
            new(Reinterpret, "AlignTo", Role.CheckedCopy) { Checked = Use.ReadWrite },
            new(Reinterpret, "Extend", Role.CheckedCopy) { Checked = Use.Extend },
            new(Reinterpret, "ToArray ToList ToQueue ToStack", Role.CheckedCopy) { Checked = Use.Read },
            new(Reinterpret, "ToPriorityQueue", Role.CheckedCopy) { Checked = Use.Value },
            new(Reinterpret, "Read", Role.CheckedCopy)
            {
                Checked = Use.Read,
                Parses = true,
                When = method => !method.Parameters[0].Type.IsView(),
            },
            new(Reinterpret, "Take", Role.CheckedCopy) { Checked = Use.Read, Parses = true },
            new(Reinterpret, "Read", Role.Load) { Checked = Use.Read },
            new(Reinterpret, "TryRead", Role.Load) { Checked = Use.Read, IsTry = true },
            new(Reinterpret, "CopyBytes", Role.CheckedCopy) { Checked = Use.CopyBytes },
            new(Reinterpret, "TryCopyBytes", Role.CheckedCopy) { Checked = Use.CopyBytes, IsTry = true },
            new(Reinterpret, "Write", Role.CheckedCopy) { Checked = Use.CopyBytes, Subject = 1 },
            new("Snugcast.PlainList`1", "Transmute", Role.CheckedCopy) { Checked = Use.Read, Subject = -1 },
            new(Accessor, "Write WriteArray", Role.Send)
            {
                When = method => method.Arity == 1,
                Subject = 1,
                IsGuarded = true,
                IsUnaligned = true,
                Fate = "written to the mapped file",
            },
            new(Accessor, "Read ReadArray", Role.Receive)
            {
                When = method => method.Arity == 1,
                Subject = 1,
                IsGuarded = true,
                IsUnaligned = true,
            },
            .. Buffers.Views.SelectMany(view =>
                new Api[]
                {
                    new(view, ".ctor Slice", Role.Slice),
                    new(view, "GetPinnableReference", Role.First),
                    new(view, "Span", Role.Slice),
                    new(view, "Clear Fill", Role.Wipe),
                    new(view, "CopyTo TryCopyTo", Role.CopyTo),
                    new(view, "ToArray", Role.Duplicate),
                }
            ),
            new("System.String", "GetPinnableReference", Role.First),
            new(Extensions, "AsSpan AsMemory", Role.Slice),
            new(Extensions, "CopyTo", Role.CopyTo),
            new(Extensions, "Overlaps", Role.Measure),
            new("System.Array", "CopyTo", Role.CopyTo),
            new("System.Convert", "ToBase64String ToHexString ToHexStringLower", Role.Duplicate),
            new("System.BitConverter", "ToString", Role.Duplicate) { When = method => method.IsStatic },
            new("System.Buffers.Text.Base64Url", "EncodeToString EncodeToChars EncodeToUtf8", Role.Duplicate)
            {
                When = method => method.Parameters.Length == 1,
            },
            new("System.BitConverter", "GetBytes", Role.Encode),
            new("System.Guid", "ToByteArray", Role.Encode),
            new("System.Buffers.IBufferWriter`1", "GetSpan GetMemory", Role.Request),
            new("System.Buffers.ArrayBufferWriter`1", "GetSpan GetMemory", Role.Request),
            new(PipeWriter, "GetSpan GetMemory", Role.Request),
            new(Marshal, "GetReference GetArrayDataReference", Role.First),
            new(Unsafe, "Add", Role.AddElements),
            new(Unsafe, "Subtract", Role.SubtractElements),
            new(Unsafe, "AddByteOffset", Role.AddBytes),
            new(Unsafe, "SubtractByteOffset", Role.SubtractBytes),
            new(Unsafe, "AsPointer", Role.AsPointer),
            new(Interop, "UnsafeAddrOfPinnedArrayElement", Role.AsPointer),
            new(Unsafe, $"ByteOffset IsNullRef {AddressTests}", Role.Measure),
            new("System.Runtime.InteropServices.GCHandle", "Alloc", Role.Pin),
            new("System.Runtime.InteropServices.PinnedGCHandle`1", ".ctor", Role.Pin),
            new("System.Memory`1", "Pin", Role.Pin),
            new("System.ReadOnlyMemory`1", "Pin", Role.Pin),
            new(Cryptography, "ZeroMemory", Role.Wipe),
            new(Native, "Alloc AllocZeroed AlignedAlloc Realloc AlignedRealloc", Role.Allocate),
            new(Interop, "AllocHGlobal AllocCoTaskMem ReAllocHGlobal ReAllocCoTaskMem", Role.Allocate),
            new(Extensions, "IndexOf LastIndexOf Contains Count IndexOfAnyExcept LastIndexOfAnyExcept ContainsAnyExcept", Role.Search),
            .. BlockRows(),
            .. TransferRows(),
        ];

    private static Api[] BlockRows() =>
        [
            new("System.Buffer", "BlockCopy", Role.CopyBlock)
            {
                Extents = [new(0, 1, 4), new(2, 3, 4)],
                CountsBytes = true,
                IsGuarded = true,
            },
            new("System.Buffer", "MemoryCopy", Role.CopyBlock) {
                Extents = [new(0, null, 3), new(1, null, 3)],
                Room = 2,
                CountsBytes = true,
            },
            new(Native, "Copy", Role.CopyBlock) { Extents = [new(0, null, 2), new(1, null, 2)], CountsBytes = true },
            new(Native, "Clear Fill", Role.FillBlock) { Extents = [new(0, null, 1)], CountsBytes = true },
            new(Unsafe, "CopyBlock CopyBlockUnaligned", Role.CopyBlock) { Extents = [new(1, null, 2), new(0, null, 2)], CountsBytes = true },
            new(Unsafe, "InitBlock InitBlockUnaligned", Role.FillBlock) { Extents = [new(0, null, 2)], CountsBytes = true },
            new(Unsafe, "Copy", Role.CopyBlock) { Extents = [new(1, null, null), new(0, null, null)], CountsBytes = true },
            new(Interop, "Copy", Role.CopyBlock) { Extents = [new(0, 1, 3), new(2, null, 3)], When = method => method.Parameters[0].Type is IArrayTypeSymbol },
            new(Interop, "Copy", Role.CopyBlock) { Extents = [new(0, null, 3), new(1, 2, 3)] },
            new("System.Array", "Copy", Role.CopyBlock)
            {
                Extents = [new(0, null, 2), new(1, null, 2)],
                IsTypeSafe = true,
                When = Takes(3),
            },
            new("System.Array", "Copy ConstrainedCopy", Role.CopyBlock) { Extents = [new(0, 1, 4), new(2, 3, 4)], IsTypeSafe = true },
            new("System.Array", "Clear", Role.FillBlock)
            {
                Extents = [new(0, 1, 2)],
                IsTypeSafe = true,
                When = Takes(3),
            },
            new("System.Array", "Fill", Role.FillBlock)
            {
                Extents = [new(0, 2, 3)],
                IsTypeSafe = true,
                When = Takes(4),
            },
            new("System.Array", "Clear Fill", Role.Wipe),
            .. VectorRows(Intrinsics),
            .. VectorRows("System.Numerics."),
        ];

    private static Api[] VectorRows(string vectors) =>
        [
            new(vectors, "Load LoadUnsafe LoadAligned LoadAlignedNonTemporal LoadVector64 LoadVector128 LoadVector256 LoadVector512", Role.LoadVector)
            {
                When = IsWholeVector,
            },
            new(vectors, "LoadAlignedVector128 LoadAlignedVector256 LoadAlignedVector512 LoadDquVector128 LoadDquVector256", Role.LoadVector),
            new(vectors, "Store StoreUnsafe StoreAligned StoreAlignedNonTemporal", Role.StoreVector) { When = IsWholeVector },
        ];

    private static Api[] TransferRows() =>
        [
            new("System.IO.Stream", "Write WriteAsync BeginWrite", Role.Leave) { Fate = Streamed },
            new("System.IO.BinaryWriter", "Write", Role.Leave) { Fate = Streamed },
            new(PipeWriter, "WriteAsync", Role.Leave) { Fate = Piped },
            new("System.Buffers.BuffersExtensions", "Write", Role.Leave) { Fate = Piped },
            new("System.IO.File", "WriteAllBytes WriteAllBytesAsync AppendAllBytes AppendAllBytesAsync", Role.Leave) { Fate = "written to the file" },
            new("System.IO.RandomAccess", "Write WriteAsync", Role.Leave) { Fate = "written to the file" },
            new("System.IO.Ports.SerialPort", "Write", Role.Leave) { Fate = "written to the port" },
            new("System.Net.Sockets.", "Send SendAsync SendTo SendToAsync BeginSend BeginSendTo", Role.Leave) { Fate = "sent to the socket" },
            new("System.Net.WebSockets.WebSocket", "SendAsync", Role.Leave) { Fate = "sent to the socket" },
            new("System.Net.Http.ByteArrayContent", ".ctor", Role.Leave)
            {
                Fate = "sent in the request",
                When = method => method.ContainingType.Name == "ByteArrayContent",
            },
            new("System.Net.Http.ReadOnlyMemoryContent", ".ctor", Role.Leave) { Fate = "sent in the request" },
            new("System.Text.Json.Utf8JsonWriter", "WriteBase64String WriteBase64StringValue WriteBase64StringSegment", Role.Leave)
            {
                Fate = "written to the JSON",
            },
            new(Cryptography, "HashData TryHashData HmacData TryHmacData ComputeHash TryComputeHash AppendData TransformBlock TransformFinalBlock", Role.Leave)
            {
                Fate = Hashed,
            },
            new(Cryptography, "SignData TrySignData VerifyData", Role.Leave) { Fate = Hashed },
            new(Cryptography, "Encrypt TryEncrypt EncryptCbc EncryptCfb EncryptEcb TryEncryptCbc TryEncryptCfb TryEncryptEcb", Role.Leave)
            {
                Fate = "encrypted",
            },
            new("System.IO.Hashing.", "Hash TryHash HashToUInt32 HashToUInt64 HashToUInt128 Append", Role.Leave) { Fate = Hashed },
            new("System.HashCode", "AddBytes Add Combine", Role.Leave) { Fate = Hashed },
            new(Extensions, "SequenceEqual SequenceCompareTo StartsWith EndsWith CommonPrefixLength", Role.Leave) { Fate = Compared },
            new("System.Linq.Enumerable", "SequenceEqual", Role.Leave) { Fate = Compared },
            new(Cryptography, "FixedTimeEquals", Role.Leave) { Fate = Compared },
            new("System.IO.Stream", "Read ReadAsync ReadExactly ReadExactlyAsync ReadAtLeast ReadAtLeastAsync BeginRead", Role.Arrive),
            new("System.IO.BinaryReader", "Read ReadExactly ReadBytes", Role.Arrive),
            new("System.IO.File", "ReadAllBytes ReadAllBytesAsync", Role.Arrive),
            new("System.IO.RandomAccess", "Read ReadAsync", Role.Arrive),
            new("System.IO.Ports.SerialPort", "Read", Role.Arrive),
            new(
                "System.Net.Sockets.",
                "Receive ReceiveAsync ReceiveFrom ReceiveFromAsync ReceiveMessageFrom ReceiveMessageFromAsync BeginReceive",
                Role.Arrive
            ),
            new("System.Net.WebSockets.WebSocket", "ReceiveAsync", Role.Arrive),
            new("System.Net.Http.", "ReadAsByteArrayAsync GetByteArrayAsync", Role.Arrive),
            new("System.Convert", "FromBase64String FromBase64CharArray TryFromBase64String TryFromBase64Chars FromHexString", Role.Arrive),
            new("System.Buffers.Text.", "DecodeFromUtf8 DecodeFromChars TryDecodeFromUtf8 TryDecodeFromChars", Role.Arrive),
            new("System.Text.Json.", "GetBytesFromBase64", Role.Arrive),
            new("System.Random", "NextBytes", Role.Arrive),
            new(Cryptography + "RandomNumberGenerator", "Fill GetBytes GetNonZeroBytes", Role.Arrive),
        ];

    private static Func<IMethodSymbol, bool> Takes(int count) => method => method.Parameters.Length == count;

    /// <summary>A load or a store with a mask, or of a tuple of vectors, has other arguments.</summary>
    private static bool IsWholeVector(IMethodSymbol method) =>
        method.Parameters.Count(parameter => parameter is { RefKind: RefKind.None, Type: INamedTypeSymbol { SpecialType: SpecialType.None } })
        == (method.ReturnsVoid ? 1 : 0);

    private static bool TakesPointer(IMethodSymbol method) => method.Parameters.Length > 0 && method.Parameters[0].Type is IPointerTypeSymbol;
}
