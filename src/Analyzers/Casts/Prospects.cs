using System.Collections.Concurrent;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow;
using Snugcast.Analyzers.Flow.Code;
using Snugcast.Analyzers.Flow.Models;
using Snugcast.Analyzers.Layouts;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Casts;

/// <summary>What following a call could bring to light.</summary>
/// <param name="IsWatched">Whether it leads to a site whose bytes must be watched, which concerns the callers of its callers too.</param>
/// <param name="Operands">A bit for each parameter that a site may see, after one for the receiver.</param>
/// <param name="Open">The sites that it leads to whose types depend on its type parameters.</param>
/// <param name="Widest">The most bytes that one of those sites claims.</param>
internal sealed record Prospect(bool IsWatched, long Operands, List<OpenSite> Open, long Widest)
{
    public static readonly Prospect None = new(false, 0, [], 0);

    /// <summary>Whether a site may be wrong for the call's type arguments. The member that supplies them answers for that alone.</summary>
    public bool MayMisfit { get; init; }

    public bool IsSuspect => IsWatched || MayMisfit;

    /// <summary>The receiver has the ordinal -1.</summary>
    public static long BitOf(int ordinal) => 1L << Math.Min(ordinal + 1, 62);

    public bool Sees(int ordinal) => (Operands & BitOf(ordinal)) != 0;
}

/// <summary>A site with its types as a caller would write them.</summary>
internal sealed record OpenSite(Site Site, ITypeSymbol From, ITypeSymbol To, bool HasMemory)
{
    // Types are compared by reference. Each is made once, and to list a site twice does no harm.
    public bool Equals(OpenSite? other) =>
        ReferenceEquals(Site, other?.Site) && ReferenceEquals(From, other.From) && ReferenceEquals(To, other.To) && HasMemory == other.HasMemory;

    public override int GetHashCode() => Site.Operation.GetHashCode();
}

/// <summary>
/// Lists the sites that a callee leads to, once, so that the engine need not run it at each of
/// its calls. Like an outline, a prospect only picks what is run, and decides no verdict.
/// </summary>
internal sealed class Prospects(Codebase codebase)
{
    private readonly ConcurrentDictionary<Member, Prospect?[]> _prospects = new();
    private readonly ConcurrentDictionary<SyntaxNode, Body> _bodies = new();

    public static bool IsPointerCast(IOperation operation) =>
        operation is { Kind: OperationKind.Conversion, IsImplicit: false, Type.Kind: SymbolKind.PointerType };

    public static IMethodSymbol? MethodOf(IOperation use) =>
        use.Member() is var member && member is IPropertySymbol property ? property.GetMethod : member as IMethodSymbol;

    /// <summary>Whether a method is handed memory, or gives some back.</summary>
    public static bool PassesMemory(IMethodSymbol method) =>
        GivesMemory(method)
        || method is { IsStatic: false, ContainingType.IsValueType: true }
        || method.Parameters.Any(parameter => parameter.RefKind != RefKind.None || IsMemory(parameter.Type));

    public static bool HasRealArgument(ISymbol member, Substitution types) =>
        (!member.IsDefinition || !types.IsEmpty) && Substitution.HasArgument(member, argument => types.Apply(argument).Kind != SymbolKind.TypeParameter);

    public static bool GivesMemory(IMethodSymbol method) =>
        method.RefKind != RefKind.None
        || IsMemory(method.ReturnType)
        || method.Parameters.Any(parameter => parameter.RefKind is RefKind.Out or RefKind.Ref && IsMemory(parameter.Type));

    /// <summary>Whether an operation makes a buffer or takes an address.</summary>
    public static bool MakesMemory(IOperation operation, Member? member) =>
        operation.Kind is OperationKind.AddressOf or OperationKind.ArrayCreation
        || operation.Kind == NewerRoslyn.CollectionExpression
        || operation.IsStackAlloc()
        || member?.Api?.Role is Role.AsPointer or Role.Allocate;

    public static bool IsViewOfLiteral(IOperation operation) =>
        NewerRoslyn.Utf8Text(operation) is not null
        || (
            operation is { ConstantValue.Value: string, Parent: { } use }
            && (use.Type.IsView() || use.Parent?.Type.IsView() == true || use.IsPinning() || use is IVariableInitializerOperation)
        );

