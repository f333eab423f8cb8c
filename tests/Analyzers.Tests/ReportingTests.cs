using Microsoft.CodeAnalysis;
using Snugcast.Analyzers.Capacity;
using Snugcast.Analyzers.Casts;
using Snugcast.Analyzers.Tests.Casts;

namespace Snugcast.Analyzers.Tests;

/// <summary>Where a fault is reported, and at what level.</summary>
public class ReportingTests
{
    private static readonly string Faults = Code.Members("""
        List<int> _kept;
        long Overrun(int number) => Unsafe.As<int, long>(ref number);
        long OneWidth(nint number) => Unsafe.BitCast<nint, long>(number);
        float Misaligned(byte[] bytes) => Unsafe.As<byte, float>(ref bytes[1]);
        void Wasteful(int[] rows) { var some = rows.ToList(); some.RemoveAll(row => row > 0); _kept = some; }
        """);

    [Fact]
    public Task A_fault_is_reported_at_the_innermost_member_that_has_it() =>
        Check.Warnings("""
            static long Widen<T>(T value) => Unsafe.As<T, long>(ref value);
            static long OfInt(int number) => {|SNUG1001:Widen(number)|};
            static long OfOne() => OfInt(1);
            static long OfTwo() => OfOne() + OfInt(2);
            """);

    [Fact]
    public Task A_helper_that_is_wrong_by_itself_is_not_reported_at_its_callers() =>
        Check.Warnings("""
            static long Widen(ref int number) => {|SNUG1001:Unsafe.As<int, long>(ref (new int[1])[0])|} + number;
            static long Outer(ref int number) => Widen(ref number);
            static long Outermost() { int number = 1; return Outer(ref number); }
            """);

    [Fact]
    public Task Each_caller_that_brings_a_wrong_value_is_reported() =>
        Check.Warnings("""
            static long First(byte[] bytes) => Unsafe.ReadUnaligned<long>(ref bytes[0]);
            static long Forward(byte[] bytes) => First(bytes);
            static long Short() => {|SNUG1001:Forward(new byte[4])|};
            static long Shorter() => {|SNUG1001:First(new byte[2])|} + First(new byte[8]);
            static long Both() => Short() + Shorter();
            """);

    [Theory]
    [InlineData("", false, "SNUG1001 SNUG1008 SNUG1011 SNUG2001")]
    [InlineData("", true, "SNUG1001")]
    [InlineData("build_property.IsTestProject = true", false, "SNUG1001")]
    [InlineData("build_property.IsTestProject = false", true, "SNUG1001 SNUG1008 SNUG1011 SNUG2001")]
    [InlineData("build_property.SnugcastMode = strict", true, "SNUG1001 SNUG1008 SNUG1011 SNUG2001")]
    [InlineData("dotnet_diagnostic.SNUG1008.severity = warning", true, "SNUG1001 SNUG1008")]
    public async Task In_a_test_project_waste_and_other_platforms_are_suggestions(string settings, bool usesXunit, string warnings)
    {
        MetadataReference xunit = MetadataReference.CreateFromFile(typeof(FactAttribute).Assembly.Location);
        var editor = new Editor(null, new CastAnalyzer(), new CapacityAnalyzer()) { Settings = settings, References = usesXunit ? [.. Code.References, xunit] : Code.References };
        Diagnostic[] found = [.. await editor.Diagnostics(Faults)];

        Assert.Equal(["SNUG1001", "SNUG1008", "SNUG1011", "SNUG2001"], found.Where(each => each.Severity >= DiagnosticSeverity.Info).Select(each => each.Id));
        Assert.Equal(warnings, string.Join(' ', found.Where(each => each.Severity == DiagnosticSeverity.Warning).Select(each => each.Id)));
    }
}
