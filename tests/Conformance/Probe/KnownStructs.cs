using System.Numerics;
using System.Runtime.InteropServices;
using Snugcast;
using Snugcast.Conformance;

/// <summary>Calls whose right results are written out, on nested structs that carry no annotation for the trimmer.</summary>
internal static class KnownStructs
{
    public static void Run()
    {
        Gives(2, () => Reinterpret.Read<Outer<Inner>>([1, 0, 2, 0]).Value.Second);
        Gives(2, () => Reinterpret.Read<Nested>([1, 0, 2, 0]).Record.Second);
        Gives(2, () => Reinterpret.Read<InFile>([1, 0, 2, 0]).Value.Second);
        Gives(2, () => Reinterpret.Read<KeyValuePair<Inner, int>>([1, 0, 2, 0, 0, 0, 0, 0]).Key.Second);
        Gives(2, () => Wire.Decode<Outer<Outer<Inner>>>([1, 0, 2, 0]).Value.Value.Second);
        Gives(2, () => Wire.SecondOf([1, 0, 2, 0]));
        Gives(7, () => Reinterpret.Read<Outer<Open>>([7]).Value.Bits);
        Gives(8, () => Reinterpret.Read<Outer<Digit>>([8]).Value.Bits);
        Gives(1, () => (long)Reinterpret.Span<float, Vector<float>>(Enumerable.Repeat(1f, 64).ToArray().AsSpan())[0][0]);
        Gives(5, () => (long)Reinterpret.ToArray<byte, decimal>(Reinterpret.CopyBytes<decimal>(new[] { 5m }.AsSpan()))[0]);
        Gives(1, () => (long)Reinterpret.Read<double>(new byte[] { 9 }.Concat(BitConverter.GetBytes(1d)).ToArray().AsSpan(1)));

        Gives(9, () => Reinterpret.CopyBytes(Reinterpret.Take<Outer<Block>>([1, 2, 3, 9], 1, out _))[3]);
        Gives(9, () => Reinterpret.CopyBytes(Reinterpret.Take<Outer<Reserved>>([1, 2, 3, 9], 1, out _))[3]);
        Gives(4, () => Reinterpret.Take<Reserved>(new byte[16], 4, out _, Assumptions.Safety).Length);
        Gives(1000, () => Reinterpret.Read<IntOrBool>(BitConverter.GetBytes(1000)).Number);
        Gives(1, () => Reinterpret.Read<Outer<Digit?>>([0, 0]).Value is null ? 1 : 0);
        Gives(7, () => Reinterpret.Read<System.Runtime.InteropServices.ComTypes.BIND_OPTS>([7, .. new byte[15]]).cbStruct);
        Gives(2 + 1 + 258, () =>
        {
            byte[] bytes = [9, 0x40, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0x80, 0x3F, 7, 0, 0, 1, 2];
            ref readonly Frame frame = ref Reinterpret.Take<Frame>(bytes.AsSpan(1), 1, out _)[0];
            return (long)(frame.Time.Value + frame.Gain.Value + frame.Length.Value);
        });
        Gives(7, () => (long)Reinterpret.Read<Outer<BigEndian<Codec>>>([0, 7]).Value.Value);
        Gives(5, () => (long)Reinterpret.Value<byte, Access>(5));
        Gives(2, () =>
        {
            var records = new Outer<Inner>[2];
            Reinterpret.ReadExactly(new MemoryStream([0, 0, 0, 0, 1, 0, 2, 0]), records.AsSpan());
            return records[1].Value.Second;
        });
        Gives(1, () => Reinterpret.ToStack<int, uint>(new Stack<int>([2, 1])).Peek());
        Gives(3 * 17, () =>
        {
            var stream = new MemoryStream();
            Reinterpret.Write(stream, Enumerable.Repeat(new Frame { Kind = 7, Length = 258, Time = 2, Gain = 1 }, 3).ToArray().AsSpan());
            stream.Position = 17;
            Frame frame = Reinterpret.Read<Frame>(stream);
            return frame.Time == 2 && frame.Gain.Value == 1 && stream.GetBuffer()[0] == 0x40 ? stream.Length : 0;
        });
#if NET
        Gives(7, () => Reinterpret.Read<CLong>([7, 0, 0, 0, 0, 0, 0, 0]).Value);
        Gives(1, () => (long)Reinterpret.Read<NFloat>(Reinterpret.CopyBytes([new NFloat(1f)])).Value);
#endif

        Refuses(ReinterpretReason.InvalidValue, () => Reinterpret.Read<Outer<BigEndian<Codec>>>([7, 0]));
        Refuses(ReinterpretReason.InvalidValue, () => Reinterpret.Value<byte, Access>(2));
        Refuses(ReinterpretReason.InvalidValue, () => Reinterpret.Read<Track>([2]));
        Refuses(ReinterpretReason.InvalidValue, () => Reinterpret.Read<Outer<byte?>>([0, 5]));
        Refuses(ReinterpretReason.InvalidValue, () => Reinterpret.Read<SizedFlag>([2, 0, 0, 0]));
        Refuses(ReinterpretReason.Padding, () => Reinterpret.Value<Outer<Padded>, long>(default));
        Refuses(ReinterpretReason.References, () => Reinterpret.Value<nint, Outer<Holder>>(1, (Assumptions)7));
        Refuses(ReinterpretReason.FreeFieldOrder, () => Reinterpret.Value<Outer<(int, float)>, long>(default));
        Refuses(ReinterpretReason.PrivateFields, () => Reinterpret.Read<Outer<Closed>>([1]));
        Refuses(ReinterpretReason.InvalidValue, () => Reinterpret.Read<Outer<Flag>>([2]));
        Refuses(ReinterpretReason.InvalidValue, () => Reinterpret.Read<Outer<Digit>>([9]));
        Refuses(ReinterpretReason.InvalidValue, () => Reinterpret.Read<Outer<Checked<byte>>>([9]));
        Refuses(ReinterpretReason.InvalidValue, () => Reinterpret.ToArray<byte, bool>([.. new byte[99], 2, .. new byte[99]]));
        Refuses(ReinterpretReason.InvalidValue, () => Reinterpret.ToArray<byte, decimal>([.. new byte[162], 29, .. new byte[93]]));
        Refuses(ReinterpretReason.Misaligned, () => Reinterpret.Span<byte, double>(new byte[10].AsSpan(2)));
    }

