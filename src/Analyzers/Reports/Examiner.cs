using System.Collections.Concurrent;
using System.Collections.Immutable;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow;
using Snugcast.Analyzers.Flow.Code;
using Snugcast.Analyzers.Flow.Models;
using Snugcast.Analyzers.Flow.Values;

namespace Snugcast.Analyzers.Reports;

/// <summary>
/// Takes one half of the rules from a member's code to its diagnostics: it runs the engine, has the rules judge the trace, and
/// reports each fault once, in the innermost member that has it by itself.
/// </summary>
internal abstract class Examiner(Codebase codebase, AnalyzerOptions options, Watch watch) : Focus(codebase, watch)
{
    /// <summary>The faults that each callee has by itself, as the code of each and of the call that leads to it.</summary>
    private readonly ConcurrentDictionary<SyntaxNode, List<Finding>> _findings = new();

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
    public List<Diagnostic> Examine(IOperation code, ISymbol member, CancellationToken cancellation)
    {
        if (!IsWorthRunning(code, cancellation) || Codebase.RoutineOf(code, cancellation) is not { } routine)
            return [];

        if (code.SemanticModel is { } model)
            Codebase.Sources.Adopt(model);
        List<Fault> faults = Find(member, routine, isThorough: false, cancellation).FindAll(fault => !fault.IsUnproved);
        if (faults.Count == 0)
            return [];

        // One site gets one diagnostic. The faults come gravest first.
        var own = new HashSet<SyntaxNode>(faults.Where(fault => fault.At!.Frame.IsOwn && IsFinding(fault)).Select(fault => fault.At!.Operation.Syntax));
        var reported = new HashSet<SyntaxNode>();
        var diagnostics = new List<Diagnostic>();
        foreach (Fault fault in faults)
        {
            bool isReportedElsewhere = !fault.At!.Frame.IsOwn && (own.Contains(fault.At.Operation.Syntax) || BelongsToCallee(fault, cancellation));
            if (!isReportedElsewhere && reported.Add(fault.Syntax))
                diagnostics.Add(Graded(fault).Describe(fault.Syntax.GetLocation(), Codebase.Compilation, SoundFixes(fault)));
        }

        return diagnostics;
    }

    /// <summary>Runs a member until what bears on its faults has been read, or its budget ends.</summary>
    /// <param name="member">The member.</param>
    /// <param name="routine">Its code.</param>
    /// <param name="isThorough">Whether to look for faults alone, with the large budget from the start.</param>
    /// <param name="cancellation">Ends the work.</param>
    /// <param name="log">Gets the states.</param>
    public List<Fault> Find(ISymbol member, Routine routine, bool isThorough, CancellationToken cancellation, TextWriter? log = null)
    {
        Budget budget = Codebase.NewBudget(cancellation);
        if (isThorough)
            budget.Raise();
        var engine = new Engine(this, member, routine, budget) { Log = log };
        List<Fault> faults;
        bool isSettled;
        while (true)
        {
            int refusals = budget.Refusals;
            faults = Judge(engine, routine.Graph.OriginalOperation.Syntax.SyntaxTree, wantsObligations: !isThorough);
            (int known, bool wasRefused) = (engine.Wanted.Count, budget.Refusals > refusals);
            engine.Wanted.UnionWith(faults.Where(IsFinding).SelectMany(fault => fault.Unread));
            isSettled = !wasRefused && engine.Wanted.Count == known;
            if (isSettled || !faults.Exists(IsFinding) || !(budget.Raise() || engine.Wanted.Count > known) || !engine.CanRunAgain())
                break;
        }

        Codebase.Close(budget);
        return isSettled ? faults : faults.ConvertAll(fault => fault.Unread.Count > 0 && IsFinding(fault) ? fault with { IsUnproved = true } : fault);
    }

    /// <summary>The cheap test that most members fail.</summary>
    protected abstract bool IsWorthRunning(IOperation code, CancellationToken cancellation);

    /// <summary>Runs a member, and gives its faults, gravest first.</summary>
    protected abstract List<Fault> Judge(Engine engine, SyntaxTree file, bool wantsObligations);

    /// <summary>The fixes of a fault that is about to be reported, as its diagnostic carries them.</summary>
    protected abstract ImmutableDictionary<string, string?> PlanFixes(Fault fault);

    /// <summary>Whether a fault only needs another platform or wastes memory, which matters little in a test.</summary>
    protected abstract bool IsMinor(Fault fault);

    /// <summary>A plan that met a gap in the history may have missed the very use that rules it out.</summary>
    private ImmutableDictionary<string, string?>? SoundFixes(Fault fault)
    {
        int gaps = fault.Trace!.Gaps;
        ImmutableDictionary<string, string?> fixes = PlanFixes(fault);
        return fault.Trace.Gaps == gaps ? fixes : null;
    }

    private Fault Graded(Fault fault) =>
        IsMinor(fault) && !Settings.IsStrict(options) && Settings.IsTestProject(options, Codebase.Compilation)
            ? fault with
            {
                Severity = DiagnosticSeverity.Info,
            }
            : fault;

    private static bool IsFinding(Fault fault) => !fault.IsObligation || fault.Cause is not null;

    private bool BelongsToCallee(Fault fault, CancellationToken cancellation)
    {
        SyntaxNode site = fault.At!.Operation.Syntax,
            inner = site;
        for (Activation frame = fault.At.Frame; !frame.IsOwn; inner = frame.Call!.Syntax, frame = frame.Caller!)
        {
            if (Codebase.Describe(frame.Member).Code is not { } code)
                continue;

            // A primary constructor has its code in the initializers, each of which is analysed by itself.
            (ISymbol? member, SyntaxNode? body) = (frame.Member, code);
            if (code is TypeDeclarationSyntax && inner.FirstAncestorOrSelf<EqualsValueClauseSyntax>() is { } initializer)
                (member, body) = (Codebase.Sources.MemberOf(initializer, cancellation), initializer);
            if (
                member is not null
                && FindingsOf(member, body, cancellation)
                    .Exists(found =>
                        found.Site == site
                            ? found.Call == inner || found.Call == site || !body.Contains(inner) || found.IsInner
                            : found.Call == inner && found.Descriptor == fault.Descriptor
                    )
            )
                return true;
        }

        return false;
    }

    private List<Finding> FindingsOf(ISymbol member, SyntaxNode code, CancellationToken cancellation) =>
        _findings.GetOrAdd(code, _ =>
            Codebase.RoutineOf(code, cancellation) is { } routine
                ? Find(member, routine, isThorough: true, cancellation)
                    .ConvertAll(fault => new Finding(
                        fault.Descriptor,
                        fault.At!.Operation.Syntax,
                        fault.At.Outermost.Syntax,
                        fault.At.Frame.Caller is null && fault.At.Frame.Member is IMethodSymbol { MethodKind: MethodKind.LocalFunction }
                    ))
                : []
        );

    private sealed record Finding(DiagnosticDescriptor Descriptor, SyntaxNode Site, SyntaxNode Call, bool IsInner);
}
