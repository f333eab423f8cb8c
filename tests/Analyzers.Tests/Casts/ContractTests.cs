namespace Snugcast.Analyzers.Tests.Casts;

public class ContractTests
{
    [Theory]
    [InlineData("[Plain] struct S { int _a; Rgba _b; }")]
    [InlineData("[Plain] struct {|SNUG1014:S|} { byte _a; int _b; }")]
    [InlineData("[Plain] struct {|SNUG1014:S|} { Flagged _a; }")]
    [InlineData("[Plain] struct {|SNUG1014:S|} { Holder _a; }")]
    [InlineData("[Plain] struct {|SNUG1014:S|} { (int, float) _a; }")]
    [InlineData("[Plain] struct {|SNUG1014:S|} { nint _a; long _b; }")]
    [InlineData("[Plain] struct S<T> { T _a; }")]
    public Task A_plain_struct_is_checked_where_it_is_declared(string members) => Check.Warnings(members);

    [Theory]
    [InlineData("[SameLayoutAs(typeof(Vector4))] struct S { Vector3 _a; float _b; }")]
    [InlineData("[SameLayoutAs(typeof(uint))] struct S { Rgba _a; }")]
    [InlineData("[SameLayoutAs(typeof(Vector4))] struct {|SNUG1014:S|} { Vector3 _a; }")]
    [InlineData("[SameLayoutAs(typeof(Vector4))] struct {|SNUG1014:S|} { Vector3 _a; int _b; }")]
    [InlineData("[SameLayoutAs(typeof(Rgba))] struct {|SNUG1014:S|} { byte B, G, R, A; }")]
    [InlineData("struct Rows { int A, B, C, D, E, F, G, H, I; } [SameLayoutAs(typeof(Rows))] struct {|SNUG1014:S|} { int A, D, G, B, E, H, C, F, I; }")]
    [InlineData("[SameLayoutAs(typeof(Padded))] struct {|SNUG1014:S|} { byte _a, _b; int _c; }")]
    public Task SameLayoutAs_compares_size_fields_and_names(string members) => Check.Warnings(members);

    [Theory]
    [InlineData("static void Send<[Plain] T>(T value) { } void M(Padded p, Rgba c) { {|SNUG1014:Send(p)|}; Send(c); }")]
    [InlineData("static void Send<[Plain] T>(T value) { } Action<Padded> M() => {|SNUG1014:Send|};")]
    [InlineData("static void Send<[Plain] T>(T value) { } void M<[Plain] T, U>(T t, U u) { Send(t); {|SNUG1103:Send(u)|}; }")]
    [InlineData("""
        class Wire<[Plain] T>
        {
            public static int Size => 0;
            public void Flush() { }
        }

        void M(Wire<Padded> w)
        {
            w.Flush();
            _ = {|SNUG1014:new Wire<Padded>()|};
            _ = {|SNUG1014:Wire<bool>.Size|};
        }
        """)]
    [InlineData("class Wire<[Plain] T> { } class {|SNUG1014:Derived|} : Wire<Padded> { }")]
    public Task A_plain_type_parameter_is_checked_at_each_use(string members) => Check.All(members);
}
