using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Graphs;
using Snugcast.Analyzers.Engine.Models;

namespace Snugcast.Analyzers.Capacity;

/// <summary>
/// Tells in one pass whether a member is worth a run: it keeps what it may have wasted, clears a buffer, or resizes in
/// a loop.
/// </summary>
internal sealed class CapacityPreFilter(CompilationCache cache)
{
    private readonly ConcurrentDictionary<ISymbol, bool> _carriers = new(SameObject.Comparer);

    [MethodImpl(Hot.Path)]
    public bool Passes(IOperation code, bool mayBeKept)
    {
        var signs = new Signs { Keeps = code is ISymbolInitializerOperation || mayBeKept };
        foreach (IOperation operation in code.Descendants())
            Note(operation, signs);

        List<IOperation> calls = signs.Calls ?? [];
        bool regrows = signs.Has(SyntaxHint.Regrows) || (signs.ReplacesArray && signs.Has(SyntaxHint.Makes));
        signs.LoadsStatic =
            code is IFieldInitializerOperation { InitializedFields: [{ IsStatic: true }] }
            || (
                code.Syntax is ConstructorDeclarationSyntax constructor
                && constructor.Modifiers.Any(SyntaxKind.StaticKeyword)
            );
        if (
            (signs is { LoadsStatic: true, Loops: true } && signs.Has(SyntaxHint.Fills))
            || signs.Has(SyntaxHint.Clears)
            || (signs.Loops && (signs.Drains || regrows))
        )
            return true;
        signs.Keeps = signs.Keeps || calls.Exists(PassesCollection);
        return (signs is { Loops: true, Keeps: true, Seals: true } && signs.Has(SyntaxHint.Fills))
            || (
                signs.Has(SyntaxHint.Cuts)
                && code.Descendants()
                    .Any(operation => (signs.Keeps && GivesCollection(operation)) || FillsField(operation, signs.Loops))
            )
            || (
                signs.Keeps
                && (
                    signs.Has(SyntaxHint.Wastes)
                    || (signs.Has(SyntaxHint.Makes) && signs.Has(SyntaxHint.Cuts | SyntaxHint.Views))
                )
            )
            || (calls.Count > 0 && AnyMayWaste(calls, signs));
    }

    [MethodImpl(Hot.Path)]
    private void Note(IOperation operation, Signs signs)
    {
        switch (operation.Kind)
        {
            case OperationKind.Loop or OperationKind.AnonymousFunction or OperationKind.Labeled:
                signs.Loops = true;
                break;
            case OperationKind.SimpleAssignment
            or OperationKind.CoalesceAssignment
            or OperationKind.DeconstructionAssignment:
                var assignment = (IAssignmentOperation)operation;
                signs.Keeps =
                    signs.Keeps
                    || (
                        assignment.Target is not ILocalReferenceOperation { Local.IsRef: false }
                        && MayBeJudged(assignment.Value)
                    );
                if (signs.Loops && assignment.Target.Type is { } type)
                {
                    signs.ReplacesArray |= type.Kind == SymbolKind.ArrayType;
                    signs.Hints |= assignment.Target
                        is IPropertyReferenceOperation { Property: { IsIndexer: true, ContainingType.Arity: 2 } }
                        ? SyntaxHint.Fills
                        : SyntaxHint.None;
                    signs.Hints |= type.IsImmutableArray() ? SyntaxHint.Regrows : SyntaxHint.None;
                }

                break;
            case OperationKind.Conversion
                when signs.Loops
                    && operation is IConversionOperation { IsImplicit: true, Operand: ILocalReferenceOperation list }:
                signs.Seals |=
                    list.Type.IsIn(Family.List)
                    && operation.Type.IsReadOnlyCollection()
                    && operation.Parent
                        is IAssignmentOperation
                            or IArgumentOperation { Parent: IObjectCreationOperation };
                break;
            case OperationKind.ArrayCreation when !operation.IsImplicit:
                signs.Hints |= SyntaxHint.Makes;
                break;
            case OperationKind.Range when operation.Parent?.Type is not { IsRefLikeType: true }:
                signs.Hints |= SyntaxHint.Views;
                break;
            case OperationKind.Invocation
            or OperationKind.ObjectCreation
            or OperationKind.PropertyReference
            or OperationKind.MethodReference:
                NoteCall(operation, signs);
                break;
            case var kind when kind == NewerRoslyn.Spread:
                signs.Hints |= SyntaxHint.Makes | SyntaxHint.Wastes;
                break;
        }
    }

