namespace Snugcast.Conformance;

/// <summary>A library that does not know that its program is trimmed.</summary>
public static class Wire
{
    public static T Decode<T>(byte[] bytes)
        where T : struct => Reinterpret.Read<T>(bytes);

    public static short SecondOf(byte[] bytes) => Decode<Frame>(bytes).Body.Second;

    private struct Frame
    {
        public Halves Body;
    }

    private struct Halves
    {
        public short First, Second;
    }
}
