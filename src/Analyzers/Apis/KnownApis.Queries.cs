using Snugcast.Analyzers.Compiler;

namespace Snugcast.Analyzers.Apis;

// What the members tell of sizes, types and numbers.
internal static partial class KnownApis
{
    private static Api[] QueryRows() =>
        [
            new(Unsafe, "SizeOf", QueryOp.SizeOf),
            new(Interop, "SizeOf", QueryOp.MarshalledSize),
            new("System.Buffer", "ByteLength", QueryOp.ByteLength),
            new(Unsafe, "AreSame", QueryOp.CompareAddresses) { Comparison = BinaryOperatorKind.Equals },
            Address("LessThan", BinaryOperatorKind.LessThan),
            Address("GreaterThan", BinaryOperatorKind.GreaterThan),
            Address("LessThanOrEqualTo", BinaryOperatorKind.LessThanOrEqual),
            Address("GreaterThanOrEqualTo", BinaryOperatorKind.GreaterThanOrEqual),
            new("System.IntPtr", "Size", QueryOp.PointerSize),
            new("System.UIntPtr", "Size", QueryOp.PointerSize),
            new("System.IntPtr", "Zero", QueryOp.Zero),
            new("System.UIntPtr", "Zero", QueryOp.Zero),
            new("System.Environment", "Is64BitProcess", QueryOp.Is64Bit),
            new(Intrinsics, "Count", QueryOp.Lanes),
            new("System.Numerics.Vector`1", "Count", QueryOp.Lanes),
            new(
                "System.Runtime.CompilerServices.RuntimeHelpers",
                "IsReferenceOrContainsReferences",
                QueryOp.HoldsReferences
            ),
            new(Reinterpret, "CanReinterpret", QueryOp.CanReinterpret),
            new("System.Object", "GetType", QueryOp.TypeOf)
            {
                When = method => method is { IsStatic: false, Parameters.IsEmpty: true },
            },
            new("System.Type", "IsValueType", QueryOp.IsValueType),
            new("System.Type", "IsEnum", QueryOp.IsEnum),
            new("System.Type", "IsPrimitive", QueryOp.IsPrimitive),
            new("System.Type", "GetTypeCode", QueryOp.TypeCode),
            new("System.Type", "GetEnumUnderlyingType", QueryOp.UnderlyingType),
            new("System.Enum", "GetUnderlyingType", QueryOp.UnderlyingType),
            new("System.Enum", "GetValues GetNames", QueryOp.Members),
            new(
                "System.Type",
                "GetProperties GetFields GetMethods GetMembers GetEvents GetConstructors GetInterfaces "
                    + "GetNestedTypes GetGenericArguments",
                QueryOp.Members
            ),
            new("System.Reflection.MethodBase", "GetParameters", QueryOp.Members),
            new(
                "System.Reflection.TypeInfo",
                "DeclaredProperties DeclaredFields DeclaredMethods DeclaredMembers",
                QueryOp.Members
            ),
            new(
                "System.Reflection.RuntimeReflectionExtensions",
                "GetRuntimeProperties GetRuntimeFields GetRuntimeMethods",
                QueryOp.Members
            ),
            new("System.Array", "Length LongLength", QueryOp.Length),
            new("System.String", "Length", QueryOp.Length),
            .. Array.ConvertAll(Buffers.Views, view => new Api(view, "Length Count", QueryOp.Length)),
            .. Array.ConvertAll(Buffers.Views, view => new Api(view, "IsEmpty", QueryOp.IsEmpty)),
            new("System.Array", "Empty", QueryOp.Empty),
            new("System.Linq.Enumerable", "Empty", QueryOp.Empty),
            new("System.Type", "Equals", QueryOp.Equal),
            new("System.Object", "ReferenceEquals", QueryOp.Equal),
            new("System.", "Min", QueryOp.Min) { When = IsOfOneType },
            new("System.", "Max", QueryOp.Max) { When = IsOfOneType },
            new("System.", "Clamp", QueryOp.Clamp) { When = IsOfOneType },
            new("System.", "Abs", QueryOp.Abs) { When = IsOfOneType },
            new("System.BitConverter", "ToInt16 ToInt32 ToInt64 ToUInt16 ToUInt32 ToUInt64", QueryOp.Decode),
            new(Binary, InEachOrder("Read", Integers), QueryOp.Decode),
            new("System.Convert", "ToByte ToInt32", QueryOp.Bit)
            {
                When = method => method.Parameters is [{ Type.SpecialType: SpecialType.System_Boolean }],
            },
            new("System.Nullable`1", "HasValue", QueryOp.HasValue),
            new("System.Nullable`1", "Value GetValueOrDefault", QueryOp.Unwrap),
            new("System.Threading.Volatile", "Read", QueryOp.Unwrap),
            new("System.String", "IsNullOrEmpty IsNullOrWhiteSpace", QueryOp.IsEmptyText),
            new("System.Threading.CancellationToken", "IsCancellationRequested", QueryOp.IsStopped),
            new("System.Threading.CancellationTokenSource", "IsCancellationRequested", QueryOp.IsStopped),
            new("System.Threading.Channels.", "WaitToReadAsync ReadAllAsync", QueryOp.Waits),
            new("System.Threading.PeriodicTimer", "WaitForNextTickAsync", QueryOp.Waits),
            new("System.Collections.Concurrent.BlockingCollection`1", "GetConsumingEnumerable", QueryOp.Waits),
            new("System.String", "Contains StartsWith EndsWith Equals", QueryOp.Pure),
            new("System.Enum", "HasFlag", QueryOp.Pure),
            new("System.Math", "Sign", QueryOp.Pure),
            new("System.BitConverter", "IsLittleEndian", QueryOp.IsLittleEndian),
            new("System.Diagnostics.", "Assert Assume Requires", QueryOp.Assert),
            new("System.ArgumentNullException", "ThrowIfNull", QueryOp.ThrowIfNull),
            ThrowIf("ThrowIfZero ThrowIfEqual", BinaryOperatorKind.Equals),
            ThrowIf("ThrowIfNotEqual", BinaryOperatorKind.NotEquals),
            ThrowIf("ThrowIfNegative ThrowIfLessThan", BinaryOperatorKind.LessThan),
            ThrowIf("ThrowIfNegativeOrZero ThrowIfLessThanOrEqual", BinaryOperatorKind.LessThanOrEqual),
            ThrowIf("ThrowIfGreaterThan", BinaryOperatorKind.GreaterThan),
            ThrowIf("ThrowIfGreaterThanOrEqual", BinaryOperatorKind.GreaterThanOrEqual),
        ];

