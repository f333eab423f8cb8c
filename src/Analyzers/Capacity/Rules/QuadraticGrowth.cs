namespace Snugcast.Analyzers.Capacity;

/// <summary>SNUG2004: a loop regrows one collection by a step or to an exact fit, and so copies it again and again.</summary>
internal static class QuadraticGrowth
{
    public static readonly DiagnosticDescriptor Rule = Descriptor.Create(
        "SNUG2004",
        "A collection is regrown on each turn of a loop",
        "'{0}' copies all of '{1}' to a new buffer with no room to spare as the loop goes round, so n elements cost time and garbage in proportion to n squared",
        Descriptor.Capacity,
        DiagnosticSeverity.Warning,
        "Growing by a constant or to an exact fit copies every element each time. Growing by a factor makes the total work linear."
    );

    private const int FewTurns = 32;

    public static Diagnostic? Check(Scope scope, Resize resize)
    {
        ILoopOperation? loop = resize.At.Loops().FirstOrDefault(loop => IsLong(scope, resize.At, loop) && Regrowth.HappensEach(scope, resize, loop));
        return loop is null ? null : Report(resize.At, resize.Name, resize.Collection, loop, Amortising.Plan(scope, resize, loop));
    }

    /// <summary>A helper that regrows its object's collection, or an argument, is a fault where a loop calls it.</summary>
    public static Diagnostic? CheckCall(Scope scope, IInvocationOperation call)
    {
        IMethodSymbol method = call.TargetMethod.OriginalDefinition;
        if (Regrowth.InHelper(scope, method) is not { } resize)
            return null;

        IOperation root = resize.Collection;
        while (root.Receiver() is { } owner)
            root = owner;
        IOperation? subject = root switch
        {
            IParameterReferenceOperation parameter => call.Argument(parameter.Parameter.Ordinal),
            IInstanceReferenceOperation => call.Instance,
            _ => null,
        };

        bool IsSameEachTurn(ILoopOperation loop)
        {
            var turns = new Increments(scope, resize.Collection, loop);
            if (!turns.IsInvariant(subject, call.Contains) || Regrowth.IsEmptied(scope, subject, loop))
                return false;
            return root is IParameterReferenceOperation
                || (
                    turns.IsInvariant(resize.Collection, Regrowth.IsWriteOf)
                    && !Regrowth.IsEmptied(scope, resize.Collection, loop)
                    && !HasOtherCalls(call, subject, loop)
                );
        }

        ILoopOperation? repeating = call.Loops().FirstOrDefault(loop => IsLong(scope, call, loop) && IsSameEachTurn(loop));
        return repeating is null
            ? null
            : Report(call, method.Name, root == resize.Collection ? subject ?? root : resize.Collection, repeating, Repair.None);
    }

    private static Diagnostic Report(IOperation at, string name, IOperation collection, ILoopOperation loop, Repair repair) =>
        Diagnostic.Create(Rule, at.Syntax.GetLocation(), [loop.Syntax.GetFirstToken().GetLocation()], repair.Properties, name, collection.Name());

    /// <summary>Another call on the same object may empty it.</summary>
    private static bool HasOtherCalls(IInvocationOperation call, IOperation? subject, ILoopOperation loop) =>
        subject is not (null or IInstanceReferenceOperation)
        && loop.Descendants()
            .Take(16 * Body.MaxReferences)
            .Any(part => part is IInvocationOperation other && other.Instance.IsSamePlace(subject) && !other.TargetMethod.SameAs(call.TargetMethod));

    private static bool IsLong(Scope scope, IOperation site, ILoopOperation loop) =>
        !site.RunsOnceIn(loop) && Sizes.MaxTurns(scope, loop) is null or > FewTurns && Sizes.Condition(loop)?.ConstantValue.Value is not false;
}
