using System.Runtime.CompilerServices;
using Snugcast.Analyzers.Compiler;

namespace Snugcast.Analyzers.Apis;

/// <summary>
/// Every member of other assemblies that the analyzers know. A new one is a word in a row. In each column the first row
/// that fits wins.
/// </summary>
internal static partial class KnownApis
{
    private static readonly Dictionary<string, List<Api>> Members = ByName<Api>(
        [.. MemoryRows(), .. CollectionRows(), .. CollectionTraitRows(), .. QueryRows(), .. DemandRows()],
        api => api.Names
    );
    private static readonly Dictionary<string, List<TypeRow>> Types = ByName(TypeRows(), row => row.Names);

    /// <summary>The rows that a member of this name may have. Null for nearly every name in a program.</summary>
    public static List<Api>? Named(string name) => Members.TryGetValue(name, out List<Api>? rows) ? rows : null;

    public static Api? Of(ISymbol? member)
    {
        if (member is null || Named(member.Name) is not { } rows)
            return null;

        Api? memory = null,
            collection = null,
            answer = null;
        (Family family, ApiTrait traits, TypeDemand demand) = (
            FamilyOf(member.ContainingType),
            ApiTrait.None,
            TypeDemand.None
        );
        foreach (Api api in rows)
        {
            if (
                (api.Owner is null ? (api.Families & family) == 0 : !IsOwner(api.Owner, member.ContainingType))
                || (api.When is not null && !(member is IMethodSymbol method && api.When(method)))
            )
                continue;
            (traits, demand) = (traits | api.Traits, demand == TypeDemand.None ? api.Demand : demand);
            if (api.MemoryOp != MemoryOp.None)
                memory ??= api;
            else if (api.CollectionOp != CollectionOp.None)
                collection ??= api;
            else if (api.QueryOp != QueryOp.None || api.Demand != TypeDemand.None)
                answer ??= api;
        }

        return (memory ?? collection ?? answer) is { } first
            ? first with
            {
                CollectionOp = collection?.CollectionOp ?? CollectionOp.None,
                QueryOp = answer?.QueryOp ?? QueryOp.None,
                Comparison = answer?.Comparison ?? BinaryOperatorKind.None,
                Traits = traits,
                Demand = demand,
            }
            : null;
    }

    /// <summary>Whether a call that is spelled so may be a site. A null receiver may be any.</summary>
    public static bool MayBeSite(Api api, string? receiver) =>
        (api.IsSite || api.IsRaw) && (api.Owner == Toolkit || api.Subject != 0 || api.MayBeSpelledOn(receiver));

    /// <summary>Whether a static member may be called on a receiver of this name. A null receiver may be any.</summary>
    public static bool MayBeSpelledOn(this Api api, string? receiver) =>
        receiver is null || api.Owner!.EndsWith($".{receiver}", StringComparison.Ordinal);

    /// <summary>Whether a member of this name may be such an operation.</summary>
    public static bool MayBe(string name, CollectionOp op) => Named(name) is { } rows && Has(rows, op);

    /// <summary>Whether a constructor of a generic type of this name may be such an operation.</summary>
    public static bool Constructs(string? type, Predicate<Api> isWanted) =>
        Members[WellKnownMemberNames.InstanceConstructorName]
            .Exists(api => isWanted(api) && api.Owner!.EndsWith($".{type}`1", StringComparison.Ordinal));

    [MethodImpl(Hot.Path)]
    public static Family FamilyOf(ITypeSymbol? type)
    {
        if (type is INamedTypeSymbol && Types.TryGetValue(type.Name, out List<TypeRow>? rows))
        {
            foreach (TypeRow row in rows)
            {
                if (type.OriginalDefinition.ContainingSymbol.IsNamed(row.Container))
                    return row.Family;
            }
        }

        return Family.None;
    }

    /// <summary>Whether a type of this name may be a collection that can grow, or a view of a buffer.</summary>
    public static bool NamesCollection(string type) =>
        Types.TryGetValue(type, out List<TypeRow>? rows) && (rows[0].Family & (Family.Reusable | Family.Memory)) != 0;

    public static bool IsIn(this ITypeSymbol? type, Family families) => (FamilyOf(type) & families) != 0;

    /// <summary>The family of a type, or of the collection that it derives from.</summary>
    public static Family KindOf(ITypeSymbol? type)
    {
        Family family = Family.None;
        for (; type is not null && family == Family.None; type = type.TypeKind == TypeKind.Class ? type.BaseType : null)
            family = FamilyOf(type);
        return family;
    }

    /// <summary>Whether code that holds a collection as this type is not meant to change it.</summary>
    public static bool IsReadOnlyCollection(this ITypeSymbol? type) =>
        type.IsIn(Family.Collection | Family.Holder) && (type!.Name == "IEnumerable" || type.Name.Contains("ReadOnly"));

    public static bool IsLazyOperator(this CollectionOp op) =>
        op is >= CollectionOp.Filter and <= CollectionOp.Doubling;

    private static bool Has(List<Api> rows, CollectionOp op) => rows.Exists(api => api.CollectionOp == op);

    private static bool IsOwner(string owner, INamedTypeSymbol? type)
    {
        for (; type is not null; type = type.BaseType)
        {
            if (
                owner[owner.Length - 1] == '.'
                    ? type.FullName().StartsWith(owner, StringComparison.Ordinal)
                    : type.Is(owner)
            )
                return true;
        }

        return false;
    }

    private static Dictionary<string, List<TRow>> ByName<TRow>(TRow[] rows, Func<TRow, string> names)
        where TRow : class
    {
        var index = new Dictionary<string, List<TRow>>(StringComparer.Ordinal);
        foreach (TRow row in rows)
        {
            foreach (string name in names(row).Split(' '))
                (index.TryGetValue(name, out var found) ? found : index[name] = []).Add(row);
        }

        return index;
    }

    private sealed record TypeRow(Family Family, string Container, string Names);
}
