using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Snugcast.Analyzers.Capacity;

/// <summary>What the user's own methods return: one remembered summary for each.</summary>
internal static class Helpers
{
    /// <summary>The user's method behind a call, a method group or a computed property, if what it gives is used and can matter.</summary>
    public static IMethodSymbol? Of(Scope scope, IOperation site) =>
        site.Kind switch
        {
            OperationKind.Invocation or OperationKind.MethodReference => site.Member() is IMethodSymbol method
            && scope.Sources.CanRead(method)
            && (
                OutArgument(site) is not null
                || (site.Parent?.Kind != OperationKind.ExpressionStatement && MayCarry(scope, method.OriginalDefinition.ReturnType, 2))
            )
                ? method
                : null,
            OperationKind.PropertyReference => site.Type.IsIn(Family.Mutable)
            && ((IPropertyReferenceOperation)site).Property.GetMethod is { } getter
            && scope.Sources.CanRead(getter)
            && !site.IsWritten()
            && Computes(scope, getter.OriginalDefinition)
                ? getter
                : null,
            _ => null,
        };

    /// <summary>The <c>out</c> argument through which a <c>Try</c> method, or a void one, gives a collection.</summary>
    [MethodImpl(Hot.Path)]
    public static IArgumentOperation? OutArgument(IOperation site)
    {
        if (site.Kind != OperationKind.Invocation || site.Type?.SpecialType is not (SpecialType.System_Boolean or SpecialType.System_Void))
            return null;

        foreach (IArgumentOperation argument in ((IInvocationOperation)site).Arguments)
        {
            if (argument.Parameter is { RefKind: RefKind.Out } parameter && parameter.OriginalDefinition.Type.IsIn(Family.Mutable))
                return argument;
        }

        return null;
    }

    /// <summary>The stock that a helper's result is at one site.</summary>
    public static Stock? Result(Scope scope, IOperation site, IMethodSymbol helper) =>
        Returned(scope, helper.OriginalDefinition, OutArgument(site)?.Parameter?.OriginalDefinition) is { } made
            ? made with
            {
                Origin = site,
                Wrapping = made.Wrapping.Push(site is IMethodReferenceOperation ? Layer.Factory : Layer.None),
            }
            : null;

    /// <summary>What a helper returns, awaited.</summary>
    public static ITypeSymbol? ResultType(IMethodSymbol helper) =>
        helper.ReturnType.IsIn(Family.Task) ? (helper.ReturnType as INamedTypeSymbol)?.TypeArguments.FirstOrDefault() : helper.ReturnType;

    /// <summary>The wrapping that a helper's return type suggests. Only its code tells the true one.</summary>
    public static Wrapping Guess(IOperation site, IMethodSymbol helper) =>
        default(Wrapping)
            .Push(
                ResultType(helper) is INamedTypeSymbol { TypeKind: TypeKind.Interface, Arity: 1 } sequence
                && sequence.TypeArguments[0].IsIn(Family.Mutable)
                    ? Layer.Element
                    : Layer.None
            )
            .Push(helper.ReturnType.IsIn(Family.Task) ? Layer.Task : Layer.None)
            .Push(site is IMethodReferenceOperation ? Layer.Factory : Layer.None);

    /// <summary>Whether a value of this type can be, or hold, something that the rules judge.</summary>
    private static bool MayCarry(Scope scope, ITypeSymbol type, int depth)
    {
        if (type is not INamedTypeSymbol named || type.SpecialType is > SpecialType.System_Object and <= SpecialType.System_UIntPtr)
            return type is IArrayTypeSymbol;

        Family family = KnownApis.FamilyOf(type);
        if ((family & (Family.Mutable | Family.Memory | Family.Lookup | Family.Regex)) != 0 || (family == Family.Holder && type.IsReferenceType))
            return true;
        if (depth == 0)
            return false;
        if ((family & (Family.Task | Family.Holder | Family.Immutable)) == 0 && type.OriginalDefinition.SpecialType != SpecialType.System_Nullable_T)
            return type.TypeKind is TypeKind.Class or TypeKind.Struct && HoldsCollection(scope, named.OriginalDefinition);

        foreach (ITypeSymbol argument in named.TypeArguments)
        {
            if (MayCarry(scope, argument, depth - 1))
                return true;
        }

        return false;
    }

