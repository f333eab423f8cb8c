using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Microsoft.CodeAnalysis.Text;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Capacity.Facts;
using Snugcast.Analyzers.Capacity.Rules;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow;
using Snugcast.Analyzers.Flow.Code;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Models;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Analyzers.Layouts;
using Snugcast.Analyzers.Repairs;
using Snugcast.Analyzers.Reports;
using Snugcast.Layouts;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Capacity;

/// <summary>What the engine follows for the capacity rules.</summary>
internal sealed class CapacityExaminer(Codebase codebase, AnalyzerOptions options) : Examiner(codebase, Watch.Collections)
{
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

    /// <summary>A short helper that a loop calls may resize, one may hand back what it is given, one that is given a static buffer may clear it, and one that is given a factory may keep its result.</summary>
    public override bool Enters(Call call, CancellationToken cancellation) =>
        (call.At.Turn is not null && MayResize(call.Member))
        || (call.Member.Code is { Span.Length: <= Limits.HelperLength } && Array.Exists(call.Operands, operand => operand is View { Storage.Stock: not null, Type: var type } && type.SameAs(call.Type)))
        || (call.Views.Exists(view => view.Storage.Home?.Owner?.Anchor == Anchor.Statics && view.Type.IsIn(Family.Growable)) && May(call.Method, Topic.Cuts))
        || Array.Exists(call.Operands, operand => operand is Closure factory && factory.Method.ReturnType.IsIn(Family.Mutable | Family.Memory) && Codebase.Outlines.May(factory.At.Syntax, Topic.Wastes));

    public override void Review(Trace trace, HashSet<ISymbol> wanted)
    {
        // The collections that may be wasteful, and the objects that hold them.
        var suspects = new HashSet<Storage>(trace.Stocks.Where(storage => Waste.HasCause(trace, storage)));
        foreach (Hold hold in trace.Holds)
        {
            if (suspects.Contains(hold.Value.Storage) && hold.Owner.Made is not null)
                suspects.Add(hold.Owner);
            if (IsUnread(hold.Value, wanted) && hold.Owner.Anchor != Anchor.Result && !hold.TakesElements && MayBeWasteful(hold.Value) && Keeps.Of(trace, hold.Value.Storage).Exists(keep => keep.IsKept))
                Want(wanted, hold.Value.Storage.Lineage);
            else if (IsUnread(hold.Value, wanted) && hold.Owner.Made is not null && MayBeWasteful(hold.Value) && hold.Value.Type.IsIn(Family.Growable) && trace.Skipped.Exists(call => call.Views.Exists(view => view.Storage == hold.Owner)))
                Want(wanted, hold.Value.Storage.Lineage);
        }

        foreach (Change change in trace.Changes)
        {
            if (change.Effect.Removes() && IsUnread(change.Collection, wanted) && May((IMethodSymbol)change.Collection.Storage.Lineage!.Unread!, Topic.Makes))
                Want(wanted, change.Collection.Storage.Lineage);
        }

        foreach (Call call in trace.Skipped)
        {
            foreach (View view in call.Views)
            {
                if (IsUnread(view, wanted) && view.Storage.Home is null or { IsElement: true } && (view.Type is IArrayTypeSymbol ? May(call.Method, Topic.Views) && May((IMethodSymbol)view.Storage.Lineage!.Unread!, Topic.Makes) : (view.Type.IsIn(Family.Mutable | Family.Memory | Family.Array) || (view.Route & Route.Part) != 0) && MayBeWasteful(view)))
                    Want(wanted, view.Storage.Lineage);
                else if (call.Member.IsShort && (suspects.Contains(view.Storage) || view is { Window.IsNarrow: true, Storage.Stock.IsFull: true } || MayChange(call, view)))
                    wanted.Add(call.Member.Symbol);
            }
        }
    }

