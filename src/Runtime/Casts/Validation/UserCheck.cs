using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using Snugcast.Layouts;

namespace Snugcast;

/// <summary>
/// Asks one <see cref="IValidated"/> part of each element. Its type is known only by reflection, and NativeAOT cannot
/// make generic code for it, so each value is copied into one reused box.
/// </summary>
internal sealed class UserCheck(Part part, long offsetOfOwner, Type type)
{
    private object? _spareBox;

    public int FirstInvalid(ref byte data, int count, long stride)
    {
        object box = Interlocked.Exchange(ref _spareBox, null) ?? NewBox(type);
        int found = -1;
        for (int index = 0; index < count && found < 0; index++)
        {
            for (long offset = part.Offset; offset < part.End && found < 0; offset += part.Layout.Size)
            {
                // SAFETY: a box holds its struct where a class holds its first field, and has room for all of it. The part
                // lies inside the element. The pair was accepted, so the struct holds no reference.
                ref byte value = ref Unsafe.Add(ref data, (nint)((index * stride) + offsetOfOwner + offset));
                Unsafe.CopyBlockUnaligned(ref Unsafe.As<StrongBox<byte>>(box).Value, ref value, (uint)part.Layout.Size);
                found = ((IValidated)box).IsValid ? -1 : index;
            }
        }

        Volatile.Write(ref _spareBox, box);
        return found;
    }

    [UnconditionalSuppressMessage("Trimming", "IL2067", Justification = "A struct needs no constructor.")]
    private static object NewBox(Type type) =>
#if NET
        RuntimeHelpers.GetUninitializedObject(type);
#else
        System.Runtime.Serialization.FormatterServices.GetUninitializedObject(type);
#endif
}
