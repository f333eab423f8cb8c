namespace Snugcast.Analyzers.Capacity;

/// <summary>SNUG2005: a buffer that outlives every call is cleared for reuse, and nothing limits its size.</summary>
internal static class UncappedReuse
{
    public static readonly DiagnosticDescriptor Rule = Descriptor.Create(
        "SNUG2005",
        "A reused buffer has no cap on its size",
        "The {0} '{1}' is cleared for reuse with no cap on its size: clearing keeps the capacity, so it stays as large as its largest use ever was",
        Descriptor.Capacity,
        DiagnosticSeverity.Info,
        "A static, thread-static or pooled buffer lives as long as the process or the thread. One large use sets its size for all that time, unless a cap lets the storage go."
    );

    /// <summary>A length compared with a constant of this size or more is taken for a cap.</summary>
    private const int SmallestCap = 8;

    public static Diagnostic? Check(Scope scope, IOperation clear)
    {
        if (
            clear.Receiver() is not { } buffer
            || !buffer.Type.IsIn(Family.Growable)
            || buffer is IMemberReferenceOperation { Instance: IInstanceReferenceOperation }
        )
            return null;

        Body body = scope.BodyOf(clear);
        Family family = KnownApis.FamilyOf(buffer.Type);
        Trail trail = buffer.Variable() is { } variable
            ? scope.Remember("buffer", (body, variable), 0, own => Tracer.Follow(own, body, variable))
            : new Trail();
        if (trail.GaveUp || Home(scope, buffer, clear, trail) is not var (kind, field, at))
            return null;

        // A static that is only emptied is a registry being reset, not a buffer.
        if (kind == "static" && !IsReused(scope, body, field!, trail))
            return null;
        if (
            trail.Uses.Exists(use => use.Effect.Tends())
            || IsCapped(scope, body, family, field)
            || (field is not null && IsCappedByOwner(scope, field, family))
        )
            return null;

        IOperation site = clear.AssignedValue() is null ? clear : clear.Parent!;
        return Diagnostic.Create(
            Rule,
            site.Syntax.GetLocation(),
            [field?.Locations.FirstOrDefault(declared => declared.IsInSource) ?? at.Syntax.GetLocation()],
            Repair.Of(RepairKind.CapClear, site, buffer).Properties,
            $"{kind} '{buffer.Type!.Display()}'",
            kind == "pooled" ? buffer.Name() : field!.Name
        );
    }

    private static (string Kind, ISymbol? Field, IOperation At)? Home(Scope scope, IOperation buffer, IOperation clear, Trail trail)
    {
        if (Shared(scope, buffer, 4) is { } fetched)
            return (IsPerThread(fetched) ? "thread-static" : "static", fetched.Variable(), fetched);
        if (scope.Resolve(buffer) is var made && Origins.IsOrigin(made, made.RoleOf()) && Origins.Describe(scope, made).IsFull)
            return null;

        // The framework's pool of string builders has a cap of its own.
        if (trail.Uses.Find(use => use.Effect == Effect.Recycle && !buffer.Type.IsIn(Family.StringBuilder)) is { } recycled)
            return ("pooled", null, recycled.At);
        if (buffer is IParameterReferenceOperation { Parameter.ContainingSymbol: IMethodSymbol method } && IsPoolPolicy(method))
            return ("pooled", null, buffer);

        Escape? stored = trail.Escapes.Find(escape =>
            escape.IsKept && escape.At.SharesPathWith(clear) && (IsPool(escape) || (escape.Fate == Fate.Kept && escape.Value.Wrapping.Popped.IsBare))
        );
        return
            stored is { Holder: IFieldSymbol or IPropertySymbol }
            && !trail.Uses.Exists(use => use.Effect.Grows() && IsPool(stored) && clear.MayPrecede(use.At) && use.At.MayPrecede(stored.At))
            ? (
                IsPool(stored) ? "pooled"
                : IsThreadStatic(stored.Holder) ? "thread-static"
                : "spare",
                stored.Holder.OriginalDefinition,
                stored.At
            )
            : null;
    }

