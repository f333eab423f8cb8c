using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Analyzers.Reports;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>A rule about one run of a cast. Its fault lies at the cast.</summary>
internal abstract class CastRule(DiagnosticDescriptor descriptor) : Rule<Reinterpretation>(descriptor)
{
    /// <summary>Whether it judges the calls of <c>Reinterpret</c> too, which check most things when they run.</summary>
    protected virtual bool JudgesCheckedCalls => false;

    /// <summary>A fault under a test of its types holds for those types alone.</summary>
    public static Fault At(Reinterpretation cast, Fault fault) =>
        fault with
        {
            At = cast.Event.At,
            Memory = cast.Event.Source.Storage,
            Reach = fault.Reach | (cast.Event.Types.IsEmpty ? Reach.None : Reach.Types),
        };

    public sealed override Fault? Apply(Reinterpretation subject, Trace trace) =>
        (subject.Site.Api.Checked is null || JudgesCheckedCalls) && base.Apply(subject, trace) is { } fault ? At(subject, fault) : null;

    protected sealed override Fault? Check(Reinterpretation subject, Trace trace) => Check(subject);

    protected abstract Fault? Check(Reinterpretation cast);
}
