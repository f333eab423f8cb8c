using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Graphs;

namespace Snugcast.Analyzers.FixPlans;

/// <summary>
/// Sorts code by what it may do. These are lists of what is allowed: an operation or a call that is not on them, in
/// this C# or a later one, may do anything.
/// </summary>
internal static class Purity
{
    private const int CallDepth = 3;

    /// <summary>
    /// Whether it only gives a value, and so may be evaluated twice, never, or earlier or later among other such code.
    /// </summary>
    public static bool IsPure(this IOperation code) => IsPure(code, CallDepth);

    /// <summary>
    /// Whether it may also call methods, and change their locals, but changes nothing that other code sees.
    /// </summary>
    public static bool OnlyComputes(this IOperation code) =>
        code.Descendants().All(part => Allows(part, code.Syntax, changesCollections: false, CallDepth));

    /// <summary>
    /// Whether one operation, apart from its operands, can neither take or give up a lock, nor let other code run. It
    /// may change locals and ordinary collections.
    /// </summary>
    public static bool IsQuiet(this IOperation part) => Allows(part, scope: null, changesCollections: true, CallDepth);

    private static bool IsPure(IOperation code, int depth) =>
        code.DescendantsAndSelf()
            .All(part =>
                IsValue(part)
                || (
                    part is IPropertyReferenceOperation read
                    && Callee(read, read.Property.GetMethod, depth) is { } getter
                    && ReturnsPure(getter, depth - 1)
                )
            );

    private static bool ReturnsPure(IOperation body, int depth) =>
        body is IReturnOperation { ReturnedValue: { } value }
            ? IsPure(value, depth)
            : body.Children.ToList() is [var only] && ReturnsPure(only, depth);

    /// <summary>
    /// An operation that gives a value from its operands and from memory, and runs none of the user's code.
    /// </summary>
    private static bool IsValue(IOperation part) =>
        part switch
        {
            ILiteralOperation
            or ILocalReferenceOperation
            or IParameterReferenceOperation
            or IInstanceReferenceOperation
            or IArgumentOperation => true,
            IDefaultValueOperation
            or ISizeOfOperation
            or ITypeOfOperation
            or INameOfOperation
            or IAddressOfOperation
            or IDiscardOperation => true,
            IArrayElementReferenceOperation
            or IArrayCreationOperation
            or IArrayInitializerOperation
            or IRangeOperation
            or ITupleOperation => true,
            IConditionalOperation
            or ICoalesceOperation
            or IConditionalAccessOperation
            or IConditionalAccessInstanceOperation => true,
            IIsTypeOperation
            or IIsPatternOperation
            or IConstantPatternOperation
            or IRelationalPatternOperation
            or INegatedPatternOperation => true,
            IBinaryPatternOperation
            or ITypePatternOperation
            or IDiscardPatternOperation
            or IPropertySubpatternOperation => true,
            IFieldReferenceOperation read => !read.Field.IsVolatile,
            IConversionOperation conversion => IsBuiltIn(conversion.OperatorMethod, conversion.Operand),
            IUnaryOperation unary => IsBuiltIn(unary.OperatorMethod, unary),
            IBinaryOperation binary => IsBuiltIn(binary.OperatorMethod, binary),
            IPropertyReferenceOperation { Property: var property } => KnownApis.Of(property)
                is { CollectionOp: CollectionOp.Length or CollectionOp.Capacity or CollectionOp.Position }
                || (
                    !property.IsStatic
                    && (
                        IsPlainData(property.ContainingType)
                        || property.ContainingType.IsIn(Family.Mutable & ~Family.Stream)
                    )
                )
                || KnownApis.Of(property) is { QueryOp: QueryOp.PointerSize or QueryOp.Lanes or QueryOp.Is64Bit }
                || (!property.IsVirtual && !property.IsOverride && SourcesOf(part)?.IsAutomatic(property) == true),
            IInvocationOperation or IObjectCreationOperation => KnownApis.Of(part.Member())
                is { MemoryOp: MemoryOp.Slice or MemoryOp.First or MemoryOp.Unlock or MemoryOp.MakeSpan }
                    or { QueryOp: QueryOp.SizeOf or QueryOp.Min or QueryOp.Max or QueryOp.Empty },

            // Roslyn has no operation for `*p` and `p[i]`, and its older versions none for `a[^1]`.
            _ when part.Kind == OperationKind.None
                    || part.Kind == NewerRoslyn.ImplicitIndexerReference
                    || part.Kind == NewerRoslyn.InlineArrayAccess => part.Syntax
                is PrefixUnaryExpressionSyntax
                    or ElementAccessExpressionSyntax
                    or MemberAccessExpressionSyntax
                && part.Children.FirstOrDefault()?.Type is var source
                && (source is IPointerTypeSymbol || part.Kind == NewerRoslyn.InlineArrayAccess || IsPlainData(source)),
            _ => part.Kind == NewerRoslyn.Utf8String
                || (part.Kind == NewerRoslyn.CollectionExpression && IsPlainData(part.Type)),
        };

