using Basic.Reference.Assemblies;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Snugcast.Tools;

if (args is not [("casts" or "capacity") and var half, var member, _, ..] || !args.Skip(2).All(File.Exists))
{
    Console.Error.WriteLine("Usage: States casts|capacity MEMBER FILE.cs...");
    return 2;
}

const string ImplicitUsings =
    "global using System; global using System.Collections.Generic; global using System.IO; global using System.Linq; global using System.Threading.Tasks;";
var compilation = CSharpCompilation.Create(
    "Code",
    args.Skip(2).Select(File.ReadAllText).Append(ImplicitUsings).Select(text => CSharpSyntaxTree.ParseText(text)),
    Net100.References.All,
    new(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true)
);
if (States.Print(compilation, member, half == "capacity", Console.Out))
    return 0;
Console.Error.WriteLine($"No type, and no member with code, is named '{member}'.");
return 1;