    /// <summary>Most getters hand out a field, and need not be bound.</summary>
    private static bool Computes(Scope scope, IMethodSymbol getter) =>
        scope.Remember("computes", getter, 0, own =>
            own.Sources.Declaration(getter, own.Cancellation)?.DescendantNodes().Any(node => node is ArgumentListSyntax) == true
        );

    private static bool HoldsCollection(Scope scope, INamedTypeSymbol type) =>
        scope.Sources.Declares(type)
        && scope.Remember("holds", type, 0, own =>
            type.GetMembers()
                .Any(member => member is IFieldSymbol { IsStatic: false, Type: not IArrayTypeSymbol } field && MayCarry(own, field.Type, 0))
        );

    /// <summary>The summary of a helper: the worst of the new values that it returns and does not keep itself.</summary>
    private static Stock? Returned(Scope scope, IMethodSymbol helper, IParameterSymbol? result) =>
        scope.Remember("returns", (ISymbol?)result ?? helper, scope.Depth, outer =>
        {
            if (outer.CodeOf(helper) is not { } code)
                return null;

            Scope inner = outer.Deeper;
            bool IsResult(Escape escape) =>
                result is null
                    ? escape.Fate == Fate.Returned && escape.Holder.SameAs(code.IsFunction() ? helper : null)
                    : escape.Fate == Fate.InParameter && escape.Holder.SameAs(result);
            var results = new List<Stock>();
            foreach (IOperation site in code.Descendants())
            {
                IMethodSymbol? callee = Of(inner, site);
                if (
                    (callee is not null || Origins.IsOrigin(site, site.RoleOf()))
                    && KeptValues.Examine(inner, site, callee, IsResult) is var (stock, trail)
                    && !trail.Escapes.Exists(escape => escape.IsKept)
                )
                {
                    results.AddRange(
                        trail.Escapes.Where(IsResult).Take(KeptValues.MaxEscapes).Select(escape => AsReturned(inner, stock, trail, escape))
                    );
                }
            }

            Stock? worst = results
                .Where(stock => stock.Inherited is not null || stock.IsFull)
                .OrderByDescending(stock => stock.Inherited?.Severity)
                .FirstOrDefault();
            return worst is null ? null : worst with { MayBeOther = worst.MayBeOther || result is not null || MayReturnOther(inner, code, worst) };
        });

    private static Stock AsReturned(Scope scope, Stock stock, Trail trail, Escape escape)
    {
        Waste? waste = KeptValues.HasCause(stock, trail) ? KeptValues.Judge(scope, stock, trail, escape) : null;
        bool isFull = escape.Value.Views.IsEmpty && (stock.IsFull || trail.Uses.Exists(use => Cuts.IsBulkAdd(scope, use, stock.Origin)));
        return new Stock(stock.Origin, stock.Type)
        {
            Wrapping = escape.Value.Wrapping,
            IsFull = isFull && stock.Origin.RoleOf() != Role.Group,
            Length = trail.Uses.TrueForAll(use => use.Effect == Effect.Read) ? stock.Length : null,
            Doubling = waste?.Rule == DoublingCollect.Rule ? waste.Reason : null,
            Inherited = waste,
            MayBeOther = stock.MayBeOther,
        };
    }

    private static bool MayReturnOther(Scope scope, IOperation code, Stock worst) =>
        code.Descendants()
            .Any(part =>
                part is IReturnOperation { ReturnedValue: { } value }
                && part.Function() == worst.Origin.Function()
                && !Shrinking.IsMade(scope, value, worst)
            );
}
