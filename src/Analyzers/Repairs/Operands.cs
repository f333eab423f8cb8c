using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;

namespace Snugcast.Analyzers.Repairs;

/// <summary>The pieces of a site that a rewrite keeps. The analyzer asks whether they exist, and the fix where they are.</summary>
internal static class Operands
{
    /// <summary>The expression that stands for the one value that the site gives: <c>*(T*)p</c> or <c>Cast(...)[0]</c>, else the site itself.</summary>
    public static IOperation? Value(this Site site) =>
        site.ResultIsVariable || site.Role == Role.Store ? site.Operation
        : site.Operation.Parent is { IsImplicit: false } access
        && access.AsAccess() is var (buffer, index)
        && buffer == site.Operation
        && index is null or { ConstantValue.Value: 0 }
            ? access
        : null;

    /// <summary>The variable or value behind <c>ref x</c>, <c>&amp;x</c> or <c>x</c>.</summary>
    public static IOperation? Subject(this Site site) => site.SourceIsVariable ? site.Source : (site.Source.Unconverted() as IAddressOfOperation)?.Reference;

    /// <summary>The array or span of bytes that the site points into, and the index if it is not the start.</summary>
    public static (IOperation Buffer, IOperation? Index)? Bytes(this Site site)
    {
        (IOperation Buffer, IOperation? Index)? found =
            !site.SourceIsVariable ? (site.Source, null)
            : KnownApis.Of(site.Source.Member())?.Role == Role.First && site.Source.Operand(0) is { } whole ? (whole, null)
            : site.Source.AsAccess() is (var buffer, { Type.SpecialType: SpecialType.System_Int32 } index)
                ? (buffer, index.ConstantValue.Value is 0 ? null : index)
            : null;
        return found?.Buffer.Type is { } type and (IArrayTypeSymbol or { IsRefLikeType: true }) && type.Element()?.SpecialType == SpecialType.System_Byte
            ? found
            : null;
    }

    /// <summary>The whole store and the value that it writes, if nothing uses its result.</summary>
    public static (IOperation Whole, IOperation Value)? Stored(this Site site) =>
        site.Role == Role.Store
            ? !site.Api.IsTry && site.Operation.Argument(1) is { } value
                ? (site.Operation, value)
                : null
            : site.Value() is { Parent: ISimpleAssignmentOperation { IsRef: false, Parent: IExpressionStatementOperation } assignment } target
            && assignment.Target == target
                ? (assignment, assignment.Value)
                : null;

    /// <summary>The span that is made of the site's address: the site, or the <c>CreateSpan</c> around it.</summary>
    public static IOperation? SpanOfIt(this Site site) =>
        site.Role == Role.MakeSpan ? site.Operation
        : site.Operation.Parent is IArgumentOperation { Parent: var outer } && KnownApis.Of(outer.Member())?.Role == Role.MakeSpan ? outer
        : null;

    /// <summary>For a cast between two arrays, two lists or two queues, the copying method and the element types.</summary>
    public static (string Method, ITypeSymbol From, ITypeSymbol To)? Collections(this Site site) =>
        (site.From, site.To) switch
        {
            (IArrayTypeSymbol { Rank: 1 } from, IArrayTypeSymbol { Rank: 1 } to) => ("ToArray", from.ElementType, to.ElementType),
            (INamedTypeSymbol { TypeArguments: [var from] } source, INamedTypeSymbol { TypeArguments: [var to] } target)
                when source.OriginalDefinition.SameAs(target.OriginalDefinition)
                    && (source.Is("System.Collections.Generic.List`1") || source.Is("System.Collections.Generic.Queue`1")) => ($"To{source.Name}", from, to),
            _ => null,
        };
}
