using Snugcast.Analyzers.Casts.Rules;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow.Code;
using Snugcast.Analyzers.Layouts;
using Snugcast.Analyzers.Repairs;
using Snugcast.Analyzers.Reports;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Casts;

/// <summary>Finds the layouts that <c>[Plain]</c> and <c>[SameLayoutAs]</c> promise, and has each checked on each width.</summary>
internal sealed class Contracts(Codebase codebase, IReadOnlyList<Width> widths, CancellationToken cancellation)
{
    /// <summary>The cheap test: whether a member or a type around it has a <c>[Plain]</c> type parameter.</summary>
    public static bool Constrains(ISymbol member) => Substitution.BindingsOf(member).Any(binding => IsPlain(binding.Parameter));

    public Fault? OfDeclaration(INamedTypeSymbol type)
    {
        if (IsPlain(type) && Plain(type, $"'{type.Display()}' is declared [Plain]") is { } broken)
            return broken;

        return type.GetAttributes()
            .Where(attribute => attribute.AttributeClass.Is("Snugcast.SameLayoutAsAttribute"))
            .Select(attribute =>
                attribute.ConstructorArguments is [{ Kind: TypedConstantKind.Type, Value: ITypeSymbol other }]
                    ? OnEachWidth(layouts =>
                        layouts.Of(type, cancellation) is { } own && layouts.Of(other, cancellation) is { } theirs
                            ? BrokenContract.NotSameLayout(type, own, other, theirs)
                            : null
                    )
                    : null
            )
            .Concat(type.Interfaces.Append(type.BaseType).Where(parent => parent is { IsGenericType: true }).Select(parent => OfUse(parent!)))
            .FirstOrDefault(fault => fault is not null);
    }

    /// <summary>The type arguments of a constructed method, of a member of a constructed type, or of such a type.</summary>
    public Fault? OfUse(ISymbol constructed) =>
        Substitution
            .BindingsOf(constructed)
            .Where(binding => IsPlain(binding.Parameter) && !(binding.Argument is ITypeParameterSymbol && IsPlain(binding.Argument)))
            .Select(binding => (Promise: $"'{binding.Parameter.Name}' of '{binding.Parameter.ContainingSymbol.Name}' must be [Plain]", binding.Argument))
            .Select(use =>
                Plain(use.Argument, use.Promise)
                ?? (
                    use.Argument is not IErrorTypeSymbol && codebase.Layouts(widths[0]).Of(use.Argument, cancellation) is null
                        ? new Fault(OpenTypes.Rule, $"{use.Promise}, but the layout of '{use.Argument.Display()}' is unknown here. Mark it [Plain] too")
                        : null
                )
            )
            .OfType<Fault>()
            .OrderBy(fault => fault.IsObligation)
            .FirstOrDefault();

    private static bool IsPlain(ITypeSymbol type) => type.Attribute(SymbolLayouts.PlainAttribute) is not null;

    private Fault? Plain(ITypeSymbol type, string promise) =>
        OnEachWidth(layouts => layouts.Of(type, cancellation) is { } layout ? BrokenContract.NotPlain(type, layout, promise) : null) is { } fault
            ? fault with
            {
                Repairs = Holes.Declare(codebase, type)?.Properties,
            }
            : null;

    private Fault? OnEachWidth(Func<SymbolLayouts, Fault?> check) =>
        widths
            .Select(width =>
                check(codebase.Layouts(width)) is { } fault
                    ? width == widths[0]
                        ? fault
                        : fault with
                        {
                            Message = $"On 32-bit only: {fault.Message}",
                        }
                    : null
            )
            .FirstOrDefault(fault => fault is not null);
}