    /// <param name="part">One operation.</param>
    /// <param name="scope">The code whose own variables may be assigned. Null allows every local.</param>
    /// <param name="changesCollections">Whether collections and arrays may be changed.</param>
    /// <param name="depth">How many more calls may be read.</param>
    private static bool Allows(IOperation part, SyntaxNode? scope, bool changesCollections, int depth)
    {
        bool MayAssign(IOperation target) =>
            target switch
            {
                ILocalReferenceOperation { Local: { IsRef: false } local } => scope is null
                    || local.IsDeclaredIn(scope),
                IParameterReferenceOperation { Parameter: { RefKind: RefKind.None } parameter } => scope is null
                    || parameter.IsDeclaredIn(scope),
                IDiscardOperation or IDeclarationExpressionOperation => true,
                ITupleOperation tuple => tuple.Elements.All(MayAssign),
                IMemberReferenceOperation
                {
                    Instance: IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ImplicitReceiver }
                } => IsValue(target),
                IPropertyReferenceOperation { Property.ContainingType: var owner } => changesCollections
                    && owner.IsIn(Family.Growable),
                _ => changesCollections && target is IArrayElementReferenceOperation,
            };
        bool MayRun(IMethodSymbol? method) =>
            Callee(part, method, depth) is { } body
            && body.Descendants().All(inner => Allows(inner, body.Syntax.Parent, changesCollections, depth - 1));

