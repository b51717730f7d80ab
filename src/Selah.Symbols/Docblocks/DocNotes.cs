using Selah.Syntax;
using Selah.Types;

namespace Selah.Symbols;

public enum DocFault : byte
{
    Malformed,
    MalformedParameter,
    MissingType,
    EmptyTag,
    UnknownClass,
    UnknownConstant,
    UnresolvableConstant,
    BadImport,
    UnknownParameter,

    /// <summary>A tag in which not even the end of the type can be found.</summary>
    Unreadable,
}

public sealed record DocProblem(DocFault Fault, Span Span, string Message);

/// <summary>What reading a docblock turned up. It is reported only if the declaration's file is checked.</summary>
public sealed class DocNotes
{
    private List<DocProblem>? _problems;
    private List<(PhpType, Span)>? _types;

    public IReadOnlyList<DocProblem> Problems => _problems ?? (IReadOnlyList<DocProblem>)[];

    /// <summary>Each type that names a class, with where it is written.</summary>
    public IReadOnlyList<(PhpType Type, Span Span)> Types => _types ?? (IReadOnlyList<(PhpType, Span)>)[];

    internal void Add(DocFault fault, Span span, string message) => (_problems ??= []).Add(new DocProblem(fault, span, message));

    internal void Add(PhpType type, Span span)
    {
        if (!type.IsOnly(Kinds.Null | Kinds.Void | Kinds.Mixed | (Kinds.AnyScalar & ~Kinds.ClassString)))
            (_types ??= []).Add((type, span));
    }
}
