using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace Snugcast.Analyzers.Casts;

/// <summary>A place where a variable may change, with its new value if that is plain to see.</summary>
internal sealed record Write(IOperation At, IOperation? Value);

/// <summary>An index of one member's code, built in one pass when a site first asks about a variable.</summary>
internal sealed class Body(IOperation root)
{
    private object? _mindsByteOrder;

    public Flow Flow => field ??= new(this);

    public GuardIndex Guards => field ??= new();

    /// <summary>What one cast analyzer found at a site on behalf of the other. Null for a site with nothing to report.</summary>
    public ConcurrentDictionary<IOperation, Diagnostic?> Settled => field ??= new(concurrencyLevel: 1, capacity: 4);

    public bool MindsByteOrder =>
        (bool)(
            _mindsByteOrder ??= Variables.Keys.Any(symbol =>
                symbol is IFieldSymbol { Name: nameof(BitConverter.IsLittleEndian) } && symbol.ContainingType.Is("System.BitConverter")
            )
        );

    // Threads that race here build equal indexes.
    private Dictionary<ISymbol, Variable> Variables => field ??= Index(root);

    /// <summary>Every mention of a local, a parameter, a static field or a field of <c>this</c>.</summary>
    public IReadOnlyList<IOperation> References(ISymbol symbol) => Variables.TryGetValue(symbol, out Variable? variable) ? variable.References : [];

    /// <summary>A ref local changes when it is pointed elsewhere.</summary>
    public IReadOnlyList<Write> Writes(ISymbol symbol) => Variables.TryGetValue(symbol, out Variable? variable) ? variable.Writes : [];

    /// <summary>Whether a local gets every value that it has from <see cref="Writes"/>, unlike one that a pattern or a loop declares.</summary>
    public bool IsDeclared(ISymbol local) => Variables.TryGetValue(local, out Variable? variable) && variable.IsDeclared;

    /// <summary>The one value that a local ever has.</summary>
    public IOperation? Definition(ISymbol local) => IsDeclared(local) && Writes(local) is [var only] ? only.Value : null;

    [MethodImpl(Hot.Path)]
    private static bool MayChange(IOperation reference) =>
        reference.Parent switch
        {
            IAssignmentOperation assignment => assignment.Target == reference || assignment is ISimpleAssignmentOperation { IsRef: true },
            IArgumentOperation argument => argument.Parameter?.RefKind is RefKind.Ref or RefKind.Out,
            IVariableInitializerOperation initializer => initializer.Parent is IVariableDeclaratorOperation { Symbol.IsRef: true },
            ITupleOperation or IConditionalOperation { IsRef: true } => MayChange(reference.Parent),
            IIncrementOrDecrementOperation or IAddressOfOperation or IDeclarationExpressionOperation => true,
            _ => false,
        };

    [MethodImpl(Hot.Path)]
    private static Dictionary<ISymbol, Variable> Index(IOperation root)
    {
        var variables = new Dictionary<ISymbol, Variable>(SymbolEqualityComparer.Default);
        Variable Entry(ISymbol symbol) => variables.TryGetValue(symbol, out Variable? variable) ? variable : variables[symbol] = new Variable();
        foreach (IOperation operation in root.Descendants())
        {
            if (
                operation.Kind == OperationKind.VariableDeclarator
                && operation is IVariableDeclaratorOperation { Parent: IVariableDeclarationOperation } declarator
            )
            {
                Entry(declarator.Symbol).IsDeclared = true;
                if (declarator.Initializer is { } initializer)
                    Entry(declarator.Symbol).Writes.Add(new(declarator, initializer.Value));
            }
            else if (operation.Variable() is { } symbol)
            {
                Record(Entry(symbol), symbol, operation);
            }
        }

        return variables;
    }

    [MethodImpl(Hot.Path)]
    private static void Record(Variable variable, ISymbol symbol, IOperation reference)
    {
        variable.References.Add(reference);
        bool isRef = symbol is ILocalSymbol { IsRef: true } or IParameterSymbol { RefKind: not RefKind.None };
        if (reference.Parent is ISimpleAssignmentOperation assignment && assignment.Target == reference)
        {
            if (assignment.IsRef == isRef)
                variable.Writes.Add(new(reference, assignment.Value));
        }
        else if (!isRef && MayChange(reference))
        {
            variable.Writes.Add(new(reference, null));
        }
    }

    private sealed class Variable
    {
        public List<IOperation> References { get; } = [];

        public List<Write> Writes { get; } = [];

        public bool IsDeclared { get; set; }
    }
}
