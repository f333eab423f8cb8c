using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Tests.Solver;

/// <summary>Checks the decision diagrams against every value of their inputs.</summary>
public class LogicTests
{
    private static IEnumerable<SmallWorld> Worlds => Enumerable.Range(0, 200).Select(seed => new SmallWorld(seed));

    [Fact]
    public void A_condition_holds_exactly_where_its_formula_does_unless_a_loss_is_noted()
    {
        int exact = 0;
        foreach (SmallWorld world in Worlds)
        {
            var (condition, holds) = world.Formula(depth: 4);
            if (world.Logic.Dropped.Count > 0)
                continue;
            Assert.All(SmallWorld.Points, point => Assert.Equal(holds(point), world.Holds(condition, point)));
            exact++;
        }

        Assert.InRange(exact, 150, 200);
    }

    [Fact]
    public void Past_its_limits_a_path_admits_more_and_never_less()
    {
        foreach (SmallWorld world in Worlds.Take(20))
        {
            long[] point = SmallWorld.Points[100];
            PathCondition path = PathCondition.Always;
            for (int test = 0; test < 200; test++)
            {
                PathCondition next = world.Formula(depth: 2).Condition;
                path = world.Logic.Shortened(world.Logic.And(path, world.Holds(next, point) ? next : world.Logic.Not(next)));
                Assert.True(world.Holds(path, point));
            }

            Assert.NotEmpty(world.Logic.Dropped);
        }
    }

    [Fact]
    public void Conditions_that_do_not_meet_have_no_point_in_common()
    {
        int apart = 0;
        foreach (SmallWorld world in Worlds)
        {
            var (first, second) = (world.Formula(depth: 1), world.Formula(depth: 1));
            if (world.Logic.Meet(first.Condition, second.Condition))
                continue;
            Assert.DoesNotContain(SmallWorld.Points, point => first.Holds(point) && second.Holds(point));
            apart++;
        }

        Assert.InRange(apart, 10, 200);
    }

    [Fact]
    public void The_range_of_a_subject_holds_its_value_on_every_path()
    {
        foreach (SmallWorld world in Worlds)
        {
            PathCondition path = world.Formula(depth: 2).Condition;
            foreach (Atom subject in path.Atoms())
            {
                (double min, double max) = world.Logic.Range(path, subject);
                Assert.All(SmallWorld.Points.Where(point => world.Holds(path, point)), point => Assert.InRange(world.ValueOf(subject.Form, point), min, max));
            }
        }
    }

    [Fact]
    public void Equal_conditions_are_one_object()
    {
        foreach (SmallWorld world in Worlds)
        {
            (PathLogic logic, PathCondition first, PathCondition second) = (world.Logic, world.Formula(depth: 1).Condition, world.Formula(depth: 1).Condition);
            Assert.Same(logic.Not(logic.And(first, second)), logic.Or(logic.Not(second), logic.Not(first)));
        }
    }
}
