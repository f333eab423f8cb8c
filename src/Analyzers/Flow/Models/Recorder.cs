using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;

namespace Snugcast.Analyzers.Flow.Models;

/// <summary>Raises the events that a use of a view causes.</summary>
internal sealed class Recorder(Machine machine, Sizes sizes)
{
    private readonly Dictionary<Term, Touch> _reads = [];

    /// <summary>The latest touch by code that was not followed. A number that such code gives tells of that memory.</summary>
    public Touch? LastLent { get; set; }

    private Trace Trace => machine.Trace;

    /// <summary>A touch that is not yet raised. Null if no rule could care, as for a variable that nothing casts.</summary>
    public Touch? Prepare(Act act, View view, IOperation at, bool isVariable) =>
        machine.Watches(Watch.Memory)
        && (
            view.Passage is not null
            || view.Storage.IsRecast
            || (view is { Element: not null, Storage.Cell: null } && view.Type?.SpecialType != SpecialType.System_String)
        )
            ? new(machine.Now(at), act, view, isVariable) { Length = isVariable ? sizes.Of(view.Element) : sizes.Room(view) }
            : null;

    public Touch? Touch(Act act, View view, IOperation at, bool isVariable = false) => Raise(Prepare(act, view, at, isVariable));

    /// <summary>Notes a touch on its storage, and on each site that its view came through.</summary>
    public Touch? Raise(Touch? touch)
    {
        if (touch is null)
            return null;

        // Of what happens to a copy, only its leaving says something of the original.
        bool reachesOriginal = touch.Act is Act.Leave or Act.CopyOut;
        Trace.Note(
            touch.View.Storage,
            touch.Passed(Route.Copy) && touch.View.Storage.Original is not null ? touch with { Route = touch.Route & ~Route.Copy } : touch
        );
        if (reachesOriginal && touch.View.Storage.Original is { } original)
            Trace.Note(original, touch);
        if (touch.Act is Act.Leave or Act.Arrive or Act.CopyOut)
            Trace.Transfers.Add(touch);

        Route route = Route.Direct;
        for (Passage? passage = touch.View.Passage; passage is not null; passage = passage.Earlier)
        {
            route |= passage.Route;
            if (reachesOriginal || (route & Route.Copy) == 0)
                Trace.Note(passage.Lens, touch with { Route = route, Original = touch });
            route |= passage.Lens.Step;
        }

        return touch;
    }

    /// <summary>One value is used through a ref or a pointer, which may have left its fence.</summary>
    public void Accesses(Act act, View variable, IOperation at)
    {
        if (variable is { Cursor: not null, Fence: not null } && sizes.Of(variable.Element) is { } length)
            Raise(new Access(machine.Now(at), variable, length, act));
    }

    public void Raise(Access access)
    {
        if (access.View.Fence is not { } fence || !machine.Watches(Watch.Memory))
            return;
        Trace.Accesses.Add(access);
        if (access.IsGuarded)
            ChecksRange(fence.Size, access.View.Offset - fence.Start + access.Length, access.At.Operation);
    }

    /// <summary>The runtime throws unless the end of a range is within a size.</summary>
    public void ChecksRange(Number? size, Number? end, IOperation at)
    {
        if (machine.Watches(Watch.Memory) && size - end is { Known: null, Min: < 0 } spare)
            Trace.RangeChecks.Add(new(machine.Now(at), spare));
    }

    /// <summary>A number is an offset or a length in some memory. One that could be in no wrong unit is not noted.</summary>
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
        bool isBytes = element?.SpecialType is null or SpecialType.System_Byte or SpecialType.System_SByte or SpecialType.System_Void;
        bool mayBeWrong = isChecked
            ? number.Known is null && (!isBytes || (isCount && memory.Passage is not null && number.Term?.Measures == memory.Storage))
            : number.Known is null || number.Unit is not null || (isCount && isBytes);
        if (mayBeWrong && machine.Watches(Watch.Memory))
            Trace.Quantities.Add(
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
        if (pointer.Address is not null && pointer.Storage.Root is not (Root.Variable or Root.StackAlloc or Root.Literal) && machine.Watches(Watch.Memory))
            Trace.PointerUses.Add(new(machine.Now(at), pointer) { Escapes = escapes, Cell = cell });
    }

    /// <summary>Remembers the memory that a number was read from.</summary>
    public void Read(Value value, Touch? touch)
    {
        if (touch is not null && (value is Truth { Holds.Depth: 1 } flag ? flag.Holds.Subject.Form : value as Number)?.Term is { } term)
            (_reads[term], term.ReadFrom) = (touch, touch.View.Storage);
    }

