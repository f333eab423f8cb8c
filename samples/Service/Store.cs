namespace Shop;

public readonly record struct Order(int Shopper, int Item, long Price);

/// <summary>Nothing here is wrong until a rush shows how large these collections get.</summary>
public sealed class Store
{
    private readonly Dictionary<int, Cart> _carts = [];
    private readonly List<Order> _orders = [];
    private readonly Queue<int> _receipts = [];

    public void Serve(int shopper, int items)
    {
        Cart cart = _carts[shopper] = new Cart();
        for (int item = 0; item < items; item++)
        {
            cart.Add(item, price: 100 + item);
            _receipts.Enqueue(shopper);
        }

        _orders.AddRange(cart.CheckOut(shopper));
    }

    /// <summary>A few items are out of stock, and wait.</summary>
    public void Ship(bool all)
    {
        _orders.RemoveAll(order => all || order.Item >= 400);
        while (_receipts.Count > 0)
            _receipts.Dequeue();
    }
}

public sealed class Cart
{
    private readonly Dictionary<int, long> _prices = [];

    public void Add(int item, long price) => _prices[item] = price;

    public Order[] CheckOut(int shopper)
    {
        Order[] orders = [.. _prices.Select(line => new Order(shopper, line.Key, line.Value))];
        _prices.Clear();
        return orders;
    }
}
