using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;

namespace Snugcast.Analyzers.Engine.Graphs;

/// <summary>What a member may do.</summary>
[Flags]
internal enum SyntaxHint
{
    None = 0,
    Casts = 1,

    /// <summary>It sends, hashes, compares, fills or copies bytes.</summary>
    Moves = 2,

    /// <summary>It makes a collection that may be larger than its contents, or a view of a buffer of its own.</summary>
    Wastes = 4,

    /// <summary>It makes a collection or a buffer.</summary>
    Makes = 8,

    /// <summary>It removes from a collection.</summary>
    Cuts = 16,

    /// <summary>It sets or reads a capacity, or may copy an array to a longer one.</summary>
    Resizes = 32,

    /// <summary>It adds to a collection.</summary>
    Fills = 64,

    /// <summary>It empties a collection.</summary>
    Clears = 128,

    /// <summary>It takes a slice, a lazy part or a match of something.</summary>
    Views = 256,

    /// <summary>It has a site whose types may depend on its type parameters.</summary>
    OpenCasts = 512,

    /// <summary>It has a literal text or list.</summary>
    Knows = 1024,

    /// <summary>It asks for the size of a type.</summary>
    Sizes = 2048,

    /// <summary>It copies, fills or makes a span of as much memory as a number says.</summary>
    Blocks = 4096,

    /// <summary>It moves a ref, or has a pointer.</summary>
    Steps = 8192,

    /// <summary>It pins something with a handle.</summary>
    Pins = 16384,

    /// <summary>It may move a collection or an array to storage of an exact size.</summary>
    Regrows = 32768,

    /// <summary>It has the marshaller convert a struct.</summary>
    Marshals = 65536,

    /// <summary>It allocates native memory.</summary>
    Allocates = 131072,

    /// <summary>It hands what may be a type parameter to a member that refuses some types.</summary>
    Demands = 262144,

    OpenSites = OpenCasts | Demands,
}

/// <summary>The names in one member's code, and what they suggest.</summary>
internal sealed class SyntaxSummary
{
    private readonly SyntaxNode _code;
    private readonly CallGraph _callGraph;
    private readonly string _owner;
    private bool _readsLength;

    [MethodImpl(Hot.Path)]
    public SyntaxSummary(SyntaxNode code, CallGraph callGraph)
    {
        (_code, _callGraph, _owner) = (code, callGraph, CallGraph.OwnerOf(code));
        bool makesArray = false;
        var types = new DeclaredTypes(code);
        foreach (SyntaxNode node in code.DescendantNodes())
        {
            types.Note(node);
            switch ((SyntaxKind)node.RawKind)
            {
                case SyntaxKind.IdentifierName or SyntaxKind.GenericName:
                    Read((SimpleNameSyntax)node, types);
                    break;
                case SyntaxKind.CastExpression when ((CastExpressionSyntax)node).Type is PointerTypeSyntax:
                    Hints |= SyntaxHint.Casts | SyntaxHint.OpenCasts;
                    break;
                case SyntaxKind.StringLiteralExpression
                or (SyntaxKind)NewerRoslyn.Utf8Literal
                    when node.Parent
                        is not ArgumentSyntax
                        {
                            Parent.Parent: ObjectCreationExpressionSyntax
                                or InvocationExpressionSyntax { Parent: ExpressionStatementSyntax }
                        }:
                case SyntaxKind.ImplicitArrayCreationExpression or (SyntaxKind)NewerRoslyn.CollectionLiteral:
                    Hints |= SyntaxHint.Knows;
                    break;
                case SyntaxKind.InvocationExpression:
                    CallsUnknownCode |=
                        ((InvocationExpressionSyntax)node).Expression
                            is not (SimpleNameSyntax or MemberAccessExpressionSyntax or MemberBindingExpressionSyntax);
                    break;
                case SyntaxKind.UsingStatement:
                case SyntaxKind.LocalDeclarationStatement
                    when ((LocalDeclarationStatementSyntax)node).UsingKeyword.RawKind != 0:
                    AddImplicit(_callGraph.Methods("", nameof(IDisposable.Dispose), receiver: null, arguments: 0));
                    break;
                case SyntaxKind.ElementAccessExpression
                    when ((ElementAccessExpressionSyntax)node).Expression is InstanceExpressionSyntax:
                    AddImplicit(_callGraph.Members(null, WellKnownMemberNames.Indexer));
                    break;
                case SyntaxKind.SizeOfExpression:
                    Hints |= SyntaxHint.Sizes;
                    break;
                case SyntaxKind.PointerType or SyntaxKind.FixedStatement:
                    Hints |= SyntaxHint.Steps;
                    break;
                case SyntaxKind.ArrayCreationExpression:
                    (Hints, makesArray) = (Hints | SyntaxHint.Makes, true);
                    break;
                case SyntaxKind.ImplicitObjectCreationExpression:
                    ReadCreation(
                        TargetOf(node),
                        ((BaseObjectCreationExpressionSyntax)node).ArgumentList!.Arguments.Count
                    );
                    break;
                case (SyntaxKind)NewerRoslyn.SpreadElement:
                    Hints |= SyntaxHint.Makes | SyntaxHint.Wastes | SyntaxHint.Resizes;
                    break;
                case SyntaxKind.RangeExpression or SyntaxKind.WhereClause:
                    Hints |= SyntaxHint.Views;
                    break;
                case SyntaxKind.YieldReturnStatement:
                    Yields |=
                        node.Ancestors().First(outer => outer == code || outer is LocalFunctionStatementSyntax) == code;
                    break;
            }
        }

        Hints |=
            (Hints & (SyntaxHint.Cuts | SyntaxHint.Views)) != 0
            && ((Hints & SyntaxHint.Makes) != 0 || Callees.Count > 0)
                ? SyntaxHint.Wastes
                : SyntaxHint.None;
        Hints |= makesArray && Assigned.Count > 0 && _readsLength ? SyntaxHint.Resizes : SyntaxHint.None;
        Hints |=
            (Hints & (SyntaxHint.Resizes | SyntaxHint.Makes)) == (SyntaxHint.Resizes | SyntaxHint.Makes)
            && Assigned.Count > 0
                ? SyntaxHint.Regrows
                : SyntaxHint.None;
    }

