using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Casts.Facts;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Layouts;
using Snugcast.Analyzers.Reporting;
using Snugcast.Layouts;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1105: padding or a free field order is exposed as bytes.</summary>
internal sealed class OpenPadding() : CastRule(Descriptor)
{
    public static readonly DiagnosticDescriptor Descriptor = Descriptors.Create(
        "SNUG1105",
        "Padding or a free field order is exposed as bytes",
        Descriptors.UncheckedCasts,
        DiagnosticSeverity.Info,
        "Padding holds whatever was in memory before, and a free field order differs between runtimes. "
            + "That is harmless until the bytes are hashed, compared, stored or sent. "
            + "Declare the padding as fields, or use Reinterpret.CopyBytes."
    );

    protected override Finding? Check(Reinterpretation cast)
    {
        if (!cast.ChangesType || cast is not { FromLayout: { } from, ToLayout: { } to })
            return null;

        if (UnstatedHole.Find(cast) is not null)
            return null;

        bool isSeen =
            cast.MemoryOp != MemoryOp.Store
            && cast.Uses.Any(use =>
                use.Kind
                    is UseKind.Read
                        or UseKind.PassReadOnly
                        or UseKind.PassWritable
                        or UseKind.Escape
                        or UseKind.CopyOut
            );
        if (
            to.IsRaw()
            && isSeen
            && Exposed(
                cast.FromName,
                from,
                cast.MemoryOp == MemoryOp.MakeSpan ? cast.Needed ?? from.Size
                    : cast.MemoryOp == MemoryOp.SpanCast || !cast.IsOnlyRead ? from.Size
                    : to.Size
            )
                is { } source
        )
            return source.SuggestedIf(cast.Uses.Exists(IsOutOfSight));
        return from.IsRaw() && (to.FreeOrder is not null ? cast.IsAccessed : ExposedBytes.WholeStore(cast) is not null)
            ? Exposed(cast.ToName, to, to.Size)
                ?.SuggestedIf(ExposedBytes.WholeStore(cast) is not null && cast.After.Any(IsOutOfSight))
            : null;
    }

    /// <summary>
    /// Whether the bytes go, to be read, to code that is not known. A writable view may be a destination.
    /// </summary>
    private static bool IsOutOfSight(MemoryUse use) =>
        use is { IsVariable: false, View.Element.SpecialType: SpecialType.System_Byte }
        && use.Kind switch
        {
            UseKind.PassReadOnly => use.Callee is null && use.At.Operation.Callee()?.IsFramework() == false,
            UseKind.Escape => use.Cell is null && use.View.Type.IsReadOnlyView() && use.At.Frame.Member.IsExported(),
            _ => false,
        };

    private static Finding? Exposed(string name, Layout layout, long length) =>
        layout.HasReferences ? null
        : FreeOrder.FreeParts(layout).Find(part => part.Offset < length) is { } free
            ? new Finding(
                Descriptor,
                $"The runtime may reorder the fields of {Wording.Name(name, free)}, and other code gets "
                    + "their bytes. Use a struct of sequential layout if they are stored or sent"
            ).About(free)
        : layout.Padding.Take(PaddingLeak.MostGaps).FirstOrDefault(gap => gap.Offset < length && gap.After is not null)
            is { } gap
            ? new Finding(
                Descriptor,
                $"'{name}' has {Wording.Describe(gap)}, which other code could hash or send. "
                    + "Declare the padding as fields, or use Reinterpret.CopyBytes"
            ).About(gap.After)
        : null;
}
