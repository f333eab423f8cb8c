namespace Snugcast.Tool;

/// <summary>The command cannot work with what it was given.</summary>
/// <param name="sentence">What is wrong, and what to do.</param>
internal sealed class BadInputException(string sentence) : Exception(sentence)
{
    public static void ThrowIfMissing(string path)
    {
        if (!File.Exists(path))
            throw new BadInputException($"There is no file '{path}'; check the path.");
    }
}
