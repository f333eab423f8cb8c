using System.Globalization;

namespace Snugcast.Analyzers.Profiles;

/// <summary>Sizes as a person reads them. A kB is 1,024 bytes.</summary>
internal static class ByteSize
{
    public const long Kilo = 1024,
        Mega = Kilo * Kilo,
        Giga = Kilo * Mega;

    public static string Text(double bytes) =>
        bytes switch
        {
            < Kilo => string.Format(CultureInfo.InvariantCulture, "{0:0} B", bytes),
            < 1000 * Kilo => string.Format(CultureInfo.InvariantCulture, "{0:0} kB", bytes / Kilo),
            < 1000 * Mega => string.Format(CultureInfo.InvariantCulture, "{0:0.0} MB", bytes / Mega),
            _ => string.Format(CultureInfo.InvariantCulture, "{0:0.0} GB", bytes / Giga),
        };
}
