using System.Collections.Concurrent;
using System.Collections.Immutable;
using Microsoft.CodeAnalysis.Diagnostics;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Capacity.Facts;
using Snugcast.Analyzers.Capacity.Rules;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Graphs;
using Snugcast.Analyzers.Engine.Models;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Analyzers.FixPlans;
using Snugcast.Analyzers.Reporting;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Capacity;

/// <summary>What the engine follows for the capacity rules.</summary>
internal sealed class CapacityDriver(CompilationCache cache, AnalyzerOptions options)
    : Driver(cache, options, WatchedEvents.Collections)
{
    private readonly CapacityPreFilter _preFilter = new(cache);
    private readonly ConcurrentDictionary<SyntaxTree, string[]> _keepingMethods = new();

    public static void Start(CompilationStartAnalysisContext start)
    {
        if (Settings.IsOff(start.Options))
            return;

        var driver = new CapacityDriver(CompilationCache.Of(start.Compilation), start.Options);
        start.RegisterOperationBlockAction(context =>
        {
            foreach (IOperation code in CodeOf(context))
                driver.Analyze(code, context.OwningSymbol, context.CancellationToken).ForEach(context.ReportDiagnostic);
        });
    }

    public override bool KeepsArguments(IMethodSymbol method, SyntaxTree tree) =>
        KeepingMethods(tree) is { Length: > 0 } listed
        && listed.Contains(
            DottedName(method.MethodKind == MethodKind.Constructor ? method.ContainingType : method),
            StringComparer.OrdinalIgnoreCase
        );

    /// <summary>
    /// A helper is inlined if it may resize inside a loop, hand back or test what it is given, clear a static buffer,
    /// or keep a factory's result.
    /// </summary>
    public override bool ShouldInline(Call call, CancellationToken cancellation) =>
        (call.At.Iteration is not null && _preFilter.MayResize(call.Member))
        || (
            call.Member.IsShort
            && Array.Exists(call.Operands, operand =>
                operand is Number number && number.Mentions(term => term.FollowsClear)
            )
        )
        || (
            Array.Exists(call.Operands, operand =>
                operand is View { Region.Allocation: not null, Type: var type } && type.SameAs(call.Type)
            ) && call.Member.IsShort
        )
        || (
            call.Views.Exists(view =>
                view.Region.Home?.Owner?.Root == ExternalRoot.Statics && view.Type.IsIn(Family.Growable)
            ) && May(call.Method, SyntaxHint.Cuts)
        )
        || Array.Exists(call.Operands, operand =>
            operand is Closure factory
            && factory.Method.ReturnType.IsIn(Family.Mutable | Family.Memory)
            && Cache.SyntaxSummaries.May(factory.At.Syntax, SyntaxHint.Wastes)
        );

    public override bool HasSmallLinq { get; } = Settings.HasSmallLinq(options);

    public override bool KeepsMost(PathLogic logic, PathCondition filter) =>
        Expectations.IsRoutine(logic, filter, usual: true);

    public override void FindRefinements(Trace trace, HashSet<ISymbol> refinements)
    {
        // The collections that may be wasteful, and the objects that hold them.
        var suspects = new HashSet<MemoryRegion>(
            trace.Allocations.Where(region => CapacityFindings.HasCause(trace, region))
        );
        foreach (HeapStore store in trace.HeapStores)
        {
            if (suspects.Contains(store.Value.Region) && store.Owner.Made is not null)
                suspects.Add(store.Owner);
            if (
                IsUnread(store.Value, refinements)
                && store.Owner.Root != ExternalRoot.Result
                && !store.TakesElements
                && (
                    MayBeWasteful(store.Value)
                    || (
                        LoadedTable.MayLoad(trace, store.Member)
                        && May((IMethodSymbol)store.Value.Region.Origin!.Unread!, SyntaxHint.Fills)
                    )
                )
                && EscapePaths.Of(trace, store.Value.Region).Exists(escape => escape.IsKept)
            )
                Refine(refinements, store.Value.Region.Origin);
            else if (
                IsUnread(store.Value, refinements)
                && store.Owner.Made is not null
                && MayBeWasteful(store.Value)
                && store.Value.Type.IsIn(Family.Growable)
                && trace.Skipped.Exists(call => call.Views.Exists(view => view.Region == store.Owner))
            )
                Refine(refinements, store.Value.Region.Origin);
        }

        foreach (Change change in trace.Changes)
        {
            if (
                change.Effect.Removes()
                && IsUnread(change.Collection, refinements)
                && (
                    change.Effect == Effect.RemoveMany
                    || May((IMethodSymbol)change.Collection.Region.Origin!.Unread!, SyntaxHint.Makes)
                )
            )
                Refine(refinements, change.Collection.Region.Origin);
        }

        foreach (Call call in trace.Skipped)
        {
            foreach (View view in call.Views)
            {
                if (
                    IsUnread(view, refinements)
                    && view.Region.Home is null or { IsElement: true }
                    && (
                        view.Type is IArrayTypeSymbol
                            ? May(call.Method, SyntaxHint.Views)
                                && May((IMethodSymbol)view.Region.Origin!.Unread!, SyntaxHint.Makes)
                            : (
                                view.Type.IsIn(Family.Mutable | Family.Memory | Family.Array)
                                || (view.Route & Route.Part) != 0
                            ) && MayBeWasteful(view)
                    )
                )
                    Refine(refinements, view.Region.Origin);
                else if (
                    call.Member.IsShort
                    && (
                        suspects.Contains(view.Region)
                        || view is { Retainer.IsNarrow: true, Region.Allocation.IsFull: true }
                        || MayChange(call, view)
                        || MaySeal(call, view)
                    )
                )
                    refinements.Add(call.Member.Symbol);
            }
        }
    }

    protected override bool IsWorthRunning(IOperation code, CancellationToken cancellation) =>
        _preFilter.Passes(code, mayBeKept: KeepingMethods(code.Syntax.SyntaxTree).Length > 0);

    protected override List<Finding> RunRules(MemberRunner runner, SyntaxTree file, bool wantsObligations) =>
        CapacityFindings.In(runner.Run(Width.Bits64));

    protected override ImmutableDictionary<string, string?> PlanFixes(Finding finding) =>
        CapacityPlanner.Properties(finding);

    protected override bool IsMinor(Finding finding) => true;

    private static string DottedName(ISymbol symbol) =>
        symbol.ContainingSymbol is null or INamespaceSymbol { IsGlobalNamespace: true }
            ? symbol.Name
            : $"{DottedName(symbol.ContainingSymbol)}.{symbol.Name}";

    private static bool IsUnread(View view, HashSet<ISymbol> refinements) =>
        view.Region.Origin?.Unread is IMethodSymbol { MethodKind: not MethodKind.Constructor } method
        && !refinements.Contains(method);

    /// <summary>
    /// Whether the method that gave a value may have left waste in it, or may have made the source of a view.
    /// </summary>
    private bool MayBeWasteful(View view) =>
        view.Region.Origin!.Unread is IMethodSymbol maker
        && (
            view.Query is not null || (view.Route & Route.Part) != 0
                ? May(maker, SyntaxHint.Makes)
                : _preFilter.MayCarry(view.Type, Limits.OperandDepth)
                    && view.Type is not IArrayTypeSymbol { ElementType.IsValueType: true }
                    && May(maker, SyntaxHint.Wastes)
        );

    /// <summary>
    /// Whether a callee may cut a full collection, filter into one that is sized, or keep a part of a large buffer.
    /// </summary>
    private bool MayChange(Call call, View view) =>
        view is { Region.Allocation: { } allocation, Query: null }
        && (
            allocation.IsGrowable
                ? view.Region.Ceiling is null or > AllocationFacts.FewElements || allocation.Size is not null
                : allocation.IsFull
        )
        && May(
            call.Method,
            !allocation.IsGrowable ? SyntaxHint.Views
                : allocation.Size is null ? SyntaxHint.Cuts
                : SyntaxHint.Cuts | SyntaxHint.Fills
        );

    /// <summary>Whether a constructor takes a list that has been added to for a read-only one.</summary>
    private static bool MaySeal(Call call, View view) =>
        call.Method.MethodKind == MethodKind.Constructor
        && view.Region is { Allocation: { IsFull: false, Size: null }, Ceiling: null }
        && Array.IndexOf(call.Operands, view) is >= 0 and var index
        && call.ParameterOf(index)?.Type.IsReadOnlyCollection() == true;

    private string[] KeepingMethods(SyntaxTree tree) =>
        _keepingMethods.TryGetValue(tree, out string[]? known)
            ? known
            : _keepingMethods[tree] = Settings.Items(Options, tree, Settings.KeepingMethods);
}
