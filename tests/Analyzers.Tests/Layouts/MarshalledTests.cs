using System.Reflection;
using System.Runtime.InteropServices;
using Snugcast.Analyzers.Layouts;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Tests.Layouts;

public class MarshalledTests
{
    private const int Count = 600;

    private static readonly string[] Elements = ["byte", "short", "int", "long", "float", "double", "bool", "char", "nint", "decimal", "Guid", "DateTime", "Tiny", "string"];

    private static readonly string[] Others =
    [
        "[MarshalAs(UnmanagedType.U1)] public bool {0};",
        "[MarshalAs(UnmanagedType.Bool)] public bool {0};",
        "[MarshalAs(UnmanagedType.U2)] public char {0};",
        "[MarshalAs(UnmanagedType.I1)] public char {0};",
        "[MarshalAs(UnmanagedType.U4)] public int {0};",
        "[MarshalAs(UnmanagedType.LPWStr)] public string {0};",
        "[MarshalAs(UnmanagedType.ByValTStr, SizeConst = {1})] public string {0};",
        "[MarshalAs(UnmanagedType.ByValArray, SizeConst = {1}, ArraySubType = UnmanagedType.U1)] public bool[] {0};",
        "[MarshalAs(UnmanagedType.ByValArray, SizeConst = {1}, ArraySubType = UnmanagedType.U2)] public char[] {0};",
        "[MarshalAs(UnmanagedType.ByValArray, SizeConst = {1}, ArraySubType = UnmanagedType.I1)] public byte[] {0};",
        "[MarshalAs((UnmanagedType)15)] public decimal {0};",
        "public fixed short {0}[{1}];",
        "public fixed char {0}[{1}];",
        "public Action {0};",
        "public Microsoft.Win32.SafeHandles.SafeFileHandle {0};",
        "public int* {0};",
        "public Vector3 {0};",
        "public Int128 {0};",
        "public Flags {0};",
    ];

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void The_model_matches_the_marshaller_on_random_structs(int seed)
    {
        var random = new Random(seed);
        string[] structs = [.. Enumerable.Range(0, Count).Select(index => Declare(random, index))];
        var compilation = Code.Compile($$"""
            {{Code.Usings}}
            public enum Tiny : byte { }
            [InlineArray(3)] public struct Flags { bool _first; }
            {{string.Join('\n', structs)}}
            """);
        Assembly loaded = Code.Load(Code.Emit(compilation));
        var layouts = new SymbolLayouts(compilation, (Width)IntPtr.Size);

        int known = 0;
        for (int index = 0; index < Count; index++)
        {
            if (layouts.Marshalled.Of(layouts.Of(compilation.GetTypeByMetadataName($"S{index}"))) is not { } model)
                continue;

            Type type = loaded.GetType($"S{index}");
            string measured = $"{Marshal.SizeOf(type)}: {string.Join(" ", model.Fields.Select(field => Marshal.OffsetOf(type, field.Name)))}";
            string modelled = $"{model.Size}: {string.Join(" ", model.Fields.Select(field => field.Offset))}";
            Assert.True(modelled == measured, $"modelled {modelled}, measured {measured}\n{structs[index]}");
            known++;
        }

        Assert.InRange(known, Count * 3 / 4, Count);
    }

    private static string Declare(Random random, int index)
    {
        string Element() => index > 0 && random.Next(5) == 0 ? $"S{random.Next(Math.Min(index, 40))}" : Elements[random.Next(Elements.Length)];
        string Field(string name) => random.Next(4) switch
        {
            0 => string.Format(Others[random.Next(Others.Length)], name, random.Next(1, 6)),
            1 => $"[MarshalAs(UnmanagedType.ByValArray, SizeConst = {random.Next(1, 4)})] public {Element()}[] {name};",
            _ => $"public {Element()} {name};",
        };

        // The offsets are far apart, so that no reference overlaps.
        bool isExplicit = index >= 40 && random.Next(6) == 0;
        string layout = (isExplicit ? "LayoutKind.Explicit" : "LayoutKind.Sequential")
            + (random.Next(2) == 0 ? $", Pack = {1 << random.Next(5)}" : "")
            + (random.Next(2) == 0 ? ", CharSet = CharSet.Unicode" : "")
            + (random.Next(6) == 0 ? $", Size = {random.Next(1, 60)}" : "");
        var fields = Enumerable.Range(0, random.Next(1, 6)).Select(place => (isExplicit ? $"[FieldOffset({1024 * place})] " : "") + Field($"F{place}"));
        return $"[StructLayout({layout})] public unsafe struct S{index} {{ {string.Join(" ", fields)} }}";
    }
}
