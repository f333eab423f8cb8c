namespace Snugcast.Analyzers.Capacity;

// Calls of known members, with the value as the receiver or as an argument.
internal sealed partial class Tracer
{
    private void CallOn(IOperation member, IOperation value, Carried carried)
    {
        Role role = member.RoleOf();
        Note(
            member.Member()?.ContainingType.IsIn(~Family.None) == true || member.Member()?.ContainingType.SpecialType != SpecialType.None
                ? Effects.Of(member)
                : Effect.Unknown,
            member,
            value,
            carried
        );

        switch (carried.Top)
        {
            case Layer.None when ReturnsReceiver(member, role):
            case Layer.Task when role == Role.SameTask:
                Flow(member, carried);
                break;
            case Layer.Task when role == Role.Result:
            case Layer.Factory when member.Member() is IMethodSymbol { MethodKind: MethodKind.DelegateInvoke }:
                Flow(member, carried.Popped);
                break;
            case Layer.None or Layer.Element when role == Role.Hold:
                Flow(member, carried.Top == Layer.None ? carried.Push(Layer.Object) : carried);
                break;
            case Layer.None or Layer.View when role.IsLazyOperator() || role is Role.Slice or Role.Match || (role == Role.PickOne && IsGroup(member)):
                View(member, carried);
                break;
            case Layer.Element or Layer.Pending when role is Role.ToList or Role.ToArray or Role.ToExact or Role.Copy or Role.ToTable or Role.FindAll:
                if (KeepsElements(member))
                    Flow(member, carried.Popped.Push(Layer.Element));
                break;
            case Layer.Element or Layer.Pending when role.IsLazyOperator() && KeepsElements(member):
                Flow(member, carried);
                break;
            case Layer.Element or Layer.Pending when role == Role.WhenAll && carried.Popped.Top == Layer.Task:
                Flow(member, carried.Popped.Popped.Push(Layer.Element).Push(Layer.Task));
                break;
        }
    }

    private static bool ReturnsReceiver(IOperation member, Role role) =>
        member is IInvocationOperation { TargetMethod.ContainingType: var owner }
        && ((member.Type.IsIn(Family.StringBuilder) && owner.IsIn(Family.StringBuilder)) || (role == Role.Trim && member.Type.IsIn(Family.Growable)));

    private static bool IsGroup(IOperation pick) => pick.Type.IsIn(Family.Lookup) || pick.Member()?.ContainingType.IsIn(Family.Lookup) == true;

    /// <summary>Whether the result's elements, or its values, still have the type of the receiver's.</summary>
    private static bool KeepsElements(IOperation call) =>
        call.Receiver()?.Type.ElementType() is { } element
        && call.RoleOf() != Role.Select
        && call.Type.ElementType() is { } result
        && (result.SameAs(element) || (result is INamedTypeSymbol { Arity: 2 } pair && pair.TypeArguments[1].SameAs(element)));

    private void View(IOperation view, Carried carried) =>
        Flow(view, (carried.Top == Layer.View ? carried : carried.Push(Layer.View)) with { Views = carried.Views.Add(view) });

    private void Pass(IOperation call, IParameterSymbol parameter, IOperation value, Carried carried)
    {
        if (call.Member() is not IMethodSymbol method)
            return;

        Role role = call.RoleOf();
        bool isReceiver = parameter.Ordinal == 0 && call is not IInvocationOperation { Instance: not null };
        if (_scope.IsKeepingMethod(method, call.Syntax.SyntaxTree) && !(isReceiver && method.IsExtensionMethod))
            _trail.Escapes.Add(new Escape(Fate.Kept, call, method, Produced(carried)));
        else if (PassToStore(call, role, parameter, carried) || PassToWrapper(call, role, parameter, carried))
            Note(Effect.Read, call, value, carried);
        else if (role == Role.Match ? parameter.Ordinal == 0 : isReceiver && role != Role.None && (role != Role.Slice || !parameter.Type.IsInteger()))
            CallOn(call, value, carried);
        else if (_scope.Sources.CanRead(method) || method is { MethodKind: MethodKind.Constructor, ContainingType.IsRecord: true })
            Enter(parameter, call, value, carried);
        else
            Note(EffectOnArgument(role, parameter), call, value, carried);
    }

