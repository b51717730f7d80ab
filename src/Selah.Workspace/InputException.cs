namespace Selah.Workspace;

/// <summary>Something that the user gave cannot be used. The message names it and says why.</summary>
public sealed class InputException(string message) : Exception(message);
