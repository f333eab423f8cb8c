using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Snugcast.Analyzers.Capacity;
using Snugcast.Analyzers.Casts;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow.Code;
using Snugcast.Analyzers.Reports;

namespace Snugcast.Tools;

/// <summary>Prints what the engine knows at each block.</summary>
internal static class States
{
    /// <summary>Runs the members and checks the types of one name as one half of the rules would, reruns included. False if there is none.</summary>
    public static bool Print(Compilation compilation, string name, bool forCapacity, TextWriter output, CancellationToken cancellation = default)
    {
        var codebase = Codebase.Of(compilation);
        var options = new AnalyzerOptions([]);
        Examiner examiner = forCapacity ? new CapacityExaminer(codebase, options) : new CastExaminer(codebase, options);
        bool isFound = false;
        foreach (SyntaxNode code in Symbols.TypesIn(compilation.Assembly.GlobalNamespace).SelectMany(codebase.Sources.CodeIn).Distinct())
        {
            if (codebase.Sources.MemberOf(code, cancellation) is { } member && member.Name == name && codebase.RoutineOf(code, cancellation) is { } routine)
            {
                examiner
                    .Find(member, routine, isThorough: true, cancellation, output)
                    .ForEach(fault => Print(fault, output));
                isFound = true;
            }
        }

        var declarations = new DeclarationDriver(codebase, file => Platforms.For(options, file), reportsObligations: false) { Log = output };
        foreach (INamedTypeSymbol type in Symbols.TypesIn(compilation.Assembly.GlobalNamespace).Where(each => each.Name == name && !forCapacity))
        {
            if (declarations.Check(type, type.Locations[0].SourceTree!, cancellation) is { } fault)
                Print(fault, output);
            isFound = true;
        }
        return isFound;
    }

    private static void Print(Fault fault, TextWriter output) =>
        output.WriteLine($"{fault.Descriptor.Id}{(fault.IsUnproved ? " (unproved)" : "")}: {fault.Message.Replace(Fault.Where, "", StringComparison.Ordinal)}");
}
