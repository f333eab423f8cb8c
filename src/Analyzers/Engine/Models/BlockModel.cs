using System.Collections.Immutable;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Engine.Models;

/// <summary>The known members that copy or fill a stated range, and those that load and store a vector.</summary>
internal sealed class BlockModel(Machine machine, Sizes sizes, Recorder recorder, Heap heap)
{
    /// <summary>Copies or fills.</summary>
    public void Apply(Call call)
    {
        Api api = call.Api!;
        View?[] buffers = Array.ConvertAll(api.Extents, extent => BufferOf(call, extent));
        ITypeSymbol? element = api.CountsBytes
            ? null
            : call.Method.Parameters.Select(parameter => machine.Real(parameter.Type as IArrayTypeSymbol)?.Element())
                .FirstOrDefault(type => type is not null)
                ?? buffers[0]?.Element;
        Number count = api.Extents[0].Count is int ordinal
            ? machine.AsNumber(call[ordinal])
            : sizes.Asked(machine.Real(call.Method.TypeArguments[0]));

        Number? room = api.Room is int stated ? machine.AsNumber(call[stated]) : null;
        if (room is not null)
            CheckRoom(call, count, room);
        var ranges = new View?[buffers.Length];
        for (int side = 0; side < buffers.Length; side++)
        {
            if (buffers[side] is not { } buffer)
                continue;
            Number start = api.Extents[side].Start is int from ? machine.AsNumber(call[from]) : Number.Zero;
            if (api.CountsBytes || element is not null)
            {
                recorder.Counts(
                    start,
                    buffer,
                    element,
                    call.Operation,
                    isChecked: api.IsTypeSafe,
                    ordinal: api.Extents[side].Start
                );
                recorder.Counts(
                    count,
                    buffer,
                    element,
                    call.Operation,
                    isCount: true,
                    api.IsTypeSafe,
                    buffers.Length == 2 ? buffers[1 - side] : null,
                    api.Extents[0].Count,
                    room
                );
            }

            Number? length = api.CountsBytes ? count : sizes.Bytes(count, element);
            View range = buffer with { Bounds = sizes.BoundsOf(buffer) };
            range =
                start.Known == 0
                    ? range
                    : heap.Moved(range, api.CountsBytes ? start : sizes.Bytes(start, element), Route.Part);
            ranges[side] = range = range with { Count = null, BytesLeft = length, AccessPath = null };
            if (!api.IsTypeSafe)
                Use(
                    side == buffers.Length - 1 ? UseKind.Write : UseKind.Read,
                    range,
                    length,
                    call,
                    isGuarded: buffer.Count is not null,
                    isBlock: true
                );
        }

        if (ranges is [{ } source, var destination])
            recorder.Raise(
                recorder.Prepare(UseKind.CopyOut, source, call.Operation, isVariable: false) is { } copy
                    ? copy with
                    {
                        Destination = destination,
                    }
                    : null
            );
        if (ranges[ranges.Length - 1] is not { } target)
            return;

        // What is done to a variable from now on decides whether its padding is still as it was set.
        bool fills = api.MemoryOp == MemoryOp.FillBlock;
        target.Region.IsRetyped |= target.Region.Cell is not null;
        MemoryUse? write = recorder.Prepare(
            fills ? UseKind.Wipe : UseKind.Write,
            target,
            call.Operation,
            isVariable: false
        );
        recorder.Raise(
            write is null
                ? null
                : write with
                {
                    MemoryOp = fills ? MemoryOp.Wipe : MemoryOp.CopyTo,
                    SetsBytes = api.Has(ApiTrait.SetsBytes),
                }
        );
        heap.Forget(target);
    }

    /// <summary>
    /// Raises the accesses of a call that decodes, encodes or marshals. What it does to the contents is unknown.
    /// </summary>
    public void UseRanges(Call call)
    {
        Api api = call.Api!;
        foreach (Extent extent in api.Extents)
        {
            Value address = call[call.First + extent.Buffer];
            Number offset = extent.Start is int start ? machine.AsNumber(call[call.First + start]) : Number.Zero;
            ITypeSymbol? type = TypeOf(call, extent);
            Number? size =
                type is null || !machine.Watches(WatchedEvents.Memory) ? null
                : api.Has(ApiTrait.Marshals) ? sizes.Marshalled(type)
                : sizes.Asked(type);
            if (
                extent.Count is null
                && !api.IsGuarded
                && machine.Iteration is not null
                && size is not null
                && (address as Number ?? (address as View)?.Offset) + offset is { Known: null } position
            )
                machine.Trace.Others.Add(new MarshalledUse(machine.Now(call.Operation), position, type!, size));
            if (address is not View { Element: not null } buffer || size is null)
                continue;
            Number count = extent.Count is int ordinal ? machine.AsNumber(call[call.First + ordinal]) : Number.One;
            if (extent.Count is not null)
                recorder.Counts(count, buffer, type, call.Operation, isCount: true, ordinal: extent.Count);
            recorder.Counts(offset, buffer, null, call.Operation, isChecked: api.IsGuarded, ordinal: extent.Start);
            Reach(
                extent.IsWritten ? UseKind.Write : UseKind.Read,
                buffer,
                offset,
                machine.Arithmetic.Multiply(count, size),
                call.Operation,
                api.IsGuarded
            );
        }
    }

