using System.Runtime.InteropServices;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Engine.Models;

/// <summary>Finds the type that a call's <see cref="Api.Demand"/> is about.</summary>
internal static class TypeDemands
{
    public static void Note(Call call, Machine machine)
    {
        if (machine.Watches(WatchedEvents.Memory) && SubjectOf(call, machine) is { } type)
            machine.Trace.Others.Add(new TypeUse(call.At, call, type));
    }

    /// <summary>A type that is named, or else that of the object that is passed. Null if neither is known.</summary>
    public static ITypeSymbol? SubjectOf(Call call, Machine machine)
    {
        if (call.Api!.Demand == TypeDemand.Number)
            return machine.Real(call.Method.ContainingType.TypeArguments[0]);
        if (call.Api.Demand == TypeDemand.Pinnable && (call[1] as Number)?.Known != (long)GCHandleType.Pinned)
            return null;
        if (Array.Find(call.Operands, operand => operand is TypeValue) is TypeValue named)
            return named.Type;
        if (
            call.Method.TypeArguments is [var argument]
            && (call.Method.ReturnType.SameAs(argument) || call.Operands.Length == 0)
        )
            return machine.Real(argument);

        // A variable of a class type may hold an object of another, which the call would take.
        ITypeSymbol? passed = machine.Real(call.Operation.Argument(0)?.Unconverted().Type);
        return call.Method.Parameters[0].Type.IsNativeAddress() ? null
            : passed is { IsValueType: true } or IArrayTypeSymbol or ITypeParameterSymbol ? passed
            : (call[0] as View)?.Type as IArrayTypeSymbol;
    }
}
