using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Snugcast.Layouts;
using Declaration = Snugcast.Layouts.Declaration<System.Type>;

namespace Snugcast;

/// <summary>The layouts of loaded types on the running runtime.</summary>
[UnconditionalSuppressMessage("Trimming", "IL2070", Justification = MissingMetadata)]
[UnconditionalSuppressMessage("Trimming", "IL2075", Justification = MissingMetadata)]
internal sealed class ReflectedLayouts() : LayoutModel<Type>((Width)IntPtr.Size, EqualityComparer<Type>.Default)
{
    private const string MissingMetadata =
        "The package's generator keeps the members. A struct that lost them is refused.";
    private const BindingFlags Instance = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    private static readonly ReflectedLayouts Shared = new();

    /// <summary>The layout of <typeparamref name="T"/>, or null and the reason.</summary>
    public static Layout? Of<T>(out Func<string> why)
    {
        // A shared cache would keep an unloadable assembly alive.
        Layout? layout = (IsCollectible(typeof(T)) ? new ReflectedLayouts() : Shared).Of(typeof(T));
        Func<string, string>? reason = layout switch
        {
            null when IsExtended(typeof(T)) => name =>
                $"'{name}' has an extended layout, which follows the rules of another language. Copy it field by field",
            null => name =>
                $"'{name}' is or holds a framework type that hides its fields, or trimming removed them, "
                + "or it is past the limits of the layout model. Copy it field by field",
            { HasReferences: true } or { FreeOrder: not null } => null,
            _ when layout.Size != Unsafe.SizeOf<T>() || HoldsReferences<T>() => name =>
                $"the visible fields of '{name}' do not account for its {Unsafe.SizeOf<T>()} bytes: "
                + "trimming removed their metadata, or this runtime places them differently. "
                + "Keep them with [DynamicDependency], or copy it field by field",

            // Before .NET 7 one Auto field makes the whole struct Auto, and Mono rounds a stated size up to the
            // alignment.
            _ when Environment.Version.Major < 7
                    && layout.Scalars.Count > 1
                    && layout.Parts(part => part != layout && (part.IsAuto || part.Size % part.Alignment != 0)).Count
                        > 0 => name =>
                $"this runtime may move the fields of '{name}' around one of automatic layout or odd size. "
                + "Copy it field by field",
            _ => null,
        };
        why = () => reason!(TypeNames.Of(typeof(T)));
        return reason is null ? layout : null;
    }

    protected override Type? ArrayOf(Type element) => null;

    /// <summary>
    /// Alignments differ between processors and runtimes of one width, so they are measured. A C <c>long</c> differs
    /// between systems.
    /// </summary>
    protected override FrameworkTypes.Row? RowOf(string name) =>
        name switch
        {
            "System.Int64" or "System.UInt64" => Aligned<long>(base.RowOf(name)),
            "System.Double" => Aligned<double>(base.RowOf(name)),
            "System.Decimal" => Aligned<decimal>(base.RowOf(name)),
            "System.Runtime.InteropServices.CLong" or "System.Runtime.InteropServices.CULong" => new(
                RuntimeInformation.IsOSPlatform(OSPlatform.Windows) ? "Int32" : "IntPtr"
            ),
            "System.Runtime.InteropServices.NFloat" => new(Width == Width.Bits64 ? "Double" : "Single"),
            "System.Numerics.Vector`1" => Aligned<Vector<byte>>(new($"UInt64*{Vector<ulong>.Count}")),
#if NET
            "System.Int128" or "System.UInt128" => Aligned<Int128>(base.RowOf(name)),
            "System.Runtime.Intrinsics.Vector128`1" => Aligned<System.Runtime.Intrinsics.Vector128<byte>>(
                base.RowOf(name)
            ),
            "System.Runtime.Intrinsics.Vector256`1" => Aligned<System.Runtime.Intrinsics.Vector256<byte>>(
                base.RowOf(name)
            ),
            "System.Runtime.Intrinsics.Vector512`1" => Aligned<System.Runtime.Intrinsics.Vector512<byte>>(
                base.RowOf(name)
            ),
#endif
            _ => base.RowOf(name),
        };

