using System.Collections.Immutable;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Text;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Locking;
using Snugcast.Analyzers.Profiles;
using Snugcast.Analyzers.Reporting;

namespace Snugcast.Analyzers.Configuration;

/// <summary>SNUG0001: reports each illegal value once, at the start of the first file that it applies to.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class ConfigurationAnalyzer : DiagnosticAnalyzer
{
    private static readonly DiagnosticDescriptor Rule = Descriptors.Create(
        "SNUG0001",
        "A Snugcast setting has an illegal value",
        Descriptors.Configuration,
        DiagnosticSeverity.Warning,
        "The value is ignored, so the analyzer does not do what the setting was meant to ask for. "
            + "SnugcastMode takes default, strict or off; snugcast.platforms takes 64-bit, "
            + "32-bit or both; and snugcast.keeping_methods takes full names of methods."
    );

    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = ImmutableArray.Create(Rule);

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.RegisterCompilationStartAction(start =>
        {
            if (Settings.IsOff(start.Options))
                return;

            var homes = new Lazy<ILookup<SyntaxTree, Mistake>>(() => Homes(start.Compilation, start.Options));
            start.RegisterAdditionalFileAction(CheckStoredFile);
            start.RegisterSyntaxTreeAction(file =>
            {
                foreach (Mistake mistake in Problems(start.Options, file.Tree).Any() ? homes.Value[file.Tree] : [])
                    file.ReportDiagnostic(
                        Describe(
                            start.Options,
                            Location.Create(file.Tree, new TextSpan(0, 0)),
                            mistake.Message,
                            mistake.Properties
                        )
                    );
            });
        });
    }

    /// <summary>
    /// A file that looks generated is passed over while there is another, since nothing is reported in it.
    /// </summary>
    private static ILookup<SyntaxTree, Mistake> Homes(Compilation compilation, AnalyzerOptions options) =>
        compilation
            .SyntaxTrees.OrderBy(tree => Settings.LooksGenerated(options, tree))
            .SelectMany(tree => Problems(options, tree).Select(mistake => (Tree: tree, Mistake: mistake)))
            .GroupBy(problem => problem.Mistake, (_, files) => files.First())
            .ToLookup(problem => problem.Tree, problem => problem.Mistake);

    private static Diagnostic Describe(
        AnalyzerOptions options,
        Location place,
        string message,
        ImmutableDictionary<string, string?>? properties = null
    ) =>
        Diagnostic.Create(
            Rule,
            place,
            Settings.Raised(options, Rule.DefaultSeverity),
            additionalLocations: null,
            properties,
            message
        );

    private static void CheckStoredFile(AdditionalFileAnalysisContext context)
    {
        AdditionalText file = context.AdditionalFile;
        bool isLock = StoredFile.IsNamed(file.Path, LockFile.Name);
        if (
            !(isLock || StoredFile.IsNamed(file.Path, SlackProfile.Name))
            || file.GetText(context.CancellationToken) is not { } text
        )
            return;

        if ((isLock ? LockFile.Of(text).Problem : SlackProfile.Of(text).Problem) is var (line, reason))
        {
            var place = Location.Create(file.Path, line.Span, text.Lines.GetLinePositionSpan(line.Span));
            context.ReportDiagnostic(
                Describe(
                    context.Options,
                    place,
                    $"{Path.GetFileName(file.Path)} is ignored, since line {line.LineNumber + 1} {reason}"
                )
            );
        }
    }

    private static IEnumerable<Mistake> Problems(AnalyzerOptions options, SyntaxTree tree)
    {
        if (
            Settings.BuildProperty(options, "SnugcastMode") is { } mode
            && mode.ToUpperInvariant() is not ("DEFAULT" or "STRICT" or "OFF")
        )
            yield return new("SnugcastMode", mode, "'default', 'strict' or 'off'", Mistake.NearestMode(mode));
        if (Settings.BuildProperty(options, Settings.WarningsAsErrors) is { } flag && !bool.TryParse(flag, out _))
            yield return new(Settings.WarningsAsErrors, flag, "'true' or 'false'", Nearest: null);

        if (Array.Find(Settings.Items(options, tree, Platforms.Key), name => !Platforms.IsLegal(name)) is { } platform)
            yield return new(
                Platforms.Key,
                platform,
                $"'{Platforms.Wide}', '{Platforms.Narrow}' or both, with a comma between",
                Platforms.Nearest(platform)
            );
        if (
            Array.Find(Settings.Items(options, tree, Settings.KeepingMethods), name =>
                !Mistake.IsQualifiedName(name)
            ) is
            { } method
        )
            yield return new(
                Settings.KeepingMethods,
                method,
                "full names of methods, such as 'MyApp.Cache.Put', with commas between",
                Mistake.NearestName(method)
            );
    }
}
