using System.Collections.Immutable;
using Snugcast.Analyzers.Engine.Events;

namespace Snugcast.Analyzers.Reporting;

/// <summary>Hands a subject to the rules for its type, and takes what they find through the gate.</summary>
/// <param name="rules">Gravest first.</param>
internal sealed class Dispatcher(params Rule[] rules)
{
    public IReadOnlyList<Rule> Rules => rules;

    public ImmutableArray<DiagnosticDescriptor> Descriptors =>
        ImmutableArray.CreateRange(
            rules.Select(rule => rule.Reports).Distinct().OrderBy(descriptor => descriptor.Id, StringComparer.Ordinal)
        );

    /// <summary>The gravest fault of a subject.</summary>
    /// <param name="subject">An event, or what has been worked out about one.</param>
    /// <param name="trace">The run that it is from.</param>
    /// <param name="gaps">
    /// The run's <see cref="Trace.Gaps"/> before the subject was worked out, if that read a history.
    /// </param>
    public Finding? Check(object subject, Trace trace, int? gaps = null)
    {
        trace.Cancellation.ThrowIfCancellationRequested();
        int before = gaps ?? trace.Gaps;
        foreach (Rule rule in rules)
        {
            // A declaration has no path to replay.
            if (rule.TryApply(subject, trace) is { } finding)
                return finding.At is null ? finding : EvidenceGate.Admit(trace, finding, before);
        }

        return null;
    }

    /// <summary>
    /// Every obligation that a subject leaves open. One whose suggestion does not pass the gate is still open, and
    /// hidden.
    /// </summary>
    public IEnumerable<Finding> CheckEach<TSubject>(TSubject subject, Trace trace)
        where TSubject : notnull
    {
        foreach (Rule<TSubject> rule in rules.OfType<Rule<TSubject>>())
        {
            int gaps = trace.Gaps;
            if (rule.Apply(subject, trace) is { } finding)
                yield return finding.Severity is null
                || EvidenceGate.Admit(trace, finding, gaps) is { IsUnproved: false }
                    ? finding
                    : finding with
                    {
                        Severity = null,
                    };
        }
    }
}
