using System.Diagnostics;
using System.Runtime.InteropServices;
using Microsoft.Diagnostics.NETCore.Client;

namespace Snugcast.Tool.Slack.Dumps;

/// <summary>
/// A heap dump of a running process, in a folder that goes when this does, or when the tool is stopped.
/// </summary>
internal sealed class Snapshot : IDisposable
{
    private static readonly PosixSignal[] Stops =
    [
        PosixSignal.SIGINT,
        PosixSignal.SIGTERM,
        PosixSignal.SIGHUP,
        PosixSignal.SIGQUIT,
    ];

    private readonly string _folder = Path.Combine(Path.GetTempPath(), $"snugcast-snapshot-{Guid.NewGuid():N}");
    private readonly PosixSignalRegistration[] _handlers;

    public Snapshot()
    {
        _handlers = [.. Stops.Select(signal => PosixSignalRegistration.Create(signal, _ => Delete()))];
        Directory.CreateDirectory(_folder);

        // The process writes the dump itself, and root may look at another user's. That user cannot list the folder.
        if (!OperatingSystem.IsWindows())
        {
            const UnixFileMode Own = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;
            const UnixFileMode DropBox =
                UnixFileMode.OtherWrite
                | UnixFileMode.OtherExecute
                | UnixFileMode.GroupWrite
                | UnixFileMode.GroupExecute
                | UnixFileMode.StickyBit;
            File.SetUnixFileMode(_folder, Environment.IsPrivilegedProcess ? Own | DropBox : Own);
        }
    }

    public static void RequireProcess(int id)
    {
        try
        {
            Process.GetProcessById(id).Dispose();
        }
        catch (ArgumentException)
        {
            throw new BadInputException($"No process has the ID {id}; check it with 'dotnet-dump ps'.");
        }
    }

    /// <summary>Gives the path of the dump. The process pauses while it is written, and then goes on.</summary>
    public string Take(int id)
    {
        string path = Path.Combine(_folder, $"{Guid.NewGuid():N}.dmp");
        try
        {
            Write(new DiagnosticsClient(id), path);
        }
        catch (Exception failure) when (failure is ServerNotAvailableException or UnauthorizedAccessException)
        {
            throw new BadInputException(
                $"Process {id} is no .NET process, is a NativeAOT one, or you have no permission to inspect it; "
                    + "run as its user and with its TMPDIR."
            );
        }
        catch (Exception failure) when (failure is DiagnosticsClientException or IOException or TimeoutException)
        {
            throw new BadInputException(
                $"Process {id} could not write a dump of itself, as a NativeAOT program cannot; measure a build "
                    + "that runs on the JIT, with room in its temporary folder."
            );
        }

        return File.Exists(path)
            ? path
            : throw new BadInputException(
                $"Process {id} does not share this temporary folder; run snugcast in its container."
            );
    }

    public void Dispose()
    {
        Delete();
        Array.ForEach(_handlers, handler => handler.Dispose());
    }

    private static void Write(DiagnosticsClient process, string path)
    {
        try
        {
            process.WriteDump(DumpType.WithHeap, path);
        }
        catch (ServerErrorException)
        {
            // A single-file program writes only full dumps.
            process.WriteDump(DumpType.Full, path);
        }
    }

    /// <summary>With the folder gone, a dump that has not started fails, and one that has goes to no file.</summary>
    private void Delete()
    {
        for (int attempt = 0; attempt < 3 && Directory.Exists(_folder); attempt++)
        {
            try
            {
                Directory.Delete(_folder, recursive: true);
            }
            catch (IOException)
            {
                // The dump was made between listing the folder and removing it.
            }
        }
    }
}
