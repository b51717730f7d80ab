namespace Selah.Syntax;

public sealed class MethodDeclaration(Modifiers modifiers, FunctionSyntax function) : Node(NodeKind.Method)
{
    public Modifiers Modifiers { get; } = modifiers;
    public FunctionSyntax Function { get; } = function;
}

public sealed class PropertyGroup(
    Modifiers modifiers,
    TypeHint? type,
    PropertyDeclaration[] properties,
    AttributeSyntax[] attributes,
    DocComment? doc
) : Node(NodeKind.PropertyGroup)
{
    public Modifiers Modifiers { get; } = modifiers;
    public TypeHint? Type { get; } = type;
    public PropertyDeclaration[] Properties { get; } = properties;
    public AttributeSyntax[] Attributes { get; } = attributes;
    public DocComment? Doc { get; } = doc;
}

/// <summary>The name's span takes in the <c>$</c>.</summary>
public sealed class PropertyDeclaration(Identifier name, Expr? defaultValue, PropertyHook[] hooks) : Node(NodeKind.Property)
{
    public Identifier Name { get; } = name;
    public Expr? Default { get; } = defaultValue;
    public PropertyHook[] Hooks { get; } = hooks;
}

/// <summary>The function is named <c>get</c> or <c>set</c>. A short body is one return (get) or expression (set) statement.</summary>
public sealed class PropertyHook(Modifiers modifiers, FunctionSyntax function, bool isShort) : Node(NodeKind.PropertyHook)
{
    public Modifiers Modifiers { get; } = modifiers;
    public FunctionSyntax Function { get; } = function;
    public bool IsShort { get; } = isShort;
}

public sealed class ClassConstantGroup(
    Modifiers modifiers,
    TypeHint? type,
    ConstantDeclaration[] constants,
    AttributeSyntax[] attributes,
    DocComment? doc
) : Node(NodeKind.ClassConstantGroup)
{
    public Modifiers Modifiers { get; } = modifiers;
    public TypeHint? Type { get; } = type;
    public ConstantDeclaration[] Constants { get; } = constants;
    public AttributeSyntax[] Attributes { get; } = attributes;
    public DocComment? Doc { get; } = doc;
}

/// <summary>In a <see cref="ConstStatement"/> the name is qualified with the namespace.</summary>
public sealed class ConstantDeclaration(Identifier name, Expr value) : Node(NodeKind.Constant)
{
    public Identifier Name { get; } = name;
    public Expr Value { get; } = value;
}

public sealed class EnumCaseDeclaration(Identifier name, Expr? value, AttributeSyntax[] attributes, DocComment? doc) : Node(NodeKind.EnumCase)
{
    public Identifier Name { get; } = name;
    public Expr? Value { get; } = value;
    public AttributeSyntax[] Attributes { get; } = attributes;
    public DocComment? Doc { get; } = doc;
}

public sealed class TraitUse(NameRef[] traits, TraitAdaptation[] adaptations, DocComment? doc) : Node(NodeKind.TraitUse)
{
    public NameRef[] Traits { get; } = traits;
    public TraitAdaptation[] Adaptations { get; } = adaptations;
    public DocComment? Doc { get; } = doc;
}

public sealed class TraitAdaptation(NameRef? trait, Identifier method, NameRef[] insteadOf, Modifiers newModifiers, Identifier? alias)
    : Node(NodeKind.TraitAdaptation)
{
    public NameRef? Trait { get; } = trait;
    public Identifier Method { get; } = method;
    public NameRef[] InsteadOf { get; } = insteadOf;
    public Modifiers NewModifiers { get; } = newModifiers;
    public Identifier? Alias { get; } = alias;
}
