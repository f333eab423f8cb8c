using System.Collections.Immutable;
using Microsoft.CodeAnalysis.Diagnostics;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Graphs;
using Snugcast.Analyzers.FixPlans;

namespace Snugcast.Analyzers.Profiles;

/// <summary>Reports the members that <c>Snugcast.Slack.txt</c> names. Without that file it does nothing.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class SlackProfileAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
        ImmutableArray.Create(MeasuredSlack.Descriptor);

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.RegisterCompilationStartAction(Start);
    }

    private static void Start(CompilationStartAnalysisContext start)
    {
        if (
            StoredFile.Find(start.Options, SlackProfile.Name) is not { } file
            || file.GetText(start.CancellationToken) is not { } text
            || Settings.IsOff(start.Options)
            || SlackProfile.Of(text) is not { Problem: null } profile
        )
            return;

        var cache = CompilationCache.Of(start.Compilation);
        string folder = file.Path.Substring(0, file.Path.Length - SlackProfile.Name.Length);
        var measured = new Lazy<List<MeasuredMember>>(() => new MeasuredMembers(cache, folder).In(profile));
        bool isMinor = Settings.LowersMinorFaults(start.Options, start.Compilation);
        start.RegisterSymbolAction(
            context =>
            {
                foreach (
                    MeasuredMember member in measured.Value.Where(each =>
                        each.Symbol.ContainingType.SameAs(context.Symbol)
                    )
                )
                {
                    if (
                        member.Symbol.SourceLocation() is { } name
                        && MeasuredSlack.Check(member, cache, context.CancellationToken) is { } finding
                    )
                        context.ReportDiagnostic(
                            finding
                                .SuggestedIf(isMinor)
                                .Describe(
                                    member.Symbol,
                                    name,
                                    start.Compilation,
                                    start.Options,
                                    FixPlanText.Write((FixPlan[])finding.Detail!)
                                )
                        );
                }
            },
            SymbolKind.NamedType
        );
    }
}
