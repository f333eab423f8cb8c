using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Analyzers.Reporting;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1013: a store whose root is a string or <c>u8</c> literal, or of a whole value into a box.</summary>
internal sealed class LiteralStore() : CastRule(Descriptor)
{
    public static readonly DiagnosticDescriptor Descriptor = Descriptors.Create(
        "SNUG1013",
        "A literal or a boxed value is overwritten",
        Descriptors.Casts,
        DiagnosticSeverity.Warning,
        "A u8 literal lies in read-only memory, a string literal is shared by the whole process, "
            + "and a box may be shared too. Write to a copy, or box a new value."
    );

    protected override Finding? Check(Reinterpretation cast)
    {
        if (cast.MemoryOp == MemoryOp.Unbox && cast.OwnUses.FirstOrDefault(ReplacesValue) is { } store)
        {
            return new Finding(
                Descriptor,
                $"The '{cast.ToName}' inside a box is replaced{Finding.Where}, "
                    + "and other code may share that box. Box a new value, or use StrongBox"
            ).Because(store.At.Location());
        }

        // Of a chain of casts, the last one is reported.
        MemoryRegion region = cast.Event.Source.Region;
        MemoryUse? write = region.IsConstant ? cast.Uses.Find(IsDirectWrite) : null;
        return region.IsConstant && (cast.MemoryOp == MemoryOp.Store || write is not null)
            ? Found(region).Because(write?.At.Location())
            : null;
    }

    public static Finding Found(MemoryRegion constant)
    {
        string name = constant.Space == MemorySpace.Literal ? "u8 literal" : "constant span";
        string harm = constant is { Space: MemorySpace.Literal, Type.SpecialType: SpecialType.System_Char }
            ? $"a string literal{Finding.Where}, which changes it for the whole process"
            : $"a {name}{Finding.Where}, which is in read-only memory and crashes the process";
        return new(Descriptor, $"This writes into {harm}. Write to a copy");
    }

    private static bool ReplacesValue(MemoryUse use) =>
        use is { Kind: UseKind.Write, IsVariable: true } && !use.Passed(Route.Field);

    private static bool IsDirectWrite(MemoryUse use) =>
        use.MayWrite && use.Kind != UseKind.PassWritable && !use.Passed(Route.Site | Route.Retyped);
}
