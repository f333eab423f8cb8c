using System.Runtime.InteropServices;
using Microsoft.Diagnostics.Runtime;

namespace Snugcast.Tool.Slack.Dumps;

/// <summary>Opens the managed heap of a dump or a process, or says in one sentence why it cannot.</summary>
internal static class HeapSource
{
    public static T ReadDump<T>(string path, string? runtimeFolder, Func<ClrRuntime, T> read)
    {
        DumpFile.Check(path);
        return Read(() => DataTarget.LoadDump(path, Options(runtimeFolder, path)), $"'{path}'", read);
    }

    public static T ReadProcess<T>(int id, string? runtimeFolder, Func<ClrRuntime, T> read)
    {
        Snapshot.RequireProcess(id);
        return Read(() => Attach(id, Options(runtimeFolder, dump: null)), $"Process {id}", read);
    }

    private static DataTarget Attach(int id, DataTargetOptions options)
    {
        // Windows clones the process, with no file, and also on .NET Framework.
        if (OperatingSystem.IsWindows())
            return DataTarget.CreateSnapshotAndAttach(id, options);

        // An open file outlives its name, so the snapshot is off the disk before the walk starts.
        using var snapshot = new Snapshot();
        return DataTarget.LoadDump(snapshot.Take(id), options);
    }

    private static DataTargetOptions Options(string? runtimeFolder, string? dump) =>
        new()
        {
            FileLocator = new RuntimeFiles(runtimeFolder, dump),
            SymbolPaths = [],
            UseLockFreeMemoryMapReader = Environment.Is64BitProcess,
        };

    private static T Read<T>(Func<DataTarget> open, string name, Func<ClrRuntime, T> read)
    {
        try
        {
            using DataTarget target = open();
            using ClrRuntime runtime = RuntimeOf(target, name);
            RequireHeap(runtime, name);
            return read(runtime);
        }
        catch (Exception failure)
            when (failure is not (BadInputException or UnauthorizedAccessException or OutOfMemoryException))
        {
            // On a damaged dump ClrMD throws exceptions of nearly any type.
            throw new BadInputException(
                $"{name} cannot be read ({failure.Message.Split(". ")[0].TrimEnd('.')}); take the dump again, "
                    + "with 'dotnet-dump collect --type Heap'."
            );
        }
    }

    private static ClrRuntime RuntimeOf(DataTarget target, string name)
    {
        IDataReader reader = target.DataReader;
        if (
            !RuntimeInformation.IsOSPlatform(reader.TargetPlatform)
            || reader.Architecture != RuntimeInformation.ProcessArchitecture
        )
            throw new BadInputException(
                $"{name} is from {reader.TargetPlatform} on {reader.Architecture}; run snugcast on such a machine."
            );

        return target.ClrVersions is [{ Flavor: not ClrFlavor.NativeAOT } runtime, ..]
            ? ((RuntimeFiles)target.FileLocator!).Open(runtime)
            : throw new BadInputException(
                $"{name} shows no .NET runtime; for a NativeAOT program, measure a build that runs on the JIT."
            );
    }

    private static void RequireHeap(ClrRuntime runtime, string name)
    {
        // ClrMD opens a mini or triage dump as if its heap were empty.
        IDataReader reader = runtime.DataTarget.DataReader;
        List<ClrSegment> segments =
        [
            .. runtime.Heap.Segments.Where(segment => segment.Length > 0 && segment.Kind != GCSegmentKind.Frozen),
        ];
        if (
            reader is IDumpInfoProvider { IsMiniOrTriage: true }
            || segments.Count == 0
            || !segments.TrueForAll(segment => reader.ReadPointer(segment.Start, out _))
        )
            throw new BadInputException($"{name} is a mini or triage dump, which has no heap; {DumpFile.HowToDump}.");

        if (!runtime.Heap.CanWalkHeap)
            throw new BadInputException($"{name} was caught in the middle of a garbage collection; try again.");
    }
}
