namespace Selah.Types;

public enum Claim : byte
{
    Truthy,

    /// <summary>Defined and not null.</summary>
    Set,
    IsType,

    /// <summary><c>===</c> to some value of the type.</summary>
    Identical,

    /// <summary><c>==</c> to some value of the type.</summary>
    Equal,

    /// <summary>One of the values of the type, with nothing known when it is not.</summary>
    Among,

    /// <summary>An instance of just that class, not of a subclass.</summary>
    ExactClass,
    AtLeast,
    CountAtLeast,
    CountExactly,
    HasKey,
}

/// <summary>Something that a condition or an annotation says about a value.</summary>
public sealed record Assertion(Claim Claim, PhpType? Type = null, long Number = 0, bool Negated = false)
{
    public static readonly Assertion Truthy = new(Claim.Truthy),
        Set = new(Claim.Set);

    public Assertion Opposite => this with { Negated = !Negated };

    public bool Contradicts(Assertion other) =>
        Negated != other.Negated && Claim == other.Claim && Number == other.Number && Equals(Type, other.Type);

    public override string ToString() =>
        (Negated ? "not " : "")
        + Claim switch
        {
            Claim.Truthy => "truthy",
            Claim.Set => "set",
            Claim.AtLeast => $"at least {Number}",
            Claim.CountAtLeast => $"of size {Number} or more",
            Claim.CountExactly => $"of size {Number}",
            Claim.HasKey => $"an array with the key {Type}",
            _ => $"{Type}",
        };
}
