using Microsoft.CodeAnalysis;
using Snugcast.Analyzers.Tests.Casts;

namespace Snugcast.Analyzers.Tests.Engine;

/// <summary>Effects that the calling code does not show: those of attributes and getters.</summary>
public class HiddenEffectTests
{
    [Fact]
    public Task The_arguments_of_a_call_that_the_build_drops_assign_nothing() =>
        Check.Twins("SNUG1001", "", """[Conditional("TRACING")]""", """
            # static void Show(int number) => Console.Write(number);
            int Read()
            {
                var word = new byte[4];
                int at = 0;
                Show(++at);
                return [|Unsafe.ReadUnaligned<int>(ref word[at])|];
            }
            """);

    [Theory]
    [InlineData("struct")]
    [InlineData("class")]
    public Task A_getter_may_move_its_own_cursor(string kind) =>
        Check.Twins("SNUG1001", "At * 2", "At -= 2", $$"""
            {{kind}} Cursor
            {
                public int At;
                public int Peek => #;
            }

            int Read()
            {
                var word = new byte[4];
                var cursor = new Cursor { At = 2 };
                Console.Write(cursor.Peek);
                return [|Unsafe.ReadUnaligned<int>(ref word[cursor.At])|];
            }
            """);

    [Theory]
    [InlineData("Ansi", 1)]
    [InlineData("Unicode", 0)]
    public async Task The_module_sets_how_a_char_is_marshalled(string charSet, int warnings)
    {
        Compilation compilation = Code.Compile($$"""
            {{Code.Usings}}
            [module: DefaultCharSet(CharSet.{{charSet}})]
            struct Key { public char Letter; }
            class Keys { Key Second(ReadOnlySpan<byte> all) => MemoryMarshal.Read<Key>(all.Slice(Marshal.SizeOf<Key>())); }
            """);
        Assert.Equal(Enumerable.Repeat("SNUG1016", warnings), (await Analysis.Warnings(compilation)).Select(warning => warning.Id));
    }
}
