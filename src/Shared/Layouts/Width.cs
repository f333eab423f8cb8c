namespace Snugcast.Layouts;

/// <summary>A pointer width, valued at its size in bytes. The layouts are CoreCLR's on x64 and on ARM32.</summary>
internal enum Width
{
    Bits32 = 4,
    Bits64 = 8,
}
