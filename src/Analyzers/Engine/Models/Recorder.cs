using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Engine.Models;

/// <summary>Raises the events that a use of a view causes.</summary>
internal sealed class Recorder(Machine machine, Sizes sizes)
{
    private readonly Dictionary<Term, MemoryUse> _reads = [];

    /// <summary>
    /// The latest use by code that was not inlined. A number that such code gives tells of that memory.
    /// </summary>
    public MemoryUse? LastPassed { get; set; }

    private Trace Trace => machine.Trace;

    /// <summary>
    /// A use that is not yet raised. Null if no rule could care, as for a variable that nothing casts.
    /// </summary>
    public MemoryUse? Prepare(UseKind kind, View view, IOperation at, bool isVariable) =>
        machine.Watches(WatchedEvents.Memory)
        && (
            view.CastChain is not null
            || view.Region.IsRetyped
            || (view is { Element: not null, Region.Cell: null } && view.Type?.SpecialType != SpecialType.System_String)
        )
            ? new(machine.Now(at), kind, view, isVariable)
            {
                Length = isVariable ? sizes.Of(view.Element) : sizes.Room(view),
            }
            : null;

    public MemoryUse? RecordUse(UseKind kind, View view, IOperation at, bool isVariable = false) =>
        Raise(Prepare(kind, view, at, isVariable));

    /// <summary>Notes a use on its region, and on each site that its view came through.</summary>
    public MemoryUse? Raise(MemoryUse? use)
    {
        if (use is null)
            return null;

        // What happens to a copy says nothing of the original, unless the copy is hashed, compared or sent.
        bool reachesOriginal = use.Kind is UseKind.Sink or UseKind.CopyOut;
        Trace.Note(
            use.View.Region,
            use.Passed(Route.Copy) && use.View.Region.Original is not null
                ? use with
                {
                    Route = use.Route & ~Route.Copy,
                }
                : use
        );
        if (reachesOriginal && use.View.Region.Original is { } original)
            Trace.Note(original, use);
        if (use.Kind is UseKind.Sink or UseKind.Source or UseKind.CopyOut)
            Trace.Transfers.Add(use);

        if (use is { View: { Region.IsConstant: true, CastChain: null }, MayWrite: true })
            Trace.Others.Add(use);

        Route route = Route.Direct;
        for (CastChain? chain = use.View.CastChain; chain is not null; chain = chain.Earlier)
        {
            route |= chain.Route;
            if (reachesOriginal || (route & Route.Copy) == 0)
                Trace.Note(chain.Cast, use with { Route = route, Original = use });
            route |= chain.Cast.Step;
        }

        return use;
    }

    /// <summary>One value is used through a ref or a pointer, which may have left its bounds.</summary>
    public void Accesses(UseKind kind, View variable, IOperation at)
    {
        if (variable is { Cursor: not null, Bounds: not null } && sizes.Of(variable.Element) is { } length)
            Raise(new Access(machine.Now(at), variable, length, kind));
    }

    public void Raise(Access access)
    {
        if (access.View.Bounds is not { } bounds || !machine.Watches(WatchedEvents.Memory))
            return;
        Trace.Accesses.Add(access);
        if (access.IsGuarded)
            ChecksRange(bounds.Size, access.View.Offset - bounds.Start + access.Length, access.At.Operation);
    }

    /// <summary>
    /// An array or a span is indexed. A fixed element of a cast is a checked read of its source's bytes.
    /// </summary>
    public void Indexes(View buffer, Number? index, IOperation at)
    {
        if (
            buffer.CastChain is not null
            && buffer.Count?.Term is { Operator: Arithmetic.Quotient, Operands: [var bytes, var size] }
            && index?.Known is long element
            && size == sizes.Of(buffer.Element)
            && machine.Now(at) is var now
        )
            Raise(
                new Access(
                    now,
                    buffer with
                    {
                        Offset = buffer.Offset + (size * element),
                        Bounds = new(bytes, buffer),
                        Cursor = now,
                    },
                    size,
                    UseKind.Read
                )
                {
                    IsGuarded = true,
                }
            );
        else
            ChecksRange(buffer.Count, index + Number.One, at);
    }

