using System.Collections.Concurrent;
using System.Collections.Immutable;
using Microsoft.CodeAnalysis.Diagnostics;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow;
using Snugcast.Analyzers.Flow.Code;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Models;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Analyzers.Repairs;
using Snugcast.Analyzers.Reports;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Capacity;

/// <summary>What the engine follows for the capacity rules.</summary>
internal sealed class CapacityExaminer(Codebase codebase, AnalyzerOptions options) : Examiner(codebase, options, Watch.Collections)
{
    private readonly CapacitySieve _sieve = new(codebase);
    private readonly ConcurrentDictionary<SyntaxTree, string[]> _keepingMethods = new();

    public static void Start(CompilationStartAnalysisContext start)
    {
        if (Settings.IsOff(start.Options))
            return;

        var examiner = new CapacityExaminer(Codebase.Of(start.Compilation), start.Options);
        start.RegisterOperationBlockAction(context =>
        {
            foreach (IOperation code in CodeOf(context))
                examiner.Examine(code, context.OwningSymbol, context.CancellationToken).ForEach(context.ReportDiagnostic);
        });
    }

    public override bool KeepsArguments(IMethodSymbol method, SyntaxTree tree) =>
        KeepingMethods(tree) is { Length: > 0 } listed
        && listed.Contains(DottedName(method.MethodKind == MethodKind.Constructor ? method.ContainingType : method), StringComparer.OrdinalIgnoreCase);

    /// <summary>A short helper that a loop calls may resize, one may hand back what it is given or test a length for it, one that is given a static buffer may clear it, and one that is given a factory may keep its result.</summary>
    public override bool Enters(Call call, CancellationToken cancellation) =>
        (call.At.Turn is not null && _sieve.MayResize(call.Member))
        || (call.Member.IsShort && Array.Exists(call.Operands, operand => operand is Number number && number.Mentions(term => term.FollowsClear)))
        || (
            Array.Exists(call.Operands, operand => operand is View { Storage.Stock: not null, Type: var type } && type.SameAs(call.Type)) && call.Member.IsShort
        )
        || (call.Views.Exists(view => view.Storage.Home?.Owner?.Anchor == Anchor.Statics && view.Type.IsIn(Family.Growable)) && May(call.Method, Topic.Cuts))
        || Array.Exists(call.Operands, operand =>
            operand is Closure factory
            && factory.Method.ReturnType.IsIn(Family.Mutable | Family.Memory)
            && Codebase.Outlines.May(factory.At.Syntax, Topic.Wastes)
        );

    public override void Review(Trace trace, HashSet<ISymbol> wanted)
    {
        // The collections that may be wasteful, and the objects that hold them.
        var suspects = new HashSet<Storage>(trace.Stocks.Where(storage => Waste.HasCause(trace, storage)));
        foreach (Hold hold in trace.Holds)
        {
            if (suspects.Contains(hold.Value.Storage) && hold.Owner.Made is not null)
                suspects.Add(hold.Owner);
            if (
                IsUnread(hold.Value, wanted)
                && hold.Owner.Anchor != Anchor.Result
                && !hold.TakesElements
                && MayBeWasteful(hold.Value)
                && Keeps.Of(trace, hold.Value.Storage).Exists(keep => keep.IsKept)
            )
                Want(wanted, hold.Value.Storage.Lineage);
            else if (
                IsUnread(hold.Value, wanted)
                && hold.Owner.Made is not null
                && MayBeWasteful(hold.Value)
                && hold.Value.Type.IsIn(Family.Growable)
                && trace.Skipped.Exists(call => call.Views.Exists(view => view.Storage == hold.Owner))
            )
                Want(wanted, hold.Value.Storage.Lineage);
        }

        foreach (Change change in trace.Changes)
        {
            if (
                change.Effect.Removes()
                && IsUnread(change.Collection, wanted)
                && (change.Effect == Effect.RemoveMany || May((IMethodSymbol)change.Collection.Storage.Lineage!.Unread!, Topic.Makes))
            )
                Want(wanted, change.Collection.Storage.Lineage);
        }

        foreach (Call call in trace.Skipped)
        {
            foreach (View view in call.Views)
            {
                if (
                    IsUnread(view, wanted)
                    && view.Storage.Home is null or { IsElement: true }
                    && (
                        view.Type is IArrayTypeSymbol
                            ? May(call.Method, Topic.Views) && May((IMethodSymbol)view.Storage.Lineage!.Unread!, Topic.Makes)
                            : (view.Type.IsIn(Family.Mutable | Family.Memory | Family.Array) || (view.Route & Route.Part) != 0) && MayBeWasteful(view)
                    )
                )
                    Want(wanted, view.Storage.Lineage);
                else if (
                    call.Member.IsShort
                    && (
                        suspects.Contains(view.Storage)
                        || view is { Window.IsNarrow: true, Storage.Stock.IsFull: true }
                        || MayChange(call, view)
                        || MaySeal(call, view)
                    )
                )
                    wanted.Add(call.Member.Symbol);
            }
        }
    }

