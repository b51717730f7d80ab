namespace Selah.Syntax;

public enum TypeForm : byte
{
    /// <summary>A keyword, class, template or alias; its parts are the arguments in angle brackets.</summary>
    Named,
    Number,
    String,
    Variable,

    /// <summary><c>Class::NAME</c>, where the name may hold <c>*</c>.</summary>
    Constant,
    Union,
    Intersection,
    Nullable,
    ArrayOf,
    Offset,

    /// <summary>Its parts are fields and at most one rest.</summary>
    Shape,

    /// <summary>Its parts are the key, if written, and the type.</summary>
    Field,

    /// <summary>The <c>...</c> of an open shape; its parts are the arguments.</summary>
    Rest,

    /// <summary>Its parts are the parameters, then the return type if written.</summary>
    Callable,
    Parameter,

    /// <summary>Its parts are the subject, the test and the two results.</summary>
    Conditional,

    /// <summary><c>T of Bound</c>, as an argument of <c>class-string-map</c>.</summary>
    Bounded,

    /// <summary>Did not parse; the text says why.</summary>
    Error,

    /// <summary>A type argument with a variance of its own, which is its one part.</summary>
    Covariant,
    Contravariant,
}

public sealed record TypeSyntax(TypeForm Form, Span Span, string Text, TypeSyntax[] Parts)
{
    public bool IsOptional { get; init; }
    public bool IsVariadic { get; init; }
    public bool ByReference { get; init; }
}
