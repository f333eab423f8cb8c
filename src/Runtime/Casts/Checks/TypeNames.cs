namespace Snugcast;

/// <summary>Names a type in a message.</summary>
internal static class TypeNames
{
    public static string Of(Type type) =>
        type.IsConstructedGenericType ? $"{type.Name.Split('`')[0]}<{string.Join(", ", type.GenericTypeArguments.Select(Of))}>" : type.Name;
}
