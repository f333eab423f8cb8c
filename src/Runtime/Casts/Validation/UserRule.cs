using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using Snugcast.Layouts;

namespace Snugcast;

/// <summary>
/// Asks one <see cref="IValidated"/> part of each element. Its type is known only by reflection, and NativeAOT cannot
/// make generic code for it, so each value is copied into one reused box.
/// </summary>
internal sealed class UserRule(Part part, Func<string> name) : Rule(part, name)
{
    private object? _spareBox;

    public override int FirstInvalid(ref byte data, int count, long stride)
    {
        object box = TakeBox();
        int found = -1;
        for (int index = 0; index < count && found < 0; index++)
        {
            for (long offset = Part.Offset; offset < Part.End && found < 0; offset += Part.Layout.Size)
                found = Ask(box, ref Unsafe.Add(ref data, (nint)((index * stride) + offset))) ? -1 : index;
        }

        Volatile.Write(ref _spareBox, box);
        return found;
    }

    protected override Rule? BlameField(ref byte field, ref ulong bits)
    {
        object box = TakeBox();
        bool isValid = Ask(box, ref field);
        Volatile.Write(ref _spareBox, box);
        return isValid ? null : Broken(ref field, ref bits);
    }

    private object TakeBox() => Interlocked.Exchange(ref _spareBox, null) ?? NewBox((Type)Part.Layout.Type!);

    private bool Ask(object box, ref byte field)
    {
        // SAFETY: a box holds its struct where a class holds its first field, and has room for all of it. The pair was
        // accepted, so the struct holds no reference.
        Unsafe.CopyBlockUnaligned(ref Unsafe.As<StrongBox<byte>>(box).Value, ref field, (uint)Part.Layout.Size);
        return ((IValidated)box).IsValid;
    }

    [UnconditionalSuppressMessage("Trimming", "IL2067", Justification = "A struct needs no constructor.")]
    private static object NewBox(Type type) =>
#if NET
        RuntimeHelpers.GetUninitializedObject(type);
#else
        System.Runtime.Serialization.FormatterServices.GetUninitializedObject(type);
#endif
}
