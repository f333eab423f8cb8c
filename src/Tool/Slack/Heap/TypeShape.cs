using System.Runtime.InteropServices;
using Microsoft.Diagnostics.Runtime;
using Snugcast.Tool.Slack.Collections;

namespace Snugcast.Tool.Slack.Heap;

/// <summary>A reference in an object, or in one element of an array.</summary>
/// <param name="Offset">From the start of the object or the element.</param>
/// <param name="Members">The user's fields that lead to it, outermost first. A struct adds one.</param>
/// <param name="IsDirect">Whether it is the very value of a field that the user declared.</param>
/// <param name="View">Set if it is the array of a view, such as a <c>Memory</c>.</param>
internal sealed record Slot(int Offset, Member[] Members, bool IsDirect, ViewFields? View);

/// <summary>Where a view has its start and its length, in bytes from its reference.</summary>
internal sealed record ViewFields(string Name, int Start, int Length)
{
    /// <summary>
    /// Set for a stream, which has an end in place of a length, and is no view if this flag says that it can grow.
    /// </summary>
    public int? Expandable { get; init; }

    /// <summary>Null if the object at hand is no view.</summary>
    public (int Start, int Count)? Read(ReadOnlySpan<byte> bytes, int reference)
    {
        // The top bit of a Memory's start says whether it is pinned.
        int start = MemoryMarshal.Read<int>(bytes[(reference + Start)..]) & int.MaxValue;
        int length = MemoryMarshal.Read<int>(bytes[(reference + Length)..]);
        return Expandable is not int flag ? (start, length)
            : bytes[reference + flag] == 0 ? (start, length - start)
            : null;
    }
}

/// <summary>
/// What the walk needs of a type. It is asked of ClrMD once, which is far too slow to ask for each object.
/// </summary>
internal sealed class TypeShape
{
    private readonly int _pointer;

    public TypeShape(ClrType type, int pointerSize)
    {
        (Type, _pointer) = (type, pointerSize);
        (BaseSize, ElementSize) = (type.StaticSize, type.ComponentSize);
        Name = SourceNames.WithoutArguments(type.Name ?? "");
        Slots = type.ContainsPointers ? FindSlots() : [];
        Collection = ElementSize == 0 && type.ContainsPointers ? CollectionTable.Find(type) : null;
        IsWeakTable = Name == "System.Runtime.CompilerServices.ConditionalWeakTable+Entry[]";
    }

    public ClrType Type { get; }

    /// <summary>With no type arguments.</summary>
    public string Name { get; }

    public int BaseSize { get; }

    /// <summary>Zero unless it is an array or a string.</summary>
    public int ElementSize { get; }

    /// <summary>
    /// Where the elements start, and where the fields of any other object end. The header lies before it.
    /// </summary>
    public int DataOffset => BaseSize - _pointer;

    public Slot[] Slots { get; }

    public CollectionReader? Collection { get; }

    public bool IsWeakTable { get; }

    /// <summary>The collector's own map says where references are. The fields only give them names.</summary>
    private Slot[] FindSlots()
    {
        if (Type.GCDesc.IsEmpty)
            return [];

        byte[] allSet = new byte[BaseSize + ElementSize];
        Array.Fill(allSet, byte.MaxValue);
        IEnumerable<int> offsets = Type.GCDesc.WalkObject(allSet, allSet.Length).Select(found => found.Offset);
        return ElementSize == 0
            ? [.. offsets.Select(offset => Describe(Type, offset - _pointer, offset))]
            :
            [
                .. offsets
                    .Select(offset => offset - DataOffset)
                    .Select(offset =>
                        Describe(Type.ComponentType is { IsValueType: true } element ? element : null, offset, offset)
                    ),
            ];
    }

    private static Slot Describe(ClrType? container, int offsetInFields, int offset)
    {
        const int MaxNesting = 64;
        var members = new List<Member>();
        for (int depth = 0; depth < MaxNesting && FieldAt(container, offsetInFields) is { } field; depth++)
        {
            Member? member = SourceNames.Of(field);
            if (member is not null)
                members.Add(member);
            if (field.IsObjectReference)
                return new(offset, [.. members], member is { IsVariable: false }, CollectionTable.ViewAround(field));
            (container, offsetInFields) = (field.Type, offsetInFields - field.Offset);
        }

        return new(offset, [.. members], IsDirect: false, View: null);
    }

    private static ClrInstanceField? FieldAt(ClrType? type, int offset) =>
        type
            ?.Fields.Where(field =>
                field.Offset <= offset && (field.IsObjectReference || field.ElementType == ClrElementType.Struct)
            )
            .MaxBy(field => field.Offset);
}
