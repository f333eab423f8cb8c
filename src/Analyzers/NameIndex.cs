namespace Snugcast.Analyzers;

/// <summary>Turns a table of known APIs into a look-up by name.</summary>
internal static class NameIndex
{
    /// <summary>Files each row under each of its names, which spaces separate. The rows of one name keep their order.</summary>
    public static Dictionary<string, List<TRow>> Of<TRow>(params (TRow Row, string Names)[] rows)
    {
        var index = new Dictionary<string, List<TRow>>(StringComparer.Ordinal);
        foreach ((TRow row, string names) in rows)
        {
            foreach (string name in names.Split(' '))
                (index.TryGetValue(name, out var found) ? found : index[name] = []).Add(row);
        }

        return index;
    }
}
