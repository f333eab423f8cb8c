using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine;
using Snugcast.Analyzers.Engine.Graphs;
using Snugcast.Analyzers.FixPlans;

namespace Snugcast.Analyzers.Casts;

/// <summary>
/// Tells in one pass whether a member is worth a run: it has a site, or knows something that a callee's site depends
/// on.
/// </summary>
internal sealed class CastPreFilter(
    CompilationCache cache,
    MethodSummaries summaries,
    IOperation code,
    CancellationToken cancellation
)
{
    /// <summary>The calls of this compilation's own members.</summary>
    private readonly List<IOperation> _calls = [];

    /// <summary>The types whose sizes it asks for, and those of the buffers that it has.</summary>
    private readonly List<ITypeSymbol> _sized = [];
    private bool _makesArray,
        _steps,
        _measures,
        _testsTypes,
        _takesRef,
        _exposesList,
        _fills,
        _loops;
    private bool? _hasKnownMemory;

    [MethodImpl(Hot.Path)]
    public bool Passes()
    {
        foreach (IOperation operation in code.Descendants())
        {
            switch (operation.Kind)
            {
                case OperationKind.Conversion when IsPointerCast(operation):
                    return true;
                case OperationKind.None
                    when operation.Type is IPointerTypeSymbol && (operation.IsPinning() || operation.IsStackAlloc()):
                case OperationKind.AddressOf when operation.IsFixedInitializer() || !IsOnlyLent(operation):
                case OperationKind.FieldReference
                    when operation is IFieldReferenceOperation { Field: { Type: IPointerTypeSymbol } field }
                        && (
                            field.IsFixedSizeBuffer
                            || (operation.Parent!.AsAccess() is not null && FieldSummary.MayBeBlock(cache, field))
                        ):
                case OperationKind.Conversion
                    when ((IConversionOperation)operation).OperatorMethod is { ContainingType.Arity: 1 } conversion
                        && cache.Describe(conversion).Api is { Demand: not TypeDemand.None }:
                    return true;
                case OperationKind.Loop:
                    _loops = true;
                    break;
                case OperationKind.SizeOf:
                    _sized.Add(((ISizeOfOperation)operation).TypeOperand);
                    break;
                case OperationKind.TypeOf:
                    _testsTypes |= ((ITypeOfOperation)operation).TypeOperand is ITypeParameterSymbol;
                    break;
                case OperationKind.ArrayCreation:
                    _makesArray |= !operation.IsImplicit;
                    break;
                case OperationKind.Invocation
                or OperationKind.ObjectCreation
                or OperationKind.PropertyReference
                or OperationKind.MethodReference when operation.Member() is { } member:
                    if (cache.Sources.Declares(member))
                        _calls.Add(operation);
                    if (
                        KnownApis.Named(member.Name) is not null
                        && cache.Describe(member).Api is { } api
                        && IsSite(api, member)
                    )
                        return true;
                    break;
            }
        }
        return (_steps && MayKnowBound())
            || (_takesRef && code.Descendants().Any(IsConstantData))
            || (_sized.Count > 0 && code.Descendants().Any(HoldsSized))
            || _calls.Exists(LeadsToSite);
    }

    /// <summary>Whether an address goes straight to a method, and so is neither kept nor returned.</summary>
    private static bool IsOnlyLent(IOperation address) =>
        address.Parent is IConversionOperation conversion
            ? IsOnlyLent(conversion)
            : address.Parent
                is not (
                    IAssignmentOperation
                    or IReturnOperation
                    or IVariableInitializerOperation
                    or IArgumentOperation { Parent: IObjectCreationOperation }
                );

    private static bool IsPointerCast(IOperation operation) =>
        operation is { Kind: OperationKind.Conversion, IsImplicit: false, Type.Kind: SymbolKind.PointerType };

    /// <summary>Whether an operation makes a buffer or takes an address.</summary>
    private static bool MakesMemory(IOperation operation) =>
        operation.Kind is OperationKind.AddressOf or OperationKind.ArrayCreation
        || operation.Kind == NewerRoslyn.CollectionExpression
        || operation.IsStackAlloc();

    private static bool IsConstantData(IOperation operation) =>
        IsViewOfLiteral(operation) || (MakesMemory(operation) && (operation.Parent?.Type).IsReadOnlyView());

    private static bool IsViewOfLiteral(IOperation operation) =>
        NewerRoslyn.Utf8Text(operation) is not null
        || (
            operation is { ConstantValue.Value: string, Parent: { } use }
            && (
                use.Type.IsView()
                || use.Parent?.Type.IsView() == true
                || use.IsPinning()
                || use is IVariableInitializerOperation
            )
        );

    /// <summary>Notes what a known member is, if it is no site.</summary>
    private bool IsSite(Api api, ISymbol member)
    {
        _steps |= api.IsStep;
        _measures |= api.QueryOp == QueryOp.Length || api.MemoryOp == MemoryOp.Slice;
        if (
            api.QueryOp is QueryOp.SizeOf or QueryOp.MarshalledSize
            && member is IMethodSymbol { TypeArguments: [var measured] }
        )
            _sized.Add(measured);
        _takesRef |= api.MemoryOp == MemoryOp.First;
        _exposesList |= api.CollectionOp == CollectionOp.Read;
        _fills |=
            api.CollectionOp
                is CollectionOp.Add
                    or CollectionOp.AddMany
                    or CollectionOp.SetLength
                    or CollectionOp.Trim
                    or CollectionOp.Reserve
                    or CollectionOp.Capacity;
        return api.IsSite
            || api.IsRaw
            || api.Demand != TypeDemand.None
            || (_exposesList && _fills)
            || (_loops && api is { MemoryOp: MemoryOp.UseRange, IsGuarded: false });
    }

    /// <summary>A step can be shown to be wrong only by a length, a size or memory of the member's own.</summary>
    private bool MayKnowBound() =>
        _measures
        || _sized.Count > 0
        || HasKnownMemory()
        || code.Descendants()
            .Any(operation => operation.Member() is { } member && operation.Type.IsWhole() && cache.MayBeSize(member));

    /// <summary>A ref to a local, a by-value parameter or a field has the extent of that variable.</summary>
    private static bool IsRefToVariable(IOperation operation) =>
        operation
            is IFieldReferenceOperation
                or ILocalReferenceOperation { Local.IsRef: false }
                or IParameterReferenceOperation { Parameter.RefKind: RefKind.None }
        && operation.Syntax.Parent
            is RefExpressionSyntax
                or ArgumentSyntax { RefKindKeyword.RawKind: (int)SyntaxKind.RefKeyword or (int)SyntaxKind.InKeyword };

    private bool HoldsSized(IOperation operation) =>
        operation.Type.Element() is { SpecialType: not SpecialType.System_Byte } element
        && _sized.Exists(element.SameAs);

    /// <summary>
    /// Whether a call may tell a callee's site something: a type argument, memory, or a number that is no mere input.
    /// </summary>
    private bool LeadsToSite(IOperation use)
    {
        if (Signatures.MethodOf(use) is not { } method)
            return false;

        Member callee = cache.Describe(method);
        if (cache.IsAllocator(callee) && _calls.Count > 1)
            return true;
        bool passesNumber =
                use.Arguments().Any(argument => MayBePlainAndKnown(argument.Value)) && cache.CastsNearby(callee),
            passesMemory = callee.IsShort && (_makesArray || Signatures.PassesMemory(method)),
            passesUnit =
                (_sized.Count > 0 || (_measures && (passesMemory || Signatures.PassesMemory(method))))
                && use.Arguments().Any(argument => argument.Value.Type.IsWhole())
                && cache.CountsNearby(callee, isBytes: _sized.Count > 0);
        if (passesUnit || !(passesNumber || passesMemory || Signatures.HasRealArgument(method, cache.NoTypes)))
            return passesUnit;

        MethodSummary summary = summaries.Of(method, cache.NoTypes, cancellation);
        bool testsTypeParameter = _testsTypes || _sized.Exists(type => type is ITypeParameterSymbol);
        return summary.IsAlwaysNeeded
            || (!summary.Operands.IsEmpty && (passesNumber || KnowsOperand(use, summary.Operands) || HasKnownMemory()))
            || (summary.OpenTypes.Count > 0 && testsTypeParameter);
    }

    private bool HasKnownMemory() =>
        _hasKnownMemory ??= code.Descendants()
            .Any(operation => GivesKnownMemory(operation) || IsRefToVariable(operation));

    /// <summary>
    /// Whether a call hands over a variable, whose extent is known, or an object as less than its own type. What the
    /// member was handed itself, it knows no better than the callee.
    /// </summary>
    private static bool KnowsOperand(IOperation use, OperandSet wanted)
    {
        IOperation? receiver = (use as IInvocationOperation)?.Instance ?? (use as IMemberReferenceOperation)?.Instance;
        return (wanted.Has(-1) && receiver is { Type.IsValueType: true } && IsOwnVariable(receiver))
            || use.Arguments()
                .Any(argument =>
                    argument.Parameter is { } parameter
                    && wanted.Has(parameter.Ordinal)
                    && (
                        parameter.RefKind != RefKind.None
                            ? IsOwnVariable(argument.Value)
                            : parameter.Type.IsReferenceType
                                && argument.Value.Unconverted() is var value
                                && (
                                    value is ILocalReferenceOperation
                                        ? parameter.Type.Element() is null
                                        : !value.Type.SameAs(parameter.Type)
                                )
                    )
                );
    }

    private static bool IsOwnVariable(IOperation variable) =>
        variable switch
        {
            IFieldReferenceOperation { Instance: { Type.IsValueType: true } owner } => IsOwnVariable(owner),
            IParameterReferenceOperation { Parameter.RefKind: var kind } => kind == RefKind.None,
            _ => variable.Kind is not (OperationKind.InstanceReference or OperationKind.None),
        };

    /// <summary>
    /// Whether an operand may be a known count, offset, object or text. What is computed, counted by a loop or handed
    /// in is not.
    /// </summary>
    private static bool MayBePlainAndKnown(IOperation operand)
    {
        static bool IsPlain(ITypeSymbol? type) =>
            type.IsWhole() || type?.SpecialType is SpecialType.System_Object or SpecialType.System_String;
        return IsPlain(operand.Type)
            && operand.Unconverted() switch
            {
                { ConstantValue.HasValue: true } constant => constant.ConstantValue.Value is not (null or 0),
                IParameterReferenceOperation { Parameter.Type: var type } => !IsPlain(type),
                ILocalReferenceOperation { Local.DeclaringSyntaxReferences: [var declared] } => declared
                    .GetSyntax()
                    .Parent?.Parent
                    is not ForStatementSyntax,
                IMemberReferenceOperation { Member: var member } => member
                    is IFieldSymbol { IsReadOnly: true }
                        or IPropertySymbol { SetMethod: null }
                    && member.Locations is [{ IsInSource: true }, ..],
                var other => other.Kind != OperationKind.Binary,
            };
    }

    private bool GivesKnownMemory(IOperation operation)
    {
        if (operation.Member() is not { } symbol)
            return operation.Kind == OperationKind.Range
                || IsViewOfLiteral(operation)
                || (!operation.IsImplicit && MakesMemory(operation));
        Member member = cache.Describe(symbol);
        return !member.IsOwn
                ? member.Api?.MemoryOp
                    is MemoryOp.Source
                        or MemoryOp.Allocate
                        or MemoryOp.AsPointer
                        or MemoryOp.Duplicate
                    || (
                        member.Api?.MemoryOp == MemoryOp.Slice
                        && operation.Arguments().Any(argument => argument.Value.ConstantValue.HasValue)
                    )
            : member.IsFieldLike
                ? operation.Type.IsNativeAddress() ? FieldSummary.MayBeBlock(cache, symbol)
                    : member.IsPrivate && operation.Type.Element() is not null
            : Signatures.MethodOf(operation) is { } method
                && Signatures.GivesMemory(method)
                && cache.MayMakeMemory(cache.Describe(method));
    }
}
