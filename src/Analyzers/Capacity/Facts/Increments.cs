namespace Snugcast.Analyzers.Capacity;

/// <summary>How a size changes from one turn of a loop to the next.</summary>
internal enum Trend
{
    /// <summary>It may be geometric.</summary>
    Unknown,

    /// <summary>It does not depend on how much has been added.</summary>
    Flat,

    /// <summary>The collection's own size.</summary>
    Own,

    /// <summary>The collection's own size, or a counter, plus something flat.</summary>
    Stepped,
}

/// <summary>Reads a size expression for one collection, over the turns of one loop or the calls of one method.</summary>
internal sealed class Increments(Scope scope, IOperation collection, IOperation turn)
{
    private readonly Body _body = scope.BodyOf(turn);
    private int _budget = 64;

    public bool IsOwnSize(IOperation size) =>
        size.Bare() is var read && read.RoleOf() is Role.Length or Role.Capacity or Role.Position && read.Receiver().IsSamePlace(collection);

    public Trend Of(IOperation size) =>
        _budget-- <= 0
            ? Trend.Unknown
            : size.Bare() switch
            {
                { ConstantValue.HasValue: true } => Trend.Flat,
                var own when IsOwnSize(own) => Trend.Own,
                IBinaryOperation binary => Combine(binary.OperatorKind, Of(binary.LeftOperand), Of(binary.RightOperand)),
                IIncrementOrDecrementOperation { Kind: OperationKind.Increment } step => Of(step.Target),
                var length when length.IsLength() => length.Receiver() is IInstanceReferenceOperation ? OfVariable(length) : Trend.Flat,
                var read when read.Variable() is not null => OfVariable(read),
                IAwaitOperation awaited => Of(awaited.Operation),

                // What another object reports, such as the bytes that a stream has read, is no growth factor.
                IInvocationOperation
                {
                    Instance: { } other,
                    TargetMethod: { MethodKind: MethodKind.Ordinary, DeclaringSyntaxReferences.IsEmpty: true }
                } when !other.IsSamePlace(collection) => Trend.Flat,
                IInvocationOperation call
                    when call.TargetMethod.DeclaringSyntaxReferences.IsEmpty
                        && call.Arguments.All(argument => !argument.Value.Type.IsInteger() || Of(argument.Value) == Trend.Flat)
                        && !call.Mentions(collection) => Trend.Flat,
                _ => Trend.Unknown,
            };

    /// <summary>Whether an expression names the same storage on every turn. <paramref name="allowed"/> are the writes that do not count.</summary>
    public bool IsInvariant(IOperation? place, Func<IOperation, bool>? allowed = null) =>
        _budget-- > 0
        && place?.Bare() switch
        {
            null or IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance } or { ConstantValue.HasValue: true } =>
                true,
            IArrayElementReferenceOperation element => IsInvariant(element.ArrayReference) && element.Indices.All(index => IsInvariant(index)),
            IPropertyReferenceOperation { Property.IsIndexer: true } element => IsInvariant(element.Instance)
                && element.Arguments.All(index => IsInvariant(index.Value)),
            IPropertyReferenceOperation { Property: var property } when !IsStorage(property) => false,
            ILocalReferenceOperation local when IsDeclaredInTurn(local.Local) => false,
            var read => read.Variable() is { } variable
                && IsInvariant((read as IMemberReferenceOperation)?.Instance)
                && Writes(variable)?.TrueForAll(write => allowed?.Invoke(write) == true) == true
                && !IsWrittenByCallee(variable, allowed),
        };

    private static Trend Combine(BinaryOperatorKind operation, Trend left, Trend right) =>
        (operation, left, right) switch
        {
            (_, Trend.Flat, Trend.Flat) => Trend.Flat,
            (BinaryOperatorKind.Add, Trend.Own or Trend.Stepped, Trend.Flat) or (BinaryOperatorKind.Add, Trend.Flat, Trend.Own or Trend.Stepped) =>
                Trend.Stepped,
            (BinaryOperatorKind.Subtract, Trend.Stepped, Trend.Flat) => Trend.Stepped,
            _ => Trend.Unknown,
        };

    private Trend OfVariable(IOperation read)
    {
        if (
            read.Variable() is not { } variable
            || (variable is IPropertySymbol property && read.Receiver() is IInstanceReferenceOperation && !IsStorage(property))
            || Writes(variable) is not { } writes
        )
            return Trend.Unknown;
        if (variable is ILocalSymbol local && IsDeclaredInTurn(local))
            return _body.Resolve(read) is var value && value != read ? Of(value)
                : _body.Values(local).Count == 0 ? Trend.Flat
                : Trend.Unknown;
        if (writes.Count == 0)
            return variable is ILocalSymbol or IParameterSymbol || !IsWrittenByCallee(variable, null) ? Trend.Flat : Trend.Unknown;
        return writes.TrueForAll(IsStep) ? Trend.Stepped
            : writes.TrueForAll(write => write.AssignedValue() is { } value && Of(value) == Trend.Flat) ? Trend.Flat
            : Trend.Unknown;
    }

    private bool IsStep(IOperation write) =>
        write.Parent switch
        {
            ICompoundAssignmentOperation { OperatorKind: BinaryOperatorKind.Add } add => Of(add.Value) == Trend.Flat,
            var other => other?.Kind == OperationKind.Increment,
        };

    private bool Repeats(IOperation inner) => turn is ILoopOperation loop ? loop.Repeats(inner) : turn.Contains(inner);

    private List<IOperation>? Writes(ISymbol variable) =>
        _body.ReferencesIn(turn, variable)?.FindAll(reference => reference.IsWritten() && Repeats(reference));

    private bool IsDeclaredInTurn(ILocalSymbol local) =>
        local.Locations.Any(declared => turn.Syntax.Span.Contains(declared.SourceSpan))
        && !(turn is IForLoopOperation counting && counting.Locals.Any(local.SameAs));

    /// <summary>A computed property may give another object each time. A settable one is taken to give what was set.</summary>
    private static bool IsStorage(IPropertySymbol property) => property.SetMethod is not null || property.IsAutomatic();

    /// <summary>Whether a method that the turn calls replaces a field, as a flush does.</summary>
    private bool IsWrittenByCallee(ISymbol variable, Func<IOperation, bool>? allowed) =>
        variable is IFieldSymbol { IsReadOnly: false } or IPropertySymbol { IsReadOnly: false }
        && Callees()
            .Exists(code =>
                scope.BodyOf(code).ReferencesIn(code, variable)?.Exists(reference => reference.IsWritten() && allowed?.Invoke(reference) != true)
                != false
            );

    private List<IOperation> Callees() =>
        scope.Remember("callees", turn, 0, own =>
            turn.Descendants()
                .OfType<IInvocationOperation>()
                .Where(call => call.Instance is null or IInstanceReferenceOperation)
                .Select(call => call.TargetMethod.OriginalDefinition)
                .Distinct<IMethodSymbol>(SymbolEqualityComparer.Default)
                .Take(Body.MaxReferences)
                .Select(method => own.Sources.CodeOf(method, own.Cancellation))
                .OfType<IOperation>()
                .ToList()
        );
}
