using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Engine.Models;

/// <summary>What the known members do with memory: the views that they give, and the events that they raise.</summary>
internal sealed class MemoryModel(
    Machine machine,
    Sizes sizes,
    Recorder recorder,
    Heap heap,
    TypeTests types,
    Allocations allocations,
    Slices slices,
    BlockModel blocks,
    PinModel pins
)
{
    /// <summary>Whether it matters where the bytes of a type go, or where they come from.</summary>
    public static bool IsSensitive(Layout? layout) =>
        layout is not null && (layout.FreeOrder is not null || layout.HasRestriction || layout.Padding.Count > 0);

    /// <summary>The result of a call, or null if it is unknown. Each operand is one value, and no choice.</summary>
    public Value? Apply(Call call)
    {
        Api api = call.Api!;
        IOperation at = call.Operation;
        ITypeSymbol type = machine.Real(call.Type);
        var first = call[0] as View;
        if (api.IsSite && Site.Recognise(at, machine.Cache.Compilation, api) is { } site)
        {
            if (call[0] == Value.Null && site.MemoryOp == MemoryOp.ObjectCast)
                return Value.Null;
            Value? result = Cast(site, SourceOf(call, site), call);
            if (site.MemoryOp is MemoryOp.Send or MemoryOp.Receive)
                Blit(call, (View)result!);
            else
                Finish(call, site, result);
            return
                api.IsTry
                || site.MemoryOp is MemoryOp.Store or MemoryOp.CheckedCopy or MemoryOp.Send or MemoryOp.Receive
                ? null
                : result;
        }

        switch (api.MemoryOp)
        {
            case MemoryOp.Slice when first is not null && call.IsByRef(0):
                return first with { Type = type, Count = Number.One, BytesLeft = null, AccessPath = null };
            case MemoryOp.Slice when first is not null:
                return slices.Slice(
                    first,
                    call.Operands.Length > 1 ? call[1] : null,
                    call.Operands.Length > 2 ? call[2] : null,
                    type,
                    at
                );
            case MemoryOp.First when first is not null:
                return heap.ElementOf(first, null, type);
            case MemoryOp.AddElements
            or MemoryOp.SubtractElements
            or MemoryOp.AddBytes
            or MemoryOp.SubtractBytes when first is not null:
                ITypeSymbol? element = api.MemoryOp is MemoryOp.AddBytes or MemoryOp.SubtractBytes
                    ? null
                    : machine.Real(call.Method.TypeArguments[0]);
                return heap.Stepped(
                    first,
                    machine.AsNumber(call[1]),
                    element,
                    api.MemoryOp is MemoryOp.AddElements or MemoryOp.AddBytes ? 1 : -1,
                    at
                );
            case MemoryOp.AsPointer when first is { Element: not null }:
                View pointee =
                    call.Operands.Length == 1 ? first : heap.ElementOf(first, machine.AsNumber(call[1]), first.Element);
                return pointee with { Type = type, Address = new(call.At, IsFixed: false) };
            case MemoryOp.CopyBlock or MemoryOp.FillBlock:
                blocks.Apply(call);
                return null;
            case MemoryOp.LoadVector or MemoryOp.StoreVector:
                blocks.Move(call);
                return null;
            case MemoryOp.Distance when first is not null && call[1] is View last:
                Use(call, 0, first);
                Use(call, 1, last);
                return Distance(first, last);
            case MemoryOp.Pin or MemoryOp.PinnedAddress or MemoryOp.Unpin:
                return pins.Apply(call);
            case MemoryOp.SameAddress:
                return first is { Element: not null } ? first with { Type = type }
                    : call[0] is Number && type.IsWhole() ? call[0]
                    : null;
            case MemoryOp.UseRange:
                blocks.UseRanges(call);
                break;
            case MemoryOp.Commit
                when first is not null
                    && Machine.Answer(first.Region, MemoryOp.Request, () => Value.Unknown) is View filled:
                machine.Trace.Others.Add(new WriterUse(call.At, machine.AsNumber(call[1]), filled.Region));
                break;
            case MemoryOp.Allocate:
                return Allocate(call, type);
            case MemoryOp.Encode:
                return allocations.Buffer(
                    MemorySpace.Allocation,
                    type,
                    sizes.Of(call.Method.IsStatic ? call.Method.Parameters[0].Type : call.Method.ContainingType),
                    at
                );
            case MemoryOp.Request
                when call.Operands.Length == 2
                    && machine.Fresh(type, ValueOrigin.Input) is View { Count: { } given } requested:
                machine.Assume(
                    given - machine.AsNumber(call[1]) is { } spare
                        ? machine.Logic.AtLeast(spare, 0)
                        : PathCondition.Always
                );
                (first?.Region.Answers ??= [])?[MemoryOp.Request] = requested;
                machine.Trace.Others.Add(new WriterUse(call.At, machine.AsNumber(call[1]), requested.Region));
                return requested;
            case MemoryOp.Duplicate when first is not null:
                return slices.Copy(Range(call, 0, first), type, at, api.MemoryOp);
        }

        for (int index = 0; index < call.Operands.Length; index++)
        {
            if (call[index] is View view)
                Use(call, index, api.MemoryOp == MemoryOp.UseRange ? view : Range(call, index, view));
            else if (api.MemoryOp == MemoryOp.Sink)
                recorder.Leaves(call[index], api.SinkText, at);
        }

        bool isAwaited = type.IsIn(Family.Task);
        if (
            api.MemoryOp == MemoryOp.Sink
            && type is IArrayTypeSymbol
            && call.Method.ContainingType.DigestSize() is int digest
        )
            return allocations.Buffer(MemorySpace.Allocation, type, Number.Of(digest), at);
        if (
            api.MemoryOp != MemoryOp.Source
            || (isAwaited ? ((INamedTypeSymbol)type).TypeArguments.FirstOrDefault() : type)
                is not IArrayTypeSymbol array
        )
            return null;
        // What is decoded from a literal is the program's own.
        Number? count = api.Has(ApiTrait.TakesLength) ? machine.AsNumber(call[0]) : null;
        View arrived = allocations.Buffer(
            MemorySpace.Allocation,
            array,
            count,
            at,
            hasArrived: !IsDecodedLiteral(call)
        );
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
            | (keepsType ? 0 : Route.Retyped)
            | (
                site.MemoryOp == MemoryOp.SpanCast || site.Api.Checked is not null || site.IsPointerCast
                    ? 0
                    : Route.NewLifetime
            );
        var cast = new CastInstance(
            step,
            from,
            source.Region.Space == MemorySpace.Literal
                || IsSensitive(from)
                || IsSensitive(to)
                || IsSensitive(source.Region.Type)
        );
        Number? room = sizes.Room(source);
        View view = source.Through(cast) with
        {
            Type = machine.Real(at.Type),
            Element = to,
            AccessPath = keepsType ? source.AccessPath : null,
        };
        source.Region.IsRetyped = true;
        if (
            site.MemoryOp is MemoryOp.RefCast or MemoryOp.Load or MemoryOp.Store or MemoryOp.MakeSpan
            && site.Api.Checked is null
        )
            view = Unchecked(site, source, view, call);
        if (site.MemoryOp == MemoryOp.Store)
        {
            Value stored = call!.IsByRef(1) ? heap.Load(call[1], at) : call[1];
            heap.Store(view with { CastChain = source.Via(step).CastChain }, stored, at);
            call = call with { Operands = [source, stored] };
        }

        // `Array.Empty` on one of several paths stands for "no buffer", and other code keeps it from being read.
        if (
            machine.Watches(WatchedEvents.Memory)
            && !(source.Region.Count?.Known == 0 && machine.Path != PathCondition.Always)
        )
        {
            ProgramPoint now = machine.Now(at);
            foreach (
                (Substitution pins, PathCondition when) in types.Pins(from, to) ?? [(machine.Cache.NoTypes, now.When)]
            )
            {
                machine.Trace.Casts.Add(
                    new CastEvent(
                        new ProgramPoint(now.Time, when, now.Frame, now.Iteration, at) { Selection = now.Selection },
                        site,
                        pins,
                        source,
                        cast
                    )
                    {
                        Operands =
                            call is null ? []
                            : site.Api.Subject == 0 ? call.Operands
                            : [.. call.Operands.Skip(call.First)],
                        Content = source.AccessPath is { } accessPath ? Content(heap.Peek(accessPath)) : null,
                        BytesLeft = room,
                        Sizes = (sizes.Of(from), sizes.Of(to)),

                        IsInstance = to.IsReferenceType
                            ? types.Vouches(
                                (source.AccessPath is null ? null : heap.Peek(source.AccessPath) as View) ?? source,
                                to
                            )
                            : PathCondition.Never,
                    }
                );
            }
        }

        return site.MemoryOp switch
        {
            MemoryOp.RefCast => view with
            {
                Type = site.IsPointerCast ? view.Type : null,
                Count = null,
                BytesLeft = room,
            },
            MemoryOp.Unbox => view with { Type = null },
            MemoryOp.Send or MemoryOp.Receive => view with { Count = null, BytesLeft = room, AccessPath = null },
            MemoryOp.Unlock => site.ResultIsVariable ? view with { Type = null } : view,
            MemoryOp.ObjectCast => view with { Element = to.Element() },
            MemoryOp.SpanCast => view with
            {
                Count = keepsType ? source.Count : sizes.Count(room, to),
                BytesLeft = null,
                AccessPath = null,
            },
            MemoryOp.MakeSpan => view with
            {
                Count = machine.AsNumber(call![1]),
                BytesLeft = null,
                AccessPath = null,
                Cursor = null,
            },
            MemoryOp.ValueCast or MemoryOp.Load => heap.Load(view, at),
            _ => null,
        };
    }

    /// <summary>Code that was not inlined gets a buffer, an object or a variable.</summary>
    public void PassToUnknown(Call call, int index, View view, ValueOrigin? origin)
    {
        IParameterSymbol? parameter = call.ParameterOf(index);
        bool isVariable = call.IsByRef(index) && view.Type is null;
        if (parameter is not null && (parameter.Type.IsNativeAddress() || !parameter.Type.IsFramework()))
            recorder.Follows(view, call.Operation);
        bool canWrite =
            parameter is not null ? CanWrite(parameter)
            : isVariable
                ? call.Method
                    is { IsReadOnly: false, ContainingType.IsReadOnly: false }
                        and { MethodKind: not MethodKind.PropertyGet }
            : !call.Method.OnlyReadsReceiver() && !view.Type.IsReadOnlyView();
        canWrite &= view.Type?.SpecialType != SpecialType.System_String;
        if (isVariable && parameter is null)
            recorder.RecordUse(UseKind.Read, view, call.Operation, isVariable);

        UseKind kind =
            parameter?.RefKind == RefKind.Out && isVariable ? UseKind.Write
            : canWrite ? UseKind.PassWritable
            : UseKind.PassReadOnly;
        if (
            (canWrite || !isVariable || parameter is not null)
            && recorder.Prepare(
                kind,
                isVariable && parameter is null ? view.Via(Route.Field) : view,
                call.Operation,
                isVariable
            )
                is { } use
        )
        {
            bool decides =
                call.Type.SpecialType == SpecialType.System_Boolean
                || (kind == UseKind.PassReadOnly && call.Type.SpecialType == SpecialType.System_Void);
            bool seeksZero = call.Api?.MemoryOp == MemoryOp.Search && call.Operands is [_, Number { Known: 0 }];
            recorder.LastPassed = recorder.Raise(
                use with
                {
                    Callee = call.Member.Code is null ? null : call.Method,
                    Decides = decides,
                    TestsForZero = seeksZero,
                }
            );
        }

        if (canWrite && (isVariable || view.Element is not null))
            heap.Forget(view, origin);
    }

    private static bool IsDecodedLiteral(Call call) =>
        call.Api!.Has(ApiTrait.DecodesText) && call[0] is View { Region.Space: MemorySpace.Literal };

    /// <summary>Whether a call that sends or hashes bytes puts its result in a parameter.</summary>
    private static bool IsOutput(IParameterSymbol parameter) =>
        parameter.RefKind == RefKind.Out || parameter.Role() == ParameterRole.Output;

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
        value is GuardedValues choice && Array.TrueForAll(choice.Alternatives, one => one.Value is Number)
            ? machine.AsNumber(value)
            : value;

    private bool IsSensitive(ITypeSymbol? type) =>
        type is { TypeKind: TypeKind.Struct } && IsSensitive(sizes.LayoutOf(type));

    private View SourceOf(Call call, Site site)
    {
        int index = call.First + site.Api.Subject;
        return site.MemoryOp == MemoryOp.Unbox ? heap.Elsewhere(site.To) with { Type = (call[index] as View)?.Type }
            : call[index] is View view
                ? site.Api.Subject > 0 ? Range(call, index, view)
                    : view
            : site.Source.Type.Element() is null ? heap.Temporary(call[index], site.Source.Type)
            : (View)machine.Fresh(site.Source.Type);
    }

    /// <summary>Raises the events of a site that uses memory as far as its target type or its count says.</summary>
    private View Unchecked(Site site, View source, View view, Call? call)
    {
        ProgramPoint now = machine.Now(site.Operation);
        if (site.Api.IsGuarded)
        {
            if (!site.Api.IsTry && sizes.Of(view.Element) is { } needed && sizes.Room(source) is { } held)
                recorder.Raise(
                    new Access(
                        now,
                        source with
                        {
                            Bounds = new(held, source),
                            Cursor = now,
                        },
                        needed,
                        site.MemoryOp == MemoryOp.Store ? UseKind.Write : UseKind.Read
                    )
                    {
                        IsGuarded = true,
                    }
                );
            return view with { Bounds = sizes.BoundsOf(source) };
        }

        if (site.IsPointerCast)
            return view with { Cursor = now };

        recorder.Follows(source, site.Operation);
        view = view with { Cursor = now, Address = null };
        if (site.MemoryOp == MemoryOp.MakeSpan && machine.AsNumber(call![1]) is var count)
        {
            recorder.Counts(count, source, view.Element, site.Operation, isCount: true);
            if (sizes.Bytes(count, view.Element) is { } length)
                recorder.Raise(new Access(now, view, length, UseKind.Measure) { IsBlock = true });
        }

        return view;
    }

    private void Blit(Call call, View bytes)
    {
        if (call.Api!.MemoryOp == MemoryOp.Receive)
            Write(UseKind.Source, bytes, call);
        else
            Send(bytes, call);
    }

    /// <summary>
    /// The bytes between two refs. If that is not known, it still follows from the length of their buffers.
    /// </summary>
    private Number Distance(View from, View to) =>
        (from.Region == to.Region ? to.Offset - from.Offset : null)
        ?? Number.Of(
            new Term(machine.Arithmetic.Tick(), "distance")
            {
                Loss = new([from, to]),
                Operands = [.. new[] { from.Bounds?.Size, to.Bounds?.Size }.OfType<Number>()],
            }
        );

    private View Allocate(Call call, ITypeSymbol type)
    {
        Number? bytes = Number.One;
        foreach (int size in call.Api!.Sizes)
            bytes = machine.Arithmetic.Multiply(bytes, machine.AsNumber(call[size]));

        View block = allocations.Buffer(
            MemorySpace.Allocation,
            type,
            bytes,
            call.Operation,
            items: call.Api.Has(ApiTrait.Reallocates) ? null : []
        );
        block = block with
        {
            Count = null,
            Element = type.Element() ?? machine.Cache.Byte,
            Bounds = bytes is null ? null : new(bytes),
        };
        if (call.Api.Has(ApiTrait.SetsBytes))
            Write(UseKind.Wipe, block, call);
        return block;
    }

    /// <summary>The other operands of a site: its results, and the destination of a copy.</summary>
    private void Finish(Call call, Site site, Value? result)
    {
        for (
            int index = site.MemoryOp == MemoryOp.CheckedCopy ? 0 : 1;
            index < call.Operands.Length && site.MemoryOp != MemoryOp.Store;
            index++
        )
        {
            if (call[index] is not View view)
                continue;
            if (
                site.Api.IsTry
                && result is not null
                && call.ParameterOf(index) is { RefKind: RefKind.Out } output
                && output.Type.SameAs(site.To)
            )
                heap.Store(view, result, call.Operation);
            else if (site.Api.Checked == Verdicts.Use.CopyBytes && index > site.Api.Subject)
                Write(UseKind.Write, view.Via(Route.Site | Route.Retyped), call);
            else
                PassToUnknown(call, index, view, null);
        }
    }

    /// <summary>
    /// The part of an operand that a call uses: that of <c>(array, offset, count)</c> or <c>(array, count)</c>, or the
    /// end that is compared.
    /// </summary>
    private View Range(Call call, int index, View view)
    {
        bool IsInt(int operand) => call.ParameterOf(operand)?.Type.SpecialType == SpecialType.System_Int32;
        View Part(Value? start, Value? length) => slices.Slice(view, start, length, null, call.Operation);

        if (call.ParameterOf(index)?.Type is IArrayTypeSymbol && IsInt(index + 1))
        {
            if (IsInt(index + 2))
                return Part(call[index + 1], call[index + 2]) is var part && part.Count == view.Count ? view : part;
            return call.ParameterOf(index + 1).Role() switch
            {
                ParameterRole.Count => Part(null, call[index + 1]),
                ParameterRole.Start => Part(call[index + 1], null),
                _ => view,
            };
        }

        if (index > 0 || !call.Api!.Has(ApiTrait.ComparesStart | ApiTrait.ComparesEnd))
            return view;
        if ((call[1] is View other ? other.Count : Number.One) is not { Known: long length } end)
            return view;
        Value? from = call.Api.Has(ApiTrait.ComparesEnd) ? new Aggregate(Aggregate.FromEnd, end) : null;
        return Part(from, Number.Of(Math.Min(length, view.Count?.Known ?? length)));
    }

    private void Use(Call call, int index, View view)
    {
        Api api = call.Api!;

        IParameterSymbol? parameter = call.ParameterOf(index);
        switch (api.MemoryOp)
        {
            case MemoryOp.Measure or MemoryOp.Distance:
            case MemoryOp.Sink when api.Has(ApiTrait.TakesReferences) && view.Type is IArrayTypeSymbol:
                recorder.RecordUse(UseKind.Measure, view, call.Operation);
                break;
            case MemoryOp.Wipe when index == 0:
            case MemoryOp.Source
                when view.Element is not null
                    && view.Type?.SpecialType != SpecialType.System_String
                    && parameter is not null
                    && parameter.Role() != ParameterRole.Input
                    && CanWrite(parameter)
                    && !IsDecodedLiteral(call):
                view.Region.IsFilled |= api.MemoryOp == MemoryOp.Source;
                Write(api.MemoryOp == MemoryOp.Wipe ? UseKind.Wipe : UseKind.Source, view, call);
                break;
            case MemoryOp.CopyTo when index == 0:
                View? destination = call[1] is View target ? Range(call, 1, target) : null;
                if (
                    call.Method.ReturnsVoid
                    && destination is { Element: not null }
                    && (view.CastChain ?? destination.CastChain) is not null
                )
                    blocks.Reach(
                        UseKind.Write,
                        destination,
                        Number.Zero,
                        sizes.Room(view),
                        call.Operation,
                        isGuarded: true
                    );
                recorder.Raise(
                    recorder.Prepare(UseKind.CopyOut, view, call.Operation, isVariable: false) is { } copy
                        ? copy with
                        {
                            Destination = destination,
                        }
                        : null
                );
                break;
            case MemoryOp.CopyTo:
                Write(UseKind.Write, view, call);
                break;
            case MemoryOp.Sink
                when parameter is not null
                    && !IsOutput(parameter)
                    && (api.SinkText != KnownApis.Piped || (call[0] as View)?.Type.IsPipeWriter() == true):
                Send(view, call);
                break;
            default:
                PassToUnknown(call, index, view, null);
                break;
        }
    }

    private void Send(View view, Call call) =>
        recorder.Raise(
            recorder.Prepare(UseKind.Sink, view, call.Operation, isVariable: false) is { } sent
                ? sent with
                {
                    SinkText = call.Api!.SinkText,
                }
                : null
        );

    private void Write(UseKind kind, View view, Call call)
    {
        recorder.Raise(
            recorder.Prepare(kind, view, call.Operation, isVariable: false) is { } write
                ? write with
                {
                    MemoryOp = call.Api!.MemoryOp,
                    SetsBytes = call.Api.Has(ApiTrait.SetsBytes),
                }
                : null
        );
        heap.Forget(view, kind == UseKind.Source ? ValueOrigin.Input : null);
        view.Region.IsWritten &= kind != UseKind.Source;
    }
}
