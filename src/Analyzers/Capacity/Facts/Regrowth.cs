using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Snugcast.Analyzers.Capacity;

/// <summary>Whether a resize, run again and again, keeps growing one collection with no room to spare.</summary>
internal static class Regrowth
{
    /// <summary>In characters. A helper that appends is short.</summary>
    private const int LongestHelper = 800;

    /// <summary>The known members, a spread, and the start of an array creation.</summary>
    private static readonly List<string> ResizingWords =
    [
        .. KnownApis.NamesOf(role => role is Role.Resize or Role.ReserveExact or Role.Capacity or Role.Trim or Role.Concat),
        "..",
        "new",
    ];

    /// <param name="scope">The look that this is part of.</param>
    /// <param name="resize">The resize.</param>
    /// <param name="turn">What repeats: a loop, or the body of a helper.</param>
    public static bool HappensEach(Scope scope, Resize resize, IOperation turn)
    {
        var turns = new Increments(scope, resize.Collection, turn);
        bool isExact = resize switch
        {
            { IsTrim: true } => IsAddedTo(scope, resize, turn),
            { Total: { Type: IArrayTypeSymbol } replacement } => scope.Resolve(replacement)
                is IArrayCreationOperation { DimensionSizes.Length: 1 } array
                && turn.Contains(array)
                && array.DimensionSizes[0].Mentions(resize.Collection)
                && turns.Of(array.DimensionSizes[0]) == Trend.Stepped,
            { Total: { } total } => turns.Of(total) == Trend.Stepped,
            _ => resize.Step is null || turns.Of(resize.Step) == Trend.Flat,
        };
        return isExact
            && turns.IsInvariant(resize.Collection, write => resize.At.Contains(write) || IsWriteOf(write))
            && !IsEmptied(scope, resize.Collection, turn)
            && !IsRetry(resize, turn);
    }

    /// <summary>An endless loop that searches the collection and leaves on a hit grows it only to make the next search succeed.</summary>
    private static bool IsRetry(Resize resize, IOperation turn) =>
        turn is ILoopOperation { LoopKind: not LoopKind.ForEach, Body: IBlockOperation body } loop
        && Sizes.Condition(loop) is null or { ConstantValue.Value: true }
        && body.Operations.Take(Body.MaxReferences)
            .Any(search =>
                search is ILoopOperation
                && search.End() < resize.At.End()
                && search.Mentions(resize.Collection)
                && search.Descendants().Any(exit => exit is IReturnOperation or IBranchOperation { BranchKind: BranchKind.GoTo })
            );

    /// <summary>The resize that a method makes whenever it runs out of room.</summary>
    public static Resize? InHelper(Scope scope, IMethodSymbol method) =>
        scope.Sources.CanRead(method) ? scope.Remember("regrows", method, 0, own => Summarise(own, method)) : null;

    /// <summary>Whether a write of a collection's variable is itself a regrowth, and so no replacement.</summary>
    public static bool IsWriteOf(IOperation write) =>
        (write.Parent is IArgumentOperation ? write.Parent.Parent : write.Parent) is { } site
        && Resize.Match(site, site.RoleOf()) is { Total: null or { Type: not IArrayTypeSymbol, ConstantValue.HasValue: false } };

    public static bool IsEmptied(Scope scope, IOperation? collection, IOperation turn) =>
        collection is not null
        && UsesIn(scope, collection, turn)
            ?.Exists(use => Effects.Of(use).Removes() || use.Name() is "ClearAndShrink" or "DrainToImmutable" or "MoveToImmutable") != false;

    private static Resize? Summarise(Scope scope, IMethodSymbol method)
    {
        // Most callees name no resizing member at all, and need not be bound.
        if (
            scope.Sources.Declaration(method, scope.Cancellation) is not { Span.Length: <= LongestHelper } declaration
            || !Spelling.MayHave(declaration, ResizingWords, scope.Cancellation)
            || !declaration.DescendantNodes().Any(MayResize)
            || scope.CodeOf(method) is not { } code
        )
        {
            return null;
        }

        return code.Descendants()
            .Select(site => Resize.Match(site, site.RoleOf()))
            .FirstOrDefault(resize => resize is not null && DependsOnlyOnRoom(resize, code) && HappensEach(scope, resize, code));
    }

    private static bool DependsOnlyOnRoom(Resize resize, IOperation code) =>
        resize.At.Function() == (code.IsFunction() ? code : null)
        && !resize.At.Loops().Any()
        && resize
            .At.Guards(code)
            .All(guard => guard.Mentions(resize.Collection) && guard is IBinaryOperation { LeftOperand.Type: var type } && type.IsInteger())
        && !code.Descendants().Any(part => part is IReturnOperation && part.End() < resize.At.End());

    private static bool MayResize(SyntaxNode node) =>
        node is IdentifierNameSyntax name
            ? ResizingWords.Contains(name.Identifier.ValueText)
            : node is ArrayCreationExpressionSyntax || node.RawKind == NewerRoslyn.SpreadElement;

    /// <summary>A trim under a condition of its own is the author's way to make it rare.</summary>
    private static bool IsAddedTo(Scope scope, Resize trim, IOperation turn) =>
        UsesIn(scope, trim.Collection, turn) is { } uses
        && uses.Exists(use =>
            Effects.Of(use).Grows()
            && use.Loops().FirstOrDefault() == trim.At.Loops().FirstOrDefault()
            && (trim.At.Dominates(use) || use.IsFollowedBy(trim.At))
        );

    /// <summary>The members called on a collection in a turn. Null when they are too many.</summary>
    private static List<IOperation>? UsesIn(Scope scope, IOperation collection, IOperation turn) =>
        collection.Variable() is { } variable
            ? scope
                .BodyOf(turn)
                .ReferencesIn(turn, variable)
                ?.Where(collection.IsSamePlace)
                .Select(Expressions.MemberOn)
                .OfType<IOperation>()
                .ToList()
            : [];
}
