using System.Collections.Immutable;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;

namespace Snugcast.CodeFixes.Casts;

/// <summary>
/// The <c>Equals</c> and <c>GetHashCode</c> that a struct gets for free cover every field, so they would cover declared
/// padding. A value that was read from old bytes would then differ from an equal one.
/// </summary>
internal static class DefaultEquality
{
    /// <summary>
    /// The members that keep a struct's equality as it is. None if it has its own, or nothing in its project compares
    /// it.
    /// </summary>
    public static List<string> Members(FixSite home, TypeDeclarationSyntax declaration, INamedTypeSymbol type)
    {
        bool HasOwn(string name, Func<IMethodSymbol, bool> fits) =>
            type.GetMembers(name).OfType<IMethodSymbol>().Any(method => !method.IsImplicitlyDeclared && fits(method));
        bool hasEquals = HasOwn(nameof(Equals), method =>
                type.IsRecord ? method.Parameters is [var other] && other.Type.SameAs(type) : method.IsOverride
            ),
            hasHash = HasOwn(nameof(GetHashCode), method => method.IsOverride);
        if ((hasEquals && hasHash) || !IsUsed(home.Model.Compilation, type))
            return [];

        string[] fields = [.. FieldsOf(type).Select(field => Escaped((field.AssociatedSymbol ?? field).Name))];
        string Of(string owner) =>
            fields is [var only] ? owner + only : $"({string.Join(", ", fields.Select(field => owner + field))})";
        string own = Of(fields.Any(field => field is "other" or "obj") ? "this." : ""),
            name = declaration.Identifier.Text,
            pure = type.IsReadOnly
            || ((CSharpParseOptions)declaration.SyntaxTree.Options).LanguageVersion < LanguageVersion.CSharp8
                ? ""
                : "readonly ",
            mark = home.Model.GetNullableContext(declaration.SpanStart).AnnotationsEnabled() ? "?" : "";
        string equals = type.IsRecord
            ? $"public {pure}bool Equals({name} other) => {own}.Equals({Of("other.")});"
            : $"public override {pure}bool Equals(object{mark} obj) => obj is {name} other && "
                + $"{own}.Equals({Of("other.")});";
        return
        [
            .. new[]
            {
                hasEquals ? null : equals,
                hasHash ? null : $"public override {pure}int GetHashCode() => {own}.GetHashCode();",
            }.OfType<string>(),
        ];
    }

    private static string Escaped(string name) =>
        SyntaxFacts.GetKeywordKind(name) == SyntaxKind.None ? name : $"@{name}";

    private static IEnumerable<IFieldSymbol> FieldsOf(ITypeSymbol type) =>
        type.GetMembers().OfType<IFieldSymbol>().Where(field => !field.IsStatic);

    /// <summary>
    /// A record is there to be compared. For any other struct, the files that name it, or a struct around it, are read.
    /// </summary>
    private static bool IsUsed(Compilation compilation, INamedTypeSymbol type)
    {
        List<INamedTypeSymbol> comparable =
        [
            .. Symbols.TypesIn(compilation.Assembly.GlobalNamespace).Where(each => each.IsValueType || each.IsRecord),
        ];
        HashSet<ISymbol> holders = new([type], SymbolEqualityComparer.Default);
        bool Holds(ITypeSymbol? held) =>
            held is INamedTypeSymbol named
            && (
                holders.Contains(named.OriginalDefinition)
                || (named is { IsValueType: true, IsRefLikeType: false } && named.TypeArguments.Any(Holds))
            );
        while (
            comparable.Find(each => !holders.Contains(each) && FieldsOf(each).Any(field => Holds(field.Type)))
                is { } outer
        )
            holders.Add(outer);

        HashSet<string> names = [.. holders.Select(holder => holder.Name)];
        return holders.Any(holder => ((INamedTypeSymbol)holder).IsRecord)
            || (
                from file in compilation.SyntaxTrees
                where file.GetRoot().DescendantTokens().Any(token => names.Contains(token.ValueText))
                let model = compilation.GetSemanticModel(file)
                from code in file.GetRoot()
                    .DescendantNodes(node => node is not ExpressionSyntax)
                    .OfType<ExpressionSyntax>()
                let whole = model.GetOperation(code)
                from part in (whole?.Parent as IConversionOperation ?? whole).DescendantsAndSelf()
                select MayCompare(part, Holds)
            ).Any(compares => compares);
    }

    /// <summary>
    /// A box may be compared, and so may a type argument, unless the member is known only to store it or to take its
    /// bytes.
    /// </summary>
    private static bool MayCompare(IOperation part, Func<ITypeSymbol?, bool> holds)
    {
        if (part is IConversionOperation { Type.IsReferenceType: true } box)
            return holds(box.Operand.Type);
        if (
            part is IInvocationOperation { TargetMethod.Name: nameof(Equals) or nameof(GetHashCode) } call
            && holds(call.Instance?.Type)
        )
            return true;
        if (part.Member() is not { ContainingType: { } owner } member)
            return false;

        bool IsBound(ImmutableArray<ITypeParameterSymbol> parameters, ImmutableArray<ITypeSymbol> arguments) =>
            parameters.Where((parameter, index) => holds(arguments[index]) && !parameter.HasValueTypeConstraint).Any();
        bool onlyStores =
            KnownApis.Of(member)
                is { MemoryOp: not (MemoryOp.None or MemoryOp.Search or MemoryOp.Sink) }
                    or { QueryOp: QueryOp.SizeOf or QueryOp.MarshalledSize or QueryOp.Empty }
            || owner.IsView() && member is not IMethodSymbol { MethodKind: MethodKind.Ordinary }
            || (
                owner.IsIn(Family.List | Family.Queue | Family.Stack)
                && (
                    member is not IMethodSymbol
                    || KnownApis.Of(member)?.CollectionOp
                        is CollectionOp.Create
                            or CollectionOp.Add
                            or CollectionOp.AddMany
                )
            )
            || KnownApis.Of(member)?.CollectionOp
                is CollectionOp.ToArray
                    or CollectionOp.ToList
                    or CollectionOp.Select
                    or CollectionOp.Filter
                    or CollectionOp.Read;
        return !onlyStores
            && (
                IsBound(owner.TypeParameters, owner.TypeArguments)
                || (member is IMethodSymbol method && IsBound(method.TypeParameters, method.TypeArguments))
            );
    }
}
