using Snugcast.Analyzers.Tests.Capacity;

namespace Snugcast.Analyzers.Tests.Fixes;

public class CommentTests
{
    [Theory]
    [InlineData("\n", "    ")]
    [InlineData("\r\n", "\t")]
    public async Task A_comment_moves_stays_or_goes_with_its_statement(string newLine, string indent)
    {
        string Saved(string text) => text.Replace("    ", indent).Replace("\n", newLine);
        Assert.Equal(Saved("""
            using System.Collections.Generic;

            class Log
            {
                readonly List<int> _codes = new List<int>();

                public void Add(int[] codes, List<int> copies, List<int> spare)
                {
                    foreach (int code in codes)
                    {
                        _codes.Add(code);
                    }

                    // Memory is short.
                    /* Very. */
                    _codes.TrimExcess(); // Exactly.

                    foreach (int code in codes)
                    {
                        // The copy.
                        copies.Add(code);
                    }

                    foreach (int code in codes)
                    {
                        spare.Add(code);
                        // Memory is short here too.
                        if (spare.Count < spare.Capacity / 2)
                            spare.TrimExcess(); // Exactly.
                    }
                }
            }
            """), await Snippet.Editor.FixAll(Saved("""
            using System.Collections.Generic;

            class Log
            {
                readonly List<int> _codes = new List<int>();

                public void Add(int[] codes, List<int> copies, List<int> spare)
                {
                    foreach (int code in codes)
                    {
                        _codes.Add(code);

                        // Memory is short.
                        /* Very. */
                        _codes.TrimExcess(); // Exactly.
                    }

                    foreach (int code in codes)
                    {
                        // Room for one.
                        copies.Capacity = copies.Count + 1; // No more.
                        // The copy.
                        copies.Add(code);
                    }

                    foreach (int code in codes)
                    {
                        spare.Add(code);
                        // Memory is short here too.
                        spare.TrimExcess(); // Exactly.
                    }
                }
            }
            """)));
    }
}
