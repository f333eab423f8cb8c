namespace Snugcast.Analyzers.Apis;

/// <summary>The members that give native or pinned memory, and those that use a stated range of any memory.</summary>
internal static partial class KnownApis
{
    private const string Handle = "System.Runtime.InteropServices.GCHandle";
    private const string Binary = "System.Buffers.Binary.BinaryPrimitives";
    private const string Integers = "Int16 Int32 Int64 UInt16 UInt32 UInt64";
    private const string Numbers = Integers + " Int128 UInt128 Half Single Double";

    private static Api[] NativeRows() =>
        [
            new(Handle, "Alloc", MemoryOp.Pin) { Traits = ApiTrait.TakesHandleType },
            new("System.Runtime.InteropServices.PinnedGCHandle`1", ".ctor", MemoryOp.Pin),
            new("System.Memory`1", "Pin", MemoryOp.Pin),
            new("System.ReadOnlyMemory`1", "Pin", MemoryOp.Pin),
            new(Native, "Alloc AllocZeroed", MemoryOp.Allocate) { Sizes = [0, 1], When = Takes(2) },
            new(Native, "Alloc AllocZeroed AlignedAlloc", MemoryOp.Allocate) { Sizes = [0] },
            new(Native, "AllocZeroed Clear Fill", ApiTrait.SetsBytes),
            new(Native, "Realloc AlignedRealloc", MemoryOp.Allocate) { Sizes = [1], Traits = ApiTrait.Reallocates },
            new(Interop, "AllocHGlobal AllocCoTaskMem", MemoryOp.Allocate) { Sizes = [0] },
            new(Interop, "ReAllocHGlobal ReAllocCoTaskMem", MemoryOp.Allocate)
            {
                Sizes = [1],
                Traits = ApiTrait.Reallocates,
            },
            new(Handle, "AddrOfPinnedObject", MemoryOp.PinnedAddress),
            new("System.Buffers.MemoryHandle", "Pointer", MemoryOp.PinnedAddress),
            new(Handle + "Extensions", "GetAddressOfArrayData GetAddressOfStringData", MemoryOp.PinnedAddress),
            new(Handle, "Free", MemoryOp.Unpin),
            new("System.Runtime.InteropServices.PinnedGCHandle`1", "Dispose", MemoryOp.Unpin),
            new("System.Buffers.MemoryHandle", "Dispose", MemoryOp.Unpin),
            .. AddressRows("System.IntPtr"),
            .. AddressRows("System.UIntPtr"),
        ];

    private static Api[] AddressRows(string address) =>
        [
            new(address, "Add", MemoryOp.AddBytes),
            new(address, "Subtract", MemoryOp.SubtractBytes),
            new(address, ".ctor ToPointer ToInt64 ToUInt64", MemoryOp.SameAddress),
        ];

    private static Api[] BlockRows() =>
        [
            new("System.Buffer", "BlockCopy", MemoryOp.CopyBlock)
            {
                Extents = [new(0, 1, 4), new(2, 3, 4)],
                CountsBytes = true,
                IsGuarded = true,
            },
            new("System.Buffer", "MemoryCopy", MemoryOp.CopyBlock)
            {
                Extents = [new(0, null, 3), new(1, null, 3)],
                Room = 2,
                CountsBytes = true,
            },
            new(Native, "Copy", MemoryOp.CopyBlock)
            {
                Extents = [new(0, null, 2), new(1, null, 2)],
                CountsBytes = true,
            },
            new(Native, "Clear Fill", MemoryOp.FillBlock) { Extents = [new(0, null, 1)], CountsBytes = true },
            new(Unsafe, "CopyBlock CopyBlockUnaligned", MemoryOp.CopyBlock)
            {
                Extents = [new(1, null, 2), new(0, null, 2)],
                CountsBytes = true,
            },
            new(Unsafe, "InitBlock InitBlockUnaligned", MemoryOp.FillBlock)
            {
                Extents = [new(0, null, 2)],
                CountsBytes = true,
                Traits = ApiTrait.SetsBytes,
            },
            new(Unsafe, "Copy", MemoryOp.CopyBlock)
            {
                Extents = [new(1, null, null), new(0, null, null)],
                CountsBytes = true,
            },
            new(Interop, "Copy", MemoryOp.CopyBlock)
            {
                Extents = [new(0, 1, 3), new(2, null, 3)],
                When = method => method.Parameters[0].Type is IArrayTypeSymbol,
            },
            new(Interop, "Copy", MemoryOp.CopyBlock) { Extents = [new(0, null, 3), new(1, 2, 3)] },
            new("System.Array", "Copy", MemoryOp.CopyBlock)
            {
                Extents = [new(0, null, 2), new(1, null, 2)],
                IsTypeSafe = true,
                When = Takes(3),
            },
            new("System.Array", "Copy ConstrainedCopy", MemoryOp.CopyBlock)
            {
                Extents = [new(0, 1, 4), new(2, 3, 4)],
                IsTypeSafe = true,
            },
            new("System.Array", "Clear", MemoryOp.FillBlock)
            {
                Extents = [new(0, 1, 2)],
                IsTypeSafe = true,
                When = Takes(3),
            },
            new("System.Array", "Fill", MemoryOp.FillBlock)
            {
                Extents = [new(0, 2, 3)],
                IsTypeSafe = true,
                When = Takes(4),
            },
            new("System.Array", "Clear Fill", MemoryOp.Wipe),
            new("System.Array", "Clear", ApiTrait.SetsBytes),
            .. VectorRows(Intrinsics),
            .. VectorRows("System.Numerics."),
        ];

