using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Frameworks;

/// <summary>The classes and members that Laravel finds by name or by place, and calls itself.</summary>
internal static class Conventions
{
    private static readonly string[] Folders =
    [
        "Controllers",
        "Middleware",
        "Jobs",
        "Listeners",
        "Policies",
        "Observers",
        "Commands",
        "Providers",
        "Livewire",
        "Broadcasting",
    ];

    private static readonly Name[] BaseClasses =
    [
        .. (
            (string[])
                [
                    @"Routing\Controller",
                    @"Console\Command",
                    @"Support\ServiceProvider",
                    @"Contracts\Queue\ShouldQueue",
                    @"Contracts\Broadcasting\ShouldBroadcast",
                    @"Notifications\Notification",
                    @"Database\Seeder",
                    @"Database\Migrations\Migration",
                    @"Database\Eloquent\Factories\Factory",
                    @"Http\Resources\Json\JsonResource",
                    @"Foundation\Http\Kernel",
                    @"Foundation\Console\Kernel",
                    @"Foundation\Exceptions\Handler",
                ]
        ).Select(Illuminate.Of),
        Illuminate.FormRequest,
        Illuminate.Mailable,
        Illuminate.Component,
        Illuminate.Livewire,
    ];

    public static bool IsUsed(Symbol symbol) =>
        symbol switch
        {
            ClassSymbol found => IsEntryPoint(found),

            // The container calls the constructor of whatever is asked for by type.
            FunctionSymbol { IsConstructor: true } constructor => constructor.Modifiers.HasFlag(Modifiers.Public),
            IMember { Name.Text: "rules" or "messages" or "listeners" or "queryString", Owner: { } owner } when owner.IsA(Illuminate.Livewire) =>
                true,
            FunctionSymbol { Owner: not null } hook when LibraryHooks.IsSought(hook) => true,
            FunctionSymbol { Owner: { } model } method when model.IsA(Illuminate.Model) => IsModelHook(method),
            PropertySymbol { Overridden.File.Origin: SymbolOrigin.Library } => true,
            PropertySymbol { Default: not null } setting when LibraryHooks.IsSought(setting) => true,
            IMember { Owner: { } owner } member => IsEntryPoint(owner) && member.IsPublic(),
            _ => false,
        };

    private static bool IsEntryPoint(ClassSymbol symbol) =>
        Array.Exists(BaseClasses, symbol.IsA) || symbol.Name.Text.Split('\\').SkipLast(1).Any(Folders.Contains);

    private static bool IsModelHook(FunctionSymbol method) =>
        method.Name.Text is ['s', 'c', 'o', 'p', 'e', _, ..] or ['b', 'o', 'o', 't', ..] or "casts" or "newFactory" or "prunable"
        || method.Name.Text.EndsWith("Attribute", StringComparison.Ordinal)
        || method.Signature.Return?.ToString().StartsWith(@"Illuminate\Database\Eloquent\Casts\Attribute", StringComparison.Ordinal) == true
        || method.Name.Text.StartsWith("routeNotificationFor", StringComparison.Ordinal)
        || method.Name.Text.StartsWith("initialize", StringComparison.Ordinal)
        || Models.HasScopeAttribute(method)
        || Models.RelationOf(method) is not null;
}
