using Snugcast.Analyzers.Capacity;
using Snugcast.Analyzers.Casts;
using Snugcast.Analyzers.Tests.Casts;
using Snugcast.Tools;

namespace Snugcast.Analyzers.Tests;

/// <summary>For each exemption, code named <c>M</c> that a rule finds and that this exemption then silences.</summary>
public class ExemptionTests
{
    private static readonly Dictionary<string, string> Casts = new()
    {
        ["opaque-slot"] = "void M(object item, Visit visit) => visit(ref Unsafe.As<object, byte>(ref item)); public delegate void Visit(ref byte slot);",
        ["null-test"] = "bool M(object item) => Unsafe.As<object, nint>(ref item) == 0;",
        ["trailing-field"] = "long M(ref Padded header) => Unsafe.As<int, long>(ref header.Value);",
        ["row-start"] = "Vector4 M(ref Rgba first) => Unsafe.As<Rgba, Vector4>(ref first);",
        ["row-or-header"] = "void M(ref Rgba first) => Unsafe.InitBlock(ref first.R, 0, 8);",
        ["marker"] = "public struct Start { } int M(ref Start data) => Unsafe.As<Start, int>(ref data);",
        ["header"] = "public struct Whole { public Rgba Head; public int Rest; } int M(ref Rgba head) => Unsafe.As<Rgba, Whole>(ref head).Rest;",
        ["first-lanes"] = """
            static Vector128<float> Load<T>(ref T value) => Unsafe.As<T, Vector128<float>>(ref value);

            float M()
            {
                var point = new Vector2(1, 2);
                return Load(ref point)[0];
            }
            """,
        ["masked-load"] = """
            static bool IsZero(Vector3* point) => (Vector128.Equals(Vector128.Load((float*)point), default).ExtractMostSignificantBits() & 7) == 7;

            bool M(Vector3 point) => IsZero(&point);
            """,
        ["lent-pointer"] = """
            int* _current;

            void M(Action work)
            {
                int count = 0;
                _current = (int*)(uint*)&count;
                work();
            }
            """,
        ["callers-value"] = "bool M(ReadOnlySpan<byte> bytes) => MemoryMarshal.Read<Flagged>(bytes).On;",
        ["scratch-buffer"] = """
            float M(double[] spare)
            {
                Span<float> scratch = MemoryMarshal.Cast<double, float>(spare.AsSpan());
                scratch[0] = 1;
                return scratch[0];
            }
            """,
        ["block-copy"] = "void M(float[] to) => MemoryMarshal.Cast<byte, float>(new byte[17].AsSpan(1)).CopyTo(to);",
        ["tail-handled"] = """
            byte M(int[] words)
            {
                var bytes = new byte[9];
                MemoryMarshal.Cast<byte, int>(bytes.AsSpan()).CopyTo(words);
                return bytes[8];
            }
            """,
        ["read-in-parts"] = """
            int M<T>(T value) where T : unmanaged =>
                sizeof(T) == 8 ? Unsafe.As<T, int>(ref value) ^ (int)(Unsafe.As<T, long>(ref value) >> 32) : 0;
            """,
        ["trailing-data"] = "public struct Packet { public int Kind; public nint Data; } void M(ref Packet packet) => Unsafe.As<nint, long>(ref packet.Data) = 0;",
        ["native-word"] = "nint M(long value) => Unsafe.As<long, nint>(ref value);",
        ["type-test"] = """
            void M<T>(T[] from, T[] to)
            {
                if (typeof(T).IsPrimitive && Unsafe.SizeOf<T>() < 2)
                    Buffer.BlockCopy(from, 0, to, 0, from.Length);
            }
            """,
        ["narrowing-loop"] = """
            void M(int[] values)
            {
                fixed (int* start = values)
                {
                    for (int i = 0; i < values.Length; i++)
                        ((byte*)start)[i] = (byte)start[i];
                }
            }
            """,
        ["narrowing-slice"] = "void M(Span<char> text, Stream file) => file.ReadExactly(MemoryMarshal.AsBytes(text).Slice(0, text.Length));",
        ["terminator"] = """
            bool M(ReadOnlySpan<char> text) => Unsafe.Add(ref MemoryMarshal.GetReference(text), text.Length) == 0;
            """,
        ["whole-records"] = """
            long M(ReadOnlySpan<byte> bytes)
            {
                long sum = 0;
                for (int at = 0; at < bytes.Length; at += 4)
                    sum += Unsafe.ReadUnaligned<int>(ref Unsafe.Add(ref MemoryMarshal.GetReference(bytes), at));
                return sum;
            }
            """,
        ["checked-read"] = """
            int M(ReadOnlySpan<byte> bytes)
            {
                int sum = 0;
                for (int at = 0; at <= bytes.Length; at++)
                    sum += MemoryMarshal.Read<byte>(bytes.Slice(at));
                return sum;
            }
            """,
        ["empty-array"] = """
            void M(delegate*<void*, void> use) => use(Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(new byte[0])));
            """,
        ["native-object"] = """
            struct Unknown
            {
                void** _table;

                uint M() => ((delegate* unmanaged<void*, uint>)_table[1])(Unsafe.AsPointer(ref this));
            }
            """,
        ["encoded-field"] = """
            int M(byte* code)
            {
                int* counts = stackalloc int[64];
                return counts[*code & 0x7F];
            }
            """,
        ["long-enough"] = """
            long M(ReadOnlySpan<byte> data, int at)
            {
                if ((uint)at > (uint)(data.Length - 8))
                    return 0;
                return Unsafe.ReadUnaligned<long>(ref Unsafe.Add(ref MemoryMarshal.GetReference(data), at));
            }
            """,
        ["reserved-list"] = """
            void M()
            {
                var list = new List<int>(8) { 1 };
                Span<int> cells = CollectionsMarshal.AsSpan(list);
                list.Add(2);
                cells[0] = 3;
            }
            """,
        ["pinned-elsewhere"] = """
            byte M(Action<byte[]> register)
            {
                var block = new byte[16];
                register(block);
                return *(byte*)Unsafe.AsPointer(ref block[0]);
            }
            """,
        ["tagged-union"] = """
            [StructLayout(LayoutKind.Explicit)]
            struct M
            {
                [FieldOffset(0)] public string Text;
                [FieldOffset(0)] public int[] Numbers;
                [FieldOffset(8)] public bool IsText;
            }
            """,
    };

