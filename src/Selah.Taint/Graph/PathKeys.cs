using Selah.Syntax;
using Selah.Types;

namespace Selah.Taint;

/// <summary>The steps of an access path. The first character tells the sort: <c>[</c> element, <c>&gt;</c> property, <c>(</c> call.</summary>
public static class PathKeys
{
    public static readonly Name AnyElement = Name.Of("["), AnyProperty = Name.Of(">"), Keys = Name.Of("#"), CallResult = Name.Of("()");

    public static Name Element(string key) => Name.Of("[=" + key);
    public static Name Element(PhpType? offset) => offset is not null && ArrayKey.Of(offset) is { } key ? Element(key.ToString()) : AnyElement;
    public static Name Property(Name? name) => name is null ? AnyProperty : Name.Of(">" + name.Text);
    public static Name CallArgument(int index) => Name.Of($"({index})");

    public static bool IsExact(Name key) => key.Text.Length > 1;

    /// <summary>Converting an array to a string, or passing it on, carries what is in it; an object keeps its contents to itself.</summary>
    public static bool IsInsideObject(Name key) => key.Text[0] is '>' or '(';

    public static bool MayBeSame(Name a, Name b) => a == b || (a.Text[0] == b.Text[0] && !(IsExact(a) && IsExact(b)));
}