    private void NoteCall(IOperation call, Signs signs)
    {
        if (call.Member() is not { } symbol)
            return;
        Member member = cache.Describe(symbol);
        if (member.IsOwn && !member.IsFieldLike)
            (signs.Calls ??= []).Add(call);
        else if (call is { Kind: OperationKind.ObjectCreation, Type.SpecialType: SpecialType.System_String })
            signs.Hints |= SyntaxHint.Makes;
        if (member is not { IsOwn: false, Api: { CollectionOp: not CollectionOp.None } api })
            return;

        signs.Hints |= HintOf(call, api);
        signs.Drains |=
            api.CollectionOp == CollectionOp.RemoveOne
            && symbol.ContainingType.IsIn(Family.Queue | Family.Stack | Family.Buffer);
        signs.Seals |= api.CollectionOp == CollectionOp.Hold && symbol is IMethodSymbol;
        signs.Keeps =
            signs.Keeps
            || api.CollectionOp is CollectionOp.Store or CollectionOp.Exchange
            || (
                api.CollectionOp is CollectionOp.Add or CollectionOp.AddMany
                && call.Arguments().Any(argument => MayBeJudged(argument.Value))
            );
    }

    private bool PassesCollection(IOperation call)
    {
        foreach (IArgumentOperation argument in call.Arguments())
        {
            if (MayCarry(argument.Value.Type, 1) && MayBeJudged(argument.Value))
                return true;
        }

        return false;
    }

    private bool AnyMayWaste(List<IOperation> calls, Signs signs) => calls.Exists(call => MayWaste(call, signs));

    /// <summary>
    /// Whether a callee may give something wasteful, regrow a collection for a loop, or cut or slice what it is given.
    /// </summary>
    private bool MayWaste(IOperation call, Signs signs)
    {
        IMethodSymbol? method = call.Member() as IMethodSymbol ?? (call.Member() as IPropertySymbol)?.GetMethod;
        if (method is null || cache.Describe(method) is not { Code: not null } callee)
            return false;
        SyntaxHint hints =
            signs.Keeps && method.MethodKind != MethodKind.Constructor
                ? OfResult(method.ReturnType, Limits.OperandDepth, signs)
                : SyntaxHint.None;
        foreach (IArgumentOperation argument in call.Arguments())
        {
            ITypeSymbol? type = argument.Value.Unconverted().Type ?? argument.Value.Type;
            if (signs.Keeps && argument.Parameter?.RefKind is RefKind.Out or RefKind.Ref)
                hints |= OfResult(type, 0, signs);
            if (MayCarry(type, 0))
                hints |= OfArgument(argument.Value, type, signs);
        }

        return (signs.Loops && method.ReturnsVoid && MayResize(callee))
            || (hints != SyntaxHint.None && cache.SyntaxSummaries.May(callee, hints));
    }

    /// <summary>
    /// What a callee has to do for its result to matter. An array of values has no room to spare, and is at most the
    /// source of a view.
    /// </summary>
    private SyntaxHint OfResult(ITypeSymbol? type, int depth, Signs signs) =>
        !MayCarry(type, depth) ? SyntaxHint.None
        : IsPlainArray(type) ? (signs.Has(SyntaxHint.Views) ? SyntaxHint.Makes : SyntaxHint.None)
        : signs.Has(SyntaxHint.Cuts | SyntaxHint.Views) ? SyntaxHint.Wastes | SyntaxHint.Makes
        : signs.LoadsStatic ? SyntaxHint.Wastes | SyntaxHint.Fills
        : SyntaxHint.Wastes;

    /// <summary>
    /// What a callee has to do to an argument for that to matter. Only what this member has made can be full, or a
    /// large source.
    /// </summary>
    private SyntaxHint OfArgument(IOperation argument, ITypeSymbol? type, Signs signs)
    {
        Family family = KnownApis.KindOf(type);
        bool canCut = (family & (Family.Reusable | Family.Collection)) != 0 && !type.IsReadOnlyCollection(),
            isMade =
                signs.Has(SyntaxHint.Makes)
                || (argument.Unconverted().Callee() is { } maker && May(maker, SyntaxHint.Makes));
        if (!isMade)
            return canCut ? SyntaxHint.Clears : SyntaxHint.None;
        return (canCut ? SyntaxHint.Cuts : SyntaxHint.None)
            | (family == Family.Stream ? SyntaxHint.None : SyntaxHint.Views);
    }

    private static bool IsPlainArray(ITypeSymbol? type) => type is IArrayTypeSymbol { ElementType.IsValueType: true };