    protected override bool IsWorthRunning(IOperation code, CancellationToken cancellation) =>
        _sieve.Passes(code, mayBeKept: KeepingMethods(code.Syntax.SyntaxTree).Length > 0);

    protected override List<Fault> Judge(Engine engine, SyntaxTree file, bool wantsObligations) => Waste.In(engine.Run(Width.Bits64));

    protected override ImmutableDictionary<string, string?> PlanFixes(Fault fault) => CapacityPlanner.Properties(fault);

    protected override bool IsMinor(Fault fault) => true;

    private static string DottedName(ISymbol symbol) =>
        symbol.ContainingSymbol is null or INamespaceSymbol { IsGlobalNamespace: true } ? symbol.Name : $"{DottedName(symbol.ContainingSymbol)}.{symbol.Name}";

    private static bool IsUnread(View view, HashSet<ISymbol> wanted) =>
        view.Storage.Lineage?.Unread is IMethodSymbol { MethodKind: not MethodKind.Constructor } method && !wanted.Contains(method);

    /// <summary>Whether the method that gave a value may have left waste in it, or may have made the source of a view.</summary>
    private bool MayBeWasteful(View view) =>
        view.Storage.Lineage!.Unread is IMethodSymbol maker
        && (
            view.Query is not null || (view.Route & Route.Part) != 0
                ? May(maker, Topic.Makes)
                : _sieve.MayCarry(view.Type, Limits.Reach) && view.Type is not IArrayTypeSymbol { ElementType.IsValueType: true } && May(maker, Topic.Wastes)
        );

    /// <summary>Whether a callee may cut a full collection, filter into one that is sized, or keep a part of a large buffer.</summary>
    private bool MayChange(Call call, View view) =>
        view is { Storage.Stock: { } stock, Query: null }
        && (stock.IsGrowable ? view.Storage.Ceiling is null or > Stock.FewElements || stock.Size is not null : stock.IsFull)
        && May(
            call.Method,
            !stock.IsGrowable ? Topic.Views
                : stock.Size is null ? Topic.Cuts
                : Topic.Cuts | Topic.Fills
        );

    /// <summary>Whether a constructor takes a list that has been added to for a read-only one.</summary>
    private static bool MaySeal(Call call, View view) =>
        call.Method.MethodKind == MethodKind.Constructor
        && view.Storage is { Stock: { IsFull: false, Size: null }, Ceiling: null }
        && Array.IndexOf(call.Operands, view) is >= 0 and var index
        && call.ParameterOf(index)?.Type.IsReadOnlyCollection() == true;

    private string[] KeepingMethods(SyntaxTree tree) =>
        _keepingMethods.TryGetValue(tree, out string[]? known) ? known : _keepingMethods[tree] = Settings.Items(Options, tree, Settings.KeepingMethods);
}
