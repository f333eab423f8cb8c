using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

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
        "Growing by a constant or to an exact fit copies every element each time. Growing by a factor makes the total work linear.");

    private const int FewTurns = 32;
    private const int LongestHelper = 800;

    public static Diagnostic? Check(Scope scope, Resize resize)
    {
        ILoopOperation? loop = resize.At.Loops().FirstOrDefault(loop => Regrows(scope, resize, loop) && IsLong(scope, resize.At, loop));
        return loop is null ? null : Report(resize.At, resize.Name, resize.Collection, loop, Regrowing.Plan(scope, resize, loop));
    }

    /// <summary>A helper that regrows its object's collection, or an argument, is a fault where a loop calls it.</summary>
    public static Diagnostic? CheckCall(Scope scope, IInvocationOperation call)
    {
        IMethodSymbol method = call.TargetMethod.OriginalDefinition;
        if (!scope.Sources.CanRead(method) || scope.Remember("regrows", method, 0, own => Summarise(own, method)) is not { } resize)
            return null;

        IOperation root = resize.Collection;
        while (root.Receiver() is { } owner)
            root = owner;
        IOperation? subject = root is IParameterReferenceOperation parameter ? call.Argument(parameter.Parameter.Ordinal) : root is IInstanceReferenceOperation ? call.Instance : null;
        ILoopOperation? loop = call.Loops().FirstOrDefault(loop => IsLong(scope, call, loop) && new Increments(scope, resize.Collection, loop) is var turns
            && turns.IsInvariant(subject, call.Contains) && !IsEmptied(scope, subject, loop)
            && (root is IParameterReferenceOperation || (turns.IsInvariant(resize.Collection, IsRegrowth) && !IsEmptied(scope, resize.Collection, loop) && !HasOtherCalls(call, subject, loop))));
        return loop is null ? null : Report(call, method.Name, root == resize.Collection ? subject ?? root : resize.Collection, loop, Repair.None);
    }

    private static Diagnostic Report(IOperation at, string name, IOperation collection, ILoopOperation loop, Repair repair) =>
        Diagnostic.Create(Rule, at.Syntax.GetLocation(), [loop.Syntax.GetFirstToken().GetLocation()], repair.Properties, name, collection.Name());

    /// <summary>Another call on the same object may empty it.</summary>
    private static bool HasOtherCalls(IInvocationOperation call, IOperation? subject, ILoopOperation loop) => subject is not (null or IInstanceReferenceOperation)
        && loop.Descendants().Take(16 * Body.MaxReferences).Any(part => part is IInvocationOperation other && other.Instance.IsSamePlace(subject) && !other.TargetMethod.SameAs(call.TargetMethod));

    private static Resize? Summarise(Scope scope, IMethodSymbol method)
    {
        // An appending helper is short, and most callees name no resizing member at all. Those need not be bound.
        if (scope.Sources.Declaration(method, scope.Cancellation) is not { Span.Length: <= LongestHelper } declaration
            || !declaration.DescendantNodes().Any(MayResize) || scope.CodeOf(method) is not { } code)
        {
            return null;
        }

        return code.Descendants()
            .Select(site => Resize.Match(site, site.RoleOf()))
            .FirstOrDefault(resize => resize is not null && resize.At.Function() == (code.IsFunction() ? code : null) && !resize.At.Loops().Any()
                && resize.At.Guards(code).All(guard => guard.Mentions(resize.Collection) && guard is IBinaryOperation { LeftOperand.Type: var type } && type.IsInteger())
                && !code.Descendants().Any(part => part is IReturnOperation && part.End() < resize.At.End())
                && Regrows(scope, resize, code));
    }

    private static bool MayResize(SyntaxNode node) => node is IdentifierNameSyntax name
        ? KnownApis.MayName(name.Identifier.ValueText, role => role is Role.Resize or Role.ReserveExact or Role.Capacity or Role.Trim or Role.Concat)
        : node is ArrayCreationExpressionSyntax || (node is not (ExpressionSyntax or StatementSyntax) && node.GetFirstToken().IsKind(SyntaxKind.DotDotToken));

    private static bool IsLong(Scope scope, IOperation site, ILoopOperation loop) => !site.RunsOnceIn(loop) && Sizes.MaxTurns(scope, loop) is null or > FewTurns
        && Sizes.Condition(loop)?.ConstantValue.Value is not false;

    private static bool Regrows(Scope scope, Resize resize, IOperation turn)
    {
        var turns = new Increments(scope, resize.Collection, turn);
        IOperation? total = resize.Total;
        if (resize.Name == "new[]")
            total = scope.Resolve(total!) is IArrayCreationOperation { DimensionSizes.Length: 1 } array && turn.Contains(array) && array.DimensionSizes[0].Mentions(resize.Collection) ? array.DimensionSizes[0] : null;
        bool isExact = resize switch
        {
            { IsTrim: true } => IsAddedTo(scope, resize, turn),
            { Total: not null } => total is not null && turns.Of(total) == Trend.Stepped,
            _ => resize.Step is null || turns.Of(resize.Step) == Trend.Flat,
        };
        return isExact && turns.IsInvariant(resize.Collection, write => resize.At.Contains(write) || IsRegrowth(write)) && !IsEmptied(scope, resize.Collection, turn);
    }

    private static bool IsRegrowth(IOperation write) =>
        (write.Parent is IArgumentOperation ? write.Parent.Parent : write.Parent) is { } site && Resize.Match(site, site.RoleOf()) is { Name: not "new[]" } other && other.Total.Constant() is null;

    /// <summary>A trim under a condition of its own is the author's way to make it rare.</summary>
    private static bool IsAddedTo(Scope scope, Resize trim, IOperation turn) => UsesIn(scope, trim.Collection, turn) is { } uses
        && uses.Exists(use => Effects.Of(use).Grows() && use.Loops().FirstOrDefault() == trim.At.Loops().FirstOrDefault() && trim.At.Guards(turn).All(guard => guard.Parent.Contains(use)));

    private static bool IsEmptied(Scope scope, IOperation? collection, IOperation turn) =>
        collection.Variable() is not null && UsesIn(scope, collection!, turn)?.Exists(use => Effects.Of(use).Removes() || use.Name() is "ClearAndShrink" or "DrainToImmutable" or "MoveToImmutable") != false;

    /// <summary>The members called on a collection in a turn. Null when they are too many.</summary>
    private static List<IOperation>? UsesIn(Scope scope, IOperation collection, IOperation turn) => collection.Variable() is { } variable
        ? scope.BodyOf(turn).ReferencesIn(turn, variable)?.Where(collection.IsSamePlace).Select(Regrowing.MemberOn).OfType<IOperation>().ToList()
        : [];
}