    private static SyntaxHint HintOf(IOperation use, Api api) =>
        api.CollectionOp switch
        {
            CollectionOp.Create => use.Arguments().IsEmpty ? SyntaxHint.Makes : SyntaxHint.Makes | SyntaxHint.Wastes,
            CollectionOp.Length => use.Parent is IAssignmentOperation assignment && assignment.Target == use
                ? SyntaxHint.Cuts | SyntaxHint.Clears
                : SyntaxHint.None,
            CollectionOp.Position => use.Parent is ISimpleAssignmentOperation { Value: var start }
            && start.Unconverted().ConstantValue.Value is 0 or 0L
            && MayBeBuffer(use)
                ? SyntaxHint.Clears
                : SyntaxHint.None,
            CollectionOp.Seek => MayBeBuffer(use) ? SyntaxHint.Clears : SyntaxHint.None,
            CollectionOp.RemoveRange when use.Argument(0)?.ConstantValue.Value is 0 => SyntaxHint.Cuts
                | SyntaxHint.Clears,
            CollectionOp.ExposeBuffer => SyntaxHint.Views,
            CollectionOp.Capacity => SyntaxHint.Regrows | SyntaxHint.Wastes,
            CollectionOp.Concat => SyntaxHint.None,
            _ => SyntaxSummary.HintOf(api),
        };

    private static bool MayBeBuffer(IOperation use) =>
        ((use as IPropertyReferenceOperation)?.Instance ?? use.Operand(0))?.Type.IsIn(Family.MemoryStream) == true;

    private static bool GivesCollection(IOperation operation) =>
        operation is IInvocationOperation { Type: { } type }
        && CollectionModel.Awaited(type).IsIn(Family.List | Family.Hashed);

    private bool FillsField(IOperation operation, bool loops) =>
        operation
            is IInvocationOperation { Instance: IMemberReferenceOperation { Type: var type }, TargetMethod: var method }
        && type.IsIn(Family.List | Family.Hashed)
        && cache.Describe(method).Api?.CollectionOp is var op
        && (op == CollectionOp.AddMany || (op == CollectionOp.Add && loops));

    public bool MayResize(Member callee) => cache.SyntaxSummaries.May(callee, SyntaxHint.Regrows, depth: 0);

    /// <summary>Whether a value that is stored may be, or hold, something that this member made.</summary>
    private bool MayBeJudged(IOperation value) =>
        value.Unconverted() is { ConstantValue.HasValue: false, Type: var type }
        && (
            type is null or { IsAnonymousType: true }
            || MayCarry(type, Limits.OperandDepth)
            || (
                type is INamedTypeSymbol { Arity: > 0 } or { SpecialType: SpecialType.System_Collections_IEnumerable }
                && !type.IsNullable()
            )
        );

    /// <summary>Whether a value of this type can be, or hold, something that the rules judge.</summary>
    public bool MayCarry(ITypeSymbol? type, int depth)
    {
        if (
            type is not INamedTypeSymbol named
            || type.SpecialType is > SpecialType.System_Object and <= SpecialType.System_UIntPtr
        )
            return type
                is IArrayTypeSymbol
                    or ITypeParameterSymbol { IsValueType: false, ConstraintTypes.IsEmpty: false };

        Family family = KnownApis.FamilyOf(type);
        if (
            type.SpecialType == SpecialType.System_Object
            || (family & (Family.Mutable | Family.Memory | Family.Lookup | Family.Regex)) != 0
            || type.TypeKind == TypeKind.Delegate
        )
            return true;
        if (depth == 0)
            return false;
        if ((family & (Family.Task | Family.Holder | Family.Immutable)) != 0 || type.IsNullable())
            return AnyMayCarry(named.TypeArguments, depth - 1);
        return type.TypeKind is TypeKind.Class or TypeKind.Struct
            && cache.Sources.Declares(type)
            && HasCollectionField(named.OriginalDefinition);
    }

    private bool AnyMayCarry(ImmutableArray<ITypeSymbol> types, int depth) => types.Any(type => MayCarry(type, depth));

    private bool HasCollectionField(INamedTypeSymbol type) =>
        _carriers.TryGetValue(type, out bool known)
            ? known
            : _carriers[type] = type.GetMembers().Any(IsCollectionField);

    private bool IsCollectionField(ISymbol member) =>
        member is IFieldSymbol { IsStatic: false, Type: INamedTypeSymbol { TypeKind: not TypeKind.Delegate } held }
        && MayCarry(held, 0);

    private bool May(IMethodSymbol method, SyntaxHint hints) =>
        cache.SyntaxSummaries.May(cache.Describe(method), hints);

    /// <summary>What one member has been seen to do.</summary>
    private sealed class Signs
    {
        public SyntaxHint Hints { get; set; }

        /// <summary>The calls of this compilation's own members.</summary>
        public List<IOperation>? Calls { get; set; }

        public bool Keeps { get; set; }

        public bool Loops { get; set; }

        public bool Drains { get; set; }

        public bool LoadsStatic { get; set; }

        /// <summary>Whether it takes a list for a read-only one.</summary>
        public bool Seals { get; set; }

        public bool ReplacesArray { get; set; }

        public bool Has(SyntaxHint any) => (Hints & any) != 0;
    }
}
