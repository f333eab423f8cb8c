namespace Snugcast.Analyzers.Capacity;

/// <summary>Finds the trims and size checks that a value's own trail cannot see: those made after it was put away.</summary>
internal static class Upkeep
{
    private static readonly List<string> TrimmingNames = KnownApis.NamesOf(role => role is Role.Trim or Role.Capacity);

    /// <summary>Whether the value is fetched again and trimmed, later in its method or by another member of the type that keeps it.</summary>
    public static bool TrimsLater(Scope scope, Stock stock, Escape escape)
    {
        Family family = KnownApis.FamilyOf(stock.Type);
        bool isInside = escape.Value.Wrapping.Has(Layer.Element) || escape.Value.Wrapping.Popped.Has(Layer.Object) || escape.Fate == Fate.Returned;
        return (isInside && LastTrimOfFetched(scope, scope.BodyOf(escape.At), family) > (escape.Value.Exit ?? escape.At).End())
            || (escape.Holder is IFieldSymbol or IPropertySymbol && IsTrimmedByOwner(scope, escape.Holder.OriginalDefinition, family));
    }

    /// <summary>The calls and properties of a body that trim, or check the capacity of, a collection of the family.</summary>
    public static List<IOperation> Tending(Scope scope, Body body, Family family) =>
        scope.Remember("tending", body, (int)family, _ =>
            body.Calls.Concat(body.Properties).Where(member => Effects.Of(member).Tends() && member.Receiver()?.Type.IsIn(family) == true).ToList()
        );

    /// <summary>Whether a receiver is the field, or may be: anything but another field or a collection made on the spot.</summary>
    public static bool MayBe(Scope scope, IOperation? receiver, ISymbol? field) =>
        receiver is not null
        && scope.Resolve(receiver) switch
        {
            IMemberReferenceOperation { Instance: null or IInstanceReferenceOperation } own when own.Variable() is { } named => named.SameAs(field),
            var other => !Origins.IsOrigin(other, other.RoleOf()),
        };

    private static int LastTrimOfFetched(Scope scope, Body body, Family family) =>
        scope.Remember("last trim", body, (int)family, own =>
            Tending(own, body, family).Where(trim => MayBe(own, trim.Receiver(), null)).Select(Order.End).DefaultIfEmpty().Max()
        );

    // A member that assigns the field trims its own new value, not this one.
    private static bool IsTrimmedByOwner(Scope scope, ISymbol field, Family family) =>
        scope.Remember("trimmed", field, (int)family, own =>
            own.Remember("may trim", field.ContainingType, 0, _ =>
                own.Sources.MayUse(field.ContainingType, TrimmingNames, own.Cancellation)
            )
            && own.Sources.Users(field, own.Cancellation)
                .Any(user =>
                    user.Values(field).Count == 0 && Tending(own, user, family).Exists(trim => MayLower(trim) && MayBe(own, trim.Receiver(), field))
                )
        );

    private static bool MayLower(IOperation tending) =>
        tending.RoleOf() != Role.Capacity
            ? Effects.Of(tending) == Effect.Trim
            : tending.AssignedValue()?.Bare()
                is not (null or IBinaryOperation { OperatorKind: BinaryOperatorKind.Add or BinaryOperatorKind.Multiply });
}
