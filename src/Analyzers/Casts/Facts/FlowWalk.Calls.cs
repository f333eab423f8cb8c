namespace Snugcast.Analyzers.Casts;

/// <summary>What a call does with the memory that it is given.</summary>
internal sealed partial class FlowWalk
{
    private static readonly HashSet<string> CollectionReaders =
    [
        "Contains",
        "IndexOf",
        "LastIndexOf",
        "BinarySearch",
        "Exists",
        "Find",
        "FindAll",
        "FindIndex",
        "TrueForAll",
        "ForEach",
        "ConvertAll",
        "GetRange",
        "GetEnumerator",
        "Peek",
        "TryPeek",
        "ToArray",
        "CopyTo",
    ];

    private static bool CanWrite(IParameterSymbol parameter) =>
        parameter.RefKind is RefKind.Ref or RefKind.Out
        || (
            parameter.RefKind == RefKind.None
            && !parameter.Type.IsReadOnlyView()
            && parameter.Type.OriginalDefinition.SpecialType
                is not (
                    SpecialType.System_Collections_Generic_IEnumerable_T
                    or SpecialType.System_Collections_IEnumerable
                    or SpecialType.System_Collections_Generic_IReadOnlyList_T
                    or SpecialType.System_Collections_Generic_IReadOnlyCollection_T
                )
        );

    /// <param name="at">The argument or receiver.</param>
    /// <param name="call">The call.</param>
    /// <param name="parameter">Null for the receiver.</param>
    private void StepIntoCall(Cursor at, IOperation call, IParameterSymbol? parameter)
    {
        IMethodSymbol? method = call.Callee();
        Api? api = KnownApis.Of(call);
        bool isFirst = call.Operand(0) == at.Operation;
        bool givesRef = method is { RefKind: not RefKind.None };
        bool keepsType = (givesRef ? call.Type : call.Type.Element()).SameAs(at.IsVariable ? at.Operation.Type : at.Operation.Type.Element());
        bool canWrite = parameter is null
            ? !CollectionReaders.Contains(method?.Name ?? "") && !at.Operation.Type.IsReadOnlyView()
            : CanWrite(parameter);
        switch (api?.Role)
        {
            case Role.RefCast or Role.SpanCast or Role.MakeSpan or Role.Unlock when isFirst:
                Go(
                    at,
                    call,
                    givesRef,
                    Route.Site
                        | (keepsType ? Route.Direct : Route.Recast)
                        | (api.Role == Role.SpanCast || api.Checked is not null ? Route.Direct : Route.NewLifetime)
                );
                break;
            case Role.Load or Role.Store when isFirst:
                Add(api.Role == Role.Load ? Act.Read : Act.Write, at with { Route = at.Route | Route.Site | Route.Recast }, call);
                break;
            case Role.Slice when isFirst:
                Go(at, call, false, call.Operand(1) is null ? Route.Direct : Route.Part);
                break;
            case Role.First or Role.AsPointer:
                Go(at, call, givesRef);
                break;
            case Role.AddElements or Role.SubtractElements or Role.AddBytes or Role.SubtractBytes:
                Go(at, call, givesRef, Route.Part);
                break;
            case Role.Measure:
                Add(Act.Measure, at);
                break;
            case Role.Wipe when isFirst:
                Add(Act.Wipe, at, call);
                break;
            case Role.CopyTo:
                Add(isFirst ? Act.CopyOut : Act.Write, at, isFirst ? call.Operand(1) : call);
                break;
            case Role.CopyFrom:
                Add(isFirst ? Act.Write : Act.CopyOut, at, isFirst ? call : call.Operand(0));
                break;
            case Role.Duplicate:
                Add(Act.Read, at);
                Go(at, call, false, Route.Copy);
                break;
            case Role.Leave when parameter is not { Name: "destination" or "outputBuffer" } && (parameter is not null || method!.IsStatic):
                Add(Act.Leave, at, call, api.Fate);
                break;
            case Role.Arrive:
                Add(Act.Arrive, at, call);
                break;
            case Role.CheckedCopy when api.Checked == Verdicts.Use.CopyBytes && !isFirst:
                Add(Act.Write, at with { Route = at.Route | Route.Site | Route.Recast }, call);
                break;
            default:
                Add(
                    parameter is { RefKind: RefKind.Out } ? Act.Write
                        : canWrite ? Act.Lend
                        : Act.Show,
                    at
                );
                break;
        }
    }
}
