using System.Collections.Immutable;
using System.Reflection;
using System.Text;

namespace Snugcast.Runtime.Tests.Collections;

public class CapacityHelperTests
{
    private static readonly Dictionary<string, Func<Subject>> Subjects = new()
    {
        ["List"] = () => Of(new List<int>(), (c, x) => c.Add(x), c => c, c => c.Capacity, c => new(() => c.ShrinkToFit(), c.ShrinkTo, c.ClearAndShrink, c.Reserve, c.ReserveExact)),
        ["Queue"] = () => Of(new Queue<int>(), (c, x) => c.Enqueue(x), c => c, c => c.Capacity, c => new(() => c.ShrinkToFit(), c.ShrinkTo, c.ClearAndShrink, c.Reserve, null)),
        ["Stack"] = () => Of(new Stack<int>(), (c, x) => c.Push(x), c => c.Reverse(), c => c.Capacity, c => new(() => c.ShrinkToFit(), c.ShrinkTo, c.ClearAndShrink, c.Reserve, null)),
        ["HashSet"] = () => Of(new HashSet<int>(), (c, x) => c.Add(x), c => c, c => c.Capacity, c => new(() => c.ShrinkToFit(), c.ShrinkTo, c.ClearAndShrink, c.Reserve, c.ReserveExact)),
        ["Dictionary"] = () => Of(new Dictionary<int, int>(), (c, x) => c.Add(x, x), c => c.Keys, c => c.Capacity, c => new(() => c.ShrinkToFit(), c.ShrinkTo, c.ClearAndShrink, c.Reserve, c.ReserveExact)),
        ["Builder"] = () => Of(ImmutableArray.CreateBuilder<int>(0), (c, x) => c.Add(x), c => c, c => c.Capacity, c => new(() => c.ShrinkToFit(), c.ShrinkTo, c.ClearAndShrink, c.Reserve, c.ReserveExact)),
        ["StringBuilder"] = () => Of(new StringBuilder(), (c, x) => c.Append((char)x), c => c.ToString().Select(x => (int)x), c => c.Capacity, c => new(() => c.ShrinkToFit(), c.ShrinkTo, n => c.ClearAndShrink(n), c.Reserve, c.ReserveExact)),
        ["MemoryStream"] = () => Of(new MemoryStream(), (c, x) => c.WriteByte((byte)x), c => c.ToArray().Select(x => (int)x), c => c.Capacity, c => new(() => c.ShrinkToFit(), c.ShrinkTo, c.ClearAndShrink, c.Reserve, c.ReserveExact)),
        ["PlainList"] = () => Of(new PlainList<long>(), (c, x) => c.Add(x), c => c.Select(x => (int)x), c => c.Capacity, c => new(c.ShrinkToFit, c.ShrinkTo, c.ClearAndShrink, c.Reserve, c.ReserveExact)),
    };