    /// <summary>The runtime throws unless the end of a range is within a size.</summary>
    public void ChecksRange(Number? size, Number? end, IOperation at)
    {
        if (machine.Watches(WatchedEvents.Memory) && size - end is { Known: null, Min: < 0 } spare)
            Trace.RangeChecks.Add(new(machine.Now(at), spare));
    }

    /// <summary>
    /// A number is an offset or a length in some memory. One that could be in no wrong unit is not noted.
    /// </summary>
    public void Counts(
        Number number,
        View memory,
        ITypeSymbol? element,
        IOperation at,
        bool isCount = false,
        bool isChecked = false,
        View? other = null,
        int? ordinal = null,
        Number? room = null
    )
    {
        bool isBytes =
            element?.SpecialType
            is null
                or SpecialType.System_Byte
                or SpecialType.System_SByte
                or SpecialType.System_Void;
        bool mayBeWrong = isChecked
            ? number.Known is null
                && (!isBytes || (isCount && memory.CastChain is not null && number.Term?.Measures == memory.Region))
            : number.Known is null || number.Unit is not null || (isCount && isBytes);
        if (mayBeWrong && machine.Watches(WatchedEvents.Memory))
            Trace.SizeUses.Add(
                new(machine.Now(at), number, memory, isBytes ? null : element)
                {
                    IsCount = isCount,
                    IsChecked = isChecked,
                    Other = other,
                    Ordinal = ordinal,
                    Room = room,
                }
            );
    }

    /// <summary>A raw pointer is followed or handed on.</summary>
    public void Follows(View pointer, IOperation at, bool escapes = false, Cell? cell = null)
    {
        if (
            pointer.Address is { } address
            && pointer.Region.Space is not (MemorySpace.StackAlloc or MemorySpace.Literal)
            && !(address.IsFixed && pointer.Region.Space == MemorySpace.Variable)
            && machine.Watches(WatchedEvents.Memory)
        )
            Trace.PointerUses.Add(new(machine.Now(at), pointer) { Escapes = escapes, Cell = cell });
    }

    /// <summary>Remembers the memory that a number was read from.</summary>
    public void Read(Value value, MemoryUse? use)
    {
        if (
            use is not null
            && (value is Truth { Holds.Depth: 1 } flag ? flag.Holds.Atom.Form : value as Number)?.Term is { } term
        )
            (_reads[term], term.ReadFrom) = (use, use.View.Region);
    }

    /// <summary>A number is tested, so the memory that it was read from decides something.</summary>
    public void Decides(Number number)
    {
        if (_reads.Count > 0)
            number.Visit(term => (_reads.TryGetValue(term, out MemoryUse? read) ? read : null)?.Decides = true);
    }

    /// <summary>A number that was read through a cast is compared, hashed or sent. A field holds no padding.</summary>
    public void Leaves(Value value, string sink, IOperation at)
    {
        if (
            (value as Number)?.Term is { } term
            && _reads.TryGetValue(term, out MemoryUse? read)
            && read is { Kind: UseKind.Read, View.CastChain: not null }
            && !read.Passed(Route.Field)
        )
            Raise(
                read with
                {
                    At = machine.Now(at),
                    Kind = UseKind.Sink,
                    SinkText = sink,
                    View = read.View.Via(Route.Copy),
                    Route = read.Route | Route.Copy,
                }
            );
    }

    /// <summary>
    /// A loop that mixes each element into a number, as in <c>hash = hash * 31 + element</c>, hashes them.
    /// </summary>
    public void Mixes(Number total, IOperation at)
    {
        if (_reads.Count == 0)
            return;
        total.Visit(term =>
        {
            if (
                _reads.TryGetValue(term, out MemoryUse? read)
                && read.View.Offset is { } offset
                && offset.Stride == read.Length?.Known
                && offset.Mentions(part => part.Induction is not null)
            )
                Leaves(Number.Of(term), KnownApis.Hashed, at);
        });
    }