    private static readonly Dictionary<string, string> Capacity = new()
    {
        ["snapshot"] = """
            public class Job { public bool IsOn; }
            IEnumerable<Job> _running;
            void M(List<Job> jobs) => _running = jobs.ToArray().Where(job => job.IsOn);
            """,
        ["as-rented"] = """
            Memory<byte> _block;
            void M(int size) => _block = System.Buffers.ArrayPool<byte>.Shared.Rent(size).AsMemory(0, size);
            """,
        ["shown-small"] = """
            List<int> _odd;

            void M(int[] rows)
            {
                if (rows.Length > 10)
                    return;
                var odd = rows.ToList();
                odd.RemoveAll(row => row % 2 == 0);
                _odd = odd;
            }
            """,
        ["trimmed-later"] = """
            List<int> _odd;

            void M(int[] rows)
            {
                var odd = rows.ToList();
                odd.RemoveAll(row => row % 2 == 0);
                _odd = odd;
            }

            void Finish() => _odd.TrimExcess();
            """,
        ["collect-trimmed-later"] = """
            List<int> _head;
            void M(int[] rows) => _head = rows.TakeWhile(row => row < 9).ToList();
            void Finish() => _head.TrimExcess();
            """,
        ["working-set"] = """
            public readonly List<int> Live = new();

            void M(int[] rows)
            {
                foreach (int row in rows)
                    Live.Add(row);
                Live.RemoveAll(row => row % 2 == 0);
            }
            """,
        ["cut-on-overflow"] = """
            public readonly List<int> Best = new();

            void M(int[] rows)
            {
                Best.Clear();
                Best.AddRange(rows);
                if (Best.Count > 1000)
                    Best.RemoveRange(1000, Best.Count - 1000);
            }
            """,
        ["scratch-field"] = """
            readonly List<int> _work = new();

            int M(int[] rows)
            {
                _work.AddRange(rows);
                _work.RemoveAll(row => row % 2 == 0);
                return _work[0];
            }
            """,
        ["fixed-keys"] = """
            readonly List<string> _reserved = ["if", "for"];
            HashSet<string> _names;

            void M(string[] words)
            {
                var names = words.ToHashSet();
                names.ExceptWith(_reserved);
                _names = names;
            }
            """,
        ["field-fixed-keys"] = """
            readonly List<string> _reserved = ["if", "for"];
            public readonly HashSet<string> Names = new();

            void M(string[] words)
            {
                Names.UnionWith(words);
                Names.ExceptWith(_reserved);
            }
            """,
        ["field-trimmed"] = """
            public readonly List<int> Odd = new();

            void M(int[] rows)
            {
                Odd.AddRange(rows);
                Odd.RemoveAll(row => row % 2 == 0);
            }

            void Finish() => Odd.TrimExcess();
            """,
    };

    public static TheoryData<string> Names => [.. Casts.Keys, .. Capacity.Keys];

    [Fact]
    public void Every_exemption_has_a_name_of_its_own_and_an_example() => Assert.Equal(
        Casts.Keys.Concat(Capacity.Keys).Order(),
        CastRules.Findings.Rules.Concat(CastRules.Obligations.Rules).Concat(CapacityRules.Findings.Rules).SelectMany(rule => rule.ExemptionNames).Order());

    [Theory]
    [MemberData(nameof(Names))]
    public async Task An_exemption_silences_its_example_and_says_so(string name)
    {
        string source = "using System.Runtime.Intrinsics;\n" + Check.Source(Casts.GetValueOrDefault(name) ?? Capacity[name]);
        Code.Emit(Code.Compile(source));
        var output = new StringWriter();
        Assert.True(States.Print(Code.Compile(source), "M", Capacity.ContainsKey(name), output));

        Assert.Contains($"is silenced by the exemption '{name}'", output.ToString());
        Assert.Empty(await Analysis.Warnings(Code.Compile(source)));
    }
}
