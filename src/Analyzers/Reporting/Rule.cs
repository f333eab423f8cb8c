using Snugcast.Analyzers.Engine.Events;

namespace Snugcast.Analyzers.Reporting;

/// <summary>One way in which code can be wrong. Several rules may share a diagnostic ID.</summary>
internal abstract class Rule(DiagnosticDescriptor descriptor)
{
    public DiagnosticDescriptor Reports => descriptor;

    public abstract IEnumerable<string> ExemptionNames { get; }

    /// <summary>Null if the subject is right, or is not of this rule's kind.</summary>
    public abstract Finding? TryApply(object subject, Trace trace);
}

/// <summary>
/// A rule about one kind of subject, such as a cast, a resize or a struct. It reads no syntax, plans no fix and reports
/// nothing.
/// </summary>
internal abstract class Rule<TSubject>(DiagnosticDescriptor descriptor) : Rule(descriptor)
    where TSubject : notnull
{
    public sealed override IEnumerable<string> ExemptionNames => Exemptions.Select(exemption => exemption.Name);

    protected virtual Exemption<TSubject>[] Exemptions => [];

    public sealed override Finding? TryApply(object subject, Trace trace) =>
        subject is TSubject fitting ? Apply(fitting, trace) : null;

    /// <summary>What is wrong with a subject, unless an exemption covers it.</summary>
    public virtual Finding? Apply(TSubject subject, Trace trace)
    {
        if (Check(subject, trace) is not { } finding)
            return null;
        if (Covering(subject, trace) is not { } exemption)
            return finding with { Rule = this, Trace = trace, Subjects = [subject] };

        trace.Log?.WriteLine(
            $"{finding.Descriptor.Id} is silenced by the exemption '{exemption.Name}': {exemption.Reason}"
        );
        return null;
    }

    private Exemption<TSubject>? Covering(TSubject subject, Trace trace) =>
        Array.Find(Exemptions, each => each.Covers(subject, trace));

    /// <summary>Shows that the code is wrong. Whether that is worth saying is for the exemptions.</summary>
    protected abstract Finding? Check(TSubject subject, Trace trace);
}

/// <summary>
/// A judgement that some code which a rule finds is probably meant. Each has a row in <c>ExemptionTests</c>.
/// </summary>
/// <param name="Name">What <c>tools/States</c> calls it.</param>
/// <param name="Reason">Why such code is left alone.</param>
/// <param name="Covers">Whether a subject is such code.</param>
internal sealed record Exemption<TSubject>(string Name, string Reason, Func<TSubject, Trace, bool> Covers)
{
    public Exemption(string name, string reason, Func<TSubject, bool> covers)
        : this(name, reason, (subject, _) => covers(subject)) { }
}
