using System.Collections.Immutable;
using System.Composition;
using Microsoft.CodeAnalysis.CodeFixes;
using Snugcast.Analyzers.Capacity.Rules;
using Snugcast.Analyzers.Repairs;

namespace Snugcast.CodeFixes.Capacity;

/// <summary>Gives back the memory that SNUG2001 to SNUG2006 find.</summary>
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
            DeadCap.Descriptor.Id
        );

    private protected override string? Write(Writer writer, RepairStep step)
    {
        // The runtime leaves a stream over an array alone. The framework's Capacity throws.
        if (step.Has(RepairOptions.MayWrapArray) && !writer.UseRuntime(writer.Site.NodeAt(step.Spans[step.Kind == RepairKind.CapClear ? 1 : 0]), "ShrinkToFit"))
            return null;

        SyntaxNode[] nodes = [.. step.Spans.Select(writer.Site.NodeAt)];
        bool mayBeNull = step.Has(RepairOptions.MayBeNull) && writer.Site.Model.GetTypeInfo(nodes[0]).Nullability.FlowState != NullableFlowState.NotNull,
            folds = step.Has(RepairOptions.FoldFilter);
        return step.Kind switch
        {
            RepairKind.ShrinkBefore => Shrinks.Before(writer, nodes[0], mayBeNull),
            RepairKind.ShrinkAfter => Shrinks.After(writer, nodes[0], nodes[1], mayBeNull),
            RepairKind.ShrinkValue => Shrinks.Value(writer, nodes[0], mayBeNull),
            RepairKind.SnugCollect => Collects.Rename(writer, nodes[0], nodes[1], folds),
            RepairKind.CollectSource => Collects.FromSource(writer, nodes[0], nodes[1], folds),
            RepairKind.CopyView => Collects.CopyView(writer, nodes[0]),
            RepairKind.Reserve or RepairKind.ReserveTotal => Reserves.Amortise(writer, step, nodes[0], nodes[1], nodes.ElementAtOrDefault(2)),
            RepairKind.TrimAfterLoop => Reserves.TrimAfterLoop(writer, nodes[0], nodes[1]),
            RepairKind.FoldCut => Collects.FoldCut(writer, nodes[0], nodes[1], nodes[2]),
            RepairKind.DropResize => Reserves.Drop(writer, nodes),
            RepairKind.Gather => GrowingArray.At(writer, nodes[0], nodes[1])?.Gather(step.Has(RepairOptions.StartsShared)),
            RepairKind.DoubleArray => GrowingArray.At(writer, nodes[0], nodes[1])?.Double(),
            RepairKind.TrimWhenSparse => Reserves.TrimWhenSparse(writer, nodes[0], nodes[1]),
            RepairKind.TestCapacity => Caps.TestCapacity(writer, nodes[0]),
            _ => Caps.CapClear(writer, nodes[0], nodes[1]),
        };
    }
}
