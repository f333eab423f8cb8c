using Microsoft.CodeAnalysis;

namespace Snugcast.Analyzers.Tests.Laws;

/// <summary>Guards the engine's cost by its count of operations, which is the same on every machine.</summary>
public class CostTests
{
    private static readonly Dictionary<string, Func<int, string>> Shapes = new()
    {
        ["statements before a site"] = _ => "n = n / 3 + 5;",
        ["a fault on each of many locals"] = i => $"int x{i} = n; sum += Unsafe.As<int, long>(ref x{i});",
        ["a guard before each read"] = i => $"if (bytes.Length < {i} + 4) return; sum += Unsafe.ReadUnaligned<long>(ref bytes[{i}]);",
        ["branches that each move an offset"] = i => $"if (rows[{i}] > 0) n += {i}; sum += Unsafe.ReadUnaligned<long>(ref bytes[n]);",
        ["stores into one buffer that is sent"] = _ => "MemoryMarshal.Write(bytes, in padded); stream.Write(bytes);",
        ["loops that each overrun"] = _ => "for (int i = 0; i < bytes.Length; i += 4) sum += Unsafe.ReadUnaligned<long>(ref bytes[i]);",
        ["calls of one generic helper"] = _ => "sum += Bits((byte)n);",
        ["filtered lists that are kept"] = i => $"var list{i} = rows.ToList(); list{i}.RemoveAll(row => row > n); kept = list{i};",
        ["lambdas that are kept"] = _ => "later += () => sum += Unsafe.ReadUnaligned<long>(ref bytes[n]);",
        ["lambdas that are called"] = i => $"Func<byte[], long> read{i} = b => Unsafe.ReadUnaligned<long>(ref b[0]); sum += read{i}(new byte[4]);",
        ["local functions that call each other"] = i => $"long Step{i + 1}(byte[] b) => Step{i}(b) + Step{i}(b); sum += Step{i + 1}(bytes);",
        ["callers of one helper"] = i => $"}} void Caller{i}() {{ sum += First(new byte[4]);",
        ["callers of callers"] = i => $"}} long Level{i + 1}(byte[] b) => Level{i}(b); void Caller{i}() {{ sum += Level{i + 1}(new byte[4]) + Level0(new byte[8]);",
    };

    public static TheoryData<string> Names => [.. Shapes.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Ten_times_the_code_costs_at_most_twelve_times_the_operations(string shape)
    {
        long small = Operations(Shapes[shape], 100);
        Assert.InRange(Operations(Shapes[shape], 1000), 2 * small, 12 * small);
    }

    [Fact]
    public void Code_with_no_cast_and_no_collection_costs_no_operation() =>
        Assert.Equal(0, Examination.Of(Code.Compile(Code.Members("int Sum(int[] rows) { int sum = 0; foreach (int row in rows) sum += row; return sum; }"))).Operations);

    [Fact]
    public void A_plain_guarded_read_costs_few_operations()
    {
        string read = "long Read(byte[] b) => b.Length < 8 ? 0 : Unsafe.ReadUnaligned<long>(ref b[0]);";
        Assert.InRange(Examination.Of(Code.Compile(Code.Members(read))).Operations, 1, 50);
    }

    private static long Operations(Func<int, string> statement, int count)
    {
        Compilation compilation = Code.Compile(Code.Members($$"""
            struct Padded { public byte Kind; public int Value; }
            long sum; List<int> kept; Action later;
            static int Bits<T>(T value) => Unsafe.As<T, int>(ref value);
            static long First(byte[] b) => Unsafe.ReadUnaligned<long>(ref b[0]);
            long Level0(byte[] b) => First(b);
            void Run(int n, int[] rows, byte[] bytes, Stream stream, Padded padded)
            {
                long Step0(byte[] b) => First(b);
                {{string.Join('\n', Enumerable.Range(0, count).Select(statement))}}
                sum += Unsafe.ReadUnaligned<long>(ref (new byte[64])[0]);
            }
            """));
        Assert.Empty(compilation.GetDiagnostics().Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error));
        return Examination.Of(compilation).Operations;
    }
}