    private static Effect EffectOnArgument(Role role, IParameterSymbol parameter) =>
        role switch
        {
            Role.CopyTo => Effect.AddMany,
            Role.Recycle => Effect.Recycle,
            _ => MayChange(parameter) ? Effect.Unknown : Effect.Read,
        };

    private static Carried Produced(Carried carried) => carried.Top == Layer.Factory ? carried.Popped : carried;

    private bool PassToStore(IOperation call, Role role, IParameterSymbol parameter, Carried carried)
    {
        switch (role)
        {
            case Role.Store when parameter.ContainingType.IsIn(Family.Cache) && parameter.Name is "value" or "factory":
                _trail.Escapes.Add(new Escape(Fate.Kept, call, call.Receiver().Variable() ?? parameter.ContainingSymbol, Produced(carried)));
                return true;
            case Role.Add or Role.Store when IsStored(call, parameter):
                StoreIn(call.Receiver(), call, Produced(carried).Push(Layer.Element));
                if (role == Role.Store && carried.Top == Layer.Factory)
                    Flow(call, carried.Popped);
                return true;
            case Role.AddMany
                when carried.Top is Layer.Element or Layer.Pending
                    && call.Receiver() is { } target
                    && !target.Contains(call.Argument(parameter.Ordinal)!):
                StoreIn(target, call, carried.Popped.Push(Layer.Element));
                return true;
            case Role.Exchange when parameter.Ordinal > 0 && parameter.Name is not ("comparand" or "key" or "factoryArgument"):
                StoreIn(call.Receiver(), call, Produced(carried));
                return true;
            default:
                return false;
        }
    }

    /// <summary>Whether a parameter takes an element or a factory of one, rather than a receiver, a state or a value to compare.</summary>
    private static bool IsStored(IOperation call, IParameterSymbol parameter) =>
        call is IInvocationOperation { Instance: var instance }
        && (instance is not null || parameter.Ordinal > 0)
        && parameter.Name is not ("comparisonValue" or "factoryArgument")
        && !call.Type.IsIn(Family.StringBuilder)
        && parameter.OriginalDefinition.Type
            is { TypeKind: TypeKind.TypeParameter or TypeKind.Delegate }
                or { SpecialType: SpecialType.System_Object };

    private bool PassToWrapper(IOperation call, Role role, IParameterSymbol parameter, Carried carried)
    {
        bool isFactory = carried.Top == Layer.Factory;
        Carried? result = role switch
        {
            Role.Hold when parameter.ContainingType.IsIn(Family.Holder) => Produced(carried).Push(Layer.Object),
            Role.Hold when parameter.OriginalDefinition.Type is ITypeParameterSymbol => carried.Push(Layer.Element),
            Role.ToTask when Produced(carried).Top == Layer.Task => Produced(carried),
            Role.ToTask when isFactory || parameter.OriginalDefinition.Type is ITypeParameterSymbol => Produced(carried).Push(Layer.Task),
            Role.Select when isFactory => carried.Popped.Push(Layer.Pending),
            Role.Group or Role.Doubling or Role.Flatten when isFactory && parameter.Name == "resultSelector" => carried.Popped.Push(Layer.Pending),
            Role.ToTable or Role.ToExact or Role.Copy when isFactory && parameter.Name != "keySelector" => carried.Popped.Push(Layer.Element),
            Role.None when call is IObjectCreationOperation && carried.Top is Layer.Element or Layer.Pending && call.Type.IsIn(Family.Mutable) =>
                carried.Popped.Push(Layer.Element),
            _ => null,
        };
        if (result is { } wrapped)
            Flow(call, wrapped);
        return result is not null;
    }

    private static bool MayChange(IParameterSymbol parameter) =>
        parameter.RefKind is RefKind.Ref or RefKind.Out
        || (
            parameter.Type.IsIn(Family.Mutable)
            && parameter.Type.Name != "IEnumerable"
            && !parameter.Type.Name.StartsWith("IReadOnly", StringComparison.Ordinal)
        );
}
