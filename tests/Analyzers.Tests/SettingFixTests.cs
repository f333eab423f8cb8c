using Snugcast.Analyzers.Configuration;
using Snugcast.CodeFixes;

namespace Snugcast.Analyzers.Tests;

public class SettingFixTests
{
    [Theory]
    [InlineData("snugcast.platforms = x64", "snugcast.platforms = 64-bit")]
    [InlineData("snugcast.platforms = 64-bit, win-x86 # both", "snugcast.platforms = 64-bit, 32-bit # both")]
    [InlineData("snugcast.platforms = wide", "snugcast.platforms = wide")]
    [InlineData("snugcast.keeping_methods = App.Cache<T>.Put()", "snugcast.keeping_methods = App.Cache.Put")]
    [InlineData("build_property.SnugcastMode = strikt", "build_property.SnugcastMode = strict")]
    public async Task The_nearest_legal_value_is_offered_where_there_is_no_doubt(string settings, string expected) =>
        Assert.Equal(expected, await new Editor(new SettingFixProvider(), new ConfigurationAnalyzer()) { Settings = settings }.FixSettings("class C { }"));
}
