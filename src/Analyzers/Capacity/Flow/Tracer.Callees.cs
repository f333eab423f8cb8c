using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Snugcast.Analyzers.Capacity;

// Calls of the user's own methods: one remembered trail for each parameter, replayed at each call.
internal sealed partial class Tracer
{
    private void Enter(IParameterSymbol parameter, IOperation call, IOperation value, Carried carried)
    {
        if (call is IObjectCreationOperation && HasPositionalProperty(parameter))
        {
            Flow(call, carried.Push(Layer.Object));
            return;
        }

        if (!_entersCallees)
        {
            _trail.SkippedCallee = true;
            _trail.PassedView |= !carried.Views.IsEmpty;
            return;
        }

        IParameterSymbol declared = parameter.OriginalDefinition;
        Trail inside = Summary(_scope, declared, carried.Wrapping);
        _trail.GaveUp |= inside.GaveUp;
        Effect overall = Overall(inside);
        Note(overall, call, value, carried);
        foreach (Escape escape in inside.Escapes.TakeWhile(_ => Spend()))
        {
            Carried left = carried with { Wrapping = escape.Value.Wrapping };
            if (overall.Removes() && !inside.Uses.Exists(use => CutsOnTheWay(use, escape)))
                left = left with { SparedBy = left.SparedBy.Add(call) };
            switch (escape.Fate)
            {
                case Fate.Kept:
                    _trail.Escapes.Add(escape with { At = call, Value = left });
                    break;
                case Fate.InThis when call is IObjectCreationOperation:
                case Fate.Returned when call is IInvocationOperation && (escape.Holder is null || escape.Holder.SameAs(declared.ContainingSymbol)):
                    Flow(call, left);
                    break;
                case Fate.InThis when declared.ContainingSymbol is IMethodSymbol { MethodKind: MethodKind.LocalFunction }:
                    _trail.Escapes.Add(escape with { At = call, Value = left });
                    break;
                case Fate.InThis:
                    StoreIn(call.Receiver(), call, left, escape.Holder);
                    break;
                case Fate.InParameter
                or Fate.InParameterField when escape.Holder is IParameterSymbol owner && owner.ContainingSymbol.SameAs(declared.ContainingSymbol):
                    StoreIn(call.Argument(owner.Ordinal), call, left);
                    break;
            }
        }
    }

    private static Trail Summary(Scope scope, IParameterSymbol parameter, Wrapping wrapping) =>
        scope.Depth <= 0
            ? new Trail { GaveUp = true }
            : scope.Remember("parameter", parameter, (wrapping.Bits * (Scope.MaxDepth + 1)) + scope.Depth, outer =>
            {
                var tracer = new Tracer(outer.Deeper, entersCallees: true);
                tracer.FlowFromParameter(parameter, Carried.In(wrapping), outer);
                return tracer._trail;
            });

    private void FlowFromParameter(IParameterSymbol parameter, Carried carried, Scope outer)
    {
        var method = (IMethodSymbol)parameter.ContainingSymbol;
        if (outer.CodeOf(method) is { } code)
        {
            IParameterSymbol own = method.PartialImplementationPart?.Parameters[parameter.Ordinal] ?? parameter;
            FlowFromEach(_scope.BodyOf(code).References(own), carried);
        }
        else if (IsPrimary(parameter))
        {
            foreach (Body user in _scope.Sources.Users(parameter, _scope.Cancellation))
            {
                if (user.Root is IMethodBodyOperation or IBlockOperation)
                    LeaveInMember(parameter, user.Root, carried.Push(Layer.Object));
                else
                    FlowFromEach(user.References(parameter), carried);
            }
        }
        else
        {
            _trail.GaveUp |= MayChange(parameter);
        }
    }

    /// <summary>Whether the compiler stores a record's parameter in a property of its own making.</summary>
    private bool HasPositionalProperty(IParameterSymbol parameter) =>
        parameter.ContainingType is { IsRecord: true } record
        && record
            .GetMembers(parameter.Name)
            .OfType<IPropertySymbol>()
            .Any(property => property.DeclaringSyntaxReferences.All(declared => declared.GetSyntax(_scope.Cancellation) is ParameterSyntax));

    private bool CutsOnTheWay(Use use, Escape escape) =>
        use.Effect.Removes()
        && !escape.IsSpared(use)
        && (use.At.SharesPathWith(escape.At) || use.At.Loops().Any(loop => loop.Contains(escape.At)))
        && Cuts.IsUnbounded(_scope, use, origin: null);

    /// <summary>What a callee's uses come to, as one use at the call.</summary>
    private Effect Overall(Trail inside)
    {
        Effect overall = Effect.Read;
        foreach (Use use in inside.Uses)
        {
            if (use.Effect.Tends() || use.Effect == Effect.Unknown)
                return use.Effect == Effect.Unknown ? Effect.Unknown : Effect.Trim;
            if (use.Effect.Grows())
                overall = Effect.AddMany;
            else if (overall == Effect.Read && Cuts.IsUnbounded(_scope, use, origin: null))
                overall = use.Effect == Effect.Clear ? Effect.Clear : Effect.RemoveMany;
        }

        return overall;
    }
}
