using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow.Code;

namespace Snugcast.Analyzers.Casts;

/// <summary>Tells in one pass whether a member is worth a run: it has a site, or knows something that a callee's site depends on.</summary>
internal sealed class CastSieve(Codebase codebase, Prospects prospects, IOperation code, CancellationToken cancellation)
{
    /// <summary>The calls of this compilation's own members.</summary>
    private readonly List<IOperation> _calls = [];

    /// <summary>The types whose sizes it asks for, and those of the buffers that it has.</summary>
    private readonly List<ITypeSymbol> _sized = [];
    private bool _makesArray,
        _steps,
        _measures,
        _testsTypes;
    private bool? _knowsMemory,
        _fillsObject;

    [MethodImpl(Hot.Path)]
    public bool Passes()
    {
        foreach (IOperation operation in code.Descendants())
        {
            switch (operation.Kind)
            {
                case OperationKind.Conversion when Prospects.IsPointerCast(operation):
                    return true;
                case OperationKind.None when operation.Type is IPointerTypeSymbol && (operation.IsPinning() || operation.IsStackAlloc()):
                case OperationKind.AddressOf when operation.IsFixedInitializer():
                    return true;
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
                    if (codebase.Sources.Declares(member))
                        _calls.Add(operation);
                    if (KnownApis.Named(member.Name) is not null && codebase.Describe(member).Api is { } api && IsSite(api, member))
                        return true;
                    break;
            }
        }
        return (_steps && MayKnowBound()) || (_sized.Count > 0 && code.Descendants().Any(HoldsSized)) || _calls.Exists(LeadsToSite);
    }

    /// <summary>Notes what a known member is, if it is no site.</summary>
    private bool IsSite(Api api, ISymbol member)
    {
        _steps |= api.IsStep;
        _measures |= api.Answer == Answer.Length || api.Role == Role.Slice;
        if (api.Answer is Answer.SizeOf or Answer.MarshalledSize && member is IMethodSymbol { TypeArguments: [var measured] })
            _sized.Add(measured);
        return api.IsSite || api.IsRaw || api.Answer == Answer.ByteLength;
    }

    /// <summary>A step can be shown to be wrong only by a length, a size or memory of the member's own.</summary>
    private bool MayKnowBound() =>
        _measures
        || _sized.Count > 0
        || code.Descendants()
            .Any(operation =>
                GivesKnownMemory(operation)
                || IsRefToVariable(operation)
                || (operation.Member() is { } member && operation.Type.IsWhole() && prospects.MayBeSize(member))
            );

    /// <summary>A ref to a local, a by-value parameter or a field has the extent of that variable.</summary>
    private static bool IsRefToVariable(IOperation operation) =>
        operation
            is IFieldReferenceOperation
                or ILocalReferenceOperation { Local.IsRef: false }
                or IParameterReferenceOperation { Parameter.RefKind: RefKind.None }
        && operation.Syntax.Parent is RefExpressionSyntax or ArgumentSyntax { RefKindKeyword.RawKind: (int)SyntaxKind.RefKeyword or (int)SyntaxKind.InKeyword };

    private bool HoldsSized(IOperation operation) =>
        operation.Type.Element() is { SpecialType: not SpecialType.System_Byte } element && _sized.Exists(element.SameAs);

    private bool LeadsToSite(IOperation use)
    {
        if (Prospects.MethodOf(use) is not { } method)
            return false;
        if (
            codebase.Describe(method) is { IsShort: true } helper
            && (_sized.Count > 0 || (_measures && Prospects.PassesMemory(method)))
            && use.Arguments().Any(argument => argument.Value.Type.IsWhole())
            && prospects.CountsNearby(helper, isBytes: _sized.Count > 0)
        )
            return true;

        bool hasTypes = Prospects.HasRealArgument(method, codebase.NoTypes),
            passesMemory = _makesArray || Prospects.PassesMemory(method);
        if (!hasTypes && !passesMemory && !use.Arguments().Any(argument => MayBePlainAndKnown(argument.Value)))
            return false;
        Member callee = codebase.Describe(method);
        if (!hasTypes && !(passesMemory ? callee.IsShort : prospects.CastsNearby(callee)))
            return false;
        Prospect prospect = prospects.Of(method, codebase.NoTypes, cancellation);
        return prospect.IsSuspect
            || (prospect.Open.Count > 0 && (_testsTypes || _sized.Exists(type => type is ITypeParameterSymbol)))
            || (
                prospect.Operands != 0
                && (use.Kind == OperationKind.MethodReference || Prospects.Seen(use, prospect).Any(operand => MayBeKnown(operand, callee, prospect)))
            );
    }

