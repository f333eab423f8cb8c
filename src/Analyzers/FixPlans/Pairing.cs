using Snugcast.Analyzers.Compiler;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.FixPlans;

/// <summary>Pairs the fields of two structs, so that one can be made of the other.</summary>
internal static class Pairing
{
    public const string Tuple = "tuple",
        Constructor = "constructor",
        Initializer = "initializer";

    /// <summary>
    /// The words of <see cref="FixKind.Construct"/>. Null unless names, or else positions, pair all fields with no
    /// doubt.
    /// </summary>
    public static string[]? Of(ITypeSymbol from, Layout source, ITypeSymbol to, Layout target, bool mayUsePositions)
    {
        if (
            Members(from, source) is not { } sources
            || Members(to, target) is not { } targets
            || sources.Count != targets.Count
        )
            return null;

        List<int> order = targets.ConvertAll(wanted =>
            sources.FindIndex(offered => IsSameName(offered.Name, wanted.Name))
        );
        if (order.Contains(-1) || order.Distinct().Count() < order.Count)
        {
            if (!mayUsePositions || order.Where((found, index) => found >= 0 && found != index).Any())
                return null;
            order = [.. Enumerable.Range(0, targets.Count)];
        }

        if (targets.Where((wanted, index) => !wanted.Type.SameAs(sources[order[index]].Type)).Any())
            return null;

        string[] Words(string way, IEnumerable<int> indices) =>
            [way, .. indices.SelectMany(index => new[] { targets[index].Name, sources[order[index]].Name })];
        int IndexOf(IParameterSymbol parameter) =>
            targets.FindIndex(field => IsSameName(field.Name, parameter.Name) && field.Type.SameAs(parameter.Type));
        List<int>? parameters = (to as INamedTypeSymbol)
            ?.InstanceConstructors.Where(constructor => constructor.DeclaredAccessibility == Accessibility.Public)
            .Select(constructor => constructor.Parameters.Select(IndexOf).ToList())
            .FirstOrDefault(indices => indices.Count == targets.Count && !indices.Contains(-1));
        return to.IsTupleType ? Words(Tuple, Enumerable.Range(0, targets.Count))
            : parameters is not null ? Words(Constructor, parameters)
            : Words(Initializer, Enumerable.Range(0, targets.Count));
    }

    private static bool IsSameName(string first, string second) =>
        string.Equals(first, second, StringComparison.OrdinalIgnoreCase);

    /// <summary>The field or property through which each field is used.</summary>
    private static List<(string Name, ITypeSymbol Type)>? Members(ITypeSymbol type, Layout layout)
    {
        if (type is INamedTypeSymbol { IsTupleType: true } tuple)
            return [.. tuple.TupleElements.Select(element => (element.Name, element.Type))];
        if (
            layout.HasOverlap
            || layout.IsBlock
            || layout.Fields.Count == 0
            || layout.Fields.Any(field => field.Count > 1 || field.Name.Length == 0)
        )
            return null;

        var members = new List<(string, ITypeSymbol)>();
        foreach (Field field in layout.Fields)
        {
            switch (type.GetMembers(field.Name))
            {
                case [IFieldSymbol own]:
                    members.Add((own.Name, own.Type));
                    break;
                case [IPropertySymbol property]:
                    members.Add((property.Name, property.Type));
                    break;
                default:
                    return null;
            }
        }

        return members;
    }
}
