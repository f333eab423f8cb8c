// Lists the chunks of a PNG file, and writes a copy that states another resolution.
using Snugcast.Samples;

if (args is not ([_] or [_, _, _]) || !uint.TryParse(args.ElementAtOrDefault(2) ?? "0", out uint dotsPerInch))
{
    Console.Error.WriteLine("usage: Png INPUT [OUTPUT DOTS-PER-INCH]");
    return 2;
}

Png png;
using (FileStream input = File.OpenRead(args[0]))
    png = Png.Read(input);

Console.WriteLine($"{png.Header.Width} x {png.Header.Height}, {png.Header.BitDepth} bits");
foreach (Chunk chunk in png.Chunks)
    Console.WriteLine($"{chunk.Type} {chunk.Data.Length}");

if (args.Length == 3)
{
    png.SetResolution(dotsPerInch);
    using FileStream output = File.Create(args[1]);
    png.Write(output);
}

return 0;
