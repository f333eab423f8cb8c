using System.Runtime.CompilerServices;

namespace Snugcast.Analyzers.Capacity;

/// <summary>An index of one member's code, built in one pass, so that no site has to walk the member again.</summary>
internal sealed class Body
{
    /// <summary>The most references that one question reads. Past it the answer is unknown, and the rules are silent.</summary>
    public const int MaxReferences = 256;

    private const int MaxAliases = 8;

    /// <summary>Most members are asked about a variable or two, which a scan answers faster than a table of them all.</summary>
    private const int MaxScans = 6;

    private readonly List<IOperation> _mentions = [];
    private readonly Dictionary<ISymbol, Mentions> _variables = new(SymbolEqualityComparer.Default);
    private bool _isIndexed;

    [MethodImpl(Hot.Path)]
    public Body(IOperation root, CancellationToken cancellation)
    {
        Root = root;
        foreach (IOperation operation in root.DescendantsAndSelf())
        {
            switch (operation.Kind)
            {
                case OperationKind.LocalReference
                or OperationKind.ParameterReference
                or OperationKind.FieldReference
                or OperationKind.PropertyReference:
                case OperationKind.VariableDeclarator:
                    _mentions.Add(operation);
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
    public IEnumerable<IOperation> Properties =>
        _mentions.Where(mention =>
            mention
                is IPropertyReferenceOperation
            {
                Instance: not (null or IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance })
            }
        );

    /// <summary>The references from a position on, in source order.</summary>
    public IEnumerable<IOperation> References(ISymbol variable, int from = 0)
    {
        List<IOperation> all = Of(variable).References;
        for (int low = Positions.CountBefore(all, reference => reference.Syntax.SpanStart, from); low < all.Count; low++)
            yield return all[low];
    }

    /// <summary>The references inside an operation, or null when there are too many.</summary>
    public List<IOperation>? ReferencesIn(IOperation scope, ISymbol variable) =>
        References(variable, scope.Syntax.SpanStart).TakeWhile(scope.Contains).Take(MaxReferences + 1).ToList() is { Count: <= MaxReferences } found
            ? found
            : null;

    /// <summary>What plain assignments and its initializer give to a variable.</summary>
    public IReadOnlyList<IOperation> Values(ISymbol variable) => Of(variable).Values;

    /// <summary>Whether something other than a plain assignment writes the variable.</summary>
    public bool IsUpdated(ISymbol variable) => Of(variable).IsUpdated;

    /// <summary>The expression behind a chain of locals that are each assigned once.</summary>
    public IOperation Resolve(IOperation expression)
    {
        expression = expression.Bare();
        for (
            int hops = 0;
            hops < MaxAliases
                && expression is ILocalReferenceOperation { Local: var local }
                && Values(local) is { Count: 1 } only
                && !IsUpdated(local);
            hops++
        )
            expression = only[0].Bare();
        return expression;
    }

    private static ISymbol? VariableOf(IOperation mention) =>
        mention.Kind == OperationKind.VariableDeclarator ? ((IVariableDeclaratorOperation)mention).Symbol : mention.Variable();

    private Mentions Of(ISymbol variable)
    {
        lock (_variables)
        {
            if (!_isIndexed && !_variables.ContainsKey(variable))
                Scan(_variables.Count < MaxScans ? variable : null);
            return Entry(variable);
        }
    }

    /// <summary>Notes the mentions of one variable, or of all.</summary>
    [MethodImpl(Hot.Path)]
    private void Scan(ISymbol? only)
    {
        _isIndexed = only is null;
        if (_isIndexed)
            _variables.Clear();

        SymbolKind? kind = only?.Kind;
        foreach (IOperation mention in _mentions)
        {
            bool mayMatch =
                kind is null
                || kind
                    == mention.Kind switch
                    {
                        OperationKind.ParameterReference => SymbolKind.Parameter,
                        OperationKind.FieldReference => SymbolKind.Field,
                        OperationKind.PropertyReference => SymbolKind.Property,
                        _ => SymbolKind.Local,
                    };
            if (mayMatch && VariableOf(mention) is { } variable && (only is null || only.SameAs(variable)))
                Entry(variable).Note(mention);
        }
    }

    private Mentions Entry(ISymbol variable) => _variables.TryGetValue(variable, out Mentions? found) ? found : _variables[variable] = new Mentions();

    private sealed class Mentions
    {
        public List<IOperation> References { get; } = [];

        public List<IOperation> Values { get; } = [];

        public bool IsUpdated { get; private set; }

        public void Note(IOperation mention)
        {
            IOperation? value = mention is IVariableDeclaratorOperation declarator ? declarator.Initializer?.Value : mention.AssignedValue();
            if (value is not null)
                Values.Add(value);
            if (mention is IVariableDeclaratorOperation)
                return;

            // Operations come in the order of evaluation, which differs from the text's only in a few short stretches.
            int index = References.Count,
                start = mention.Syntax.SpanStart;
            while (index > 0 && References[index - 1].Syntax.SpanStart > start)
                index--;
            References.Insert(index, mention);
            IsUpdated |= value is null && mention.IsWritten();
        }
    }
}