    private static Api[] DemandRows() =>
        [
            new(Interop, "SizeOf", ApiTrait.None)
            {
                Demand = TypeDemand.MarshallableValue,
                When = method => method.Parameters is [{ Name: "structure" }],
            },
            new(Interop, "SizeOf StructureToPtr", ApiTrait.None) { Demand = TypeDemand.Marshallable },
            new(Interop, "PtrToStructure", ApiTrait.None)
            {
                Demand = TypeDemand.Marshallable,
                When = method => !method.ReturnsVoid,
            },
            new("System.Buffer", "ByteLength GetByte SetByte", ApiTrait.None) { Demand = TypeDemand.PrimitiveArray },
            new(Handle, "Alloc", ApiTrait.None) { Demand = TypeDemand.Pinnable, When = Takes(2) },
            new("Snugcast.BigEndian`1", ".ctor Value op_Implicit", ApiTrait.None) { Demand = TypeDemand.Number },
            new("Snugcast.LittleEndian`1", ".ctor Value op_Implicit", ApiTrait.None) { Demand = TypeDemand.Number },
        ];

    /// <summary>As the functions of <c>Math</c>, of each number type and of <c>INumber&lt;T&gt;</c> are.</summary>
    private static bool IsOfOneType(IMethodSymbol method) =>
        method is { IsStatic: true, Parameters.IsEmpty: false }
        && method.Parameters.All(parameter => parameter.Type.SameAs(method.ReturnType));

    private static Api Address(string test, BinaryOperatorKind comparison) =>
        new(Unsafe, $"IsAddress{test}", QueryOp.CompareAddresses) { Comparison = comparison };

    private static Api ThrowIf(string names, BinaryOperatorKind comparison) =>
        new("System.ArgumentOutOfRangeException", names, QueryOp.ThrowIf) { Comparison = comparison };
}
