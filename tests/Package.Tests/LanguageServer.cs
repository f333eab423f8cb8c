using System.Diagnostics;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Snugcast.Package.Tests;

/// <summary>The editor's side of a language server session, over the server's standard streams.</summary>
public sealed class LanguageServer(Process process, object settings) : IDisposable
{
    private readonly CancellationTokenSource _deadline = new(TimeSpan.FromMinutes(5));

    public void Notify(string method, object parameters) => Send(new { jsonrpc = "2.0", method, @params = parameters });

    public Task<JsonNode> Request(string method, object parameters)
    {
        Send(new { jsonrpc = "2.0", id = method, method, @params = parameters });
        return Until(message => message["method"] is null && message["id"]?.ToString() == method);
    }

    /// <summary>Reads up to the first message that matches, and answers the server's own requests on the way.</summary>
    public async Task<JsonNode> Until(Func<JsonNode, bool> matches)
    {
        while (true)
        {
            JsonNode message = await Receive();
            if (matches(message))
                return message;
            if (message["id"] is { } id && message["method"]?.ToString() is { } method)
                Send(new { jsonrpc = "2.0", id, result = method == "workspace/configuration" ? new[] { settings } : null });
        }
    }

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.Dispose();
        _deadline.Dispose();
    }

    private void Send(object message)
    {
        byte[] body = JsonSerializer.SerializeToUtf8Bytes(message);
        process.StandardInput.BaseStream.Write([.. Encoding.ASCII.GetBytes($"Content-Length: {body.Length}\r\n\r\n"), .. body]);
        process.StandardInput.BaseStream.Flush();
    }

    private async Task<JsonNode> Receive()
    {
        string header = "";
        while (!header.EndsWith("\r\n\r\n"))
            header += (char)(await Read(1))[0];
        return JsonNode.Parse(await Read(int.Parse(header.Split("\r\n").Single(line => line.StartsWith("Content-Length:"))["Content-Length:".Length..])));
    }

    private async Task<byte[]> Read(int count)
    {
        byte[] bytes = new byte[count];
        await process.StandardOutput.BaseStream.ReadExactlyAsync(bytes).AsTask().WaitAsync(_deadline.Token);
        return bytes;
    }
}
