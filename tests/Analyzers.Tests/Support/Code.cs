using System.Reflection;
using System.Runtime.Loader;
using Basic.Reference.Assemblies;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Snugcast.Analyzers.Tests.Support;

/// <summary>Builds, compiles and runs the small programs that tests are made of.</summary>
public static class Code
{
    public const string Usings = """
        using System;
        using System.Collections.Generic;
        using System.IO;
        using System.Linq;
        using System.Numerics;
        using System.Runtime.CompilerServices;
        using System.Runtime.InteropServices;
        using System.Threading.Tasks;

        """;

    public static readonly MetadataReference Runtime = MetadataReference.CreateFromFile(Path.Combine(AppContext.BaseDirectory, "Snugcast.dll"));

    public static readonly MetadataReference Toolkit = MetadataReference.CreateFromFile(typeof(CommunityToolkit.HighPerformance.SpanExtensions).Assembly.Location);

    public static readonly MetadataReference[] References = [.. Net100.References.All, Runtime, Toolkit];

    public static readonly CSharpParseOptions ParseOptions = new(LanguageVersion.Latest);

    public static readonly CSharpCompilationOptions Options = new(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true);

    /// <summary>A file whose class <c>Program</c> has the given members.</summary>
    public static string Members(string members) => $"{Usings}\npublic unsafe class Program\n{{\n{members}\n}}\n";

    /// <summary>Requires some code in a source, however either is broken into lines.</summary>
    public static void AssertHas(string expected, string source) => Assert.Contains(OnOneLine(expected), OnOneLine(source));

    public static CSharpCompilation Compile(string source, params MetadataReference[] more) => CSharpCompilation.Create(
        $"Test{Guid.NewGuid():N}", [CSharpSyntaxTree.ParseText(source, ParseOptions)], [.. References, .. more], Options);

    /// <summary>The compiled image. Fails the test on a compiler error.</summary>
    public static byte[] Emit(Compilation compilation)
    {
        using var image = new MemoryStream();
        var result = compilation.Emit(image);
        Assert.True(result.Success, string.Join('\n', result.Diagnostics.Where(d => d.Severity == DiagnosticSeverity.Error).Take(10)
            .Select(d => $"{d}\n    {d.Location.SourceTree?.GetText().Lines.GetLineFromPosition(d.Location.SourceSpan.Start)}")));
        return image.ToArray();
    }

    public static Assembly Load(byte[] image) => new AssemblyLoadContext(null).LoadFromStream(new MemoryStream(image));

    /// <summary>Compiles the source and returns what its static <c>Program.Run()</c> returns.</summary>
    public static object Run(string source) => Entry(source)();

    /// <summary>The bytes that a warm call of <c>Program.Run()</c> allocates.</summary>
    public static long Allocation(string source)
    {
        Func<object> run = Entry(source);
        return Enumerable.Range(0, 5).Min(_ =>
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            run();
            return GC.GetAllocatedBytesForCurrentThread() - before;
        });
    }

    private static Func<object> Entry(string source)
    {
        MethodInfo run = Load(Emit(Compile(source))).GetType("Program").GetMethod("Run", BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic);
        return () => run.Invoke(null, BindingFlags.DoNotWrapExceptions, null, null, null);
    }

    private static string OnOneLine(string text) => string.Join(" ", text.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries));
}
