using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;

namespace Snugcast.Analyzers.FixPlans;

/// <summary>
/// The pieces of a site that a rewrite keeps. The analyzer asks whether they exist, and the fix where they are.
/// </summary>
internal static class Operands
{
    /// <summary>
    /// The expression that stands for the one value that the site gives: <c>*(T*)p</c> or <c>Cast(...)[0]</c>, else the
    /// site itself.
    /// </summary>
    public static IOperation? Value(this Site site) =>
        site.ResultIsVariable || site.MemoryOp == MemoryOp.Store ? site.Operation
        : site.Operation.Parent is { IsImplicit: false } access
        && access.AsAccess() is var (buffer, index)
        && buffer == site.Operation
        && index is null or { ConstantValue.Value: 0 }
            ? access
        : null;

    /// <summary>The variable or value behind <c>ref x</c>, <c>&amp;x</c> or <c>x</c>.</summary>
    public static IOperation? Subject(this Site site) =>
        site.SourceIsVariable ? site.Source : (site.Source.Unconverted() as IAddressOfOperation)?.Reference;

    /// <summary>The same, for a rewrite that only reads it and so needs no <c>Unsafe.AsRef</c>.</summary>
    public static IOperation? Loaded(this Site site) => site.Subject() is { } subject ? Unlocked(subject) : null;

    public static IOperation Unlocked(IOperation variable) =>
        KnownApis.Of(variable.Member())?.MemoryOp == MemoryOp.Unlock && variable.Callee()?.RefKind == RefKind.Ref
            ? variable.Argument(0)!
            : variable;

    /// <summary>
    /// The whole expression that is a span of bytes, and the values that it shows: a buffer, or one variable.
    /// </summary>
    public static (IOperation View, IOperation Values, bool IsOne)? Shown(this Site site)
    {
        if (site.MemoryOp != MemoryOp.SpanCast)
            return site.SpanOfIt() is { } span && site.Loaded() is { } variable ? (span, variable, true) : null;
        IOperation source = site.Source.AsWritten();
        IOperation? one = source.Arguments() switch
        {
            [{ Parameter.RefKind: not RefKind.None } only] when source is IObjectCreationOperation => only.Value,
            [var first, { Value.ConstantValue.Value: 1 }]
                when KnownApis.Of(source.Member())?.MemoryOp == MemoryOp.MakeSpan => first.Parameter!.RefKind
            != RefKind.None
                ? first.Value
                : (first.Value.Unconverted() as IAddressOfOperation)?.Reference,
            _ => source.Kind == NewerRoslyn.CollectionExpression
            && source.Children.ToList() is [var item]
            && item.Kind != NewerRoslyn.Spread
                ? item
                : null,
        };
        return one is not null && one.Type.SameAs(site.From)
            ? (site.Operation, Unlocked(one), true)
            : (site.Operation, source, false);
    }

    /// <summary>
    /// The call that only takes a span of bytes to a stream, a buffer writer or another span, and that destination.
    /// </summary>
    public static (IOperation Call, IOperation Destination, bool IsSpan)? Sink(IOperation view) =>
        (view.User() is IArgumentOperation argument ? argument.Parent : view.User()) switch
        {
            IInvocationOperation { TargetMethod.ReturnsVoid: true, Arguments: [var target] } call
                when KnownApis.Of(call.TargetMethod)?.MemoryOp == MemoryOp.CopyTo
                    && call.Instance?.AsWritten() == view
                    && view.Type!.IsRefLikeType => (call, target.Value.AsWritten(), true),
            IInvocationOperation
            {
                TargetMethod.ReturnsVoid: true,
                Arguments.Length: 1,
                Instance: { IsImplicit: false, Syntax: not BaseExpressionSyntax } stream
            } call
                when KnownApis.Of(call.TargetMethod)?.MemoryOp == MemoryOp.Sink
                    && stream.Type.AndBases().Any(type => type.IsIn(Family.Stream))
                    && call.TargetMethod.Parameters[0].Type.IsView() => (call, stream, false),
            IInvocationOperation { TargetMethod: { IsExtensionMethod: true } method } call
                when KnownApis.Of(method)?.SinkText == KnownApis.Piped => (call, call.Argument(0)!.AsWritten(), false),
            _ => null,
        };

    /// <summary>The array or span of bytes that the site points into, and the index if it is not the start.</summary>
    public static (IOperation Buffer, IOperation? Index)? Bytes(this Site site)
    {
        (IOperation Buffer, IOperation? Index)? found =
            !site.SourceIsVariable ? (site.Source, null)
            : KnownApis.Of(site.Source.Member())?.MemoryOp == MemoryOp.First && site.Source.Operand(0) is { } whole
                ? (whole, null)
            : site.Source.AsAccess() is (var buffer, { Type.SpecialType: SpecialType.System_Int32 } index)
                ? (buffer, index.ConstantValue.Value is 0 ? null : index)
            : null;
        return
            found?.Buffer.Type is { } type and (IArrayTypeSymbol or { IsRefLikeType: true })
            && type.Element()?.SpecialType == SpecialType.System_Byte
            ? (found.Value.Buffer.AsWritten(), found.Value.Index)
            : null;
    }

    /// <summary>The whole store and the value that it writes, if nothing uses its result.</summary>
    public static (IOperation Whole, IOperation Value)? Stored(this Site site) =>
        site.MemoryOp == MemoryOp.Store
            ? !site.Api.IsTry && site.Operation.Argument(1) is { } value
                ? (site.Operation, value)
                : null
            : site.Value() is { Parent: ISimpleAssignmentOperation assignment } target
            && assignment is { IsRef: false, Parent: IExpressionStatementOperation }
            && assignment.Target == target
                ? (assignment, assignment.Value)
                : null;

    /// <summary>The span that is made of the site's address: the site, or the <c>CreateSpan</c> around it.</summary>
    public static IOperation? SpanOfIt(this Site site) =>
        site.MemoryOp == MemoryOp.MakeSpan ? site.Operation
        : site.Operation.Parent is IArgumentOperation { Parent: var outer }
        && KnownApis.Of(outer.Member())?.MemoryOp == MemoryOp.MakeSpan
            ? outer
        : null;

    /// <summary>
    /// For a cast between two arrays, lists, queues or stacks, the copying method and the element types.
    /// </summary>
    public static (string Method, ITypeSymbol From, ITypeSymbol To)? Collections(this Site site) =>
        (site.From, site.To) switch
        {
            (IArrayTypeSymbol { Rank: 1 } from, IArrayTypeSymbol { Rank: 1 } to) => (
                "ToArray",
                from.ElementType,
                to.ElementType
            ),
            (INamedTypeSymbol { TypeArguments: [var from] } source, INamedTypeSymbol { TypeArguments: [var to] } target)
                when source.OriginalDefinition.SameAs(target.OriginalDefinition)
                    && source.IsIn(Family.List | Family.Queue | Family.Stack) => ($"To{source.Name}", from, to),
            _ => null,
        };
}
