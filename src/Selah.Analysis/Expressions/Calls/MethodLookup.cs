using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

internal enum MethodStatus : byte
{
    Found,

    /// <summary>May exist, but nothing is known of it.</summary>
    Unknown,

    /// <summary>Goes to <c>__call</c> or <c>__callStatic</c>, which is the method given.</summary>
    Magic,
    Hidden,

    /// <summary>Would go to <c>__call</c>, but the class is sealed and declares no such <c>@method</c>.</summary>
    UndefinedMagic,
    Undefined,
}

/// <summary>What a method's name means for one receiver.</summary>
/// <param name="Holder">The instance whose type arguments apply: the receiver, one side of it, or a mixin.</param>
internal readonly record struct MethodLookup(MethodStatus Status, FunctionSymbol? Method = null, InstanceAtom? Holder = null)
{
    /// <summary>A pack provides it, so it may be called statically whatever its declaration says.</summary>
    public bool IsForwarded { get; init; }

    public static MethodLookup Find(Checker c, Atom receiver, Name name, bool isStatic = false)
    {
        return receiver is IntersectableAtom { Also.Count: > 0 } both
            ? FindOnAll(c, both, name, isStatic)
            : FindOn(c, receiver, name.Folded, isStatic, depth: 0);
    }

    private static MethodLookup FindOnAll(Checker c, IntersectableAtom both, Name name, bool isStatic)
    {
        return both
            .Sides.Select(side => FindOn(c, side, name.Folded, isStatic, depth: 0))
            .Aggregate(
                (best, other) =>
                    other.Status < best.Status
                    || (
                        other.Status == best.Status
                        && !c.Types.IsSubtype(best.Result(c), other.Result(c))
                        && c.Types.IsSubtype(other.Result(c), best.Result(c))
                    )
                        ? other
                        : best
            );
    }

    private PhpType Result(Checker c) =>
        Method?.Signature.Return is { } result ? Holder!.SubstitutionFor(Method.Owner!, c.Symbols).Apply(result) : PhpType.Mixed;

    /// <summary>A <c>@method</c> tag on a class nearer than the one that declares the method replaces its signature.</summary>
    private static bool IsRedeclared(ClassSymbol symbol, FunctionSymbol method)
    {
        foreach (ClassSymbol each in symbol.Lineage.LookupOrder)
        {
            if (each == method.Owner)
                break;
            if (each.Doc.Tags.Length > 0 && each.Magic.Methods.ContainsKey(method.Name.Folded))
                return true;
        }
        return false;
    }

    private static MethodLookup FindOn(Checker c, Atom receiver, Name name, bool isStatic, int depth)
    {
        Recursion.Guard();
        if (receiver is ObjectAtom shape)
            return new(shape.Methods.Contains(name.Text) ? MethodStatus.Unknown : MethodStatus.Undefined);
        if (receiver.Kind == Kinds.Closure)
            receiver = new InstanceAtom(Known.Closure);
        if (receiver is not InstanceAtom instance)
            return new(MethodStatus.Undefined);
        if (c.Symbols.Class(instance.Class) is not { } symbol || ClassNames.IsMock(c, symbol.Name))
            return new(MethodStatus.Unknown);

        // A private method of the class whose code this is wins over one of a subclass.
        FunctionSymbol? method =
            c.Body.Self is { } self
            && self != symbol
            && symbol.IsA(self)
            && self.Members.Method(name) is { } own
            && own.Modifiers.HasFlag(Modifiers.Private)
                ? own
                : symbol.FindMethod(name) ?? c.Codebase.FindNewerMethod(symbol, name);
        bool visible = method?.IsVisibleFrom(c.Body.Self) == true;
        if (visible && !IsRedeclared(symbol, method!))
            return new(MethodStatus.Found, method, instance);

        foreach (IAnalysisPack pack in visible ? [] : c.Packs)
        {
            if (pack.FindMethod(symbol, instance, name, isStatic) is { } forwarded)
                return new(forwarded.Method is null ? MethodStatus.Unknown : MethodStatus.Found, forwarded.Method, forwarded.Holder ?? instance)
                {
                    IsForwarded = true,
                };
        }
        FunctionSymbol? fallback = symbol.FindMethod(isStatic ? Known.CallStatic : Known.Call);
        if (fallback is not null && !visible)
            c.Usage.UseMethod(fallback, c.Body, usesResult: true);
        if (visible || fallback is not null || symbol.Form == ClassKind.Interface || c.Settings.UsePhpDocMethodsWithoutMagicCall || isStatic)
        {
            foreach (ClassSymbol owner in symbol.Lineage.Ancestors.Prepend(symbol))
            {
                MagicMembers magic = owner.Magic;
                FunctionSymbol? tagged = isStatic
                    ? magic.StaticMethods.GetValueOrDefault(name) ?? magic.Methods.GetValueOrDefault(name)
                    : magic.Methods.GetValueOrDefault(name) ?? magic.StaticMethods.GetValueOrDefault(name);
                if (tagged is not null && (visible || fallback is not null || !isStatic || symbol.HasMethod(Known.Call)))
                    return new(MethodStatus.Found, tagged, instance);
            }
        }
        foreach (Atom mixin in method is null && depth < Mixins.Deepest ? Mixins.Of(c, instance, symbol) : [])
        {
            MethodLookup found = FindOn(c, mixin, name, isStatic, depth + 1);
            if (found.Status == MethodStatus.Found)
                return found;
        }
        if (fallback is not null)
            return new(
                method is null && (Mixins.Sealing(symbol, "methods") ?? (c.Settings.SealAllMethods && !symbol.IsBuiltin))
                    ? MethodStatus.UndefinedMagic
                    : MethodStatus.Magic,
                fallback,
                instance
            );
        if (method is not null && (method.Owner == symbol || method.Declarer != method.Owner || !method.Modifiers.HasFlag(Modifiers.Private)))
            return new(MethodStatus.Hidden, method, instance);
        return new(symbol.Lineage.Missing is null ? MethodStatus.Undefined : MethodStatus.Unknown);
    }
}