    public SyntaxHint Hints { get; private set; }

    public bool Yields { get; }

    public HashSet<string> Names =>
        field ??= [.. _code.DescendantNodes().OfType<SimpleNameSyntax>().Select(name => name.Identifier.ValueText)];

    public HashSet<string> Assigned { get; } = [];

    /// <summary>The declarations that its calls may mean.</summary>
    public List<Targets> Callees { get; } = [];

    /// <summary>
    /// What it may run with no call written: the setters of other objects, its own indexers, and <c>Dispose</c>.
    /// </summary>
    public List<Targets> ImplicitCallees => field ??= [];

    /// <summary>Whether it makes a call that its name cannot resolve, as that of a delegate.</summary>
    public bool CallsUnknownCode { get; private set; }

    /// <summary>The names of the type parameters of a member and of the types around it.</summary>
    private static IEnumerable<string> TypeParametersOf(SyntaxNode code) =>
        code.AncestorsAndSelf()
            .SelectMany(outer =>
                (
                    (outer as MethodDeclarationSyntax)?.TypeParameterList
                    ?? (outer as TypeDeclarationSyntax)?.TypeParameterList
                )?.Parameters
                ?? default
            )
            .Select(parameter => parameter.Identifier.ValueText);

    public static SyntaxHint HintOf(Api api) =>
        api.MemoryOp switch
        {
            _ when api.IsSite => SyntaxHint.Casts,
            MemoryOp.Sink
            or MemoryOp.Source
            or MemoryOp.CopyTo
            or MemoryOp.CopyBlock
            or MemoryOp.FillBlock
            or MemoryOp.Wipe => SyntaxHint.Moves,
            MemoryOp.Encode => SyntaxHint.Makes,
            MemoryOp.Pin => SyntaxHint.Pins,
            MemoryOp.Allocate => SyntaxHint.Makes | SyntaxHint.Allocates,
            _ when api.Has(ApiTrait.Marshals) => SyntaxHint.Marshals,
            _ when api.QueryOp is QueryOp.SizeOf or QueryOp.MarshalledSize or QueryOp.ByteLength => SyntaxHint.Sizes,
            _ => SyntaxHint.None,
        }
        | api.CollectionOp switch
        {
            CollectionOp.Add or CollectionOp.AddMany => SyntaxHint.Fills,
            CollectionOp.RemoveOne
            or CollectionOp.RemoveWhere
            or CollectionOp.RemoveAllOf
            or CollectionOp.RemoveRange => SyntaxHint.Cuts,
            CollectionOp.Clear or CollectionOp.SetLength => SyntaxHint.Cuts | SyntaxHint.Clears,
            CollectionOp.Written => SyntaxHint.Views,
            CollectionOp.Trim or CollectionOp.ReserveExact or CollectionOp.Resize => SyntaxHint.Resizes
                | SyntaxHint.Regrows,
            CollectionOp.Capacity or CollectionOp.Concat => SyntaxHint.Resizes,
            CollectionOp.ToList
            or CollectionOp.ToTable
            or CollectionOp.FindAll
            or CollectionOp.Allocate
            or CollectionOp.Group
            or CollectionOp.CollectAsync => SyntaxHint.Makes | SyntaxHint.Wastes,
            CollectionOp.ToArray or CollectionOp.Copy or CollectionOp.Load or CollectionOp.Rent => SyntaxHint.Makes,
            CollectionOp.Reserve => SyntaxHint.Wastes,
            CollectionOp.Slice
            or CollectionOp.Match
            or CollectionOp.Filter
            or CollectionOp.Take
            or CollectionOp.Skip
            or CollectionOp.Narrow => SyntaxHint.Views,
            _ => SyntaxHint.None,
        };

