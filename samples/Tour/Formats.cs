using Snugcast;

namespace Tour;

/// <summary>SNUG1018: Version was inserted after this struct was locked.</summary>
public record struct FileHeader(BigEndian<uint> Magic, byte Version, BigEndian<int> Length);

/// <summary>SNUG1019: this one is not locked yet.</summary>
public record struct FileTrailer(BigEndian<uint> Checksum);