    public static TheoryData<string> Names => [.. Subjects.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Random_calls_keep_a_plain_lists_elements_and_each_documented_bound(string name)
    {
        int Legal(int size) => name is "HashSet" or "Dictionary" ? new HashSet<int>(Math.Max(1, size)).Capacity : size;
        var random = new Random(2);
        (Subject subject, List<int> model) = (Subjects[name](), []);
        for (int step = 0; step < 3000; step++)
        {
            (int n, int before) = (random.Next(120), subject.Capacity());
            int needed = model.Count + n;
            switch (random.Next(6))
            {
                case 0 when needed < 256:
                    foreach (int item in Enumerable.Range(model.Count, n))
                    {
                        subject.Add(item);
                        model.Add(item);
                    }

                    break;
                case 1:
                    subject.Helpers.ShrinkToFit();
                    Assert.InRange(subject.Capacity(), model.Count, Legal(model.Count));
                    break;
                case 2:
                    subject.Helpers.ShrinkTo(n);
                    Assert.InRange(subject.Capacity(), Math.Min(before, Math.Max(n, model.Count)), Math.Min(before, Legal(Math.Max(n, model.Count))));
                    break;
                case 3:
                    subject.Helpers.ClearAndShrink(n);
                    model.Clear();
                    Assert.InRange(subject.Capacity(), name == "StringBuilder" ? 0 : Math.Min(before, n), Math.Min(before, Legal(n)));
                    break;
                case 4:
                    subject.Helpers.Reserve(n);
                    Assert.Equal(needed <= before ? before : Legal(Math.Max(needed, Math.Max(name == "Queue" ? before + 4 : 4, 2 * before))), subject.Capacity());
                    break;
                case 5 when subject.Helpers.ReserveExact is { } reserveExact:
                    reserveExact(n);
                    Assert.Equal(needed <= before ? before : Legal(needed), subject.Capacity());
                    break;
            }

            Assert.True(model.SequenceEqual(subject.Items()));
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_bad_size_throws_and_changes_nothing(string name)
    {
        Subject subject = Subjects[name]();
        subject.Add(7);
        (int capacity, Helpers helpers) = (subject.Capacity(), subject.Helpers);
        Assert.Throws<ArgumentOutOfRangeException>("capacity", () => helpers.ShrinkTo(-1));
        Assert.Throws<ArgumentOutOfRangeException>("maxCapacity", () => helpers.ClearAndShrink(-1));
        foreach (Action<int> reserve in new[] { helpers.Reserve, helpers.ReserveExact }.OfType<Action<int>>())
        {
            Assert.Throws<ArgumentOutOfRangeException>("additional", () => reserve(-1));
            Assert.Throws<ArgumentOutOfRangeException>("additional", () => reserve(int.MaxValue));
            Assert.Throws<ArgumentOutOfRangeException>("additional", () => reserve(Array.MaxLength));
        }

        Assert.Equal([7], subject.Items());
        Assert.Equal(capacity, subject.Capacity());
    }

    [Fact]
    public void Every_helper_names_a_null_collection_or_callback()
    {
        Type[] helpers = [typeof(SnugList), typeof(SnugQueues), typeof(SnugTables), typeof(SnugBuffers), typeof(SnugImmutableBuilders)];
        MethodInfo[] methods = [.. helpers.SelectMany(type => type.GetMethods(BindingFlags.Public | BindingFlags.Static))];
        Assert.NotEmpty(methods);
        foreach (MethodInfo open in methods)
        {
            MethodInfo method = open.IsGenericMethod ? open.MakeGenericMethod([.. open.GetGenericArguments().Select(_ => typeof(int))]) : open;
            ParameterInfo[] parameters = method.GetParameters();
            Assert.Throws<ArgumentNullException>(parameters[0].Name, () => method.Invoke(null, BindingFlags.DoNotWrapExceptions, null, new object[parameters.Length], null));
        }

        Assert.Throws<ArgumentNullException>("map", () => new List<int>().MapInPlace(null));
        Assert.Throws<ArgumentNullException>("isTombstone", () => new List<int>().AddCompacting(1, null));
        Assert.Throws<ArgumentNullException>("source", () => new PlainList<int>(null));
        Assert.Throws<ArgumentNullException>("array", () => new PlainList<int>().CopyTo(null, 0));
        Assert.Throws<ArgumentNullException>("predicate", () => new PlainList<int>().Retain(null));
        Assert.Throws<ArgumentNullException>("predicate", () => new PlainList<int>().RemoveAll(null));
        Assert.Throws<ArgumentNullException>("map", () => new PlainList<int>().MapInPlace<int>(null));
        Assert.Throws<ArgumentNullException>("map", () => new PlainList<int>().FilterMapInPlace<int>(null));
    }

    [Fact]
    public void A_slack_is_a_value_that_needs_a_real_count()
    {
        Assert.True(Slack.Percent(5) == Slack.Percent(5) && Slack.None == Slack.Elements(0));
        Assert.True(Slack.Percent(5) != Slack.Percent(6) && Slack.Elements(5) != Slack.Elements(6) && Slack.Percent(5) != Slack.Elements(5));
        Assert.Equal("5%, 5 elements", $"{Slack.Percent(5)}, {Slack.Elements(5)}");
        Assert.Throws<ArgumentOutOfRangeException>("count", () => Slack.None.MaxCapacity(-1));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_stream_over_a_callers_array_is_cleared_but_not_shrunk(bool visible)
    {
        var stream = new MemoryStream(new byte[100], 0, 100, writable: true, visible);
        stream.ClearAndShrink(10);
        Assert.Equal((0, 100), (stream.Length, stream.Capacity));
    }

    private static Subject Of<T>(T collection, Action<T, int> add, Func<T, IEnumerable<int>> items, Func<T, int> capacity, Func<T, Helpers> helpers) =>
        new(item => add(collection, item), () => items(collection), () => capacity(collection), helpers(collection));

    private sealed record Helpers(Action ShrinkToFit, Action<int> ShrinkTo, Action<int> ClearAndShrink, Action<int> Reserve, Action<int> ReserveExact);

    private sealed record Subject(Action<int> Add, Func<IEnumerable<int>> Items, Func<int> Capacity, Helpers Helpers);
}
