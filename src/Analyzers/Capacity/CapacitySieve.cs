using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow.Code;
using Snugcast.Analyzers.Flow.Models;

namespace Snugcast.Analyzers.Capacity;

/// <summary>Tells in one pass whether a member is worth a run: it keeps what it may have wasted, clears a buffer, or resizes in a loop.</summary>
internal sealed class CapacitySieve(Codebase codebase)
{
    [MethodImpl(Hot.Path)]
    public bool Passes(IOperation code, bool mayBeKept)
    {
        (Topic topics, bool keeps, bool loops) = (Topic.None, code is ISymbolInitializerOperation || mayBeKept, false);
        List<IOperation>? calls = null;
        bool drains = false,
            seals = false;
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
                case OperationKind.Conversion
                    when operation is IConversionOperation { IsImplicit: true, Type.TypeKind: TypeKind.Interface, Operand: ILocalReferenceOperation list }:
                    seals =
                        seals
                        || (
                            list.Type.IsIn(Family.List)
                            && operation.Type.IsReadOnlyCollection()
                            && operation.Parent is IAssignmentOperation or IArgumentOperation { Parent: IObjectCreationOperation }
                        );
                    break;
                case OperationKind.ArrayCreation:
                    topics |= operation.IsImplicit ? Topic.None : Topic.Makes;
                    break;
                case OperationKind.Range:
                    topics |= Topic.Views;
                    break;
                case OperationKind.Invocation
                or OperationKind.ObjectCreation
                or OperationKind.PropertyReference
                or OperationKind.MethodReference when operation.Member() is { } member:
                    if (member is IMethodSymbol { MethodKind: MethodKind.Constructor, ContainingType.SpecialType: SpecialType.System_String })
                        topics |= Topic.Makes;
                    else if (codebase.Sources.Declares(member))
                        (calls ??= []).Add(operation);
                    else if (KnownApis.Named(member.Name) is not null && codebase.Describe(member).Api is { Verb: not Verb.None } api)
                    {
                        drains |= api.Verb == Verb.RemoveOne && member.ContainingType.IsIn(Family.Queue | Family.Stack | Family.Buffer);
                        seals |= api.Verb == Verb.Hold && member is IMethodSymbol;
                        (topics, keeps) = (
                            topics | TopicOf(operation, api),
                            keeps
                                || api.Verb is Verb.Store or Verb.Exchange
                                || (api.Verb is Verb.Add or Verb.AddMany && operation.Arguments().Any(argument => MayBeJudged(argument.Value)))
                        );
                    }

                    break;
                default:
                    topics |= operation.Kind == NewerRoslyn.Spread ? Topic.Makes | Topic.Wastes | Topic.Resizes : Topic.None;
                    break;
            }
        }

        keeps = keeps || calls?.Exists(call => call.Arguments().Any(argument => MayCarry(argument.Value.Type, 1) && MayBeJudged(argument.Value))) == true;
        if (
            (topics & Topic.Clears) != 0
            || (loops && (drains || (topics & Topic.Resizes) != 0))
            || (loops && keeps && seals && (topics & Topic.Fills) != 0)
            || ((topics & Topic.Cuts) != 0 && code.Descendants().Any(operation => (keeps && GivesCollection(operation)) || FillsField(operation, loops)))
            || (keeps && ((topics & Topic.Wastes) != 0 || ((topics & Topic.Makes) != 0 && (topics & (Topic.Cuts | Topic.Views)) != 0)))
        )
            return true;

        foreach (IOperation call in calls ?? [])
        {
            if (
                (call.Member() as IMethodSymbol ?? (call.Member() as IPropertySymbol)?.GetMethod) is not { } method
                || codebase.Describe(method) is not { Code: not null } callee
            )
                continue;
            bool gives =
                keeps
                && method.MethodKind != MethodKind.Constructor
                && (
                    MayCarry(method.ReturnType, Limits.Reach)
                    || method.Parameters.Any(parameter => parameter.RefKind is RefKind.Out or RefKind.Ref && MayCarry(parameter.Type, 0))
                );
            if (
                (gives && May(method, (topics & (Topic.Cuts | Topic.Views)) != 0 ? Topic.Wastes | Topic.Makes : Topic.Wastes))
                || (loops && method.ReturnsVoid && MayResize(callee))
                || (
                    method.Parameters.Any(parameter => MayCarry(parameter.Type, 0))
                    && May(method, (topics & Topic.Makes) != 0 || call.Arguments().Any(IsMadeByCall) ? Topic.Cuts | Topic.Views : Topic.Clears)
                )
            )
                return true;
        }

        return false;
    }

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
            Verb.Capacity => Topic.Resizes | Topic.Wastes,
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

    private bool IsMadeByCall(IArgumentOperation argument) => argument.Value.Callee() is { } maker && MayCarry(maker.ReturnType, 0) && May(maker, Topic.Makes);

    public bool MayResize(Member callee) =>
        codebase.Outlines.May(callee, Topic.Resizes, depth: 0);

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
            return type is IArrayTypeSymbol or ITypeParameterSymbol;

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
            return named.TypeArguments.Any(argument => MayCarry(argument, depth - 1));
        return type.TypeKind is TypeKind.Class or TypeKind.Struct
            && codebase.Sources.Declares(type)
            && codebase.Remember((nameof(MayCarry), named.OriginalDefinition), () =>
                named
                    .GetMembers()
                    .Any(member =>
                        member is IFieldSymbol { IsStatic: false, Type: INamedTypeSymbol { TypeKind: not TypeKind.Delegate } held } && MayCarry(held, 0)
                    )
            );
    }

    private bool May(IMethodSymbol method, Topic topics) => codebase.Outlines.May(codebase.Describe(method), topics);
}
