using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Casts.Facts;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Layouts;
using Snugcast.Analyzers.Reports;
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
        "Padding holds whatever was in memory before, and a free field order differs between runtimes. That is harmless until the bytes are hashed, compared, stored or sent. Declare the padding as fields, or use Reinterpret.CopyBytes."
    );

    protected override Fault? Check(Reinterpretation cast)
    {
        if (!cast.ChangesType || cast is not { FromLayout: { } from, ToLayout: { } to })
            return null;

        bool isSeen = cast.Role != Role.Store && cast.Touches.Any(touch => touch.Act is Act.Read or Act.Show or Act.Lend or Act.Escape or Act.CopyOut);
        if (
            to.IsRaw()
            && isSeen
            && Exposed(
                cast.FromName,
                from,
                cast.Role == Role.MakeSpan ? cast.Needed ?? from.Size
                    : cast.Role == Role.SpanCast || !cast.IsOnlyRead ? from.Size
                    : to.Size
            )
                is { } source
        )
            return source.SuggestedIf(cast.Touches.Exists(IsOutOfSight));
        return from.IsRaw() && (to.FreeOrder is not null ? cast.IsAccessed : Leak.WholeStore(cast) is not null)
            ? Exposed(cast.ToName, to, to.Size)?.SuggestedIf(Leak.WholeStore(cast) is not null && cast.After.Any(IsOutOfSight))
            : null;
    }

    /// <summary>Whether the bytes go, to be read, to code that is not known. A writable view may be a destination.</summary>
    private static bool IsOutOfSight(Touch touch) =>
        touch is { IsVariable: false, View.Element.SpecialType: SpecialType.System_Byte }
        && touch.Act switch
        {
            Act.Show => touch.Callee is null && touch.At.Operation.Callee()?.IsFramework() == false,
            Act.Escape => touch.Cell is null && touch.View.Type.IsReadOnlyView() && touch.At.Frame.Member.IsExported(),
            _ => false,
        };

    private static Fault? Exposed(string name, Layout layout, long length) =>
        layout.HasReferences ? null
        : FreeOrder.FreeParts(layout).Find(part => part.Offset < length) is { } free
            ? new Fault(
                Descriptor,
                $"The runtime may reorder the fields of {Wording.Name(name, free)}, and other code gets their bytes. Use a struct of sequential layout if they are stored or sent"
            ).About(free)
        : layout.Padding.Take(PaddingLeak.MostGaps).FirstOrDefault(gap => gap.Offset < length && gap.After is not null) is { } gap
            ? new Fault(
                Descriptor,
                $"'{name}' has {Wording.Describe(gap)}, which other code could hash or send. Declare the padding as fields, or use Reinterpret.CopyBytes"
            ).About(gap.After)
        : null;
}
