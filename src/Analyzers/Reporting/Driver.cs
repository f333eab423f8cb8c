using System.Collections.Concurrent;
using System.Collections.Immutable;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine;
using Snugcast.Analyzers.Engine.Graphs;
using Snugcast.Analyzers.Engine.Models;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Reporting;

/// <summary>
/// Takes one half of the rules from a member's code to its diagnostics: it runs the engine, has the rules judge the
/// trace, and reports each fault once, in the innermost member that has it by itself.
/// </summary>
internal abstract class Driver(CompilationCache cache, AnalyzerOptions options, WatchedEvents watch)
    : InliningPolicy(cache, watch)
{
    /// <summary>
    /// The faults that each callee has by itself, as the code of each and of the call that leads to it.
    /// </summary>
    private readonly ConcurrentDictionary<SyntaxNode, List<CalleeFinding>> _findings = new();

    protected AnalyzerOptions Options => options;

    /// <summary>The bodies and initializers among a member's blocks, each as the root that has a flow graph.</summary>
    public static List<IOperation> CodeOf(OperationBlockAnalysisContext context)
    {
        var roots = new List<IOperation>(1);
        foreach (IOperation block in context.OperationBlocks)
        {
            IOperation root = block;
            while (root.Parent is { } parent)
                root = parent;
            if (
                root.Kind
                    is OperationKind.MethodBody
                        or OperationKind.ConstructorBody
                        or OperationKind.Block
                        or OperationKind.FieldInitializer
                        or OperationKind.PropertyInitializer
                && !roots.Contains(root)
            )
                roots.Add(root);
        }

        return roots;
    }

    /// <summary>The diagnostics of one body or initializer.</summary>
    public List<Diagnostic> Analyze(IOperation code, ISymbol member, CancellationToken cancellation)
    {
        if (!IsWorthRunning(code, cancellation) || Cache.GraphOf(code, cancellation) is not { } graph)
            return [];

        if (code.SemanticModel is { } model)
            Cache.Sources.Adopt(model);
        List<Finding> findings = Find(member, graph, isThorough: false, cancellation)
            .FindAll(finding => !finding.IsUnproved);
        if (findings.Count == 0)
            return [];

        // One site gets one diagnostic. The faults come gravest first.
        var own = new HashSet<SyntaxNode>(
            findings
                .Where(finding => finding.At!.Frame.IsOwn && IsFault(finding))
                .Select(finding => finding.At!.Operation.Syntax)
        );
        var reported = new HashSet<object>();
        var diagnostics = new List<Diagnostic>();
        foreach (Finding finding in findings)
        {
            bool isReportedElsewhere =
                !finding.At!.Frame.IsOwn
                && (own.Contains(finding.At.Operation.Syntax) || BelongsToCallee(finding, cancellation));
            if (!isReportedElsewhere && reported.Add(SiteOf(finding)))
                diagnostics.Add(
                    Graded(finding)
                        .Describe(member, finding.Syntax.GetLocation(), Cache.Compilation, options, SoundFixes(finding))
                );
        }

        return diagnostics;
    }

    /// <summary>Runs a member until what bears on its faults has been read, or its budget ends.</summary>
    /// <param name="member">The member.</param>
    /// <param name="graph">Its code.</param>
    /// <param name="isThorough">Whether to look for faults alone, with the large budget from the start.</param>
    /// <param name="cancellation">Ends the work.</param>
    /// <param name="log">Gets the states.</param>
    public List<Finding> Find(
        ISymbol member,
        MethodGraph graph,
        bool isThorough,
        CancellationToken cancellation,
        TextWriter? log = null
    )
    {
        Budget budget = Cache.NewBudget(cancellation);
        if (isThorough)
            budget.Raise();
        var runner = new MemberRunner(this, member, graph, budget) { Log = log };
        List<Finding> findings;
        bool isSettled;
        while (true)
        {
            int refusals = budget.Refusals;
            findings = RunRules(runner, graph.Graph.OriginalOperation.Syntax.SyntaxTree, wantsObligations: !isThorough);
            (int known, bool wasRefused) = (runner.Refinements.Count, budget.Refusals > refusals);
            runner.Refinements.UnionWith(findings.Where(IsFault).SelectMany(finding => finding.Unread));
            isSettled = !wasRefused && runner.Refinements.Count == known;
            if (
                isSettled
                || !findings.Exists(IsFault)
                || !(budget.Raise() || runner.Refinements.Count > known)
                || !runner.CanRunAgain()
            )
                break;
        }

        Cache.Close(budget);
        return isSettled
            ? findings
            : findings.ConvertAll(finding =>
                finding.Unread.Count > 0 && IsFault(finding) ? finding with { IsUnproved = true } : finding
            );
    }

    /// <summary>The cheap test that most members fail.</summary>
    protected abstract bool IsWorthRunning(IOperation code, CancellationToken cancellation);

    /// <summary>Runs a member, and gives its faults, gravest first.</summary>
    protected abstract List<Finding> RunRules(MemberRunner runner, SyntaxTree file, bool wantsObligations);

    /// <summary>The fixes of a fault that is about to be reported, as its diagnostic carries them.</summary>
    protected abstract ImmutableDictionary<string, string?> PlanFixes(Finding finding);

    /// <summary>Whether a fault only needs another platform or wastes memory, which matters little in a test.</summary>
    protected abstract bool IsMinor(Finding finding);

    /// <summary>Of the findings that agree in this, only the gravest is reported.</summary>
    protected virtual object SiteOf(Finding finding) => finding.Syntax;

    /// <summary>A plan that met a gap in the history may have missed the very use that rules it out.</summary>
    private ImmutableDictionary<string, string?>? SoundFixes(Finding finding)
    {
        int gaps = finding.Trace!.Gaps;
        ImmutableDictionary<string, string?> fixes = PlanFixes(finding);
        return finding.Trace.Gaps == gaps ? fixes : null;
    }

    private Finding Graded(Finding finding) =>
        finding.SuggestedIf(IsMinor(finding) && Settings.LowersMinorFaults(options, Cache.Compilation));

    private static bool IsFault(Finding finding) => !finding.IsObligation || finding.Cause is not null;

    private bool BelongsToCallee(Finding finding, CancellationToken cancellation)
    {
        SyntaxNode site = finding.At!.Operation.Syntax,
            inner = site;
        for (StackFrame frame = finding.At.Frame; !frame.IsOwn; inner = frame.Call!.Syntax, frame = frame.Caller!)
        {
            if (Cache.Describe(frame.Member).Code is not { } code)
                continue;

            // A primary constructor has its code in the initializers, each of which is analysed by itself.
            (ISymbol? member, SyntaxNode? body) = (frame.Member, code);
            if (
                code is TypeDeclarationSyntax
                && inner.FirstAncestorOrSelf<EqualsValueClauseSyntax>() is { } initializer
            )
                (member, body) = (Cache.Sources.MemberOf(initializer, cancellation), initializer);
            if (
                member is not null
                && CalleeFindingsOf(member, body, cancellation)
                    .Exists(found =>
                        found.Site == site
                            ? found.Call == inner || found.Call == site || !body.Contains(inner) || found.IsInner
                            : found.Call == inner && found.Descriptor == finding.Descriptor
                    )
            )
                return true;
        }

        return false;
    }

    private List<CalleeFinding> CalleeFindingsOf(ISymbol member, SyntaxNode code, CancellationToken cancellation) =>
        _findings.GetOrAdd(code, _ =>
            Cache.GraphOf(code, cancellation) is { } graph
                ? Find(member, graph, isThorough: true, cancellation)
                    .FindAll(IsFault)
                    .ConvertAll(finding => new CalleeFinding(
                        finding.Descriptor,
                        finding.At!.Operation.Syntax,
                        finding.At.Outermost.Syntax,
                        finding.At.Frame.Caller is null
                            && finding.At.Frame.Member is IMethodSymbol { MethodKind: MethodKind.LocalFunction }
                    ))
                : []
        );

    private sealed record CalleeFinding(
        DiagnosticDescriptor Descriptor,
        SyntaxNode Site,
        SyntaxNode Call,
        bool IsInner
    );
}
