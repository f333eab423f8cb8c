using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.FixPlans;
using Snugcast.Layouts;

namespace Snugcast.CodeFixes.Casts;

/// <summary>Declares the padding of one struct as fields, which every constructor sets to zero.</summary>
internal sealed class PaddingFields(
    Writer writer,
    TypeDeclarationSyntax declaration,
    INamedTypeSymbol type,
    Layout layout
)
{
    private const string Interop = "System.Runtime.InteropServices";

    private int _count;

    private string NewLine =>
        writer.Site.Text.Lines.GetLineFromPosition(declaration.OpenBraceToken.SpanStart).End >= declaration.Span.End
        && declaration.OpenBraceToken != default
            ? " "
            : writer.Site.NewLine;

    private string Indent =>
        NewLine == " " ? ""
        : declaration.Members.Count > 0 ? writer.Site.Text.IndentAt(declaration.Members[0].SpanStart)
        : Outer + (Outer.StartsWith("\t", StringComparison.Ordinal) ? "\t" : "    ");

    private string Outer => writer.Site.Text.IndentAt(declaration.SpanStart);

    public static string? Declare(Writer writer, FixStep step)
    {
        if (
            writer.TypeNamed(step.Words[0]) is not INamedTypeSymbol { DeclaringSyntaxReferences: [var reference] } type
            || reference.GetSyntax() is not TypeDeclarationSyntax { ContainsDirectives: false } declaration
            || writer.Site.At(declaration.GetLocation()) is not { } home
            || home.LayoutOf(type) is not { } layout
        )
            return null;

        var there = new Writer(home, writer.UsesRuntime);
        if (!new PaddingFields(there, declaration, type, layout).Write())
            return null;
        writer.Edits.AddRange(there.Finish("").Edits);
        writer.Reshaped = type;
        return "Declare the padding as fields";
    }

    private static SyntaxNode? SourceOf(Field field) =>
        (field.Member as IFieldSymbol is { AssociatedSymbol: { } property } ? property : field.Member as ISymbol)
            ?.DeclaringSyntaxReferences.FirstOrDefault()
            ?.GetSyntax();

    private bool Write()
    {
        var gaps = PaddingHoles.Of(layout).ToDictionary(gap => gap.After, gap => Fields(gap.Offset, gap.Size).ToList());

        // The properties of a record's parameters come first. Those after a gap are declared in the body, so that a
        // field can go before them.
        var leading = new List<string>();
        foreach (Field field in layout.Fields)
        {
            List<string> padding = gaps.TryGetValue(field, out List<string>? found) ? found : [];
            switch (SourceOf(field))
            {
                case ParameterSyntax parameter when type.IsRecord && parameter.AttributeLists.Count == 0:
                    if (leading.Count > 0)
                        leading.Add(
                            $"public {parameter.Type} {parameter.Identifier} {{ get; "
                                + $"{(type.IsReadOnly ? "init" : "set")}; }} = {parameter.Identifier};"
                        );
                    leading.AddRange(padding);
                    break;
                case VariableDeclaratorSyntax or PropertyDeclarationSyntax when padding.Count == 0:
                    break;
                case PropertyDeclarationSyntax property:
                    After(property, padding);
                    break;
                case VariableDeclaratorSyntax
                {
                    Parent: VariableDeclarationSyntax { Parent: FieldDeclarationSyntax member } list
                } variable when list.Variables.Last() == variable:
                    After(member, padding);
                    break;

                default:
                    return false;
            }
        }

        List<string> equality = DefaultEquality.Members(writer.Site, declaration, type);
        if (equality.Count > 0 && NewLine != " ")
            equality = ["", "// The padding holds no value, so these leave it out.", .. equality];
        if (declaration.Members.Count == 0)
            leading.AddRange(equality);
        else
            After(declaration.Members.Last(), equality, order: 1);
        if (leading.Count > 0)
            Lead(leading);
        KeepCompiling();
        return true;
    }

    /// <summary>
    /// The widest aligned integers that fill a gap. They are not private, or the runtime would want a promise before it
    /// reads the struct.
    /// </summary>
    private IEnumerable<string> Fields(long offset, long size)
    {
        bool isHidden = layout.Fields.Any(field => field.IsPrivate);
        long end = offset + size;
        while (offset < end)
        {
            int width = Array.Find([8, 4, 2, 1], each =>
                each <= layout.Alignment && offset % each == 0 && offset + each <= end
            );
            string name;
            do name = $"{(isHidden ? "_padding" : "Padding")}{++_count}";
            while (!type.GetMembers(name).IsEmpty);
            string integer = width switch
            {
                1 => "byte",
                2 => "ushort",
                4 => "uint",
                _ => "ulong",
            };
            yield return $"{(isHidden ? "private" : "internal")} readonly {integer} {name};";
            offset += width;
        }
    }

    private string Indented(string line) => line.Length == 0 ? "" : Indent + line;

    private void After(MemberDeclarationSyntax member, List<string> lines, int order = 0)
    {
        Edit edit =
            member.EndsLine() && NewLine != " "
                ? Edit.Insert(member.FullSpan.End, string.Concat(lines.Select(line => Indented(line) + NewLine)))
                : Edit.After(
                    member,
                    string.Concat(
                        lines.Select(line =>
                            line.StartsWith("//", StringComparison.Ordinal) || line.Length == 0 ? "" : $" {line}"
                        )
                    )
                );
        if (lines.Count > 0)
            writer.Edits.Add(edit with { Order = edit.Order + order });
    }

    private void Lead(List<string> members)
    {
        string lines = string.Concat(members.Select(member => NewLine + Indented(member)));
        writer.Edits.Add(
            declaration.OpenBraceToken == default
                ? Edit.Replace(declaration.SemicolonToken.Span, $"{NewLine}{Outer}{{{lines}{NewLine}{Outer}}}")
                : Edit.Insert(
                    declaration.OpenBraceToken.Span.End,
                    lines + (declaration.Members.Count > 0 && NewLine != " " ? NewLine : "")
                )
        );
    }

    /// <summary>
    /// Before C# 11 a constructor has to set every field. A stated layout tells the compiler and the reader that an
    /// unused field is meant.
    /// </summary>
    private void KeepCompiling()
    {
        const int AutoDefaults = 1100;
        if ((int)((CSharpParseOptions)declaration.SyntaxTree.Options).LanguageVersion < AutoDefaults)
        {
            foreach (
                ConstructorDeclarationSyntax constructor in declaration
                    .Members.OfType<ConstructorDeclarationSyntax>()
                    .Where(each => each is { Initializer: null, ParameterList.Parameters.Count: > 0 })
            )
                writer.Edits.Add(Edit.After(constructor.ParameterList, " : this()"));
        }

        if (type.Attribute($"{Interop}.StructLayoutAttribute") is not null)
            return;
        SyntaxToken first = declaration.Modifiers.Count > 0 ? declaration.Modifiers[0] : declaration.Keyword;
        bool hasOwnLine = writer.Site.Text.StartsLine(first);
        writer.Edits.Add(
            Edit.Insert(
                first.SpanStart,
                $"[{writer.Name(Interop, "StructLayout")}"
                    + $"({writer.Name(Interop, "LayoutKind")}"
                    + $".Sequential)]{(hasOwnLine ? writer.Site.NewLine + Outer : " ")}"
            )
        );
    }
}
