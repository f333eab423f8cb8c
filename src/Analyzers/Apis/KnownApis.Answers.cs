namespace Snugcast.Analyzers.Apis;

// What the members tell of sizes, types and numbers.
internal static partial class KnownApis
{
    private static Api[] AnswerRows() =>
        [
            new(Unsafe, "SizeOf", Answer.SizeOf),
            new(Interop, "SizeOf", Answer.MarshalledSize),
            new("System.Buffer", "ByteLength", Answer.ByteLength),
            new(Unsafe, AddressTests, Answer.CompareAddresses),
            new("System.IntPtr", "Size", Answer.PointerSize),
            new("System.UIntPtr", "Size", Answer.PointerSize),
            new("System.IntPtr", "Zero", Answer.Zero),
            new("System.UIntPtr", "Zero", Answer.Zero),
            new("System.Environment", "Is64BitProcess", Answer.Is64Bit),
            new(Intrinsics, "Count", Answer.Lanes),
            new("System.Numerics.Vector`1", "Count", Answer.Lanes),
            new("System.Runtime.CompilerServices.RuntimeHelpers", "IsReferenceOrContainsReferences", Answer.HoldsReferences),
            new(Reinterpret, "CanReinterpret", Answer.CanReinterpret),
            new("System.Object", "GetType", Answer.TypeOf) { When = method => method is { IsStatic: false, Parameters.IsEmpty: true } },
            new("System.Type", "IsValueType IsEnum IsPrimitive GetTypeCode GetEnumUnderlyingType", Answer.Reflect),
            new("System.Enum", "GetUnderlyingType", Answer.Reflect),
            new("System.Enum", "GetValues GetNames", Answer.Members),
            new(
                "System.Type",
                "GetProperties GetFields GetMethods GetMembers GetEvents GetConstructors GetInterfaces GetNestedTypes GetGenericArguments",
                Answer.Members
            ),
            new("System.Reflection.MethodBase", "GetParameters", Answer.Members),
            new("System.Reflection.TypeInfo", "DeclaredProperties DeclaredFields DeclaredMethods DeclaredMembers", Answer.Members),
            new("System.Reflection.RuntimeReflectionExtensions", "GetRuntimeProperties GetRuntimeFields GetRuntimeMethods", Answer.Members),
            new("System.Array", "Length LongLength", Answer.Length),
            new("System.String", "Length", Answer.Length),
            .. Array.ConvertAll(Buffers.Views, view => new Api(view, "Length Count", Answer.Length)),
            .. Array.ConvertAll(Buffers.Views, view => new Api(view, "IsEmpty", Answer.IsEmpty)),
            new("System.Array", "Empty", Answer.Empty),
            new("System.Linq.Enumerable", "Empty", Answer.Empty),
            new("System.Type", "Equals", Answer.Equal),
            new("System.Object", "ReferenceEquals", Answer.Equal),
            new("System.Math", "Min", Answer.Min),
            new("System.Math", "Max", Answer.Max),
            new("System.Math", "Clamp", Answer.Clamp),
            new("System.Math", "Abs", Answer.Abs),
            new("System.BitConverter", "ToInt16 ToInt32 ToInt64 ToUInt16 ToUInt32 ToUInt64", Answer.Decode),
            new(
                "System.Buffers.Binary.BinaryPrimitives",
                string.Join(" ", from type in "Int16 Int32 Int64 UInt16 UInt32 UInt64".Split(' ') select $"Read{type}BigEndian Read{type}LittleEndian"),
                Answer.Decode
            ),
            new("System.Convert", "ToByte ToInt32", Answer.Bit) { When = method => method.Parameters is [{ Type.SpecialType: SpecialType.System_Boolean }] },
            new("System.Nullable`1", "HasValue", Answer.HasValue),
            new("System.Nullable`1", "Value GetValueOrDefault", Answer.Unwrap),
            new("System.Threading.Volatile", "Read", Answer.Unwrap),
            new("System.String", "IsNullOrEmpty IsNullOrWhiteSpace", Answer.Rarely),
            new("System.Threading.CancellationToken", "IsCancellationRequested", Answer.IsStopped),
            new("System.Threading.CancellationTokenSource", "IsCancellationRequested", Answer.IsStopped),
            new("System.Threading.Channels.", "WaitToReadAsync ReadAllAsync", Answer.Waits),
            new("System.Threading.PeriodicTimer", "WaitForNextTickAsync", Answer.Waits),
            new("System.Collections.Concurrent.BlockingCollection`1", "GetConsumingEnumerable", Answer.Waits),
            new("System.String", "Contains StartsWith EndsWith Equals", Answer.Pure),
            new("System.Enum", "HasFlag", Answer.Pure),
            new("System.Math", "Sign", Answer.Pure),
            new("System.BitConverter", "IsLittleEndian", Answer.IsLittleEndian),
            new("System.Diagnostics.", "Assert Assume Requires", Answer.Assert),
            new("System.ArgumentNullException", "ThrowIfNull", Answer.ThrowIf),
            new(
                "System.ArgumentOutOfRangeException",
                "ThrowIfZero ThrowIfNegative ThrowIfNegativeOrZero ThrowIfEqual ThrowIfNotEqual "
                    + "ThrowIfLessThan ThrowIfLessThanOrEqual ThrowIfGreaterThan ThrowIfGreaterThanOrEqual",
                Answer.ThrowIf
            ),
        ];
}
