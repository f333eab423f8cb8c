namespace Snugcast.Analyzers.Capacity;

/// <summary>What one use does to a collection.</summary>
internal enum Effect
{
    Read,
    Add,
    AddMany,
    RemoveOne,
    RemoveMany,
    Clear,
    SetLength,
    Reserve,
    SetCapacity,
    Trim,

    /// <summary>Its capacity is compared with something: the author watches it.</summary>
    CheckCapacity,

    /// <summary>It is handed to an object pool.</summary>
    Recycle,

    /// <summary>Code that cannot be read may change it.</summary>
    Unknown,
}

internal static class Effects
{
    /// <summary>The effect of a call or property on its receiver.</summary>
    public static Effect Of(IOperation member) =>
        member.RoleOf() switch
        {
            Role.Add => AppendsText(member) ? Effect.AddMany : Effect.Add,
            Role.AddMany => Effect.AddMany,
            Role.RemoveOne => Effect.RemoveOne,
            Role.RemoveWhere or Role.RemoveAllOf or Role.RemoveRange => Effect.RemoveMany,
            Role.Clear => Effect.Clear,
            Role.SetLength => member.Operand(0).Constant() == 0 ? Effect.Clear : Effect.SetLength,
            Role.Length when member.AssignedValue() is { } length => length.Constant() == 0 ? Effect.Clear : Effect.SetLength,
            Role.Trim or Role.DemandFull => Effect.Trim,
            Role.Reserve or Role.ReserveExact => IsCompared(member) ? Effect.CheckCapacity : Effect.Reserve,
            Role.Capacity when member.IsWritten() => Effect.SetCapacity,
            Role.Capacity when IsCompared(member) => Effect.CheckCapacity,
            _ => SetsKey(member) ? Effect.Add : Effect.Read,
        };

    /// <summary>The new length or capacity that a call or an assigned property asks for.</summary>
    public static IOperation? Amount(IOperation member) => member.AssignedValue()?.Bare() ?? member.Operand(0);

    public static bool Grows(this Effect effect) => effect is Effect.Add or Effect.AddMany;

    public static bool Removes(this Effect effect) => effect is Effect.RemoveOne or Effect.RemoveMany or Effect.Clear or Effect.SetLength;

    /// <summary>Whether it may give capacity back, or shows that the author does.</summary>
    public static bool Tends(this Effect effect) => effect is Effect.Trim or Effect.SetCapacity or Effect.CheckCapacity;

    private static bool AppendsText(IOperation call) =>
        call.Type.IsIn(Family.StringBuilder)
        && call.Arguments()
            .Any(argument =>
                !argument.Value.ConstantValue.HasValue && argument.Value.Type is { SpecialType: SpecialType.System_String or SpecialType.None }
            );

    private static bool SetsKey(IOperation member) =>
        member is IPropertyReferenceOperation { Property.IsIndexer: true } indexer
        && indexer.Property.ContainingType.Arity == 2
        && member.IsWritten();

    private static bool IsCompared(IOperation value) =>
        value
            .Ancestors()
            .FirstOrDefault(outer => outer is not (IConversionOperation or IBinaryOperation { Type.SpecialType: not SpecialType.System_Boolean }))
            is IBinaryOperation
                or IIsPatternOperation
                or IPropertySubpatternOperation
                or IVariableInitializerOperation;
}
