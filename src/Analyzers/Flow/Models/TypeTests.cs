using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow.Values;

namespace Snugcast.Analyzers.Flow.Models;

/// <summary>The tests of a value's type and of its being null, as conditions.</summary>
internal sealed class TypeTests(Machine machine)
{
    /// <summary>The types that the tests before a cast may narrow a type parameter to.</summary>
    private const int MostCandidates = 32;

    private readonly Dictionary<ISymbol, Open> _open = new(SymbolEqualityComparer.Default);
    private readonly List<(ITypeSymbol First, ITypeSymbol Second, Condition AreSame)> _pairs = [];

    private Logic Logic => machine.Logic;

    public Condition IsNull(Value value) =>
        value switch
        {
            Choice => machine.AsCondition(machine.Each(value, one => new Truth(IsNull(one)))),
            View { Storage: { Root: Root.Unknown, Made: null, Cell: null, Anchor: not Anchor.This } storage, Query: null, Type: { } type }
                when !type.IsValueType || type.IsNullable() => Ask(storage, Value.Null, () => machine.Either("is null", LossOf(storage, type), usual: false)),
            Constant when value == Value.Null => Condition.Always,
            _ => value == Value.Unknown ? machine.Either("is null", Loss.Total, usual: false) : Condition.Never,
        };

    /// <summary>Whether two types are one. An open type is a number, with a code for each type that it is compared with.</summary>
    public Condition AreSame(ITypeSymbol first, ITypeSymbol second)
    {
        if (RuntimeCasts.AreIdentical(first, second) is bool known)
            return known ? Condition.Always : Condition.Never;
        if (second is ITypeParameterSymbol && !Substitution.IsOpen(first))
            (first, second) = (second, first);

        if (first is ITypeParameterSymbol && !Substitution.IsOpen(second))
        {
            Open open = _open.TryGetValue(first, out Open? found)
                ? found
                : _open[first] = new(Number.Of(new Term(machine.Arithmetic.Tick(), $"typeof({first.Name})") { IsTypeCode = true }), []);
            int code = open.Tested.FindIndex(second.SameAs);
            if (code < 0)
                open.Tested.Add(second);
            return Logic.Is(open.Code, 2 * (code < 0 ? open.Tested.Count - 1 : code));
        }

        if (_pairs.Find(pair => first.SameAs(pair.First) && second.SameAs(pair.Second)).AreSame is { } asked)
            return asked;
        Condition areSame = machine.Either("same type", first is ITypeParameterSymbol && second is ITypeParameterSymbol ? null : Loss.Widen(null, Reach.Types));
        if (_pairs.Count < MostCandidates && first.HasBoundedName() && second.HasBoundedName())
            _pairs.Add((first, second, areSame));
        return areSame;
    }

    /// <param name="value">The value.</param>
    /// <param name="declared">Its type, as the code writes it.</param>
    /// <param name="written">The type that is tested for.</param>
    public Condition IsInstance(Value value, ITypeSymbol? declared, ITypeSymbol written) =>
        machine.AsCondition(machine.Each(value, one => new Truth(IsOne(one, declared, written))));

    /// <summary>Whether an object's own type is just this one.</summary>
    public Condition IsExactly(View view, ITypeSymbol type) =>
        Ask(view.Storage, new Exactly(type), () => machine.Either($"{view.Storage} is just {type.Name}", LossOf(view.Storage, view.Type)));

    /// <summary>What the tests so far would have to give for an object to be null or an instance of a type.</summary>
    public Condition Vouches(View view, ITypeSymbol target)
    {
        Condition any = Condition.Never;
        foreach (KeyValuePair<object, Value> answer in view.Storage.Answers ?? [])
        {
            if (answer.Key.Equals(Value.Null) || ((answer.Key as ITypeSymbol ?? (answer.Key as Exactly)?.Type) is { } tested && Converts(tested, target)))
                any = Logic.Or(any, ((Truth)answer.Value).Holds);
        }

        return any;
    }

