namespace Snugcast.Package.Tests;

public class LayoutLockTests
{
    private const string Page = "docs/formats.md", Lock = "Snugcast.Layouts.txt";

    private readonly Feed _feed = Feed.Shared;

    [Fact]
    public void The_manuals_steps_lead_from_an_empty_lock_to_a_failed_build()
    {
        Consumer app = _feed.Project("using Snugcast;\n" + Manual.Block(Page, "csharp", containing: "Reinterpret.Write"), "<OutputType>Exe</OutputType><ImplicitUsings>enable</ImplicitUsings>");
        string header = Manual.Block(Page, "csharp", containing: "[Validated]");
        app.Write("Header.cs", header);
        app.Write(Lock, "");
        app.Follow(Manual.Block(Page, "sh", containing: "dotnet format").Split('\n')[1]).Succeeds();
        Assert.Equal(Manual.Block(Page, "text", containing: "version 1"), app.Read(Lock));

        app.Extend(Manual.Block(Page, "xml", containing: "WarningsAsErrors"));
        Assert.Empty(app.Warnings());
        Assert.Equal("Opus, 960 bytes", app.Run());

        app.Write("Header.cs", header.Replace("BigEndian<int> Length);", "byte Flags = 0, BigEndian<int> Length = default);") + Manual.Block(Page, "csharp", containing: "Extras("));
        Shell failed = app.Build();
        Assert.NotEqual(0, failed.ExitCode);
        Assert.Contains(Manual.Block(Page, "", containing: "error SNUG1018").Trim(), failed.Output);
        Assert.Contains(Manual.Block("README.md", "", containing: "SNUG1018").Trim(), failed.Output);
        Assert.Contains("error SNUG1019: 'Extras'", failed.Output);
    }

    [Fact]
    public void One_file_serves_several_frameworks_with_the_analyzers_alone()
    {
        const string Structs = """
            [StructLayout(LayoutKind.Sequential)]
            public struct Same { public int Id; }

            [StructLayout(LayoutKind.Sequential)]
            public struct Differs
            {
            #if NET
                public long Time;
            #else
                public int Time;
            #endif
            }

            #if NET
            public struct Modern { public int Id; }

            public static partial class Native
            {
                [LibraryImport("z")]
                public static partial void Take(ref Modern value);
            }
            #endif
            """;
        Consumer library = _feed.Project(Structs, items: _feed.Reference(id: "Snugcast.Analyzers"), frameworks: "netstandard2.0;net10.0");
        library.Write(Lock, "");

        library.Fix();

        Assert.Equal(
            ["struct Differs for net10.0", "struct Differs for netstandard2.0", "struct Modern", "struct Same"],
            library.Read(Lock).Split('\n').Where(line => line.StartsWith("struct")));
        library.Write("Program.cs", library.Read("Program.cs").Replace("int Time", "uint Time"));
        Assert.Equal(["SNUG1018"], library.Warnings());
    }
}