    private static bool IsAssigned(SyntaxNode use) =>
        use.Parent switch
        {
            AssignmentExpressionSyntax assignment => assignment.Left == use,
            ArgumentSyntax argument => argument.RefKindKeyword.RawKind != 0
                || (argument.Parent is TupleExpressionSyntax tuple && IsAssigned(tuple)),
            PostfixUnaryExpressionSyntax or PrefixUnaryExpressionSyntax => use.Parent.Kind()
                is not (SyntaxKind.LogicalNotExpression or SyntaxKind.SuppressNullableWarningExpression),
            var other => other is RefExpressionSyntax,
        };

    private static string LastName(ExpressionSyntax? name) =>
        (
            name switch
            {
                MemberAccessExpressionSyntax access => access.Name,
                QualifiedNameSyntax qualified => qualified.Right,
                AliasQualifiedNameSyntax qualified => qualified.Name,
                _ => name as SimpleNameSyntax,
            }
        )
            ?.Identifier
            .ValueText
        ?? "";

    /// <summary>
    /// The type that a target-typed <c>new</c> is declared or returned as. Null if no declaration names it.
    /// </summary>
    private static string? TargetOf(SyntaxNode creation) =>
        creation.Parent switch
        {
            EqualsValueClauseSyntax { Parent.Parent: VariableDeclarationSyntax variable } => LastName(variable.Type),
            ReturnStatementSyntax or ArrowExpressionClauseSyntax =>
                creation.FirstAncestorOrSelf<MemberDeclarationSyntax>() switch
                {
                    MethodDeclarationSyntax { ReturnType: var type }
                        when LastName(type) is not ("Task" or "ValueTask") => LastName(type),
                    BasePropertyDeclarationSyntax property => LastName(property.Type),
                    _ => null,
                },
            _ => null,
        };

    [MethodImpl(Hot.Path)]
    private void Read(SimpleNameSyntax name, DeclaredTypes types)
    {
        string text = name.Identifier.ValueText;
        _readsLength |= text == nameof(Array.Length);
        SyntaxNode use = name;
        string? receiver = null;
        if (name.Parent is MemberAccessExpressionSyntax access && access.Name == name)
            (use, receiver) = (access, access.Expression is ThisExpressionSyntax ? null : LastName(access.Expression));
        else if (
            name.Parent is MemberBindingExpressionSyntax
            || (name.Parent is QualifiedNameSyntax qualified && qualified.Right == name)
        )
            (use, receiver) = (name.Parent, "");

        if (use.Parent is InvocationExpressionSyntax call)
            ReadCall(name, receiver is not null && _callGraph.IsAlias(receiver) ? null : receiver, call, types);
        else if (use.Parent is ObjectCreationExpressionSyntax creation)
            ReadCreation(text, creation.ArgumentList?.Arguments.Count ?? 0);
        else
            ReadMember(text, receiver, IsAssigned(use));
    }

