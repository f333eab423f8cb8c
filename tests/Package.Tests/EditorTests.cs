using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Snugcast.Package.Tests;

public class EditorTests
{
    private readonly Feed _feed = Feed.Shared;

    [Fact]
    public async Task A_language_server_shows_the_squiggle_and_drops_it_after_an_edit()
    {
        Consumer app = _feed.Project("public class Sites\n{\n    public long Widen(int count) => Unsafe.As<int, long>(ref count);\n}\n");
        string tools = Path.Combine(_feed.Root, "tools");
        app.Dotnet("restore").Succeeds();
        Shell.Run(_feed.Root, "dotnet", "tool", "install", "csharp-ls", "--version", "0.28.0", "--tool-path", tools).Succeeds();

        string folder = new Uri(app.Folder).AbsoluteUri, uri = $"{folder}/Program.cs", text = app.Read("Program.cs");
        Process process = Shell.Start(app.Folder, Path.Combine(tools, "csharp-ls"));
        process.BeginErrorReadLine();
        using var server = new LanguageServer(process, new { analyzersEnabled = true });
        await server.Request("initialize", new
        {
            processId = Environment.ProcessId,
            rootUri = folder,
            workspaceFolders = new[] { new { uri = folder, name = "app" } },
            capabilities = new { workspace = new { configuration = true }, textDocument = new { diagnostic = new { } } },
        });
        server.Notify("initialized", new { });

        async Task<JsonNode[]> Squiggles() =>
            [.. (await server.Request("textDocument/diagnostic", new { textDocument = new { uri } }))["result"]["items"].AsArray().Where(item => item["code"].ToString().StartsWith("SNUG"))];

        server.Notify("textDocument/didOpen", new { textDocument = new { uri, languageId = "csharp", version = 1, text } });
        JsonNode squiggle = Assert.Single(await Squiggles());
        Assert.Equal("SNUG1001", squiggle["code"].ToString());
        Assert.StartsWith("Unsafe.As<int, long>", text.Split('\n')[(int)squiggle["range"]["start"]["line"]][(int)squiggle["range"]["start"]["character"]..]);

        server.Notify("textDocument/didChange", new { textDocument = new { uri, version = 2 }, contentChanges = new[] { new { text = text.Replace("Unsafe.As<int, long>(ref count)", "count") } } });
        Assert.Empty(await Squiggles());
    }
}
