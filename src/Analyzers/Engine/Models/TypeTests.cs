using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Engine.Models;

/// <summary>The tests of a value's type and of its being null, as conditions.</summary>
internal sealed class TypeTests(Machine machine)
{
    /// <summary>The types that the tests before a cast may narrow a type parameter to.</summary>
    private const int MostCandidates = 32;

    private readonly Dictionary<ISymbol, Open> _open = new(SymbolEqualityComparer.Default);
    private readonly List<(ITypeSymbol First, ITypeSymbol Second, PathCondition AreSame)> _pairs = [];

    private PathLogic Logic => machine.Logic;

    public PathCondition IsNull(Value value) =>
        value switch
        {
            GuardedValues => machine.AsCondition(machine.Each(value, one => new Truth(IsNull(one)))),
            View
            {
                Region: { Space: MemorySpace.Unknown, Made: null, Cell: null, Root: not ExternalRoot.This } region,
                Query: null,
                Type: { } type
            } when !type.IsValueType || type.IsNullable() => Ask(region, Value.Null, () =>
                machine.Either("is null", LossOf(region, type), TestKind.IsNull)
            ),
            Constant when value == Value.Null => PathCondition.Always,
            _ => value == Value.Unknown ? machine.Either("is null", Loss.Total, TestKind.IsNull) : PathCondition.Never,
        };

    /// <summary>
    /// Whether two types are one. An open type is a number, with a code for each type that it is compared with.
    /// </summary>
    public PathCondition AreSame(ITypeSymbol first, ITypeSymbol second)
    {
        if (RuntimeCasts.AreIdentical(first, second) is bool known)
            return known ? PathCondition.Always : PathCondition.Never;
        if (second is ITypeParameterSymbol && !Substitution.IsOpen(first))
            (first, second) = (second, first);

        if (first is ITypeParameterSymbol && !Substitution.IsOpen(second))
        {
            Open open = _open.TryGetValue(first, out Open? found)
                ? found
                : _open[first] = new(
                    Number.Of(new Term(machine.Arithmetic.Tick(), $"typeof({first.Name})") { IsTypeCode = true }),
                    []
                );
            int code = open.Tested.FindIndex(second.SameAs);
            if (code < 0)
                open.Tested.Add(second);
            return Logic.Is(open.Code, 2 * (code < 0 ? open.Tested.Count - 1 : code));
        }

        if (_pairs.Find(pair => first.SameAs(pair.First) && second.SameAs(pair.Second)).AreSame is { } asked)
            return asked;
        PathCondition areSame = machine.Either(
            "same type",
            first is ITypeParameterSymbol && second is ITypeParameterSymbol ? null : Loss.Widen(null, Dependence.Types)
        );
        if (_pairs.Count < MostCandidates && first.HasBoundedName() && second.HasBoundedName())
            _pairs.Add((first, second, areSame));
        return areSame;
    }

    /// <param name="value">The value.</param>
    /// <param name="declared">Its type, as the code writes it.</param>
    /// <param name="written">The type that is tested for.</param>
    public PathCondition IsInstance(Value value, ITypeSymbol? declared, ITypeSymbol written) =>
        machine.AsCondition(machine.Each(value, one => new Truth(IsOne(one, declared, written))));

    /// <summary>Whether an object's own type is just this one.</summary>
    public PathCondition IsExactly(View view, ITypeSymbol type) =>
        Ask(view.Region, new Exactly(type), () =>
            machine.Either($"{view.Region} is just {type.Name}", LossOf(view.Region, view.Type))
        );

    /// <summary>What the tests so far would have to give for an object to be null or an instance of a type.</summary>
    public PathCondition Vouches(View view, ITypeSymbol target)
    {
        PathCondition any = PathCondition.Never;
        foreach (KeyValuePair<object, Value> answer in view.Region.Answers ?? [])
        {
            if (
                answer.Key.Equals(Value.Null)
                || (
                    (answer.Key as ITypeSymbol ?? (answer.Key as Exactly)?.Type) is { } tested
                    && Converts(tested, target)
                )
            )
                any = Logic.Or(any, ((Truth)answer.Value).Holds);
        }

        return any;
    }

