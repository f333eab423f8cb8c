namespace Snugcast.Analyzers.Casts;

/// <summary>
/// The guards that compare one unknown number with several known ones. Each may pass alone and never with the others, as
/// <c>width >= sizeof(T)</c> and <c>width == 2</c> do for a <c>long</c>.
/// </summary>
internal sealed class Comparisons
{
    private const int MaxBounds = 12;

    private readonly List<Comparison> _all = [];

    /// <summary>The numbers that are compared with a size, or with another value that only the frame knows.</summary>
    private IEnumerable<IOperation> Sized => _all.Where(each => !each.IsConstant).Take(MaxBounds).Select(each => each.Subject);

    public void Add(IOperation subject, long bound, bool isConstant) => _all.Add(new(subject, bound, isConstant));

    /// <summary>Whether no value of some number gets past the guards. Constants alone are not tried: they do so in no frame or in all.</summary>
    public bool AreContradictory(Frame frame, IOperation operation) => Sized.Any(subject => AdmitsNoValue(frame, operation, subject));

    /// <summary>
    /// Whether another guard reads the variable that such a number comes from, so that the two may never pass together, as with
    /// <c>WidthOf(kind) >= sizeof(T)</c> and <c>kind == Kind.Short</c>. The length of a buffer says nothing about its contents.
    /// </summary>
    public bool MayBeTied(Frame frame, IOperation operation) =>
        Sized.Any(subject =>
        {
            HashSet<IOperation> sources =
            [
                .. _all.Where(other => AreSame(subject, other.Subject)).Take(MaxBounds).SelectMany(other => Sources(frame, other.Subject, 0)),
            ];
            bool isRead = false;
            object? Watch(IOperation part)
            {
                isRead |= part.Variable() is { } variable && !sources.Contains(part) && sources.Any(source => variable.SameAs(source.Variable()));
                return null;
            }

            return sources.Count > 0 && !Guards.Exclude(frame, operation, Watch) && isRead;
        });

    /// <summary>The reads of variables that a value is computed from.</summary>
    private static IEnumerable<IOperation> Sources(Frame frame, IOperation value, int depth) =>
        value switch
        {
            _ when depth > 8 || value.ConstantValue.HasValue => [],
            IPropertyReferenceOperation { Property.Name: "Length", Instance.Type: var buffer } when buffer.Element() is not null => [],
            ILocalReferenceOperation local when frame.Body.Definition(local.Local) is { } definition => Sources(frame, definition, depth + 1)
                .Append(value),
            _ => value.Variable() is null ? value.Children.SelectMany(child => Sources(frame, child, depth + 1)) : [value],
        };

    private static bool AreSame(IOperation? first, IOperation? second)
    {
        if (first is null || second is null || first == second)
            return first == second;

        (first, second) = (first.Unconverted(), second.Unconverted());
        return (first, second) switch
        {
            (IInstanceReferenceOperation, IInstanceReferenceOperation) => true,
            (IMemberReferenceOperation one, IMemberReferenceOperation other) => one.Member.SameAs(other.Member)
                && one.Arguments().IsEmpty
                && AreSame(one.Instance, other.Instance),
            _ => first.Variable() is { } variable && variable.SameAs(second.Variable()),
        };
    }

    /// <summary>A comparison changes its answer only at its bound, so the bounds and their neighbours stand for every value.</summary>
    private bool AdmitsNoValue(Frame frame, IOperation operation, IOperation subject)
    {
        long[] bounds = [.. _all.Where(other => AreSame(subject, other.Subject)).Select(other => other.Bound)];
        return bounds.Length > 1
            && bounds.Distinct().Count() <= MaxBounds
            && bounds
                .SelectMany(bound => new[] { bound, bound + 1, bound - 1 })
                .Distinct()
                .All(value => Guards.Exclude(frame, operation, part => AreSame(subject, part) ? value : null));
    }

    private sealed record Comparison(IOperation Subject, long Bound, bool IsConstant);
}
