namespace Selah.Syntax;

/// <summary>Which members each form of class may have, and with which modifiers.</summary>
internal static class ClassRules
{
    private const Modifiers WriteVisibility = Modifiers.PublicSet | Modifiers.ProtectedSet | Modifiers.PrivateSet;

    /// <summary>Where the number of parameters is null, any will do.</summary>
    private static readonly Dictionary<string, (int? Parameters, bool IsStatic)> MagicMethods = new()
    {
        ["__construct"] = (null, false),
        ["__invoke"] = (null, false),
        ["__destruct"] = (0, false),
        ["__clone"] = (0, false),
        ["__tostring"] = (0, false),
        ["__debuginfo"] = (0, false),
        ["__sleep"] = (0, false),
        ["__wakeup"] = (0, false),
        ["__serialize"] = (0, false),
        ["__unserialize"] = (1, false),
        ["__get"] = (1, false),
        ["__isset"] = (1, false),
        ["__unset"] = (1, false),
        ["__set"] = (2, false),
        ["__call"] = (2, false),
        ["__callstatic"] = (2, true),
        ["__set_state"] = (1, true),
    };

    public static void Check(Validator v, ClassDeclaration declaration)
    {
        Span head = declaration.Name?.Span ?? declaration.Span;
        v.RefuseIf(declaration.Name is not null && v.Class is not null, head, "A named class cannot be declared inside another");
        if (declaration.Form == ClassKind.Enum)
            v.NeedsKeyword(8, 1, head, "An enum");
        if (declaration.Modifiers.HasFlag(Modifiers.Readonly))
            v.NeedsKeyword(8, declaration.Name is null ? 3 : 2, head, declaration.Name is null ? "A readonly anonymous class" : "A readonly class");
        foreach (AttributeSyntax again in declaration.Attributes.Where(each => each.Name.Resolved.Folded.Text == "attribute").Skip(1))
            v.Refuse(again, "#[Attribute] cannot be repeated");
        foreach (Node member in declaration.Members)
        {
            switch (member)
            {
                case MethodDeclaration method:
                    CheckMethod(v, declaration, method);
                    break;
                case PropertyGroup group:
                    CheckProperties(v, declaration, group);
                    break;
                case ClassConstantGroup group:
                    CheckConstants(v, group);
                    break;
                case EnumCaseDeclaration each:
                    v.RefuseIf(declaration.Form != ClassKind.Enum, each, "Only an enum has cases");
                    ConstantRules.Check(v, each.Value, allowsNew: false);
                    break;
                case TraitUse:
                    v.RefuseIf(declaration.Form == ClassKind.Interface, member, "An interface cannot use a trait");
                    break;
            }
        }
    }

    /// <summary>What holds of declared and of promoted properties.</summary>
    public static void CheckProperty(Validator v, Modifiers modifiers, TypeHint? type, Span span)
    {
        if (modifiers.HasFlag(Modifiers.Readonly))
            v.NeedsKeyword(8, 1, span, "A readonly property");
        if ((modifiers & WriteVisibility) != 0)
            v.NeedsKeyword(8, 4, span, "A separate visibility for writing");
        if ((modifiers & (Modifiers.Final | Modifiers.Abstract)) != 0)
            v.Needs(8, 4, span, "A final or abstract property");
        v.RefuseIf(type is null && (modifiers & (Modifiers.Readonly | WriteVisibility)) != 0, span, "A property that limits writing needs a type");
        v.RefuseIf(modifiers.HasFlag(Modifiers.Readonly | Modifiers.Static), span, "A static property cannot be readonly");
    }

    private static void CheckProperties(Validator v, ClassDeclaration owner, PropertyGroup group)
    {
        if (group.Type is not null)
            v.Needs(7, 4, group, "A typed property");
        TypeRules.Check(v, group.Type, TypePosition.Property);
        CheckProperty(v, group.Modifiers | (v.Version.AtLeast(8, 2) ? owner.Modifiers & Modifiers.Readonly : 0), group.Type, group);
        foreach (PropertyDeclaration property in group.Properties)
        {
            ConstantRules.Check(v, property.Default, allowsNew: false);
            bool cannotHook = (group.Modifiers & (Modifiers.Static | Modifiers.Readonly)) != 0;
            v.RefuseIf(cannotHook && property.Hooks.Length > 0, property.Name, "A static or readonly property cannot have hooks");
        }
    }

    private static void CheckConstants(Validator v, ClassConstantGroup group)
    {
        Modifiers modifiers = group.Modifiers;
        v.RefuseIf((modifiers & (Modifiers.Static | Modifiers.Abstract | Modifiers.Readonly)) != 0, group, "A constant cannot have this modifier");
        v.RefuseIf(modifiers.HasFlag(Modifiers.Final | Modifiers.Private), group, "A private constant cannot be final");
        if (group.Type is not null)
            v.Needs(8, 3, group.Type, "A typed constant");
        foreach (ConstantDeclaration constant in group.Constants)
            ConstantRules.Check(v, constant.Value, allowsNew: false);
    }

    private static void CheckMethod(Validator v, ClassDeclaration owner, MethodDeclaration method)
    {
        (FunctionSyntax function, Identifier name, Modifiers modifiers) = (method.Function, method.Function.Name!, method.Modifiers);
        bool isAbstract = modifiers.HasFlag(Modifiers.Abstract) || owner.Form == ClassKind.Interface;
        if (isAbstract == function.Body is not null)
            v.Refuse(name, isAbstract ? "An abstract method cannot have a body" : "A method that is not abstract needs a body");
        if (owner.Form == ClassKind.Interface)
            v.RefuseIf((modifiers & ~(Modifiers.Public | Modifiers.Static)) != 0, name, "A method of an interface can only be public and static");
        else if (modifiers.HasFlag(Modifiers.Abstract | Modifiers.Private) && owner.Form != ClassKind.Trait)
            v.Refuse(name, "An abstract method cannot be private");
        v.RefuseIf(modifiers.HasFlag(Modifiers.Readonly), name, "A method cannot be readonly");
        if (!MagicMethods.TryGetValue(name.Name.Folded.Text, out var magic))
            return;
        if (magic.Parameters is { } count && count != function.Parameters.Length)
            v.Refuse(name, $"{name.Name} must take {count} parameters");
        // Until PHP 8 this was a warning, except for a constructor.
        if (magic.IsStatic != modifiers.HasFlag(Modifiers.Static) && (v.Version.AtLeast(8, 0) || name.Name.Folded.Text == "__construct"))
            v.Refuse(name, $"{name.Name} {(magic.IsStatic ? "must" : "cannot")} be static");
    }
}
