using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow.Code;
using Snugcast.Analyzers.Flow.Models;

namespace Snugcast.Analyzers.Capacity;

/// <summary>Tells in one pass whether a member is worth a run: it keeps what it may have wasted, clears a buffer, or resizes in a loop.</summary>
internal sealed class CapacitySieve(Codebase codebase)
{
    private readonly ConcurrentDictionary<ISymbol, bool> _carriers = new(SameObject.Comparer);

    [MethodImpl(Hot.Path)]
    public bool Passes(IOperation code, bool mayBeKept)
    {
        var signs = new Signs { Keeps = code is ISymbolInitializerOperation || mayBeKept };
        foreach (IOperation operation in code.Descendants())
            Note(operation, signs);

        List<IOperation> calls = signs.Calls ?? [];
        bool regrows = signs.Has(Topic.Regrows) || (signs.ReplacesArray && signs.Has(Topic.Makes));
        if (signs.Has(Topic.Clears) || (signs.Loops && (signs.Drains || regrows)))
            return true;
        signs.Keeps = signs.Keeps || calls.Exists(PassesCollection);
        return (signs is { Loops: true, Keeps: true, Seals: true } && signs.Has(Topic.Fills))
            || (signs.Has(Topic.Cuts) && code.Descendants().Any(operation => (signs.Keeps && GivesCollection(operation)) || FillsField(operation, signs.Loops)))
            || (signs.Keeps && (signs.Has(Topic.Wastes) || (signs.Has(Topic.Makes) && signs.Has(Topic.Cuts | Topic.Views))))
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
            case OperationKind.SimpleAssignment or OperationKind.CoalesceAssignment or OperationKind.DeconstructionAssignment:
                var assignment = (IAssignmentOperation)operation;
                signs.Keeps = signs.Keeps || (assignment.Target is not ILocalReferenceOperation { Local.IsRef: false } && MayBeJudged(assignment.Value));
                if (signs.Loops && assignment.Target.Type is { } type)
                {
                    signs.ReplacesArray |= type.Kind == SymbolKind.ArrayType;
                    signs.Topics |= type.Name == "ImmutableArray" ? Topic.Regrows : Topic.None;
                }

                break;
            case OperationKind.Conversion when signs.Loops && operation is IConversionOperation { IsImplicit: true, Operand: ILocalReferenceOperation list }:
                signs.Seals |=
                    list.Type.IsIn(Family.List)
                    && operation.Type.IsReadOnlyCollection()
                    && operation.Parent is IAssignmentOperation or IArgumentOperation { Parent: IObjectCreationOperation };
                break;
            case OperationKind.ArrayCreation when !operation.IsImplicit:
                signs.Topics |= Topic.Makes;
                break;
            case OperationKind.Range when operation.Parent?.Type is not { IsRefLikeType: true }:
                signs.Topics |= Topic.Views;
                break;
            case OperationKind.Invocation or OperationKind.ObjectCreation or OperationKind.PropertyReference or OperationKind.MethodReference:
                NoteCall(operation, signs);
                break;
            case var kind when kind == NewerRoslyn.Spread:
                signs.Topics |= Topic.Makes | Topic.Wastes;
                break;
        }
    }

    private void NoteCall(IOperation call, Signs signs)
    {
        if (call.Member() is not { } symbol)
            return;
        Member member = codebase.Describe(symbol);
        if (member.IsOwn && !member.IsStorage)
            (signs.Calls ??= []).Add(call);
        else if (call is { Kind: OperationKind.ObjectCreation, Type.SpecialType: SpecialType.System_String })
            signs.Topics |= Topic.Makes;
        if (member is not { IsOwn: false, Api: { Verb: not Verb.None } api })
            return;

        signs.Topics |= TopicOf(call, api);
        signs.Drains |= api.Verb == Verb.RemoveOne && symbol.ContainingType.IsIn(Family.Queue | Family.Stack | Family.Buffer);
        signs.Seals |= api.Verb == Verb.Hold && symbol is IMethodSymbol;
        signs.Keeps =
            signs.Keeps
            || api.Verb is Verb.Store or Verb.Exchange
            || (api.Verb is Verb.Add or Verb.AddMany && call.Arguments().Any(argument => MayBeJudged(argument.Value)));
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

    /// <summary>Whether a callee may give something wasteful, regrow a collection for a loop, or cut or slice what it is given.</summary>
    private bool MayWaste(IOperation call, Signs signs)
    {
        IMethodSymbol? method = call.Member() as IMethodSymbol ?? (call.Member() as IPropertySymbol)?.GetMethod;
        if (method is null || codebase.Describe(method) is not { Code: not null } callee)
            return false;
        Topic topics = signs.Keeps && method.MethodKind != MethodKind.Constructor ? OfResult(method.ReturnType, Limits.Reach, signs) : Topic.None;
        foreach (IArgumentOperation argument in call.Arguments())
        {
            ITypeSymbol? type = argument.Value.Unconverted().Type ?? argument.Value.Type;
            if (signs.Keeps && argument.Parameter?.RefKind is RefKind.Out or RefKind.Ref)
                topics |= OfResult(type, 0, signs);
            if (MayCarry(type, 0))
                topics |= OfArgument(argument.Value, type, signs);
        }

        return (signs.Loops && method.ReturnsVoid && MayResize(callee)) || (topics != Topic.None && codebase.Outlines.May(callee, topics));
    }

    /// <summary>What a callee has to do for its result to matter. An array of values has no room to spare, and is at most the source of a view.</summary>
    private Topic OfResult(ITypeSymbol? type, int depth, Signs signs) =>
        !MayCarry(type, depth) ? Topic.None
        : IsPlainArray(type) ? (signs.Has(Topic.Views) ? Topic.Makes : Topic.None)
        : signs.Has(Topic.Cuts | Topic.Views) ? Topic.Wastes | Topic.Makes
        : Topic.Wastes;

    /// <summary>What a callee has to do to an argument for that to matter. Only what this member has made can be full, or a large source.</summary>
    private Topic OfArgument(IOperation argument, ITypeSymbol? type, Signs signs)
    {
        Family family = KnownApis.KindOf(type);
        bool canCut = (family & (Family.Reusable | Family.Collection)) != 0 && !type.IsReadOnlyCollection(),
            isMade = signs.Has(Topic.Makes) || (argument.Unconverted().Callee() is { } maker && May(maker, Topic.Makes));
        if (!isMade)
            return canCut ? Topic.Clears : Topic.None;
        return (canCut ? Topic.Cuts : Topic.None) | (family == Family.Stream ? Topic.None : Topic.Views);
    }

    private static bool IsPlainArray(ITypeSymbol? type) => type is IArrayTypeSymbol { ElementType.IsValueType: true };

    private static Topic TopicOf(IOperation use, Api api) =>
        api.Verb switch
        {
            Verb.Create => use.Arguments().IsEmpty ? Topic.Makes : Topic.Makes | Topic.Wastes,
            Verb.Length => use.Parent is IAssignmentOperation assignment && assignment.Target == use ? Topic.Cuts | Topic.Clears : Topic.None,
            Verb.Position => use.Parent is ISimpleAssignmentOperation { Value: var start }
            && start.Unconverted().ConstantValue.Value is 0 or 0L
            && MayBeBuffer(use)
                ? Topic.Clears
                : Topic.None,
            Verb.Seek => MayBeBuffer(use) ? Topic.Clears : Topic.None,
            Verb.RemoveRange when use.Argument(0)?.ConstantValue.Value is 0 => Topic.Cuts | Topic.Clears,
            Verb.ExposeBuffer => Topic.Views,
            Verb.Capacity => Topic.Regrows | Topic.Wastes,
            Verb.Concat => Topic.None,
            _ => Outline.TopicOf(api),
        };

    private static bool MayBeBuffer(IOperation use) =>
        ((use as IPropertyReferenceOperation)?.Instance ?? use.Operand(0))?.Type.IsIn(Family.MemoryStream) == true;

    private static bool GivesCollection(IOperation operation) =>
        operation is IInvocationOperation { Type: { } type } && CollectionModel.Awaited(type).IsIn(Family.List | Family.Hashed);

    private bool FillsField(IOperation operation, bool loops) =>
        operation is IInvocationOperation { Instance: IMemberReferenceOperation { Type: var type }, TargetMethod: var method }
        && type.IsIn(Family.List | Family.Hashed)
        && codebase.Describe(method).Api?.Verb is var verb
        && (verb == Verb.AddMany || (verb == Verb.Add && loops));

    public bool MayResize(Member callee) =>
        codebase.Outlines.May(callee, Topic.Regrows, depth: 0);

    /// <summary>Whether a value that is stored may be, or hold, something that this member made.</summary>
    private bool MayBeJudged(IOperation value) =>
        value.Unconverted() is { ConstantValue.HasValue: false, Type: var type }
        && (
            type is null or { IsAnonymousType: true }
            || MayCarry(type, Limits.Reach)
            || (type is INamedTypeSymbol { Arity: > 0 } or { SpecialType: SpecialType.System_Collections_IEnumerable } && !type.IsNullable())
        );

    /// <summary>Whether a value of this type can be, or hold, something that the rules judge.</summary>
    public bool MayCarry(ITypeSymbol? type, int depth)
    {
        if (type is not INamedTypeSymbol named || type.SpecialType is > SpecialType.System_Object and <= SpecialType.System_UIntPtr)
            return type is IArrayTypeSymbol or ITypeParameterSymbol { IsValueType: false, ConstraintTypes.IsEmpty: false };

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
        return type.TypeKind is TypeKind.Class or TypeKind.Struct && codebase.Sources.Declares(type) && HasCollectionField(named.OriginalDefinition);
    }

    private bool AnyMayCarry(ImmutableArray<ITypeSymbol> types, int depth) => types.Any(type => MayCarry(type, depth));

    private bool HasCollectionField(INamedTypeSymbol type) =>
        _carriers.TryGetValue(type, out bool known) ? known : _carriers[type] = type.GetMembers().Any(IsCollectionField);

    private bool IsCollectionField(ISymbol member) =>
        member is IFieldSymbol { IsStatic: false, Type: INamedTypeSymbol { TypeKind: not TypeKind.Delegate } held } && MayCarry(held, 0);

    private bool May(IMethodSymbol method, Topic topics) => codebase.Outlines.May(codebase.Describe(method), topics);

    /// <summary>What one member has been seen to do.</summary>
    private sealed class Signs
    {
        public Topic Topics { get; set; }

        /// <summary>The calls of this compilation's own members.</summary>
        public List<IOperation>? Calls { get; set; }

        public bool Keeps { get; set; }

        public bool Loops { get; set; }

        public bool Drains { get; set; }

        /// <summary>Whether it takes a list for a read-only one.</summary>
        public bool Seals { get; set; }

        public bool ReplacesArray { get; set; }

        public bool Has(Topic any) => (Topics & any) != 0;
    }
}
