using System.Runtime.InteropServices;

namespace Snugcast.Layouts;

/// <summary>
/// A struct's <see cref="StructLayoutAttribute"/>. A zero <paramref name="Pack"/> or <paramref name="Size"/> was not
/// set.
/// </summary>
internal readonly record struct Directive(LayoutKind Kind, int Pack = 0, int Size = 0);

/// <summary>What a type system says of a type, before anything is placed.</summary>
internal abstract record Declaration<TType>
{
    /// <summary>A class, interface, array, delegate or ref field.</summary>
    public sealed record Reference : Declaration<TType>;

    /// <summary>
    /// A primitive or framework struct, looked up in <see cref="FrameworkTypes"/>. An enum names its underlying type, a
    /// pointer <c>System.IntPtr</c>.
    /// </summary>
    public sealed record Framework(string FullName, IReadOnlyList<TType> Arguments) : Declaration<TType>;

    /// <summary>A <c>[Validated]</c> enum, with its underlying type and the numbers of its members.</summary>
    public sealed record ValidatedEnum(string Underlying, IReadOnlyList<object?> Members, bool IsFlags)
        : Declaration<TType>;

    /// <summary>A struct with its instance fields in metadata order.</summary>
    public sealed record Struct(Directive Directive, IReadOnlyList<Member> Members, int InlineLength, Promise Promise)
        : Declaration<TType>
    {
        /// <summary>Becomes <see cref="Layout.MayHideFields"/>.</summary>
        public bool MayHideFields { get; init; }
    }

    /// <summary>An instance field.</summary>
    /// <param name="Name">The name in metadata.</param>
    /// <param name="Type">For a fixed buffer, the element type.</param>
    /// <param name="Handle">Becomes <see cref="Field.Member"/>.</param>
    /// <param name="Offset">Counts only under <see cref="LayoutKind.Explicit"/>.</param>
    /// <param name="FixedLength">Zero unless the field is a fixed buffer.</param>
    /// <param name="IsPrivate">False for the field behind an auto-property that anyone can set.</param>
    public sealed record Member(string Name, TType Type, object? Handle, int Offset, int FixedLength, bool IsPrivate);
}
