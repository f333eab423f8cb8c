using System.Runtime.CompilerServices;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;

namespace Snugcast.Analyzers.FixPlans;

/// <summary>
/// What fix plans ask of a whole member. It is read once, or a member with many faults would take quadratic time.
/// </summary>
internal sealed class CodeIndex
{
    private static readonly ConditionalWeakTable<IOperation, CodeIndex> Known = new();

    private readonly Dictionary<ISymbol, List<IOperation>> _mentions = new(SymbolEqualityComparer.Default);

    private CodeIndex(IOperation member)
    {
        foreach (IOperation part in member.Descendants())
        {
            Pins |= KnownApis.Of(part.Member())?.MemoryOp is MemoryOp.Pin or MemoryOp.AsPointer;
            if (part.Variable() is not { } variable)
                continue;
            if (
                variable is ILocalSymbol local
                && IsCapturedForOtherCode(part, local)
                && !Captured.Exists(local.Type.SameAs)
            )
                Captured.Add(local.Type);
            if (!_mentions.TryGetValue(variable, out List<IOperation>? mentions))
                _mentions[variable] = mentions = [];
            mentions.Add(part);
        }
    }

    /// <summary>Whether the member pins anything, or takes its address.</summary>
    public bool Pins { get; }

    /// <summary>The types of the locals that a lambda uses, unless that only serves a collection or a query.</summary>
    public List<ITypeSymbol> Captured { get; } = [];

    /// <summary>The index of the member that an operation is in.</summary>
    public static CodeIndex Around(IOperation operation) =>
        operation.Parent is { } parent ? Around(parent) : Known.GetValue(operation, member => new(member));

    /// <summary>Every mention of a local or a parameter, in the order written.</summary>
    public IReadOnlyList<IOperation> Mentions(ISymbol variable) =>
        _mentions.TryGetValue(variable, out List<IOperation>? mentions) ? mentions : [];

    private static bool IsCapturedForOtherCode(IOperation use, ILocalSymbol local) =>
        Motion
            .Between(use, null)
            .TakeWhile(outer => !outer.Syntax.Span.Contains(local.Locations[0].SourceSpan))
            .Any(outer =>
                outer is IAnonymousFunctionOperation
                && outer
                    .Parent?.Parent?.Parent.Member()
                    ?.ContainingType.IsIn(Family.Growable | Family.Enumerable | Family.Snug) != true
            );
}
