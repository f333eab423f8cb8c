using Snugcast.Analyzers.Compiler;

namespace Snugcast.Analyzers.Tests.Casts;

public class ObjectCastTests
{
    private static readonly string[] Types =
    [
        "int[]", "uint[]", "float[]", "byte[]", "sbyte[]", "bool[]", "char[]", "ushort[]", "nint[]", "nuint[]", "long[]", "DayOfWeek[]", "int[,]", "int[][]", "uint[][]",
        "object[]", "string[]", "Uri[]", "string", "List<int>", "List<uint>", "List<string>", "List<object>", "Queue<int>", "PriorityQueue<int, int>", "PriorityQueue<uint, int>",
        "Func<string>", "Func<object>", "Func<int>", "Func<uint>", "Action<string>", "Action<object>", "Action", "MemoryStream",
    ];

    private static readonly string[] Abstractions =
        ["object", "Array", "Delegate", "Stream", "IDisposable", "IEnumerable<int>", "IList<uint>", "IEnumerable<object>", "IList<object>", "IComparable<string>", "IEnumerable<char>"];

    [Fact]
    public void A_cast_is_impossible_just_when_the_runtime_has_no_such_object()
    {
        string[] all = [.. Types, .. Abstractions];
        var compilation = Code.Compile(Code.Members(string.Concat(all.Select((type, index) => $"public {type} F{index};"))));
        Type loaded = Code.Load(Code.Emit(compilation)).GetType("Program");
        var types = all.Select((_, index) => (
            Symbol: ((Microsoft.CodeAnalysis.IFieldSymbol)compilation.GetTypeByMetadataName("Program").GetMembers($"F{index}")[0]).Type,
            Real: loaded.GetField($"F{index}").FieldType)).ToArray();

        foreach (var from in types.Take(Types.Length))
        {
            foreach (var to in types)
            {
                // A class that is not sealed may have a subclass with any interface.
                bool possible = (to.Real.IsInterface && !from.Real.IsSealed) || types.Any(witness => from.Real.IsAssignableFrom(witness.Real) && to.Real.IsAssignableFrom(witness.Real));
                bool judged = RuntimeCasts.CanBeBoth(from.Symbol, to.Symbol);
                Assert.True(judged == possible || (judged && from.Real == typeof(object[])), $"{from.Real} as {to.Real}: judged {judged}");
                Assert.Equal(judged, RuntimeCasts.CanBeBoth(to.Symbol, from.Symbol));
            }
        }
    }
}