    /// <summary>The types that the tests so far leave for the type parameters of a cast, each with its paths. Null if they leave them open.</summary>
    public List<(Substitution Types, Condition When)>? Pins(ITypeSymbol from, ITypeSymbol to)
    {
        if ((_open.Count == 0 && _pairs.Count == 0) || !(Substitution.IsOpen(from) || Substitution.IsOpen(to)))
            return null;

        List<(Substitution Types, Condition When)> cases = [(machine.Codebase.NoTypes, machine.Path)];
        bool Uses(ITypeSymbol parameter) =>
            machine.Codebase.NoTypes.With(parameter, machine.Codebase.Byte) is var probe && !(probe.Apply(from).SameAs(from) && probe.Apply(to).SameAs(to));

        foreach (KeyValuePair<ISymbol, Open> open in _open)
        {
            var parameter = (ITypeSymbol)open.Key;
            var named = open.Value.Tested.Take(MostCandidates).Select((type, code) => (Type: type, Is: Logic.Is(open.Value.Code, 2 * code))).ToList();
            if (!Logic.Implies(machine.Path, named.Aggregate(Condition.Never, (any, one) => Logic.Or(any, one.Is))) || !Uses(parameter))
                continue;
            cases =
            [
                .. cases
                    .SelectMany(outer => named.Select(one => (Types: outer.Types.With(parameter, one.Type), When: Logic.And(one.Is, outer.When))))
                    .Where(one => one.When != Condition.Never)
                    .Take(MostCandidates),
            ];
        }

        if (
            cases is [{ Types.IsEmpty: true }]
            && _pairs.Find(pair => pair.First is ITypeParameterSymbol && Logic.Implies(machine.Path, pair.AreSame)) is ({ } first, { } second, _)
        )
            return [(cases[0].Types.With(first, second), machine.Path)];
        return cases is [] or [{ Types.IsEmpty: true }] ? null : cases;
    }

    private static Loss? LossOf(Storage storage, ITypeSymbol? type) =>
        Loss.Widen((storage.Lineage ?? Lineage.Unknown).Loss, type is ITypeParameterSymbol ? Reach.Types : Reach.None);

    private static Condition Ask(Storage storage, object question, Func<Condition> answer) =>
        ((Truth)Machine.Answer(storage, question, () => new Truth(answer()))).Holds;

    private bool Converts(ITypeSymbol from, ITypeSymbol to) =>
        machine.Codebase.Compilation.ClassifyCommonConversion(from, to) is { IsIdentity: true } or { IsImplicit: true, IsNumeric: false, IsUserDefined: false }
        && (from.SameAs(to) || to.IsReferenceType);

    private Condition IsOne(Value value, ITypeSymbol? declared, ITypeSymbol written)
    {
        ITypeSymbol tested = machine.Real(written);
        ITypeSymbol? actual = machine.Real(declared) is { IsValueType: true } exact ? exact : (value as View)?.Type ?? machine.Real(declared);
        if (actual is null || !actual.HasBoundedName() || !tested.HasBoundedName())
            return machine.Either("? is", Loss.Total);
        if (actual is ITypeParameterSymbol && tested is { IsSealed: true, IsValueType: true })
            return AreSame(actual, tested);

        Condition exists = actual.IsValueType && !actual.IsNullable() ? Condition.Always : Logic.Not(IsNull(value));
        actual = actual.IsNullable() ? ((INamedTypeSymbol)actual).TypeArguments[0] : actual;
        if (Converts(actual, tested))
            return exists;
        if (!RuntimeCasts.CanBeBoth(actual, tested))
            return LooksInside(declared, written) ? machine.Either("? is", new Loss([value])) : Condition.Never;

        // A value that passes may be of a narrower type than the type argument says.
        Loss? loss = Loss.Widen(
            value is View { Storage: var storage } ? LossOf(storage, null) : Loss.Total,
            Substitution.IsOpen(declared) || Substitution.IsOpen(written) ? Reach.Types : Reach.None
        );
        return Logic.And(
            value is View view ? Ask(view.Storage, tested, () => machine.Either($"{view.Storage} is {tested.Name}", loss)) : machine.Either("? is", loss),
            exists
        );
    }

    /// <summary>Whether a test cannot pass by the runtime's rules, as it is written. The language then means something else by it, as for a union.</summary>
    private static bool LooksInside(ITypeSymbol? declared, ITypeSymbol written) =>
        declared is not null && !declared.IsNullable() && !RuntimeCasts.CanBeBoth(declared, written);

    private sealed record Open(Number Code, List<ITypeSymbol> Tested);

    private sealed record Exactly(ITypeSymbol Type);
}
