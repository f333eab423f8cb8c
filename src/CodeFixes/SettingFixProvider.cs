using System.Collections.Immutable;
using System.Composition;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.Text;
using Snugcast.Analyzers.Configuration;

namespace Snugcast.CodeFixes;

/// <summary>
/// Puts the nearest legal value in place of an illegal one, in the <c>.editorconfig</c> or global config that sets it.
/// </summary>
[ExportCodeFixProvider(LanguageNames.CSharp, Name = nameof(SettingFixProvider))]
[Shared]
public sealed class SettingFixProvider : CodeFixProvider
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ImmutableArray.Create("SNUG0001");

    /// <summary>Each mistake is reported once, so there is nothing to repeat.</summary>
    public override FixAllProvider? GetFixAllProvider() => null;

    /// <inheritdoc/>
    public override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        foreach (Diagnostic diagnostic in context.Diagnostics)
        {
            if (!diagnostic.Properties.TryGetValue(nameof(Mistake.Nearest), out string? nearest) || nearest is null)
                continue;

            var item = new Regex(
                $@"(?<=^\s*(?:build_property\.)?{Regex.Escape(diagnostic.Properties[nameof(Mistake.Key)]!)}\s*[=:](?:[^#;]*,)?\s*){Regex.Escape(diagnostic.Properties[nameof(Mistake.Value)]!)}(?=\s*(?:$|[,#;]))",
                RegexOptions.IgnoreCase
            );
            Solution changed = context.Document.Project.Solution;

            // The build writes the project's properties to a config of its own, which is no place for an edit.
            foreach (
                TextDocument config in context.Document.Project.AnalyzerConfigDocuments.Where(each =>
                    !each.Name.Contains("GeneratedMSBuildEditorConfig")
                )
            )
            {
                SourceText text = await config.GetTextAsync(context.CancellationToken).ConfigureAwait(false);
                TextChange[] changes =
                [
                    .. text.Lines.SelectMany(line =>
                        item.Matches(line.ToString())
                            .Cast<Match>()
                            .Select(found => new TextChange(
                                new TextSpan(line.Start + found.Index, found.Length),
                                nearest
                            ))
                    ),
                ];
                changed =
                    changes.Length == 0
                        ? changed
                        : changed.WithAnalyzerConfigDocumentText(config.Id, text.WithChanges(changes));
            }

            if (changed != context.Document.Project.Solution)
                context.RegisterCodeFix(
                    CodeAction.Create($"Use '{nearest}'", _ => Task.FromResult(changed), nearest),
                    diagnostic
                );
        }
    }
}
