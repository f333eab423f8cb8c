using System.Collections.Immutable;
using Microsoft.CodeAnalysis.Diagnostics;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Casts;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Graphs;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Analyzers.Reporting;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Locking;

/// <summary>
/// Follows the bytes of every struct to where they leave or arrive. The cast rules do so only for one that has padding
/// or forbids some values.
/// </summary>
internal sealed class LockDriver(CompilationCache cache, AnalyzerOptions options, LayoutLock layoutLock)
    : CastDriver(cache, options)
{
    public override bool ShouldInline(Call call, CancellationToken cancellation) =>
        base.ShouldInline(call, cancellation) || MayCarryBytes(call.Method);

    protected override bool IsWorthRunning(IOperation code, CancellationToken cancellation) =>
        base.IsWorthRunning(code, cancellation)
        || code.Descendants()
            .Any(operation =>
                operation.Member() is IMethodSymbol method
                && (Cache.Describe(method).Api?.Has(ApiTrait.Marshals) == true || MayCarryBytes(method))
            );

    // These findings skip the gate. They rest on events that the run saw, and on none that it might have missed.
    protected override List<Finding> RunRules(MemberRunner runner, SyntaxTree file, bool wantsObligations)
    {
        Trace trace = runner.Run(Width.Bits64);
        var findings = new List<Finding>();
        var seen = new HashSet<StructUse>();
        void Add(StructUse? use, ProgramPoint at, ProgramPoint? witness)
        {
            if (use is not null && seen.Add(use) && layoutLock.AtUse(use, file) is { } finding)
                findings.Add(finding with { At = at, Witness = witness, Trace = trace });
        }

        foreach (CastEvent cast in trace.Casts)
        {
            if (StructUses.In(new Reinterpretation(trace, cast)) is var (use, transfer))
                Add(use, cast.At, transfer);
        }

        foreach (TypeUse use in trace.Others.OfType<TypeUse>())
            Add(StructUses.In(use), use.At, witness: null);
        return findings;
    }

    /// <summary>One call may read several structs, and each needs its entry.</summary>
    protected override object SiteOf(Finding finding) => (finding.Syntax, finding.Message);

    protected override ImmutableDictionary<string, string?> PlanFixes(Finding finding) =>
        LayoutLock.Properties(finding);

    private bool MayCarryBytes(IMethodSymbol method) =>
        Cache.Describe(method).IsShort
        && Signatures.PassesMemory(method)
        && May(method, SyntaxHint.Casts | SyntaxHint.Moves);
}
