namespace Snugcast.Package.Tests;

/// <summary>A project in a temporary folder, as a user would write it.</summary>
public sealed class Consumer
{
    public const string Usings = """
        using System;
        using System.Collections.Generic;
        using System.IO;
        using System.Linq;
        using System.Runtime.CompilerServices;
        using System.Runtime.InteropServices;

        """;

    public Consumer(Feed feed, string parent, string source, string properties, string items, string frameworks)
    {
        string name = $"App{Guid.NewGuid():N}"[..11];
        Folder = Directory.CreateDirectory(Path.Combine(parent, name)).FullName;
        ProjectFile = Path.Combine(Folder, $"{name}.csproj");
        string target = frameworks.Contains(';') ? "TargetFrameworks" : "TargetFramework";
        File.WriteAllText(ProjectFile, $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <{target}>{frameworks}</{target}>
                <AllowUnsafeBlocks>true</AllowUnsafeBlocks>
                <NuGetAudit>false</NuGetAudit>
                <EnableNETAnalyzers>false</EnableNETAnalyzers>
                <RestoreAdditionalProjectSources>{feed.Folder}</RestoreAdditionalProjectSources>
                <RestorePackagesPath>{Path.Combine(feed.Root, "packages")}</RestorePackagesPath>
                {properties}
              </PropertyGroup>
              <ItemGroup>{items}</ItemGroup>
            </Project>
            """);
        Write("Program.cs", Usings + source);
    }

    public string Folder { get; }

    public string ProjectFile { get; }

    public void Write(string file, string text) => File.WriteAllText(Path.Combine(Folder, file), text);

    public string Read(string file) => File.ReadAllText(Path.Combine(Folder, file));

    public void Configure(string settings) => Write(".editorconfig", $"root = true\n[*.cs]\n{settings}\n");

    public Shell Dotnet(params string[] arguments) => Shell.Run(Folder, "dotnet", arguments);

    public Shell Build(params string[] arguments) => Dotnet(["build", "--no-incremental", .. Restore(), .. arguments]);

    /// <summary>The rules that a successful build reports.</summary>
    public string[] Warnings(params string[] arguments) => Build(arguments).Succeeds().Rules;

    public void Fix(string severity = "warn") => Dotnet(["format", "analyzers", "--severity", severity, .. Restore()]).Succeeds();

    public void Import(string clone) => Extend($"""<Import Project="{clone}/Snugcast.props" />""");

    /// <summary>Adds to the end of the project file.</summary>
    public void Extend(string xml) => File.WriteAllText(ProjectFile, File.ReadAllText(ProjectFile).Replace("</Project>", $"{xml}</Project>"));

    /// <summary>Runs a command as the manual spells it.</summary>
    public Shell Follow(string command)
    {
        string[] words = command.Split('#')[0].Split(' ', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        return Shell.Run(Folder, words[0] == "snugcast" ? Feed.Shared.Tool : words[0], words[1..]);
    }

    public string Run() => Dotnet("run", "--no-build").Succeeds().Output.Trim();

    /// <summary>No test changes a project's packages after its first restore.</summary>
    private string[] Restore() => File.Exists(Path.Combine(Folder, "obj", "project.assets.json")) ? ["--no-restore"] : [];
}
