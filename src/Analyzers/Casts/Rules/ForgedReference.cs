using System.Runtime.InteropServices;
using Snugcast.Analyzers.Casts.Facts;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Analyzers.Layouts;
using Snugcast.Analyzers.Reports;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1002: a GC reference is read or written as plain data, or the reverse.</summary>
internal static class ForgedReference
{
    public static readonly DiagnosticDescriptor Rule = Descriptor.Create(
        "SNUG1002",
        "A reference is used as plain data, or the reverse",
        Descriptor.Casts,
        DiagnosticSeverity.Warning,
        "The garbage collector does not update a reference that is held as a number, and can crash on a number that is held as a reference. Keep references in fields of their own, or use a GCHandle."
    );

    public static Fault? Check(Reinterpretation cast)
    {
        if (Slots.Of(cast) is not { } slots || !cast.IsAccessed)
            return null;

        if (slots.Seen.FirstOrDefault(slot => !slots.Held.ContainsKey(slot.Key)) is { Value: { } forged, Key: var at })
            return new(
                Rule,
                $"{Wording.Reference(cast.ToName, forged)} at offset {at}, where '{slots.HeldName}' holds plain data, which can crash the garbage collector. Use a GCHandle to hold an object as a number",
                forged
            );

        // A slot may be passed around as an opaque ref, for code that knows what it is.
        if (
            cast.ToLayout.IsOpaque()
            && cast.Site.IsView
            && cast.OwnTouches.All(touch => touch.Act is Act.Measure or Act.Show or Act.Lend or Act.Escape || IsElsewhere(cast, touch, slots))
        )
            return null;
        return slots.Held.FirstOrDefault(slot => !slots.Seen.ContainsKey(slot.Key)) is { Value: { } exposed, Key: var offset } && !IsOnlyTestedForNull(cast)
            ? new(
                Rule,
                $"{Wording.Reference(slots.HeldName, exposed)} at offset {offset}, which '{cast.ToName}' reads as a number that goes stale when the object moves. Use a GCHandle instead",
                exposed
            )
            : null;
    }

    /// <summary>The declaration of a union whose references cannot be one object, with no field to say which is meant.</summary>
    public static Fault? CheckUnion(INamedTypeSymbol type) =>
        type.Attribute("System.Runtime.InteropServices.StructLayoutAttribute") is not null
        && type.GetMembers().Count(member => member is IFieldSymbol { IsStatic: false, Type.IsReferenceType: true }) > 1
        && DeclaredStruct.Read(type) is { Directive.Kind: LayoutKind.Explicit } declared
            ? CheckUnion(declared)
            : null;

    private static Fault? CheckUnion(DeclaredStruct declared)
    {
        var fields = declared
            .Fields.Where(field => field is { Member: IFieldSymbol, Offset: >= 0 })
            .Select(field => (Symbol: (IFieldSymbol)field.Member, field.Offset))
            .ToList();
        if (fields.Exists(field => IsTag(field.Symbol.Type)))
            return null;

        foreach (var union in fields.Where(field => field.Symbol.Type.IsReferenceType).GroupBy(field => field.Offset, field => field.Symbol))
        {
            IFieldSymbol first = union.First();
            if (union.FirstOrDefault(field => !RuntimeCasts.CanBeBoth(first.Type, field.Type)) is { } other)
                return new(
                    Rule,
                    $"'{first.Name}' and '{other.Name}' share offset {union.Key}, but no object is both '{first.Type.Display()}' and '{other.Type.Display()}'. Give each its own offset, or use one field of type object",
                    other
                );
        }

        return null;
    }

    /// <summary>An <c>object</c> serves as a tag too, since its type can be tested.</summary>
    private static bool IsTag(ITypeSymbol type) =>
        type.TypeKind == TypeKind.Enum || type.SpecialType is SpecialType.System_Object or (>= SpecialType.System_Boolean and <= SpecialType.System_UInt32);

    private static bool IsElsewhere(Reinterpretation cast, Touch touch, Slots slots) =>
        touch.Passed(Route.Part) && !(cast.Distance(touch) is long moved && slots.Held.Keys.Any(slot => moved >= slot && moved < slot + (int)cast.Trace.Width));

    /// <summary>A whole reference may be read as a number to see whether it is null: the collector never moves an object to or from zero.</summary>
    private static bool IsOnlyTestedForNull(Reinterpretation cast) =>
        cast.Touches.Exists(touch => touch.Act != Act.Measure)
        && cast.Touches.TrueForAll(touch =>
            touch.Act == Act.Measure || (cast.SizeOf(touch.View.Element) == (int)cast.Trace.Width && (touch.TestsForZero || touch.Act == Act.Leave))
        );
}
