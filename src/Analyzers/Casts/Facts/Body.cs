namespace Snugcast.Analyzers.Casts;

/// <summary>An index of one member's code, built in one pass when a site in it is first judged.</summary>
internal sealed class Body
{
    private readonly Dictionary<ISymbol, Variable> _variables = new(SymbolEqualityComparer.Default);

    public Body(IOperation root)
    {
        Flow = new Flow(this);
        foreach (IOperation operation in root.Descendants())
        {
            if (operation is IVariableDeclaratorOperation { Parent: IVariableDeclarationOperation } declarator)
            {
                Entry(declarator.Symbol).IsDeclared = true;
                if (declarator.Initializer is { } initializer)
                    Entry(declarator.Symbol).Writes.Add((declarator, initializer.Value));
            }
            else if (operation.Variable() is { } symbol)
            {
                Record(symbol, operation);
                MindsByteOrder |= symbol is IFieldSymbol { Name: nameof(BitConverter.IsLittleEndian) } && symbol.ContainingType.Is("System.BitConverter");
            }
        }
    }

    public Flow Flow { get; }

    public bool MindsByteOrder { get; }

    public GuardIndex Guards { get; } = new();

    /// <summary>Every mention of a local, a parameter, a static field or a field of <c>this</c>.</summary>
    public IReadOnlyList<IOperation> References(ISymbol symbol) => _variables.TryGetValue(symbol, out Variable? variable) ? variable.References : [];

    /// <summary>Where a variable may change, each with its new value if that is plain to see. A ref local changes when it is pointed elsewhere.</summary>
    public IReadOnlyList<(IOperation At, IOperation? Value)> Writes(ISymbol symbol) => _variables.TryGetValue(symbol, out Variable? variable) ? variable.Writes : [];

    /// <summary>Whether a local gets every value that it has from <see cref="Writes"/>, unlike one that a pattern or a loop declares.</summary>
    public bool IsDeclared(ISymbol local) => _variables.TryGetValue(local, out Variable? variable) && variable.IsDeclared;

    /// <summary>The one value that a local ever has.</summary>
    public IOperation? Definition(ISymbol local) => IsDeclared(local) && Writes(local) is [var only] ? only.Value : null;

    private static bool MayChange(IOperation reference) => reference.Parent switch
    {
        IAssignmentOperation assignment => assignment.Target == reference || assignment is ISimpleAssignmentOperation { IsRef: true },
        IArgumentOperation argument => argument.Parameter?.RefKind is RefKind.Ref or RefKind.Out,
        IVariableInitializerOperation initializer => initializer.Parent is IVariableDeclaratorOperation { Symbol.IsRef: true },
        ITupleOperation or IConditionalOperation { IsRef: true } => MayChange(reference.Parent),
        IIncrementOrDecrementOperation or IAddressOfOperation or IDeclarationExpressionOperation => true,
        _ => false,
    };

    private Variable Entry(ISymbol symbol) => _variables.TryGetValue(symbol, out Variable? variable) ? variable : _variables[symbol] = new Variable();

    private void Record(ISymbol symbol, IOperation reference)
    {
        Variable variable = Entry(symbol);
        variable.References.Add(reference);
        bool isRef = symbol is ILocalSymbol { IsRef: true } or IParameterSymbol { RefKind: not RefKind.None };
        if (reference.Parent is ISimpleAssignmentOperation assignment && assignment.Target == reference)
        {
            if (assignment.IsRef == isRef)
                variable.Writes.Add((reference, assignment.Value));
        }
        else if (!isRef && MayChange(reference))
        {
            variable.Writes.Add((reference, null));
        }
    }

    private sealed class Variable
    {
        public List<IOperation> References { get; } = [];

        public List<(IOperation, IOperation?)> Writes { get; } = [];

        public bool IsDeclared { get; set; }
    }
}