    /// <summary>The static or thread-local that a buffer was taken from.</summary>
    private static IOperation? Shared(Scope scope, IOperation? buffer, int budget) =>
        budget == 0
            ? null
            : buffer?.Bare() switch
            {
                IMemberReferenceOperation { Instance: null } shared => shared,
                IPropertyReferenceOperation { Instance: { } holder }
                    when holder.Type.Is("System.Threading.ThreadLocal`1") && holder.Variable() is IFieldSymbol or IPropertySymbol => holder,
                ILocalReferenceOperation local => scope
                    .BodyOf(local)
                    .Values(local.Local)
                    .Take(4)
                    .Select(value => Shared(scope, value, budget - 1))
                    .FirstOrDefault(found => found is not null),
                ICoalesceOperation either => Shared(scope, either.Value, budget - 1),
                IAssignmentOperation assignment => Shared(scope, assignment.Target, budget - 1),
                IInvocationOperation call
                    when call.RoleOf() == Role.Exchange || (call.Type.IsIn(Family.StringBuilder) && call.Instance is not null) => Shared(
                    scope,
                    call.Receiver(),
                    budget - 1
                ),
                _ => null,
            };

    private static bool IsPerThread(IOperation shared) => shared.Type.Is("System.Threading.ThreadLocal`1") || IsThreadStatic(shared.Member());

    private static bool IsThreadStatic(ISymbol? field) =>
        field?.GetAttributes().Any(attribute => attribute.AttributeClass.Is("System.ThreadStaticAttribute")) == true;

    private static bool IsPool(Escape escape) =>
        escape.Value.Wrapping.Popped.Top == Layer.Element && escape.At is IInvocationOperation { Arguments.Length: 1 };

    private static bool IsPoolPolicy(IMethodSymbol method) =>
        KnownApis.RoleOf(method.OverriddenMethod) == Role.Recycle
        || method
            .ContainingType.AllInterfaces.SelectMany(contract => contract.GetMembers())
            .Any(member =>
                KnownApis.RoleOf(member) == Role.Recycle && method.SameAs(method.ContainingType.FindImplementationForInterfaceMember(member))
            );

    /// <summary>Whether the member that clears also fills the buffer without bound, hands it out, or drains what others put in.</summary>
    private static bool IsReused(Scope scope, Body body, ISymbol field, Trail trail)
    {
        bool Fills(Trail uses) => uses.Uses.Exists(use => use.Effect == Effect.Unknown || Cuts.IsBulkAdd(scope, use, null));
        return Fills(trail)
            || trail.Escapes.Exists(escape => escape.Fate == Fate.Returned && escape.Value.Wrapping.IsBare)
            || (
                !trail.Uses.Exists(use => use.Effect.Grows())
                && body.References(field).Skip(1).Any()
                && (field as IFieldSymbol)?.Type.IsIn(Family.Hashed) == false
                && body.References(field)
                    .Any(reference => reference.Parent is not ILockOperation && reference.MemberOn().RoleOf() is not (Role.Clear or Role.Length))
            );
    }

    private static bool IsCappedByOwner(Scope scope, ISymbol field, Family family) =>
        scope.Remember("capped", field, (int)family, own =>
            own.Sources.Users(field, own.Cancellation).Any(user => IsCapped(own, user, family, field))
        );

    private static bool IsCapped(Scope scope, Body body, Family family, ISymbol? field) =>
        scope.Remember("caps", (body, field), (int)family, own =>
            Upkeep.Tending(own, body, family).Exists(check => Upkeep.MayBe(own, check.Receiver(), field))
            || body.Properties.Any(length =>
                length.IsLength()
                && IsComparedWithCap(length)
                && (
                    length.Receiver()?.Type is { } type
                    && (
                        type.IsIn(family)
                            ? Upkeep.MayBe(own, length.Receiver(), field)
                            : !type.IsIn(Family.Mutable) && length.Receiver() is not IMemberReferenceOperation
                    )
                )
            )
        );

    private static bool IsComparedWithCap(IOperation length) =>
        length.Consumer() switch
        {
            IBinaryOperation { OperatorKind: >= BinaryOperatorKind.Equals and <= BinaryOperatorKind.GreaterThan } test => (
                test.LeftOperand.Contains(length) ? test.RightOperand : test.LeftOperand
            ).Bare()
                is var limit
                && (
                    limit.Constant() >= SmallestCap
                    || (limit.Constant() is null && limit.Variable() is IFieldSymbol or IParameterSymbol or IPropertySymbol && !limit.IsLength())
                ),
            IIsPatternOperation { Pattern: IRelationalPatternOperation limit } => limit.Value.Constant() >= SmallestCap,
            _ => false,
        };
}
