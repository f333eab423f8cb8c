using Microsoft.CodeAnalysis;
using Snugcast.Analyzers.Tests.Casts;

namespace Snugcast.Analyzers.Tests;

/// <summary>A warning points at the code that makes it one, and its message gives the line that matters most.</summary>
public class EvidenceTests
{
    [Fact]
    public Task A_size_comes_from_its_allocation() => Shows("but the buffer 'word' on line # holds 4", ["new byte[4]"], """
        long Read()
        {
            var word = new byte[4];
            return Unsafe.ReadUnaligned<long>(ref word[0]);
        }
        """);

    [Fact]
    public Task A_fields_size_comes_from_its_constructor() => Shows("but the buffer '_word' on line # holds 4", ["new byte[4]"], """
        readonly byte[] _word;

        Program() => _word = new byte[4];

        long Read() => Unsafe.ReadUnaligned<long>(ref _word[0]);
        """);

    [Fact]
    public Task A_size_may_come_from_a_helper() => Shows("on line # holds 4", ["new byte[4]"], """
        static byte[] Header() => new byte[4];

        long Read() => Unsafe.ReadUnaligned<long>(ref Header()[0]);
        """);

    [Fact]
    public Task A_length_comes_from_its_slice() => Shows("the span on line # has 3", ["packet.Slice(1, 3)"], """
        int Read(ReadOnlySpan<byte> packet)
        {
            var field = packet.Slice(1, 3);
            return MemoryMarshal.Read<int>(field);
        }
        """);

    [Fact]
    public Task An_example_names_the_check_that_lets_it_through() => Shows("The check on line # lets this read, for example, 8 bytes", ["packet.Length < 4", "packet"], """
        public long Read(byte[] packet, int version)
        {
            if (version > 2)
                return -1;
            if (packet.Length < 4)
                return 0;
            return Unsafe.ReadUnaligned<long>(ref packet[0]);
        }
        """);

    [Fact]
    public Task Padding_names_the_write() => Shows("are written to the stream on line #", ["file.Write(bytes)", "Kind"], """
        void Save(Stream file, Span<Padded> all)
        {
            var bytes = MemoryMarshal.AsBytes(all);
            file.Write(bytes);
        }
        """);

    [Fact]
    public Task Bytes_from_outside_name_the_read() => Shows("Bytes from outside on line # are read", ["file.ReadExactly(bytes)", "On"], """
        Flagged Load(Stream file)
        {
            var bytes = new byte[2];
            file.ReadExactly(bytes);
            return MemoryMarshal.Read<Flagged>(bytes);
        }
        """);

    [Fact]
    public Task Spare_room_names_the_cut_and_the_store() => Shows("that 'RemoveAll' on line # removed", ["odd.RemoveAll(row => row % 2 == 0)", "_odd = odd"], """
        List<int> _odd;

        void Load(int[] rows)
        {
            var odd = rows.ToList();
            odd.RemoveAll(row => row % 2 == 0);
            _odd = odd;
        }
        """);

    [Theory]
    [InlineData("use a sequential struct", """
        public int Sum()
        {
            var samples = new byte[60];
            int sum = 0;
            for (int at = 0; at < samples.Length; at += 6)
                sum += Unsafe.ReadUnaligned<(short, short, short)>(ref samples[at]).Item1;
            return sum;
        }
        """)]
    [InlineData("Pack = 1", "struct Bmp { short Magic; int Size; } Bmp Load(Span<byte> file) => MemoryMarshal.Read<Bmp>(file.Slice(0, 6));")]
    [InlineData("Pack = 1", "struct Bmp { short Magic; int Size; } void Save(Stream file, Span<Bmp> header) => file.Write(MemoryMarshal.AsBytes(header));")]
    public async Task A_struct_that_is_wider_than_its_format_is_told_so(string advice, string members) =>
        Assert.Contains(advice, (await Check.Single(members)).GetMessage());

    [Fact]
    public async Task A_message_names_no_private_field_of_the_runtime() => Assert.Equal(
        "'Header' is declared [Plain], but it has 2 padding bytes at offset 2, after 'Kind'. Declare the padding as fields",
        (await Check.Single("[Plain] struct Header { public BigEndian<short> Kind; public int Size; }")).GetMessage());

    /// <param name="words">A part of the message, with # for the line of the first evidence.</param>
    /// <param name="evidence">The code at each additional location.</param>
    /// <param name="members">Code with one warning.</param>
    private static async Task Shows(string words, string[] evidence, string members)
    {
        Diagnostic found = Assert.Single(await Analysis.Warnings(Code.Compile(Check.Source($"\n{members}"))));
        var places = found.AdditionalLocations.ToDictionary(place => place.SourceTree.GetText().ToString(place.SourceSpan));
        Assert.Equal(evidence.Order(), places.Keys.Order());
        Assert.Contains(words.Replace("#", $"{places[evidence[0]].GetLineSpan().StartLinePosition.Line + 1}"), found.GetMessage());
    }
}