    /// <summary>A number is tested, so the memory that it was read from decides something.</summary>
    public void Decides(Number number)
    {
        if (_reads.Count > 0)
            number.Visit(term => (_reads.TryGetValue(term, out Touch? read) ? read : null)?.Decides = true);
    }

    /// <summary>A number that was read through a cast is compared, hashed or sent. A field holds no padding.</summary>
    public void Leaves(Value value, string fate, IOperation at)
    {
        if (
            (value as Number)?.Term is { } term
            && _reads.TryGetValue(term, out Touch? read)
            && read is { Act: Act.Read, View.Passage: not null }
            && !read.Passed(Route.Field)
        )
            Raise(read with { At = machine.Now(at), Act = Act.Leave, Fate = fate, View = read.View.Via(Route.Copy), Route = read.Route | Route.Copy });
    }

    /// <summary>A loop that mixes each element into a number, as in <c>hash = hash * 31 + element</c>, hashes them.</summary>
    public void Mixes(Number total, IOperation at)
    {
        if (_reads.Count == 0)
            return;
        total.Visit(term =>
        {
            if (
                _reads.TryGetValue(term, out Touch? read)
                && read.View.Offset is { } offset
                && offset.Stride == read.Length?.Known
                && offset.Mentions(part => part.Counter is not null)
            )
                Leaves(Number.Of(term), KnownApis.Hashed, at);
        });
    }

    public Change? Prepare(Effect effect, View collection, IOperation at, Verb verb = Verb.None) =>
        machine.Watches(Watch.Collections) && collection.IsWhole ? new(machine.Now(at), effect, collection, verb) : null;

    public void Matches(Condition holds, IOperation at, Value[] operands, bool isMembership = false)
    {
        if (machine.Turn is not null && machine.Watches(Watch.Collections))
            Trace.Matches.Add(new(machine.Now(at), holds, operands) { IsMembership = isMembership });
    }

    /// <summary>The elements of a collection are read.</summary>
    public void Reads(View collection, IOperation at) =>
        Raise(collection.Element is null ? Prepare(Effect.Read, collection with { Query = null, Window = null }, at) : null);

    public void Raise(Change? change)
    {
        if (change is null)
            return;
        Trace.Note(change.Collection.Storage, change);
        Trace.Changes.Add(change);
    }

    /// <summary>A value, with all that it holds, is now in an owner.</summary>
    public void Hold(Value value, Storage owner, IOperation at, ISymbol? member = null, Cell? cell = null, bool takesElements = false)
    {
        if (!machine.Watches(Watch.Collections) || value is Number or Truth or Constant)
            return;
        machine.EachView(value, view =>
        {
            if (view.Storage.Root == Root.Literal || view.Storage == owner)
                return;
            var hold = new Hold(machine.Now(at), view, owner)
            {
                Member = member,
                Cell = cell,
                IsElement = member is null,
                TakesElements = takesElements,
            };
            Trace.Note(view.Storage.Holders, hold);
            Trace.Holds.Add(hold);
        });
    }

    /// <summary>A value is returned, or stored in a variable that outlives the method.</summary>
    public void Escape(Value value, IOperation at, Cell? cell = null, bool isRef = false)
    {
        if (machine.Watches(Watch.Memory) && value is not (Number or Truth or Constant))
            machine.EachView(value, view =>
            {
                Follows(view, at, escapes: true, cell);
                Raise(Prepare(Act.Escape, view, at, isRef) is { } escape ? escape with { Cell = cell, IsInside = value is Aggregate } : null);
            });
    }

    /// <summary>Notes on a collection that an expression stands for it. A callee does not hide its caller's expression.</summary>
    public Value Name(Value value, IOperation at)
    {
        if (!machine.Watches(Watch.Collections) || value is not (View or Choice))
            return value;
        if (value is View one)
            return Name(one, at, mayBeOther: false);

        List<Alternative> live = machine.Alternatives(value);
        if (!live.Exists(option => option.Value is View { Storage.Stock: not null }))
            return value;
        bool mayBeOther = live.Exists(option => option.Value is not View { Storage.Made: not null });
        return new Choice([.. live.ConvertAll(option => option.Value is View view ? option with { Value = Name(view, at, mayBeOther) } : option)]);
    }

    private View Name(View view, IOperation at, bool mayBeOther)
    {
        if (view.Storage.Stock is null || (!machine.Frame.IsOwn && view.Naming?.At.Frame is { } last && (last.IsOwn || last.Depth < machine.Frame.Depth)))
            return view;

        Moment now = machine.Now(at);
        if (view.IsWhole)
            view.Storage.NamedAt = now.Time;
        return view.Query is not null && view.Window is null ? view : view with { Naming = new(now, mayBeOther) };
    }
}
