using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Frameworks;

/// <summary>What the container, the facades and the helper functions give.</summary>
internal sealed class Services(Codebase codebase, Lazy<Registrations> registrations)
{
    /// <summary>The class behind each of the container's usual names, which the helpers share, in an application as it is installed.</summary>
    private static readonly Dictionary<string, string> Bindings = new()
    {
        ["app"] = @"Foundation\Application",
        ["auth"] = @"Auth\AuthManager",
        ["cache"] = @"Cache\CacheManager",
        ["config"] = @"Config\Repository",
        ["cookie"] = @"Cookie\CookieJar",
        ["db"] = @"Database\DatabaseManager",
        ["events"] = @"Events\Dispatcher",
        ["files"] = @"Filesystem\Filesystem",
        ["logger"] = @"Log\LogManager",
        ["log"] = @"Log\LogManager",
        ["redirect"] = @"Routing\Redirector",
        ["request"] = @"Http\Request",
        ["response"] = @"Routing\ResponseFactory",
        ["router"] = @"Routing\Router",
        ["session"] = @"Session\SessionManager",
        ["trans"] = @"Translation\Translator",
        ["translator"] = @"Translation\Translator",
        ["url"] = @"Routing\UrlGenerator",
        ["validator"] = @"Validation\Factory",
        ["view"] = @"View\Factory",
    };

    /// <summary>Contracts that the framework hands out, and whose usual implementation applications rely on.</summary>
    private static readonly Dictionary<string, string> Implementations = new()
    {
        [@"Illuminate\Contracts\Auth\Factory"] = @"Illuminate\Auth\SessionGuard",
        [@"Illuminate\Contracts\Auth\Guard"] = @"Illuminate\Auth\SessionGuard",
        [@"Illuminate\Contracts\Auth\StatefulGuard"] = @"Illuminate\Auth\SessionGuard",
        [@"Illuminate\Contracts\Filesystem\Filesystem"] = @"Illuminate\Filesystem\FilesystemAdapter",
        [@"Illuminate\Contracts\Session\Session"] = @"Illuminate\Session\Store",
        [@"Illuminate\Contracts\View\View"] = @"Illuminate\View\View",
        [@"Illuminate\Contracts\Foundation\Application"] = @"Illuminate\Foundation\Application",
        [@"Illuminate\Contracts\Pagination\LengthAwarePaginator"] = @"Illuminate\Pagination\LengthAwarePaginator",
    };

    public ForwardedMethod? FindMethod(ClassSymbol symbol, Name method)
    {
        if (symbol.IsA(Illuminate.Facade))
            return Behind(symbol) is { } service && (service.FindMethod(method) ?? service.Magic.Methods.GetValueOrDefault(method)) is { } found
                ? new(found, new InstanceAtom(service.Name))
                : new(null, null);

        if (
            Implementations.TryGetValue(symbol.Name.Text, out string? usual)
            && codebase.FindClass(Name.Of(usual)) is { } concrete
            && concrete.FindMethod(method) is { } extra
        )
            return new(extra, new InstanceAtom(concrete.Name));

        // Any package may add a macro or a driver, so a name that such a class lacks proves nothing; its mixins are still asked first.
        bool isOpen =
            symbol.FindMethod(method) is null
            && symbol.FindMethod(Name.Of("__call"))?.Declarer?.Name.Text.StartsWith(@"Illuminate\", StringComparison.Ordinal) == true
            && !symbol.IsA(Illuminate.Model)
            && !symbol.IsQuery();
        if (!isOpen)
            return null;
        foreach (InstanceAtom mixin in symbol.Lineage.LookupOrder.SelectMany(each => each.Magic.Mixins).OfType<InstanceAtom>())
        {
            if (codebase.FindClass(mixin.Class)?.FindMethod(method) is { } mixed)
                return new(mixed, mixin.IsOpen ? new InstanceAtom(mixin.Class) : mixin);
        }
        return new(null, null);
    }

    public PhpType? ResultOf(CheckedCall call)
    {
        string name = call.Target.Name.Folded.Text;
        PhpType? first = call.Arguments.Length == 0 ? null : call.Model.TypeOf(call.Arguments[0].Value);
        if (call.Target.File.Origin == SymbolOrigin.Project)
            return null;
        if (name is "header" && call.Arguments is [_] && first?.IsOnly(Kinds.String) == true && call.Target.Owner?.IsA(Illuminate.Request) == true)
            return PhpType.String.Or(PhpType.Null).Marked(TypeMarks.FromDocblock).AsDeduced();
        if (call.Target.Owner is { } owner)
            return name is "make" or "makewith" or "get" && (owner.IsA(Illuminate.Container) || owner.IsA(Illuminate.AppFacade))
                ? Resolve(first)
                : null;
        if (call.Arguments.Length == 0 && name == "collect")
            return Instance(@"Support\Collection");
        if (call.Arguments.Length == 0)
            return Bindings.TryGetValue(name, out string? service) ? Instance(service)
                : name == "__" ? PhpType.Null
                : null;
        return name switch
        {
            "app" or "resolve" => Resolve(first),
            "view" => Instance(@"View\View"),
            "redirect" => Instance(@"Http\RedirectResponse"),
            "response" => Instance(@"Http\Response"),
            "validator" => Instance(@"Validation\Validator"),
            "url" or "trans" or "__" => PhpType.String.Marked(TypeMarks.FromDocblock),
            "config" or "session" or "request" or "cache" or "old" or "env" => PhpType.Mixed,
            _ => null,
        };
    }

    private PhpType? Resolve(PhpType? name) =>
        name?.Single is ClassStringAtom { Of: { } of } ? of
        : name?.StringValue is not { } key ? null
        : Bindings.TryGetValue(key, out string? service) ? Instance(service)
        : Bound(key) is { } own ? PhpType.Of(own.Name).AsDeduced()
        : null;

    private ClassSymbol? Bound(string? key) => key is not null && registrations.Value.BoundTo(key) is { } name ? codebase.FindClass(name) : null;

    private PhpType? Instance(string relative) =>
        codebase.FindClass(Name.Of(@"Illuminate\" + relative)) is { } symbol ? PhpType.Of(symbol.Name) : null;

    /// <summary>The class that a facade's accessor, <c>@mixin</c> or <c>@see</c> names.</summary>
    private ClassSymbol? Behind(ClassSymbol facade) =>
        Bound(facade.FindMethod(Name.Of("getFacadeAccessor"))?.ReturnedValues().FirstOrDefault().Text()) ?? Documented(facade);

    private ClassSymbol? Documented(ClassSymbol facade) =>
        (
            facade.FindMethod(Name.Of("getFacadeAccessor"))?.ReturnedValues().FirstOrDefault().ClassName()
            ?? facade.Magic.Mixins.OfType<InstanceAtom>().FirstOrDefault()?.Class
            ?? (facade.Doc.Find("see") is { } see ? Name.Of(facade.Doc.Read(see).Word().TrimStart('\\')) : null)
        )
            is { } name
            ? codebase.FindClass(name)
            : null;
}
