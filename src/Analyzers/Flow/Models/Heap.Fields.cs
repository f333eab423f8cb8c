using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow.Code;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;

namespace Snugcast.Analyzers.Flow.Models;

/// <summary>What the private fields of the compilation always hold.</summary>
internal interface ISummaries
{
    /// <summary>Null if the field has not been asked for, and unknown if it has no one value.</summary>
    Value? Read(ISymbol field);

    /// <summary>Whether it would have one.</summary>
    bool Tells(ISymbol field);
}

// What is known of a field before the run assigns it, and after other code has run.
internal sealed partial class Heap
{
    /// <summary>The cell of a field or a property of an object, or of a static one.</summary>
    public Cell Member(Storage owner, ISymbol symbol, ITypeSymbol type, Lineage? getter = null)
    {
        ISymbol key = symbol.IsStatic ? symbol : symbol.OriginalDefinition;
        if (owner.Cells is not null && owner.Cells.TryGetValue(key, out Cell? known))
            return known;

        Member member = machine.Codebase.Describe(symbol);
        Value? stored = member.IsPrivate ? summaries.Read(member.Symbol) : Value.Unknown;
        Lineage lineage = (getter ?? (stored is null ? new(member.Symbol) { IsPromising = () => summaries.Tells(member.Symbol) } : owner.Lineage ?? new())) with
        {
            Doubt = (owner.Lineage?.Doubt ?? Doubt.None) | (symbol.IsStatic ? DoubtOf(symbol) : Doubt.None),
            About = owner.Anchor is Anchor.This or Anchor.Statics ? null : owner.Lineage?.About ?? owner,
        };
        Cell cell = machine.Part(owner, key, type, lineage);
        cell.Initial =
            stored is View view ? Import(view, cell)
            : stored is Number number ? Import(number, cell, symbol)
            : stored as Truth;
        return cell;
    }

    /// <summary>A static member that takes no data may tell of the machine, and of the type arguments if it has any.</summary>
    public static Doubt DoubtOf(ISymbol member) => Doubt.Machine | (Substitution.HasArgument(member, Substitution.IsOpen) ? Doubt.Types : Doubt.None);

    /// <summary>Whether code that was not followed may have changed a field or property since it was last read or written.</summary>
    private bool IsStale(Cell cell, out ISymbol? culprit)
    {
        culprit = null;
        List<Call> skipped = machine.Trace.Skipped;
        bool isTouched = cell.Owner!.ChangedAt > cell.CheckedAt,
            isSet = machine.Assigned(cell) is not null;
        if ((!isSet && cell.Initial is null) || (!Rereads && !isTouched && !(skipped.Count > 0 && skipped[skipped.Count - 1].Time > cell.CheckedAt)))
            return false;

        Member field = machine.Codebase.Describe(cell.Symbol!);
        if (field.IsFixed)
            return false;
        if (
            (Rereads && cell.Type.IsScalar() && !(isSet && field.IsStorage))
            || (isTouched && (isSet || !field.IsStorage) && (field.IsStorage || cell.Type.IsScalar() || cell.Type.IsView()))
        )
            return true;

        for (int index = skipped.Count - 1; field.IsOwn && index >= 0 && skipped[index].Time > cell.CheckedAt; index--)
        {
            Member callee = skipped[index].Member;
            if (skipped.Count - index > Limits.Neighbours)
                return true;
            // A computed span or size may be another after any method of its type, such as one that grows the buffer.
            if (
                !field.IsStorage
                && machine.Watches(Watch.Memory)
                && (cell.Type.IsWhole() || cell.Type.Element() is not null)
                && callee.Symbol is IMethodSymbol { MethodKind: MethodKind.Ordinary }
                && callee.Symbol.ContainingType.SameAs(field.Symbol.ContainingType)
            )
                return true;
            if (
                callee.Code is not null
                && (isSet || callee.Symbol.ContainingType.SameAs(field.Symbol.ContainingType))
                && machine.Codebase.Outlines.MayAssign(callee, field.Symbol)
            )
            {
                culprit = callee.Symbol;
                return true;
            }
        }

        return false;
    }

    /// <summary>The number that a field always holds, or one in the same unit, for the type arguments that the field is read with.</summary>
    private Number Import(Number number, Cell home, ISymbol field)
    {
        Substitution types = machine.Frame.Types.Inside(field);
        Unit? unit = number.Unit is { Type: { } type } ? number.Unit with { Type = types.Apply(type) } : number.Unit;
        if (number.Known is not null)
            return number with { Unit = unit };

        ITypeSymbol? marshalled = null;
        number.Visit(term => marshalled ??= term.Marshals is null ? null : types.Apply(term.Marshals));
        return number.Term is { Marshals: not null, Operands: [] }
            ? sizes.Marshalled(marshalled!)
            : Number.Of(new Term(machine.Arithmetic.Tick(), field.Name) { Born = home.Born, Marshals = marshalled }) with
            {
                Unit = unit,
            };
    }

    /// <summary>The view that a field always holds, as another run found it, on a storage of this run.</summary>
    private static View Import(View view, Cell home)
    {
        Storage source = view.Storage;
        var storage = new Storage(home.Born, source.Root == Root.Literal ? Root.Literal : Root.Unknown, source.Type)
        {
            Home = home,
            Holder = home.Symbol,
            Count = source.Count?.Known is null ? null : source.Count,
            IsBuffer = source.IsBuffer,
            IsAligned = source.IsAligned,
            CanMove = source.CanMove,
            HasArrived = source.HasArrived,
            Ceiling = home.Symbol!.IsStatic || source.IsBuffer || view.Type.IsReadOnlyCollection() ? source.Ceiling : null,
        };
        return new View(storage)
        {
            Type = view.Type,
            Element = view.Element,
            Offset = view.Offset?.Known is null ? null : view.Offset,
            Count = view.Count is { Known: null }
                ? Number.Of(
                    new Term(-home.Index - 1, "Length")
                    {
                        Born = home.Born,
                        Min = 0,
                        Measures = storage,
                    }
                )
                : view.Count,
        };
    }
}
