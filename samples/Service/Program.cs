using Shop;

// A sale: 64 shoppers fill their carts at once, and the orders pile up before they ship.
var store = new Store();
for (int shopper = 0; shopper < 64; shopper++)
    store.Serve(shopper, items: 4000);
store.Ship(all: false);

Console.WriteLine($"The rush is over. Measure process {Environment.ProcessId}, and press Enter to stop it.");
Console.ReadLine();
store.Ship(all: true);
