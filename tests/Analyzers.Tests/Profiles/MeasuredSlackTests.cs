using Microsoft.CodeAnalysis;
using Snugcast.Analyzers.Configuration;
using Snugcast.Analyzers.Profiles;
using Snugcast.CodeFixes.Capacity;

namespace Snugcast.Analyzers.Tests.Profiles;

public class MeasuredSlackTests
{
    private const string Cart = """
        namespace Shop;
        class Cart
        {
            Dictionary<string, List<int>> _byTag = [];
            Dictionary<int, object> _openNodes = [];

            void Close() => _openNodes.Clear();
        }
        """;

    /// <summary>Users have stored files like this one. It never changes.</summary>
    private static readonly string Version1 = File.ReadAllText(Path.Combine(Repository.Root, "tests/Analyzers.Tests/Profiles/Version1.txt"));

    [Theory]
    [InlineData("\n", "\n")]
    [InlineData("\n", " # why\r\n\r\n")]
    [InlineData("# Unused", "\uFEFF# Unused")]
    public async Task A_profile_of_version_1_gives_a_warning_with_its_numbers(string old, string saved) =>
        Assert.Equal(
            [
                "'_byTag' held 1.7 MB of unused capacity in 3 instances of 'List' inside it, 1% full. Make those smaller, or replace them after a large use",
                "'_openNodes' held 9.0 MB of unused capacity in 64 instances, all empty. Cap or trim it where it is emptied",
            ],
            (await With(Version1.Replace(old, saved)).Diagnostics(Code.Usings + Cart)).Select(found => found.GetMessage()));

    [Theory]
    [InlineData("version 1", "version 2", "line 2 states format version 2")]
    [InlineData("count=0", "count=none", "line 4 is no measurement")]
    public async Task A_profile_that_cannot_be_read_is_told(string old, string damaged, string reason)
    {
        Diagnostic found = Assert.Single(await With(Version1.Replace(old, damaged)).Diagnostics(Code.Usings + Cart));

        Assert.Equal("SNUG0001", found.Id);
        Assert.Contains(reason, found.GetMessage());
    }

    [Theory]
    [InlineData("C.Items", "class C { public List<int> Items { get; } = []; }", "Items")]
    [InlineData("C.Items", "record C(List<int> Items);", "Items")]
    [InlineData("C.Items", "interface I { List<int> Items { get; } } class C : I { List<int> I.Items { get; } = []; }", "Items")]
    [InlineData("C.given", "class C(List<int> given) { int Count => given.Count; }", "given")]
    [InlineData("A.B.C.D._items", "namespace A.B { class C<T> { struct D { List<T> _items; } } }", "_items")]
    [InlineData("C.Run.batch", "class C { async Task Run() { List<int> batch = []; await Task.Yield(); batch.Add(1); } void Other(int batch) { } }", "batch")]
    [InlineData("C.seen", "class C { Func<int> Make() { List<int> seen = []; return () => seen.Count; } void Other(int seen) { } }", "seen")]
    [InlineData("C.seen", "class C { Func<int> One(List<int> seen) => () => seen.Count; Func<int> Two(List<int> seen) => () => seen.Count; }", null)]
    [InlineData("C._gone", "class C { List<int> _items; }", null)]
    [InlineData("Gone._items", "class C { List<int> _items; }", null)]
    public async Task A_name_leads_to_its_declaration(string owner, string types, string declared) =>
        Assert.Equal(declared, await NameAt(With(Line(owner)), types));

    [Theory]
    [InlineData("Box.Value", "Test", "_spare")]
    [InlineData("Box.Own", "Test", "Own")]
    [InlineData("CommunityToolkit.Writer._buffer", "CommunityToolkit.HighPerformance", "_spare")]
    [InlineData("Elsewhere.Writer._buffer", "Elsewhere", null)]
    public async Task The_holder_stands_in_for_a_wrapper_or_a_package(string owner, string assembly, string declared)
    {
        const string Types = "class Box<T> { T Value; List<T> Own; } class C { Box<List<int>> _spare; }";

        Assert.Equal(declared, await NameAt(With(Line(owner).Replace("assembly=Test", $"assembly={assembly} holder=C._spare")), Types));
    }

