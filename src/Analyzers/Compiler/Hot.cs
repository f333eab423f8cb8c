using System.Runtime.CompilerServices;

namespace Snugcast.Analyzers.Compiler;

/// <summary>Marks the few methods that run for nearly every operation of a program.</summary>
internal static class Hot
{
    /// <summary>
    /// <c>AggressiveOptimization</c>, which .NET Standard does not name and .NET Framework ignores. A build ends before
    /// the JIT gets round to optimising an analyzer. The mark costs a slower first call, so measure before adding one.
    /// </summary>
    public const MethodImplOptions Path = (MethodImplOptions)512;
}
