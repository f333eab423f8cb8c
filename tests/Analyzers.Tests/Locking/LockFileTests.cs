namespace Snugcast.Analyzers.Tests.Locking;

public class LockFileTests
{
    private const string Types = """
        namespace Shop
        {
            enum Kind : byte { File }
            struct Point { short X; short Y; }
            [InlineArray(2)] struct Corners { Point _first; }

            [StructLayout(LayoutKind.Sequential)]
            unsafe struct Entry { Kind Kind; BigEndian<int> Length; Point Origin; Corners Shape; Guid Id; fixed byte Name[3]; }

            [StructLayout(LayoutKind.Sequential)]
            struct Device { bool IsOn; nint Handle; }
        }
        """;

    /// <summary>Users have stored files like this one. It never changes.</summary>
    private static readonly string Version1 = File.ReadAllText(Path.Combine(Repository.Root, "tests/Analyzers.Tests/Locking/Version1.txt"));

    [Fact]
    public async Task An_empty_file_is_filled_in_the_format_of_version_1() => Assert.Equal(Version1, await Locked.Fill(Types));

    [Theory]
    [InlineData("\n", "\n")]
    [InlineData("\n", "\r\n")]
    [InlineData("\n", "  \n\n")]
    [InlineData("\n", " # why\n# more\n")]
    [InlineData("  ", "\t")]
    [InlineData("# Snugcast", "\uFEFF# Snugcast")]
    public async Task A_file_of_version_1_is_read_however_it_was_saved(string old, string saved)
    {
        string file = Version1.Replace(old, saved);

        Assert.Empty(await Locked.Messages(Types, file));
        Assert.StartsWith("SNUG1018", Assert.Single(await Locked.Messages(Types.Replace("Name[3]", "Name[4]"), file)));
    }

    [Theory]
    [InlineData("version 1", "version 2", "line 2 states format version 2")]
    [InlineData("version 1\n", "", "line 3 is not 'version 1'")]
    [InlineData("struct Shop.Device\n", "", "line 4 comes before any struct")]
    [InlineData("struct Shop.Device\n", "struct Shop.Device\n<<<<<<< ours\n", "line 5 is no heading and no field")]
    [InlineData("struct Shop.Device\n", "struct Shop.Empty\nstruct Shop.Device\n", "line 4 starts an entry that has no layout")]
    [InlineData("  64-bit: 16", "  64-bit: 99999999999999999999", "line 5 is no heading and no field")]
    [InlineData("  32-bit: 8", "  64-bit: 8", "line 9 gives a second 64-bit layout")]
    [InlineData("struct Shop.Entry", "struct Shop.Device", "starts a second entry for 'Shop.Device'")]
    public async Task A_file_that_cannot_be_read_is_told_and_left_alone(string old, string damaged, string reason)
    {
        (string file, string types) = (Version1.Replace(old, damaged), Types + "[Plain] struct Fresh { int A; }");

        string message = Assert.Single(await Locked.Messages(types, file));
        Assert.StartsWith("SNUG0001 Snugcast.Layouts.txt is ignored, since line", message);
        Assert.Contains(reason, message);
        Assert.Equal(file, await Locked.Fill(types, file));
    }

    [Fact]
    public async Task A_new_entry_goes_in_its_sorted_place_and_leaves_the_rest_as_it_was()
    {
        const string Before = """
            version 1

            struct A  # the first
              64-bit, 32-bit: 1 byte
                0 1 byte - Tag

            # Stored since the first release.
            struct C
              64-bit, 32-bit: 1 byte
                0 1 byte - Tag
            """;
        const string Added = "struct B\n  64-bit, 32-bit: 1 byte\n       0      1  byte         -       Tag\n\n";

        string after = await Locked.Fill("[Plain] struct B { byte Tag; }", Before.ReplaceLineEndings("\r\n"));

        Assert.Equal(Before.Replace("# Stored", Added + "# Stored").ReplaceLineEndings("\r\n"), after);
    }

    [Fact]
    public async Task A_width_that_the_project_gains_is_added_to_the_entry()
    {
        const string Node = "[Plain] struct Node { nint Next; }";
        string wide = await Locked.With("", "snugcast.platforms = 64-bit").FixAllInStoredFile(Locked.Source(Node));

        Assert.DoesNotContain("32-bit", wide);
        Assert.StartsWith("SNUG1019 'Node' has no 32-bit layout", Assert.Single(await Locked.Messages(Node, wide)));
        Assert.Equal(await Locked.Fill(Node), await Locked.Fill(Node, wide));
    }
}