    [Theory]
    [InlineData("void M() { _items.Clear(); _items.TrimExcess(); }", false)]
    [InlineData("void M() => _items.ClearAndShrink(64);", false)]
    [InlineData("void M() { if (_items.Capacity > 1024) _items = []; }", false)]
    [InlineData("void M() => Trim(_items); static void Trim(List<int> list) => list.Capacity = list.Count;", false)]
    [InlineData("void M() => _items.Clear();", true)]
    [InlineData("C() => _items.Capacity = 100_000;", true)]
    [InlineData("List<int> _other = []; void M() { _items.Clear(); _other.TrimExcess(); }", true)]
    [InlineData("void M() => Console.WriteLine(_items.Capacity);", true)]
    public async Task The_warning_ends_when_the_type_trims_or_caps_the_member(string members, bool warns) =>
        Assert.Equal(warns ? "_items" : null, await NameAt(With(Line("C._items")), $"class C {{ List<int> _items = []; {members} }}"));

    [Theory]
    [InlineData("_items.RemoveAll(item => item > 5);", 1, "_items.ShrinkToFit();", 6)]
    [InlineData("while (_items.Count > 6) _items.RemoveAt(_items.Count - 1);", 1, "_items.ShrinkToFit();", 6)]
    [InlineData("_items.Clear();", 64, "_items.ClearAndShrink(ItemsKeptCapacity);", 256)]
    [InlineData("_items = new(); _items.AddRange(new int[100_000]); _items.Clear();", 1, "_items.ClearAndShrink(ItemsKeptCapacity);", 256)]
    [InlineData("_items.Clear(); _items.Add(1); Flush();", 1, "_items.ClearAndShrink(Math.Max(ItemsKeptCapacity, 4 * _items.Count));", 16384)]
    public async Task The_fix_frees_the_capacity_where_it_is_left_unused(string removal, int instances, string cure, int mostCapacity)
    {
        (string source, object list) = await With(Line("Program._items", instances)).FixAllAndRun(Code.Members($$"""
                List<int> _items = [];

                void Burst()
                {
                    _items.AddRange(Enumerable.Range(0, 100_000));
                    {{removal}}
                }

                {{(removal.Contains("Flush") ? "void Flush() => _items.Clear();" : "")}}

                public static object Run()
                {
                    var program = new Program();
                    program.Burst();
                    return program._items;
                }
            """));

        Assert.Contains(cure, source);
        Assert.InRange(((List<int>)list).Capacity, 0, mostCapacity);
    }

    [Theory]
    [InlineData("List<int>", "_items.Capacity = ItemsKeptCapacity;")]
    [InlineData("HashSet<int>", "_items.TrimExcess();")]
    public async Task Without_the_runtime_the_fix_uses_the_framework(string type, string cure)
    {
        var editor = new Editor(new CapacityFixProvider(), new SlackProfileAnalyzer())
        {
            References = Code.References.Except([Code.Runtime]),
            StoredFile = (SlackProfile.Name, Line("Program._items", instances: 64)),
        };

        (string source, object count) = await editor.FixAllAndRun(Code.Members($$"""
                static {{type}} _items = [1, 2];

                public static object Run()
                {
                    _items.Clear();
                    return _items.Count;
                }
            """));

        Assert.Contains(cure, source);
        Assert.Equal(0, count);
    }

    [Fact]
    public async Task A_class_with_many_users_of_the_member_gets_its_fix_and_then_no_warning()
    {
        string users = string.Concat(Enumerable.Range(0, 50).Select(index => $"    static void Add{index}() => _items.Add({index});\n"));

        (string source, _) = await With(Line("Program._items")).FixAllAndRun(Code.Members($$"""
                static List<int> _items = [];

            {{users}}
                public static object Run()
                {
                    _items.Clear();
                    return _items;
                }
            """));

        Assert.Contains("_items.ClearAndShrink(", source);
    }

    [Fact]
    public async Task Removing_one_element_gets_no_fix() =>
        Assert.Empty(await With(Line("Program._items")).Titles(Code.Members("List<int> _items = []; void Drop(int item) { _items.Remove(item); }")));

    private static string Line(string owner, int instances = 1) =>
        $"version 1\n{owner} is=List instances={instances} count=0 capacity={instances * 131_072} unused={instances * 524_288} assembly=Test";

    private static Editor With(string profile) =>
        new(new CapacityFixProvider(), new SlackProfileAnalyzer(), new ConfigurationAnalyzer()) { StoredFile = (SlackProfile.Name, profile) };

    private static async Task<string> NameAt(Editor editor, string types) =>
        (await editor.Diagnostics($"using Snugcast;\n{Code.Usings}\n{types}")).SingleOrDefault()?.Location is { } place
            ? place.SourceTree.GetText().ToString(place.SourceSpan)
            : null;
}
