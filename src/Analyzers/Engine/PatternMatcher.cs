using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Models;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Engine;

/// <summary>Runs patterns and deconstructions, which the flow graph does not lower.</summary>
internal sealed class PatternMatcher(Interpreter interpreter, ModelSet models)
{
    private readonly Machine _machine = models.Machine;
    private readonly Heap _heap = models.Heap;
    private readonly TypeTests _types = models.Types;
    private readonly Comparisons _comparisons = models.Comparisons;
    private readonly Slices _slices = models.Slices;
    private readonly QueryModel _answers = models.Queries;

    /// <summary>The value that the innermost pattern is matching.</summary>
    public Value Input { get; private set; } = Value.Unknown;

    public PathCondition Match(Value value, ITypeSymbol? type, IPatternOperation pattern)
    {
        if (interpreter.Nesting >= Limits.Nesting)
            return _machine.AsCondition(interpreter.GiveUp(pattern));

        interpreter.Nesting++;
        PathCondition matches = MatchOne(
            ReferenceEquals(value, Value.Unknown) ? _machine.Fresh(type) : value,
            type,
            pattern
        );
        interpreter.Nesting--;
        return matches;
    }

    private PathCondition MatchOne(Value value, ITypeSymbol? type, IPatternOperation pattern)
    {
        switch (pattern)
        {
            case IDiscardPatternOperation:
                return PathCondition.Always;
            case IConstantPatternOperation constant:
                return Compare(BinaryOperatorKind.Equals, value, type, constant.Value);
            case IRelationalPatternOperation relation:
                return Compare(relation.OperatorKind, value, type, relation.Value);
            case INegatedPatternOperation negated:
                return _machine.Logic.Not(Match(value, type, negated.Pattern));
            case IBinaryPatternOperation both:
                (PathCondition left, PathCondition right) = (
                    Match(value, type, both.LeftPattern),
                    Match(value, type, both.RightPattern)
                );
                return both.OperatorKind == BinaryOperatorKind.And
                    ? _machine.Logic.And(left, right)
                    : _machine.Logic.Or(left, right);
            case ITypePatternOperation test:
                return _types.IsInstance(value, type, test.MatchedType);
            case IDeclarationPatternOperation declaration:
                Declare(declaration.DeclaredSymbol, value, type, pattern);
                return declaration.MatchesNull || declaration.MatchedType is null
                    ? PathCondition.Always
                    : _types.IsInstance(value, type, declaration.MatchedType);
            case IRecursivePatternOperation recursive:
                return MatchParts(value, type, recursive);
        }

        // A list pattern, which this version of the compiler's API does not name: its elements, up to a slice. Any
        // other pattern that is not known may match or not, and the variables in it get unknown values.
        PathCondition matches = _machine.Either("matches", new Loss([value]));
        if (pattern.Kind != NewerRoslyn.ListPattern && pattern.Kind != NewerRoslyn.SlicePattern)
        {
            foreach (IPatternOperation inner in pattern.Children.OfType<IPatternOperation>())
                Match(Value.Unknown, inner.InputType, inner);
            return matches;
        }
        int index = 0;
        foreach (IPatternOperation inner in pattern.Children.OfType<IPatternOperation>())
        {
            index =
                inner.Kind == NewerRoslyn.SlicePattern || pattern.Kind == NewerRoslyn.SlicePattern
                    ? int.MinValue
                    : index;
            Value item =
                index >= 0 && value is View { Element: not null } buffer
                    ? _heap.Load(_heap.ElementOf(buffer, Number.Of(index++), buffer.Element), pattern)
                    : Value.Unknown;
            matches = _machine.Logic.And(Match(item, inner.InputType, inner), matches);
        }

        return matches;
    }

    private PathCondition Compare(BinaryOperatorKind kind, Value value, ITypeSymbol? type, IOperation constant)
    {
        Value other = interpreter.Evaluate(constant);
        if (type is not null && !type.IsScalar() && other is Number or Truth)
        {
            // The value must first be of the constant's type.
            ITypeSymbol wanted = constant.Unconverted().Type!;
            return _machine.Logic.And(
                _comparisons.Compare(
                    kind,
                    other is Number
                        ? _machine.AsNumber(_answers.Unwrap(value, wanted))
                        : new Truth(_machine.AsCondition(_answers.Unwrap(value, wanted))),
                    other,
                    wanted,
                    constant
                ),
                _types.IsInstance(value, type, wanted)
            );
        }

        return _comparisons.Compare(kind, value, other, _machine.Real(type), constant);
    }

