using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Snugcast.Analyzers.Layouts;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Casts;

/// <summary>What the cast rules remember of one compilation, for as long as its analysis runs.</summary>
internal sealed class CastContext
{
    /// <summary>An entry dies with its compilation.</summary>
    private static readonly ConditionalWeakTable<Compilation, CastContext> Shared = new();

    private readonly SymbolLayouts _wide,
        _narrow;
    private readonly ConditionalWeakTable<IOperation, Body> _bodies = new();
    private readonly ConditionalWeakTable<Layout, ILookup<string, Field>> _fields = new();
    private readonly ConcurrentDictionary<Question, object?> _answers = new();

    public CastContext(Compilation compilation)
    {
        Compilation = compilation;
        (_wide, _narrow) = (new SymbolLayouts(compilation, Width.Bits64), new SymbolLayouts(compilation, Width.Bits32));
        NoTypes = new Substitution(compilation, []);
        Callees = new Callees(compilation);
        MemberValues = new MemberValues(Callees);
        Views = new ViewClasses(compilation, Callees);
        Wrappers = new Wrappers(this);
    }

    public Compilation Compilation { get; }

    /// <summary>Whether the suggestions run on this compilation too. It only decides who does the work.</summary>
    public bool WantsObligations { get; set; }

    public Substitution NoTypes { get; }

    public Callees Callees { get; }

    public MemberValues MemberValues { get; }

    public ViewClasses Views { get; }

    public Wrappers Wrappers { get; }

    /// <summary>The one context of a compilation, so that the two cast analyzers bind and index its code once between them.</summary>
    public static CastContext Of(Compilation compilation) => Shared.GetValue(compilation, static key => new CastContext(key));

    public SymbolLayouts Layouts(Width width) => width == Width.Bits64 ? _wide : _narrow;

    public Body BodyOf(IOperation operation) => _bodies.GetValue(operation.Root(), static root => new Body(root));

    /// <summary>Answers a question about two layouts once. A program casts between few types, many times over.</summary>
    public T Remember<T>(string question, Layout first, Layout second, int variant, Func<T> answer)
    {
        var key = new Question(question, (first, second), variant);
        return (T)(_answers.TryGetValue(key, out object? known) ? known : _answers.GetOrAdd(key, answer()))!;
    }

    public Field? FieldNamed(Layout layout, string name) =>
        _fields.GetValue(layout, static owner => owner.Fields.ToLookup(field => field.Name))[name].FirstOrDefault();
}
