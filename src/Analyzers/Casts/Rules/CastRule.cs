using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Analyzers.Reporting;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>A rule about one run of a cast. Its fault lies at the cast.</summary>
internal abstract class CastRule(DiagnosticDescriptor descriptor) : Rule<Reinterpretation>(descriptor)
{
    /// <summary>Whether it judges the calls of <c>Reinterpret</c> too, which check most things when they run.</summary>
    protected virtual bool JudgesCheckedCalls => false;

    /// <summary>A fault under a test of its types holds for those types alone.</summary>
    public static Finding At(Reinterpretation cast, Finding finding) =>
        finding with
        {
            At = cast.Event.At,
            Memory = cast.Event.Source.Region,
            Dependence = finding.Dependence | (cast.Event.Types.IsEmpty ? Dependence.None : Dependence.Types),
        };

    public sealed override Finding? Apply(Reinterpretation subject, Trace trace) =>
        (subject.Site.Api.Checked is null || JudgesCheckedCalls) && base.Apply(subject, trace) is { } finding
            ? At(subject, finding)
            : null;

    protected sealed override Finding? Check(Reinterpretation subject, Trace trace) => Check(subject);

    protected abstract Finding? Check(Reinterpretation cast);
}
