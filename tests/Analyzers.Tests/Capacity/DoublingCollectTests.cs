using Basic.Reference.Assemblies;

namespace Snugcast.Analyzers.Tests.Capacity;

public class DoublingCollectTests
{
    [Theory]
    [InlineData("Kept = [|new List<int>(rows.Where(Rare))|];")]
    [InlineData("var query = rows.Where(Rare); Kept = [|new Stack<int>(query)|];")]
    [InlineData("Kept = [|Read().ToList()|]; IEnumerable<int> Read() { yield return 1; }")]
    [InlineData("Kept = [|Open()|]; List<int> Open() => new List<int>(rows.Where(Rare));")]
    [InlineData("Kept = new List<int>(rows.Where(Rare)).Count;")]
    [InlineData("Kept = new List<int>(lazy); Shared = lazy.ToList();")]
    [InlineData("Kept = new List<int>(new[] { 1, 2 }.Where(Rare));")]
    [InlineData("var l = new List<int>(rows.Where(Rare)); l.TrimExcess(); Kept = l;")]
    [InlineData("var l = new List<int>(rows.Where(Rare)); l.Add(1); Kept = l;")]
    public Task A_doubling_collect_is_a_suggestion_only_when_it_is_kept_as_it_is(string body) => Snippet.Expect("SNUG2002", Snippet.Method(body));

    [Theory]
    [InlineData("var l = [|new List<int>()|]; foreach (int r in lazy) l.Add(r); Sealed = l;")]
    [InlineData("List<int> l = [|[]|]; foreach (int r in lazy) l.Add(r); Kept = l.AsReadOnly();")]
    [InlineData("var l = [|new List<int>()|]; foreach (int r in lazy) l.Add(r); Kept = new Node(l);")]
    [InlineData("var l = new List<int>(); foreach (int r in lazy) l.Add(r); Items = l;")]
    [InlineData("var l = new List<int>(); foreach (int r in lazy) l.Add(r); Items = l; Sealed = l;")]
    [InlineData("var l = new List<int>(rows.Length); foreach (int r in rows) l.Add(r); Sealed = l;")]
    [InlineData("var l = new List<int>(); for (int i = 0; i < 3; i++) l.Add(i); Sealed = l;")]
    [InlineData("var l = new List<int>(); foreach (int r in lazy) l.Add(r); l.TrimExcess(); Sealed = l;")]
    public Task A_list_that_a_loop_builds_is_a_suggestion_once_it_is_read_only(string body) =>
        Snippet.Expect("SNUG2002", Snippet.Method(body, "public IReadOnlyList<int> Sealed; record Node(IReadOnlyList<int> Children);"));

