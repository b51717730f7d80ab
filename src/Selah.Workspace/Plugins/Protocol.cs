using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace Selah.Workspace;

// The messages of the plugin protocol. Sdk/Worker.php is their other end, and docs/plugins.md lists them.

internal sealed record InitializeRequest(int Protocol, string Name, bool IsClass, string? Xml, PsalmSettings Settings);

/// <summary>What a plugin written for Psalm can learn of the run.</summary>
internal sealed record PsalmSettings(
    string BaseDirectory,
    int PhpVersionId,
    int ErrorLevel,
    bool AltersCode,
    bool FindsUnusedCode,
    bool FollowsTaint
);

/// <param name="Name">Psalm's interface, without the namespace and the word Interface.</param>
/// <param name="Targets">For a provider, the functions or classes that it names, in lower case.</param>
/// <param name="SetsResult">It must be asked at each call, as it may change the call's type.</param>
internal sealed record PsalmHook(string Name, string[] Targets, bool SetsResult);

/// <summary>All that a plugin wants, said once.</summary>
/// <param name="Files">Those that its answers depend on: its own code, and what it names.</param>
/// <param name="Unserved">The parts of Psalm's API that it asked for in vain.</param>
internal sealed record Registration(
    string[] Stubs,
    string[] Files,
    string[] Issues,
    Hook[] Hooks,
    TaintRule[] Taint,
    bool HandlesTemplates,
    string[] Unserved
)
{
    // A worker may leave these out.
    public PsalmHook[] PsalmHooks { get; set; } = [];
    public string[] PsalmIssues { get; set; } = [];

    /// <summary>The hooks that are left out for want of php-parser.</summary>
    public string[] NeedParser { get; set; } = [];
}

internal enum HookKind
{
    ReturnType,
    Call,
    Class,
    Method,
    Property,
}

/// <param name="Class">Null for a function, or for every class.</param>
/// <param name="Member">The function or method; null if the hook is for a whole class.</param>
internal sealed record Hook(int Id, HookKind Kind, string? Class, string? Member);

/// <param name="Rule">In the language of <see cref="Taint.ModelTable"/>.</param>
internal sealed record TaintRule(string? Class, string Member, string Rule);

internal sealed record ArgumentFacts(string? Name, string Type, bool IsUnpacked, string? String, long? Int);

internal sealed record CallFacts(string Callee, string? Receiver, ArgumentFacts[] Arguments);

internal sealed record MethodFacts(string Name, string Visibility, bool IsStatic, string? ReturnType, string[] Attributes);

internal sealed record ClassFacts(
    string Name,
    string Kind,
    bool IsAbstract,
    bool IsFinal,
    string[] Ancestors,
    string[] Attributes,
    MethodFacts[] Methods
);

internal sealed record MemberFacts(string Class, string Name, bool IsStatic, bool IsWrite);

/// <summary>The parameters of a request to one hook; it holds what that kind of hook is told.</summary>
internal sealed record HookRequest(int Hook)
{
    public CallFacts? Call { get; init; }
    public ClassFacts? Class { get; init; }
    public MemberFacts? Member { get; init; }
    public string? File { get; init; }
    public string? Caller { get; init; }
}

internal sealed record HookAnswer(string? Type, MagicParameter[] Parameters, PluginReport[] Reports);

internal sealed record MagicParameter(string Name, string Type, bool IsOptional);

/// <param name="Part">The position of the argument or method to mark; null marks the call or the class.</param>
internal sealed record PluginReport(string Issue, string Message, int? Part);

internal sealed record TemplateRequest(string File, byte[] Text);

/// <param name="Parts">Empty if the template is PHP as it stands.</param>
internal sealed record TemplateAnswer(Dictionary<string, string> Variables, string? VariablesFrom, TemplatePart[] Parts);

/// <param name="Glue">Null for a part that is copied from the template.</param>
internal sealed record TemplatePart(byte[]? Glue, int Offset, int Length);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    MaxDepth = PluginProcess.MaxDepth,
    UseStringEnumConverter = true,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true
)]
[JsonSerializable(typeof(InitializeRequest))]
[JsonSerializable(typeof(Registration))]
[JsonSerializable(typeof(HookRequest))]
[JsonSerializable(typeof(HookAnswer))]
[JsonSerializable(typeof(TemplateRequest))]
[JsonSerializable(typeof(TemplateAnswer))]
[JsonSerializable(typeof(string[]))]
[JsonSerializable(typeof(JsonObject))]
internal sealed partial class Protocol : JsonSerializerContext
{
    public const int Version = 1;
}
