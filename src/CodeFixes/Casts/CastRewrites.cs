using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Repairs;

namespace Snugcast.CodeFixes.Casts;

/// <summary>Spells one rewrite of one cast. An instance gathers the using directives that its names need, so it serves once.</summary>
internal abstract class CastRewrites(FixSite site, Site cast)
{
    private readonly List<Edit> _imports = [];

    protected Site Cast => cast;

    protected string From => Written(0, arity: 2) ?? Name(cast.From);

    protected string To => Written(1, arity: 2) ?? (cast.Role is Role.SpanCast or Role.CheckedCopy ? null : Written(0, arity: 1)) ?? Name(cast.To);

    /// <summary>The site's buffer of bytes, from its index on, as a span or something that converts to one.</summary>
    protected object[] Bytes =>
        cast.Bytes() switch
        {
            null => [],
            (var buffer, null) => [buffer],
            ({ Type: IArrayTypeSymbol } array, var index) => [Splice.Primary(array)!, AsSpan(), index, ")"],
            (var span, var index) => [Splice.Primary(span)!, ".Slice(", index, ")"],
        };

    /// <summary>Null if the code cannot take the rewrite.</summary>
    public abstract Rewrite? For(CastRepair repair);

    protected string Name(ITypeSymbol type) => type.ToMinimalDisplayString(site.Model, site.Node.SpanStart);

    protected string Name(string space, string type, int arity = 0) => site.TypeName(space, type, _imports, arity);

    protected Rewrite? Replace(IOperation? whole, string title, params object?[] pieces) =>
        whole is not null && Splice.Edits(whole.Syntax, pieces) is { } edits ? new(title, [.. edits, .. _imports]) : null;

    private string AsSpan()
    {
        Name("System", "MemoryExtensions");
        return ".AsSpan(";
    }

    /// <summary>A type argument as the user wrote it, which keeps an alias.</summary>
    private string? Written(int index, int arity) =>
        cast.Operation.Syntax is InvocationExpressionSyntax { Expression: var callee }
        && ((callee as MemberAccessExpressionSyntax)?.Name ?? callee) is GenericNameSyntax generic
        && generic.Arity == arity
        && !generic.TypeArgumentList.ContainsDirectives
            ? generic.TypeArgumentList.Arguments[index].ToString()
            : null;
}
