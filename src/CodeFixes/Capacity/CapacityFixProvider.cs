using System.Collections.Immutable;
using System.Composition;
using Microsoft.CodeAnalysis.CodeFixes;
using Snugcast.Analyzers.Capacity.Rules;
using Snugcast.Analyzers.Repairs;

namespace Snugcast.CodeFixes.Capacity;

/// <summary>Gives back the memory that SNUG2001 to SNUG2005 find.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp, Name = nameof(CapacityFixProvider))]
[Shared]
public sealed class CapacityFixProvider : RewriteFixProvider
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } =
        ImmutableArray.Create(
            RetainedCapacity.Rule.Id,
            DoublingCollect.Rule.Id,
            PinnedSource.Rule.Id,
            QuadraticGrowth.Rule.Id,
            UncappedReuse.Rule.Id
        );

    private protected override IEnumerable<Rewrite> Rewrites(FixSite site)
    {
        RepairStep[] steps = CapacityRepair.Parse(site.Property(CapacityRepair.Key)).Steps;
        var offered = new HashSet<string>();
        foreach (bool usesRuntime in site.HasRuntime ? [true, false] : new[] { false })
        {
            var writer = new Writer(site, usesRuntime);
            string?[] titles = [.. steps.Select(step => Write(writer, step))];
            if (titles.Length > 0 && !writer.HasFailed && titles.All(title => title is not null) && offered.Add(titles[0]!))
                yield return new Rewrite(titles[0]!, writer.Edits);
        }
    }

    /// <summary>Adds a step's edits and returns its title, or null when the step cannot be written this way.</summary>
    private static string? Write(Writer writer, RepairStep step)
    {
        SyntaxNode[] nodes = [.. step.Spans.Select(writer.Site.NodeAt)];
        bool mayBeNull = step.Options.HasFlag(RepairOptions.MayBeNull),
            folds = step.Options.HasFlag(RepairOptions.FoldFilter);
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
            _ => Shrinks.CapClear(writer, nodes[0], nodes[1]),
        };
    }
}
