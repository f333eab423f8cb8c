namespace Snugcast.Analyzers.Tests.Laws;

/// <summary>Writes small methods that move an offset about, and then read at it from a buffer of a fixed size.</summary>
public sealed class RandomReader(int seed)
{
    /// <summary>What the methods call. <c>Far</c> is too many calls deep to be followed, and <c>Hook</c> is virtual.</summary>
    public const string Helpers = """
        int _at;
        struct Cursor { public int At; public void Skip(int bytes) => At += bytes; }
        static int Align(int at) => (at + 3) / 4 * 4;
        static void Bump(ref int at) => at += 2;
        static void Require(bool holds) { if (!holds) throw new InvalidOperationException(); }
        protected virtual int Hook(int at) => at / 2;
        protected virtual void Reset() => _at = 0;
        static int Far(int at) => Far1(at);
        static int Far1(int at) => Far2(at);
        static int Far2(int at) => Far3(at);
        static int Far3(int at) => Far4(at);
        static int Far4(int at) => Far5(at);
        static int Far5(int at) => Far6(at);
        static int Far6(int at) => Far7(at);
        static int Far7(int at) => at % 4;
        """;

    private readonly Random _random = new(seed);
    private int _names;

    /// <summary>The statements of a method that has the inputs <c>n</c> and <c>flag</c>. <c>READ</c> stands for the read of four bytes.</summary>
    public string Body() =>
        $"var bytes = new byte[{Pick(8, 12, 16, 24)}]; int at = {Pick(0, 0, 2, 4)}; {Statements(_random.Next(1, 5), depth: 2)} {Read()} return sum;";

    private string Statements(int count, int depth) => string.Join(' ', Enumerable.Range(0, count).Select(_ => Statement(depth)));

    private string Statement(int depth)
    {
        string name = $"v{_names++}";
        return _random.Next(depth == 0 ? 5 : 10) switch
        {
            0 or 1 => $"at += {Small()};",
            2 => $"at = {Offset()};",
            3 => Pick($"if ({Test()}) return 0;", $"Require({Test()});"),
            4 => Pick(
                "Bump(ref at);",
                "_at = at; Reset(); at = _at;",
                $"{{ var {name} = new Cursor {{ At = at }}; {name}.Skip({Small()}); at = {name}.At; }}",
                $"{{ Action {name} = () => at -= at % 4; {name}(); }}"),
            5 or 6 => $"if ({Test()}) {{ {Statements(1, depth - 1)} }} else {{ {Statements(_random.Next(2), depth - 1)} }}",
            7 => $"for (int {name} = 0; {name} < {Pick("2", "3", "n")}; {name}++) {{ {Statement(depth - 1)} {Pick("", $"if ({Test()}) break;")} }}",
            8 => $"while (at < {Small()}) at += {Pick(1, 2, 3)};",
            _ => $"try {{ Require({Test()}); {Statement(0)} }} catch (InvalidOperationException) {{ at = {Small()}; }}",
        };
    }

    private string Offset() =>
        Pick("Align(at)", "Hook(at)", "Far(at)", "at * 2", "at / 2", "at & 7", $"at % {Pick(3, 8)}", $"Math.Min(at, {Small()})", $"Math.Clamp(n, 0, {Small()})", $"flag ? at : {Small()}");

    private string Test() =>
        Pick("flag", "!flag", $"n > {Small()}", $"n == {Small()}", $"at < {Small()}", $"at >= {Small()}", "at < n", "n % 2 == 0", "Far(n) > 5", "Hook(at) < 3");

    private string Read() =>
        Pick(
            "READ",
            "READ",
            $"if ({Test()}) READ",
            $"if (at + {Pick(1, 2, 4)} <= bytes.Length) READ",
            $"for (; at {Pick("<", "+ 4 <=")} bytes.Length; at += 4) READ");

    private int Small() => _random.Next(1, 13);

    private T Pick<T>(params T[] choices) => choices[_random.Next(choices.Length)];
}
