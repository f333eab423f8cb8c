using System.Collections.Immutable;
using Snugcast.Analyzers.Casts.Facts;
using Snugcast.Analyzers.Casts.Rules;
using Snugcast.Analyzers.Declarations;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Graphs;
using Snugcast.Analyzers.Reporting;

namespace Snugcast.Analyzers.FixPlans;

/// <summary>Names the fixes of a cast's or a declaration's fault, best first.</summary>
internal static class CastPlanner
{
    public static ImmutableDictionary<string, string?> Properties(Finding finding, CompilationCache cache)
    {
        // Which width is meant, only a person knows.
        ImmutableDictionary<string, string?> properties = FixPlanText.Write(
            finding.Descriptor == WidthMismatch.Descriptor ? [] : Plan(finding, finding.Trace!, cache)
        );
        return
            (finding.Descriptor == PaddingLeak.Descriptor || finding.Descriptor == OpenPadding.Descriptor)
            && finding.Subjects is [Reinterpretation cast, ..]
            ? PaddingFixPlans.SiteOf(cast).AddTo(properties)
            : properties;
    }

    /// <summary>A fault in a callee gets only a fix that is sound for every caller.</summary>
    private static IEnumerable<FixPlan?> Plan(Finding finding, Trace trace, CompilationCache cache)
    {
        bool isInCallee = finding.At?.Frame.IsOwn == false;
        return (finding.Rule, finding.Subjects[0], finding.Detail) switch
        {
            (BrokenContract or NotPlainArgument, _, ITypeSymbol type) => [PaddingHoles.Declare(cache, type)],
            (MarshalledSize or MarshalledCount, _, ITypeSymbol type) =>
            [
                FixPlan.Of(FixKind.ManagedSize, type).With(isInCallee ? FixOptions.InCallee : 0),
            ],
            (MovingPointer, PointerUse use, _) => PointerFixPlans
                .Pin(trace, use.View.Address!)
                .Where(pin => !isInCallee || pin?.Steps[0].Has(FixOptions.InCallee) == true),
            (PaddingLeak, Reinterpretation cast, _) when isInCallee => [PaddingFixPlans.Declare(cast)],
            _ when isInCallee => [],
            (MisalignedAtomic or MissingElement or SpareRoom or UnstatedHole, _, _) => [],
            (RefusedBlockCopy, Access access, _) => [PointerFixPlans.CopySpans(trace, access)],
            (_, BoundedAccess { Access: var access }, _) when CopyOverPointer.IsAddressVariable(trace, access) =>
            [
                PointerFixPlans.PassPointers(trace, access),
            ],
            (WrongUnit rule, SizeUse use, _) => Scaling.ForCall(trace, use, other =>
                rule.Apply(other, trace)?.Detail as UnitMismatch
            ),
            (CastRule, _, _) => CastFixPlans.For([.. finding.Subjects.Cast<Reinterpretation>()], finding.Descriptor.Id),
            _ => [],
        };
    }
}
