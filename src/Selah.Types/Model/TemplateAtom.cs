using Selah.Syntax;

namespace Selah.Types;

/// <summary>A use of a template parameter. Narrowing tightens the bound and keeps the identity.</summary>
public sealed record TemplateAtom(Name Name, Name Owner, PhpType Bound) : IntersectableAtom(Kinds.Template)
{
    public override bool IsOpen => true;
    public TemplateId Id => new(Name, Owner);
}

public readonly record struct TemplateId(Name Name, Name Owner);

public enum Variance : byte
{
    Invariant,
    Covariant,
    Contravariant,
}

public sealed record TemplateParameter(TemplateAtom Atom, Variance Variance, PhpType? Default = null);

public enum Derivation : byte
{
    /// <summary>Its operands are the subject, the type it is tested against, and the two results.</summary>
    Conditional,
    KeyOf,
    ValueOf,
    Offset,
    PropertiesOf,
    PublicPropertiesOf,
    ProtectedPropertiesOf,
    PrivatePropertiesOf,
}

/// <summary>A type computed from others, which waits until the templates among them are known.</summary>
public sealed record DerivedAtom(Derivation How, Seq<PhpType> Operands) : Atom(Kinds.Derived)
{
    public override bool IsOpen => true;
}
