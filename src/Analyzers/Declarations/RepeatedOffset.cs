using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Reporting;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Declarations;

/// <summary>SNUG1017: a record repeats one offset, and leaves a hole where the second field belongs.</summary>
internal sealed class RepeatedOffset : Contradiction
{
    protected override Finding? Check(INamedTypeSymbol type, Trace trace)
    {
        var neighbours = Neighbours(DeclaredField.Of(type, trace).FindAll(field => !field.IsAlias));
        if (
            neighbours.FindAll(pair => pair.Next.Offset <= pair.Field.Offset) is not [var (first, second)]
            || first.Offset != second.Offset
        )
            return null;

        // A float beside an integer is a view of it, and a hole after a pointer is room for a wider one.
        if (first.Layout.MayVaryWithWidth || second.Layout.MayVaryWithWidth || HasFloat(first) != HasFloat(second))
            return null;

        // In a struct that is mapped only in part, a hole says nothing.
        long EndOf(DeclaredField field) => field == second ? Math.Max(first.End, second.End) : field.End;
        var holes = neighbours.FindAll(pair => pair.Next.Offset - EndOf(pair.Field) >= pair.Next.Layout.Alignment);
        return holes is [var (before, next)] && before == second && first.End + second.Size <= next.Offset
            ? At(
                second,
                $"'{second.Name}' repeats the offset of {first}, while bytes {EndOf(second)} to "
                    + $"{next.Offset - 1} have no field. Correct the offset",
                first
            )
            : null;
    }

    private static bool HasFloat(DeclaredField field) =>
        field.Layout.Scalars.Any(part => part.Layout.Scalar == Scalar.Float);
}
