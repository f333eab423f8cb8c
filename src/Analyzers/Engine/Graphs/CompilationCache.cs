using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Layouts;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Engine.Graphs;

/// <summary>
/// What the engine remembers of one compilation. It is safe for threads, and dies with the compilation.
/// </summary>
internal sealed class CompilationCache
{
    private static readonly ConditionalWeakTable<Compilation, CompilationCache> Shared = new();

    private readonly SymbolLayouts _wide,
        _narrow;
    private readonly ConcurrentDictionary<SyntaxNode, MethodGraph?> _graphs = new();
    private readonly ConcurrentDictionary<ISymbol, Member> _members = new(SameObject.Comparer);
    private readonly ConcurrentDictionary<object, object?> _answers = new();

    private readonly ConcurrentDictionary<Layout, bool> _varies = new();
    private long _operations;

    public CompilationCache(Compilation compilation)
    {
        Compilation = compilation;
        (_wide, _narrow) = (new SymbolLayouts(compilation, Width.Bits64), new SymbolLayouts(compilation, Width.Bits32));
        NoTypes = new Substitution(compilation, []);
        Sources = new Sources(compilation);
        SyntaxSummaries = new SyntaxSummaries(compilation, Sources);
        Views = new ViewClasses(compilation, Sources);
    }

    public Compilation Compilation { get; }

    /// <summary>Scales the budget of each member.</summary>
    public double BudgetShare { get; init; } = 1;

    /// <summary>What all members have cost so far.</summary>
    public long Operations => Interlocked.Read(ref _operations);

    public Substitution NoTypes { get; }

    public Sources Sources { get; }

    public SyntaxSummaries SyntaxSummaries { get; }

    public ViewClasses Views { get; }

    public ITypeSymbol Byte => field ??= Compilation.GetSpecialType(SpecialType.System_Byte);

    /// <summary>The analyzers share one, so that a callee is bound once between them.</summary>
    public static CompilationCache Of(Compilation compilation) =>
        Shared.GetValue(compilation, static key => new CompilationCache(key));

    public SymbolLayouts Layouts(Width width) => width == Width.Bits64 ? _wide : _narrow;

    /// <summary>Whether a type, which has this layout on one width, has other offsets on the other.</summary>
    public bool VariesWithWidth(ITypeSymbol type, Layout layout, CancellationToken cancellation) =>
        _varies.TryGetValue(layout, out bool known)
            ? known
            : _varies[layout] = !Overlay.HaveSameOffsets(layout, _narrow.Of(type, cancellation));

    /// <summary>Starts the budget of one member.</summary>
    public Budget NewBudget(CancellationToken cancellation) => new(BudgetShare, cancellation);

    /// <summary>Counts what a member has cost, once its analysis is over.</summary>
    public void Close(Budget budget) => Interlocked.Add(ref _operations, budget.Spent);

    [MethodImpl(Hot.Path)]
    public Member Describe(ISymbol symbol)
    {
        symbol = symbol.OriginalDefinition;
        return _members.TryGetValue(symbol, out Member? known)
            ? known
            : _members.GetOrAdd(symbol, new Member(symbol, Sources));
    }

    /// <summary>The graph of code that the compiler has bound already.</summary>
    public MethodGraph? GraphOf(IOperation code, CancellationToken cancellation) =>
        _graphs.TryGetValue(code.Syntax, out MethodGraph? known)
            ? known
            : _graphs.GetOrAdd(code.Syntax, MethodGraph.Of(code, cancellation));

    public MethodGraph? GraphOf(SyntaxNode? code, CancellationToken cancellation) =>
        code is null ? null
        : _graphs.TryGetValue(code, out MethodGraph? known) ? known
        : _graphs.GetOrAdd(
            code,
            MethodGraph.Of(Sources.ModelOf(code.SyntaxTree).GetOperation(code, cancellation), cancellation)
        );

    /// <summary>The code of the members of a field's type.</summary>
    public List<SyntaxNode> CodeAround(ISymbol field) =>
        Remember(field.ContainingType.OriginalDefinition, () => Sources.CodeIn(field.ContainingType).ToList());

    /// <summary>Those of them that assign something of its name, constructors aside.</summary>
    public List<SyntaxNode> WritersOf(Member field) =>
        field.Writers ??= CodeAround(field.Symbol)
            .FindAll(code =>
                code is not ConstructorDeclarationSyntax
                && SyntaxSummaries.Of(code).Assigned.Contains(field.Symbol.Name)
            );

    /// <summary>Answers a question once. The key is anything that compares by value.</summary>
    public T Remember<T>(object question, Func<T> answer) =>
        (T)(_answers.TryGetValue(question, out object? known) ? known : _answers.GetOrAdd(question, answer()))!;
}
