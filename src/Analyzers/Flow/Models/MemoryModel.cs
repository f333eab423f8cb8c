using System.Runtime.InteropServices;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Flow.Models;

/// <summary>What the known members do with memory: the views that they give, and the events that they raise.</summary>
internal sealed class MemoryModel(
    Machine machine,
    Sizes sizes,
    Recorder recorder,
    Heap heap,
    TypeTests types,
    Allocations allocations,
    Slices slices,
    BlockModel blocks
)
{
    private static readonly HashSet<string> CollectionReaders =
    [
        .. "Contains IndexOf LastIndexOf BinarySearch Exists Find FindAll FindIndex TrueForAll ForEach ConvertAll GetRange GetEnumerator Peek TryPeek ToArray CopyTo".Split(
            ' '
        ),
    ];

    /// <summary>Whether it matters where the bytes of a type go, or where they come from.</summary>
    public static bool IsSensitive(Layout? layout) => layout is not null && (layout.FreeOrder is not null || layout.HasRestriction || layout.Padding.Count > 0);

    /// <summary>The result of a call, or null if it is unknown. Each operand is one value, and no choice.</summary>
    public Value? Apply(Call call)
    {
        Api api = call.Api!;
        IOperation at = call.Operation;
        ITypeSymbol type = machine.Real(call.Type);
        var first = call[0] as View;
        if (api.IsSite && Site.Recognise(at, machine.Codebase.Compilation, api) is { } site)
        {
            if (call[0] == Value.Null && site.Role == Role.ObjectCast)
                return Value.Null;
            Value? result = Cast(site, SourceOf(call, site), call);
            if (site.Role is Role.Send or Role.Receive)
                Blit(call, (View)result!);
            else
                Finish(call, site, result);
            return api.IsTry || site.Role is Role.Store or Role.CheckedCopy or Role.Send or Role.Receive ? null : result;
        }

        switch (api.Role)
        {
            case Role.Slice when first is not null && call.IsByRef(0):
                return first with { Type = type, Count = Number.One, Room = null, Slot = null };
            case Role.Slice when first is not null:
                return slices.Slice(first, call.Operands.Length > 1 ? call[1] : null, call.Operands.Length > 2 ? call[2] : null, type, at);
            case Role.First when first is not null:
                return heap.ElementOf(first, null, type);
            case Role.AddElements or Role.SubtractElements or Role.AddBytes or Role.SubtractBytes when first is not null:
                ITypeSymbol? element = api.Role is Role.AddBytes or Role.SubtractBytes ? null : machine.Real(call.Method.TypeArguments[0]);
                return heap.Stepped(first, machine.AsNumber(call[1]), element, api.Role is Role.AddElements or Role.AddBytes ? 1 : -1, at);
            case Role.AsPointer when first is { Element: not null }:
                View pointee = call.Operands.Length == 1 ? first : heap.ElementOf(first, machine.AsNumber(call[1]), first.Element);
                return pointee with { Type = type, Address = new(call.At, IsFixed: false) };
            case Role.CopyBlock or Role.FillBlock:
                blocks.Apply(call);
                return null;
            case Role.LoadVector or Role.StoreVector:
                blocks.Move(call);
                return null;
            case Role.Measure when call.Name == "ByteOffset" && first is not null && call[1] is View last:
                Use(call, 0, first);
                Use(call, 1, last);
                return Distance(first, last);
            case Role.Pin when first is not null && Pins(call):
                first.Storage.IsPinned = true;
                break;
            case Role.Allocate:
                return Allocate(call, type);
            case Role.Encode:
                return allocations.Buffer(
                    Root.Allocation,
                    type,
                    sizes.Of(call.Method.IsStatic ? call.Method.Parameters[0].Type : call.Method.ContainingType),
                    at
                );
            case Role.Request when call.Operands.Length == 2 && machine.Fresh(type, Lineage.Input) is View { Count: { } given } requested:
                machine.Assume(given - machine.AsNumber(call[1]) is { } spare ? machine.Logic.AtLeast(spare, 0) : Condition.Always);
                return requested;
            case Role.Duplicate when first is not null:
                return slices.Copy(Range(call, 0, first), type, at, api.Role);
        }

        for (int index = 0; index < call.Operands.Length; index++)
        {
            if (call[index] is View view)
                Use(call, index, Range(call, index, view));
            else if (api.Role == Role.Leave)
                recorder.Leaves(call[index], api.Fate, at);
        }

        bool isAwaited = type.IsIn(Family.Task);
        if (api.Role == Role.Leave && type is IArrayTypeSymbol && DigestSize(call.Method.ContainingType) is { } digest)
            return allocations.Buffer(Root.Allocation, type, digest, at);
        if (api.Role != Role.Arrive || (isAwaited ? ((INamedTypeSymbol)type).TypeArguments.FirstOrDefault() : type) is not IArrayTypeSymbol array)
            return null;
        // What is decoded from a literal is the program's own.
        Number? count = call.Name == "GetBytes" ? machine.AsNumber(call[0]) : null;
        View arrived = allocations.Buffer(Root.Allocation, array, count, at, hasArrived: !IsDecodedLiteral(call));
        return isAwaited ? new Aggregate(Aggregate.Result, arrived) : arrived;
    }

    /// <summary>Raises the event of a site, and gives its result.</summary>
    public Value? Cast(Site site, View source, Call? call)
    {
        IOperation at = site.Operation;
        (ITypeSymbol from, ITypeSymbol to) = (machine.Real(site.From), machine.Real(site.To));
        bool keepsType = RuntimeCasts.AreIdentical(site.IsUntyped ? source.Element ?? from : from, to) == true;
        Route step =
            Route.Site
            | (keepsType ? 0 : Route.Recast)
            | (site.Role == Role.SpanCast || site.Api.Checked is not null || site.IsPointerCast ? 0 : Route.NewLifetime);
        var lens = new Lens(step, from, source.Storage.Root == Root.Literal || IsSensitive(from) || IsSensitive(to) || IsSensitive(source.Storage.Type));
        Number? room = sizes.Room(source);
        View view = source.Through(lens) with { Type = machine.Real(at.Type), Element = to, Slot = keepsType ? source.Slot : null };
        source.Storage.IsRecast = true;
        if (site.Role is Role.RefCast or Role.Load or Role.Store or Role.MakeSpan && site.Api.Checked is null)
            view = Unchecked(site, source, view, call);
        if (site.Role == Role.Store)
        {
            Value stored = call!.IsByRef(1) ? heap.Load(call[1], at) : call[1];
            heap.Store(view with { Passage = source.Via(step).Passage }, stored, at);
            call = call with { Operands = [source, stored] };
        }

        // An empty buffer on one of several paths stands for none, and other code keeps it from being read.
        if (machine.Watches(Watch.Memory) && !(source.Storage.Count?.Known == 0 && machine.Path != Condition.Always))
        {
            Moment now = machine.Now(at);
            foreach ((Substitution pins, Condition when) in types.Pins(from, to) ?? [(machine.Codebase.NoTypes, now.When)])
            {
                machine.Trace.Recasts.Add(
                    new Recast(new Moment(now.Time, when, now.Frame, now.Turn, at) { Selection = now.Selection }, site, pins, source, lens)
                    {
                        Operands =
                            call is null ? []
                            : site.Api.Subject == 0 ? call.Operands
                            : [.. call.Operands.Skip(call.First)],
                        Content = source.Slot is { } slot ? Content(heap.Peek(slot)) : null,
                        Room = room,
                        Sizes = (sizes.Of(from), sizes.Of(to)),

                        IsInstance = to.IsReferenceType
                            ? types.Vouches((source.Slot is null ? null : heap.Peek(source.Slot) as View) ?? source, to)
                            : Condition.Never,
                    }
                );
            }
        }

        return site.Role switch
        {
            Role.RefCast => view with { Type = site.IsPointerCast ? view.Type : null, Count = null, Room = room },
            Role.Unbox => view with { Type = null },
            Role.Send or Role.Receive => view with { Count = null, Room = room, Slot = null },
            Role.Unlock => site.ResultIsVariable ? view with { Type = null } : view,
            Role.ObjectCast => view with { Element = to.Element() },
            Role.SpanCast => view with { Count = keepsType ? source.Count : sizes.Count(room, to), Room = null, Slot = null },
            Role.MakeSpan => view with { Count = machine.AsNumber(call![1]), Room = null, Slot = null, Cursor = null },
            Role.ValueCast or Role.Load => heap.Load(view, at),
            _ => null,
        };
    }

    /// <summary>Code that was not followed gets a buffer, an object or a variable.</summary>
    public void Lend(Call call, int index, View view, Lineage? lineage)
    {
        IParameterSymbol? parameter = call.ParameterOf(index);
        bool isVariable = call.IsByRef(index) && view.Type is null;
        if (parameter is not null && (parameter.Type.IsNativeAddress() || !parameter.Type.IsFramework()))
            recorder.Follows(view, call.Operation);
        bool canWrite =
            parameter is not null ? CanWrite(parameter)
            : isVariable ? call.Method is { IsReadOnly: false, ContainingType.IsReadOnly: false } and { MethodKind: not MethodKind.PropertyGet }
            : call.Method.MethodKind != MethodKind.PropertyGet && !CollectionReaders.Contains(call.Name) && !view.Type.IsReadOnlyView();
        canWrite &= view.Type?.SpecialType != SpecialType.System_String;
        if (isVariable && parameter is null)
            recorder.Touch(Act.Read, view, call.Operation, isVariable);

        Act act =
            parameter?.RefKind == RefKind.Out && isVariable ? Act.Write
            : canWrite ? Act.Lend
            : Act.Show;
        if (
            (canWrite || !isVariable || parameter is not null)
            && recorder.Prepare(act, isVariable && parameter is null ? view.Via(Route.Field) : view, call.Operation, isVariable) is { } touch
        )
        {
            bool decides = call.Type.SpecialType == SpecialType.System_Boolean || (act == Act.Show && call.Type.SpecialType == SpecialType.System_Void);
            bool seeksZero = call.Api?.Role == Role.Search && call.Operands is [_, Number { Known: 0 }];
            recorder.LastLent = recorder.Raise(
                touch with
                {
                    Callee = call.Member.Code is null ? null : call.Method,
                    Decides = decides,
                    TestsForZero = seeksZero,
                }
            );
        }

        if (canWrite && (isVariable || view.Element is not null))
            heap.Forget(view, lineage);
    }

    /// <summary>A handle of any other kind lets its object move.</summary>
    private static bool Pins(Call call) =>
        !call.Method.ContainingType.Is("System.Runtime.InteropServices.GCHandle")
        || (call.Operands.Length > 1 && (call[1] as Number)?.Known is null or (long)GCHandleType.Pinned);

    /// <summary>The length of a hash, where its algorithm's class states one.</summary>
    private static Number? DigestSize(INamedTypeSymbol algorithm) =>
        algorithm.GetMembers("HashSizeInBytes") is [IFieldSymbol { ConstantValue: int size }] ? Number.Of(size) : null;

    private static bool IsDecodedLiteral(Call call) => call.Method.Name.Contains("From") && call[0] is View { Storage.Root: Root.Literal };

    /// <summary>Whether a call that sends or hashes bytes puts its result in a parameter.</summary>
    private static bool IsOutput(IParameterSymbol parameter) =>
        parameter.RefKind == RefKind.Out || parameter.Name is "destination" or "outputBuffer" or "ciphertext" or "tag";

    private static bool CanWrite(IParameterSymbol parameter) =>
        parameter.RefKind is RefKind.Ref or RefKind.Out
        || (
            parameter.RefKind == RefKind.None
            && !parameter.Type.IsReadOnlyView()
            && parameter.Type.OriginalDefinition.SpecialType
                is not (
                    SpecialType.System_Collections_Generic_IEnumerable_T
                    or SpecialType.System_Collections_IEnumerable
                    or SpecialType.System_Collections_Generic_IReadOnlyList_T
                    or SpecialType.System_Collections_Generic_IReadOnlyCollection_T
                )
        );

    private Value Content(Value value) =>
        value is Choice choice && Array.TrueForAll(choice.Alternatives, one => one.Value is Number) ? machine.AsNumber(value) : value;

    private bool IsSensitive(ITypeSymbol? type) => type is { TypeKind: TypeKind.Struct } && IsSensitive(sizes.LayoutOf(type));

    private View SourceOf(Call call, Site site)
    {
        int index = call.First + site.Api.Subject;
        return site.Role == Role.Unbox ? heap.Elsewhere(site.To) with { Type = (call[index] as View)?.Type }
            : call[index] is View view
                ? site.Api.Subject > 0 ? Range(call, index, view)
                    : view
            : site.Source.Type.Element() is null ? heap.Temporary(call[index], site.Source.Type)
            : (View)machine.Fresh(site.Source.Type);
    }

    /// <summary>Raises the events of a site that uses memory as far as its target type or its count says.</summary>
    private View Unchecked(Site site, View source, View view, Call? call)
    {
        Moment now = machine.Now(site.Operation);
        if (site.Api.IsGuarded)
        {
            if (!site.Api.IsTry && sizes.Of(view.Element) is { } needed && sizes.Room(source) is { } held)
                recorder.Raise(
                    new Access(now, source with { Fence = new(held, source), Cursor = now }, needed, site.Role == Role.Store ? Act.Write : Act.Read)
                    {
                        IsGuarded = true,
                    }
                );
            return view with { Fence = sizes.FenceOf(source) };
        }

        if (site.IsPointerCast)
            return view with { Cursor = now };

        recorder.Follows(source, site.Operation);
        view = view with { Cursor = now, Address = null };
        if (site.Role == Role.MakeSpan && machine.AsNumber(call![1]) is var count)
        {
            recorder.Counts(count, source, view.Element, site.Operation, isCount: true);
            if (sizes.Bytes(count, view.Element) is { } length)
                recorder.Raise(new Access(now, view, length, Act.Measure) { IsBlock = true });
        }

        return view;
    }

    private void Blit(Call call, View bytes)
    {
        if (call.Api!.Role == Role.Receive)
            Write(Act.Arrive, bytes, call);
        else
            Send(bytes, call);
    }

    /// <summary>The bytes between two refs. If that is not known, it still follows from the length of their buffers.</summary>
    private Number Distance(View from, View to) =>
        (from.Storage == to.Storage ? to.Offset - from.Offset : null)
        ?? Number.Of(
            new Term(machine.Arithmetic.Tick(), "distance")
            {
                Loss = new([from, to]),
                Operands = [.. new[] { from.Fence?.Size, to.Fence?.Size }.OfType<Number>()],
            }
        );

    private View Allocate(Call call, ITypeSymbol type)
    {
        Number? bytes = Number.One;
        foreach (IParameterSymbol size in call.Method.Parameters.Where(parameter => parameter.Name is not ("alignment" or "ptr" or "pv")))
            bytes = machine.Arithmetic.Multiply(bytes, machine.AsNumber(call[size.Ordinal]));

        View block = allocations.Buffer(Root.Allocation, type, bytes, call.Operation, items: call.Name.Contains("Re") ? null : []);
        block.Storage.IsZeroed = call.Name == "AllocZeroed";
        return block with { Count = null, Element = type.Element() ?? machine.Codebase.Byte, Fence = bytes is null ? null : new(bytes) };
    }

    /// <summary>The other operands of a site: its results, and the destination of a copy.</summary>
    private void Finish(Call call, Site site, Value? result)
    {
        for (int index = site.Role == Role.CheckedCopy ? 0 : 1; index < call.Operands.Length && site.Role != Role.Store; index++)
        {
            if (call[index] is not View view)
                continue;
            if (site.Api.IsTry && result is not null && call.ParameterOf(index) is { RefKind: RefKind.Out } output && output.Type.SameAs(site.To))
                heap.Store(view, result, call.Operation);
            else if (site.Api.Checked == Verdicts.Use.CopyBytes && index > site.Api.Subject)
                Write(Act.Write, view.Via(Route.Site | Route.Recast), call);
            else
                Lend(call, index, view, null);
        }
    }

    /// <summary>The part of an operand that a call uses: that of <c>(array, offset, count)</c> or <c>(array, count)</c>, or the end that is compared.</summary>
    private View Range(Call call, int index, View view) =>
        call.ParameterOf(index)?.Type switch
        {
            IArrayTypeSymbol
                when call.ParameterOf(index + 1)?.Type.SpecialType == SpecialType.System_Int32
                    && call.ParameterOf(index + 2)?.Type.SpecialType == SpecialType.System_Int32 => slices.Slice(
                view,
                call[index + 1],
                call[index + 2],
                null,
                call.Operation
            )
                is var part
            && part.Count == view.Count
                ? view
                : part,
            IArrayTypeSymbol when call.ParameterOf(index + 1) is { Name: "size" or "bytes" or "count", Type.SpecialType: SpecialType.System_Int32 } =>
                slices.Slice(view, null, call[index + 1], null, call.Operation),
            IArrayTypeSymbol when call.ParameterOf(index + 1) is { Name: "startIndex", Type.SpecialType: SpecialType.System_Int32 } => slices.Slice(
                view,
                call[index + 1],
                null,
                null,
                call.Operation
            ),
            _ when index == 0 && call.Name is "StartsWith" or "EndsWith" && (call[1] is View other ? other.Count : Number.One) is { Known: long length } end =>
                slices.Slice(
                    view,
                    call.Name == "StartsWith" ? null : new Aggregate(Aggregate.FromEnd, end),
                    Number.Of(Math.Min(length, view.Count?.Known ?? length)),
                    null,
                    call.Operation
                ),
            _ => view,
        };

    private void Use(Call call, int index, View view)
    {
        Api api = call.Api!;

        IParameterSymbol? parameter = call.ParameterOf(index);
        switch (api.Role)
        {
            case Role.Measure:
                recorder.Touch(Act.Measure, view, call.Operation);
                break;
            case Role.Wipe when index == 0:
            case Role.Arrive
                when view.Element is not null
                    && view.Type?.SpecialType != SpecialType.System_String
                    && parameter is { Name: not "inArray" }
                    && CanWrite(parameter)
                    && !IsDecodedLiteral(call):
                view.Storage.IsFilled |= api.Role == Role.Arrive;
                Write(api.Role == Role.Wipe ? Act.Wipe : Act.Arrive, view, call);
                break;
            case Role.CopyTo when index == 0:
                View? destination = call[1] is View target ? Range(call, 1, target) : null;
                recorder.Raise(
                    recorder.Prepare(Act.CopyOut, view, call.Operation, isVariable: false) is { } copy ? copy with { Destination = destination } : null
                );
                break;
            case Role.CopyTo:
                Write(Act.Write, view, call);
                break;
            case Role.Leave
                when parameter is not null
                    && !IsOutput(parameter)
                    && (api.Fate != KnownApis.Piped || (call[0] as View)?.Type.AndBases().Any(type => type.Is(KnownApis.PipeWriter)) == true):
                Send(view, call);
                break;
            default:
                Lend(call, index, view, null);
                break;
        }
    }

    private void Send(View view, Call call) =>
        recorder.Raise(recorder.Prepare(Act.Leave, view, call.Operation, isVariable: false) is { } sent ? sent with { Fate = call.Api!.Fate } : null);

    private void Write(Act act, View view, Call call)
    {
        recorder.Raise(
            recorder.Prepare(act, view, call.Operation, isVariable: false) is { } write
                ? write with
                {
                    Role = call.Api!.Role,
                    SetsBytes = act == Act.Wipe && call.Name != "Fill",
                }
                : null
        );
        heap.Forget(view, act == Act.Arrive ? Lineage.Input : null);
        view.Storage.IsWritten &= act != Act.Arrive;
    }
}
