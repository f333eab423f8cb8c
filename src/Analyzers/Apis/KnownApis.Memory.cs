using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Apis;

// What the members do with memory.
internal static partial class KnownApis
{
    public const string Unsafe = "System.Runtime.CompilerServices.Unsafe";
    public const string Reinterpret = "Snugcast.Reinterpret";
    public const string Hashed = "hashed";
    public const string Compared = "compared";

    /// <summary>A cast between pointer types.</summary>
    public static readonly Api PointerCast = new("", "", Role.RefCast);

    private const string Marshal = "System.Runtime.InteropServices.MemoryMarshal";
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
            new(Reinterpret, "ToArray ToList ToQueue", Role.CheckedCopy) { Checked = Use.Read },
            new(Reinterpret, "Read", Role.Load) { Checked = Use.Read },
            new(Reinterpret, "TryRead", Role.Load) { Checked = Use.Read, IsTry = true },
            new(Reinterpret, "CopyBytes", Role.CheckedCopy) { Checked = Use.CopyBytes },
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
            new("System.Buffer", "MemoryCopy", Role.CopyTo),
            new("System.Runtime.InteropServices.NativeMemory", "Copy", Role.CopyTo),
            new("System.Runtime.InteropServices.Marshal", "Copy", Role.CopyTo) { When = method => method.Parameters[1].Type is IArrayTypeSymbol },
            new(Unsafe, "CopyBlock CopyBlockUnaligned", Role.CopyFrom),
            new("System.Array", "Clear Fill", Role.Wipe),
            new("System.Convert", "ToBase64String ToHexString ToHexStringLower", Role.Duplicate),
            new(Marshal, "GetReference GetArrayDataReference", Role.First),
            new(Unsafe, "Add", Role.AddElements),
            new(Unsafe, "Subtract", Role.SubtractElements),
            new(Unsafe, "AddByteOffset", Role.AddBytes),
            new(Unsafe, "SubtractByteOffset", Role.SubtractBytes),
            new(Unsafe, "AsPointer", Role.AsPointer),
            new(
                Unsafe,
                "ByteOffset AreSame IsNullRef IsAddressLessThan IsAddressGreaterThan IsAddressLessThanOrEqualTo IsAddressGreaterThanOrEqualTo",
                Role.Measure
            ),
            new(Unsafe, "InitBlock InitBlockUnaligned", Role.Wipe),
            new(Cryptography, "ZeroMemory", Role.Wipe),
            new("System.Runtime.InteropServices.NativeMemory", "Alloc AllocZeroed", Role.Allocate),
            new("System.Runtime.InteropServices.Marshal", "AllocHGlobal AllocCoTaskMem", Role.Allocate),
            new("System.IO.Stream", "Write WriteAsync", Role.Leave) { Fate = "written to the stream" },
            new("System.IO.BinaryWriter", "Write", Role.Leave) { Fate = "written to the stream" },
            new("System.IO.Pipelines.PipeWriter", "WriteAsync", Role.Leave) { Fate = "written to the pipe" },
            new("System.IO.File", "WriteAllBytes WriteAllBytesAsync AppendAllBytes AppendAllBytesAsync", Role.Leave) { Fate = "written to the file" },
            new("System.IO.RandomAccess", "Write WriteAsync", Role.Leave) { Fate = "written to the file" },
            new("System.Net.Sockets.", "Send SendAsync SendTo SendToAsync", Role.Leave) { Fate = "sent to the socket" },
            new("System.Net.WebSockets.WebSocket", "SendAsync", Role.Leave) { Fate = "sent to the socket" },
            new(Cryptography, "HashData TryHashData ComputeHash TryComputeHash AppendData TransformBlock TransformFinalBlock SignData", Role.Leave)
            {
                Fate = Hashed,
            },
            new("System.IO.Hashing.", "Hash TryHash HashToUInt32 HashToUInt64 HashToUInt128 Append", Role.Leave) { Fate = Hashed },
            new("System.HashCode", "AddBytes Add Combine", Role.Leave) { Fate = Hashed },
            new(Extensions, "SequenceEqual SequenceCompareTo StartsWith EndsWith CommonPrefixLength", Role.Leave) { Fate = Compared },
            new("System.Linq.Enumerable", "SequenceEqual", Role.Leave) { Fate = Compared },
            new(Cryptography, "FixedTimeEquals", Role.Leave) { Fate = Compared },
            new("System.IO.Stream", "Read ReadAsync ReadExactly ReadExactlyAsync ReadAtLeast ReadAtLeastAsync", Role.Arrive),
            new("System.IO.BinaryReader", "Read ReadExactly ReadBytes", Role.Arrive),
            new("System.IO.File", "ReadAllBytes ReadAllBytesAsync", Role.Arrive),
            new("System.IO.RandomAccess", "Read ReadAsync", Role.Arrive),
            new("System.Net.Sockets.", "Receive ReceiveAsync ReceiveFrom ReceiveFromAsync", Role.Arrive),
            new("System.Net.WebSockets.WebSocket", "ReceiveAsync", Role.Arrive),
            new("System.Net.Http.", "ReadAsByteArrayAsync GetByteArrayAsync", Role.Arrive),
            new("System.Random", "NextBytes", Role.Arrive),
            new(Cryptography + "RandomNumberGenerator", "Fill GetBytes GetNonZeroBytes", Role.Arrive),
            new(Extensions, "IndexOf LastIndexOf Contains Count IndexOfAnyExcept LastIndexOfAnyExcept ContainsAnyExcept", Role.Search),
        ];

    private static bool TakesPointer(IMethodSymbol method) => method.Parameters.Length > 0 && method.Parameters[0].Type is IPointerTypeSymbol;
}
