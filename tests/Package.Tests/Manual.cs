using System.Text.RegularExpressions;

namespace Snugcast.Package.Tests;

public static class Manual
{
    /// <summary>The one example of a page that has some text in it.</summary>
    public static string Block(string page, string language, string containing) => Assert.Single(
        Regex.Matches(File.ReadAllText(Path.Combine(Feed.Checkout, page)), "```(\\w*)\n(.*?)```", RegexOptions.Singleline)
                .Where(block => block.Groups[1].Value == language).Select(block => block.Groups[2].Value),
        block => block.Contains(containing));
}
