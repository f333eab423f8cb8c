using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.FixPlans;

namespace Snugcast.CodeFixes.Casts;

/// <summary>The pieces that the rewrites of one cast share.</summary>
internal abstract class CastRewrites(Writer writer, Site cast, FixStep step)
{
    protected Writer Writer => writer;

    protected Site Cast => cast;

    protected FixStep Step => step;

    protected string From => AsWritten(0, arity: 2) ?? Writer.Spell(cast.From);

    protected string To =>
        AsWritten(1, arity: 2)
        ?? (cast.MemoryOp is MemoryOp.SpanCast or MemoryOp.CheckedCopy ? null : AsWritten(0, arity: 1))
        ?? Writer.Spell(cast.To);

    /// <summary>The new way to throw of a call that checks its length.</summary>
    protected string? TooFewBytes => step.Has(FixOptions.HasRoom) ? null : "too few bytes";

    /// <summary>The site's buffer of bytes, from its index on, as a span or something that converts to one.</summary>
    protected object?[] Bytes =>
        cast.Bytes() switch
        {
            null => [null],
            (var buffer, null) => [buffer],
            ({ Type: IArrayTypeSymbol } array, var index) => [Splice.Primary(array), writer.AsSpan(), index, ")"],
            (var span, var index) => [Splice.Primary(span), ".Slice(", index, ")"],
        };

    /// <summary>
    /// A buffer as a span. An array would pick another overload on C# 14 than on C# 12, and give no type argument on
    /// that.
    /// </summary>
    protected object?[] SpanOf(IOperation buffer) =>
        buffer.Type switch
        {
            IArrayTypeSymbol or { SpecialType: SpecialType.System_String } =>
            [
                Splice.Primary(buffer),
                writer.AsSpan(),
                ")",
            ],
            { IsRefLikeType: false } type when type.IsView() => [Splice.Primary(buffer), ".Span"],
            _ => [buffer],
        };

    /// <summary>
    /// What has to follow an array that stands in for a view. Nothing, where the array converts by itself.
    /// </summary>
    protected string AsView(IOperation view) =>
        view.Iteration() is not null || writer.Site.Model.ConvertsByItself(view)
            ? ""
            : $"{writer.AsSpan(view.Type!.IsRefLikeType ? "AsSpan" : "AsMemory")})";

    /// <summary>Gives the local that a value initialises another type, unless that is inferred.</summary>
    protected void Retype(IOperation value, Func<string> type)
    {
        if (value.Declarator()?.Syntax.Parent is VariableDeclarationSyntax { Type: { IsVar: false } declared })
            writer.Edits.Add(Edit.Replace(declared.Span, type()));
    }

    /// <summary>A type argument as the user wrote it, which keeps an alias.</summary>
    private string? AsWritten(int index, int arity) =>
        cast.Operation.Syntax is InvocationExpressionSyntax { Expression: var callee }
        && ((callee as MemberAccessExpressionSyntax)?.Name ?? callee) is GenericNameSyntax generic
        && generic.Arity == arity
        && !generic.TypeArgumentList.ContainsDirectives
            ? generic.TypeArgumentList.Arguments[index].ToString()
            : null;
}
