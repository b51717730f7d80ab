using Selah.Syntax;

namespace Selah.Types;

/// <summary>All that the type algebra needs to know about declarations.</summary>
public interface IClassHierarchy
{
    IClassFacts? FactsOf(Name className);

    /// <summary>The signature of what a string or array names, such as <c>'strlen'</c> or <c>[$a, 'run']</c>, if it exists.</summary>
    CallableAtom? SignatureOf(Atom callable);
}

public interface IClassFacts
{
    Name Name { get; }
    ClassKind Form { get; }
    bool IsFinal { get; }
    IReadOnlyList<TemplateParameter> Templates { get; }
    IReadOnlyList<Name> CaseNames { get; }

    /// <summary>The only subtypes that <c>@psalm-inheritors</c> allows.</summary>
    PhpType? Inheritors { get; }

    /// <summary>True for the class itself and for everything that it extends or implements.</summary>
    bool IsA(Name folded);

    /// <summary>What this class passes to an ancestor's templates, in terms of its own; empty if it does not say.</summary>
    Seq<PhpType> ArgumentsFor(Name folded);

    bool HasMethod(Name folded);
    PhpType? ValueOfCase(Name caseName);

    /// <summary>The instance properties that have one of the visibilities, inherited ones too.</summary>
    IEnumerable<Field> PropertyFields(Modifiers visibilities);
}

/// <summary>Names that the language gives a meaning. Classes are spelt as PHP declares them; members are folded.</summary>
public static class Known
{
    public static readonly Name Traversable = Name.Of("Traversable"),
        Iterator = Name.Of("Iterator"),
        IteratorAggregate = Name.Of("IteratorAggregate"),
        Generator = Name.Of("Generator"),
        ArrayAccess = Name.Of("ArrayAccess"),
        Countable = Name.Of("Countable"),
        Stringable = Name.Of("Stringable"),
        Closure = Name.Of("Closure"),
        Throwable = Name.Of("Throwable"),
        StdClass = Name.Of("stdClass"),
        UnitEnum = Name.Of("UnitEnum"),
        BackedEnum = Name.Of("BackedEnum"),
        SimpleXmlElement = Name.Of("SimpleXMLElement"),
        Self = Name.Of("self"),
        Static = Name.Of("static"),
        Parent = Name.Of("parent"),
        This = Name.Of("this"),
        Construct = Name.Of("__construct"),
        Invoke = Name.Of("__invoke"),
        ToText = Name.Of("__tostring"),
        Get = Name.Of("__get"),
        Set = Name.Of("__set"),
        Call = Name.Of("__call"),
        CallStatic = Name.Of("__callstatic"),
        Clone = Name.Of("__clone"),
        Class = Name.Of("class");
}
