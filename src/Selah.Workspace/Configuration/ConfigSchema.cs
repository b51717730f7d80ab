namespace Selah.Workspace;

/// <summary>All that the root of a configuration may hold, in Psalm 7 or in its first dialect, whether or not it has an effect here.</summary>
internal static class ConfigSchema
{
    public static readonly string[] Attributes =
    [
        "addParamDefaultToDocblockType", "allConstantsGlobal", "allFunctionsGlobal", "allowBoolToLiteralBoolComparison",
        "allowFileIncludes", "allowInternalNamedArgumentCalls", "allowNamedArgumentCalls", "allowStringToStandInForClass",
        "arrayCache", "autoloader", "cacheDirectory", "checkForThrowsDocblock", "checkForThrowsInGlobalScope", "compressor",
        "disableSuppressAll", "disableVarParsing", "disallowLiteralKeysOnUnshapedArrays", "docblockPropertyTypesSealProperties",
        "ensureArrayIntOffsetsExist", "ensureArrayStringOffsetsExist", "ensureOverrideAttribute", "errorBaseline", "errorLevel",
        "findUnusedBaselineEntry", "findUnusedCode", "findUnusedIssueHandlerSuppression", "findUnusedPsalmSuppress",
        "findUnusedVariablesAndParams", "forceJit", "hideExternalErrors", "hoistConstants", "ignoreIncludeSideEffects",
        "ignoreInternalFunctionFalseReturn", "ignoreInternalFunctionNullReturn", "includePhpVersionsInErrorBaseline",
        "inferPropertyTypesFromConstructor", "limitMethodComplexity", "longScanWarning", "maxShapedArraySize", "maxStringLength",
        "memoizeMethodCallResults", "name", "noCache", "phpVersion", "rememberPropertyAssignmentsAfterCall", "reportInfo",
        "reportMixedIssues", "resolveFromConfigFile", "respectIncludeOnce", "restrictReturnTypes", "runTaintAnalysis",
        "scanThreads", "sealAllMethods", "sealAllProperties", "serializer", "skipChecksOnUnresolvableIncludes",
        "stopOnFirstError", "strictBinaryOperands", "threads", "throwExceptionOnError", "totallyTyped", "triggerErrorExits",
        "useDocblockPropertyTypes", "useDocblockTypes", "usePhpDocMethodsWithoutMagicCall", "usePhpDocPropertiesWithoutMagicCall",
        "usePhpStormMetaPath",

        // Earlier versions of Psalm had these.
        "allowCoercionFromStringToClassConst", "allowPhpStormGenerics", "forbidEcho", "loadXdebugStub", "requireVoidReturnType", "useAssertForType",
    ];

    public static readonly string[] Elements =
    [
        "disableExtensions", "enableExtensions", "extraFiles", "fileExtensions", "forbiddenConstants", "forbiddenFunctions",
        "globals", "ignoreExceptions", "includeHandler", "inspectFiles", "issueHandler", "issueHandlers", "mockClasses",
        "plugins", "projectFiles", "stubs", "taintAnalysis", "universalObjectCrates",
    ];
}
