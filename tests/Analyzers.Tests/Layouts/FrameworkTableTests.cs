using System.Reflection;
using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Snugcast.Analyzers.Layouts;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Tests.Layouts;

public class FrameworkTableTests
{
    private static readonly string[] FromNet11 = ["System.Numerics.BFloat16", "System.Numerics.Decimal32", "System.Numerics.Decimal64", "System.Numerics.Decimal128"];

    public static TheoryData<string> Rows =>
        [.. FrameworkTypes.Rows.Keys.Where(name => name != FrameworkTypes.AnyObject).Except(Environment.Version.Major < 11 ? FromNet11 : [])];

    [Theory]
    [MemberData(nameof(Rows))]
    public void Every_row_matches_the_runtime(string name)
    {
        string[] arguments = ["byte", "long", "short", "int", "byte", "double", "char", "System.ValueTuple<short>"];
        string spelled = name.Split('`') is [var generic, var arity] ? $"{generic}<{string.Join(", ", arguments[..int.Parse(arity)])}>" : name;
        var compilation = Code.Compile($"public ref struct Probe {{ public byte Before; public {spelled} Value; }}");
        Type probe = Code.Load(Code.Emit(compilation)).GetType("Probe");
        Type real = probe.GetField("Value").FieldType;

        Layout modelledProbe = new SymbolLayouts(compilation, (Width)IntPtr.Size).Of(compilation.GetTypeByMetadataName("Probe"));
        Layout modelled = modelledProbe.Fields[1].Layout;

        Assert.Equal(Measured.Summary(probe), $"{modelledProbe.Size}: {string.Join(" ", modelledProbe.Fields.Select(field => field.Offset))}");
        Assert.Equal(Measured.Size(real), modelled.Size);
        Assert.Equal(real.IsAutoLayout || (modelled.HasReferences && real.IsLayoutSequential), modelled.IsAuto);
        Assert.Equal(Bytes(real, 0).Order(), modelled.Scalars.SelectMany(part => Bytes(part.Offset, part.Size, part.Layout.Scalar)));
        foreach (Field field in modelled.Fields)
        {
            if (real.GetField(field.Name) is { } visible)
                Assert.Equal(Measured.Offset(visible), field.Offset);
            else if (field.Name != "")
                Assert.NotNull(real.GetProperty(field.Name));
        }
    }

    [Theory]
    [InlineData("System.Numerics.Vector<int>")]
    [InlineData("System.Runtime.InteropServices.CLong")]
    [InlineData("System.Threading.SpinLock")]
    public void A_framework_struct_without_a_row_is_unknown(string type)
    {
        var compilation = Code.Compile($"struct Holder {{ {type} Value; }}");
        Assert.Null(new SymbolLayouts(compilation, Width.Bits64).Of(compilation.GetTypeByMetadataName("Holder")));
    }

    [Fact]
    public void A_placeholder_field_makes_a_referenced_struct_unknown()
    {
        var library = MetadataReference.CreateFromImage(Code.Emit(Code.Compile("public struct Hidden { private int _dummyPrimitive; }")));
        var compilation = Code.Compile("", library);
        Assert.Null(new SymbolLayouts(compilation, Width.Bits64).Of(compilation.GetTypeByMetadataName("Hidden")));
    }

    private static IEnumerable<(long, Scalar)> Bytes(long offset, long size, Scalar kind) => Enumerable.Range(0, (int)size).Select(index => (offset + index, kind));

    private static IEnumerable<(long, Scalar)> Bytes(Type type, long offset) =>
        !type.IsValueType ? Bytes(offset, IntPtr.Size, Scalar.Reference)
        : type == typeof(nint) || type == typeof(nuint) ? Bytes(offset, IntPtr.Size, Scalar.Native)
        : type.IsPrimitive ? Bytes(offset, Measured.Size(type), type == typeof(float) || type == typeof(double) ? Scalar.Float : Scalar.Integer)
        : Measured.Fields(type).SelectMany(field => Enumerable.Range(0, type.GetCustomAttribute<InlineArrayAttribute>()?.Length ?? 1)
            .SelectMany(index => Bytes(field.FieldType, offset + Measured.Offset(field) + (index * Measured.Size(field.FieldType)))));
}