    /// <summary>
    /// The types that the tests so far leave for the type parameters of a cast, each with its paths. Null if they leave
    /// them open.
    /// </summary>
    public List<(Substitution Types, PathCondition When)>? Pins(ITypeSymbol from, ITypeSymbol to)
    {
        if ((_open.Count == 0 && _pairs.Count == 0) || !(Substitution.IsOpen(from) || Substitution.IsOpen(to)))
            return null;

        List<(Substitution Types, PathCondition When)> cases = [(machine.Cache.NoTypes, machine.Path)];
        bool Uses(ITypeSymbol parameter) =>
            machine.Cache.NoTypes.With(parameter, machine.Cache.Byte) is var probe
            && !(probe.Apply(from).SameAs(from) && probe.Apply(to).SameAs(to));

        foreach (KeyValuePair<ISymbol, Open> open in _open)
        {
            var parameter = (ITypeSymbol)open.Key;
            var named = open
                .Value.Tested.Take(MostCandidates)
                .Select((type, code) => (Type: type, Is: Logic.Is(open.Value.Code, 2 * code)))
                .ToList();
            if (
                !Logic.Implies(machine.Path, named.Aggregate(PathCondition.Never, (any, one) => Logic.Or(any, one.Is)))
                || !Uses(parameter)
            )
                continue;
            cases =
            [
                .. cases
                    .SelectMany(outer =>
                        named.Select(one =>
                            (Types: outer.Types.With(parameter, one.Type), When: Logic.And(one.Is, outer.When))
                        )
                    )
                    .Where(one => one.When != PathCondition.Never)
                    .Take(MostCandidates),
            ];
        }

        if (
            cases is [{ Types.IsEmpty: true }]
            && _pairs.Find(pair => pair.First is ITypeParameterSymbol && Logic.Implies(machine.Path, pair.AreSame))
                is ({ } first, { } second, _)
        )
            return [(cases[0].Types.With(first, second), machine.Path)];
        return cases is [] or [{ Types.IsEmpty: true }] ? null : cases;
    }

    private static Loss? LossOf(MemoryRegion region, ITypeSymbol? type) =>
        Loss.Widen(
            (region.Origin ?? ValueOrigin.Unknown).Loss,
            type is ITypeParameterSymbol ? Dependence.Types : Dependence.None
        );

    private static PathCondition Ask(MemoryRegion region, object question, Func<PathCondition> answer) =>
        ((Truth)Machine.Answer(region, question, () => new Truth(answer()))).Holds;

    private bool Converts(ITypeSymbol from, ITypeSymbol to) =>
        machine.Cache.Compilation.ClassifyCommonConversion(from, to)
            is { IsIdentity: true }
                or { IsImplicit: true, IsNumeric: false, IsUserDefined: false }
        && (from.SameAs(to) || to.IsReferenceType);

    private PathCondition IsOne(Value value, ITypeSymbol? declared, ITypeSymbol written)
    {
        ITypeSymbol tested = machine.Real(written);
        ITypeSymbol? actual = machine.Real(declared) is { IsValueType: true } exact
            ? exact
            : (value as View)?.Type ?? machine.Real(declared);
        if (actual is null || !actual.HasBoundedName() || !tested.HasBoundedName())
            return machine.Either("? is", Loss.Total);
        if (actual is ITypeParameterSymbol && tested is { IsSealed: true, IsValueType: true })
            return AreSame(actual, tested);

        PathCondition exists =
            actual.IsValueType && !actual.IsNullable() ? PathCondition.Always : Logic.Not(IsNull(value));
        actual = actual.IsNullable() ? ((INamedTypeSymbol)actual).TypeArguments[0] : actual;
        if (Converts(actual, tested))
            return exists;
        if (!RuntimeCasts.CanBeBoth(actual, tested))
            return LooksInside(declared, written) ? machine.Either("? is", new Loss([value])) : PathCondition.Never;

        // A value that passes may be of a narrower type than the type argument says.
        Loss? loss = Loss.Widen(
            value is View { Region: var region } ? LossOf(region, null) : Loss.Total,
            Substitution.IsOpen(declared) || Substitution.IsOpen(written) ? Dependence.Types : Dependence.None
        );
        return Logic.And(
            value is View view
                ? Ask(view.Region, tested, () => machine.Either($"{view.Region} is {tested.Name}", loss))
                : machine.Either("? is", loss),
            exists
        );
    }

    /// <summary>
    /// Whether a test cannot pass by the runtime's rules, as it is written. The language then means something else by
    /// it, as for a union.
    /// </summary>
    private static bool LooksInside(ITypeSymbol? declared, ITypeSymbol written) =>
        declared is not null && !declared.IsNullable() && !RuntimeCasts.CanBeBoth(declared, written);

    private sealed record Open(Number Code, List<ITypeSymbol> Tested);

    private sealed record Exactly(ITypeSymbol Type);
}
