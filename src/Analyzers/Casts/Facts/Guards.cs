using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Snugcast.Analyzers.Casts;

/// <summary>Decides whether the conditions around and before an operation let it run in a frame.</summary>
internal sealed class Guards
{
    private const string Attributes = "System.Diagnostics.CodeAnalysis";

    private readonly Frame _frame;
    private readonly Evaluator _evaluator;
    private Doubt _doubt;

    public Guards(Frame frame, IOperation operation)
    {
        (_frame, _evaluator) = (frame, new Evaluator(frame));
        for (IOperation inner = operation; inner.Parent is { } outer && !IsDead; inner = outer)
        {
            IsDead =
                Enters(outer, inner) == false
                || (outer is IBlockOperation or ISwitchCaseOperation && frame.Body.Guards.Before(inner).Any(earlier => Completes(earlier) == false));
        }

        if (!IsDead && frame.Supposing is null && _evaluator.Compared is { } compared)
        {
            IsDead = compared.AreContradictory(frame, operation);
            _doubt |= !IsDead && !frame.Types.IsEmpty && compared.MayBeTied(frame, operation) ? Doubt.Types : Doubt.None;
        }
    }

    public bool IsDead { get; }

    /// <summary>What a condition that could not be decided may have been testing.</summary>
    public Doubt Doubt => _doubt | _evaluator.Doubt;

    public IReadOnlyList<ITypeSymbol> TestedTypes => _evaluator.TestedTypes;

    /// <summary>Whether the guards keep out the case in which <paramref name="supposing"/> gives the values.</summary>
    public static bool Exclude(Frame frame, IOperation operation, Func<IOperation, object?> supposing) =>
        new Guards(frame with { Supposing = supposing }, operation).IsDead;

    private static bool NeverReturns(IMethodSymbol method) =>
        method.Attribute($"{Attributes}.DoesNotReturnAttribute") is not null
        || method.DeclaringSyntaxReferences.Any(part =>
            part.GetSyntax()
                is MethodDeclarationSyntax { Body.Statements: [ThrowStatementSyntax] }
                    or MethodDeclarationSyntax { ExpressionBody.Expression: ThrowExpressionSyntax }
        );

    private static bool? Either(bool? condition, Func<bool?> whenTrue, Func<bool?> whenFalse) =>
        condition is bool known ? (known ? whenTrue : whenFalse)()
        : whenTrue() is var first && first == whenFalse() ? first
        : null;

    [MethodImpl(Hot.Path)]
    private bool? Enters(IOperation outer, IOperation inner) =>
        outer switch
        {
            IConditionalOperation choice when inner != choice.Condition => _evaluator.Truth(choice.Condition) ^ (inner == choice.WhenFalse),
            IBinaryOperation { OperatorKind: BinaryOperatorKind.ConditionalAnd } both when inner == both.RightOperand => _evaluator.Truth(
                both.LeftOperand
            ),
            IBinaryOperation { OperatorKind: BinaryOperatorKind.ConditionalOr } either when inner == either.RightOperand => !_evaluator.Truth(
                either.LeftOperand
            ),
            IWhileLoopOperation { ConditionIsTop: true } loop when inner == loop.Body => _evaluator.Truth(loop.Condition),
            IForLoopOperation loop when inner == loop.Body => _evaluator.Truth(loop.Condition),
            ISwitchCaseOperation { Parent: ISwitchOperation choice } section when inner is not ICaseClauseOperation => Selects(choice, section),
            ISwitchExpressionArmOperation { Parent: ISwitchExpressionOperation choice } arm when inner == arm.Value => FirstMatch(
                choice.Value,
                choice.Arms,
                arm,
                candidate => Passes(choice.Value, candidate.Pattern, candidate.Guard)
            ),
            _ => true,
        };

    private bool? Passes(IOperation subject, IPatternOperation pattern, IOperation? guard) =>
        _evaluator.Matches(subject, pattern) & (guard is null ? true : _evaluator.Truth(guard));

