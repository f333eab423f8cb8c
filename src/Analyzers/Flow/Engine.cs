using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow.Code;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Models;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Flow;

/// <summary>
/// Runs one member over abstract values. Binding a callee is dear, so a first run follows only the calls that a known value
/// goes into. If the result of another turns out to be needed, the member is run again with that call followed too.
/// </summary>
internal sealed class Engine(Focus focus, ISymbol member, Routine routine, CancellationToken cancellation) : ISummaries
{
    private Width _width;

    /// <summary>The methods that are followed at every call, and the fields whose summaries are read.</summary>
    public HashSet<ISymbol> Wanted { get; } = new(SymbolEqualityComparer.Default);

    /// <summary>Gets the state at the start of each block, for whoever debugs a run.</summary>
    public TextWriter? Log { get; init; }

    public Trace Run(Width width)
    {
        _width = width;
        for (int round = 1; ; round++)
        {
            int known = Wanted.Count;
            var trace = new Trace(focus.Codebase, member, width, cancellation);
            Log?.WriteLine($"== {member.Name}, following {(known == 0 ? "what it must" : string.Join(", ", Wanted.Select(callee => callee.Name)))}");
            new Interpreter(trace, focus, Wanted, this, Log).Run(routine);
            focus.Review(trace, Wanted);
            if (Wanted.Count == known || round == Limits.Rounds)
                return trace;
        }
    }

    // A summary reads no other, so that it cannot depend on itself.
    Value? ISummaries.Read(ISymbol field) =>
        (focus.Watch & Watch.Stores) != 0 ? Value.Unknown
        : Wanted.Contains(field) ? FieldSummary.ValueOf(focus.Codebase, field, _width, cancellation)
        : null;

    bool ISummaries.Tells(ISymbol field) => FieldSummary.ValueOf(focus.Codebase, field, _width, cancellation) != Value.Unknown;
}
