using Snugcast.Analyzers.Casts.Rules;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Reporting;

namespace Snugcast.Analyzers.Declarations;

/// <summary>A generic method, a member of a generic type, or such a type as a base, with its type arguments.</summary>
internal sealed record GenericUse(ISymbol Constructed)
{
    /// <summary>The cheap test: whether a member or a type around it has a <c>[Plain]</c> type parameter.</summary>
    public bool IsRestricted =>
        Substitution.BindingsOf(Constructed).Any(binding => BrokenContract.IsPlain(binding.Parameter));
}

/// <summary>
/// SNUG1014: a <c>[Plain]</c> type parameter is given a type that is not. If its layout is unknown, that is SNUG1103.
/// </summary>
internal sealed class NotPlainArgument() : Rule<GenericUse>(BrokenContract.Descriptor)
{
    protected override Finding? Check(GenericUse use, Trace trace) =>
        (
            from binding in Substitution.BindingsOf(use.Constructed)
            where
                BrokenContract.IsPlain(binding.Parameter)
                && !(binding.Argument is ITypeParameterSymbol && BrokenContract.IsPlain(binding.Argument))
            let finding = Check(binding.Parameter, binding.Argument, trace)
            where finding is not null
            orderby finding.IsObligation
            select finding
        ).FirstOrDefault();

    private static Finding? Check(ITypeSymbol parameter, ITypeSymbol argument, Trace trace)
    {
        string promise = $"'{parameter.Name}' of '{parameter.ContainingSymbol.Name}' must be [Plain]";
        return argument is not IErrorTypeSymbol && trace.LayoutOf(argument) is null
            ? new(
                OpenTypes.Descriptor,
                $"{promise}, but the layout of '{argument.Display()}' is unknown here. Mark it [Plain] too"
            )
            : BrokenContract.NotPlain(argument, trace, promise, $"'{argument.Display()}'");
    }
}
