using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Workspace;

/// <summary>Reads the part of a configuration that the analysis itself sees.</summary>
internal static class SettingsReader
{
    /// <summary>The release that turned five strict checks on by default.</summary>
    private static readonly Version Stricter = new(6, 7);

    public static SymbolSettings ReadSymbolSettings(XmlNode root, Version psalm) =>
        new()
        {
            HasPureClasses = psalm.Major >= 7,
            UseDocblockTypes = root.Flag("useDocblockTypes") ?? true,
            UseDocblockPropertyTypes = root.Flag("useDocblockPropertyTypes") ?? false,
            AddParamDefaultToDocblockType = root.Flag("addParamDefaultToDocblockType") ?? false,
            InferPropertyTypesFromConstructor = root.Flag("inferPropertyTypesFromConstructor") ?? true,
            IgnoreInternalFunctionFalseReturn = root.Flag("ignoreInternalFunctionFalseReturn") ?? psalm.Major < 6,
            IgnoreInternalFunctionNullReturn = root.Flag("ignoreInternalFunctionNullReturn") ?? psalm.Major < 6,
        };

    public static AnalysisSettings ReadAnalysisSettings(XmlNode root, Version psalm) =>
        new()
        {
            PsalmMajor = psalm.Major,
            FindUnusedCode = root.Flag("findUnusedCode") ?? psalm.Major >= 6,
            FindUnusedVariablesAndParams = root.Flag("findUnusedVariablesAndParams") ?? false,
            FindUnusedPsalmSuppress = root.Flag("findUnusedPsalmSuppress") ?? false,
            RunTaintAnalysis = root.Flag("runTaintAnalysis") ?? true,
            StrictBinaryOperands = root.Flag("strictBinaryOperands") ?? psalm >= Stricter,
            AllowBoolToLiteralBoolComparison = root.Flag("allowBoolToLiteralBoolComparison") ?? true,
            RememberPropertyAssignmentsAfterCall = root.Flag("rememberPropertyAssignmentsAfterCall") ?? true,
            AllowStringToStandInForClass = root.Flag("allowStringToStandInForClass") ?? false,
            DisableSuppressAll = root.Flag("disableSuppressAll") ?? psalm >= Stricter,
            DisableVarParsing = root.Flag("disableVarParsing") ?? false,
            MemoizeMethodCallResults = root.Flag("memoizeMethodCallResults") ?? false,
            CheckForThrowsDocblock = root.Flag("checkForThrowsDocblock") ?? false,
            CheckForThrowsInGlobalScope = root.Flag("checkForThrowsInGlobalScope") ?? false,
            EnsureArrayStringOffsetsExist = root.Flag("ensureArrayStringOffsetsExist") ?? false,
            EnsureArrayIntOffsetsExist = root.Flag("ensureArrayIntOffsetsExist") ?? false,
            EnsureOverrideAttribute = root.Flag("ensureOverrideAttribute") ?? psalm >= Stricter,
            DisallowLiteralKeysOnUnshapedArrays = root.Flag("disallowLiteralKeysOnUnshapedArrays") ?? false,
            DocblockPropertyTypesSealProperties = root.Flag("docblockPropertyTypesSealProperties") ?? true,
            UsePhpDocMethodsWithoutMagicCall = root.Flag("usePhpDocMethodsWithoutMagicCall") ?? false,
            UsePhpDocPropertiesWithoutMagicCall = root.Flag("usePhpDocPropertiesWithoutMagicCall") ?? false,
            SealAllMethods = root.Flag("sealAllMethods") ?? psalm >= Stricter,
            SealAllProperties = root.Flag("sealAllProperties") ?? psalm >= Stricter,
            AllowNamedArgumentCalls = root.Flag("allowNamedArgumentCalls") ?? true,
            AllowFileIncludes = root.Flag("allowFileIncludes") ?? true,
            SkipChecksOnUnresolvableIncludes = root.Flag("skipChecksOnUnresolvableIncludes") ?? false,
            RestrictReturnTypes = root.Flag("restrictReturnTypes") ?? false,
            LimitMethodComplexity = root.Flag("limitMethodComplexity") ?? false,
            TriggerErrorExits = root["triggerErrorExits"] switch
            {
                null or "default" => TriggerErrorExits.Default,
                "always" => TriggerErrorExits.Always,
                "never" => TriggerErrorExits.Never,
                var other => throw root.Error($"triggerErrorExits must be default, always or never, not \"{other}\"."),
            },
            ForbiddenFunctions = [.. Items(root, "forbiddenFunctions", "function").Select(NameOf)],
            ForbiddenConstants = [.. Items(root, "forbiddenConstants", "constant").Select(NameOf)],
            MockClasses = [.. Items(root, "mockClasses", "class").Select(NameOf)],
            UniversalObjectCrates = [.. Items(root, "universalObjectCrates", "class").Select(NameOf)],
            IgnoreExceptions =
            [
                .. Items(root, "ignoreExceptions", "class", "classAndDescendants")
                    .Select(item => new IgnoredException(NameOf(item), item.Name == "classAndDescendants", item.Says("onlyGlobalScope"))),
            ],
            Globals = Items(root, "globals", "var")
                .GroupBy(item => NameOf(item).TrimStart('$'))
                .ToDictionary(same => same.Key, same => ByteString.FromText(same.Last().Required("type"))),
        };

    public static IEnumerable<XmlNode> Items(XmlNode root, string list, params string[] itemNames) =>
        root.Children(list)
            .SelectMany(node =>
            {
                node.AllowChildren(itemNames);
                return node.Children();
            });

    private static string NameOf(XmlNode item) => ByteString.FromText(item.Required("name").TrimStart('\\'));
}