    /// <summary>Whether it matters that a struct is a whole variable, and no part of a buffer.</summary>
    public bool MayOutgrow(ITypeSymbol? variable, IMethodSymbol callee, Prospect prospect, CancellationToken cancellation) =>
        variable is null || variable.IsScalar() || GivesMemory(callee) || !(prospect.Widest <= LayoutOf(variable, cancellation)?.Size);

    /// <summary>The operands of a call that a site may see.</summary>
    public static IEnumerable<IOperation> Seen(IOperation use, Prospect prospect)
    {
        if (prospect.Sees(-1) && ((use as IInvocationOperation)?.Instance ?? (use as IMemberReferenceOperation)?.Instance) is { } receiver)
            yield return receiver;
        foreach (IArgumentOperation argument in use.Arguments())
        {
            if (prospect.Sees(argument.Parameter?.Ordinal ?? 0))
                yield return argument.Value;
        }
    }

    /// <summary>Nearly every call has a number among its arguments, so one is followed only a short way.</summary>
    public bool CastsNearby(Member callee) => codebase.Outlines.May(callee, Topic.Casts, Limits.NumberDepth);

    /// <summary>Whether a callee may use a number of elements as bytes in a block operation, or a number of bytes for a step as well.</summary>
    public bool CountsNearby(Member callee, bool isBytes) =>
        codebase.Outlines.May(callee, isBytes ? Topic.Blocks | Topic.Steps : Topic.Blocks, Limits.NumberDepth);

    /// <summary>Whether a member of this compilation may give a number that is computed from the size of a type.</summary>
    public bool MayBeSize(ISymbol symbol)
    {
        Member member = codebase.Describe(symbol);
        return member.IsStorage
            ? member.IsPrivate && codebase.Remember((member, Topic.Sizes), () => FieldSummary.MayBeSize(codebase, member.Symbol))
            : member.IsOwn
                && codebase.Outlines.May(
                    symbol is IPropertySymbol { GetMethod: { } getter } ? codebase.Describe(getter) : member,
                    Topic.Sizes,
                    Limits.NumberDepth
                );
    }

    /// <summary>Whether a callee, or one whose result it hands on, makes a buffer or names a literal.</summary>
    public bool MayMakeMemory(Member callee) =>
        callee is { IsShort: true, Code: { } code and not TypeDeclarationSyntax } && codebase.Outlines.MayGive(code, Topic.Makes | Topic.Moves | Topic.Knows);

    public Prospect Of(IMethodSymbol method, Substitution outer, CancellationToken cancellation, int depth = Limits.OutlineDepth)
    {
        Member callee = codebase.Describe(method);
        if (callee.Code is null)
            return Prospect.None;
        Prospect written = _prospects.GetOrAdd(callee, static _ => new Prospect?[Limits.OutlineDepth + 1])[depth] ??= Read(callee, depth, cancellation);
        if (written.Open.Count == 0 || written.IsWatched || (method.IsDefinition && outer.IsEmpty))
            return written;
        Substitution types = outer.Inside(method);
        var open = new List<OpenSite>();
        bool mayMisfit = false;
        foreach (OpenSite site in written.Open)
        {
            OpenSite real = site with { From = types.Apply(site.From), To = types.Apply(site.To) };
            if (real != site || (site.Site.IsUntyped && !types.IsEmpty))
            {
                if (IsSensitive(real.From, real.To, cancellation))
                    return written with { IsWatched = true };
                mayMisfit = mayMisfit || MayMisfit(real, cancellation);
            }
            if (Substitution.IsOpen(real.From) || Substitution.IsOpen(real.To))
                open.Add(real);
        }
        return written with { Open = open, MayMisfit = mayMisfit };
    }

    private static bool IsMemory(ITypeSymbol type) =>
        type.Element() is not null
        || type.IsRefLikeType
        || (
            type is INamedTypeSymbol { TypeArguments: [_, ..] parts } and ({ IsValueType: true } or { Name: "Task" })
            && parts.Any(part => part.Element() is not null)
        );

