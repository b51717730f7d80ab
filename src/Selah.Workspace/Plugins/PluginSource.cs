namespace Selah.Workspace;

/// <summary>A plugin as the configuration or the command line names it.</summary>
/// <param name="Name">The full path of its file, or the class of a Psalm plugin's entry point.</param>
public sealed record PluginSource(string Name, bool IsClass = false)
{
    public const int DefaultTimeoutSeconds = 30;

    /// <summary>How long it may take over one request.</summary>
    public int TimeoutSeconds { get; init; } = DefaultTimeoutSeconds;

    /// <summary>Its element of the configuration, which a Psalm plugin reads its settings from.</summary>
    public string? Xml { get; init; }

    /// <summary>The ending of the templates that it handles.</summary>
    public string? Extension { get; init; }

    public bool Handles(string path) => Extension is not null && path.EndsWith(Extension, StringComparison.OrdinalIgnoreCase);

    internal InputException Error(string cause) => new($"{Name}: {cause}");
}
