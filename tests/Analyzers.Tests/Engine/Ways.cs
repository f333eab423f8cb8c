namespace Snugcast.Analyzers.Tests.Engine;

/// <summary>
/// Programs in which a value of the type <c>TYPE</c> travels. <c>VALUE</c> is the one that is tried, <c>GOOD</c> one that is
/// always right, and <c>USE(x)</c> the statements that are wrong for some values. Members follow a <c>|||</c>.
/// </summary>
internal static class Ways
{
    /// <summary>The value reaches its use.</summary>
    public static readonly Dictionary<string, string> Open = new()
    {
        ["a local"] = "TYPE v = VALUE; USE(v)",
        ["a reassignment"] = "TYPE v = GOOD; v = VALUE; USE(v)",
        ["a copy of a copy"] = "TYPE a = VALUE, b = a, c = b; a = GOOD; USE(c)",
        ["a ternary"] = "TYPE v = flag ? VALUE : GOOD; USE(v)",
        ["an if"] = "TYPE v = GOOD; if (flag) v = VALUE; USE(v)",
        ["an else"] = "TYPE v; if (flag) v = GOOD; else v = VALUE; USE(v)",
        ["a switch"] = "TYPE v; switch (n) { case 1: v = GOOD; break; case 2: v = VALUE; break; default: return; } USE(v)",
        ["a switch expression"] = "TYPE v = n switch { < 0 => GOOD, 7 => VALUE, _ => GOOD }; USE(v)",
        ["a goto"] = "TYPE v = VALUE; if (flag) goto use; v = GOOD; use: USE(v)",
        ["a for"] = "TYPE v = GOOD; for (int i = 0; i < n; i++) v = VALUE; USE(v)",
        ["a while"] = "TYPE v = GOOD; while (n-- > 0) { v = VALUE; if (flag) break; } USE(v)",
        ["a do"] = "TYPE v; do { v = VALUE; } while (n-- > 0); USE(v)",
        ["a foreach"] = "TYPE v = GOOD; foreach (int row in Rows) { if (row < 0) continue; v = VALUE; } USE(v)",
        ["the elements of a foreach"] = "foreach (TYPE v in new TYPE[] { VALUE }) { USE(v) }",
        ["the next turn"] = "TYPE v = GOOD; for (int i = 0; i < n; i++) { USE(v) v = VALUE; }",
        ["a try"] = "TYPE v; try { v = VALUE; } catch (IOException) { return; } USE(v)",
        ["a catch"] = "TYPE v = GOOD; try { Out.Flush(); } catch (IOException) { v = VALUE; } USE(v)",
        ["a finally"] = "TYPE v = GOOD; try { Out.Flush(); } finally { v = VALUE; } USE(v)",
        ["a using and a lock"] = "TYPE v; using (new MemoryStream()) lock (Out) v = VALUE; USE(v)",
        ["a pattern"] = "TYPE a = VALUE; if (a is { } v) { USE(v) }",
        ["a case pattern"] = "TYPE a = VALUE; switch (a) { case TYPE v when flag: USE(v) break; }",
        ["a deconstruction"] = "(TYPE v, int other) = (VALUE, n); USE(v)",
        ["a swap"] = "TYPE a = VALUE, v = GOOD; (a, v) = (v, a); USE(v)",
        ["a tuple"] = "(TYPE First, int Second) pair = (VALUE, n); USE(pair.First)",
        ["a ref local that is read"] = "TYPE a = VALUE; ref TYPE v = ref a; USE(v)",
        ["a ref local that is written"] = "TYPE v = GOOD; ref TYPE other = ref v; other = VALUE; USE(v)",
        ["a lambda's result"] = "Func<TYPE> make = () => VALUE; TYPE v = make(); USE(v)",
        ["a lambda's capture"] = "TYPE v = VALUE; Action use = () => { USE(v) }; use();",
        ["a lambda's argument"] = "Action<TYPE> use = v => { USE(v) }; use(VALUE);",
        ["a closure's assignment"] = "TYPE v = GOOD; Action set = () => v = VALUE; set(); USE(v)",
        ["a local function's result"] = "TYPE Make() => VALUE; TYPE v = Make(); USE(v)",
        ["a local function's capture"] = "TYPE v = VALUE; Use(); void Use() { USE(v) }",
        ["a return value"] = "TYPE v = Make(); USE(v) ||| static TYPE Make() => VALUE;",
        ["two return values"] = "TYPE v = Outer(); USE(v) ||| static TYPE Outer() { TYPE made = Inner(); return made; } static TYPE Inner() { return VALUE; }",
        ["a method that hands it back"] = "TYPE v = Same<TYPE>(VALUE); USE(v) ||| static T Same<T>(T value) => value;",
        ["an argument"] = "Use(VALUE); ||| static void Use(TYPE v) { USE(v) }",
        ["two arguments"] = "Outer(n, VALUE); ||| static void Outer(int n, TYPE a) => Inner(v: a); static void Inner(TYPE v) { USE(v) }",
        ["a result that is an argument"] = "Use(Make()); ||| static TYPE Make() => VALUE; static void Use(TYPE v) { USE(v) }",
        ["a constant argument that lets it in"] = "TYPE v = Make(true); USE(v) ||| static TYPE Make(bool wanted) => wanted ? VALUE : GOOD;",
        ["an out parameter"] = "Make(out TYPE v); USE(v) ||| static void Make(out TYPE made) => made = VALUE;",
        ["a Try method"] = "if (TryMake(n, out TYPE v)) { USE(v) } ||| static bool TryMake(int n, out TYPE made) { made = VALUE; return n > 0; }",
        ["a ref parameter"] = "TYPE v = GOOD; Set(ref v); USE(v) ||| static void Set(ref TYPE target) => target = VALUE;",
        ["an await"] = "TYPE v = await MakeAsync(); USE(v) ||| static async Task<TYPE> MakeAsync() { await Task.Yield(); return VALUE; }",
        ["a finished task"] = "TYPE v = await Task.FromResult<TYPE>(VALUE).ConfigureAwait(false); USE(v)",
        ["a local across an await"] = "TYPE v = VALUE; await Task.Yield(); USE(v)",
        ["a computed property"] = "TYPE v = Made; USE(v) ||| static TYPE Made => VALUE;",
    };

