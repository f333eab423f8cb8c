using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;

namespace Snugcast.Analyzers.FixPlans;

/// <summary>What a variable may hold, from all the code that can assign it.</summary>
internal static class AssignedValues
{
    private const int Copies = 3;

    /// <summary>Whether a variable starts as a new object, and is given only new ones.</summary>
    public static bool IsNeverNull(Trace trace, IOperation variable) =>
        AssignedTo(trace, variable) is { HasInitializer: true } assigned
        && assigned.Values.TrueForAll(IsNew)
        && (
            variable is not IMemberReferenceOperation { Instance: { } owner and not IInstanceReferenceOperation }
            || IsNeverNull(trace, owner)
        );

    /// <summary>
    /// Whether each stream that an expression may give was made with no array. One over an array throws when its
    /// capacity is set.
    /// </summary>
    public static bool OwnsItsBuffer(Trace trace, IOperation stream, int copies = Copies) =>
        stream.Unconverted() switch
        {
            IObjectCreationOperation made => made.Type.IsIn(Family.MemoryStream)
                && made.Arguments.All(argument => argument.Value.Type.IsWhole()),
            { ConstantValue: { HasValue: true, Value: null } } => true,
            ISimpleAssignmentOperation assignment => OwnsItsBuffer(trace, assignment.Value, copies),
            var choice and (ICoalesceOperation or ICoalesceAssignmentOperation) => choice.Children.All(each =>
                OwnsItsBuffer(trace, each, copies)
            ),
            var variable => copies > 0
                && AssignedTo(trace, variable)?.Values.TrueForAll(value => OwnsItsBuffer(trace, value, copies - 1))
                    == true,
        };

    /// <summary>
    /// Whether other members may take all of a collection's buffer, as <c>GetBuffer</c> and <c>MoveToImmutable</c> do.
    /// </summary>
    public static bool IsTakenWhole(Trace trace, IOperation collection) =>
        collection.Type.IsIn(Family.ArrayBuilder | Family.MemoryStream)
        && collection is not ILocalReferenceOperation
        && (
            collection.Member() is not { DeclaredAccessibility: Accessibility.Private } field
            || Mentions(trace, collection, field)
                .Any(use =>
                    KnownApis.Of(use.Parent.Member())?.CollectionOp
                        is CollectionOp.ExposeBuffer
                            or CollectionOp.DemandFull
                )
        );

    /// <summary>
    /// Whether an expression gives an object that is not null, and that no other code has, unless it is empty for good.
    /// </summary>
    public static bool IsNew(IOperation value) =>
        value.AsWritten() is var made
        && (
            made is IArrayCreationOperation or IObjectCreationOperation { Type.IsReferenceType: true }
            || made.Kind == NewerRoslyn.CollectionExpression
            || KnownApis.Of(made.Member())
                is { CollectionOp: CollectionOp.ToArray or CollectionOp.ToList }
                    or { QueryOp: QueryOp.Empty }
                    or { MemoryOp: MemoryOp.Duplicate or MemoryOp.Encode }
            || (
                made.Member() is { IsStatic: true, Name: "Empty" or "Create", ContainingType: var owner }
                && owner.IsIn(Family.Immutable)
            )
        );

    /// <summary>Null if code that cannot be seen may assign it.</summary>
    private static Assigned? AssignedTo(Trace trace, IOperation variable)
    {
        ISymbol? symbol = variable.Variable() ?? variable.Member();
        bool isClosed = symbol switch
        {
            ILocalSymbol { IsRef: false } => true,
            IFieldSymbol field => field.IsReadOnly || field.DeclaredAccessibility == Accessibility.Private,
            IPropertySymbol property => property.SetMethod is null or { DeclaredAccessibility: Accessibility.Private }
                && trace.Cache.Sources.IsAutomatic(property),
            _ => false,
        };
        EqualsValueClauseSyntax? initializer;
        switch (isClosed ? trace.Cache.Sources.Declaration(symbol!) : null)
        {
            case VariableDeclaratorSyntax declared:
                initializer = declared.Initializer;
                break;
            case PropertyDeclarationSyntax declared:
                initializer = declared.Initializer;
                break;
            default:
                return null;
        }

        var values = new List<IOperation?>();
        if (initializer is not null)
            values.Add(trace.Cache.Sources.Written(initializer.Value, trace.Cancellation));
        foreach (IOperation write in Mentions(trace, variable, symbol!).Where(use => !use.IsOnlyLoaded()))
            values.Add(
                write.Parent is ISimpleAssignmentOperation or ICoalesceAssignmentOperation
                    ? ((IAssignmentOperation)write.Parent).Value
                    : null
            );
        return values.Contains(null) ? null : new([.. values.OfType<IOperation>()], initializer is not null);
    }

    private static IEnumerable<IOperation> Mentions(Trace trace, IOperation use, ISymbol variable) =>
        variable is ILocalSymbol ? CodeIndex.Around(use).Mentions(variable) : MentionsInType(trace, variable);

    private static IEnumerable<IOperation> MentionsInType(Trace trace, ISymbol variable) =>
        from part in variable.ContainingType.DeclaringSyntaxReferences
        from name in part.GetSyntax(trace.Cancellation).DescendantNodes().OfType<IdentifierNameSyntax>()
        where name.Identifier.ValueText == variable.Name
        let mention = trace.Cache.Sources.Written(
            name.Parent is MemberAccessExpressionSyntax access && access.Name == name ? access : name,
            trace.Cancellation
        )
        where variable.OriginalDefinition.SameAs(mention.Member()?.OriginalDefinition)
        select mention;

    private sealed record Assigned(List<IOperation> Values, bool HasInitializer);
}
