using System.Collections.Concurrent;
using System.Collections.Immutable;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Text;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Graphs;
using Snugcast.Analyzers.FixPlans;
using Snugcast.Analyzers.Layouts;
using Snugcast.Analyzers.Reporting;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Locking;

/// <summary>Holds the structs of one compilation to its lock file: SNUG1018 and SNUG1019.</summary>
internal sealed class LayoutLock(CompilationCache cache, AnalyzerOptions options, LockFile file)
{
    public static readonly DiagnosticDescriptor Changed = Descriptors.Create(
        "SNUG1018",
        "A struct's layout differs from the lock file",
        Descriptors.Casts,
        DiagnosticSeverity.Warning,
        "Bytes that were written with the locked layout would now be read wrongly. Undo the change, or give "
            + "the new layout a struct of its own. If it is meant, delete the struct's entry and add it again."
    );

    public static readonly DiagnosticDescriptor Missing = Descriptors.Create(
        "SNUG1019",
        "A struct is not in the lock file",
        Descriptors.Casts,
        DiagnosticSeverity.Warning,
        "The project has a Snugcast.Layouts.txt, and other programs or stored data depend on the layout of this "
            + "struct. Until it has an entry there, a change of that layout goes unnoticed."
    );

    private const string EntryKey = "Entry";

    private static readonly SymbolDisplayFormat FullName = new(
        typeQualificationStyle: SymbolDisplayTypeQualificationStyle.NameAndContainingTypesAndNamespaces,
        genericsOptions: SymbolDisplayGenericsOptions.IncludeTypeParameters,
        miscellaneousOptions: SymbolDisplayMiscellaneousOptions.UseSpecialTypes
    );

    private readonly ConcurrentDictionary<SyntaxTree, bool> _isWritten = new();
    private readonly string? _framework = Settings.BuildProperty(options, "TargetFramework");

    /// <summary>The layouts that a diagnostic's fix writes, as an entry for its target framework.</summary>
    public static LockEntry? EntryIn(Diagnostic diagnostic) =>
        diagnostic.Properties.TryGetValue(EntryKey, out string? entry)
            ? LockFile.Of(SourceText.From($"version {LockFile.Version}\n{entry}")).Entries.FirstOrDefault()
            : null;

    public Finding? AtDeclaration(INamedTypeSymbol type, SyntaxTree tree) =>
        Change(type) ?? Unlocked(type, DeclaredForms(type, tree), []);

    /// <summary>What a use shows, beyond what is reported at the struct's declaration.</summary>
    public Finding? AtUse(StructUse use, SyntaxTree tree)
    {
        // A generic struct whose layout is known without its type arguments has one entry for all of them.
        INamedTypeSymbol type = cache.Layouts(Width.Bits64).Of(use.Type.OriginalDefinition) is null
            ? use.Type
            : use.Type.OriginalDefinition;
        List<LayoutForm> forms = Forms(type, use.IsMarshalled, tree);
        if (!type.IsDefinition || !cache.Sources.Declares(type) || HomeOf(type) is not { SourceTree: { } home })
            return Change(type) ?? Unlocked(type, forms, []);

        List<LayoutForm> declared = DeclaredForms(type, home);
        return Change(type) is null ? Unlocked(type, forms, declared) : null;
    }

    /// <summary>Null for a symbol that is all generated code, where nothing is reported.</summary>
    public Location? HomeOf(ISymbol symbol) =>
        symbol.Locations.FirstOrDefault(place => place.SourceTree is { } tree && IsWritten(tree));

    public bool IsWritten(SyntaxTree tree) =>
        _isWritten.GetOrAdd(tree, each => !Settings.LooksGenerated(options, each));

    /// <summary>The forms that a struct needs by its declaration alone.</summary>
    private List<LayoutForm> DeclaredForms(INamedTypeSymbol type, SyntaxTree tree)
    {
        if (!StructUses.DeclaresFormat(type))
            return [];

        // Whoever states a layout may mean it for the marshaller. If that one is unknown, a use that needs it says so.
        List<LayoutForm> forms = Forms(type, isMarshalled: DeclaredStruct.StatesLayout(type), tree);
        List<LayoutForm> known = forms.FindAll(form => TableOf(type, form) is not null);
        return known.Count > 0 ? known : forms;
    }

