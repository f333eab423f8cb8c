using System.Collections.Immutable;
using System.Runtime.InteropServices;
using Microsoft.Diagnostics.Runtime;
using Snugcast.Analyzers.Compiler;

namespace Snugcast.Tool.Slack.Dumps;

/// <summary>Finds the files that a dump needs on this machine. ClrMD's own way would ask a symbol server.</summary>
/// <param name="given">The folder that <c>--runtime</c> names.</param>
/// <param name="dump">The dump. The program's own assemblies may lie beside it.</param>
internal sealed class RuntimeFiles(string? given, string? dump) : IFileLocator
{
    /// <summary>The start of a library, in which its build ID lies.</summary>
    private const int HeaderSize = 64 * 1024;

    /// <summary>Loads the debugging library of the very build that the dump is of.</summary>
    public ClrRuntime Open(ClrInfo runtime)
    {
        if (OperatingSystem.IsWindows())
            return given is null
                ? runtime.CreateRuntime()
                : runtime.CreateRuntime(
                    Path.Combine(given, runtime.Flavor == ClrFlavor.Desktop ? "mscordacwks.dll" : "mscordaccore.dll")
                );

        string extension = OperatingSystem.IsMacOS() ? "dylib" : "so";
        string Debugger(string folder) => Path.Combine(folder, $"libmscordaccore.{extension}");
        string?[] folders = given is not null
            ? [given]
            : [.. Installed(), Path.GetDirectoryName(runtime.ModuleInfo.FileName)];
        if (
            Array.Find(folders, folder =>
                folder is not null
                && File.Exists(Debugger(folder))
                && HasId(Path.Combine(folder, $"libcoreclr.{extension}"), runtime.BuildId)
            ) is
            { } found
        )
            return runtime.CreateRuntime(Path.GetFullPath(Debugger(found)), ignoreMismatch: true);

        string name = runtime.IsSingleFile
            ? "The runtime of this single-file program"
            : $"The runtime in '{Path.GetDirectoryName(runtime.ModuleInfo.FileName)}'";
        throw new BadInputException(
            $"{name} is not {(given is null ? "installed here" : $"the one in '{given}'")}; pass --runtime with "
                + "a folder that holds that exact build."
        );
    }

    public string? FindPEImage(string fileName, int buildTimeStamp, int imageSize, bool checkProperties)
    {
        string name = Paths.FileName(fileName);
        string?[] folders =
        [
            given,
            Path.GetDirectoryName(fileName),
            dump is null ? null : Path.GetDirectoryName(Path.GetFullPath(dump)),
        ];
        return folders
            .Where(folder => !string.IsNullOrEmpty(folder))
            .Select(folder => Path.Combine(folder!, name))
            .FirstOrDefault(File.Exists);
    }

    public string? FindPEImage(
        string fileName,
        SymbolProperties archivedUnder,
        ImmutableArray<byte> buildIdOrUUID,
        OSPlatform originalPlatform,
        bool checkProperties
    ) => null;

    private static string[] Installed() =>
        Directory.GetDirectories(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), ".."));

    private static bool HasId(string library, ImmutableArray<byte> id)
    {
        if (id.IsDefaultOrEmpty || !File.Exists(library))
            return false;

        using FileStream file = File.OpenRead(library);
        byte[] header = new byte[HeaderSize];
        file.ReadAtLeast(header, header.Length, throwOnEndOfStream: false);
        return header.AsSpan().IndexOf(id.AsSpan()) >= 0;
    }
}