    protected override Declaration? Describe(Type type)
    {
        if (type.IsPointer || IsFunctionPointer(type))
            return new Declaration.Framework("System.IntPtr", []);
        if (!type.IsValueType)
            return new Declaration.Reference();

        Type plain = type.IsEnum ? Enum.GetUnderlyingType(type) : type;
        string name = $"{plain.Namespace}.{plain.Name}";
        if (type.IsEnum && type.IsDefined(typeof(ValidatedAttribute), inherit: false))
            return new Declaration.ValidatedEnum(
                name,
                [.. MembersOf(type).Cast<object>()],
                type.IsDefined(typeof(FlagsAttribute), inherit: false)
            );
        if (
            FrameworkTypes.IsFrameworkKey(plain.Assembly.GetName().GetPublicKeyToken())
            && (RowOf(name) is not null || !ShowsAllFields(plain))
        )
            return new Declaration.Framework(name, plain.GenericTypeArguments);
        if (IsExtended(type) || type.StructLayoutAttribute is not { } stated)
            return null;

        Promise promise =
            typeof(IValidated).IsAssignableFrom(type) ? Promise.Validated
            : type.IsDefined(typeof(PlainAttribute), inherit: false) ? Promise.Plain
            : Promise.None;
        Declaration.Member[] members = [.. FieldsOf(type).Select(DescribeField)];
        return new Declaration.Struct(DirectiveOf(stated), members, InlineLength(type), promise)
        {
            MayHideFields = members.Length == 0 && promise == Promise.None && !IsSurelyEmpty(type),
        };
    }

    /// <summary>
    /// Public fields are part of a framework struct's contract. Private ones may change with any release.
    /// </summary>
    private static bool ShowsAllFields(Type type) =>
        type.GetFields(Instance) is [_, ..] fields && Array.TrueForAll(fields, field => field.IsPublic);

    private static FrameworkTypes.Row? Aligned<T>(FrameworkTypes.Row? row) =>
        row is null ? null : row with { Alignment = Unsafe.SizeOf<AfterOneByte<T>>() - Unsafe.SizeOf<T>() };

    /// <summary>Both layout bits are set for <c>[ExtendedLayout]</c>, which is new in .NET 11.</summary>
    private static bool IsExtended(Type type) =>
        (type.Attributes & TypeAttributes.LayoutMask) == TypeAttributes.LayoutMask;

    private static Directive DirectiveOf(StructLayoutAttribute stated) => new(stated.Value, stated.Pack, stated.Size);

    private static IEnumerable<FieldInfo> FieldsOf(Type type) =>
#if NET
        // NativeAOT has no tokens, and lists fields as declared.
        !RuntimeFeature.IsDynamicCodeSupported && !type.HasMetadataToken()
            ? type.GetFields(Instance)
            :
#endif
            type.GetFields(Instance).OrderBy(field => field.MetadataToken);

    private static Declaration.Member DescribeField(FieldInfo field)
    {
        FixedBufferAttribute? buffer = field.GetCustomAttribute<FixedBufferAttribute>();
        int offset = field.DeclaringType is { IsExplicitLayout: true }
            ? field.GetCustomAttribute<FieldOffsetAttribute>()?.Value ?? -1
            : 0;
        return new(
            field.Name,
            buffer?.ElementType ?? field.FieldType,
            field,
            offset,
            buffer?.Length ?? 0,
            field.IsPrivate && !AnyoneCanSet(field)
        );
    }

    private static bool AnyoneCanSet(FieldInfo field) =>
        field.Name.EndsWith(BackingFieldSuffix, StringComparison.Ordinal)
        && field.DeclaringType?.GetProperty(UserName(field.Name))?.SetMethod is { IsPublic: true } setter
        && setter.IsDefined(typeof(CompilerGeneratedAttribute), inherit: false);

#if NET
    private static bool IsCollectible(Type type) => RuntimeFeature.IsDynamicCodeSupported && type.IsCollectible;

    private static bool HoldsReferences<T>() => RuntimeHelpers.IsReferenceOrContainsReferences<T>();

    /// <summary>
    /// NativeAOT drops fields without a trace, so the package's generator names the structs that have none.
    /// </summary>
    private static bool IsSurelyEmpty(Type type) =>
        RuntimeFeature.IsDynamicCodeSupported
        || new[] { type.Assembly, Assembly.GetEntryAssembly() }
            .SelectMany(assembly => assembly?.GetCustomAttributes<AssemblyMetadataAttribute>() ?? [])
            .Any(mark =>
                mark.Key == EmptyMark
                && mark.Value == (type.IsGenericType ? type.GetGenericTypeDefinition() : type).FullName
            );

    private static Array MembersOf(Type type) => Enum.GetValuesAsUnderlyingType(type);

    private static bool IsFunctionPointer(Type type) => type.IsFunctionPointer;

    private static int InlineLength(Type type) => type.GetCustomAttribute<InlineArrayAttribute>()?.Length ?? 0;
#else
    private static bool HoldsReferences<T>() => false;

    private static IEnumerable<object?> MembersOf(Type type) =>
        type.GetFields(BindingFlags.Public | BindingFlags.Static).Select(member => member.GetRawConstantValue());

    private static bool IsSurelyEmpty(Type _) => true;

    // Before .NET 8 a function pointer shows as IntPtr, and no struct is an inline array.
    private static bool IsCollectible(Type _) => false;

    private static bool IsFunctionPointer(Type _) => false;

    private static int InlineLength(Type _) => 0;
#endif

    private readonly record struct AfterOneByte<T>(byte First, T Value);
}
