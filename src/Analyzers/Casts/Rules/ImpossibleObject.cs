using Snugcast.Layouts;

namespace Snugcast.Analyzers.Casts;

/// <summary>SNUG1003: no object can be both types under the runtime's cast rules.</summary>
internal static class ImpossibleObject
{
    public static readonly DiagnosticDescriptor Rule = Descriptor.Create(
        "SNUG1003",
        "No object can be both types",
        "{0}",
        Descriptor.Casts,
        DiagnosticSeverity.Warning,
        "The object keeps its real type, so fields, lengths and virtual calls are taken from the wrong places."
    );

    public static Fault? Check(Reinterpretation cast)
    {
        if (cast.Role == Role.ObjectCast)
            return Check(cast, ActualType(cast), cast.To);
        if (Slots.Of(cast) is not { } slots || !cast.IsAccessed)
            return null;

        return slots
            .Seen.Select(seen =>
                slots.Held.TryGetValue(seen.Key, out Part? held)
                    ? Check(cast, held.Layout.Type as ITypeSymbol, seen.Value.Layout.Type as ITypeSymbol)
                    : null
            )
            .FirstOrDefault(fault => fault is not null);
    }

    /// <summary>The type of what a local was given, which may say more than the local's own.</summary>
    private static ITypeSymbol? ActualType(Reinterpretation cast) =>
        cast.Site.Source.Unconverted()
            is ILocalReferenceOperation { Local: { IsRef: false, Type.SpecialType: SpecialType.System_Object or SpecialType.System_Array } local }
        && cast.Frame.Body.Definition(local)?.Unconverted().Type is { } given
            ? cast.Frame.Types.Apply(given)
            : cast.From;

    private static Fault? Check(Reinterpretation cast, ITypeSymbol? from, ITypeSymbol? to)
    {
        if (from is INamedTypeSymbol { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T } boxed)
            from = boxed.TypeArguments[0];
        return
            from is null
            || to is null
            || RuntimeCasts.CanBeBoth(from, to)
            || (ViewClasses.HidesConstructors(from) && cast.Frame.Context.Views.IsView(from, cast.Frame.Effort.Cancellation))
            || cast.Frame.Context.Views.IsView(to, cast.Frame.Effort.Cancellation)
            ? null
            : new(Rule, $"No object is both a '{from.Display()}' and a '{to.Display()}', so the cast gives a reference of the wrong type");
    }
}
