using Snugcast.Analyzers.Casts.Rules;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Reporting;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Declarations;

/// <summary>The field that a method of <c>Interlocked</c> works on.</summary>
internal sealed record AtomicUse(IMethodSymbol Method, IFieldReferenceOperation Target);

/// <summary>SNUG1102: an atomic operation works on a field that a struct around it does not keep aligned.</summary>
internal sealed class PackedAtomic() : Rule<AtomicUse>(OpenAlignment.Descriptor)
{
    protected override Finding? Check(AtomicUse use, Trace trace)
    {
        if (trace.LayoutOf(use.Target.Type) is not { } value)
            return null;
        int needed = Math.Min(value.Alignment, (int)trace.Width);
        for (IOperation? step = use.Target; step is IFieldReferenceOperation { Instance: { } owner } part; step = owner)
        {
            if (trace.LayoutOf(part.Field.ContainingType) is not { Scalar: Scalar.None } layout)
                break;
            Field? placed = layout.Fields.FirstOrDefault(field => part.Field.SameAs(field.Member as ISymbol));
            if (layout.Alignment < needed || placed?.Offset % needed > 0)
                return new Finding(
                    Reports,
                    $"'{use.Method.Name}' needs '{use.Target.Field.Shown()}' at a multiple of {needed}, or it "
                        + "can end the process on ARM, "
                        + $"but '{part.Field.ContainingType.Display()}' does not keep it there. Raise Pack, or "
                        + "move the field"
                )
                    .Also(part.Field.SourceLocation())
                    .SuggestedIf(true);
        }

        return null;
    }
}