    private bool? Selects(ISwitchOperation choice, ISwitchCaseOperation section)
    {
        bool? Labels(ISwitchCaseOperation candidate) => candidate.Clauses.Aggregate((bool?)false, (any, clause) => any
                | clause switch
                {
                    ISingleValueCaseClauseOperation single => _evaluator.Equality(choice.Value, single.Value),
                    IPatternCaseClauseOperation pattern => Passes(choice.Value, pattern.Pattern, pattern.Guard),
                    _ => false,
                });

        return section.Clauses.Any(clause => clause.CaseKind == CaseKind.Default)
            ? !choice.Cases.Where(other => other != section).Aggregate((bool?)false, (any, other) => any | Labels(other))
            : FirstMatch(choice.Value, choice.Cases, section, Labels);
    }

    /// <summary>Whether <paramref name="wanted"/> is the first to match. A long switch on data is not gone through for each of its arms.</summary>
    private bool? FirstMatch<T>(IOperation subject, IReadOnlyList<T> candidates, T wanted, Func<T, bool?> matches)
        where T : class
    {
        bool? own = matches(wanted);
        return own == false || (candidates.Count > 32 && _evaluator.Value(subject) is null)
            ? own
            : own & !candidates.TakeWhile(candidate => candidate != wanted).Aggregate((bool?)false, (any, earlier) => any | matches(earlier));
    }

    /// <summary>Whether control passes from a statement to the next.</summary>
    private bool? Completes(IOperation? statement) =>
        statement is null ? true
        : !_frame.Effort.Enter() ? null
        : _frame.Effort.Leave(
            statement switch
            {
                IBranchOperation { BranchKind: BranchKind.GoTo } => null,
                IReturnOperation { Kind: not OperationKind.YieldReturn } or IThrowOperation or IBranchOperation => false,
                IExpressionStatementOperation expression => Completes(expression.Operation),
                IInvocationOperation call when GuardIndex.IsCheck(call) => Returns(call),
                IBlockOperation block => AllComplete(block.Operations),
                IConditionalOperation choice => Either(
                    _evaluator.Truth(choice.Condition),
                    () => Completes(choice.WhenTrue),
                    () => Completes(choice.WhenFalse)
                ),
                ISwitchOperation choice => choice.Cases.Take(32).FirstOrDefault(section => Selects(choice, section) == true) is { } taken
                    ? Breaks(taken, choice)
                    : null,
                _ => true,
            }
        );

    private bool? AllComplete(IEnumerable<IOperation> statements) =>
        statements.Take(64).Aggregate((bool?)true, (all, statement) => all == false ? all : all & Completes(statement));

    private bool? Breaks(ISwitchCaseOperation section, ISwitchOperation choice) =>
        section.Descendants().OfType<IBranchOperation>().Any(branch => branch.Target.SameAs(choice.ExitLabel)) ? null : AllComplete(section.Body);

    private bool? Returns(IInvocationOperation call)
    {
        if (KnownApis.Of(call) is not null)
            return _evaluator.Truth(call.Argument(0));
        if (NeverReturns(call.TargetMethod))
            return false;

        foreach (IArgumentOperation argument in call.Arguments)
        {
            if (argument.Parameter?.Attribute($"{Attributes}.DoesNotReturnIfAttribute")?.ConstructorArguments is [{ Value: bool fatal }])
                return _evaluator.Truth(argument.Value) ^ fatal;
        }

        // Some other check, such as RequireInt<T>(), Require64Bit() or ThrowIfNotEqual(nint.Size, 8).
        if (call.Arguments.IsEmpty)
            _doubt |=
                Doubt.Machine
                | (Substitution.HasArgument(call.TargetMethod, Substitution.IsOpen) ? Doubt.Types : Doubt.None);
        else if (
            call.Arguments.Any(argument => !argument.Value.ConstantValue.HasValue && new Evaluator(_frame).Value(argument.Value) is not null)
            && call.Arguments.All(argument => argument.Value.ConstantValue.HasValue || new Evaluator(_frame).Value(argument.Value) is not null)
        )
            _doubt |= Doubt.Machine | Doubt.Types;
        return true;
    }
}
