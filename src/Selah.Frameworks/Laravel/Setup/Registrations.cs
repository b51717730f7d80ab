using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Frameworks;

/// <summary>A view composer: a closure in a file, or a class.</summary>
internal sealed record Composer(string[] Patterns, FileDeclarations File, Span Closure, Name? Class);

/// <summary>What an application's configuration and providers register. It holds only names, and so is the same for every file.</summary>
internal sealed class Registrations
{
    private static readonly Name UsualUser = Name.Of(@"App\Models\User");

    private readonly Dictionary<string, Name> _bindings = [],
        _guards = [];
    private readonly HashSet<Name> _macros = [];
    private readonly List<(Name Listener, Name Method, Name Event)> _listeners = [];

    public Registrations(IEnumerable<FileDeclarations> files)
    {
        foreach (FileDeclarations file in files.Where(file => AreMadeIn(file.Source)))
        {
            if (IsConfig(file.Source, "auth"))
                ReadGuards(SettingsOf(file));
            foreach (CallExpr call in file.Tree.Statements.Find<CallExpr>())
                Read(file, call);
            foreach (ClassDeclaration declaration in file.Tree.Classes)
                Read(declaration);
        }
    }

    public List<Composer> Composers { get; } = [];

    /// <summary>The classes whose methods are all macros.</summary>
    public List<Name> Mixins { get; } = [];

    public static bool AreMadeIn(SourceFile file) =>
        !BladeTranslator.IsTemplate(file.Path)
        && (
            file.IsBelow("config")
            || file.IsBelow("bootstrap")
            || Aliases.ListsPackages(file)
            || file.Mentions("ServiceProvider"u8)
            || file.Mentions("::macro("u8)
            || file.Mentions("composer("u8)
            || file.Mentions("function subscribe("u8)
        );

    /// <summary>Any check may ask what is registered, so all depend on what a file registers, and on nothing else in it.</summary>
    public static IEnumerable<Mention> MentionsIn(FileDeclarations file) =>
        AreMadeIn(file.Source) && string.Join('\0', new Registrations([file]).Entries()) is not "" and var all
            ? [new Mention(DependencyLog.Everything, Key.Of(all))]
            : [];

    public static bool IsConfig(SourceFile file, string name) =>
        file.Path.Replace('\\', '/').EndsWith($"/config/{name}.php", StringComparison.Ordinal);

    public static Expr? SettingsOf(FileDeclarations file) => file.Tree.Statements.OfType<ReturnStatement>().FirstOrDefault()?.Value;

    public Name? BoundTo(string key) => _bindings.GetValueOrDefault(key);

    public bool IsMacro(Name method) => _macros.Contains(method.Folded);

    /// <summary>The events that a method is registered to listen to.</summary>
    public IEnumerable<Name> EventsOf(FunctionSymbol method) =>
        _listeners.Where(each => each.Method == method.Name && each.Listener == method.Owner?.Name).Select(each => each.Event);

    /// <summary>The model of a guard. Middleware may make any guard the default, so without a name it is that of any.</summary>
    public IEnumerable<Name> UsersOf(string? guard) =>
        guard is not null && _guards.TryGetValue(guard, out Name? model) ? [model] : _guards.Values.Distinct().DefaultIfEmpty(UsualUser);

    /// <summary>The class that a setting names, perhaps as the default of an <c>env()</c>.</summary>
    private static Name? ClassOf(Expr? setting)
    {
        setting = (setting as FunctionCall)?.At(1) ?? setting;
        return setting.ClassName() ?? (setting.Text() is { } text ? Name.Of(text.TrimStart('\\')) : null);
    }

    private IEnumerable<string> Entries() =>
        [
            .. _bindings.Select(each => $"binding {each}"),
            .. _guards.Select(each => $"guard {each}"),
            .. _macros.Select(each => $"macro {each}"),
            .. _listeners.Select(each => $"listener {each}"),
            .. Mixins.Select(each => $"mixin {each}"),
            .. Composers.Select(each => $"composer {each.Class} {string.Join(' ', each.Patterns)}"),
        ];

