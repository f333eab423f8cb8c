using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Microsoft.CodeAnalysis.Text;
using Snugcast.Layouts;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Compiler;

/// <summary>Marks the few methods that run for nearly every operation of a program.</summary>
internal static class Hot
{
    /// <summary>
    /// <c>AggressiveOptimization</c>, which .NET Standard does not name and .NET Framework ignores. A build ends before the
    /// JIT gets round to optimising an analyzer. The mark costs a slower first call, so measure before adding one.
    /// </summary>
    public const MethodImplOptions Path = (MethodImplOptions)512;
}
