namespace Selah.Analysis;

public enum TriggerErrorExits
{
    Default,
    Always,
    Never,
}

public sealed record IgnoredException(string Name, bool WithDescendants, bool OnlyGlobalScope);

/// <summary>The options that change what is checked. Each is named after its attribute or element in psalm.xml.</summary>
public sealed record AnalysisSettings
{
    /// <summary>The major version of the team's Psalm, for the rules that a release made stricter. It has no attribute.</summary>
    public int PsalmMajor { get; init; } = 7;

    /// <summary>Nothing names the target. Psalm then takes the PHP that runs it, which may be older than the one assumed here.</summary>
    public bool IsPhpVersionAssumed { get; init; }
    public bool FindUnusedCode { get; init; } = true;
    public bool FindUnusedVariablesAndParams { get; init; }
    public bool FindUnusedPsalmSuppress { get; init; }
    public bool RunTaintAnalysis { get; init; } = true;

    /// <summary>From <c>--taint-confidence=low</c>: such findings are errors, and not information.</summary>
    public bool TrustsLowConfidence { get; init; }
    public bool StrictBinaryOperands { get; init; } = true;
    public bool AllowBoolToLiteralBoolComparison { get; init; } = true;
    public bool RememberPropertyAssignmentsAfterCall { get; init; } = true;
    public bool AllowStringToStandInForClass { get; init; }
    public bool DisableSuppressAll { get; init; } = true;
    public bool DisableVarParsing { get; init; }
    public bool MemoizeMethodCallResults { get; init; }
    public bool CheckForThrowsDocblock { get; init; }
    public bool CheckForThrowsInGlobalScope { get; init; }
    public bool EnsureArrayStringOffsetsExist { get; init; }
    public bool EnsureArrayIntOffsetsExist { get; init; }
    public bool EnsureOverrideAttribute { get; init; } = true;
    public bool DisallowLiteralKeysOnUnshapedArrays { get; init; }
    public bool DocblockPropertyTypesSealProperties { get; init; } = true;
    public bool UsePhpDocMethodsWithoutMagicCall { get; init; }
    public bool UsePhpDocPropertiesWithoutMagicCall { get; init; }
    public bool SealAllMethods { get; init; } = true;
    public bool SealAllProperties { get; init; } = true;
    public bool AllowNamedArgumentCalls { get; init; } = true;
    public bool AllowFileIncludes { get; init; } = true;
    public bool SkipChecksOnUnresolvableIncludes { get; init; }
    public bool RestrictReturnTypes { get; init; }

    public bool LimitMethodComplexity { get; init; }
    public TriggerErrorExits TriggerErrorExits { get; init; }
    public IReadOnlyList<string> ForbiddenFunctions { get; init; } = [];
    public IReadOnlyList<string> ForbiddenConstants { get; init; } = [];
    public IReadOnlyList<string> MockClasses { get; init; } = [];
    public IReadOnlyList<string> UniversalObjectCrates { get; init; } = [];
    public IReadOnlyList<IgnoredException> IgnoreExceptions { get; init; } = [];

    /// <summary>The docblock type of each global, by its name without the <c>$</c>.</summary>
    public IReadOnlyDictionary<string, string> Globals { get; init; } = new Dictionary<string, string>();

    public IReadOnlyList<IAnalysisPack> Packs { get; init; } = [];

    internal bool FindsUnusedVariables => FindUnusedCode || FindUnusedVariablesAndParams;
}
