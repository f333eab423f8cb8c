using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Layouts;

namespace Snugcast.Analyzers.Engine.Graphs;

/// <summary>What is asked of a method, a field or a property at each of its uses.</summary>
internal sealed class Member(ISymbol symbol, Sources sources)
{
    private const string Attributes = "System.Diagnostics.CodeAnalysis";

    private Checks? _checks;
    private bool? _isShort,
        _isConditional;

    /// <summary>The definition.</summary>
    public ISymbol Symbol => symbol;

    public Api? Api { get; } = KnownApis.Of(symbol);

    /// <summary>Whether this compilation declares it.</summary>
    public bool IsOwn { get; } = sources.Declares(symbol);

    public bool IsFramework { get; } = !sources.Declares(symbol) && symbol.IsFramework();

    /// <summary>
    /// Whether a call of it may end in any method of the program: it is a delegate, or the user's own virtual method.
    /// </summary>
    public bool MayRunAnyCode =>
        symbol is IMethodSymbol method
        && Code is null
        && (
            method.MethodKind == MethodKind.DelegateInvoke
            || (!IsFramework && (method.IsAbstract || method.IsVirtual || method.IsOverride))
        );

    /// <summary>Whether it is a field, or a property that only stands for one.</summary>
    public bool IsFieldLike { get; } =
        symbol is IFieldSymbol
        || (symbol is IPropertySymbol property && sources.Declares(symbol) && sources.IsAutomatic(property));

    /// <summary>The declaration of a method that can be inlined. That of a primary constructor is its type's.</summary>
    public SyntaxNode? Code { get; } =
        symbol is IMethodSymbol { MethodKind: not (MethodKind.LocalFunction or MethodKind.AnonymousFunction) } method
        && sources.CanRead(method)
            ? sources.Declaration(method)
            : null;

    /// <summary>Whether a value may be followed into it. A primary constructor has little code of its own.</summary>
    public bool IsShort => _isShort ??= Code is TypeDeclarationSyntax || (Code is not null && sources.IsSmall(Code));

    /// <summary>Whether it is a field of a union, which a write to another field changes.</summary>
    public bool SharesBytes { get; } =
        symbol is IFieldSymbol { IsStatic: false, ContainingType: { IsValueType: true } owner }
        && DeclaredStruct.IsExplicit(owner);

    /// <summary>Whether only a constructor or an initializer can assign it.</summary>
    public bool IsFixed =>
        symbol is IFieldSymbol { IsReadOnly: true } || (IsFieldLike && symbol is IPropertySymbol { SetMethod: null });

    /// <summary>Whether all the code that can assign it is in its own type.</summary>
    public bool IsPrivate =>
        IsOwn
        && IsFieldLike
        && (
            IsFixed || ((symbol as IPropertySymbol)?.SetMethod ?? symbol).DeclaredAccessibility == Accessibility.Private
        );

    /// <summary>For a field, the members that may assign it, once they have been asked for.</summary>
    public List<SyntaxNode>? Writers { get; set; }

    public bool NeverReturns => (_checks ??= ReadChecks()).NeverReturns;

    /// <summary>The parameter that decides whether a method returns, and the value on which it does not.</summary>
    public (int Ordinal, bool Fatal)? Demand => (_checks ??= ReadChecks()).Demand;

    /// <summary>Whether it is a <c>[Conditional]</c> method, and none of its symbols is defined for a call.</summary>
    public bool IsOmittedAt(IOperation call) =>
        (_isConditional ??= symbol is IMethodSymbol { ReturnsVoid: true, IsConditional: true })
        && !IsDefinedIn(call.Syntax.SyntaxTree);

    private bool IsDefinedIn(SyntaxTree file) =>
        symbol
            .GetAttributes()
            .Any(attribute =>
                attribute.AttributeClass.Is("System.Diagnostics.ConditionalAttribute")
                && attribute.ConstructorArguments is [{ Value: string name }]
                && file.Defines(name)
            );

    private Checks ReadChecks()
    {
        var method = (IMethodSymbol)symbol;
        foreach (IParameterSymbol parameter in method.Parameters)
        {
            if (
                parameter.Type.SpecialType == SpecialType.System_Boolean
                && parameter.Attribute($"{Attributes}.DoesNotReturnIfAttribute")?.ConstructorArguments
                    is [{ Value: bool fatal }]
            )
                return new(false, (parameter.Ordinal, fatal));
        }

        return new(
            Code
                is MethodDeclarationSyntax { Body.Statements: [ThrowStatementSyntax] }
                    or MethodDeclarationSyntax { ExpressionBody.Expression: ThrowExpressionSyntax }
                || method.Attribute($"{Attributes}.DoesNotReturnAttribute") is not null,
            null
        );
    }

    private sealed record Checks(bool NeverReturns, (int, bool)? Demand);
}
