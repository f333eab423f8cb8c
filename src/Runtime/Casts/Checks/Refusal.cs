using Snugcast.Layouts;
using Snugcast.Verdicts;

namespace Snugcast;

/// <summary>What a <see cref="ReinterpretError"/> has to say. It is worded only when someone reads it.</summary>
internal interface IDetail
{
    /// <param name="bits">The first bytes of the value at fault, if there is one.</param>
    string Describe(ulong bits);
}

/// <summary>One reason why a pair of types is refused.</summary>
internal sealed class Refusal(Problem problem, Waivers waiver, Func<string> explain) : IDetail
{
    public Refusal(Func<string> whyUnknown)
        : this(Problem.UnknownLayout, Waivers.None, whyUnknown) { }

    public Problem Problem => problem;

    public Waivers Waiver => waiver;

    public long Required { get; private init; }

    public long Actual { get; private init; }

    public static Refusal[] All(Layout from, Layout to, Use use) =>
        [
            .. Verdict
                .Obstacles(from, to, use)
                .ConvertAll(obstacle => new Refusal(obstacle.Problem, obstacle.Waiver, () =>
                    $"{obstacle.Explain(TypeNames.Of(from), TypeNames.Of(to))}. {obstacle.WayOut}"
                )
                {
                    Required = to.Size,
                    Actual = from.Size,
                }),
        ];

    public string Describe(ulong bits) => explain();
}
