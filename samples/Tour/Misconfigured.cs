namespace Tour;

/// <summary>SNUG0001: the .editorconfig beside this file misspells a value.</summary>
public static class Misconfigured;
