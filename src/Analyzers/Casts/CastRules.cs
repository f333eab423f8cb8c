using Snugcast.Analyzers.Casts.Rules;
using Snugcast.Analyzers.Declarations;
using Snugcast.Analyzers.Reporting;

namespace Snugcast.Analyzers.Casts;

/// <summary>The rules of SNUG10xx and SNUG11xx. Among those for one kind of subject, the gravest comes first.</summary>
internal static class CastRules
{
    /// <summary>The rules that show code to be wrong.</summary>
    public static readonly Dispatcher Findings = new(
        // A cast.
        new AlwaysThrows(),
        new MissingElement(),
        new ForgedReference(),
        new ExposedReference(),
        new ImpossibleObject(),
        new OversizedCast(),
        new MarshalledSize(),
        new LiteralStore(),
        new DanglingView(),
        new FreeOrder(),
        new FieldConflict(),
        new InvalidBits(),
        new PaddingLeak(),
        new ElementMismatch(),
        new MisalignedAtomic(),
        new MisalignedFloat(),
        new DroppedTail(),
        new ShortRead(),
        new WidthMismatch(),
        // An unchecked access, a count or a raw pointer.
        new RefusedBlockCopy(),
        new MarshalledCount(),
        new WrongUnit(),
        new ForeignSize(),
        new OutOfBounds(),
        new CopyOverPointer(),
        new MovingPointer(),
        // Any other event.
        new RefusedType(),
        new LiteralWrite(),
        new StaleListSpan(),
        new WriterCount(),
        new DanglingPointer(),
        new OverlappingRecords(),
        // A declaration.
        new BrokenContract(),
        new NotPlainArgument(),
        new ReferenceUnion(),
        new UnloadableReference(),
        new OutgrownSize(),
        new StraddlingFields(),
        new OverrunField(),
        new RepeatedOffset(),
        new MisplacedPointer()
    );

    /// <summary>The rules that say what is not proved of a cast.</summary>
    public static readonly Dispatcher Obligations = new(
        new OpenTypes(),
        new OpenValidity(),
        new UnstatedHole(),
        new OpenPadding(),
        new SpareRoom(),
        new OpenLength(),
        new OpenAlignment(),
        new OpenByteOrder(),
        new PackedAtomic()
    );
}