    private List<LayoutForm> Forms(INamedTypeSymbol type, bool isMarshalled, SyntaxTree tree)
    {
        Layout? layout = cache.Layouts(Width.Bits64).Of(type);
        bool isConverted = isMarshalled && layout is not null && Marshalled.IsConverted(layout);

        // Only the marshaller can give a reference a place in bytes.
        bool Applies(LayoutForm form) => form.IsMarshalled ? isConverted : !isConverted || IsFixed(layout);
        return [.. LayoutForm.All.Where(form => Applies(form) && Platforms.For(options, tree).Contains(form.Width))];
    }

    private static bool IsFixed(Layout? layout) => layout is { HasReferences: false, FreeOrder: null };

    private LayoutTable? TableOf(INamedTypeSymbol type, LayoutForm form)
    {
        SymbolLayouts layouts = cache.Layouts(form.Width);
        Layout? layout = layouts.Of(type);
        layout = form.IsMarshalled && layout is not null ? layouts.Marshalled.Of(layout) : layout;
        return IsFixed(layout) ? LayoutTable.Of(layout!) : null;
    }

    private Finding? Change(INamedTypeSymbol type)
    {
        if (file.Find(type.ToDisplayString(FullName), _framework) is not { } entry)
            return null;

        LayoutForm[] forms = [.. LayoutForm.All.Where(entry.Tables.ContainsKey)];
        foreach (LayoutForm form in forms)
        {
            if (TableOf(type, form) is not { } now)
                return new(
                    Changed,
                    $"'{type.Name}' is locked, but {WhyUnknown(type, form)}. Correct it, or delete its entry in "
                        + $"{LockFile.Name}"
                );

            if (LayoutChange.Between(entry.Tables[form], now, type.Name) is { } change)
            {
                string where =
                    form.IsMarshalled ? "When marshalled, "
                    : form != forms[0] ? $"On {form}, "
                    : "";
                return new Finding(
                    Changed,
                    $"{where}{change.Text}. Correct the struct or, if the format is meant to change, delete its "
                        + $"entry in {LockFile.Name}"
                )
                {
                    Detail = Present(type, forms),
                }.Also(change.Field.SourceLocation());
            }
        }

        return null;
    }

    private Finding? Unlocked(INamedTypeSymbol type, List<LayoutForm> needed, List<LayoutForm> reportedElsewhere)
    {
        LockEntry? entry = file.Find(type.ToDisplayString(FullName), _framework);
        List<LayoutForm> missing =
        [
            .. needed.Except(reportedElsewhere).Where(form => entry?.Tables.ContainsKey(form) != true),
        ];
        if (missing.Count == 0)
            return null;

        LockEntry present = Present(type, missing);
        string what = entry is null && reportedElsewhere.Count == 0 ? "no entry" : $"no {missing[0]} layout";
        return present.Tables.Count == 0
            ? new(
                Missing,
                $"'{type.Display()}' cannot be locked, since {WhyUnknown(type, missing[0])}. Declare a struct "
                    + "of a fixed layout, or suppress this"
            )
            : new(
                Missing,
                $"'{type.Display()}' has {what} in {LockFile.Name}, so a change of its layout would go "
                    + "unnoticed. Let this warning's fix add it"
            )
            {
                Detail = present,
            };
    }

    private LockEntry Present(INamedTypeSymbol type, IEnumerable<LayoutForm> forms)
    {
        var entry = new LockEntry(type.ToDisplayString(FullName), _framework);
        foreach (LayoutForm form in forms)
        {
            if (TableOf(type, form) is { } table)
                entry.Tables[form] = table;
        }

        return entry;
    }

    private string WhyUnknown(INamedTypeSymbol type, LayoutForm form)
    {
        SymbolLayouts layouts = cache.Layouts(form.Width);
        return layouts.Of(type) switch
        {
            null when layouts.UnknownField(type) is { } field =>
                $"the layout of '{field.Type.Display()}' in '{field.Shown()}' is unknown",
            null => "its layout is unknown",
            _ when form.IsMarshalled => "its marshalled layout is unknown, or depends on the operating system",
            { HasReferences: true } => "it holds a reference",
            _ => "the runtime chooses the order of its fields",
        };
    }

    public static ImmutableDictionary<string, string?> Properties(Finding finding) =>
        finding.Detail is LockEntry entry
            ? ImmutableDictionary<string, string?>.Empty.Add(EntryKey, entry.ToString())
            : ImmutableDictionary<string, string?>.Empty;
}