    private void Read(ClassDeclaration declaration)
    {
        foreach (PropertyDeclaration list in declaration.Members.Find<PropertyDeclaration>())
        {
            if (list.Name.Name.Text is "bindings" or "singletons")
                foreach ((string key, Expr value) in list.Default.Entries())
                    Bind(key, value);
            else if (list.Name.Name.Text == "listen")
                foreach (ArrayItem item in (list.Default as ArrayLiteral)?.Items.OfType<ArrayItem>() ?? [])
                    foreach (Expr listener in item.Value.Items())
                        Listen(item.Key, listener, null);
        }

        // A subscriber calls the dispatcher, or returns a map from events to its own methods.
        Node[] subscribing = [.. declaration.Members.OfType<MethodDeclaration>().Where(each => each.Function.Name?.Name.Text == "subscribe")];
        foreach (ArrayItem item in subscribing.Find<ArrayItem>())
            Listen(item.Key, item.Value, declaration.Name?.Name);
        foreach (CallExpr call in subscribing.Find<CallExpr>().Where(each => each.CalledName() == "listen"))
            Listen(call.At(0), call.At(1), declaration.Name?.Name);
    }

    /// <param name="listener">A class, <c>Class@method</c>, a class and a method, or a method of the subscriber.</param>
    private void Listen(Expr? events, Expr? listener, Name? subscriber)
    {
        Name? Own(Expr owner) => ClassOf(owner) is { Text: not ("self" or "static") } named ? named : subscriber;
        (Name? owner, string? method) = listener switch
        {
            ArrayLiteral { Items: [{ } first, { } second] } => (Own(first.Value), second.Value.Text()),
            StringLiteral text when text.Value.TrimStart('\\').Split('@') is [var named, var called] => (Name.Of(named), called),
            StringLiteral text when subscriber is not null => (subscriber, text.Value),
            _ => (ClassOf(listener), "handle"),
        };
        if (owner is not null && method is not null)
            _listeners.AddRange(events.Items().Select(ClassOf).OfType<Name>().Select(each => (owner, Name.Of(method), each)));
    }

    private void ReadGuards(Expr? settings)
    {
        foreach ((string name, Expr guard) in settings.Entry("guards").Entries())
            if (ClassOf(settings.Entry("providers").Entry(guard.Entry("provider").Text()).Entry("model")) is { } model)
                _guards[name] = model;
    }

    private void Read(FileDeclarations file, CallExpr call)
    {
        switch (call.CalledName())
        {
            case "bind" or "bindif" or "singleton" or "singletonif" or "scoped" or "instance" when call.At(0).Text() is { } key:
                Bind(key, call.At(1));
                break;
            case "alias" when call.At(1).Text() is { } alias:
                Bind(alias, call.At(0));
                break;
            case "macro" when call.At(0).Text() is { } macro:
                _macros.Add(Name.Of(macro).Folded);
                break;
            case "listen":
                Listen(call.At(0), call.At(1), null);
                break;
            case "mixin" when call.At(0) is NewExpr { Class: NameRef mixin }:
                Mixins.Add(mixin.Resolved);
                break;
            case "composer" or "creator" when call.At(1) is { } composer:
                string[] patterns = [.. call.At(0).Items().Select(each => each.Text()).OfType<string>()];
                Name? named = composer.ClassName() ?? (composer.Text() is { } text ? Name.Of(text.Split('@')[0].TrimStart('\\')) : null);
                Composers.Add(new Composer(patterns, file, composer.Span, named));
                break;
        }
    }

    private void Bind(string key, Expr? concrete)
    {
        Name? made = concrete switch
        {
            Closure { Function.ReturnType: { Form: TypeHintKind.Class } declared } => declared.Name,
            Closure closure =>
                (closure.Function.Body ?? []).Find<ReturnStatement>(node => node is not Closure) is [var only] ? MadeBy(only.Value) : null,
            _ => concrete.ClassName() ?? MadeBy(concrete),
        };
        if (made is not null)
            _bindings[key] = made;
    }

    private static Name? MadeBy(Expr? value) =>
        value is NewExpr { Class: NameRef made } ? made.Resolved
        : value is CallExpr call && call.CalledName() is "make" or "app" or "resolve" ? call.At(0).ClassName()
        : null;
}
