// Lists the program headers of an executable, as `readelf -lW` does.
using Snugcast.Samples;

if (args is not [string path])
{
    Console.Error.WriteLine("usage: Elf FILE");
    return 2;
}

using FileStream file = File.OpenRead(path);
ProgramHeader[] segments = Elf.ProgramHeaders(file);
Console.WriteLine("  Type           Offset   VirtAddr           PhysAddr           FileSiz  MemSiz   Flg Align");
foreach (ProgramHeader segment in segments)
    Console.WriteLine($"  {segment}");
return 0;
