using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Casts.Facts;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Layouts;
using Snugcast.Analyzers.Reporting;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1003: no object can be both types under the runtime's cast rules.</summary>
internal sealed class ImpossibleObject() : CastRule(Descriptor)
{
    private const string ValueTask = "System.Threading.Tasks.ValueTask`1";

    public static readonly DiagnosticDescriptor Descriptor = Descriptors.Create(
        "SNUG1003",
        "No object can be both types",
        Descriptors.Casts,
        DiagnosticSeverity.Warning,
        "The object keeps its real type, so fields, lengths and virtual calls come from the wrong places. "
            + "Cast a span of its elements instead, or create an object of the new type."
    );

    protected override Finding? Check(Reinterpretation cast)
    {
        if (cast.MemoryOp == MemoryOp.ObjectCast)
            return Check(cast, cast.Real(cast.Event.Source.Type), cast.To)
                ?? Check(cast, cast.From, cast.To)
                ?? MadeAsBase(cast);
        // The layout of a ValueTask is hidden, but it holds a task of its type argument.
        if (
            cast.From.Is(ValueTask)
            && cast.To.Is(ValueTask)
            && RuntimeCasts.AreIdentical(cast.From, cast.To) == false
            && cast.IsAccessed
        )
            return new(
                Descriptor,
                $"'{cast.FromName}' may hold a task that '{cast.ToName}' cannot, "
                    + "so the result has the wrong type at run time. Await it instead"
            );

        if (ReferenceSlots.Of(cast) is not { } slots || !cast.IsAccessed)
            return null;

        return slots
            .Seen.Select(seen =>
                slots.Held.TryGetValue(seen.Key, out Part? held)
                    ? Check(cast, held.Layout.Type as ITypeSymbol, seen.Value.Layout.Type as ITypeSymbol)
                    : null
            )
            .FirstOrDefault(finding => finding is not null);
    }

    /// <summary>The type of a new object is exact, so it lacks the fields that a derived class adds.</summary>
    private static Finding? MadeAsBase(Reinterpretation cast) =>
        cast.Event.Source.Region
            is { Made: { Operation: IObjectCreationOperation } made, Type: { TypeKind: TypeKind.Class } exact }
        && cast.To.AndBases().Any(exact.SameAs)
        && cast.To.AndBases()
            .TakeWhile(type => !type.SameAs(exact))
            .Any(type => type.GetMembers().Any(member => member is IFieldSymbol { IsStatic: false }))
            ? new Finding(
                Descriptor,
                $"The object is made as '{exact.Display()}'{Finding.Where}, so the fields of '{cast.ToName}' "
                    + "lie past its end. "
                    + "Create an object of the new type"
            ).Because(made.Location())
            : null;

    private static Finding? Check(Reinterpretation cast, ITypeSymbol? from, ITypeSymbol? to)
    {
        if (from is INamedTypeSymbol { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T } boxed)
            from = boxed.TypeArguments[0];
        if (from is null || to is null || RuntimeCasts.CanBeBoth(from, to))
            return null;

        ViewClasses views = cast.Trace.Cache.Views;
        if (
            (ViewClasses.HidesConstructors(from) && views.IsView(from, cast.Trace.Cancellation))
            || views.IsView(to, cast.Trace.Cancellation)
        )
            return null;

        bool areCollections =
            (from is IArrayTypeSymbol && to is IArrayTypeSymbol)
            || (
                from.IsIn(Family.List | Family.Queue | Family.Stack)
                && from.OriginalDefinition.SameAs(to.OriginalDefinition)
            );
        string cure = areCollections ? "Cast a span of its elements, or copy them" : "Create an object of the new type";
        return new Finding(
            Descriptor,
            $"No object is both '{from.Display()}' and '{to.Display()}', "
                + $"so the result has the wrong type at run time. {cure}"
        ).Also(cast.Event.Source.Region.Made?.Location());
    }
}
