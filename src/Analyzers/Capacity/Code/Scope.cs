using System.Collections.Concurrent;
using Microsoft.CodeAnalysis.Diagnostics;
using Snugcast.Analyzers.Configuration;

namespace Snugcast.Analyzers.Capacity;

/// <summary>What the capacity rules know about one compilation. It lives as long as that compilation's analysis.</summary>
internal sealed class Knowledge(Compilation compilation, AnalyzerOptions options)
{
    public Compilation Compilation => compilation;

    public AnalyzerOptions Options => options;

    public Sources Sources { get; } = new(compilation);

    public ConcurrentDictionary<Question, object?> Answers { get; } = new();
}

/// <summary>One look at one site: the shared knowledge, and how many calls deep the look may still go.</summary>
internal readonly record struct Scope(Knowledge Knowledge, int Depth, CancellationToken Cancellation)
{
    public const int MaxDepth = 5;

    public Sources Sources => Knowledge.Sources;

    public Scope Deeper => this with { Depth = Depth - 1 };

    public Body BodyOf(IOperation operation) => Sources.BodyOf(operation, Cancellation);

    public IOperation Resolve(IOperation expression) =>
        expression.Bare() is ILocalReferenceOperation ? BodyOf(expression).Resolve(expression) : expression.Bare();

    public IOperation? CodeOf(IMethodSymbol method) => Depth > 0 ? Sources.CodeOf(method, Cancellation) : null;

    /// <summary>Answers a question once. The depth belongs in <paramref name="variant"/> wherever the answer depends on it.</summary>
    public T Remember<T>(string question, object subject, int variant, Func<Scope, T> answer)
    {
        var key = new Question(question, subject, variant);
        return (T)(Knowledge.Answers.TryGetValue(key, out object? known) ? known : Knowledge.Answers.GetOrAdd(key, answer(this)))!;
    }

    /// <summary>Whether the user lists the method under <c>snugcast.keeping_methods</c>.</summary>
    public bool IsKeepingMethod(IMethodSymbol method, SyntaxTree tree)
    {
        string[] listed = Remember("keeping methods", tree, 0, scope => Settings.Items(scope.Knowledge.Options, tree, Settings.KeepingMethods));
        return listed.Length > 0
            && listed.Contains(
                DottedName(method.MethodKind == MethodKind.Constructor ? method.ContainingType : method),
                StringComparer.OrdinalIgnoreCase
            );
    }

    private static string DottedName(ISymbol symbol) =>
        symbol.ContainingSymbol is null or INamespaceSymbol { IsGlobalNamespace: true }
            ? symbol.Name
            : $"{DottedName(symbol.ContainingSymbol)}.{symbol.Name}";
}
