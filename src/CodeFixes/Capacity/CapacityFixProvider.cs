using System.Collections.Immutable;
using System.Composition;
using System.Globalization;
using Microsoft.CodeAnalysis.CodeFixes;
using Snugcast.Analyzers.Capacity.Rules;
using Snugcast.Analyzers.FixPlans;
using Snugcast.Analyzers.Profiles;

namespace Snugcast.CodeFixes.Capacity;

/// <summary>Gives back the memory that SNUG2001 to SNUG2007 find.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp, Name = nameof(CapacityFixProvider))]
[Shared]
public sealed class CapacityFixProvider : RewriteFixProvider
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } =
        ImmutableArray.Create(
            RetainedCapacity.Descriptor.Id,
            DoublingCollect.Descriptor.Id,
            PinnedSource.Descriptor.Id,
            QuadraticGrowth.Descriptor.Id,
            UncappedReuse.Descriptor.Id,
            DeadCap.Descriptor.Id,
            MeasuredSlack.Descriptor.Id
        );

    private protected override string? Write(Writer writer, FixStep step)
    {
        // The runtime leaves a stream over an array alone. The framework's Capacity throws.
        if (
            step.Has(FixOptions.MayWrapArray)
            && !writer.UseRuntime(writer.Site.NodeAt(step.Spans[step.Kind == FixKind.CapClear ? 1 : 0]), "ShrinkToFit")
        )
            return null;

        SyntaxNode[] nodes = [.. step.Spans.Select(writer.Site.NodeAt)];
        bool mayBeNull =
                step.Has(FixOptions.MayBeNull)
                && writer.Site.Model.GetTypeInfo(nodes[0]).Nullability.FlowState != NullableFlowState.NotNull,
            folds = step.Has(FixOptions.FoldFilter);
        return step.Kind switch
        {
            FixKind.ShrinkBefore => Shrinks.Before(writer, nodes[0], mayBeNull),
            FixKind.ShrinkAfter => Shrinks.After(writer, nodes[0], nodes[1], mayBeNull),
            FixKind.ShrinkValue => Shrinks.Value(writer, nodes[0], mayBeNull),
            FixKind.SnugCollect => Collects.Rename(writer, nodes[0], nodes[1], folds),
            FixKind.CollectSource => Collects.FromSource(writer, nodes[0], nodes[1], folds),
            FixKind.CopyView => Collects.CopyView(writer, nodes[0]),
            FixKind.Reserve or FixKind.ReserveTotal => Reserves.Amortise(
                writer,
                step,
                nodes[0],
                nodes[1],
                nodes.ElementAtOrDefault(2)
            ),
            FixKind.TrimAfterLoop => Reserves.TrimAfterLoop(writer, nodes[0], nodes[1]),
            FixKind.FoldCut => Collects.FoldCut(writer, nodes[0], nodes[1], nodes[2]),
            FixKind.DropResize => Reserves.Drop(writer, nodes),
            FixKind.Gather => GrowingArray.At(writer, nodes[0], nodes[1])?.Gather(step.Has(FixOptions.StartsShared)),
            FixKind.DoubleArray => GrowingArray.At(writer, nodes[0], nodes[1])?.Double(),
            FixKind.TrimWhenSparse => Reserves.TrimWhenSparse(writer, nodes[0], nodes[1]),
            FixKind.TestCapacity => Caps.TestCapacity(writer, nodes[0]),
            _ => Caps.CapClear(
                writer,
                nodes[0],
                nodes[1],
                step.Words is [var cap] ? int.Parse(cap, CultureInfo.InvariantCulture) : null
            ),
        };
    }
}
