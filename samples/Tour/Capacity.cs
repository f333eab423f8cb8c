using System.Text;

namespace Tour;

public sealed record Order(int Id, bool IsOpen);

/// <summary>One fault for each capacity rule.</summary>
public sealed class Capacity
{
    [ThreadStatic]
    private static StringBuilder? t_line;

    public List<Order> Open { get; private set; } = [];

    public List<int> Ids { get; private set; } = [];

    public ReadOnlyMemory<byte> Signature { get; private set; }

    // SNUG2001: the list keeps room for every order.
    public void KeepOpen(Order[] orders)
    {
        List<Order> open = orders.ToList();
        open.RemoveAll(order => !order.IsOpen);
        Open = open;
    }

    // SNUG2002: the constructor doubles as it reads the query.
    public void KeepIds(Order[] orders) => Ids = new List<int>(orders.Select(order => order.Id));

    // SNUG2003: eight bytes keep a megabyte alive.
    public void KeepSignature(Stream file)
    {
        var block = new byte[1024 * 1024];
        file.ReadExactly(block);
        Signature = block.AsMemory(0, 8);
    }

    // SNUG2004: every turn copies the whole list.
    public void AddIds(IEnumerable<Order> orders)
    {
        foreach (Order order in orders)
        {
            Ids.Capacity = Ids.Count + 1;
            Ids.Add(order.Id);
        }
    }

    // SNUG2005: one huge line stays for the life of the thread.
    public static string Format(string level, string text)
    {
        StringBuilder line = t_line ??= new StringBuilder();
        line.Clear();
        return line.Append(level).Append(": ").Append(text).ToString();
    }

    // SNUG2006: the count is 0 by now, however large the list was.
    public static void Reset(List<int> scratch)
    {
        scratch.Clear();
        if (scratch.Count > 1024)
            scratch.TrimExcess();
    }
}
