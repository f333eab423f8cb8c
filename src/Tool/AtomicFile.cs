namespace Snugcast.Tool;

internal static class AtomicFile
{
    /// <summary>A reader sees the old contents or the new, and a failure leaves the old.</summary>
    public static void Write(string path, byte[] contents)
    {
        var file = new FileInfo(path);
        if (file.Directory?.Exists != true || Directory.Exists(path))
            throw new BadInputException($"'{path}' cannot be written; name a file in a folder that exists.");

        string target = file.LinkTarget is null
            ? file.FullName
            : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
        string draft = $"{target}.{Path.GetRandomFileName()}.tmp";
        try
        {
            using (var stream = new FileStream(draft, FileMode.CreateNew))
            {
                stream.Write(contents);
                stream.Flush(flushToDisk: true);
            }

            File.Move(draft, target, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }
}
