namespace Snugcast.Analyzers.Tests.Casts;

/// <summary>Units that travel through fields, long methods and writers.</summary>
public class UnitFlowTests
{
    [Fact]
    public Task A_field_that_indexes_an_array_counts_its_elements() => Check.Twins("SNUG1015", "_count", "_count * sizeof(int)", """
        int[] _items = [];
        int _count;

        void Add(int item) => _items[_count++] = item;

        void Save(byte[] target) => [|Buffer.BlockCopy(_items, 0, target, 0, #)|];
        """);

    [Fact]
    public Task A_unit_reaches_a_method_of_any_length() => Check.Twins("SNUG1015", "samples.Length", "samples.Length * 4", $$"""
        static void Copy(float[] from, byte[] to, int bytes)
        {
            {{string.Concat(Enumerable.Repeat("Console.WriteLine(1 + 2);", 50))}}
            Buffer.BlockCopy(from, 0, to, 0, bytes);
        }

        void Save(float[] samples, byte[] file) => [|Copy(samples, file, #)|];
        """);

    [Fact]
    public Task A_target_that_took_its_length_from_the_source_is_no_excuse() => Check.Twins("SNUG1015", "samples.Length", "samples.Length * 4", """
        byte[] Bytes(float[] samples)
        {
            var bytes = new byte[#];
            [|Buffer.BlockCopy(samples, 0, bytes, 0, #)|];
            return bytes;
        }
        """);

    [Fact]
    public Task One_number_bounds_a_pointer_loop_and_a_copy() => Check.Twins("SNUG1015", "count", "count * sizeof(int)", """
        void Bump(int* from, int* to, int count)
        {
            for (int i = 0; i < count; i++)
                from[i]++;
            [|Buffer.MemoryCopy(from, to, long.MaxValue, #)|];
        }
        """);

    [Fact]
    public Task Elements_are_copied_with_the_size_of_another_type() => Check.Twins("SNUG1015", "float", "double", """
        void Save(double[] samples, byte[] file) => [|Buffer.BlockCopy(samples, 0, file, 0, samples.Length * sizeof(#))|];
        """);

    [Fact]
    public Task A_struct_is_copied_with_the_size_of_another() => Check.Twins("SNUG1015", "Rgba", "Padded", """
        void Export(Padded value, void* target) => [|Unsafe.CopyBlock(target, &value, (uint)sizeof(#))|];
        """);

    [Fact]
    public Task A_writer_is_advanced_by_bytes() => Check.Twins("SNUG1015", "cells.Length", "cells.Length * 4", """
        void Write(System.Buffers.IBufferWriter<byte> writer, ReadOnlySpan<int> cells)
        {
            MemoryMarshal.AsBytes(cells).CopyTo(writer.GetSpan(cells.Length * 4));
            [|writer.Advance(#)|];
        }
        """);

    [Theory]
    [InlineData("Marshal.ReadIntPtr(table, i)", "Marshal.ReadIntPtr(table, i * IntPtr.Size)")]
    [InlineData("Marshal.PtrToStructure<Padded>(table + (i * 5))", "Marshal.PtrToStructure<Padded>(table + (i * 8))")]
    [InlineData("Marshal.PtrToStructure<Rgba>(table + i)", "Marshal.ReadInt32(table + i)")]
    public Task Marshalled_records_do_not_overlap(string bad, string good) => Check.Twins("SNUG1015", bad, good, """
        void Walk(IntPtr table, int count)
        {
            for (int i = 0; i < count; i++)
                [|#|];
        }
        """);

    [Theory]
    [InlineData("", 1)]
    [InlineData("T First() => Marshal.PtrToStructure<T>((IntPtr)_cells);", 0)]
    public async Task The_marshalled_size_of_an_open_type_is_a_suggestion_in_managed_memory(string other, int expected)
    {
        var found = await new Editor(null, Check.Analyzers).Diagnostics(Check.Source($$"""
            struct Row<T> where T : unmanaged
            {
                void* _cells;

                ref T At(int index) => ref ((T*)_cells)[index];

                void Clear(int count) => Unsafe.InitBlock(_cells, 0, (uint)(count * Marshal.SizeOf<T>()));

                {{other}}
            }
            """));
        Assert.Equal(expected, found.Count(each => each is { Id: "SNUG1016", Severity: Microsoft.CodeAnalysis.DiagnosticSeverity.Info }));
    }

    [Fact]
    public async Task A_fields_count_is_scaled_by_the_fix()
    {
        string source = await new Editor(new Snugcast.CodeFixes.Casts.CastFixProvider(), Check.Analyzers).FixAll(Check.Source("""
            int[] _items = new int[4];
            int _count;

            void Add(int item) => _items[_count++] = item;

            void Save(byte[] target) => Buffer.BlockCopy(_items, 0, target, 0, _count);

            static int Run()
            {
                var list = new Program();
                var file = new byte[16];
                list.Add(1);
                list.Add(7);
                list.Save(file);
                return file[4];
            }
            """));
        Assert.Equal(7, Code.Run(source));
    }
}