    private PathCondition MatchParts(Value value, ITypeSymbol? type, IRecursivePatternOperation pattern)
    {
        PathCondition matches = _types.IsInstance(value, type, pattern.MatchedType);
        Declare(pattern.DeclaredSymbol, value, type, pattern);
        if (type.IsNullable())
            value = _answers.Unwrap(value, pattern.MatchedType);
        if (!pattern.DeconstructionSubpatterns.IsEmpty)
        {
            Value[] parts = Parts(
                value,
                pattern.MatchedType,
                pattern.DeconstructionSubpatterns.Select(part => part.InputType).ToArray(),
                pattern
            );
            for (int index = 0; index < parts.Length; index++)
                matches = _machine.Logic.And(
                    Match(
                        parts[index],
                        pattern.DeconstructionSubpatterns[index].InputType,
                        pattern.DeconstructionSubpatterns[index]
                    ),
                    matches
                );
        }

        foreach (IPropertySubpatternOperation property in pattern.PropertySubpatterns)
        {
            Input = value;
            matches = _machine.Logic.And(
                Match(interpreter.Evaluate(property.Member), property.Member.Type, property.Pattern),
                matches
            );
        }

        return matches;
    }

    private void Declare(ISymbol? declared, Value value, ITypeSymbol? input, IOperation at)
    {
        if (declared is not ILocalSymbol local)
            return;

        ITypeSymbol type = _machine.Real(local.Type);
        if (!interpreter.Frame.Variables.TryGetValue(local, out Cell? cell))
            interpreter.Frame.Variables[local] = cell = _machine.Local(local, type, interpreter.Frame.StackFrame);
        _heap.Write(
            cell,
            _machine.Each(input.IsNullable() && !type.IsNullable() ? _answers.Unwrap(value, type) : value, one =>
                one is View { Type: { } known } view
                && !_machine.Cache.Compilation.HasImplicitConversion(known, type)
                && !type.IsScalar()
                    ? view with
                    {
                        Type = type,
                        Element = view.Element ?? type.Element(),
                    }
                    : one
            ),
            at
        );
    }

    public Value Deconstruct(IDeconstructionAssignmentOperation assignment)
    {
        var stores = new List<(Value Place, IOperation Target)>();
        Gather(assignment.Target);
        Value value = interpreter.Evaluate(assignment.Value);
        int next = 0;
        Spread(assignment.Target, value, assignment.Value.Unconverted().Type, Limits.Layers);
        return value;

        static ITupleOperation? TupleOf(IOperation target) =>
            ((target as IDeclarationExpressionOperation)?.Expression ?? target) as ITupleOperation;

        void Gather(IOperation target, int depth = Limits.Layers)
        {
            if (TupleOf(target) is not { } tuple || depth == 0)
                stores.Add((interpreter.Locate(target), target));
            else
                tuple.Elements.ToList().ForEach(element => Gather(element, depth - 1));
        }

        void Spread(IOperation target, Value part, ITypeSymbol? type, int depth)
        {
            if (TupleOf(target) is not { } tuple || depth == 0)
            {
                // An array that becomes a span is converted with no operation to show it.
                ITypeSymbol? wanted = _machine.Real(target.Type);
                interpreter.Store(
                    stores[next++].Place,
                    wanted.IsView()
                        ? _machine.Each(part, one =>
                            one is View view ? _slices.Slice(view, null, null, wanted, target) : one
                        )
                        : part,
                    assignment
                );
                return;
            }

            Value[] parts = Parts(part, type, [.. tuple.Elements.Select(element => element.Type)], assignment);
            for (int index = 0; index < parts.Length; index++)
                Spread(
                    tuple.Elements[index],
                    parts[index],
                    (type as INamedTypeSymbol)?.TupleElements is { IsDefault: false } fields && index < fields.Length
                        ? fields[index].Type
                        : null,
                    depth - 1
                );
        }
    }

    /// <summary>The elements of a tuple, or what a <c>Deconstruct</c> method gives.</summary>
    private Value[] Parts(Value value, ITypeSymbol? type, ITypeSymbol?[] types, IOperation at)
    {
        IMethodSymbol? method = type is { IsTupleType: false }
            ? type.GetMembers(WellKnownMemberNames.DeconstructMethodName)
                .OfType<IMethodSymbol>()
                .FirstOrDefault(one => !one.IsStatic && one.Parameters.Length == types.Length)
            : null;
        if (method is not null && _machine.Cache.Describe(method).Code is MethodDeclarationSyntax)
        {
            Value[] outputs =
            [
                .. method.Parameters.Select(parameter => _heap.Temporary(Value.Unknown, parameter.Type)),
            ];
            Value receiver = type!.IsValueType ? _heap.Temporary(value, type) : value;
            interpreter.Dispatch(
                new Call(_machine.Now(at), method, _machine.Cache.Describe(method), [receiver, .. outputs])
                {
                    ReceiverIsVariable = type.IsValueType,
                }
            );
            return Array.ConvertAll(outputs, output => _heap.Load(output, at));
        }

        // A record or a pair names the parameters as its properties.
        return
        [
            .. types.Select(
                (part, index) =>
                {
                    string name = method is null
                        ? $"Item{index + 1}"
                        : char.ToUpperInvariant(method.Parameters[index].Name[0])
                            + method.Parameters[index].Name.Substring(1);
                    ISymbol? member = method is null
                        ? null
                        : type!
                            .GetMembers(method.Parameters[index].Name)
                            .Concat(type.GetMembers(name))
                            .FirstOrDefault();
                    return _heap.FieldIn(value, member?.Name ?? name, part, member);
                }
            ),
        ];
    }
}
