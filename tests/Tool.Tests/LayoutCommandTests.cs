using System.Numerics;

namespace Snugcast.Tool.Tests;

public class LayoutCommandTests
{
    private static readonly string ThisAssembly = typeof(LayoutCommandTests).Assembly.Location;

    [Theory]
    [InlineData("Header")]
    [InlineData("LayoutCommandTests+Header")]
    [InlineData("Snugcast.Tool.Tests.LayoutCommandTests.Header")]
    public void A_struct_is_drawn_from_its_assembly(string name) =>
        Assert.Equal(
            """
            struct Snugcast.Tool.Tests.LayoutCommandTests.Header
            Layout on 64-bit and 32-bit: 16 bytes, alignment 4, 3 bytes of padding
              offset  size
                   0     1  a  byte Kind
                   1     3  .  padding
                   4     8  b  Vector2 Place
                  12     4  c  BigEndian<int> Length
                   0  |a...bbbb bbbbcccc|

            """,
            Layout(ThisAssembly, name).Succeeds());

    [Fact]
    public void With_no_name_all_of_the_users_structs_are_drawn()
    {
        string all = Layout(ThisAssembly).Succeeds();

        Assert.Equal(["Header", "Node", "Open<T>"], all.Split('\n').Where(line => line.StartsWith("struct")).Select(line => line.Split('.')[^1]));
        Assert.Contains("Layout on 32-bit: 8 bytes", all);
        Assert.Contains("Layout: unknown, as that of 'T' is.", all);
    }

    [Fact]
    public void Bad_input_is_refused()
    {
        Layout(ThisAssembly, "Missing").IsRefused("has no struct 'Missing'");
        Layout("Snugcast.Tool.runtimeconfig.json").IsRefused("is no .NET assembly");
        Layout("missing.dll").IsRefused("no file");
    }

    private static Command Layout(params string[] arguments) => Command.Run(AppContext.BaseDirectory, ["layout", .. arguments]);

    private record struct Header(byte Kind, Vector2 Place, BigEndian<int> Length);

    private record struct Open<T>(T Value);

    public unsafe struct Node
    {
        public Node* Next;
        public fixed byte Tag[3];
    }
}
