using System.Text;

namespace Snugcast.Package.Tests;

public class HostTests
{
    private readonly Feed _feed = Feed.Shared;

    /// <summary>A site for each kind of fix, in C# 7.3 and the API of .NET Standard 2.0.</summary>
    private const string Fixable = """
        public struct Padded { public byte Kind; public int Value; }
        public struct Rgba { public byte R, G, B, A; }

        public unsafe class Sites
        {
            static readonly List<int> s_reused = new List<int>();
            List<int> _kept;
            Memory<byte> _head;

            public long Extend(int x) => Unsafe.As<int, long>(ref x) + *(long*)&x;
            public float View(int[] words) => Unsafe.As<float[]>(words)[0];
            public bool Same(ReadOnlySpan<Padded> p, ReadOnlySpan<byte> b) => MemoryMarshal.AsBytes(p).SequenceEqual(b);
            public void Store(Stream s, Padded p) { var b = new byte[8]; Unsafe.WriteUnaligned(ref b[0], p); s.Write(b, 0, 8); }
            public decimal Read(ReadOnlySpan<byte> b) => MemoryMarshal.Read<decimal>(b);
            public void Scale(float[] a, float[] b) => Buffer.BlockCopy(a, 0, b, 0, a.Length);
            public int Pin() { var a = new int[2]; var p = (int*)Unsafe.AsPointer(ref a[0]); return p[1]; }
            public void Cap(List<int> l) { l.Clear(); if (l.Count > 4096) l.TrimExcess(); }
            public float Odd(byte[] b) => Unsafe.As<byte, float>(ref b[1]);
            public Span<int> View(Span<byte> b) => MemoryMarshal.Cast<byte, int>(b);
            public void Assign(ref Rgba p) { Unsafe.As<Rgba, uint>(ref p) = 1; }
            public bool Flag(byte b) => *(bool*)&b;

            public void Filter(int[] all) { var l = all.ToList(); l.RemoveAll(x => x > 0); _kept = l; }
            public void Collect(int[] all) => _kept = new List<int>(all.Where(x => x > 0));
            public void Slice(Stream s) { var b = new byte[1 << 20]; s.Read(b, 0, b.Length); _head = b.AsMemory(0, 8); }
            public void Grow(List<int> l, int n) { for (int i = 0; i < n; i++) { l.Capacity = l.Count + 1; l.Add(i); } }
            public int Reuse(int[] all) { s_reused.AddRange(all); int n = s_reused.Count; s_reused.Clear(); return n; }
        }
        """;

    private static readonly string[] Proved = ["SNUG1001", "SNUG1001", "SNUG1003", "SNUG1005", "SNUG1005", "SNUG1006", "SNUG1011", "SNUG1012", "SNUG1015", "SNUG2001", "SNUG2003", "SNUG2004", "SNUG2006"];

    [Fact]
    public void Every_fix_compiles_on_every_framework()
    {
        string repository = _feed.Repository();
        string[] frameworks = ["net472", "netstandard2.0", "net8.0", "net10.0", "net472;net10.0"];
        Consumer[] apps = [.. frameworks.Select(each => _feed.Project(Fixable, "<SnugcastMode>strict</SnugcastMode>", frameworks: each, parent: repository))];
        File.WriteAllText(Path.Combine(repository, "All.slnx"), $"<Solution>{string.Concat(apps.Select(app => $"<Project Path='{app.ProjectFile}' />"))}</Solution>");
        Shell Dotnet(params string[] arguments) => Shell.Run(repository, "dotnet", arguments).Succeeds();

        string[] lines = Dotnet("build", "-m:1").Output.Split('\n');
        Assert.All(apps, app => Assert.Equal(
            Proved.Concat(["SNUG1101", "SNUG1102", "SNUG1106", "SNUG2002", "SNUG2005"]).Order(),
            new Shell(0, string.Join('\n', lines.Where(line => line.Contains(app.ProjectFile)))).Rules));

        Dotnet("format", "analyzers", "--no-restore");
        Assert.Empty(Dotnet("build", "-m:1", "--no-restore", "--no-incremental").Rules);
    }

    [Theory]
    [InlineData("4.0.1", "netstandard2.0")]
    [InlineData("5.12.0", "net10.0")]
    public void The_oldest_and_the_newest_compiler_report_the_same(string version, string framework)
    {
        string toolset = $"""<PackageReference Include="Microsoft.Net.Compilers.Toolset" Version="{version}" />""";

        // Without RoslynCompilerType the SDK passes over an old toolset for its own compiler.
        const string Properties = "<RoslynCompilerType>Custom</RoslynCompilerType><UseSharedCompilation>false</UseSharedCompilation>";
        Consumer app = _feed.Project($"{Fixable}\n#if WHICH\n#error version\n#endif", Properties, _feed.Reference() + toolset, framework);
        Assert.Equal(Proved, app.Warnings());
        Assert.Contains($"Compiler version: '{version}", app.Build("-p:DefineConstants=WHICH").Output);
    }

