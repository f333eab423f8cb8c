using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Graphs;

namespace Snugcast.Analyzers.Capacity.Facts;

/// <summary>
/// The types whose instances a compilation keeps for good: in a static, in a thread-static or in a pool.
/// </summary>
internal sealed class LongLivedOwners
{
    private readonly Dictionary<ISymbol, List<ISymbol>> _holders = new(SymbolEqualityComparer.Default);

    /// <summary>The types that some object has a field of.</summary>
    private readonly HashSet<ISymbol> _inObjects = new(SymbolEqualityComparer.Default);

    private LongLivedOwners(CompilationCache cache)
    {
        foreach (INamedTypeSymbol type in Symbols.TypesIn(cache.Compilation.Assembly.GlobalNamespace))
        {
            foreach (IFieldSymbol field in type.GetMembers().OfType<IFieldSymbol>())
            {
                if (
                    (
                        field.IsStatic
                        || field.Type.IsIn(Family.Pool)
                        || field.Type.IsConcurrentBag()
                        || field.Type.IsThreadLocal()
                    )
                    && Held(field.Type) is { IsAbstract: false } held
                    && cache.Sources.Declares(held)
                    && IsForGood(field, held)
                )
                    (_holders.TryGetValue(held, out var known) ? known : _holders[held] = []).Add(field);
                else if (field is { IsStatic: false, Type.TypeKind: TypeKind.Class })
                    _inObjects.Add(field.Type.OriginalDefinition);
            }
        }
    }

    /// <summary>How long the instances of a type live. Null if nothing shows that they stay.</summary>
    public static ReuseKind? KindOf(CompilationCache cache, INamedTypeSymbol type)
    {
        if (type.IsResettable())
            return ReuseKind.Pooled;
        LongLivedOwners owners = cache.Remember(typeof(LongLivedOwners), () => new LongLivedOwners(cache));
        if (!owners._holders.TryGetValue(type.OriginalDefinition, out List<ISymbol>? holders))
            return null;

        // One static instance does not make a type long-lived if the program also has others, in further statics or in
        // objects.
        var kinds = holders.ConvertAll(holder =>
            IsPool(((IFieldSymbol)holder).Type) ? ReuseKind.Pooled : KindOf(holder)
        );
        return
            kinds.Max() != ReuseKind.Static
            || (kinds.Count == 1 && !owners._inObjects.Contains(type.OriginalDefinition))
            ? kinds.Max()
            : null;
    }

    /// <summary>That of what a static holds.</summary>
    public static ReuseKind KindOf(ISymbol holder) =>
        holder.Attribute("System.ThreadStaticAttribute") is not null || ((holder as IFieldSymbol)?.Type).IsThreadLocal()
            ? ReuseKind.ThreadStatic
            : ReuseKind.Static;

    /// <summary>
    /// Whether a static keeps one object for good. One that other code assigns only holds the current one of many,
    /// unless it is a singleton.
    /// </summary>
    private static bool IsForGood(IFieldSymbol holder, INamedTypeSymbol held) =>
        !holder.IsConst
        && (
            holder.IsReadOnly
            || IsPool(holder.Type)
            || KindOf(holder) == ReuseKind.ThreadStatic
            || holder.ContainingType.OriginalDefinition.SameAs(held)
        );

    /// <summary>
    /// Whether a collection is a pool. A bag or a stack has no order that matters, so the objects that wait in one are
    /// spares.
    /// </summary>
    private static bool IsPool(ITypeSymbol type) => type.IsIn(Family.Pool | Family.Stack) || type.IsConcurrentPile();

    private static INamedTypeSymbol? Held(ITypeSymbol type) =>
        (
            type is INamedTypeSymbol { TypeArguments: [var inner] }
            && (IsPool(type) || type.IsThreadLocal() || type.IsLazy())
                ? inner
                : type
        ).OriginalDefinition as INamedTypeSymbol;
}

/// <summary>Why a buffer stays, the surest reason last.</summary>
internal enum ReuseKind
{
    Static,

    /// <summary>It is put in a static after each use.</summary>
    Spare,

    /// <summary>A loop that runs until the program stops has it.</summary>
    Worker,
    Pooled,
    ThreadStatic,
}
