using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.FixPlans;

namespace Snugcast.CodeFixes;

internal static class Conversions
{
    /// <summary>
    /// Whether an array can take the place of a view as it is, because the code around it states the type that it
    /// wants.
    /// </summary>
    public static bool ConvertsByItself(this SemanticModel model, IOperation view) =>
        model.GetTypeInfo(view.Syntax).ConvertedType is { } wanted
        && (
            wanted.IsView()
                ? !wanted.GetMembers(WellKnownMemberNames.ImplicitConversionName).IsEmpty
                : wanted.OriginalDefinition.SpecialType == SpecialType.System_Collections_Generic_IEnumerable_T
        )
        && view.User() switch
        {
            IArgumentOperation { Parameter: { } parameter, IsImplicit: false } => parameter.ContainingSymbol
                is not IMethodSymbol { IsGenericMethod: true },
            IVariableInitializerOperation => view.Declarator()?.Syntax.Parent
                is VariableDeclarationSyntax { Type.IsVar: false },
            IReturnOperation => view.Syntax.Parent is not LambdaExpressionSyntax,
            var user => user is ISimpleAssignmentOperation or ISymbolInitializerOperation,
        };
}
