using System.Text.Json.Nodes;
using Snugcast.Tool.Slack.Collections;

namespace Snugcast.Tool.Tests;

[Collection(nameof(RunningSubject))]
public class MeasurementTests(RunningSubject subject)
{
    /// <summary>What a hash table makes of a capacity of 100,000.</summary>
    private const int Prime = 108_631;

    [Theory]
    [InlineData("List", "List", 100_000, 8, 2)]
    [InlineData("Queue", "Queue", 100_000, 4, 2)]
    [InlineData("Stack", "Stack", 100_000, 2, 2)]
    [InlineData("Priorities", "PriorityQueue", 100_000, 8, 2)]
    [InlineData("Sorted", "SortedList", 100_000, 12, 2)]
    [InlineData("Dictionary", "Dictionary", Prime, 20, 3)]
    [InlineData("Set", "HashSet", Prime, 16, 3)]
    [InlineData("Ordered", "OrderedDictionary", Prime, 20, 3)]
    [InlineData("Concurrent", "ConcurrentDictionary", Prime, 8, 37)]
    [InlineData("Untyped", "ArrayList", 100_000, 8, 2)]
    [InlineData("Builder", "ImmutableArray.Builder", 100_000, 4, 2)]
    [InlineData("Text", "StringBuilder", 100_000, 2, 2)]
    [InlineData("Stream", "MemoryStream", 100_000, 1, 2)]
    [InlineData("Writer", "ArrayBufferWriter", 100_000, 1, 2)]
    [InlineData("Plain", "PlainList", 100_000, 3, 2)]
    public void Each_kind_of_collection_is_measured(string member, string collection, long capacity, int slotSize, int trimmed)
    {
        JsonNode row = subject.Row($"Subject.Kinds.{member}");

        Assert.Equal((collection, 1, 2, capacity), ((string)row["collection"], (int)row["instances"], (int)row["count"], (long)row["capacity"]));
        Assert.Equal(((capacity - 2) * slotSize, (capacity - trimmed) * slotSize), ((long)row["unusedBytes"], (long)row["reclaimableBytes"]));
    }

    [Fact]
    public void The_chunks_of_a_builder_are_one_collection()
    {
        JsonNode row = subject.Row("Subject.Kinds.Chunks");

        Assert.Equal((1, 100_001, new Subject.Kinds().Chunks.Capacity), ((int)row["instances"], (int)row["count"], (int)row["capacity"]));
    }

    [Theory]
    [InlineData("Owners._subclass", null)]
    [InlineData("Owners._wrapper", null)]
    [InlineData("Owners._lazy", null)]
    [InlineData("Owners._threadLocal", null)]
    [InlineData("Owners._tuple", null)]
    [InlineData("Owners._grid", null)]
    [InlineData("Owners._pool", null)]
    [InlineData("Owners._attached", null)]
    [InlineData("Owners._anonymous", null)]
    [InlineData("Base.Inherited", null)]
    [InlineData("Deep.End.Items", "Deep.Middle.Next")]
    [InlineData("Shelf.Items", "Owners._shelves")]
    [InlineData("Box.Value", "Owners._boxed")]
    [InlineData("Hidden.Items", "Owners._fileLocal")]
    [InlineData("Explicit.Items", "Owners._explicit")]
    [InlineData("Primary.given", "Owners._primary")]
    [InlineData("Outer.Inner.Own", "Owners._nested")]
    [InlineData("Outer.Inner.Shared", null)]
    [InlineData("Statics.PerThread", null)]
    [InlineData("Locals.Pause.batch", "Locals._never")]
    [InlineData("Locals.Iterate.page", "Locals.Cursor")]
    [InlineData("Locals.seen", "Locals.Counter")]
    [InlineData("Views.Segment", null)]
    [InlineData("Views.Text", null)]
    [InlineData("Views.Window", null)]
    [InlineData("Views.Overlapping", null)]
    [InlineData("Views.Static", null)]
    public void Unused_capacity_goes_to_the_nearest_member_by_its_name_in_the_source(string owner, string holder)
    {
        JsonNode row = subject.Row($"Subject.{owner}");

        // A table on the way has a few spare bytes of its own.
        Assert.InRange((long)row["unusedBytes"], 100_000, 100_100);
        Assert.Equal(holder is null ? null : $"Subject.{holder}", (string)row["holder"]);
    }

    [Fact]
    public void A_generic_types_thread_static_counts_though_it_has_no_name() =>
        Assert.InRange((long)subject.Row("(no named field)")["unusedBytes"], 8_000_000, 8_100_000);

    [Fact]
    public void What_is_full_unreachable_or_held_whole_is_not_reported() =>
        Assert.DoesNotContain(subject.Report["owners"].AsArray(), row => ((string)row["owner"]).Split('.') is [_, "Silent" or "Garbage", ..]);

    [Fact]
    public void Large_arrays_are_listed_apart_unless_a_collection_is_made_of_them()
    {
        Assert.Equal(3_000_000, (long)subject.Row("Subject.Silent.Held", "arrays")["bytes"]);
        Assert.Equal(["Subject.Silent.Held", "Subject.Silent.Fixed"], subject.Report["arrays"].AsArray().Select(row => (string)row["owner"]));
    }

    [Fact]
    public void A_collection_with_other_fields_is_unread_and_said_to_be()
    {
        Assert.Equal("""[{"collection":"List","instances":1}]""", subject.Report["unread"].ToJsonString());
        Assert.Contains("Unread: 1 of List", subject.Slack(subject.Dump).Succeeds());
    }

    [Fact]
    public void A_trimmed_table_has_the_size_that_the_framework_gives_it()
    {
        for (int count = 1; count < 7_000_000; count = (count * 9 / 8) + 1)
            Assert.Equal(new HashSet<byte>(count).EnsureCapacity(0), HashSizes.AtLeast(count));
    }
}