    private void ReadCall(
        SimpleNameSyntax callee,
        string? receiver,
        InvocationExpressionSyntax call,
        DeclaredTypes types
    )
    {
        (string name, int arity, int arguments) = (
            callee.Identifier.ValueText,
            callee.Arity,
            call.ArgumentList.Arguments.Count
        );
        Targets? targets = _callGraph.Methods(_owner, name, receiver, arguments);
        if (targets is { IsExact: false } && receiver is not null && !_callGraph.IsType(receiver))
        {
            TypeSyntax? type = types.Of((call.Expression as MemberAccessExpressionSyntax)?.Expression);
            targets = _callGraph.MethodsOn(type is null ? null : LastName(type), name, arguments);
        }

        Add(targets);
        CallsUnknownCode |= receiver is null
            ? targets is not { IsExact: true } && name != "nameof"
            : name == WellKnownMemberNames.DelegateInvokeName;
        if (targets is { IsExact: true } || KnownApis.Named(name) is not { } rows)
            return;

        // Without its class, a common name such as Read is a site only with type arguments.
        foreach (Api api in rows)
        {
            if (!api.IsSite)
                Hints |=
                    HintOf(api)
                    | (
                        api.IsStep
                        && (api.MayBeSpelledOn(receiver) || api.MemoryOp is MemoryOp.LoadVector or MemoryOp.StoreVector)
                            ? SyntaxHint.Steps
                            : SyntaxHint.None
                    );
            if (api.Demand != TypeDemand.None && api.MayBeSpelledOn(receiver) && IsOpen(callee))
                Hints |= SyntaxHint.Demands;
            if (!KnownApis.MayBeSite(api, receiver) || !IsSpelledAsSite(api))
                continue;
            Hints |=
                SyntaxHint.Casts
                | (
                    api.MemoryOp is not (MemoryOp.Unlock or MemoryOp.AsPointer) && IsOpen(callee)
                        ? SyntaxHint.OpenCasts
                        : SyntaxHint.None
                );
            Hints |= api.MemoryOp is MemoryOp.CopyBlock or MemoryOp.FillBlock or MemoryOp.MakeSpan
                ? SyntaxHint.Blocks
                : SyntaxHint.None;
        }

        bool IsSpelledAsSite(Api api) =>
            api.Subject > 0
                ? arguments == (rows.Exists(row => row.Has(ApiTrait.TakesArray)) ? 4 : 2)
                    && callee.FirstAncestorOrSelf<InvocationExpressionSyntax>()!.ArgumentList.Arguments[1]
                        is var subject
                    && (arguments == 4 || subject.RefKindKeyword.RawKind != 0)
            : rows.Exists(row => row.CollectionOp == CollectionOp.Cast) ? arity == 2
            : receiver is not null || arity > 0 || api.MemoryOp is MemoryOp.SpanCast or MemoryOp.MakeSpan;
    }

    /// <summary>The source type of a cast from a pointer or an object is not among the written arguments.</summary>
    private bool IsOpen(SimpleNameSyntax site) =>
        site is not GenericNameSyntax { TypeArgumentList: var written }
        || (
            site.Arity == 1
            && (
                KnownApis.Named(site.Identifier.ValueText)!.Exists(api => api.MemoryOp == MemoryOp.ObjectCast)
                || site.Parent!.Parent!.DescendantNodes().Any(part => part.IsKind(SyntaxKind.AddressOfExpression))
            )
        )
        || written
            .DescendantNodes()
            .Any(part =>
                part is SimpleNameSyntax name
                && (
                    TypeParametersOf(_code).Contains(name.Identifier.ValueText)
                    || _callGraph.IsInGeneric(name.Identifier.ValueText)
                )
            );

    private void ReadCreation(string? type, int arguments)
    {
        Hints |=
            KnownApis.Constructs(type, api => api.MemoryOp == MemoryOp.MakeSpan) && arguments == 2
                ? SyntaxHint.Casts | SyntaxHint.OpenCasts | SyntaxHint.Blocks
                : SyntaxHint.None;
        Hints |= KnownApis.Constructs(type, api => api.MemoryOp == MemoryOp.Pin) ? SyntaxHint.Pins : SyntaxHint.None;
        Hints |= KnownApis.Constructs(type, api => api.Demand != TypeDemand.None)
            ? SyntaxHint.Demands
            : SyntaxHint.None;
        if (type is null || KnownApis.NamesCollection(type))
            Hints |=
                arguments == 0
                    ? SyntaxHint.Makes
                    : SyntaxHint.Makes | SyntaxHint.Wastes | (arguments >= 3 ? SyntaxHint.Views : SyntaxHint.None);
        if (type is not null)
            Add(_callGraph.Constructors(type, arguments));
    }

    private Targets? Add(Targets? callee)
    {
        if (callee is not null && !Callees.Contains(callee))
            Callees.Add(callee);
        return callee;
    }

    private void AddImplicit(Targets? callee)
    {
        if (callee is not null)
            ImplicitCallees.Add(callee);
    }

    private void ReadMember(string name, string? receiver, bool isAssigned)
    {
        if (isAssigned && Assigned.Add(name))
            AddImplicit(_callGraph.Members(null, name));

        if (KnownApis.MayBe(name, CollectionOp.Capacity))
            Hints |= isAssigned ? SyntaxHint.Resizes | SyntaxHint.Regrows | SyntaxHint.Wastes : SyntaxHint.Resizes;
        else if (receiver is null)
            Add(_callGraph.Members(_owner, name));
        else if (isAssigned && KnownApis.MayBe(name, CollectionOp.Length))
            Hints |= SyntaxHint.Cuts | SyntaxHint.Clears;
    }
}
