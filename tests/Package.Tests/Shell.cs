using System.Diagnostics;
using System.Text.RegularExpressions;

namespace Snugcast.Package.Tests;

/// <summary>A finished command.</summary>
public sealed record Shell(int ExitCode, string Output)
{
    /// <summary>The rule of each distinct Snugcast warning or error, sorted.</summary>
    public string[] Rules => [.. Regex.Matches(Output, @"[^\s/\\]+: (?:warning|error) (SNUG\d{4}): [^\[\r\n]*").DistinctBy(match => match.Value).Select(match => match.Groups[1].Value).Order()];

    public static Process Start(string folder, string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { WorkingDirectory = folder, RedirectStandardInput = true, RedirectStandardOutput = true, RedirectStandardError = true };

        // The test host's own MSBuild settings must not reach the child, and no build node may stay running with our pipes.
        foreach (string name in start.Environment.Keys.Where(name => name.StartsWith("MSBuild", StringComparison.OrdinalIgnoreCase)).ToList())
            start.Environment.Remove(name);
        start.Environment["MSBUILDDISABLENODEREUSE"] = "1";
        start.Environment["MSBUILDTERMINALLOGGER"] = "off";
        start.Environment["DOTNET_CLI_UI_LANGUAGE"] = "en";

        // Each command runs for seconds, and is quicker with little work by the JIT and the collector.
        start.Environment["DOTNET_TieredPGO"] = "0";
        start.Environment["DOTNET_TC_CallCountThreshold"] = "1000";
        start.Environment["DOTNET_gcConcurrent"] = "0";
        start.Environment["DOTNET_GCgen0size"] = "8000000";

        // Old compilers ask for old runtimes.
        start.Environment["DOTNET_ROLL_FORWARD"] = "Major";
        return Process.Start(start);
    }

    public static Shell Run(string folder, string program, params string[] arguments)
    {
        using Process process = Start(folder, program, arguments);
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return new Shell(process.ExitCode, output + errors.Result);
    }

    public Shell Succeeds()
    {
        Assert.True(ExitCode == 0 && !Regex.IsMatch(Output, "AD0001|CS803[234]|CS878[45]|CS9057"), Output);
        return this;
    }
}
