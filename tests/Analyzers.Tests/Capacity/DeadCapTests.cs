namespace Snugcast.Analyzers.Tests.Capacity;

public class DeadCapTests
{
    [Theory]
    [InlineData("void M(List<int> l) { l.Clear(); if ([|l.Count > 1024|]) l.TrimExcess(); }")]
    [InlineData("void M(StringBuilder b) { b.Length = 0; if ([|b.Length <= 1024|]) s_spare = b; }")]
    [InlineData("""
        void M(MemoryStream m)
        {
            m.SetLength(0);
            long size = m.Length;
            if ([|size > Limit|])
                return;
            s_spare = m;
        }
        """)]
    [InlineData("void M() { _seen.Clear(); if ([|_seen.Count >= Limit|]) _seen = new(); }")]
    [InlineData("void M<T>(Stack<T> s) { s.Clear(); if ([|IsLarge<T>(s.Count)|]) s.TrimExcess(); }")]
    [InlineData("bool M(List<int> l) { l.Clear(); return [|l.Count <= 1024|]; }")]
    public Task A_length_that_is_read_after_the_clear_caps_nothing(string members) => Expect(members);

    [Theory]
    [InlineData("void M(List<int> l) { l.Clear(); if (l.Capacity > 1024) l.TrimExcess(); }")]
    [InlineData("void M(List<int> l) { int peak = l.Count; l.Clear(); if (peak > 1024) l.TrimExcess(); }")]
    [InlineData("void M(List<int> l, int[] rows) { l.Clear(); l.AddRange(rows); if (l.Count > 1024) l.TrimExcess(); }")]
    [InlineData("void M(List<int> l, bool reset) { if (reset) l.Clear(); if (l.Count > 1024) l.TrimExcess(); }")]
    [InlineData("void M(List<int> l) { l.Clear(); while (l.Count < 1024) l.Add(0); l.TrimExcess(); }")]
    [InlineData("""
        void M()
        {
            _seen.Clear();
            Scan();
            if (_seen.Count > 1024)
                _seen = new();
        }

        void Scan() => _seen.Add(1);
        """)]
    [InlineData("void M(Action scan) { _seen.Clear(); scan(); if (_seen.Count > 1024) _seen = new(); }")]
    [InlineData("void M(List<int> l) { l.Clear(); System.Diagnostics.Debug.Assert(l.Count == 0); l.TrimExcess(); }")]
    [InlineData("void M(MemoryStream m) { m.Position = 0; if (m.Length > 1024) m.Capacity = 0; }")]
    public Task A_test_that_can_fire_is_silent(string members) => Expect(members);

    private static Task Expect(string members) => Snippet.Expect("SNUG2006", Snippet.Members($$"""
        static object s_spare;
        static int Limit = 4096;
        HashSet<int> _seen = new();
        static bool IsLarge<T>(int count) => (long)Unsafe.SizeOf<T>() * count > 1 << 20;
        {{members}}
        """));
}
