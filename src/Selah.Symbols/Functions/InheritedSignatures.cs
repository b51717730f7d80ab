using Selah.Syntax;
using Selah.Types;

namespace Selah.Symbols;

/// <summary>A method without docblock types takes those of the method that it overrides.</summary>
internal static class InheritedSignatures
{
    public static Signature Complete(FunctionSymbol method, Signature own)
    {
        Recursion.Guard();
        if (
            method.Owner is not { Lineage.Direct.Length: > 0 } owner
            || (
                method.IsConstructor
                && !method.Overridden().Any(each => each.Owner!.Form == ClassKind.Interface)
                && !method.Doc.Has("inheritdoc")
                && !method.Doc.Has("inheritDoc")
            )
        )
            return own;
        // As in Psalm, a docblock that types the result speaks for the parameters too.
        bool needsParameters = own.DocumentedReturn is null && Array.TrueForAll(own.Parameters, each => each.DocumentedType is null),
            needsReturn = own.DocumentedReturn is null;
        int settled = 0;
        foreach (FunctionSymbol overridden in WithTraitDemands(method, owner))
        {
            Signature parent = overridden.Signature;
            Substitution substitution = owner.SubstitutionFor(overridden.Owner!);
            bool inherited = false;

            // A template that the method declares again is the one that the inherited types speak of.
            foreach (TemplateParameter theirs in parent.Templates)
                if (Array.Find(own.Templates, each => each.Atom.Name == theirs.Atom.Name) is { } same && same.Atom.Id != theirs.Atom.Id)
                    substitution.Bind(theirs.Atom.Id, same.Atom);
            BindRenamedParameters(substitution, parent, own);
            if (needsParameters && Array.Exists(parent.Parameters, Refines))
            {
                own = own with
                {
                    Parameters =
                    [
                        .. own.Parameters.Select(
                            (each, i) => i < settled ? each : Inherit(each, Counterpart(method, parent, each, i), substitution, owner.Codebase)
                        ),
                    ],
                };
                (settled, inherited) = (Math.Max(settled, parent.Parameters.Length), true);
                needsParameters = settled < own.Parameters.Length;
            }
            // What a stub adds to a built-in's result describes PHP's own implementation, and binds no other; its templates do.
            bool binds = !overridden.IsBuiltin || method.IsBuiltin || own.NativeReturn is null || parent.Return?.IsOpen == true;
            if (
                needsReturn
                && binds
                && parent.Return is { } promised
                && (own.NativeReturn is null || parent.DocumentedReturn is not null || !ReferenceEquals(promised, parent.NativeReturn))
            )
            {
                PhpType result = Narrow(own.NativeReturn, substitution.Apply(promised), owner.Codebase);
                own = own with
                {
                    Return = overridden.IsBuiltin && !method.IsBuiltin && !result.Equals(own.NativeReturn) ? result.AsDeduced() : result,
                };
                (needsReturn, inherited) = (false, true);
            }
            if (own.Assertions.Length == 0 && parent.Assertions.Length > 0)
            {
                own = own with { Assertions = Array.ConvertAll(parent.Assertions, each => Rename(Specialised(each, substitution), parent, own)) };
                inherited = true;
            }
            if (inherited && own.Templates.Length == 0)
                own = own with
                {
                    Templates = Array.ConvertAll(parent.Templates, each =>
                        each with
                        {
                            Atom = each.Atom with { Bound = substitution.Apply(each.Atom.Bound) },
                        }
                    ),
                    TemplateOwner = parent.TemplateOwner,
                };
            if (own.Throws.IsNever)
                own = own with { Throws = parent.Throws };
        }
        return own;
    }

    /// <summary>A conditional result speaks of a parameter by the name that it has in the parent.</summary>
    private static void BindRenamedParameters(Substitution substitution, Signature parent, Signature own)
    {
        if (parent is not { TemplateOwner: { } theirs, Return.IsOpen: true })
            return;
        Name owner = own.Templates.Length == 0 ? theirs : own.TemplateOwner ?? theirs;
        foreach ((Parameter old, Parameter renamed) in parent.Parameters.Zip(own.Parameters))
            substitution.Bind(
                new TemplateId(Name.Of("$" + old.Name.Text), theirs),
                new TemplateAtom(Name.Of("$" + renamed.Name.Text), owner, PhpType.Mixed)
            );
    }

    /// <summary>What it overrides, and then the abstract methods of its class's traits that it supplies.</summary>
    private static FunctionSymbol[] WithTraitDemands(FunctionSymbol method, ClassSymbol owner)
    {
        FunctionSymbol[] guides = method.Overridden();
        foreach (ClassSymbol direct in method.Declarer == owner ? owner.Lineage.Direct : [])
            if (direct.Form == ClassKind.Trait && direct.Members.Unnoted.GetValueOrDefault(method.Name.Folded) is { IsAbstract: true } demand)
                guides = [.. guides, demand.ImportedInto(owner, demand.Name, demand.Modifiers)];
        return guides;
    }

    /// <summary>A constructor need not take what its parent's does, so there only the name shows that two parameters are the same.</summary>
    private static Parameter? Counterpart(FunctionSymbol method, Signature parent, Parameter own, int position) =>
        method.IsConstructor ? parent.Find(own.Name) : parent.Parameters.ElementAtOrDefault(position);

    private static bool Refines(Parameter parameter) =>
        parameter.DeclaredType is not null && !ReferenceEquals(parameter.DeclaredType, parameter.NativeType) || parameter.DocumentedType is not null;

    private static Parameter Inherit(Parameter own, Parameter? parent, Substitution substitution, Codebase codebase)
    {
        if (parent is null || !Refines(parent))
            return own;
        PhpType type = substitution.Apply(parent.Type);
        if (own.NativeType is { } native && (type.HasMixed || !new Subtyping(codebase).Overlaps(native, type)))
            return own;
        bool acceptsNull = own.NativeType?.IsNullable == true || own.Default is ConstantFetch { Name.Resolved.Text: "null" };
        return own with { DeclaredType = NativeTypes.Refine(own.NativeType, type, acceptsNull), OutType = own.OutType ?? parent.OutType };
    }

    private static PhpType Narrow(PhpType? native, PhpType promised, Codebase codebase)
    {
        if (native is null)
            return promised;
        var subtyping = new Subtyping(codebase);
        if (native.Kinds is Kinds.Void or Kinds.None || promised.IsMixed)
            return native;
        if (subtyping.IsSubtype(promised, native))
            return NativeTypes.Refine(native, promised, acceptsNull: false);
        // Where the method itself allows what the promise does not, its own word counts.
        if (
            promised.Has(Kinds.Template) || (native.Has(Kinds.AnyObject) && !promised.Erased().Has(Kinds.AnyObject | Kinds.Iterable | Kinds.Callable))
        )
            return native;
        return subtyping.Intersect(native, promised) is { IsNever: false } both ? both.Marked(promised.Marks & ~TypeMarks.FromDocblock) : native;
    }

    private static DeclaredAssertion Specialised(DeclaredAssertion declared, Substitution substitution) =>
        declared.Assertion.Type is { } type ? declared with { Assertion = declared.Assertion with { Type = substitution.Apply(type) } } : declared;

    private static DeclaredAssertion Rename(DeclaredAssertion assertion, Signature parent, Signature own) =>
        own.Parameters.ElementAtOrDefault(Array.FindIndex(parent.Parameters, each => each.Name == assertion.Subject)) is { } renamed
            ? assertion with
            {
                Subject = renamed.Name,
            }
            : assertion;
}
