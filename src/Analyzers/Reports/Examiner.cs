using System.Collections.Concurrent;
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
internal abstract class Examiner(Codebase codebase, Watch watch) : Focus(codebase, watch)
{
    /// <summary>The faults that each callee has by itself, as the code of each and of the call that leads to it.</summary>
    private readonly ConcurrentDictionary<SyntaxNode, List<Finding>> _findings = new();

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
        List<Fault> faults = Find(member, routine, wantsObligations: true, cancellation);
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
                diagnostics.Add(fault.Describe(fault.Syntax.GetLocation(), Codebase.Compilation));
        }

        return diagnostics;
    }

    /// <summary>A fault stands only after the engine has read the tests on the way to it.</summary>
    public List<Fault> Find(ISymbol member, Routine routine, bool wantsObligations, CancellationToken cancellation, TextWriter? log = null)
    {
        var engine = new Engine(this, member, routine, cancellation) { Log = log };
        for (int round = 1; ; round++)
        {
            List<Fault> faults = Judge(engine, routine.Graph.OriginalOperation.Syntax.SyntaxTree, wantsObligations);
            int known = engine.Wanted.Count;
            foreach (Fault fault in faults.Where(IsFinding))
            {
                foreach (
                    Subject subject in fault
                        .Conditions.Append(fault.At!.When)
                        .Append(fault.Witness?.When ?? Condition.Always)
                        .SelectMany(path => path.Subjects())
                )
                    Want(engine.Wanted, subject.Form);
                foreach (Lineage? premise in fault.Premises)
                    Want(engine.Wanted, premise);
                engine.Wanted.UnionWith(fault.Unread);
            }

            if (engine.Wanted.Count == known || round == Limits.Checks)
                return faults.FindAll(fault => fault.Unread.Count == 0);
        }
    }

    /// <summary>The cheap test that most members fail.</summary>
    protected abstract bool IsWorthRunning(IOperation code, CancellationToken cancellation);

    /// <summary>Runs a member, and gives its faults, gravest first.</summary>
    protected abstract List<Fault> Judge(Engine engine, SyntaxTree file, bool wantsObligations);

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
                    .Exists(found => found.Site == site && (found.Call == inner || found.Call == site || !body.Contains(inner) || found.IsInner))
            )
                return true;
        }

        return false;
    }

    private List<Finding> FindingsOf(ISymbol member, SyntaxNode code, CancellationToken cancellation) =>
        _findings.GetOrAdd(code, _ =>
            Codebase.RoutineOf(code, cancellation) is { } routine
                ? Find(member, routine, wantsObligations: false, cancellation)
                    .ConvertAll(fault => new Finding(
                        fault.At!.Operation.Syntax,
                        fault.At.Outermost.Syntax,
                        fault.At.Frame.Caller is null && fault.At.Frame.Member is IMethodSymbol { MethodKind: MethodKind.LocalFunction }
                    ))
                : []
        );

    private sealed record Finding(SyntaxNode Site, SyntaxNode Call, bool IsInner);
}
