using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Reporting;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1009: <c>Buffer.BlockCopy</c> takes only arrays of primitives.</summary>
internal sealed class RefusedBlockCopy() : Rule<Access>(AlwaysThrows.Descriptor)
{
    protected override Finding? Check(Access access, Trace trace)
    {
        if (access is not { IsBlock: true, IsGuarded: true, View.Element: { TypeKind: not TypeKind.Error } element })
            return null;

        if (RefusedType.NoPrimitive(element) is not { } refusal || access.At.Operation.Callee() is not { } method)
            return null;

        return new(Reports, $"'{method.Name}' always throws here: {refusal}. Copy with spans instead")
        {
            At = access.At,
            Memory = access.View.Region,
        };
    }
}