    private static Api[] VectorRows(string vectors) =>
        [
            new(
                vectors,
                "Load LoadUnsafe LoadAligned LoadAlignedNonTemporal LoadVector64 LoadVector128 "
                    + "LoadVector256 LoadVector512",
                MemoryOp.LoadVector
            )
            {
                When = IsWholeVector,
            },
            new(
                vectors,
                "LoadAlignedVector128 LoadAlignedVector256 LoadAlignedVector512 LoadDquVector128 LoadDquVector256",
                MemoryOp.LoadVector
            ),
            new(vectors, "Store StoreUnsafe StoreAligned StoreAlignedNonTemporal", MemoryOp.StoreVector)
            {
                When = IsWholeVector,
            },
        ];

    private static Api[] RangeRows() =>
        [
            new(Interop, "ReadByte ReadInt16 ReadInt32 ReadInt64 ReadIntPtr", MemoryOp.UseRange)
            {
                Extents = [new(0, 1, null)],
                When = Takes(2),
            },
            new(Interop, "ReadByte ReadInt16 ReadInt32 ReadInt64 ReadIntPtr", MemoryOp.UseRange)
            {
                Extents = [new(0, null, null)],
            },
            new(Interop, "WriteByte WriteInt16 WriteInt32 WriteInt64 WriteIntPtr", MemoryOp.UseRange)
            {
                Extents = [new(0, 1, null) { IsWritten = true }],
                When = Takes(3),
            },
            new(Interop, "WriteByte WriteInt16 WriteInt32 WriteInt64 WriteIntPtr", MemoryOp.UseRange)
            {
                Extents = [new(0, null, null) { IsWritten = true }],
            },
            new(Interop, "PtrToStructure", MemoryOp.UseRange)
            {
                Extents = [new(0, null, null)],
                Traits = ApiTrait.Marshals,
            },
            new(Interop, "StructureToPtr", MemoryOp.UseRange)
            {
                Extents = [new(1, null, null) { IsWritten = true }],
                Traits = ApiTrait.Marshals,
            },
            new(Interop, "PtrToStringUni", MemoryOp.UseRange)
            {
                Extents = [new(0, null, 1) { Element = SpecialType.System_Char }],
                When = Takes(2),
            },
            new(Interop, "PtrToStringAnsi PtrToStringUTF8", MemoryOp.UseRange)
            {
                Extents = [new(0, null, 1) { Element = SpecialType.System_Byte }],
                When = Takes(2),
            },
            new("System.Text.Encoding", "GetString GetCharCount GetByteCount", MemoryOp.UseRange)
            {
                Extents = [new(0, null, 1)],
                When = TakesPointer,
            },
            new("System.Text.Encoding", "GetBytes GetChars", MemoryOp.UseRange)
            {
                Extents = [new(0, null, 1), new(2, null, 3) { IsWritten = true }],
                When = TakesPointer,
            },
            new("System.BitConverter", Each("To{0}", Numbers), MemoryOp.UseRange)
            {
                Extents = [new(0, 1, null)],
                IsGuarded = true,
                When = Takes(2),
            },
            new("System.BitConverter", Each("To{0}", Numbers), MemoryOp.UseRange)
            {
                Extents = [new(0, null, null)],
                IsGuarded = true,
            },
            new(Binary, InEachOrder("Read", Numbers), MemoryOp.UseRange)
            {
                Extents = [new(0, null, null)],
                IsGuarded = true,
            },
            new(Binary, InEachOrder("Write", Numbers), MemoryOp.UseRange)
            {
                Extents = [new(0, null, null) { IsWritten = true }],
                IsGuarded = true,
            },
            new(Intrinsics, "Create", MemoryOp.UseRange)
            {
                Extents = [new(0, null, null)],
                IsGuarded = true,
                When = method => method.Parameters is [var only] && only.Type.Element() is not null,
            },
        ];

    private static string Each(string format, string types) =>
        string.Join(" ", types.Split(' ').Select(type => format.Replace("{0}", type)));

    private static string InEachOrder(string verb, string types) =>
        Each($"{verb}{{0}}BigEndian {verb}{{0}}LittleEndian", types);
}
