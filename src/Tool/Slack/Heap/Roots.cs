using Microsoft.Diagnostics.Runtime;

namespace Snugcast.Tool.Slack.Heap;

/// <summary>Walks from each root in turn, those that say most about an owner first.</summary>
internal sealed class Roots(ClrRuntime runtime, HeapMemory memory, HeapWalker walker)
{
    private readonly Ownership _unnamed = new("(no named field)"),
        _stack = new("(a local variable)");
    private readonly HashSet<ClrType> _typesRead = [];
    private readonly List<ClrThread> _threads = [.. runtime.Threads.Where(thread => thread.IsAlive)];

    public static Tally Measure(ClrRuntime runtime, Action<long> progress)
    {
        (var memory, var tally) = (new HeapMemory(runtime), new Tally());
        var walker = new HeapWalker(memory, new(runtime.Heap, memory.PointerSize), tally, progress);
        new Roots(runtime, memory, walker).Walk();
        walker.Finish();
        return tally;
    }

    private void Walk()
    {
        List<ClrType> types =
        [
            .. runtime
                .EnumerateModules()
                .Where(module => !SourceNames.IsFramework(module))
                .SelectMany(module => module.EnumerateTypesWithStaticFields()),
        ];
        types.ForEach(ReachStatics);
        Drain();

        // A stack comes last unless it holds an object of the user's, or a temporary would take a field's collection.
        List<ClrRoot> roots = [.. runtime.Heap.EnumerateRoots().Where(root => root.Object.IsValid)];
        foreach (
            IGrouping<int, ClrRoot> rank in roots
                .GroupBy(root =>
                    !SourceNames.IsFramework(root.Object.Type!.Module) ? 0
                    : root is ClrStackRoot ? 2
                    : 1
                )
                .OrderBy(rank => rank.Key)
        )
        {
            foreach (ClrRoot root in rank)
                walker.Reach(root.Object, root is ClrStackRoot ? _stack : _unnamed, isDirect: false);
            Drain();
        }

        if (types.Exists(type => IsGeneric(type) && !type.ThreadStaticFields.IsEmpty))
            ReachThreadStorage([.. types, runtime.BaseClassLibrary.GetTypeByName("System.Threading.Thread")]);
        ReachWeakTableValues();
    }

    private static bool IsGeneric(ClrType type) => type.EnumerateGenericParameters().Any();

    private void Drain()
    {
        do
        {
            // The statics of a generic type can be found only by way of an instance.
            while (memory.NewTypes.TryDequeue(out ClrType? type))
            {
                for (; type is not null && !SourceNames.IsFramework(type.Module); type = type.BaseType)
                    ReachStatics(type);
            }

            walker.Drain();
        } while (memory.NewTypes.Count > 0);
    }

    private void ReachStatics(ClrType type)
    {
        if (!_typesRead.Add(type))
            return;

        foreach (ClrStaticField field in type.StaticFields)
            ReachStatic(field, runtime.AppDomains.Select(field.GetAddress));
        foreach (ClrThreadStaticField field in type.ThreadStaticFields)
            ReachStatic(field, _threads.Select(field.GetAddress));
    }

    /// <summary>A static struct lies in a box, so its slot holds a reference too.</summary>
    private void ReachStatic(ClrField field, IEnumerable<ulong> slots)
    {
        if (!field.IsObjectReference && field.ElementType != ClrElementType.Struct)
            return;

        Member? member = SourceNames.Of(field);
        foreach (
            ulong target in slots
                .Where(slot => slot != 0)
                .Select(memory.PointerAt)
                .Where(target => runtime.Heap.GetSegmentByAddress(target) is not null)
        )
            walker.Reach(target, member is null ? _unnamed : _unnamed.Through(member), member is not null);
    }

    /// <summary>
    /// From .NET 9, ClrMD has no root for a generic type's thread statics. Each thread has an array with one holder of
    /// statics for each type, which is known by the holders of the given types.
    /// </summary>
    private void ReachThreadStorage(ClrType?[] types)
    {
        const int MostTypes = 16 * 1024;
        ulong[] slots =
        [
            .. types
                .SelectMany(type => type?.ThreadStaticFields ?? [])
                .SelectMany(field => _threads.Select(field.GetAddress))
                .Order(),
        ];
        bool HoldsSlot(ClrObject holder) =>
            holder.IsArray
            && ~Array.BinarySearch(slots, holder.Address) is >= 0 and var next
            && next < slots.Length
            && slots[next] < holder.Address + holder.Size;

        foreach (ClrObject candidate in runtime.Heap.EnumerateObjects())
        {
            if (
                candidate.Type is { IsArray: true, Name: "System.Object[]" }
                && !walker.IsLive(candidate)
                && candidate.AsArray().Length < MostTypes
                && candidate.EnumerateReferences(considerDependantHandles: false).Any(HoldsSlot)
            )
                walker.Reach(candidate, _unnamed, isDirect: false);
        }

        Drain();
    }

    /// <summary>A value of a <c>ConditionalWeakTable</c> lives as long as its key, and belongs to the table.</summary>
    private void ReachWeakTableValues()
    {
        List<ClrHandle> waiting =
        [
            .. runtime
                .EnumerateHandles()
                .Where(handle => handle.HandleKind == ClrHandleKind.Dependent && handle.Dependent.IsValid),
        ];
        var tables = new Dictionary<ulong, Ownership>();
        while (waiting.FindAll(handle => walker.IsLive(handle.Object)) is [_, ..] ready)
        {
            waiting.RemoveAll(handle => walker.IsLive(handle.Object));

            // An entry holds the address of its handle.
            foreach ((ulong start, long bytes, Ownership path) in walker.WeakTables)
            {
                for (long offset = 0; offset < bytes; offset += memory.PointerSize)
                    tables[memory.PointerAt(start + (ulong)offset)] = path;
            }

            walker.WeakTables.Clear();
            foreach (ClrHandle handle in ready)
                walker.Reach(handle.Dependent, tables.GetValueOrDefault(handle.Address, _unnamed), isDirect: false);
            Drain();
        }
    }
}
