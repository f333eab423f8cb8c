using Snugcast.Analyzers.Compiler;

namespace Snugcast.Analyzers.Apis;

/// <summary>What a parameter of a known member is for. The framework names each kind the same way everywhere.</summary>
internal enum ParameterRole
{
    None,

    /// <summary>A buffer that gets the result.</summary>
    Output,

    /// <summary>An array that is only read.</summary>
    Input,

    /// <summary>How many elements of the array before it are used.</summary>
    Count,

    /// <summary>The first element of the array before it that is used.</summary>
    Start,

    /// <summary>Whether the new array is pinned.</summary>
    Pinned,

    /// <summary>A value to store, or a factory of one.</summary>
    Stored,

    /// <summary>A value to compare with, or to hand to a factory. It is not stored.</summary>
    NotStored,

    Key,
    KeySelector,
    ResultSelector,
}

// What the names of parameters and methods mean by convention, whichever type declares them.
internal static partial class KnownApis
{
    private static readonly HashSet<string> Readers =
    [
        .. "Contains IndexOf LastIndexOf BinarySearch Exists Find FindAll FindIndex TrueForAll".Split(' '),
        .. "ForEach ConvertAll GetRange GetEnumerator Peek TryPeek ToArray CopyTo".Split(' '),
    ];

    public static ParameterRole Role(this IParameterSymbol? parameter) =>
        parameter?.Name switch
        {
            "destination" or "outputBuffer" or "ciphertext" or "tag" => ParameterRole.Output,
            "inArray" => ParameterRole.Input,
            "size" or "bytes" or "count" => ParameterRole.Count,
            "startIndex" => ParameterRole.Start,
            "pinned" => ParameterRole.Pinned,
            "value" or "factory" => ParameterRole.Stored,
            "comparand" or "comparisonValue" or "factoryArgument" => ParameterRole.NotStored,
            "key" => ParameterRole.Key,
            "keySelector" => ParameterRole.KeySelector,
            "resultSelector" => ParameterRole.ResultSelector,
            _ => ParameterRole.None,
        };

    /// <summary>Whether a method leaves the collection that it is called on as it was.</summary>
    public static bool OnlyReadsReceiver(this IMethodSymbol method) =>
        method.MethodKind == MethodKind.PropertyGet || Readers.Contains(method.Name);

    public static bool TestsMembership(this IMethodSymbol method) =>
        method.Name is "Contains" or "ContainsKey" && method.ContainingType.SpecialType != SpecialType.System_String;

    public static bool CopiesReceiver(this IMethodSymbol method) => method.Name == nameof(Array.CopyTo);

    public static bool TestsEquality(this IMethodSymbol method) =>
        method.Name is nameof(Equals) or nameof(ReferenceEquals);

    public static bool IsAtomic(this IMethodSymbol? method) =>
        method?.ContainingType.Is("System.Threading.Interlocked") == true;

    public static bool HashesReceiver(this IMethodSymbol method) => method.Name == nameof(GetHashCode);
}
