using System.Collections.Concurrent;
using System.Globalization;
using System.Runtime.InteropServices;

namespace Snugcast.Layouts;

/// <summary>Computes layouts on one platform from the declarations of some type system. Thread-safe.</summary>
internal abstract class LayoutModel<TType>(Width width, IEqualityComparer<TType> comparer)
    where TType : class
{
    /// <summary>Past this nesting a layout is unknown. It also ends cycles and endless generics.</summary>
    public const int MaxDepth = 64;

    /// <summary>Past this many flattened fields a layout is unknown. A buffer of scalars counts as one.</summary>
    public const int MaxWeight = 65_536;

    /// <summary>The runtime loads no struct this large.</summary>
    public const int MaxSize = 1 << 27;

    /// <summary>The key of the assembly metadata that names a struct with no fields.</summary>
    public const string EmptyMark = "Snugcast.EmptyStruct";

    protected const string BackingFieldSuffix = ">k__BackingField";

    private readonly ConcurrentDictionary<TType, Layout?> _layouts = new(comparer);

    public Width Width => width;

    /// <summary>The layout of a variable of the type, or null if it is unknown.</summary>
    public Layout? Of(TType type, CancellationToken cancellation = default)
    {
        // Only here is a failure cached: a nested type may have failed for what its parents had spent.
        return _layouts.TryGetValue(type, out Layout? layout)
            ? layout
            : _layouts.GetOrAdd(type, Find(type, new Budget(MaxDepth, MaxWeight, cancellation)));
    }

    /// <summary>Null if the type is open, broken, or hides its fields.</summary>
    protected abstract Declaration<TType>? Describe(TType type);

    protected abstract TType? ArrayOf(TType element);

    protected virtual FrameworkTypes.Row? RowOf(string name) =>
        !FrameworkTypes.Rows.TryGetValue(name, out FrameworkTypes.Row? row) ? null
        : width == Width.Bits64 ? row
        : row with { Alignment = 0 };

    /// <summary>
    /// A backing field or a captured parameter, <c>&lt;Name&gt;suffix</c> in metadata, goes by that name.
    /// </summary>
    protected static string UserName(string name) =>
        name.IndexOf('>') is > 1 and var end && name[0] == '<' ? name.Substring(1, end - 1) : name;

    /// <summary>The compiler states a size of 1 for every empty struct, so that size alone shows no block.</summary>
    private static bool IsBlock(Declaration<TType>.Struct declared, Placement placed) =>
        placed.Fields.Length == 0
            ? placed.Size > 1 || declared.Promise != Promise.None
            : declared.Directive.Size > 0
                && !placed.IsAuto
                && Array.TrueForAll(placed.Fields, field => field.Offset == 0);

    private static Layout Restricted(Layout number, EnumValues values) =>
        new(number.Scalar, (int)number.Size, number.Alignment)
        {
            Type = number.Type,
            FrameworkName = number.FrameworkName,
            Restriction = Restriction.Enum,
            Values = values,
        };

    /// <summary>The field of a struct that states a byte order holds its enum in that order.</summary>
    private static Layout AsHeldBy(TType owner, Layout field) =>
        field is { Values: { } values, Size: > 1 } && Layout.IsBigEndianWrapper(owner) == BitConverter.IsLittleEndian
            ? Restricted(field, values with { IsReversed = true })
            : field;

    private Layout? Find(TType type, Budget budget)
    {
        budget.Cancellation.ThrowIfCancellationRequested();
        if (budget.Depth < 0)
            return null;
        if (_layouts.TryGetValue(type, out Layout? known))
            return known;

        Layout? layout = Describe(type) switch
        {
            Declaration<TType>.Reference => new Layout(Scalar.Reference, (int)width) { Type = type },
            Declaration<TType>.Framework framework => FromTable(type, framework.FullName, framework.Arguments, budget),
            Declaration<TType>.ValidatedEnum declared => FromTable(type, declared.Underlying, [], budget) is { } number
                ? Restricted(number, EnumValues.Of(declared.Members, number.Size, declared.IsFlags))
                : null,
            Declaration<TType>.Struct declared => FromMembers(type, declared, budget),
            _ => null,
        };
        return layout is { Depth: <= MaxDepth, Weight: <= MaxWeight, Size: < MaxSize }
            ? _layouts.GetOrAdd(type, layout)
            : null;
    }

    private Layout? FromMembers(TType type, Declaration<TType>.Struct declared, Budget budget)
    {
        if (
            declared.Directive
                is not { Kind: LayoutKind.Sequential or LayoutKind.Explicit or LayoutKind.Auto, Pack: >= 0, Size: >= 0 }
            || (declared.InlineLength != 0 && declared is not { InlineLength: > 0, Members.Count: 1 })
        )
        {
            return null;
        }

        var fields = new List<Field>();
        foreach (Declaration<TType>.Member member in declared.Members)
        {
            if (member.Offset < 0 || Find(member.Type, budget.Nested) is not { } layout || !budget.Spend(layout))
                return null;
            fields.Add(
                new Field(
                    UserName(member.Name),
                    AsHeldBy(type, layout),
                    Math.Max(1, member.FixedLength),
                    member.Offset,
                    member.Handle
                )
                {
                    IsFixedBuffer = member.FixedLength > 0,
                    IsPrivate = member.IsPrivate && declared.InlineLength == 0,
                }
            );
        }

        var placed = new Placement(declared.Directive, [.. fields], width);
        if (placed.Size >= MaxSize)
            return null;

        Field[] repeated =
            declared.InlineLength == 0 ? placed.Fields : [placed.Fields[0] with { Count = declared.InlineLength }];
        return new Layout(repeated, placed.Size * Math.Max(1, declared.InlineLength), placed.Alignment, placed.IsAuto)
        {
            Type = type,
            Promise = declared.Promise,
            IsBlock = IsBlock(declared, placed),
            MayHideFields = declared.MayHideFields,
        };
    }

    private Layout? FromTable(TType? type, string name, IReadOnlyList<TType> arguments, Budget budget)
    {
        if (RowOf(name) is not { } row)
            return null;
        if (row.Scalar != Scalar.None)
            return new Layout(row.Scalar, row.Size == 0 ? (int)width : row.Size, row.Alignment)
            {
                Type = type,
                FrameworkName = name,
                Restriction = row.Restriction,
            };

        var fields = new List<Field>();
        foreach (
            string[] words in row
                .Fields.Split([", "], StringSplitOptions.RemoveEmptyEntries)
                .Select(field => field.Split(' '))
        )
        {
            string[] repeated = words[0].Split('*');
            if (TableField(repeated[0], arguments, budget.Nested) is not { } layout || !budget.Spend(layout))
                return null;
            fields.Add(
                new Field(
                    words.Length > 1 ? words[1] : "",
                    layout,
                    repeated.Length > 1 ? int.Parse(repeated[1], CultureInfo.InvariantCulture) : 1,
                    0,
                    null
                )
            );
        }

        var placed = new Placement(new Directive(row.Kind), [.. fields], width);
        int alignment = row.Alignment == 0 ? placed.Alignment : row.Alignment;
        return new Layout(placed.Fields, placed.Size, alignment, placed.IsAuto)
        {
            Type = type,
            FrameworkName = name,
            Restriction = row.Restriction,
        };
    }

    private Layout? TableField(string type, IReadOnlyList<TType> arguments, Budget budget)
    {
        if (!char.IsDigit(type[0]))
            return FromTable(null, $"System.{type}", [], budget);
        TType argument = arguments[type[0] - '0'];
        return type.Length == 1
            ? Find(argument, budget)
            : new Layout(Scalar.Reference, (int)width) { Type = ArrayOf(argument) };
    }

    /// <summary>What is left of the limits, so that a type which will exceed them is given up early.</summary>
    private record struct Budget(int Depth, long Weight, CancellationToken Cancellation)
    {
        public readonly Budget Nested => this with { Depth = Depth - 1 };

        public bool Spend(Layout field) => (Weight -= field.Weight) >= 0;
    }
}
