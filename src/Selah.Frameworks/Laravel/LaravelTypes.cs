using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Frameworks;

/// <summary>The types that Laravel settles at run time, worked out from source alone.</summary>
internal sealed class LaravelTypes : IAnalysisPack
{
    private readonly Codebase _codebase;
    private readonly Lazy<Registrations> _registrations;
    private readonly EloquentTypes _eloquent;
    private readonly Services _services;
    private readonly Users _users;
    private readonly Factories _factories;
    private readonly Views _views;
    private readonly TemplateTypes _given;
    private readonly SetupNames _setupNames;

    public LaravelTypes(Codebase codebase, Lazy<Registrations> registrations, Lazy<Schema> schema, Views views)
    {
        (_codebase, _registrations, _views) = (codebase, registrations, views);
        (_eloquent, _services, _users) = (new(codebase, registrations, schema), new(codebase, registrations), new(codebase, registrations));
        _factories = new Factories(codebase, _eloquent);
        (_given, _setupNames) = (new TemplateTypes(codebase, _views), new SetupNames(codebase));
    }

    public ClassSymbol? BindsClosuresTo(FunctionSymbol callee) =>
        (callee.Name.Text, callee.Declarer?.Name.Text) switch
        {
            ("command", @"Illuminate\Support\Facades\Artisan" or @"Illuminate\Foundation\Console\Kernel") => _codebase.FindClass(
                Name.Of(@"Illuminate\Foundation\Console\ClosureCommand")
            ),
            ("macro", @"Illuminate\Support\Traits\Macroable") => callee.Owner,
            _ => null,
        };

    public ForwardedMethod? FindMethod(ClassSymbol symbol, InstanceAtom receiver, Name method, bool isStatic)
    {
        if (symbol.Name.Folded == Users.Contract)
            return _users.Models().FirstOrDefault(user => user.HasMethod(method)) is { } model
                ? new(model.FindMethod(method), new(model.Name))
                : null;
        return symbol.Lineage.LookupOrder.Any(each => each.Magic.Methods.ContainsKey(method) || each.Magic.StaticMethods.ContainsKey(method))
            ? null
            : _eloquent.FindMethod(symbol, receiver, method) ?? _services.FindMethod(symbol, method);
    }

    public PhpType? FindProperty(ClassSymbol symbol, InstanceAtom receiver, Name property, bool isWrite)
    {
        if (symbol.IsA(Illuminate.Model))
            return isWrite ? PhpType.Mixed : _eloquent.PropertyOf(symbol, property);
        bool isOpen =
            (symbol.Name.Folded == Users.Contract && _users.Models().Any())
            || symbol.FindMethod(Name.Of(isWrite ? "__set" : "__get"))?.Owner!.Name.Text.Split('\\') is ["Illuminate" or "Livewire", _, ..];
        return isOpen ? PhpType.Mixed : null;
    }

    public PhpType? ResultOf(CheckedCall call) =>
        _users.ResultOf(call)
        ?? _factories.ResultOf(call)
        ?? _eloquent.ResultOf(call)
        ?? _services.ResultOf(call)
        ?? CommandSignature.ResultOf(call, _codebase);

    /// <summary>Eloquent declares them only since Laravel 11.</summary>
    public bool TakesTypeArguments(ClassSymbol symbol) =>
        symbol.Templates.Count == 0 && symbol.Name.Text.StartsWith(@"Illuminate\Database\Eloquent\", StringComparison.Ordinal);

    public bool IsUsed(Symbol symbol) =>
        Conventions.IsUsed(symbol)
        || _views.Names((symbol is IMember ? symbol.Name : symbol.Name.Folded).Text)
        || (symbol is ClassSymbol named ? _setupNames.Include(named) : IsRegistered(symbol));

    public bool DictatesParametersOf(FunctionSymbol method) => !method.IsConstructor && Conventions.IsUsed(method);

    public IReadOnlyDictionary<Name, PhpType>? VariablesOf(FileDeclarations file, AnalysisSettings settings) =>
        _views.IsTemplate(file.Source.Path) ? _given.Of(file, _views.NameOf(file), settings) : null;

    /// <summary>A method of a composer or a mixin, or one that only the configuration, the routes or a list of listeners refer to.</summary>
    private bool IsRegistered(Symbol symbol) =>
        symbol is FunctionSymbol { Owner: { } owner } method
        && method.IsPublic()
        && (
            _registrations.Value.Mixins.Contains(owner.Name)
            || _registrations.Value.Composers.Exists(each => each.Class == owner.Name)
            || _setupNames.Include(method)
            || _registrations.Value.EventsOf(method).Any()
        );
}
