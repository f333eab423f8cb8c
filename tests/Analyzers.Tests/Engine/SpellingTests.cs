using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Tests.Laws;

namespace Snugcast.Analyzers.Tests.Engine;

/// <summary>Crosses faults of both halves with the <see cref="Ways"/> that a value travels.</summary>
public class SpellingTests
{
    private static readonly Fault[] CastFaults =
    [
        new("Overrun", "SNUG1001", "byte[]", "new byte[4]", "new byte[8]", "Sum += Unsafe.ReadUnaligned<long>(ref $1[0]);"),
        new("LongSpan", "SNUG1001", "int", "4", "1", "MemoryMarshal.CreateSpan(ref Sum, $1).Clear();"),
        new("WrongObject", "SNUG1003", "object", "new MemoryStream()", "new int[1]", "Sum += Unsafe.As<int[]>($1).Length;"),
        new("Padding", "SNUG1005", "byte[]", "MemoryMarshal.AsBytes(new Padded[2].AsSpan()).ToArray()", "new byte[16]", "Out.Write($1);"),
        new("BadBits", "SNUG1006", "byte[]", "File.ReadAllBytes(\"prices\")", "new byte[16]", "Total += MemoryMarshal.Read<Priced>($1).Price;"),
        new("ShortSpan", "SNUG1009", "byte[]", "new byte[4]", "new byte[8]", "Sum += MemoryMarshal.Read<long>($1);"),
        new("Tail", "SNUG1010", "byte[]", "new byte[6]", "new byte[8]", "MemoryMarshal.Cast<byte, int>($1.AsSpan()).Fill(1);"),
        new("OddOffset", "SNUG1011", "int", "1", "4", "MemoryMarshal.Cast<byte, float>(new byte[64].AsSpan($1, 16)).Fill(1);"),
        new("LongBlock", "SNUG1001", "uint", "12u", "8u", "Unsafe.InitBlock(ref Unsafe.As<long, byte>(ref Sum), 0, $1);"),
        new("TwiceScaled", "SNUG1015", "int", "Rows.Length * sizeof(int)", "Rows.Length", "MemoryMarshal.CreateSpan(ref Rows[0], $1).Clear();"),
        new("Literal", "SNUG1013", "string", "\"text\"", "new string('a', 4)", "Unsafe.AsRef(in $1.GetPinnableReference()) = 'b';"),
    ];

    private static readonly Fault[] CapacityFaults =
    [
        new("Filtered", "SNUG2001", "List<int>", "Rows.ToList()", "new List<int> { 1, 2 }", "$1.RemoveAll(IsRare); Kept = $1;"),
        new("Presized", "SNUG2001", "List<int>", "new List<int>(Rows.Length)", "new List<int>()", "foreach (int x in Rows.Where(IsRare)) $1.Add(x); Kept = $1;"),
        new("Pinned", "SNUG2003", "byte[]", "new byte[1 << 20]", "new byte[16]", "Part = $1.AsMemory(0, 16);"),
    ];

    /// <summary>The faults that go unseen.</summary>
    private static readonly (string Way, string Fault)[] Unseen =
    [
        // The numbers in an array are not told apart.
        ("the elements of a foreach", "LongSpan"),
        ("the elements of a foreach", "OddOffset"),
        ("the elements of a foreach", "LongBlock"),
        ("the elements of a foreach", "TwiceScaled"),

        // A number that a loop changes on some turns, or that has three computed values, loses its unit.
        ("a while", "TwiceScaled"),
        ("a foreach", "TwiceScaled"),
        ("the next turn", "TwiceScaled"),
        ("a switch expression", "TwiceScaled"),

        // A number is followed out of a callee for its unit only if that callee asks for a size.
        ("a method that hands it back", "TwiceScaled"),

        // A collection from before a turn may serve all the turns that follow.
        ("the elements of a foreach", "Presized"),
        ("the next turn", "Presized"),
        ("the next turn", "Pinned"),

        // A field's summary has the size and the origin of a buffer, and not what was copied into it.
        .. Ways.Stored.Keys.Select(way => (way, "Padding")),
    ];

    public static TheoryData<string> OpenWays => [.. Ways.Open.Keys, .. Ways.Stored.Keys];

    public static TheoryData<string> ShutWays => [.. Ways.Shut.Keys];

    [Theory]
    [MemberData(nameof(OpenWays))]
    public async Task Each_fault_warns_and_its_twin_is_silent(string way)
    {
        // A collection in a field is kept already, so no capacity is at stake in its use.
        Fault[] faults = Ways.Open.TryGetValue(way, out string program) ? [.. CastFaults, .. CapacityFaults] : CastFaults;
        program ??= Ways.Stored[way];

        string[] expected = [.. faults.Where(fault => !Unseen.Contains((way, fault.Name))).Select(fault => $"{fault.Name} {fault.Rule}")];
        AssertSame(expected, await Warnings(program, faults, fault => fault.Bad));
        AssertSame([], await Warnings(program, faults, fault => fault.Good));
    }

    [Theory]
    [MemberData(nameof(ShutWays))]
    public async Task A_value_that_never_reaches_its_use_is_silent(string way) =>
        AssertSame([], await Warnings(Ways.Shut[way], [.. CastFaults, .. CapacityFaults], fault => fault.Bad));

    private static void AssertSame(string[] expected, string[] found) =>
        Assert.True(expected.Order().SequenceEqual(found.Order()), $"Expected, and not found: {string.Join(", ", expected.Except(found))}. Found besides: {string.Join(", ", found.Where((each, index) => !expected.Contains(each) || Array.IndexOf(found, each) < index))}.");

    /// <summary>Makes a class of each fault, and names the rules that warn in each.</summary>
    private static async Task<string[]> Warnings(string program, Fault[] faults, Func<Fault, string> value)
    {
        string[] parts = [.. program.Split("|||"), ""];
        string classes = string.Concat(faults.Select(fault => fault.Fill(value(fault), $$"""
            class SELF : Shared
            {
                {{(program.Contains("await ") ? "async Task" : "void")}} Run(bool flag, int n) { {{parts[0]}} }
                {{parts[1]}}
            }

            """)));
        Compilation compilation = Code.Compile($$"""
            {{Code.Usings}}
            struct Padded { public byte Kind; public int Value; }
            struct Priced { public decimal Price; }
            class Shared
            {
                public static long Sum; public static decimal Total; public static int[] Rows; public static Stream Out;
                public static List<int> Kept; public static Memory<byte> Part;
                public static bool IsRare(int x) => x % 100 == 0;
            }
            {{classes}}
            """);
        Assert.Empty(compilation.GetDiagnostics().Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error));
        Law.HoldsOn(compilation);
        return [.. (await Analysis.Warnings(compilation)).Select(warning => $"{ClassOf(warning.Location)} {warning.Id}")];
    }

    private static string ClassOf(Location place) =>
        place.SourceTree?.GetRoot().FindNode(place.SourceSpan).FirstAncestorOrSelf<ClassDeclarationSyntax>().Identifier.Text;

    private sealed record Fault(string Name, string Rule, string Type, string Bad, string Good, string Use)
    {
        public string Fill(string value, string code) =>
            Regex.Replace(code, @"USE\(([\w.]+)\)", Use).Replace("TYPE", Type).Replace("VALUE", value).Replace("GOOD", Good).Replace("SELF", Name);
    }
}
