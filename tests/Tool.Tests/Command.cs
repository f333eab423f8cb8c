using System.Diagnostics;

namespace Snugcast.Tool.Tests;

/// <summary>A finished run of the tool.</summary>
public sealed record Command(int ExitCode, string Output, string Errors)
{
    public static Process Start(string folder, params string[] arguments) =>
        Process.Start(new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "Snugcast.Tool.dll"), .. arguments])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        });

    public static Command Run(string folder, params string[] arguments)
    {
        using Process process = Start(folder, arguments);
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return new(process.ExitCode, output.ReplaceLineEndings("\n"), errors.Result);
    }

    public string Succeeds()
    {
        Assert.True(ExitCode == 0, Errors);
        return Output;
    }

    /// <summary>Requires exit code 2, and one line that has some words in it.</summary>
    public void IsRefused(string words)
    {
        Assert.Equal((2, ""), (ExitCode, Output));
        Assert.Contains(words, Assert.Single(Errors.Split('\n', StringSplitOptions.RemoveEmptyEntries)));
    }
}
