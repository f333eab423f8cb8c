using System.Text;
using System.Text.RegularExpressions;
using Microsoft.Diagnostics.Runtime;
using Snugcast.Analyzers.Compiler;

namespace Snugcast.Tool.Slack.Heap;

/// <summary>A field, by the name that the source has for it.</summary>
/// <param name="Name">Such as <c>Shop.Cart._lines</c>.</param>
/// <param name="Assembly">Empty for a root that has no name.</param>
/// <param name="IsVariable">Whether it is a local or a parameter that the compiler has moved to the heap.</param>
internal sealed record Member(string Name, string Assembly = "", bool IsVariable = false);

/// <summary>Undoes what the compiler makes of the names in the source.</summary>
internal static partial class SourceNames
{
    /// <summary>Our own collections count too, since their fields mean nothing to a user.</summary>
    public static bool IsFramework(ClrModule module) =>
        AssemblyOf(module) is var name
        && (
            name is "System" or "mscorlib" or "Microsoft.CSharp" or "Snugcast"
            || name.StartsWith("System.", StringComparison.Ordinal)
        );

    /// <summary>Null for a field of the framework, or one that only the compiler knows.</summary>
    public static Member? Of(ClrField field) =>
        IsFramework(field.ContainingType.Module) ? null
        : field.ContainingType.Name is { } type && field.Name is { } name
            ? Of(type, name, AssemblyOf(field.ContainingType.Module))
        : new($"(a field of {Printable.Word(AssemblyOf(field.ContainingType.Module))}, whose file is missing)");

    private static Member? Of(string typeName, string fieldName, string assembly)
    {
        string[] nesting = WithoutArguments(typeName).Split('+');
        string type = string.Join('.', nesting.TakeWhile(part => !part.Contains('<')));
        string? method = nesting[^1].Contains('<') ? StateMachine().Match(nesting[^1]).Groups[1].Value : null;
        bool isClosure = nesting[^1].StartsWith("<>c__DisplayClass", StringComparison.Ordinal);
        if (Field().Match(fieldName) is not { Success: true } field || (method is "" && !isClosure))
            return null;

        string name = $"{type}{(method is null or "" ? "" : $".{method}")}.{field.Groups["name"].Value}";
        return new(Printable.Word(name), Printable.Word(assembly), IsVariable: method is not null);
    }

    /// <summary>Such as <c>Shop.Pool+Node</c> for <c>Shop.Pool&lt;System.Int32&gt;+Node</c>.</summary>
    public static string WithoutArguments(string typeName)
    {
        var name = new StringBuilder();
        int depth = 0;
        foreach (char next in FilePrefixOrArity().Replace(typeName, ""))
        {
            // A name that the compiler made starts with a bracket, which opens no list of arguments.
            if (next == '<' && (depth > 0 || (name.Length > 0 && name[^1] is not ('+' or '.' or '<'))))
                depth++;
            else if (depth == 0)
                name.Append(next);
            else if (next == '>')
                depth--;
        }

        return name.ToString();
    }

    private static string AssemblyOf(ClrModule module)
    {
        string file = Paths.FileName(module.Name ?? "");
        return Path.GetExtension(file) is ".dll" or ".exe" ? Path.GetFileNameWithoutExtension(file) : file;
    }

    [GeneratedRegex("<[^<>]*>F[0-9A-F]{64}__|`[0-9]+")]
    private static partial Regex FilePrefixOrArity();

    /// <summary>The method in <c>&lt;Load&gt;d__3</c>, also for a lambda's <c>&lt;&lt;Load&gt;b__0&gt;d</c>.</summary>
    [GeneratedRegex("^<+(?:[^<>]*[-.])?([^-.<>]+)>.*d(?:__[0-9]+)?$")]
    private static partial Regex StateMachine();

    /// <summary>
    /// A plain field, that of a property or of a primary constructor's parameter, or a local on the heap.
    /// </summary>
    [GeneratedRegex(
        @"^(?:(?<name>[^<]+)|<(?:.*\.)?(?<name>[^<>.]+)>(?:k__BackingField|P|5__[0-9]+)|<>3__(?<name>.+))\z"
    )]
    private static partial Regex Field();
}