    private static void Gives(long expected, Func<long> call)
    {
        try
        {
            Report.That(call() == expected, $"a call did not give {expected}");
        }
        catch (ReinterpretException refusal)
        {
            Report.That(MayBeUnknown(refusal), refusal.Message);
        }
    }

    private static void Refuses(ReinterpretReason reason, Action call)
    {
        try
        {
            call();
            Report.That(false, $"a call was accepted despite {reason}");
        }
        catch (ReinterpretException refusal)
        {
            Report.That(refusal.Error.Reason == reason || MayBeUnknown(refusal), $"expected {reason}: {refusal.Message}");
        }
    }

    /// <summary>Only a build without the generator may have lost these fields, and it must say so.</summary>
    private static bool MayBeUnknown(ReinterpretException refusal) => Report.MayRefuseMore && !RuntimeInformation.FrameworkDescription.StartsWith("Mono", StringComparison.Ordinal)
        && refusal.Error.Reason == ReinterpretReason.UnknownLayout && refusal.Message.Contains("trimming removed");

    private struct Outer<T>
    {
        public T Value;
    }

    internal struct Inner
    {
        public short First, Second;
    }

    private record struct Record(short First, short Second);

    private struct Nested
    {
        public Record Record;
    }

    private record struct Padded(byte Kind, int Value);

    private record struct Holder(object Item);

    private record struct Flag(bool On);

    // The floating-point fields come first, because ARM32 cannot assign them at an odd offset: see docs/runtime.md.
    private struct Frame
    {
        public BigEndian<double> Time;
        public LittleEndian<float> Gain;
        public byte Kind;
        public BigEndian<int> Length;
    }

    [StructLayout(LayoutKind.Sequential, Size = 4)]
    private record struct Block(byte First);

    [StructLayout(LayoutKind.Sequential, Size = 4)]
    private record struct SizedFlag(bool On);

    [StructLayout(LayoutKind.Sequential, Size = 4)]
    private struct Reserved;

    [StructLayout(LayoutKind.Explicit)]
    private struct IntOrBool
    {
        [FieldOffset(0)] public int Number;
        [FieldOffset(0)] public bool On;
    }

    private struct Closed
    {
        public byte Bits { get; }
    }

    [Plain]
    private struct Open
    {
        public byte Bits { get; }
    }

    private struct Digit : IValidated
    {
        public byte Bits { get; }

        public readonly bool IsValid => Bits < 9;
    }

    private struct Checked<T> : IValidated
    {
        public T Value;

        public readonly bool IsValid => Value is (byte)0;
    }
}

file struct InFile
{
    public KnownStructs.Inner Value;
}

[Validated]
internal enum Codec : ushort { Pcm = 1, Opus = 7 }

[Validated, Flags]
internal enum Access : byte { Read = 1, Write = 4 }

/// <summary>No code names this enum, but for the field that holds it.</summary>
[Validated]
internal enum Channels : byte { Mono = 1 }

internal record struct Track(Channels Channels);
