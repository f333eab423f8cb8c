using Subject;

object[] all = [new Kinds(), new Owners(), new Views(), new Silent(), Impostor.Make()];
Statics.Fill();
Task paused = new Locals().Pause();

// Made where no collection can start, so that it is still in the heap, and on a thread whose stack goes.
GC.TryStartNoGCRegion(32_000_000);
var litter = new Thread(() => GC.KeepAlive(new Garbage()));
litter.Start();
litter.Join();

Console.WriteLine("ready");
Console.ReadLine();
GC.KeepAlive(all);
GC.KeepAlive(paused);