    /// <summary>The value reaches its use through a member that always holds it.</summary>
    public static readonly Dictionary<string, string> Stored = new()
    {
        ["a read-only field"] = "USE(_held) ||| readonly TYPE _held = VALUE;",
        ["a static read-only field"] = "TYPE v = Held; USE(v) ||| static readonly TYPE Held = VALUE;",
        ["a field that a constructor sets"] = "USE(_held) ||| readonly TYPE _held; SELF() { _held = VALUE; }",
        ["a get-only property"] = "USE(Held) ||| TYPE Held { get; } = VALUE;",
        ["a field that is an argument"] = "Use(_held); ||| readonly TYPE _held = VALUE; static void Use(TYPE v) { USE(v) }",
    };

    /// <summary>The value never reaches the use.</summary>
    public static readonly Dictionary<string, string> Shut = new()
    {
        ["overwritten"] = "TYPE v = VALUE; v = GOOD; USE(v)",
        ["overwritten on both paths"] = "TYPE v = VALUE; if (flag) v = GOOD; else v = GOOD; USE(v)",
        ["overwritten in a do"] = "TYPE v = VALUE; do { v = GOOD; } while (n-- > 0); USE(v)",
        ["overwritten on each turn"] = "TYPE v = VALUE; for (int i = 0; i < n; i++) { v = GOOD; USE(v) v = VALUE; }",
        ["overwritten in a finally"] = "TYPE v = VALUE; try { Out.Flush(); } finally { v = GOOD; } USE(v)",
        ["overwritten by a deconstruction"] = "TYPE v = VALUE; (v, n) = (GOOD, 0); USE(v)",
        ["overwritten through a ref local"] = "TYPE v = VALUE; ref TYPE other = ref v; other = GOOD; USE(v)",
        ["overwritten by a callee"] = "TYPE v = VALUE; Set(ref v); USE(v) ||| static void Set(ref TYPE target) => target = GOOD;",
        ["overwritten in the callee"] = "Use(VALUE); ||| static void Use(TYPE v) { v = GOOD; USE(v) }",
        ["overwritten by a closure"] = "TYPE v = VALUE; Action set = () => v = GOOD; set(); USE(v)",
        ["overwritten by a closure that a callee runs"] = "TYPE v = VALUE; Do(() => v = GOOD); USE(v) ||| static void Do(Action act) => act();",
        ["overwritten by a local function"] = "TYPE v = VALUE; Set(); USE(v) void Set() => v = GOOD;",
        ["overwritten before a closure runs"] = "TYPE v = VALUE; Action use = () => { USE(v) }; v = GOOD; use();",
        ["assigned after the use"] = "TYPE v = GOOD; USE(v) v = VALUE;",
        ["on another path"] = "TYPE v = GOOD; if (flag) { v = VALUE; } else { USE(v) }",
        ["on a path that returns"] = "TYPE v = GOOD; if (flag) { v = VALUE; return; } USE(v)",
        ["on a path that throws"] = "TYPE v = GOOD; if (flag) { v = VALUE; Fail(); } USE(v) ||| static void Fail() => throw new IOException();",
        ["the same flag twice"] = "TYPE v = flag ? VALUE : GOOD; if (!flag) { USE(v) }",
        ["the same comparison twice"] = "TYPE v = GOOD; if (n > 4) v = VALUE; if (n <= 4) { USE(v) }",
        ["the same switch twice"] = "TYPE v = n switch { 1 => VALUE, _ => GOOD }; switch (n) { case 2: USE(v) break; }",
        ["a test that is kept in a local"] = "bool isLow = n < 4; TYPE v = isLow ? VALUE : GOOD; if (n >= 4) { USE(v) }",
        ["a test that the callee makes again"] = "Use(flag ? VALUE : GOOD, flag); ||| static void Use(TYPE v, bool skip) { if (skip) return; USE(v) }",
        ["a constant argument of the maker"] = "TYPE v = Make(false); USE(v) ||| static TYPE Make(bool wanted) => wanted ? VALUE : GOOD;",
        ["a constant argument of the user"] = "Use(VALUE, 2); ||| static void Use(TYPE v, int mode) { if (mode == 1) { USE(v) } }",
        ["the other element of a tuple"] = "(TYPE First, TYPE Second) pair = (VALUE, GOOD); USE(pair.Second)",
    };
}
