namespace Snugcast.Analyzers.Apis;

/// <summary>What sets a known member apart from the others that do the same operation.</summary>
[Flags]
internal enum ApiTrait
{
    None = 0,

    /// <summary>It sets every byte, padding too. A fill with a value does not.</summary>
    SetsBytes = 1 << 0,

    /// <summary>It gives a block with the contents of an older one.</summary>
    Reallocates = 1 << 1,

    /// <summary>It reads only as much of its buffer's start as the next operand is long.</summary>
    ComparesStart = 1 << 2,

    /// <summary>The same, of its buffer's end.</summary>
    ComparesEnd = 1 << 3,

    /// <summary>Its first argument is the length of its result.</summary>
    TakesLength = 1 << 4,

    /// <summary>It makes bytes of a text.</summary>
    DecodesText = 1 << 5,

    /// <summary>It pins only if its second argument asks for that.</summary>
    TakesHandleType = 1 << 6,

    /// <summary>Its source is an array of values, and not one value.</summary>
    TakesArray = 1 << 7,

    /// <summary>It gives the elements of a second sequence too.</summary>
    JoinsSequence = 1 << 8,

    /// <summary>It reads its source at once, and not when its result is read.</summary>
    IsEager = 1 << 9,

    MayGiveDefault = 1 << 10,

    /// <summary>Its result refers to its first argument, and not to its receiver.</summary>
    ShowsArgument = 1 << 11,

    /// <summary>Its argument is the element or the key itself, and no index.</summary>
    TakesElement = 1 << 12,

    /// <summary>It may add more than its argument holds.</summary>
    Formats = 1 << 13,

    /// <summary>It is given the total capacity, and not what is to be added.</summary>
    TakesTotal = 1 << 14,

    /// <summary>It leaves no room to spare.</summary>
    FitsExactly = 1 << 15,

    Empties = 1 << 16,

    /// <summary>It assigns its variable whatever that held.</summary>
    AlwaysAssigns = 1 << 17,

    GivesOldValue = 1 << 18,

    /// <summary>It adds to the table in its variable.</summary>
    AddsToTable = 1 << 19,

    /// <summary>It gives a longer copy of its receiver.</summary>
    Extends = 1 << 20,

    /// <summary>It converts a struct as the marshaller does, so it uses that many bytes.</summary>
    Marshals = 1 << 21,

    /// <summary>It takes an array as an object, and does not read its elements.</summary>
    TakesReferences = 1 << 22,

    /// <summary>It gives an array that is longer than its data.</summary>
    GivesSpareRoom = 1 << 23,
}
