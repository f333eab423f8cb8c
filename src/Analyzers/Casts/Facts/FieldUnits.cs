using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Graphs;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Casts.Facts;

/// <summary>Tells the unit of a field from what the other members of its type do with it.</summary>
internal static class FieldUnits
{
    /// <summary>
    /// Whether a number is a field that some member uses as an index or a length in the array of another.
    /// </summary>
    public static bool IndexesElements(Trace trace, Number number, MemoryRegion memory)
    {
        if (
            number.Term is not { Field: { } count, Home.Owner: { } owner }
            || memory.Home is not { Symbol: { } array } home
            || home.Owner != owner
            || !trace.Cache.Sources.Declares(count)
            || memory.Type?.SpecialType
                is SpecialType.System_Byte
                    or SpecialType.System_SByte
                    or SpecialType.System_Void
        )
            return false;
        CompilationCache cache = trace.Cache;
        bool NamesBoth(SyntaxNode code) =>
            cache.SyntaxSummaries.Of(code).Names is var names
            && names.Contains(count.Name)
            && names.Contains(array.Name);
        bool Indexes(SizeUse use) =>
            use is { Element: not null, Number: { Terms: [var term], Factors: [1] } }
            && count.OriginalDefinition.SameAs(term.Field?.OriginalDefinition)
            && array.OriginalDefinition.SameAs(use.Memory.Region.Home?.Symbol?.OriginalDefinition);
        return cache.Remember((cache.Describe(count), cache.Describe(array)), () =>
            FieldSummary
                .Run(cache, count, Width.Bits64, NamesBoth, trace.Cancellation)
                .Any(run => run.Trace?.SizeUses.Exists(Indexes) == true)
        );
    }
}
