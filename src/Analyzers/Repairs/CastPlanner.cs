using System.Collections.Immutable;
using Snugcast.Analyzers.Casts.Facts;
using Snugcast.Analyzers.Casts.Rules;
using Snugcast.Analyzers.Declarations;
using Snugcast.Analyzers.Flow.Code;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Reports;

namespace Snugcast.Analyzers.Repairs;

/// <summary>Names the fixes of a cast's or a declaration's fault, best first.</summary>
internal static class CastPlanner
{
    public static ImmutableDictionary<string, string?> Properties(Fault fault, Codebase codebase)
    {
        // Which width is meant, only a person knows.
        ImmutableDictionary<string, string?> properties = RepairText.Write(
            fault.Descriptor == WidthMismatch.Descriptor ? [] : Plan(fault, fault.Trace!, codebase)
        );
        return (fault.Descriptor == PaddingLeak.Descriptor || fault.Descriptor == OpenPadding.Descriptor) && fault.Subjects is [Reinterpretation cast, ..]
            ? PaddingRepairs.SiteOf(cast).AddTo(properties)
            : properties;
    }

    /// <summary>A fault in a callee gets only a fix that is sound for every caller.</summary>
    private static IEnumerable<Repair?> Plan(Fault fault, Trace trace, Codebase codebase)
    {
        bool isInCallee = fault.At?.Frame.IsOwn == false;
        return (fault.Rule, fault.Subjects[0], fault.Detail) switch
        {
            (BrokenContract or NotPlainArgument, _, ITypeSymbol type) => [Holes.Declare(codebase, type)],
            (MarshalledSize or MarshalledCount, _, ITypeSymbol type) => [Repair.Of(RepairKind.ManagedSize, type).With(isInCallee ? RepairOptions.InCallee : 0)],
            (MovingPointer, PointerUse use, _) => RawRepairs
                .Pin(trace, use.View.Address!)
                .Where(pin => !isInCallee || pin?.Steps[0].Has(RepairOptions.InCallee) == true),
            (PaddingLeak, Reinterpretation cast, _) when isInCallee => [PaddingRepairs.Declare(cast)],
            _ when isInCallee => [],
            (RefusedBlockCopy, Access access, _) => [RawRepairs.CopySpans(trace, access)],
            (_, BoundedAccess { Access: var access }, _) when CopyOverPointer.IsAddressVariable(trace, access) => [RawRepairs.PassPointers(trace, access)],
            (WrongUnit rule, Quantity use, _) => Scaling.ForCall(trace, use, other => rule.Apply(other, trace)?.Detail as UnitMismatch),
            (CastRule, _, _) => CastRepairs.For([.. fault.Subjects.Cast<Reinterpretation>()], fault.Descriptor.Id),
            _ => [],
        };
    }
}
