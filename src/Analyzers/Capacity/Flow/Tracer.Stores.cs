using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Snugcast.Analyzers.Capacity;

// Stores: whom the written storage belongs to, and so how long the value lives.
internal sealed partial class Tracer
{
    private void Store(IOperation target, IOperation at, Carried carried)
    {
        switch (target)
        {
            case ILocalReferenceOperation { Local.IsRef: false } local:
                FlowThroughVariable(local.Local, at, carried);
                break;
            case IParameterReferenceOperation { Parameter: var parameter }:
                if (IsCaptured(parameter, target))
                    LeaveInMember(parameter, at, carried.Push(Layer.Object));
                else if (parameter.RefKind != RefKind.None)
                    _trail.Escapes.Add(new Escape(Fate.InParameter, at, parameter, carried));
                FlowThroughVariable(parameter, at, carried);
                break;
            case IPropertyReferenceOperation { Property.SetMethod: { } setter } property when HasOwnCode(setter):
                Enter(setter.Parameters[setter.Parameters.Length - 1], property, property.AssignedValue() ?? at, carried);
                FlowThroughMember(property, at, carried);
                break;
            case IPropertyReferenceOperation { Property.IsIndexer: true } or IArrayElementReferenceOperation:
                StoreIn(target.Receiver(), at, carried.Push(Layer.Element));
                break;
            case IMemberReferenceOperation member:
                StoreIn(member, at, carried);
                FlowThroughMember(member, at, carried);
                break;
            case ILocalReferenceOperation alias:
                StoreIn(alias, at, carried);
                break;
        }
    }

