using System.Collections.Immutable;
using Microsoft.CodeAnalysis.Diagnostics;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Graphs;
using Snugcast.Analyzers.Reporting;

namespace Snugcast.Analyzers.Locking;

/// <summary>Holds a project's structs to its <c>Snugcast.Layouts.txt</c>. Without that file it does nothing.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class LayoutLockAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
        ImmutableArray.Create(LayoutLock.Changed, LayoutLock.Missing);

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();

        // The compiler takes a LibraryImport method for generated code, so generated files are left out by hand.
        context.ConfigureGeneratedCodeAnalysis(
            GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics
        );
        context.RegisterCompilationStartAction(Start);
    }

    private static void Start(CompilationStartAnalysisContext start)
    {
        if (
            StoredFile.Find(start.Options, LockFile.Name)?.GetText(start.CancellationToken) is not { } text
            || Settings.IsOff(start.Options)
            || LockFile.Of(text) is not { Problem: null } file
        )
            return;

        var cache = CompilationCache.Of(start.Compilation);
        var layoutLock = new LayoutLock(cache, start.Options, file);
        var driver = new LockDriver(cache, start.Options, layoutLock);

        void Report(Finding? finding, ISymbol member, Location location, Action<Diagnostic> report)
        {
            if (finding is not null)
                report(
                    finding.Describe(member, location, start.Compilation, start.Options, LayoutLock.Properties(finding))
                );
        }

        void CheckSignature(IMethodSymbol method, Action<Diagnostic> report)
        {
            foreach (StructUse use in StructUses.InSignature(method).Distinct())
            {
                if (layoutLock.HomeOf(method) is { SourceTree: { } tree } name)
                    Report(layoutLock.AtUse(use, tree), method, name, report);
            }
        }

        start.RegisterSymbolAction(
            context =>
            {
                if (
                    context.Symbol is INamedTypeSymbol { TypeKind: TypeKind.Struct } type
                    && layoutLock.HomeOf(type) is { SourceTree: { } tree } name
                )
                    Report(layoutLock.AtDeclaration(type, tree), type, name, context.ReportDiagnostic);
            },
            SymbolKind.NamedType
        );
        start.RegisterSymbolAction(
            context => CheckSignature((IMethodSymbol)context.Symbol, context.ReportDiagnostic),
            SymbolKind.Method
        );
        start.RegisterOperationAction(
            context => CheckSignature(((ILocalFunctionOperation)context.Operation).Symbol, context.ReportDiagnostic),
            OperationKind.LocalFunction
        );
        start.RegisterOperationBlockAction(context =>
        {
            foreach (
                IOperation code in Driver.CodeOf(context).Where(code => layoutLock.IsWritten(code.Syntax.SyntaxTree))
            )
                driver.Analyze(code, context.OwningSymbol, context.CancellationToken).ForEach(context.ReportDiagnostic);
        });
    }
}
