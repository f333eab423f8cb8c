using System.Runtime.InteropServices;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Casts.Facts;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Analyzers.FixPlans;
using Snugcast.Analyzers.Layouts;
using Snugcast.Layouts;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Locking;

/// <summary>A struct whose bytes outlive the build.</summary>
/// <param name="Type">The struct.</param>
/// <param name="IsMarshalled">Whether the marshaller makes those bytes.</param>
internal sealed record StructUse(INamedTypeSymbol Type, bool IsMarshalled);

/// <summary>Tells which structs need an entry in the lock file.</summary>
internal static class StructUses
{
    private const string Interop = "System.Runtime.InteropServices";

    /// <summary>How many pointers, arrays and callbacks a signature is followed through.</summary>
    private const int SignatureDepth = 4;

    /// <summary>Whether a struct is <c>[Plain]</c>, states its layout, or has a field of a stated byte order.</summary>
    public static bool DeclaresFormat(INamedTypeSymbol type) =>
        type.Attribute(SymbolLayouts.PlainAttribute) is not null
        || (DeclaredStruct.StatesLayout(type) && DeclaredStruct.Read(type)?.Directive.Kind != LayoutKind.Auto)
        || type.GetMembers()
            .Any(member =>
                member is IFieldSymbol { IsStatic: false } field && Layout.IsBigEndianWrapper(field.Type) is not null
            );

    /// <summary>The structs in the signature of a P/Invoke. Other methods have none.</summary>
    public static IEnumerable<StructUse> InSignature(IMethodSymbol method)
    {
        bool isGenerated = method.Attribute($"{Interop}.LibraryImportAttribute") is not null;
        if (!isGenerated && method.GetDllImportData() is null)
            return [];

        bool isMarshalled =
            !isGenerated
            && method.ContainingAssembly.Attribute("System.Runtime.CompilerServices.DisableRuntimeMarshallingAttribute")
                is null;
        return InSignature(method, isMarshalled, SignatureDepth)
            .Where(use =>
                !isGenerated || use.Type.Attribute($"{Interop}.Marshalling.NativeMarshallingAttribute") is null
            );
    }

    /// <summary>The struct that a run hands to <c>Marshal.StructureToPtr</c> or takes from its twin.</summary>
    public static StructUse? In(TypeUse use) =>
        use.Call.Api!.Has(ApiTrait.Marshals) ? Of(use.Type, isMarshalled: true) : null;

    /// <summary>The struct whose bytes a cast lets out or takes in, and the event in which they do.</summary>
    public static (StructUse Use, ProgramPoint At)? In(Reinterpretation cast)
    {
        (StructUse? source, StructUse? target) = (Of(cast.From, isMarshalled: false), Of(cast.To, isMarshalled: false));
        StructUse? use =
            !cast.ChangesType ? null
            : cast.ToLayout.IsRaw() ? source
            : cast.FromLayout.IsRaw() ? target
            : null;
        if (use is null)
            return null;

        // The runtime's reads and writes have no purpose but a format.
        if (
            cast.Site.Api
            is { Checked: Use.CopyBytes }
                or { Parses: true }
                or { Checked: Use.Read, MemoryOp: MemoryOp.Load }
        )
            return (use, cast.Event.At);

        ProgramPoint? at = cast.Uses.Find(each => each.Kind is UseKind.Sink or UseKind.Source)?.At
            ?? ExposedBytes.OfAnyStruct(cast).FirstOrDefault()?.Sent.At
            ?? (use == target ? Arrival(cast) : null);
        return at is null ? null : (use, at);
    }

    private static ProgramPoint? Arrival(Reinterpretation cast) =>
        cast.Event.Source.Region is { IsFromOutside: true } region
            ? region.Made ?? cast.Event.At
            : cast
                .Before.Concat(cast.Site.IsView ? cast.After : [])
                .FirstOrDefault(each => each.Kind == UseKind.Source)
                ?.At;

    private static IEnumerable<StructUse> InSignature(IMethodSymbol method, bool isMarshalled, int depth) =>
        method
            .Parameters.Select(parameter => parameter.Type)
            .Append(method.ReturnType)
            .SelectMany(type => Behind(type, isMarshalled, depth));

    private static IEnumerable<StructUse> Behind(ITypeSymbol type, bool isMarshalled, int depth) =>
        type switch
        {
            _ when depth == 0 => [],

            // Native code sees what a pointer leads to as it lies in memory.
            IPointerTypeSymbol pointer => Behind(pointer.PointedAtType, isMarshalled: false, depth - 1),
            IFunctionPointerTypeSymbol callback => InSignature(callback.Signature, isMarshalled, depth - 1),
            INamedTypeSymbol { DelegateInvokeMethod: { } callback } => InSignature(callback, isMarshalled, depth - 1),
            _ when type.Element() is { } element => Behind(element, isMarshalled, depth - 1),
            _ => Of(type, isMarshalled) is { } use ? [use] : [],
        };

    /// <summary>The framework's structs and ours do not change.</summary>
    private static StructUse? Of(ITypeSymbol type, bool isMarshalled) =>
        type is INamedTypeSymbol { TypeKind: TypeKind.Struct, SpecialType: SpecialType.None } named
        && named.HasBoundedName()
        && !named.IsFramework()
        && !Substitution.IsOpen(named)
        && Layout.IsBigEndianWrapper(named) is null
            ? new(named, isMarshalled)
            : null;
}