    private void FlowThroughMember(IMemberReferenceOperation member, IOperation at, Carried carried)
    {
        if (
            member.Instance is not IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ImplicitReceiver }
            && member.Variable() is { } variable
        )
            FlowThroughVariable(variable, at, carried, member);
    }

    private bool HasOwnCode(IMethodSymbol setter) =>
        !setter.Parameters.IsEmpty
        && _scope.Sources.CanRead(setter)
        && _scope.Sources.Declaration(setter, _scope.Cancellation) is AccessorDeclarationSyntax accessor
        && (accessor.Body is not null || accessor.ExpressionBody is not null);

    /// <summary>The value is now inside what <paramref name="owner"/> names, and lives as long as that does.</summary>
    private void StoreIn(IOperation? owner, IOperation at, Carried carried, ISymbol? member = null)
    {
        _trail.GaveUp |= carried.Wrapping.IsFull;
        if (owner is null || !Spend())
            return;

        switch (owner = owner.Bare())
        {
            case IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ImplicitReceiver }:
                StoreInInitialized(owner, at, carried);
                break;
            case IInstanceReferenceOperation { Type: { IsRefLikeType: false } type }:
                _trail.Escapes.Add(new Escape(Fate.InThis, at, member ?? type, carried));
                break;
            case IMemberReferenceOperation { Instance: null } shared:
                LeaveInMember(shared.Member, at, carried.Push(Layer.Object));
                break;
            case IPropertyReferenceOperation { Property.IsIndexer: true } or IArrayElementReferenceOperation:
            case IInvocationOperation when owner.RoleOf() is Role.Store or Role.Fetch:
                StoreIn(owner.Receiver(), at, carried.Push(Layer.Element), member);
                break;
            case IMemberReferenceOperation field:
                StoreIn(field.Instance, at, carried.Push(Layer.Object), field.Member);
                break;
            case IParameterReferenceOperation { Parameter: var parameter } when IsCaptured(parameter, owner):
                LeaveInMember(parameter, at, carried.Push(Layer.Object));
                break;
            case IParameterReferenceOperation
            {
                Parameter: { ContainingSymbol: not IMethodSymbol { MethodKind: MethodKind.AnonymousFunction } } parameter
            }:
                bool isField = carried.Top == Layer.Object && parameter.Type.IsReferenceType;
                _trail.Escapes.Add(new Escape(isField ? Fate.InParameterField : Fate.InParameter, at, parameter, carried));
                break;
            case ILocalReferenceOperation local:
                StoreInLocal(local, at, carried, member);
                break;
            case IAssignmentOperation assignment:
                StoreIn(assignment.Target, at, carried, member);
                break;
            case IObjectCreationOperation:
                Flow(owner, carried);
                break;
        }
    }

    private void StoreInInitialized(IOperation receiver, IOperation at, Carried carried)
    {
        // The receiver in "Items = { x }" is itself a member of the outer initializer.
        IOperation? made = receiver
            .Ancestors()
            .FirstOrDefault(ancestor => ancestor is IObjectOrCollectionInitializerOperation or IAnonymousObjectCreationOperation);
        made = made is IObjectOrCollectionInitializerOperation ? made.Parent : made;
        if (made is IMemberInitializerOperation nested)
            StoreIn(nested.InitializedMember, at, carried);
        else if (made is not null)
            Flow(made, carried);
    }

    /// <summary>An object may have been stored, or fetched from a store, before the value was put in it.</summary>
    private void StoreInLocal(ILocalReferenceOperation owner, IOperation at, Carried carried, ISymbol? member)
    {
        Body body = _scope.BodyOf(owner);
        if (body.References(owner.Local).FirstOrDefault() is not { } first || !IsFirstVisit(first, carried))
            return;

        bool isShared = owner.Local.IsRef || !owner.Local.Type.IsValueType;
        foreach (IOperation value in body.Values(owner.Local).TakeWhile(_ => isShared && Spend()))
        {
            if (value.Bare() is not IObjectCreationOperation && value.MayPrecede(at))
                StoreIn(value, at, carried, member);
        }

        foreach (IOperation reference in Travels(body, owner.Local).TakeWhile(_ => Spend()))
        {
            if (Fetch(reference) is { } fetch)
                StoreIn(fetch.Receiver(), at, carried.Push(Layer.Element), member);
            else if (
                reference != owner
                && reference.SharesPathWith(at)
                && (at.End() <= reference.End() || (isShared && body.Values(owner.Local).Count <= 1))
            )
                Flow(reference, carried);
        }
    }

    /// <summary>The references to an object other than those that fill it, of which there may be one for each value followed.</summary>
    private List<IOperation> Travels(Body body, ILocalSymbol owner) =>
        _scope.Remember("travels", (body, owner), 0, _ =>
            body.References(owner)
                .Where(reference =>
                    reference.Parent is not { } member
                    || member.Receiver() != reference
                    || !(member.IsWritten() || member.RoleOf() is Role.Add or Role.Length)
                )
                .ToList()
        );

    private static IOperation? Fetch(IOperation reference) =>
        (reference.Parent is IDeclarationExpressionOperation ? reference.Parent : reference).Parent
            is IArgumentOperation { Parameter.RefKind: RefKind.Out, Parent: { } call }
        && call.RoleOf() == Role.Fetch
            ? call
            : null;

    private void LeaveInMember(ISymbol member, IOperation at, Carried carried)
    {
        if (member.IsStatic || member.ContainingType is { IsRefLikeType: false })
            _trail.Escapes.Add(new Escape(member.IsStatic ? Fate.Kept : Fate.InThis, at, member, carried));
    }

    /// <summary>Whether this is a primary constructor's parameter that a member uses as a field.</summary>
    private bool IsCaptured(IParameterSymbol parameter, IOperation reference) =>
        IsPrimary(parameter) && _scope.BodyOf(reference).Root is IMethodBodyOperation or IBlockOperation;

    private bool IsPrimary(IParameterSymbol parameter) =>
        parameter.ContainingSymbol is IMethodSymbol { MethodKind: MethodKind.Constructor } constructor
        && _scope.Sources.Declaration(constructor, _scope.Cancellation) is TypeDeclarationSyntax;
}
