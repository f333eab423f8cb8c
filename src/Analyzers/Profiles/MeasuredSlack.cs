using System.Globalization;
using Snugcast.Analyzers.Capacity.Facts;
using Snugcast.Analyzers.Capacity.Rules;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Graphs;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Analyzers.FixPlans;
using Snugcast.Analyzers.Reporting;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Profiles;

/// <summary>
/// SNUG2007: a member held much unused capacity in a running program, and its type does nothing about that.
/// </summary>
internal sealed class MeasuredSlack
{
    public static readonly DiagnosticDescriptor Descriptor = Descriptors.Create(
        "SNUG2007",
        "A member was measured to hold unused capacity",
        Descriptors.Capacity,
        DiagnosticSeverity.Warning,
        "Snugcast.Slack.txt shows that this member's collections were mostly empty in a running program, and "
            + "nothing in its type trims or caps them. Shrink them where they are emptied, and measure again."
    );

    /// <summary>From this many objects that each hold on to their own peak, most of them are not in use.</summary>
    private const int ManyInstances = 16;

    /// <summary>The most room that is left in a collection which is not going to be filled again.</summary>
    private const int IdleCapacity = 256;

    private readonly MeasuredMember _member;

    /// <summary>What the members of the type do to the collection.</summary>
    private readonly List<(Trace Trace, Change Change)> _changes = [];

    private bool _isTended;

    private MeasuredSlack(MeasuredMember member) => _member = member;

    /// <summary>The finding's detail is its fixes.</summary>
    public static Finding? Check(MeasuredMember member, CompilationCache cache, CancellationToken cancellation)
    {
        var rule = new MeasuredSlack(member);
        IEnumerable<Trace?> Runs(Func<SyntaxSummary, bool> matters) =>
            FieldSummary
                .Run(cache, member.Symbol, Width.Bits64, code => matters(cache.SyntaxSummaries.Of(code)), cancellation)
                .Select(run => run.Trace);
        static bool MayTrim(SyntaxSummary code) => (code.Hints & SyntaxHint.Resizes) != 0;

        // A member that could not be run may be the one that trims.
        foreach (Trace? trace in Runs(MayTrim))
        {
            if (trace is null)
                return null;
            rule.Read(trace);
        }

        bool MayEmptyOrCap(SyntaxSummary code) =>
            code.Names.Contains(member.Symbol.Shown())
            && (
                (code.Hints & (SyntaxHint.Cuts | SyntaxHint.Clears)) != 0
                || code.Names.Contains("Count")
                || code.Names.Contains("Length")
            );
        foreach (Trace trace in Runs(code => !MayTrim(code) && MayEmptyOrCap(code)).OfType<Trace>())
            rule.Read(trace);

        return rule._isTended ? null : rule.Report();
    }

    private void Read(Trace trace)
    {
        bool IsMember(ISymbol? symbol) => _member.Symbol.SameAs(symbol?.OriginalDefinition);
        List<MemoryRegion> stored = trace
            .HeapStores.FindAll(store => IsMember(store.Member))
            .ConvertAll(store => store.Value.Region);
        foreach (Change change in trace.Changes)
        {
            (MemoryRegion region, ITypeSymbol? type) = (change.Collection.Region, change.Collection.Type);
            bool isOwn =
                IsMember(region.Home?.Symbol)
                || stored.Contains(region)
                || IsMember(change.Collection.Mention?.At.Operation.Variable());
            if (isOwn && _member.IsDirect)
                _changes.Add((trace, change));

            // A helper's parameter, or an element of the member, may be the collection that was measured.
            bool mayBeMeasured = isOwn
                ? _member.IsDirect || IsMeasuredKind(type)
                : FieldSummary.MayBeIn(region, _member.Symbol) && IsMeasuredKind(type);
            _isTended |= mayBeMeasured && Limits(trace, change);
        }
    }

    private bool IsMeasuredKind(ITypeSymbol? type) =>
        type.AndBases().Any(part => part.Name == _member.Lines[0].Collection.Split('.').Last());