    private Prospect Read(Member callee, int depth, CancellationToken cancellation)
    {
        if (!codebase.Outlines.May(callee, Topic.Casts, depth) && !codebase.Outlines.May(callee, Topic.OpenCasts, depth))
            return Prospect.None;
        Body body = _bodies.GetOrAdd(callee.Code!, code => new Body(codebase, codebase.Sources.Written(code, cancellation)));
        (bool isWatched, long operands, long widest) = (false, 0, 0);
        var open = new List<OpenSite>();
        foreach (Site site in body.Sites)
        {
            // With the types that it is written for, the callee's own run judges a site. What is done with the view, it cannot see.
            isWatched |= (body.HasLiteral && site.Role is Role.Unlock or Role.MakeSpan) || IsSensitive(site.From, site.To, cancellation);
            operands |= body.OperandsIn(site.Operation);
            widest = Math.Max(widest, (site.Role == Role.MakeSpan ? null : LayoutOf(site.To, cancellation)?.Size) ?? long.MaxValue);
            if (Substitution.IsOpen(site.From) || Substitution.IsOpen(site.To) || (site.IsUntyped && body.HasMemory))
                open.Add(new(site, site.From, site.To, body.HasMemory));
        }
        foreach (IOperation raw in body.Raws)
            (operands, widest) = (operands | body.OperandsIn(raw), long.MaxValue);
        open.AddRange(body.Tried);

        foreach (IOperation call in depth == 0 ? [] : body.Calls)
        {
            // No value is followed into a long callee, so only what it does with its type arguments matters.
            IMethodSymbol method = MethodOf(call)!;
            if (!callee.IsShort && !Substitution.HasArgument(method, Substitution.IsOpen))
                continue;
            Prospect inner = Of(method, codebase.NoTypes, cancellation, depth - 1);
            (isWatched, widest) = (isWatched || inner.IsWatched, Math.Max(widest, inner.Widest));
            foreach (OpenSite site in inner.Open)
            {
                OpenSite seen = body.HasMemory && inner.Operands != 0 && !site.HasMemory ? site with { HasMemory = true } : site;
                if (open.Count < Limits.Holds && !open.Contains(seen))
                    open.Add(seen);
            }
            foreach (IOperation operand in inner.Operands == 0 ? [] : Seen(call, inner))
                operands |= body.OperandsIn(operand);
        }
        return new(isWatched && PassesMemory((IMethodSymbol)callee.Symbol), callee.IsShort ? operands : 0, open, widest);
    }

    private Layout? LayoutOf(ITypeSymbol type, CancellationToken cancellation) => codebase.Layouts(Width.Bits64).Of(type, cancellation);

    private bool IsSensitive(ITypeSymbol from, ITypeSymbol to, CancellationToken cancellation) =>
        !from.SameAs(to) && (MemoryModel.IsSensitive(LayoutOf(from, cancellation)) || MemoryModel.IsSensitive(LayoutOf(to, cancellation)));

    private bool MayMisfit(OpenSite open, CancellationToken cancellation)
    {
        (Site site, Layout? from, Layout? to) = (open.Site, LayoutOf(open.From, cancellation), LayoutOf(open.To, cancellation));
        if (site.Role == Role.CopyBlock)
            return !Substitution.IsOpen(open.From) && !open.From.IsScalar();
        if (site.Api.Answer == Answer.MarshalledSize)
            return from is not null && Marshalled.SizeOf(from, Width.Bits64) is long marshalled && marshalled != from.Size;
        if (site.Role == Role.ObjectCast)
            return open.From.SpecialType != SpecialType.System_Object && !open.From.SameAs(open.To);
        if (from is { HasReferences: true } || to is { HasReferences: true })
            return site.Api.IsGuarded || site.Api.Checked is not null || !open.From.SameAs(open.To);
        if (from is null || to is null)
            return false;
        if (open.HasMemory || site.Api.Checked is not null)
            return true;

        // A buffer's extent comes from the caller, so only that of a variable depends on the types alone.
        bool isOfVariable = site
            .Source.DescendantsAndSelf()
            .Any(part =>
                part.Parent is IArgumentOperation { Parameter.RefKind: not RefKind.None } && part.Variable() is { } and not ILocalSymbol { IsRef: true }
            );
        return site.Role == Role.MakeSpan
            ? isOfVariable
            : site.Role == Role.ValueCast && from.Size != to.Size
                || (!open.From.SameAs(open.To) && (from.MayVaryWithWidth || to.MayVaryWithWidth || (from.Scalar == Scalar.None && to.Scalar == Scalar.None)))
                || (site.Role != Role.SpanCast && from.Size != to.Size && isOfVariable);
    }

    /// <summary>The sites and calls of one callee, and the parameters that each of its locals is computed from.</summary>
    private sealed class Body
    {
        private readonly Dictionary<ISymbol, long> _locals = new(SymbolEqualityComparer.Default);

