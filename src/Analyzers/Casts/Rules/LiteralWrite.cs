using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Reporting;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1013 with no cast: a literal or a constant span is written through <c>fixed</c> or a ref.</summary>
internal sealed class LiteralWrite() : Rule<MemoryUse>(LiteralStore.Descriptor)
{
    protected override Finding? Check(MemoryUse use, Trace trace) =>
        use is { View.Region: { IsConstant: true } region, MayWrite: true, Kind: not UseKind.PassWritable }
            ? LiteralStore.Found(region).Also(region.SizedAt?.GetLocation()) with
            {
                At = use.At,
                Memory = region,
            }
            : null;
}