    [MethodImpl(Hot.Path)]
    protected override bool IsWorthRunning(IOperation code, CancellationToken cancellation)
    {
        (Topic topics, bool keeps, bool loops) = (Topic.None, code is ISymbolInitializerOperation || KeepingMethods(code.Syntax.SyntaxTree).Length > 0, false);
        List<IOperation>? calls = null;
        foreach (IOperation operation in code.Descendants())
        {
            switch (operation.Kind)
            {
                case OperationKind.Loop or OperationKind.AnonymousFunction or OperationKind.Labeled:
                    loops = true;
                    break;
                case OperationKind.SimpleAssignment or OperationKind.CoalesceAssignment or OperationKind.DeconstructionAssignment:
                    IOperation target = ((IAssignmentOperation)operation).Target;
                    keeps = keeps || (target is not ILocalReferenceOperation { Local.IsRef: false } && MayBeJudged(((IAssignmentOperation)operation).Value));
                    topics |= target.Type is IArrayTypeSymbol or { Name: "ImmutableArray" } && loops ? Topic.Resizes : Topic.None;
                    break;
                case OperationKind.ArrayCreation:
                    topics |= operation.IsImplicit ? Topic.None : Topic.Makes;
                    break;
                case OperationKind.Range:
                    topics |= Topic.Views;
                    break;
                case OperationKind.Invocation or OperationKind.ObjectCreation or OperationKind.PropertyReference or OperationKind.MethodReference when operation.Member() is { } member:
                    if (member is IMethodSymbol { MethodKind: MethodKind.Constructor, ContainingType.SpecialType: SpecialType.System_String })
                        topics |= Topic.Makes;
                    else if (Codebase.Sources.Declares(member))
                        (calls ??= []).Add(operation);
                    else if (KnownApis.Named(member.Name) is not null && Codebase.Describe(member).Api is { Verb: not Verb.None } api)
                        (topics, keeps) = (topics | TopicOf(operation, api), keeps || api.Verb is Verb.Store or Verb.Exchange || (api.Verb is Verb.Add or Verb.AddMany && operation.Arguments().Any(argument => MayBeJudged(argument.Value))));
                    break;
                default:
                    topics |= operation.Kind == NewerRoslyn.Spread ? Topic.Makes | Topic.Wastes | Topic.Resizes : Topic.None;
                    break;
            }
        }

        keeps = keeps || calls?.Exists(call => call.Arguments().Any(argument => MayCarry(argument.Value.Type, 1) && MayBeJudged(argument.Value))) == true;
        if ((topics & Topic.Clears) != 0 || (loops && (topics & Topic.Resizes) != 0) || (keeps && ((topics & Topic.Wastes) != 0 || ((topics & Topic.Makes) != 0 && (topics & (Topic.Cuts | Topic.Views)) != 0))))
            return true;

        foreach (IOperation call in calls ?? [])
        {
            if ((call.Member() as IMethodSymbol ?? (call.Member() as IPropertySymbol)?.GetMethod) is not { } method || Codebase.Describe(method) is not { Code: not null } callee)
                continue;
            bool gives = keeps && method.MethodKind != MethodKind.Constructor && (MayCarry(method.ReturnType, 2) || method.Parameters.Any(parameter => parameter.RefKind is RefKind.Out or RefKind.Ref && MayCarry(parameter.Type, 0)));
            if (
                (gives && May(method, (topics & (Topic.Cuts | Topic.Views)) != 0 ? Topic.Wastes | Topic.Makes : Topic.Wastes))
                || (loops && method.ReturnsVoid && MayResize(callee))
                || (method.Parameters.Any(parameter => MayCarry(parameter.Type, 0)) && May(method, (topics & Topic.Makes) != 0 || call.Arguments().Any(IsMadeByCall) ? Topic.Cuts | Topic.Views : Topic.Clears))
            )
                return true;
        }

        return false;
    }

    protected override List<Fault> Judge(Engine engine, SyntaxTree file, bool wantsObligations) => Waste.In(engine.Run(Width.Bits64));

    private static string DottedName(ISymbol symbol) =>
        symbol.ContainingSymbol is null or INamespaceSymbol { IsGlobalNamespace: true } ? symbol.Name : $"{DottedName(symbol.ContainingSymbol)}.{symbol.Name}";