    public Change? Prepare(Effect effect, View collection, IOperation at, CollectionOp op = CollectionOp.None) =>
        machine.Watches(WatchedEvents.Collections) && collection.IsWhole
            ? new(machine.Now(at), effect, collection, op)
            : null;

    public void Matches(PathCondition holds, IOperation at, Value[] operands, bool isMembership = false)
    {
        if (machine.Iteration is not null && machine.Watches(WatchedEvents.Collections))
            Trace.Matches.Add(new(machine.Now(at), holds, operands) { IsMembership = isMembership });
    }

    /// <summary>The elements of a collection are read.</summary>
    public void Reads(View collection, IOperation at) =>
        Raise(
            collection.Element is null
                ? Prepare(Effect.Read, collection with { Query = null, Retainer = null }, at)
                : null
        );

    public void Raise(Change? change)
    {
        if (change is null)
            return;
        Trace.Note(change.Collection.Region, change);
        Trace.Changes.Add(change);
    }

    /// <summary>A value, with all that it holds, is now in an owner.</summary>
    public void RecordStore(
        Value value,
        MemoryRegion owner,
        IOperation at,
        ISymbol? member = null,
        Cell? cell = null,
        bool takesElements = false
    )
    {
        if (!machine.Watches(WatchedEvents.Collections) || value is Number or Truth or Constant)
            return;
        machine.EachView(value, view =>
        {
            if (view.Region.Space == MemorySpace.Literal || view.Region == owner)
                return;
            var store = new HeapStore(machine.Now(at), view, owner)
            {
                Member = member,
                Cell = cell,
                IsElement = member is null,
                TakesElements = takesElements,
            };
            Trace.Note(view.Region.Holders, store);
            Trace.HeapStores.Add(store);
        });
    }

    /// <summary>A value is returned, or stored in a variable that outlives the method.</summary>
    public void Escape(Value value, IOperation at, Cell? cell = null, bool isRef = false)
    {
        if (machine.Watches(WatchedEvents.Memory) && value is not (Number or Truth or Constant))
            machine.EachView(value, view =>
            {
                // An address that leaves as a plain number may only be logged or hashed.
                if (!view.Type.IsScalar() || view.Type.IsNativeAddress())
                    Follows(view, at, escapes: true, cell);
                if (view.Region.Lifetime == Lifetime.Frame && view.Type.IsNativeAddress() && cell is null)
                    Trace.Others.Add(new StackEscape(machine.Now(at), view));
                Raise(
                    Prepare(UseKind.Escape, view, at, isRef) is { } escape
                        ? escape with
                        {
                            Cell = cell,
                            IsInside = value is Aggregate,
                        }
                        : null
                );
            });
    }

    /// <summary>
    /// Notes the expression that names a collection, where a fix may go. One in a callee does not replace the caller's.
    /// </summary>
    public Value Name(Value value, IOperation at)
    {
        if (!machine.Watches(WatchedEvents.Collections) || value is not (View or GuardedValues))
            return value;
        if (value is View one)
            return Name(one, at, mayBeOther: false);

        List<Alternative> live = machine.Alternatives(value);
        if (!live.Exists(option => option.Value is View { Region.Allocation: not null }))
            return value;
        bool mayBeOther = live.Exists(option => option.Value is not View { Region.Made: not null });
        return new GuardedValues([
            .. live.ConvertAll(option =>
                option.Value is View view ? option with { Value = Name(view, at, mayBeOther) } : option
            ),
        ]);
    }

    private View Name(View view, IOperation at, bool mayBeOther)
    {
        if (
            view.Region.Allocation is null
            || (
                !machine.Frame.IsOwn
                && view.Mention?.At.Frame is { } last
                && (last.IsOwn || last.Depth < machine.Frame.Depth)
            )
        )
            return view;

        ProgramPoint now = machine.Now(at);
        if (view.IsWhole)
            view.Region.NamedAt = now.Time;
        return view.Query is not null && view.Retainer is null ? view : view with { Mention = new(now, mayBeOther) };
    }
}
