using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Repairs;

namespace Snugcast.CodeFixes.Casts;

/// <summary>The rewrites that call <c>Reinterpret</c>.</summary>
internal sealed class RuntimeRewrites(FixSite site, Site cast) : CastRewrites(site, cast)
{
    private string Reinterpret => Name("Snugcast", "Reinterpret");

    private string Pair => $"<{From}, {To}>";

    /// <summary>What is checked besides length and alignment, as a title says it.</summary>
    private string Also =>
        Cast.From is ITypeParameterSymbol || Cast.To is ITypeParameterSymbol ? "unsound types or an invalid value" : "an invalid value";

    public override Rewrite? For(CastRepair repair) =>
        repair switch
        {
            CastRepair.Extend => Replace(
                Cast.Value(),
                "Use Reinterpret.Extend, which fills with zeros (throws on an invalid value)",
                $"{Reinterpret}.Extend{Pair}(",
                Cast.Subject(),
                ")"
            ),
            CastRepair.Value => Replace(Cast.Value(), $"Use Reinterpret.Value (throws on {Also})", $"{Reinterpret}.Value{Pair}(", Cast.Subject(), ")"),
            CastRepair.StoreValue when Cast.Stored() is var (store, value) => Replace(
                store,
                $"Assign Reinterpret.Value (throws on {Also})",
                Cast.Subject(),
                $" = {Reinterpret}.Value<{To}, {From}>(",
                value,
                ")"
            ),
            CastRepair.Ref => Replace(
                Cast.Operation,
                $"Use Reinterpret.Ref (throws on a misaligned address, {Also})",
                $"{Reinterpret}.Ref{Pair}(ref ",
                Cast.Source,
                ")"
            ),
            CastRepair.Span => View($"(throws on a tail, a misaligned start, {Also})", ""),
            CastRepair.SpanWithTail => View($"and drop any tail (throws on a misaligned start, {Also})", $", {Permissive()}"),
            CastRepair.AssumeAlignment => View(
                $"and assume that the start is aligned (throws on {Also})",
                $", {Name("Snugcast", "Assumptions")}.Alignment, {Permissive()}"
            )
                is { } view
                ? view with
                {
                    OptIn = nameof(CastRepair.AssumeAlignment),
                }
                : null,
            CastRepair.Read => Replace(
                Cast.Value(),
                $"Use Reinterpret.Read (throws on too few bytes, {Also})",
                [$"{Reinterpret}.Read<{To}>(", .. Bytes, ")"]
            ),
            CastRepair.TryRead => Replace(
                Cast.Operation,
                $"Use Reinterpret.TryRead (false on {Also})",
                Splice.Call(
                    $"{Reinterpret}.TryRead<{To}>(",
                    [("source", [Cast.Source]), ("result", ["out ", Cast.Operation.Argument(1)!])],
                    ", error: out _)"
                )
            ),
            CastRepair.Write when Cast.Stored() is var (store, value) => Replace(
                store,
                "Use Reinterpret.CopyBytes, which zeroes any padding (throws on too few bytes)",
                Splice.Call($"{Reinterpret}.CopyBytes<{To}>(", [("value", [value]), ("destination", Bytes)], ")")
            ),
            CastRepair.CopyBytes => Copy(Cast.Operation, "Use Reinterpret.CopyBytes, which zeroes the padding", $"CopyBytes<{From}>(", ")"),
            CastRepair.CopyValueBytes => Replace(
                Cast.SpanOfIt(),
                "Use Reinterpret.CopyBytes, which zeroes the padding",
                $"new {ViewOf(Cast.SpanOfIt(), "byte")}({Reinterpret}.CopyBytes<{From}>(new[] {{ ",
                Cast.Subject(),
                " }))"
            ),
            CastRepair.AlignedCopy => Copy(
                Cast.Operation,
                "Copy with Reinterpret.ToArray (throws on an invalid value)",
                $"ToArray{Pair}(",
                $", {Permissive()})"
            ),
            CastRepair.CopyCollection when Cast.Collections() is var (method, from, to) => Replace(
                Cast.Operation,
                $"Copy with Reinterpret.{method} (throws on {(method == "ToArray" ? "" : "null, ")}a tail or an invalid value)",
                $"{Reinterpret}.{method}<{Name(from)}, {Name(to)}>(",
                Cast.Source.Unconverted(),
                ")"
            ),
            _ => null,
        };

    private static bool IsMemory(IOperation view) => view.Type?.IsRefLikeType == false;

    private string Permissive() => $"{Name("Snugcast", "LengthGuard")}.Permissive";

    private Rewrite? View(string title, string options)
    {
        string method = IsMemory(Cast.Operation) ? "Memory" : "Span";
        return Replace(Cast.Operation, $"Use Reinterpret.{method} {title}", $"{Reinterpret}.{method}{Pair}(", Cast.Source, $"{options})");
    }

    /// <summary>The copy is wrapped, so that the expression keeps its type.</summary>
    private Rewrite? Copy(IOperation view, string title, string opening, string closing) =>
        Replace(
            view,
            title,
            $"new {ViewOf(view, To)}({Reinterpret}.{opening}",
            IsMemory(view) ? Splice.Primary(Cast.Source) : Cast.Source,
            IsMemory(view) ? $".Span{closing})" : $"{closing})"
        );

    private string ViewOf(IOperation? view, string element) => $"{Name("System", view?.Type?.Name ?? "", arity: 1)}<{element}>";
}
