using Selah.Syntax;

namespace Selah.Types;

/// <summary>An atom that can be one side of an intersection.</summary>
public abstract record IntersectableAtom(Kinds Kind) : Atom(Kind)
{
    /// <summary>The other sides, none of which has sides of its own.</summary>
    public Seq<Atom> Also { get; init; }

    public override bool IsOpen => Also.Count > 0 && Also.Any(IsOpenPart);

    public IEnumerable<Atom> Sides => Also.Count == 0 ? [this] : [this with { Also = [] }, .. Also];

    public IntersectableAtom And(Atom other) => this with { Also = [.. Also, .. (other as IntersectableAtom)?.Sides ?? [other]] };
}

/// <summary>An instance of a class, interface or enum. No arguments means that they are unknown.</summary>
public sealed record InstanceAtom(Name Class, Seq<PhpType> Arguments = default) : IntersectableAtom(Kinds.Instance)
{
    /// <summary>The late-bound class: <c>static</c>.</summary>
    public bool IsStatic { get; init; }
    public Name? EnumCase { get; init; }

    public override bool IsOpen
    {
        get
        {
            foreach (PhpType argument in Arguments)
                if (argument.IsOpen)
                    return true;
            return IsStatic || base.IsOpen;
        }
    }

    internal override int Size => Arguments.Count == 0 ? 1 : 1 + Arguments.Sum(argument => argument.Size);

    public bool Is(Name folded) => Class.Folded == folded;
}

/// <summary><c>object</c>, with whatever properties and methods it is known to have.</summary>
public sealed record ObjectAtom(Seq<Field> Properties = default, Seq<string> Methods = default) : IntersectableAtom(Kinds.Object)
{
    public static readonly ObjectAtom Any = new();

    internal override int Size => Properties.Count == 0 ? 1 : 1 + Properties.Sum(each => each.Type.Size);

    public override bool IsOpen => base.IsOpen || (Properties.Count > 0 && Properties.Any(each => each.Type.IsOpen));
}

public sealed record IterableAtom(PhpType Key, PhpType Value) : IntersectableAtom(Kinds.Iterable)
{
    public override bool IsOpen => Key.IsOpen || Value.IsOpen || base.IsOpen;
}

/// <summary>How much a function may touch, from least to most.</summary>
public enum Purity : byte
{
    Pure,
    ReadsSelf,
    MutatesSelf,
    Impure,
}

public sealed record CallableParameter(PhpType Type, bool IsOptional = false, bool IsVariadic = false, bool ByReference = false)
{
    public Name? Name { get; init; }
}

/// <summary>A <c>callable</c> or a <c>Closure</c>. Without a return type its signature is unknown.</summary>
public sealed record CallableAtom(Kinds Kind, Seq<CallableParameter> Parameters = default, PhpType? Return = null, Purity Purity = Purity.Impure)
    : Atom(Kind)
{
    /// <summary>The templates that each call of it infers anew.</summary>
    public Seq<TemplateParameter> Templates { get; init; }

    public override bool IsOpen => Return is not null && (Return.IsOpen || Parameters.Any(each => each.Type.IsOpen));

    internal override int Size => Return is null ? 1 : 1 + Return.Size + Parameters.Sum(each => each.Type.Size);

    public CallableParameter? ParameterAt(int index) =>
        index < Parameters.Count ? Parameters[index]
        : Parameters is [.., { IsVariadic: true } last] ? last
        : null;
}