    [Fact]
    public void CSharp_14_is_understood()
    {
        Consumer app = _feed.Project("""
            public struct Flagged { public bool On { get; set => field = value; } public long Stamp { get => field; set; } }

            public static class Extensions
            {
                extension(int number)
                {
                    public long Wide => Unsafe.As<int, long>(ref number);
                }

                extension<T>(T value) where T : unmanaged
                {
                    public int Bits() => Unsafe.As<T, int>(ref value);
                }

                public static int Narrow(byte b, int i) => b.Bits() + i.Bits();

                public static int Statically(byte b, int i) => Bits(b) + Bits(i);

                public static void Send(Stream s, Flagged[] all) => s.Write(MemoryMarshal.AsBytes(all));

                public static void Keep(Cache cache, int[] all)
                {
                    List<int> some = [.. all];
                    some.RemoveAll(x => x > 0);
                    cache?.Items = some;
                }
            }

            public class Cache { public List<int> Items; }
            """);
        Assert.Equal(["SNUG1001", "SNUG1001", "SNUG1001", "SNUG1005", "SNUG2001"], app.Warnings());

        // The two calls of the generic member have no fix.
        app.Fix();
        Assert.Equal(["SNUG1001", "SNUG1001"], app.Warnings());
    }

    [Fact]
    public void A_receiver_by_ref_and_a_compound_operator_change_their_variable()
    {
        Consumer app = _feed.Project("""
            public struct Position
            {
                public int At;
                public void operator -=(int bytes) => At -= bytes;
                public void operator --() => At--;
            }

            public static class Offsets
            {
                extension(ref int at) { public void Rewind() => at = 0; public int Start => at = 0; }
                extension(int at) { public void Show() => Console.Write(at = 0); }

                static int Rewound() { var word = new byte[4]; int at = 2; at.Rewind(); return Unsafe.ReadUnaligned<int>(ref word[at]); }
                static int RewoundStatically() { var word = new byte[4]; int at = 2; Offsets.Rewind(ref at); return Unsafe.ReadUnaligned<int>(ref word[at]); }
                static int RewoundByGetter() { var word = new byte[4]; int at = 2; _ = at.Start; return Unsafe.ReadUnaligned<int>(ref word[at]); }
                static int Lowered() { var word = new byte[4]; var p = new Position { At = 3 }; p -= 2; p--; return Unsafe.ReadUnaligned<int>(ref word[p.At]); }
                static int OnlyShown() { var word = new byte[4]; int at = 2; at.Show(); return Unsafe.ReadUnaligned<int>(ref word[at]); }
            }
            """);
        Shell build = app.Build().Succeeds();
        int line = Array.FindIndex(app.Read("Program.cs").Split('\n'), text => text.Contains("OnlyShown")) + 1;
        Assert.Equal(["SNUG1001"], build.Rules);
        Assert.Contains($"Program.cs({line},", build.Output);
    }

    [Fact]
    public void What_CSharp_15_adds_closes_no_path_and_is_no_evidence()
    {
        const string Toolset = """<PackageReference Include="Microsoft.Net.Compilers.Toolset" Version="5.12.0" />""";
        Consumer app = _feed.Project(
            """
            namespace System.Runtime.CompilerServices
            {
                public interface IUnion { object Value { get; } }
                public sealed class UnionAttribute : Attribute;
            }

            public union Cell(float, string);

            public class Sheet
            {
                List<int> _rows;

                double Reached(Cell cell) => cell is float number ? Unsafe.As<float, double>(ref number) : 0;
                int Unknown() { var word = new byte[4]; Cell cell = 1f; return Unsafe.ReadUnaligned<int>(ref word[cell is float ? 0 : 2]); }
                int Element() { List<byte[]> all = [with(capacity: 9), new byte[1], new byte[4]]; return Unsafe.ReadUnaligned<int>(ref all[1][0]); }
                void Presized(int[] all) { List<int> some = [with(capacity: all.Length), .. all]; some.RemoveAll(row => row > 0); _rows = some; }
            }
            """,
            "<LangVersion>preview</LangVersion><RoslynCompilerType>Custom</RoslynCompilerType><UseSharedCompilation>false</UseSharedCompilation>",
            _feed.Reference() + Toolset);
        Assert.Equal(["SNUG1001", "SNUG2001"], app.Warnings());
    }

    [Fact]
    public void Encodings_line_endings_and_tabs_change_nothing_and_are_kept()
    {
        (string Name, Encoding Encoding, string NewLine, string Indent)[] forms =
        [
            ("Plain", new UTF8Encoding(false), "\n", "    "), ("Windows", new UTF8Encoding(true), "\r\n", "    "),
            ("Tabs", new UTF8Encoding(false), "\n", "\t"), ("Wide", Encoding.Unicode, "\r\n", "\t"),
        ];
        const string Multiline = "class More\n{\n    List<int> _kept;\n\n    void Keep(int[] all)\n    {\n        var some = all.ToList();\n        some.RemoveAll(x => x > 0);\n        _kept = some;\n    }\n}";
        static byte[] Saved(string text, (string Name, Encoding Encoding, string NewLine, string Indent) form) =>
            [.. form.Encoding.GetPreamble(), .. form.Encoding.GetBytes(text.Replace("Plain;", $"{form.Name};").Replace("    ", form.Indent).Replace("\n", form.NewLine))];

        Consumer app = _feed.Project("");
        foreach (var form in forms)
            File.WriteAllBytes(Path.Combine(app.Folder, $"{form.Name}.cs"), Saved($"{Consumer.Usings}\n// Größe\nnamespace Plain;\n\n{Fixable}\n{Multiline}\n", form));
        Assert.Equal(forms.SelectMany(_ => Proved.Append("SNUG2001")).Order(), app.Warnings());

        app.Fix();
        Assert.Empty(app.Warnings());
        Assert.All(forms, form => Assert.Equal(Saved(app.Read("Plain.cs"), form), File.ReadAllBytes(Path.Combine(app.Folder, $"{form.Name}.cs"))));
    }
}