    /// <summary>A count, an offset, an object or a text.</summary>
    private static bool IsPlainValue(ITypeSymbol? type) => type.IsWhole() || type?.SpecialType is SpecialType.System_Object or SpecialType.System_String;

    /// <summary>Whether an operand may be more than something that the member was handed itself.</summary>
    private bool MayBeKnown(IOperation operand, Member callee, Prospect prospect)
    {
        bool isVariable = operand.Parent is IArgumentOperation argument
            ? argument.Parameter?.RefKind != RefKind.None
            : operand.Type is { IsValueType: true, IsRefLikeType: false };
        if (
            isVariable
            && operand
                is not (
                    IInstanceReferenceOperation
                    or IParameterReferenceOperation { Parameter.RefKind: not RefKind.None }
                    or ILocalReferenceOperation { Local.IsRef: true }
                )
        )
        {
            if (prospects.MayOutgrow(operand.Type, (IMethodSymbol)callee.Symbol, prospect, cancellation))
                return true;
        }
        if (!isVariable && IsPlainValue(operand.Type))
            return MayBePlainAndKnown(operand) && prospects.CastsNearby(callee);
        bool isObject = operand.Type is { IsReferenceType: true } and not IArrayTypeSymbol;
        return (!isObject || (_fillsObject ??= code.Descendants().Any(PutsMemoryInObject))) && (_knowsMemory ??= code.Descendants().Any(GivesKnownMemory));
    }

    private static bool PutsMemoryInObject(IOperation operation) =>
        operation is ISimpleAssignmentOperation { Target: IMemberReferenceOperation { Type: var type } }
            ? type.Element() is not null
            : operation.Kind == OperationKind.ObjectCreation && operation.Arguments().Any(argument => argument.Value.Type.Element() is not null);

    /// <summary>What is computed, counted by a loop or handed in is taken to be unknown.</summary>
    private static bool MayBePlainAndKnown(IOperation operand) =>
        IsPlainValue(operand.Type)
        && operand.Unconverted() switch
        {
            { ConstantValue.HasValue: true } constant => constant.ConstantValue.Value is not (null or 0),
            IParameterReferenceOperation { Parameter.Type: var type } => !IsPlainValue(type),
            ILocalReferenceOperation { Local.DeclaringSyntaxReferences: [var declared] } => declared.GetSyntax().Parent?.Parent is not ForStatementSyntax,
            IMemberReferenceOperation { Member: var member } => member is IFieldSymbol { IsReadOnly: true } or IPropertySymbol { SetMethod: null }
                && member.Locations is [{ IsInSource: true }, ..],
            var other => other.Kind != OperationKind.Binary,
        };

    private bool GivesKnownMemory(IOperation operation)
    {
        if (operation.Member() is not { } symbol)
            return operation.Kind == OperationKind.Range
                || Prospects.IsViewOfLiteral(operation)
                || (!operation.IsImplicit && Prospects.MakesMemory(operation, null));
        Member member = codebase.Describe(symbol);
        return !member.IsOwn
                ? member.Api?.Role is Role.Arrive or Role.Allocate or Role.AsPointer or Role.Duplicate
                    || (member.Api?.Role == Role.Slice && operation.Arguments().Any(argument => argument.Value.ConstantValue.HasValue))
            : member.IsStorage ? member.IsPrivate && operation.Type.Element() is not null
            : Prospects.MethodOf(operation) is { } method && Prospects.GivesMemory(method) && prospects.MayMakeMemory(codebase.Describe(method));
    }
}
