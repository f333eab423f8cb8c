using System.Runtime.CompilerServices;
using Snugcast;

/// <summary>Compares what the analyzer's model said of each generated struct with this runtime.</summary>
internal static partial class RandomLayouts
{
    private static int s_compared, s_accepted;

    public static string Summary => $"{s_compared} layouts compared, {s_accepted} accepted";

    public static void Run()
    {
        CompareAll();
        Report.That(s_compared > 100, "too few structs were generated");
    }

    static partial void CompareAll();

    internal static void Compare<T>(bool toBytes, long[] measured, Model model)
        where T : struct
    {
        string name = typeof(T).Name;
        bool agrees = measured.SequenceEqual(model.SizeAndOffsets);
        if (!model.IsLeftToRuntime)
        {
            s_compared++;
            Report.That(agrees, $"{name}: modelled {string.Join(" ", model.SizeAndOffsets)}, measured {string.Join(" ", measured)}");
        }

        long[] zeroed = ZeroedByCopy<T>();
        s_accepted += zeroed is null ? 0 : 1;
        Report.That(zeroed is null || (agrees && zeroed.SequenceEqual(model.Padding)), $"{name}: the runtime sees other padding than the model");
        Verdict(toBytes, model.ToBytes, $"{name} as bytes");
        Verdict(Reinterpret.CanReinterpret<byte, T>(), model.FromBytes, $"bytes as {name}");
        Verdict(zeroed is not null, model.CopyBytes, $"the bytes of {name}");
    }

    private static void Verdict(bool accepted, bool sound, string pair) =>
        Report.That(accepted == sound || (sound && Report.MayRefuseMore), $"{pair}: {(accepted ? "accepted" : "refused")}");

    /// <summary>The offsets that <c>CopyBytes</c> takes for padding, or null if it refuses the type.</summary>
    private static long[] ZeroedByCopy<T>()
        where T : struct
    {
        var values = new T[1];
        try
        {
            Reinterpret.CopyBytes<T>(values.AsSpan());
        }
        catch (ReinterpretException)
        {
            return null;
        }

        Unsafe.InitBlockUnaligned(ref Unsafe.As<T, byte>(ref values[0]), 0xFF, (uint)Unsafe.SizeOf<T>());
        return [.. Reinterpret.CopyBytes<T>(values.AsSpan()).Select((value, offset) => value == 0 ? offset : -1L).Where(offset => offset >= 0)];
    }

    internal sealed class Model
    {
        public long[] SizeAndOffsets, Padding;
        public bool IsLeftToRuntime, ToBytes, FromBytes, CopyBytes;
    }
}