    [Theory]
    [InlineData("a.LeftJoin(a, x => x, x => x, (x, y) => x).ToList()")]
    [InlineData("a.RightJoin(a, x => x, x => x, (x, y) => y).ToList()")]
    [InlineData("a.Index().ToList()")]
    [InlineData("a.CountBy(x => x).ToList()")]
    [InlineData("a.AggregateBy(x => x, 0, (sum, x) => sum + x).ToList()")]
    [InlineData("a.Shuffle().ToList()")]
    [InlineData("Yield(a).ToAsyncEnumerable().ToListAsync().Result")]
    [InlineData("Yield(a).ToAsyncEnumerable().ToHashSetAsync().Result")]
    [InlineData("a.ToList()")]
    [InlineData("Yield(a).ToList()")]
    [InlineData("a.Where(x => x > 0).ToList()")]
    [InlineData("Yield(a).Where(x => x > 0).Select(x => -x).ToList()")]
    [InlineData("a.OfType<int>().ToList()")]
    [InlineData("a.SelectMany(x => new[] { x }).ToList()")]
    [InlineData("a.SelectMany(x => new[] { x }, (x, y) => y).ToList()")]
    [InlineData("Yield(a).Select(x => x).ToList()")]
    [InlineData("Yield(a).Take(1050).ToList()")]
    [InlineData("Yield(a).Skip(1).ToList()")]
    [InlineData("Yield(a).Concat(new[] { 1 }).ToList()")]
    [InlineData("a.Where(x => x > 0).Append(1).ToList()")]
    [InlineData("Yield(a).Reverse().ToList()")]
    [InlineData("a.Concat(a).ToList()")]
    [InlineData("Yield(a).Distinct().ToList()")]
    [InlineData("a.Union(a).ToList()")]
    [InlineData("Yield(a).OrderBy(x => x).ToList()")]
    [InlineData("a.GroupBy(x => x).ToList()")]
    [InlineData("a.Where((x, i) => i > 0).ToList()")]
    [InlineData("a.Select((x, i) => i).ToList()")]
    [InlineData("a.Cast<object>().ToList()")]
    [InlineData("a.Cast<int>().ToList()")]
    [InlineData("a.DistinctBy(x => x).ToList()")]
    [InlineData("a.TakeWhile(x => x >= 0).ToList()")]
    [InlineData("a.SkipWhile(x => x < 0).ToList()")]
    [InlineData("a.TakeLast(1050).ToList()")]
    [InlineData("a.SkipLast(1).ToList()")]
    [InlineData("a.Except(new[] { 1 }).ToList()")]
    [InlineData("a.Intersect(a).ToList()")]
    [InlineData("a.Zip(a).ToList()")]
    [InlineData("a.Chunk(1).ToList()")]
    [InlineData("a.Join(a, x => x, x => x, (x, y) => x).ToList()")]
    [InlineData("a.AsQueryable().Where(x => x > 0).ToList()")]
    [InlineData("new List<int>(a)")]
    [InlineData("new List<int>(a.OfType<int>())")]
    [InlineData("new List<int>(a.Take(1050))")]
    [InlineData("new List<int>(Enumerable.Range(0, a.Length))")]
    [InlineData("new List<int>(a.Select(x => x))")]
    [InlineData("new List<int>(a.OrderBy(x => x))")]
    [InlineData("new Queue<int>(a.Where(x => x > 0))")]
    [InlineData("new Stack<int>(a.Distinct())")]
    [InlineData("a.ToList().FindAll(x => x > 0)")]
    [InlineData("a.ToList().ConvertAll(x => x)")]
    [InlineData("AsList([.. a.Where(x => x > 0)])")]
    [InlineData("AsList([.. Yield(a)])")]
    [InlineData("AsList([.. a, 1])")]
    [InlineData("AsList([1, .. a.Where(x => x > 0)])")]
    [InlineData("(IReadOnlyList<int>)[.. a.Where(x => x > 0)]")]
    [InlineData("a.ToHashSet()")]
    [InlineData("a.Select(x => x).ToHashSet()")]
    [InlineData("a.Where(x => x > 0).ToDictionary(x => x)")]
    [InlineData("a.Select(x => x).ToDictionary(x => x)")]
    [InlineData("a.OrderBy(x => x).ToDictionary(x => x)")]
    public async Task The_verdict_is_what_the_running_framework_does(string collect)
    {
        string source = Snippet.Members($$"""
            static object Kept;
            static IEnumerable<int> Yield(int[] all) { foreach (int x in all) yield return x; }
            static List<int> AsList(List<int> list) => list;
            static void Load(int[] a) => Kept = {{collect}};
            static bool Run()
            {
                Load([.. Enumerable.Range(0, 1100)]);
                object held = Kept.GetType().Name.Contains("ReadOnlyList") ? Field(Kept, type => type.IsClass) : Kept;
                return ((Array)Field(held, type => type.IsArray)).Length > 1.5 * ((System.Collections.IEnumerable)Kept).Cast<object>().Count();
            }

            static object Field(object owner, Func<Type, bool> wanted) =>
                owner.GetType().GetFields(System.Reflection.BindingFlags.NonPublic | System.Reflection.BindingFlags.Instance).First(field => wanted(field.FieldType)).GetValue(owner);
            """);
        Assert.Equal((bool)Code.Run(source) ? ["SNUG2002"] : [], (await Snippet.Diagnostics(source)).Select(found => found.Id));
    }

    [Theory]
    [InlineData("rows.Where(Rare).ToList()")]
    [InlineData("(from r in lazy where Rare(r) select r + 1).ToList()")]
    [InlineData("rows.GroupBy(Rare).Select(g => g.Key).ToList()")]
    [InlineData("(List<int>)[.. rows.Where(Rare)]")]
    public async Task A_filter_doubles_on_dotnet_8_but_not_on_10(string collect)
    {
        string source = Snippet.Method($"Kept = {collect};");
        Assert.Equal("SNUG2002", Assert.Single(await Snippet.Diagnostics(source, Net80.References.All)).Id);
        Assert.Empty(await Snippet.Diagnostics(source));
    }
}