    private static Topic TopicOf(IOperation use, Api api) =>
        api.Verb switch
        {
            Verb.Create => use.Arguments().IsEmpty ? Topic.Makes : Topic.Makes | Topic.Wastes,
            Verb.Length => use.Parent is IAssignmentOperation assignment && assignment.Target == use ? Topic.Cuts | Topic.Clears : Topic.None,
            Verb.Capacity => Topic.Resizes | Topic.Wastes,
            _ => Outline.TopicOf(api),
        };

    private static bool IsUnread(View view, HashSet<ISymbol> wanted) => view.Storage.Lineage?.Unread is IMethodSymbol { MethodKind: not MethodKind.Constructor } method && !wanted.Contains(method);

    /// <summary>Whether the method that gave a value may have left waste in it, or may have made the source of a view.</summary>
    private bool MayBeWasteful(View view) =>
        view.Storage.Lineage!.Unread is IMethodSymbol maker
        && (view.Query is not null || (view.Route & Route.Part) != 0 ? May(maker, Topic.Makes) : MayCarry(view.Type, 2) && view.Type is not IArrayTypeSymbol { ElementType.IsValueType: true } && May(maker, Topic.Wastes));

    private bool IsMadeByCall(IArgumentOperation argument) => argument.Value.Callee() is { } maker && MayCarry(maker.ReturnType, 0) && May(maker, Topic.Makes);

    /// <summary>Whether a callee may cut a full collection, filter into one that is sized, or keep a part of a large buffer.</summary>
    private bool MayChange(Call call, View view) =>
        view is { Storage.Stock: { } stock, Query: null }
        && (stock.IsGrowable ? view.Storage.Ceiling is null or > Limits.Small || stock.Size is not null : stock.IsFull)
        && May(call.Method, !stock.IsGrowable ? Topic.Views : stock.Size is null ? Topic.Cuts : Topic.Cuts | Topic.Fills);

    private bool MayResize(Member callee) => callee.Code is { Span.Length: <= Limits.HelperLength } code and not TypeDeclarationSyntax && (Codebase.Outlines.Of(code).Topics & Topic.Resizes) != 0;

    /// <summary>Whether a value that is stored may be, or hold, something that this member made.</summary>
    private bool MayBeJudged(IOperation value) =>
        value.Unconverted() is { ConstantValue.HasValue: false, Type: var type }
        && (type is null or { IsAnonymousType: true } || MayCarry(type, Limits.Reach) || (type is INamedTypeSymbol { Arity: > 0 } or { SpecialType: SpecialType.System_Collections_IEnumerable } && !type.IsNullable()));

    /// <summary>Whether a value of this type can be, or hold, something that the rules judge.</summary>
    private bool MayCarry(ITypeSymbol? type, int depth)
    {
        if (type is not INamedTypeSymbol named || type.SpecialType is > SpecialType.System_Object and <= SpecialType.System_UIntPtr)
            return type is IArrayTypeSymbol or ITypeParameterSymbol;

        Family family = KnownApis.FamilyOf(type);
        if (type.SpecialType == SpecialType.System_Object || (family & (Family.Mutable | Family.Memory | Family.Lookup | Family.Regex)) != 0 || type.TypeKind == TypeKind.Delegate)
            return true;
        if (depth == 0)
            return false;
        if ((family & (Family.Task | Family.Holder | Family.Immutable)) != 0 || type.IsNullable())
            return named.TypeArguments.Any(argument => MayCarry(argument, depth - 1));
        return type.TypeKind is TypeKind.Class or TypeKind.Struct
            && Codebase.Sources.Declares(type)
            && Codebase.Remember((nameof(MayCarry), named.OriginalDefinition), () => named.GetMembers().Any(member => member is IFieldSymbol { IsStatic: false, Type: INamedTypeSymbol { TypeKind: not TypeKind.Delegate } held } && MayCarry(held, 0)));
    }

    private string[] KeepingMethods(SyntaxTree tree) => _keepingMethods.TryGetValue(tree, out string[]? known) ? known : _keepingMethods[tree] = Settings.Items(options, tree, Settings.KeepingMethods);
}
