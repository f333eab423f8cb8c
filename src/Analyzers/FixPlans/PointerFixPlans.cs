using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.FixPlans;

/// <summary>Chooses the rewrites of block copies and raw pointers.</summary>
internal static class PointerFixPlans
{
    /// <summary>
    /// A <c>fixed</c> statement around all uses of an address: up to the last of them, or else to the end of their
    /// block. It is sound for every caller, so it may be made in a callee.
    /// </summary>
    public static FixPlan?[] Pin(Trace trace, Address address)
    {
        List<PointerUse> uses = trace.PointerUses.FindAll(use => use.View.Address == address);
        if (
            address.IsFixed
            || address.IsFromHandle
            || uses.Exists(use => use.Escapes)
            || trace.Cache.Sources.Written(address.At.Operation.Syntax, trace.Cancellation)
                is not IInvocationOperation { Arguments: [{ Value: var variable }] } call
            || !variable.IsPure()
            || !Motion.CanHoist(call)
        )
            return [];

        FixOptions options = address.At.Frame.IsOwn ? FixOptions.None : FixOptions.InCallee;
        SyntaxNode? scope = call.OwnStatement()?.Parent ?? call.OwnArrow();
        List<SyntaxNode?> users = uses.ConvertAll(use =>
            use.At.Within(address.At.Frame)?.Syntax.AncestorsAndSelf().FirstOrDefault(node => node.Parent == scope)
        );
        if (scope is null || users.Contains(null) || uses.Exists(use => use.At.IsDeferredAfter(address.At.Time)))
            return [];
        FixPlan? Until(SyntaxNode last) =>
            scope is not BlockSyntax outer || Motion.CanEnclose(outer, call.OwnStatement()!, last)
                ? new(FixStep.Of(FixKind.Pin, options, call.Syntax, last))
                : null;
        return scope is BlockSyntax block
            ?
            [
                Until(users.Append(call.OwnStatement()).OrderBy(user => user!.SpanStart).Last()!),
                Until(block.Statements.Last()),
            ]
            : [Until(scope)];
    }

    /// <summary>
    /// Each <c>&amp;pointer</c> of a block operation, since a copy that errs on one side mostly does on both.
    /// </summary>
    public static FixPlan PassPointers(Trace trace, Access access) =>
        new([
            .. from argument in trace.OwnCode(access.At)?.Arguments().ToList() ?? []
            let address = argument.Value.Unconverted() as IAddressOfOperation
            where address?.Reference.Type is IPointerTypeSymbol
            select FixStep.Of(FixKind.PassPointer, FixOptions.None, address.Syntax),
        ]);

    /// <summary>The spans take the count before the target, so no argument may have an effect.</summary>
    public static FixPlan CopySpans(Trace trace, Access access)
    {
        bool IsPlain(IOperation? array) =>
            array?.AsWritten().Type is IArrayTypeSymbol { Rank: 1 } type
            && trace.LayoutOf(type.ElementType)
                is { HasReferences: false, HasRestriction: false, FreeOrder: null, Padding.Count: 0 };
        return
            trace.OwnCode(access.At) is { } call
            && call.Arguments().All(argument => argument.Value.IsPure())
            && IsPlain(call.Argument(0))
            && IsPlain(call.Argument(2))
            ? FixPlan.Of(FixKind.CopySpans)
            : FixPlan.None;
    }
}
