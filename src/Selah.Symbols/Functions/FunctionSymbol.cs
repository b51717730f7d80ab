using Selah.Syntax;
using Selah.Types;

namespace Selah.Symbols;

/// <summary>A function, a method, a <c>@method</c> tag or a closure.</summary>
public sealed class FunctionSymbol : Symbol, IMember
{
    private static readonly Name ClosureName = Name.Of("{closure}");

    private readonly TypeScope? _enclosing;
    private Signature? _signature;
    private Purity? _purity;
    private Name[]? _assigned;
    private Name? _id;

    internal FunctionSymbol(Codebase codebase, Declared<FunctionSyntax> declared, Declared<FunctionSyntax>? stub, Name? alias = null)
        : base(codebase, declared.File, alias ?? declared.Syntax.Name?.Name ?? ClosureName, declared.Syntax.Name?.Span ?? declared.Syntax.Span) =>
        (Syntax, Stub) = (declared.Syntax, stub?.Syntax == declared.Syntax ? null : stub);

    internal FunctionSymbol(ClassSymbol owner, Name name, Span span, Signature signature)
        : base(owner.Codebase, owner.File, name, span) => (Owner, Declarer, _signature) = (owner, owner, signature);

    /// <summary>A closure or a property hook, whose types may use the templates of the code around it.</summary>
    public FunctionSymbol(FunctionSyntax syntax, TypeScope enclosing)
        : this(enclosing.Codebase, new(enclosing.File, syntax), null) => _enclosing = enclosing;

    /// <summary>Null for a <c>@method</c> tag.</summary>
    public FunctionSyntax? Syntax { get; }
    public ClassSymbol? Owner { get; init; }

    /// <summary>The class or trait in whose source it stands.</summary>
    public ClassSymbol? Declarer { get; init; }
    public Modifiers Modifiers { get; init; }
    public bool IsStatic => Modifiers.HasFlag(Modifiers.Static);
    public bool IsAbstract => Modifiers.HasFlag(Modifiers.Abstract);
    public bool IsConstructor => Owner is not null && Name.Folded == Known.Construct;
    public bool CanBeOverridden => Owner is { IsFinal: false } && (Modifiers & (Modifiers.Final | Modifiers.Private)) == 0;
    public bool IsOverridden => CanBeOverridden && Codebase.IsRedeclaredBelow(Owner!, Name.Folded);

    /// <summary>The declarations that it replaces or implements, nearest first.</summary>
    internal FunctionSymbol[] Guides => field ??= Inheritance.GuidesOf(this);
    public Signature Signature => _signature ?? Once.Publish(ref _signature, InheritedSignatures.Complete(this, new SignatureReader(this).Read()));

    public override bool IsDeprecated => base.IsDeprecated || (Stub is not null && File.Read(Syntax!.Doc).Has("deprecated"));

    /// <summary>What its annotations, or those of its class, hold its body to.</summary>
    public Purity DeclaredPurity =>
        Doc.Has("pure") || (HasAttribute("pure") && !IsPureToPhpStorm) ? Purity.Pure
        : Promises("mutation-free") || IsPureToPhpStorm ? Purity.ReadsSelf
        : Promises("external-mutation-free") ? Purity.MutatesSelf
        : Owner is { } owner && (!IsStatic || owner.Purity == Purity.Pure) ? owner.Purity
        : Purity.Impure;

    /// <summary>What callers can count on: the declared purity, or that of a built-in or of a body too simple to doubt.</summary>
    public Purity Purity =>
        _purity ??=
            DeclaredPurity is not Purity.Impure and var declared ? declared
            : IsBuiltin && Owner is null ? (Codebase.HasSideEffects(Name) ? Purity.Impure : Purity.Pure)
            : ReturnedProperty is not null || (IsConstructor && SimpleBodies.StoredParameters(Syntax) is not null) ? Purity.ReadsSelf
            : Purity.Impure;

    /// <summary>The property that a plain getter returns.</summary>
    public Name? ReturnedProperty => SimpleBodies.ReturnedProperty(Syntax);

    /// <summary>The properties of <c>$this</c> that its own body assigns.</summary>
    public IReadOnlyList<Name> AssignedProperties => _assigned ??= SimpleBodies.AssignedProperties(Syntax);

    /// <summary>The names that types in its signature and body can use, its own templates aside.</summary>
    public TypeScope OuterScope => _enclosing ?? new TypeScope(Codebase, File, Owner) { Declarer = Declarer, Templates = Declarer?.Templates ?? [] };

    /// <summary>The full name, folded.</summary>
    public Name Id => _id ??= Name.Of(ToString()).Folded;
    public bool IsStubbed => Stub is not null;

    internal Declared<FunctionSyntax>? Stub { get; }

    /// <summary>PhpStorm's attribute promises only that nothing is changed.</summary>
    private bool IsPureToPhpStorm =>
        Attributes.Length > 0 && Array.Exists(Attributes, static each => each.Name.Resolved.Folded.Text == @"jetbrains\phpstorm\pure");

    /// <summary>For a class's copy of a trait's method.</summary>
    private FunctionSymbol? Original { get; init; }
    public override AttributeSyntax[] Attributes => Syntax?.Attributes ?? [];

    /// <summary>The statements, for a check of another file, which so comes to depend on them.</summary>
    public Statement[] ReadBody()
    {
        if (Syntax?.Name is { } declared)
            Codebase.NoteBody(File, declared.Name);
        return Syntax?.Body ?? [];
    }

    /// <summary>Its type as a value.</summary>
    /// <param name="usedAs">How it will be called, which may settle a conditional return type.</param>
    public CallableAtom AsCallable(InstanceAtom? receiver, IClassHierarchy classes, CallableAtom? usedAs = null)
    {
        Substitution substitution = Owner is null
            ? new Substitution(classes)
            : (receiver ?? new InstanceAtom(Owner.Name)).SubstitutionFor(Owner, classes);
        for (int i = 0; i < Signature.Parameters.Length && usedAs?.Return is not null && Signature.TemplateOwner is { } owner; i++)
        {
            Parameter parameter = Signature.Parameters[i];
            PhpType? passed = usedAs.ParameterAt(i)?.Type
                ?? (parameter.Default is { } fallback ? new ConstantEvaluator(OuterScope).Evaluate(fallback) : null);
            if (passed is { IsNever: false })
                substitution.Bind(new TemplateId(Name.Of("$" + parameter.Name.Text), owner), passed);
        }

        return new CallableAtom(
            Kinds.Callable,
            Array.ConvertAll(Signature.Parameters, each => new CallableParameter(
                substitution.Apply(each.Type),
                each.IsOptional,
                each.IsVariadic,
                each.ByReference
            )
            {
                Name = each.Name,
            }),
            Derivations.Flatten(substitution.Apply(Signature.Return ?? PhpType.Mixed), new Subtyping(classes)),
            Purity
        )
        {
            Templates = Signature.Templates,
        };
    }

    public override string ToString() => Owner is null ? Name.Text : $"{Owner}::{Name}";

    internal FunctionSymbol ImportedInto(ClassSymbol user, Name name, Modifiers modifiers) =>
        new(Codebase, new(File, Syntax!), Stub, name)
        {
            Owner = user,
            Declarer = Declarer,
            Modifiers = modifiers,
            Original = this,
        };

    protected override DocBlock ReadDoc()
    {
        Recursion.Guard();
        return Original?.Doc ?? (Stub is { Syntax.Doc: { } stubbed } ? Stub.File.Read(stubbed) : File.Read(Syntax?.Doc));
    }
}
