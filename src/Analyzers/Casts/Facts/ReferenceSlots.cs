using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Analyzers.Layouts;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Casts.Facts;

/// <summary>The references in the memory behind a site and in its target, by offset from the site's address.</summary>
internal sealed record ReferenceSlots(
    string HeldName,
    IReadOnlyDictionary<long, Part> Held,
    IReadOnlyDictionary<long, Part> Seen
)
{
    /// <summary>Null if no reference is involved, or nothing is known of the memory.</summary>
    public static ReferenceSlots? Of(Reinterpretation cast)
    {
        if (!cast.ChangesType || cast is not { FromLayout: { } held, ToLayout: { } to })
            return null;

        // A `ref byte` may point into anything, and a wider target reaches the neighbours, so the type of the whole
        // region decides.
        (ITypeSymbol type, long start) = (cast.From, 0);
        if (
            (held.IsOpaque() || to.Size > held.Size)
            && IsTrusted(cast)
            && cast.LayoutOf(cast.Place.Type) is { } root
            && (cast.Place.Offset >= 0 || !root.HasReferences)
        )
            (type, held, start) = (cast.Real(cast.Place.Type!), root, (cast.Place.Offset ?? 0) % root.Size);
        else if (held.IsOpaque())
            return null;
        if (!held.HasReferences && !to.HasReferences)
            return null;

        bool isPlainBuffer = !held.HasReferences && (held.IsOpaque() || cast.Event.Source.Region.Made is not null);
        long length = isPlainBuffer ? to.Size : Math.Min(to.Size, held.Size - start);
        return new(type.Display(), References(held, start, length), References(to, 0, length));
    }

    /// <summary>
    /// Whether the region's type is that of its bytes. An object that only an <c>is</c> test has shown to be an array
    /// has the type of its variable.
    /// </summary>
    private static bool IsTrusted(Reinterpretation cast) =>
        cast.Event.Source.Region is not { Cell: null, IsBuffer: false, Type.IsReferenceType: true }
        && (
            cast.Place.Space != MemorySpace.Unknown
            || !cast.LayoutOf(cast.Place.Type).IsOpaque()
            || (cast.Place.Holder is IParameterSymbol or IFieldSymbol && cast.Event.Source.Region.IsBuffer)
        );

    private static Dictionary<long, Part> References(Layout layout, long start, long length)
    {
        var found = new Dictionary<long, Part>();
        foreach (Part part in layout.Scalars.Where(part => part.Layout.HasReferences))
        {
            long size = part.Layout.Size,
                first = part.Offset + (Math.Max(0, start - part.Offset) / size * size);
            for (
                long offset = first;
                offset < Math.Min(part.End, start + Math.Min(length, Overlay.ComparedScalars));
                offset += size
            )
                found[offset - start] = part;
        }

        return found;
    }
}
