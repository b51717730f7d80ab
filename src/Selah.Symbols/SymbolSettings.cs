using Selah.Syntax;

namespace Selah.Symbols;

/// <summary>The options that change what a declaration means. Each is named after its attribute in psalm.xml.</summary>
public sealed record SymbolSettings
{
    public PhpVersion PhpVersion { get; init; } = PhpVersion.Latest;

    /// <summary>Built-ins that came after the target version are found, where nothing else has their name. It has no attribute.</summary>
    public bool KnowsNewerBuiltins { get; init; }

    /// <summary><c>@psalm-pure</c> on a class means something, as from Psalm 7. It has no attribute.</summary>
    public bool HasPureClasses { get; init; } = true;

    /// <summary>The tags that define type aliases for every file, as a byte string. It has no attribute.</summary>
    public string GlobalAliases { get; init; } = "";

    public bool UseDocblockTypes { get; init; } = true;
    public bool UseDocblockPropertyTypes { get; init; }
    public bool AddParamDefaultToDocblockType { get; init; }
    public bool InferPropertyTypesFromConstructor { get; init; } = true;
    public bool IgnoreInternalFunctionFalseReturn { get; init; }
    public bool IgnoreInternalFunctionNullReturn { get; init; }
}