        return part switch
        {
            // Whoever gets a delegate may run it, so it has to be one that is written here.
            IArgumentOperation { Value: var value, Parameter: var parameter } => (
                parameter?.RefKind is RefKind.None or RefKind.In || MayAssign(value)
            )
                && (value.Type?.TypeKind != TypeKind.Delegate || value is IDelegateCreationOperation)
                && (value.Type?.TypeKind != TypeKind.Interface || IsPlainSequence(value)),
            _ when IsValue(part) => true,
            IBlockOperation
            or IExpressionStatementOperation
            or IEmptyOperation
            or IBranchOperation
            or IThrowOperation => true,
            IVariableDeclarationGroupOperation
            or IVariableDeclarationOperation
            or IVariableDeclaratorOperation
            or IVariableInitializerOperation => true,
            ISwitchOperation
            or ISwitchCaseOperation
            or ICaseClauseOperation
            or ISwitchExpressionOperation
            or ISwitchExpressionArmOperation => true,
            IDeclarationExpressionOperation
            or IDeclarationPatternOperation
            or IRecursivePatternOperation { DeconstructSymbol: null } => true,
            IDelegateCreationOperation or IAnonymousFunctionOperation or IObjectOrCollectionInitializerOperation =>
                true,
            IInterpolatedStringOperation
            or IInterpolatedStringContentOperation
            or IForLoopOperation
            or IWhileLoopOperation => true,
            IReturnOperation => part.Kind == OperationKind.Return,
            IForEachLoopOperation loop => !loop.IsAsynchronous && IsPlainSequence(loop.Collection),
            ICompoundAssignmentOperation add => IsBuiltIn(add.OperatorMethod, add) && MayAssign(add.Target),
            IAssignmentOperation assignment => MayAssign(assignment.Target),
            IIncrementOrDecrementOperation step => IsBuiltIn(step.OperatorMethod, step) && MayAssign(step.Target),
            IPropertyReferenceOperation read => MayRun(read.Property.GetMethod),
            IMethodReferenceOperation group => IsKnown(group.Method, changesCollections) || MayRun(group.Method),
            IInvocationOperation or IObjectCreationOperation => IsKnown(part.Callee(), changesCollections)
                || MayRun(part.Callee()),
            _ => false,
        };
    }

    /// <summary>
    /// A call of the framework's that works on its operands alone. The Equals, GetHashCode and ToString of those are
    /// trusted.
    /// </summary>
    private static bool IsKnown(IMethodSymbol? method, bool changesCollections) =>
        method?.ContainingType is { } type
        && (
            type.SpecialType
                is (>= SpecialType.System_Boolean and <= SpecialType.System_String)
                    or SpecialType.System_Enum
            || type.IsMath()
            || type.IsNullable()
            || (method.MethodKind == MethodKind.Constructor && type.IsFramework() && type.IsException())
            || type.IsIn(Family.Enumerable | Family.Immutable)
            || KnownApis.Of(method)
                is { CollectionOp: CollectionOp.Contains or CollectionOp.Fetch }
                    or { QueryOp: QueryOp.Decode or QueryOp.Equal }
            || (changesCollections && type.IsIn(Family.Growable | Family.Snug))
        );

    /// <summary>
    /// A sequence whose enumerator is the framework's. So is one that the caller chose taken to be: a method cannot
    /// rely on that to hold a lock for it, as it may on an iterator of its own.
    /// </summary>
    private static bool IsPlainSequence(IOperation sequence) =>
        sequence.Unconverted() is var source
        && (
            source is IParameterReferenceOperation
            || IsPlainData(source.Type)
            || source.Callee()?.ContainingType.IsIn(Family.Enumerable) == true
            || (
                source is IPropertyReferenceOperation part
                && part.Property.ContainingType.IsIn(Family.Dictionary)
                && part.Arguments.IsEmpty
            )
        );

    private static bool IsPlainData(ITypeSymbol? type) =>
        type is IArrayTypeSymbol or { SpecialType: SpecialType.System_String or SpecialType.System_Array }
        || (
            type is { IsValueType: true }
            && type.IsFramework()
            && !type.ContainingNamespace.ToDisplayString().StartsWith("System.Threading", StringComparison.Ordinal)
        )
        || type.IsIn(Family.Growable | Family.Immutable);

    private static bool IsBuiltIn(IMethodSymbol? method, IOperation typed) =>
        method?.IsFramework() != false && typed.Type?.TypeKind != TypeKind.Dynamic;

    private static bool IsDeclaredIn(this ISymbol variable, SyntaxNode scope) =>
        variable.DeclaringSyntaxReferences is [var declared]
        && declared.SyntaxTree == scope.SyntaxTree
        && scope.Span.Contains(declared.Span);

    private static Sources? SourcesOf(IOperation code) =>
        code.SemanticModel is { } model ? CompilationCache.Of(model.Compilation).Sources : null;

    /// <summary>The body of a short method of this project that runs to its end when it is called.</summary>
    private static IOperation? Callee(IOperation call, IMethodSymbol? method, int depth)
    {
        if (
            depth == 0
            || method is not { IsAsync: false }
            || SourcesOf(call) is not { } sources
            || !sources.CanRead(method)
            || IsSynchronized(method)
        )
            return null;
        SyntaxNode? body = sources.Declaration(method) switch
        {
            MethodDeclarationSyntax declared => (SyntaxNode?)declared.Body ?? declared.ExpressionBody,
            AccessorDeclarationSyntax declared => (SyntaxNode?)declared.Body ?? declared.ExpressionBody,
            LocalFunctionStatementSyntax declared => (SyntaxNode?)declared.Body ?? declared.ExpressionBody,
            var other => other as ArrowExpressionClauseSyntax,
        };
        return body is not null && sources.IsSmall(body) ? sources.Written(body, CancellationToken.None) : null;
    }

    private static bool IsSynchronized(IMethodSymbol method) =>
        (method.MethodImplementationFlags & System.Reflection.MethodImplAttributes.Synchronized) != 0;
}