    /// <summary>A capacity that a constructor sets is a size to start with, and no limit.</summary>
    private static bool Limits(Trace trace, Change change) =>
        (change.Effect.Tends() && !(change.Effect == Effect.SetCapacity && trace.Member.IsConstruction()))
        || change is { Effect: Effect.CheckLength, Amount.Known: >= DeadCap.SmallestCap };

    private Finding Report()
    {
        List<(Trace Trace, Change Change)> removals = _changes.FindAll(each =>
            each.Change.Effect.Removes() && !each.Trace.Member.IsDisposal()
        );
        var fixes = removals
            .Select(each => (each.Change.At, Plans: Fixes(each.Trace, each.Change)))
            .Where(each => each.Plans[0].Steps.Length > 0)
            .ToList();

        // A fix edits one file, which it finds by the first of the diagnostic's other locations.
        fixes = [.. fixes.Where(each => each.At.Location().SourceTree == fixes[0].At.Location().SourceTree)];
        FixPlan All(Func<FixPlan[], FixPlan> pick) =>
            new FixPlan([.. fixes.SelectMany(each => pick(each.Plans).Steps).Distinct()]).With(FixOptions.InCallee);
        return new(Descriptor, Message(isEmptied: removals.Count > 0))
        {
            Related =
            [
                .. fixes.Select(each => each.At.Location()),
                .. removals.Select(each => each.Change.At.Location()),
            ],
            Detail = new[] { All(plans => plans[0]), All(plans => plans[plans.Length - 1]).With(FixOptions.OptIn) },
        };
    }

    /// <summary>The default fix at one removal, and then any other that a person may prefer.</summary>
    private FixPlan[] Fixes(Trace trace, Change change)
    {
        if (change.Effect != Effect.Clear)
            return [Removals.IsUnbounded(trace, change) ? Shrinking.After(trace, change) : FixPlan.None];

        // The usual cap leaves room for a use like the last one. That frees nothing if no use follows.
        FixPlan usual = Shrinking.CapClear(trace, change);
        ProfileLine measured = _member.Lines[0];
        long cap = Math.Min(IdleCapacity, measured.Capacity / Math.Max(1, measured.Instances) / 4);
        var idle = new FixPlan([
            .. usual.Steps.Select(step => step with { Words = [cap.ToString(CultureInfo.InvariantCulture)] }),
        ]);
        bool isIdle =
            change.Collection.Region.Made is not null
            || (
                measured.Instances >= ManyInstances
                && Reuse.Of(trace, change)?.Kind is not (ReuseKind.Pooled or ReuseKind.ThreadStatic or ReuseKind.Worker)
            );
        return isIdle ? [idle, usual] : [usual, idle];
    }

    private string Message(bool isEmptied)
    {
        List<ProfileLine> lines = _member.Lines;
        double Sum(Func<ProfileLine, long> part) => lines.Sum(line => (double)part(line));
        (double instances, double share) = (
            Sum(line => line.Instances),
            Sum(line => line.Count) / Math.Max(1, Sum(line => line.Capacity))
        );
        string fill =
            share == 0 ? (instances == 1 ? "empty" : "all empty")
            : share < 0.01 ? "under 1% full"
            : FormattableString.Invariant($"{share * 100:0}% full");
        string[] owner = lines[0].Owner.Split('.');
        string where =
            _member.IsHolder ? $" of '{string.Join(".", owner.Skip(owner.Length - 2))}'"
            : _member.IsDirect ? ""
            : $" of '{lines[0].Collection}' inside it";
        string cure =
            lines[0].Collection is "Memory" or "ArraySegment" ? "Store a copy of the part that is in use"
            : !_member.IsDirect ? "Make those smaller, or replace them after a large use"
            : isEmptied ? "Cap or trim it where it is emptied"
            : "Make it smaller, or trim it once it is filled";
        return $"'{_member.Symbol.Shown()}' held {ByteSize.Text(Sum(line => line.UnusedBytes))} of unused capacity in "
            + FormattableString.Invariant(
                $"{instances:N0} instance{(instances == 1 ? "" : "s")}{where}, {fill}. {cure}"
            );
    }
}
