using Snugcast.Analyzers.Engine.Graphs;
using Snugcast.Analyzers.Engine.Solver;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Tests.Solver;

/// <summary>Checks arithmetic, floors and the search for examples against every value of their inputs.</summary>
public class SolverTests
{
    private static IEnumerable<SmallWorld> Worlds => Enumerable.Range(0, 500).Select(seed => new SmallWorld(seed));

    private static Budget Plenty => new(share: 1, CancellationToken.None);

    [Fact]
    public void A_number_stays_in_its_range_and_is_a_multiple_of_what_it_says()
    {
        foreach (SmallWorld world in Worlds)
        {
            var (number, value) = world.Expression(depth: 3);
            foreach (long each in SmallWorld.Points.Select(value).Distinct())
            {
                Assert.InRange(each, number.Min, number.Max);
                Assert.Equal(0, number.Multiple == 0 ? each : each % number.Multiple);
            }
        }
    }

    [Fact]
    public void No_value_on_a_path_is_below_the_floor()
    {
        int bounded = 0;
        foreach (SmallWorld world in Worlds)
        {
            PathCondition path = Enumerable.Range(0, 5).Select(_ => world.Formula(depth: 0).Condition).Aggregate(world.Logic.And);
            var (number, value) = world.Expression(depth: 1);
            long[] values = [.. SmallWorld.Points.Where(point => world.Holds(path, point)).Select(value)];
            if (values.Length == 0 || number.Known is not null || new BoundsSolver(world.Logic, path, Plenty).Of(number, Number.Zero) is not double floor)
                continue;
            Assert.InRange(floor, double.MinValue, values.Min());
            bounded++;
        }

        Assert.InRange(bounded, 10, 500);
    }

    [Fact]
    public void An_example_is_found_if_there_is_one_and_is_true()
    {
        var outcomes = new List<Outcome>();
        foreach (SmallWorld world in Worlds)
        {
            PathCondition path = world.Formula(depth: 2).Condition;
            var (number, value) = world.Expression(depth: 2);
            ExampleSearch example = ExampleOf(world, path, number, Plenty);
            Outcome outcome = example.Find(values => IsNegative(world, values, number));
            outcomes.Add(outcome);

            if (outcome == Outcome.No)
                Assert.DoesNotContain(SmallWorld.Points, point => world.Holds(path, point) && value(point) < 0);
            if (outcome != Outcome.Yes)
                continue;
            long[] found = [.. world.Inputs.Select(input => (long)example[Number.Of(input)])];
            Assert.True(world.Holds(path, found));
            Assert.Equal(value(found), example[number]);
        }

        Assert.InRange(outcomes.Count(outcome => outcome == Outcome.Yes), 100, 400);
        Assert.InRange(outcomes.Count(outcome => outcome == Outcome.Lost), 0, 50);
    }

    [Fact]
    public void A_search_that_is_cut_off_does_not_say_no()
    {
        var world = new SmallWorld(seed: 0);
        Number room = Number.Of(11) - Number.Of(world.Inputs[0]) - Number.Of(world.Inputs[1]);
        Outcome Search(Budget budget) => ExampleOf(world, PathCondition.Always, room, budget).Find(values => IsNegative(world, values, room));

        Assert.Equal(Outcome.Yes, Search(Plenty));
        Assert.Equal(Outcome.Lost, Search(new Budget(share: 0.001, CancellationToken.None)));
    }

    [Fact]
    public void An_example_chooses_no_value_for_a_lost_number()
    {
        var world = new SmallWorld(seed: 0);
        Number room = Number.Of(3) - world.Arithmetic.Any();
        Assert.Equal(Outcome.Lost, ExampleOf(world, PathCondition.Always, room, Plenty).Find(values => IsNegative(world, values, room)));
    }

    [Fact]
    public void A_term_that_is_shared_is_worked_out_once()
    {
        var world = new SmallWorld(seed: 0);
        Number mixed = Number.Of(world.Inputs[0]);
        for (int round = 0; round < 40; round++)
            mixed = world.Arithmetic.Rest(world.Arithmetic.Multiply(mixed, mixed + Number.One), 101);
        Budget budget = Plenty;

        Assert.Equal(Outcome.Yes, ExampleOf(world, PathCondition.Always, mixed, budget).Find(values => values[mixed] is null ? Outcome.Open : Outcome.Yes));
        Assert.InRange(budget.Spent, 80, 1000);
    }

    [Fact]
    public void A_search_stops_at_its_next_step_when_it_is_cancelled()
    {
        using var source = new CancellationTokenSource();
        var world = new SmallWorld(seed: 0);
        ExampleSearch example = ExampleOf(world, PathCondition.Always, Number.Zero, new Budget(share: 1, source.Token));
        int tries = 0;

        Assert.Throws<OperationCanceledException>(() => example.Find(_ =>
        {
            if (++tries == 10)
                source.Cancel();
            return Outcome.Open;
        }));
        Assert.Equal(10, tries);
    }

    private static ExampleSearch ExampleOf(SmallWorld world, PathCondition path, Number number, Budget budget)
    {
        var dependencies = new Dependencies(budget);
        dependencies.Add(number);
        Array.ForEach(world.Inputs, input => dependencies.Add(Number.Of(input)));
        dependencies.Consider(path);
        dependencies.Close();
        return new ExampleSearch(path, dependencies, innermost: null, budget, number);
    }

    /// <summary>Stays open until each input has a value, so that the example is a whole point.</summary>
    private static Outcome IsNegative(SmallWorld world, ExampleSearch values, Number number) =>
        values[number] switch
        {
            >= 0 => Outcome.No,
            double.NaN => Outcome.Lost,
            _ => world.Inputs.All(input => values[Number.Of(input)] is not null) ? Outcome.Yes : Outcome.Open,
        };
}
