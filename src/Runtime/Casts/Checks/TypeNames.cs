using Snugcast.Layouts;

namespace Snugcast;

/// <summary>Names a type in a message, as C# does.</summary>
internal static class TypeNames
{
    private static readonly Dictionary<Type, string> Keywords = new()
    {
        [typeof(bool)] = "bool",
        [typeof(byte)] = "byte",
        [typeof(sbyte)] = "sbyte",
        [typeof(char)] = "char",
        [typeof(short)] = "short",
        [typeof(ushort)] = "ushort",
        [typeof(int)] = "int",
        [typeof(uint)] = "uint",
        [typeof(long)] = "long",
        [typeof(ulong)] = "ulong",
        [typeof(nint)] = "nint",
        [typeof(nuint)] = "nuint",
        [typeof(float)] = "float",
        [typeof(double)] = "double",
        [typeof(decimal)] = "decimal",
        [typeof(string)] = "string",
        [typeof(object)] = "object",
    };

    public static string Of(Layout layout) => Of((Type)layout.Type!);

    public static string Of(Type type) =>
        Keywords.TryGetValue(type, out string? keyword) ? keyword
        : type.IsArray ? $"{Of(type.GetElementType()!)}[{new string(',', type.GetArrayRank() - 1)}]"
        : Nullable.GetUnderlyingType(type) is { } value ? $"{Of(value)}?"
        : IsTuple(type) && type.GenericTypeArguments.Length > 1 ? $"({List(Items(type))})"
        : OwnArguments(type) is [_, ..] arguments ? $"{type.Name.Split('`')[0]}<{List(arguments)}>"
        : type.Name;

    private static bool IsTuple(Type type) =>
        type.Namespace == "System" && type.Name.StartsWith("ValueTuple`", StringComparison.Ordinal);

    private static IEnumerable<Type> Items(Type tuple) =>
        tuple.GenericTypeArguments is [_, _, _, _, _, _, _, var rest] && IsTuple(rest)
            ? tuple.GenericTypeArguments.Take(7).Concat(Items(rest))
            : tuple.GenericTypeArguments;

    /// <summary>A nested type lists those of its outer types first.</summary>
    private static Type[] OwnArguments(Type type) =>
        [.. type.GenericTypeArguments.Skip(type.DeclaringType?.GetGenericArguments().Length ?? 0)];

    private static string List(IEnumerable<Type> types) => string.Join(", ", types.Select(Of));
}
