using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Engine.Graphs;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Engine.Events;

/// <summary>A method, a constructor, an accessor or an operator is called.</summary>
/// <param name="At">When.</param>
/// <param name="Method">The method, with its type arguments as the caller writes them.</param>
/// <param name="Member">What is known of the method.</param>
/// <param name="Operands">
/// The receiver, if there is one, and then an argument for each parameter. One that goes by ref is a view of its
/// variable.
/// </param>
internal sealed record Call(ProgramPoint At, IMethodSymbol Method, Member Member, Value[] Operands) : Event(At)
{
    public Api? Api { get; init; } = Member.Api;

    public IOperation Operation => At.Operation;

    /// <summary>The index of the first argument among the operands.</summary>
    public int First => Operands.Length - Method.Parameters.Length;

    /// <summary>Whether the receiver is a view of a struct variable, and not its value.</summary>
    public bool ReceiverIsVariable { get; init; }

    /// <summary>
    /// The views among the operands, with those in the variables and objects that they lead to. Set for a call that
    /// could be inlined.
    /// </summary>
    public List<View> Views => field ??= [];

    /// <summary>Where the views of each operand end in <see cref="Views"/>.</summary>
    public List<int> Ends => field ??= [];

    /// <summary>What the call gives: for a constructor, its object.</summary>
    public ITypeSymbol Type => Method.MethodKind == MethodKind.Constructor ? Method.ContainingType : Method.ReturnType;

    /// <summary>The name of the method, or of the property that it belongs to.</summary>
    public string Name => (Method.AssociatedSymbol ?? Method).Name;

    public Value this[int index] => index < Operands.Length ? Operands[index] : Value.Unknown;

    public List<View> ViewsOf(int index) =>
        Views.GetRange(index == 0 ? 0 : Ends[index - 1], Ends[index] - (index == 0 ? 0 : Ends[index - 1]));

    /// <summary>Null for the receiver.</summary>
    public IParameterSymbol? ParameterOf(int index) =>
        index < First || index >= Operands.Length ? null : Method.Parameters[index - First];

    public bool IsByRef(int index) =>
        ParameterOf(index) is { } parameter ? parameter.RefKind != RefKind.None : ReceiverIsVariable;
}
