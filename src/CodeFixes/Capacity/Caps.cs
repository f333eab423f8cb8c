using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;

namespace Snugcast.CodeFixes.Capacity;

/// <summary>The rewrites that limit the size of a reused buffer.</summary>
internal static class Caps
{
    /// <summary>Below these a buffer is not worth making again.</summary>
    private const int FewElements = 16 * 1024,
        ShortText = 64 * 1024;

    /// <summary>
    /// A buffer that has doubled its way to a count has less than this many times the room, so uses of like size
    /// allocate nothing.
    /// </summary>
    private const int Headroom = 4;

    /// <summary>
    /// No constant can be right for every program, so the cap follows the use that has just ended. A measurement may
    /// give an <paramref name="idleCap"/> for a buffer that no further use is expected of.
    /// </summary>
    public static string? CapClear(Writer writer, SyntaxNode clear, SyntaxNode buffer, int? idleCap)
    {
        Family family = writer.FamilyOf(buffer);
        if (Floor(writer, buffer, idleCap ?? ((family & Family.Text) != 0 ? ShortText : FewElements)) is not int floor)
            return null;

        // The framework alone can only trim a table, a queue or a stack to nothing.
        bool hasSetter = (family & (Family.List | Family.Text | Family.ArrayBuilder)) != 0;
        if (floor == idleCap && !hasSetter && !writer.Site.HasRuntime)
            return clear.Parent is ExpressionStatementSyntax own && clear is InvocationExpressionSyntax
                ? Shrinks.After(writer, buffer, own, mayBeNull: false)
                : null;

        string constant = Constants.Declare(
            writer,
            $"{Constants.Stem(writer.Site.Model.GetOperation(buffer)?.Name() ?? "")}KeptCapacity",
            floor
        );
        string cap = idleCap is not null
            ? constant
            : $"{writer.Math()}.Max({constant}, {Headroom} * {Shrinks.Count(writer, buffer)})";
        SyntaxNode member = (clear as InvocationExpressionSyntax)?.Expression
            ?? (clear as AssignmentExpressionSyntax)?.Left
            ?? clear;
        SimpleNameSyntax? name = (member as MemberAccessExpressionSyntax)?.Name
            ?? (member as MemberBindingExpressionSyntax)?.Name;
        if (
            name is not null
            && (clear is InvocationExpressionSyntax || clear.Parent is ExpressionStatementSyntax)
            && writer.UseRuntime(buffer, "ClearAndShrink")
        )
        {
            writer.Replace(clear, name.SpanStart, clear.Span.End, $"ClearAndShrink({cap})");
            return idleCap is null
                ? "Clear with ClearAndShrink, which frees the room of a past peak"
                : "Clear with ClearAndShrink and a small cap, so that a large use allocates again";
        }

        if (
            clear.Parent is not ExpressionStatementSyntax statement
            || !StatementWriter.IsInList(statement)
            || !hasSetter
        )
            return null;

        string capacity = $"{Writer.Operand(buffer)}.Capacity";
        if (idleCap is not null)
        {
            writer.Statements.InsertAfter(
                statement,
                writer.Statements.If($"{capacity} > {cap}", $"{capacity} = {cap};", statement)
            );
            return "Lower the capacity to a small cap after the clear, so that a large use allocates again";
        }

        writer.Statements.InsertBefore(
            statement,
            writer.Statements.If($"{capacity} > {cap}", $"{capacity} = {Shrinks.Count(writer, buffer)};", statement)
        );
        return "Lower the capacity of a past peak before the clear";
    }

    public static string? TestCapacity(Writer writer, SyntaxNode length)
    {
        if (length is not MemberAccessExpressionSyntax { Name: var name, Expression: var collection })
            return null;
        writer.Edits.Add(Edit.Replace(name.Span, CapacityOf(writer, collection)));
        return "Test the capacity";
    }

    /// <summary>
    /// The member that gives a collection's capacity. A hash table, a queue and a stack have the property only from
    /// .NET 9 on.
    /// </summary>
    public static string CapacityOf(Writer writer, SyntaxNode collection)
    {
        bool HasCapacity(ITypeSymbol type) =>
            type.GetMembers("Capacity").Any(member => member.DeclaredAccessibility == Accessibility.Public);
        bool isOnEveryTarget = (writer.FamilyOf(collection) & (Family.Hashed | Family.Queue | Family.Stack)) == 0;
        return writer.TypeOf(collection).AndBases().Any(HasCapacity) && (isOnEveryTarget || !writer.Site.IsShared)
            ? "Capacity"
            : "EnsureCapacity(0)";
    }

    /// <summary>
    /// The largest constant capacity that the type around the clear asks of such a collection. Null if it computes one
    /// for this buffer.
    /// </summary>
    private static int? Floor(Writer writer, SyntaxNode buffer, int least)
    {
        ITypeSymbol? type = writer.TypeOf(buffer);
        IEnumerable<IOperation?> sizes =
            from part in writer
                .Site.Model.GetEnclosingSymbol(buffer.SpanStart)
                ?.ContainingType?.DeclaringSyntaxReferences.Select(declared => declared.GetSyntax())
                ?? []
            let model = writer.Site.At(part.GetLocation())!.Model
            from node in part.DescendantNodes()
                .Where(node =>
                    node
                        is BaseObjectCreationExpressionSyntax
                            or InvocationExpressionSyntax
                            or AssignmentExpressionSyntax
                )
            select model.GetOperation(node) switch
            {
                IObjectCreationOperation made when made.Type.SameAs(type) => made
                    .Arguments.FirstOrDefault(argument => argument.Parameter?.Name is "capacity" or "initialCapacity")
                    ?.Value,
                IInvocationOperation call
                    when KnownApis.Of(call.TargetMethod)?.CollectionOp
                        is CollectionOp.Reserve
                            or CollectionOp.ReserveExact
                        && call.Operand(0)?.Type.SameAs(type) == true => call.Operand(1),
                IAssignmentOperation { Target: IPropertyReferenceOperation { Property.Name: "Capacity" } target } set
                    when target.Instance?.Type.SameAs(type) == true => set.Value,
                _ => null,
            };
        List<IOperation> stated = [.. sizes.OfType<IOperation>()];

        // A local stands for the fields that it is taken from.
        ISymbol? variable = writer.Site.Model.GetSymbolInfo(buffer).Symbol;
        IOperation? origin = variable is ILocalSymbol { DeclaringSyntaxReferences: [var declaration] }
            ? writer.Site.Model.GetOperation(declaration.GetSyntax())
            : null;
        HashSet<ISymbol?> names = new(
            origin
                .DescendantsAndSelf()
                .Select(part => part.Variable())
                .Append(variable)
                .Where(name => name is not null),
            SymbolEqualityComparer.Default
        );
        bool IsForBuffer(IOperation? part) =>
            part is not (null or IBlockOperation)
            && (
                names.Contains(
                    (part as IVariableDeclaratorOperation)?.Symbol
                        ?? (part as IFieldInitializerOperation)?.InitializedFields[0]
                        ?? ((part as IAssignmentOperation)?.Target ?? part.Operand(0)).Variable()
                )
                || names.Contains(
                    ((part as IAssignmentOperation)?.Target as IPropertyReferenceOperation)?.Instance.Variable()
                )
                || IsForBuffer(part.Parent)
            );
        return stated.Exists(size => size.ConstantValue.Value is not int && IsForBuffer(size.Parent))
            ? null
            : stated.Select(size => size.ConstantValue.Value as int?).Append(least).Max();
    }
}