        public Body(Codebase codebase, IOperation? code)
        {
            foreach (IOperation operation in code.Descendants())
            {
                IMethodSymbol? method = MethodOf(operation);
                Member? member = method is null ? null : codebase.Describe(method);
                if ((member?.Api is { IsSite: true } || IsPointerCast(operation)) && Site.Recognise(operation, codebase.Compilation) is { } site)
                    Sites.Add(site);
                else if (member?.Api is { } api)
                    NoteKnown(operation, api, method!);
                else if (member?.Code is not null)
                    Calls.Add(operation);
                HasMemory |= MakesMemory(operation, member) || IsNarrowRange(operation, member);
                HasLiteral |= IsViewOfLiteral(operation);
                Note(operation);
            }
        }

        public List<Site> Sites { get; } = [];
        public List<IOperation> Calls { get; } = [];

        /// <summary>The block operations, and the calls of <c>AsPointer</c>.</summary>
        public List<IOperation> Raws { get; } = [];

        /// <summary>The calls that are no sites, and are wrong for some type arguments.</summary>
        public List<OpenSite> Tried { get; } = [];

        /// <summary>Whether it has a buffer or an address of its own, whose size a type argument may not fit.</summary>
        public bool HasMemory { get; }

        /// <summary>Whether it has a view of a literal, which a caller may write to.</summary>
        public bool HasLiteral { get; }

        public long OperandsIn(IOperation value)
        {
            long found = 0;
            foreach (IOperation part in value.DescendantsAndSelf().Take(Limits.Small))
            {
                found |= part switch
                {
                    // The value of a number does not matter to a cast of its variable.
                    IParameterReferenceOperation
                    {
                        Parameter.RefKind: RefKind.None,
                        Parent: IAddressOfOperation or IArgumentOperation { Parameter.RefKind: not RefKind.None }
                    } when part.Type.IsScalar() => 0,

                    // That of a lambda, a local function or a primary constructor may hold anything.
                    IParameterReferenceOperation { Parameter: var parameter } => parameter.ContainingSymbol
                        is IMethodSymbol { MethodKind: not (MethodKind.AnonymousFunction or MethodKind.LocalFunction or MethodKind.Constructor) }
                        ? Prospect.BitOf(parameter.Ordinal)
                        : -1,
                    ILocalReferenceOperation { Local: var local } => _locals.TryGetValue(local, out long known) ? known : -1,
                    _ => part.Kind == OperationKind.InstanceReference ? Prospect.BitOf(-1) : 0,
                };
            }
            return found;
        }

        /// <summary>A part of a buffer whose length may be a constant.</summary>
        private static bool IsNarrowRange(IOperation operation, Member? member) =>
            (
                operation is IRangeOperation range ? range.RightOperand
                : member?.Api?.Role == Role.Slice && operation.Arguments() is [.., { Parameter.Name: "length" } last] ? last.Value
                : null
            )
                is { } end
            && end.DescendantsAndSelf().Any(part => part.ConstantValue.Value is > 1);

        private void NoteKnown(IOperation call, Api api, IMethodSymbol method)
        {
            if (api.IsRaw)
                Raws.Add(call);
            ITypeSymbol? type =
                api.Answer == Answer.MarshalledSize ? (call.Argument(0) as ITypeOfOperation)?.TypeOperand ?? method.TypeArguments.FirstOrDefault()
                : api is { Role: Role.CopyBlock, IsGuarded: true }
                    ? api.Extents.Select(extent => call.Argument(extent.Buffer)?.Unconverted().Type.Element()).FirstOrDefault(Substitution.IsOpen)
                : null;
            if (Substitution.IsOpen(type))
                Tried.Add(new(new Site(call, api, call, type!, type!), type!, type!, HasMemory: false));
        }

        /// <summary>A local that gets its value in any other way than these is taken to depend on every operand.</summary>
        private void Note(IOperation operation)
        {
            if (operation is IVariableDeclaratorOperation { Initializer.Value: var first } declarator)
                _locals[declarator.Symbol] = OperandsIn(first);
            else if (
                operation is IAssignmentOperation { Target: ILocalReferenceOperation { Local: var local } } assignment
                && _locals.TryGetValue(local, out long known)
            )
                _locals[local] = known | OperandsIn(assignment.Value);
            else if (operation is ILocalReferenceOperation { Parent: ITupleOperation or IArgumentOperation { Parameter.RefKind: RefKind.Out } } other)
                _locals.Remove(other.Local);
        }
    }
}
