using System.CommandLine;
using System.CommandLine.Help;
using Snugcast.Tool.Baselines;
using Snugcast.Tool.Layouts;
using Snugcast.Tool.Slack;

namespace Snugcast.Tool;

internal static class Program
{
    public const int Success = 0,
        OverBudget = 1,
        BadInput = 2;

    private static int Main(string[] arguments)
    {
        // A RootCommand would go by the name of the assembly.
        var root = new Command("snugcast", "Measures unused capacity, prints struct layouts and writes baselines.")
        {
            SlackCommand.Create(),
            LayoutCommand.Create(),
            BaselineCommand.Create(),
            new HelpOption(),
            new VersionOption(),
        };
        try
        {
            // A file's name may start with '@'.
            ParseResult command = root.Parse(arguments, new() { ResponseFileTokenReplacer = null });
            return command.Errors is [var error, ..]
                ? throw new BadInputException($"{error.Message.TrimEnd('.')}; see 'snugcast --help'.")
                : command.Invoke(new() { EnableDefaultExceptionHandler = false });
        }
        catch (BadInputException refusal)
        {
            return Refuse(refusal.Message);
        }
        catch (UnauthorizedAccessException refusal)
        {
            return Refuse($"{refusal.Message.TrimEnd('.')}; check its permissions, or run as its owner.");
        }
        catch (IOException failure)
        {
            return Refuse($"{failure.Message.TrimEnd('.')}; check the path and the disk.");
        }
    }

    private static int Refuse(string sentence)
    {
        Console.Error.WriteLine($"snugcast: {Printable.Text(sentence)}");
        return BadInput;
    }
}
