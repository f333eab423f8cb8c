using System.Runtime.CompilerServices;
using Snugcast.Analyzers.Layouts;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Casts;

/// <summary>What the cast rules remember of one compilation, for as long as its analysis runs.</summary>
internal sealed class CastContext
{
    private readonly SymbolLayouts _wide,
        _narrow;
    private readonly ConditionalWeakTable<IOperation, Body> _bodies = new();
    private readonly ConditionalWeakTable<Layout, ILookup<string, Field>> _fields = new();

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

    public Substitution NoTypes { get; }

    public Callees Callees { get; }

    public MemberValues MemberValues { get; }

    public ViewClasses Views { get; }

    public Wrappers Wrappers { get; }

    public SymbolLayouts Layouts(Width width) => width == Width.Bits64 ? _wide : _narrow;

    public Body BodyOf(IOperation operation) => _bodies.GetValue(operation.Ancestors().LastOrDefault() ?? operation, static root => new Body(root));

    public Field? FieldNamed(Layout layout, string name) =>
        _fields.GetValue(layout, static owner => owner.Fields.ToLookup(field => field.Name))[name].FirstOrDefault();
}
