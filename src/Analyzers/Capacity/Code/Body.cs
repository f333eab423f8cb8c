namespace Snugcast.Analyzers.Capacity;

/// <summary>An index of one member's code, built in one pass, so that no site has to walk the member again.</summary>
internal sealed class Body
{
    /// <summary>The most references that one question reads. Past it the answer is unknown, and the rules are silent.</summary>
    public const int MaxReferences = 256;

    private const int MaxAliases = 8;

    private readonly Dictionary<ISymbol, Mentions> _variables = new(SymbolEqualityComparer.Default);

    public Body(IOperation root, CancellationToken cancellation)
    {
        Root = root;
        foreach (IOperation operation in root.DescendantsAndSelf())
        {
            switch (operation.Kind)
            {
                case OperationKind.LocalReference or OperationKind.ParameterReference or OperationKind.FieldReference or OperationKind.PropertyReference:
                    Note(operation);
                    break;
                case OperationKind.VariableDeclarator when operation is IVariableDeclaratorOperation { Initializer.Value: { } value } declarator:
                    Of(declarator.Symbol).Values.Add(value);
                    break;
                case OperationKind.Invocation:
                    cancellation.ThrowIfCancellationRequested();
                    Calls.Add(operation);
                    break;
            }
        }
    }

    public IOperation Root { get; }

    public List<IOperation> Calls { get; } = [];

    /// <summary>The references to properties of other objects, such as a list's count.</summary>
    public List<IOperation> Properties { get; } = [];

    /// <summary>The references from a position on, in source order.</summary>
    public IEnumerable<IOperation> References(ISymbol variable, int from = 0)
    {
        if (!_variables.TryGetValue(variable, out Mentions? mentions))
            yield break;

        List<IOperation> all = mentions.References;
        int low = 0;
        for (int high = all.Count; low < high;)
        {
            int middle = (low + high) / 2;
            (low, high) = all[middle].Syntax.SpanStart < from ? (middle + 1, high) : (low, middle);
        }

        for (; low < all.Count; low++)
            yield return all[low];
    }

    /// <summary>The references inside an operation, or null when there are too many.</summary>
    public List<IOperation>? ReferencesIn(IOperation scope, ISymbol variable) =>
        References(variable, scope.Syntax.SpanStart).TakeWhile(scope.Contains).Take(MaxReferences + 1).ToList() is { Count: <= MaxReferences } found ? found : null;

    /// <summary>What plain assignments and its initializer give to a variable.</summary>
    public IReadOnlyList<IOperation> Values(ISymbol variable) => _variables.TryGetValue(variable, out Mentions? mentions) ? mentions.Values : [];

    /// <summary>Whether something other than a plain assignment writes the variable.</summary>
    public bool IsUpdated(ISymbol variable) => _variables.TryGetValue(variable, out Mentions? mentions) && mentions.IsUpdated;

    /// <summary>The expression behind a chain of locals that are each assigned once.</summary>
    public IOperation Resolve(IOperation expression)
    {
        expression = expression.Bare();
        for (int hops = 0; hops < MaxAliases && expression is ILocalReferenceOperation { Local: var local } && Values(local) is { Count: 1 } only && !IsUpdated(local); hops++)
            expression = only[0].Bare();
        return expression;
    }

    private void Note(IOperation reference)
    {
        if (reference is IPropertyReferenceOperation { Instance: not (null or IInstanceReferenceOperation) })
            Properties.Add(reference);
        if (reference.Variable() is not { } variable)
            return;

        Mentions mentions = Of(variable);

        // Operations come in the order of evaluation, which differs from the text's only in a few short stretches.
        int index = mentions.References.Count, start = reference.Syntax.SpanStart;
        while (index > 0 && mentions.References[index - 1].Syntax.SpanStart > start)
            index--;
        mentions.References.Insert(index, reference);

        if (reference.AssignedValue() is { } value)
            mentions.Values.Add(value);
        else
            mentions.IsUpdated |= reference.IsWritten();
    }

    private Mentions Of(ISymbol variable) => _variables.TryGetValue(variable, out Mentions? found) ? found : _variables[variable] = new Mentions();

    private sealed class Mentions
    {
        public List<IOperation> References { get; } = [];

        public List<IOperation> Values { get; } = [];

        public bool IsUpdated { get; set; }
    }
}
