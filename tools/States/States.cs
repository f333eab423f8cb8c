using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Snugcast.Analyzers.Capacity;
using Snugcast.Analyzers.Casts;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Graphs;
using Snugcast.Analyzers.Reporting;

namespace Snugcast.Tools;

/// <summary>Prints what the engine knows at each block.</summary>
internal static class States
{
    /// <summary>Runs the members and checks the types of one name as one half of the rules would, reruns included. False if there is none.</summary>
    public static bool Print(Compilation compilation, string name, bool forCapacity, TextWriter output, CancellationToken cancellation = default)
    {
        var cache = CompilationCache.Of(compilation);
        var options = new AnalyzerOptions([]);
        Driver driver = forCapacity ? new CapacityDriver(cache, options) : new CastDriver(cache, options);
        bool isFound = false;
        foreach (SyntaxNode code in Symbols.TypesIn(compilation.Assembly.GlobalNamespace).SelectMany(cache.Sources.CodeIn).Distinct())
        {
            if (cache.Sources.MemberOf(code, cancellation) is { } member && member.Name == name && cache.GraphOf(code, cancellation) is { } graph)
            {
                driver
                    .Find(member, graph, isThorough: true, cancellation, output)
                    .ForEach(finding => Print(finding, output));
                isFound = true;
            }
        }

        var declarations = new DeclarationDriver(cache, options, file => Platforms.For(options, file), reportsObligations: false) { Log = output };
        foreach (INamedTypeSymbol type in Symbols.TypesIn(compilation.Assembly.GlobalNamespace).Where(each => each.Name == name && !forCapacity))
        {
            if (declarations.Check(type, type.Locations[0].SourceTree!, cancellation) is { } finding)
                Print(finding, output);
            isFound = true;
        }
        return isFound;
    }

    private static void Print(Finding finding, TextWriter output) =>
        output.WriteLine($"{finding.Descriptor.Id}{(finding.IsUnproved ? " (unproved)" : "")}: {finding.Message.Replace(Finding.Where, "", StringComparison.Ordinal)}");
}