    /// <summary>Raises one access. A checked call keeps to its span, and any other to the memory behind it.</summary>
    public void Reach(UseKind kind, View buffer, Number offset, Number? length, IOperation at, bool isGuarded)
    {
        View range = buffer with
        {
            Bounds =
                !isGuarded ? sizes.BoundsOf(buffer)
                : sizes.Room(buffer) is { } room ? new(room, buffer)
                : null,
        };
        if (length is not null && machine.Now(at) is var now)
            recorder.Raise(
                new Access(
                    now,
                    (offset.Known == 0 ? range : heap.Moved(range, offset, Route.Part)) with
                    {
                        Cursor = now,
                    },
                    length,
                    kind
                )
                {
                    IsGuarded = isGuarded,
                }
            );
    }

    /// <summary>The type of the values in a range. Null if it is not known.</summary>
    private ITypeSymbol? TypeOf(Call call, Extent extent) =>
        extent.Element != SpecialType.None ? machine.Cache.Compilation.GetSpecialType(extent.Element)
        : extent.Count is not null ? call.Method.Parameters[extent.Buffer].Type.Element()
        : !call.Api!.Has(ApiTrait.Marshals)
            ? machine.Real(extent.IsWritten ? call.Method.Parameters.Last().Type : call.Type)
        : TypeDemands.SubjectOf(call, machine) is { IsValueType: true } marshalled && marshalled.HasBoundedName()
            ? marshalled
        : null;

    /// <summary>Loads or stores a vector.</summary>
    public void Move(Call call)
    {
        ImmutableArray<IParameterSymbol> parameters = call.Method.Parameters;
        IParameterSymbol address = parameters.First(parameter =>
            parameter.RefKind != RefKind.None || parameter.Type is IPointerTypeSymbol
        );
        if (call[address.Ordinal] is not View view)
            return;
        if (parameters[parameters.Length - 1] is var last && last.Ordinal != address.Ordinal && last.Type.IsWhole())
            view = heap.Stepped(view, machine.AsNumber(call[last.Ordinal]), view.Element, 1, call.Operation);

        UseKind kind = call.Api!.MemoryOp == MemoryOp.LoadVector ? UseKind.Read : UseKind.Write;
        Number? length = sizes.Of(
            machine.Real(kind == UseKind.Read ? call.Type : parameters[address.Ordinal == 0 ? 1 : 0].Type)
        );
        view = view with { BytesLeft = length, AccessPath = null };
        Use(kind, view, length, call, isGuarded: false, isBlock: false);
        recorder.RecordUse(kind == UseKind.Read ? UseKind.PassReadOnly : UseKind.PassWritable, view, call.Operation);
        if (kind == UseKind.Write)
            heap.Forget(view);
    }

    /// <summary>
    /// The call throws unless the count fits the room that it is told of, whatever the destination really has.
    /// </summary>
    private void CheckRoom(Call call, Number count, Number room)
    {
        if (room - count is not { Min: < 0 } spare)
            return;
        var bytes = new MemoryRegion(machine.Arithmetic.Tick(), MemorySpace.Unknown, machine.Cache.Byte)
        {
            IsBuffer = true,
        };
        var stated = new View(bytes) { Element = machine.Cache.Byte };
        Use(UseKind.Write, stated with { Bounds = new(room) }, count, call, isGuarded: true, isBlock: true);
        if (spare.Known is null)
            machine.Assume(machine.Logic.AtLeast(spare, 0));
    }

    private static View? BufferOf(Call call, Extent extent) =>
        call[extent.Buffer] is View { Element: not null } view ? view : null;

    private void Use(UseKind kind, View range, Number? length, Call call, bool isGuarded, bool isBlock)
    {
        recorder.Follows(range, call.Operation);
        if (length is not null && machine.Now(call.Operation) is var now)
            recorder.Raise(
                new Access(now, range with { Cursor = now }, length, kind) { IsGuarded = isGuarded, IsBlock = isBlock }
            );
    }
}
