using Selah.Syntax;

namespace Selah.Frameworks;

/// <summary>The classes of Laravel that the pack knows by name, folded for comparison.</summary>
internal static class Illuminate
{
    public static readonly Name Model = Of(@"Database\Eloquent\Model"),
        EloquentBuilder = Of(@"Database\Eloquent\Builder"),
        EloquentCollection = Of(@"Database\Eloquent\Collection"),
        Enumerable = Of(@"Support\Enumerable"),
        Relation = Of(@"Database\Eloquent\Relations\Relation"),
        QueryBuilder = Of(@"Database\Query\Builder"),
        BuilderContract = Of(@"Contracts\Database\Query\Builder"),
        Request = Of(@"Http\Request"),
        RequestFacade = Of(@"Support\Facades\Request"),
        FormRequest = Of(@"Foundation\Http\FormRequest"),
        ValidatedInput = Of(@"Support\ValidatedInput"),
        Facade = Of(@"Support\Facades\Facade"),
        Container = Of(@"Contracts\Container\Container"),
        AppFacade = Of(@"Support\Facades\App"),
        Component = Of(@"View\Component"),
        Livewire = Name.Of(@"Livewire\Component").Folded,
        Mailable = Of(@"Mail\Mailable"),
        SimpleMessage = Of(@"Notifications\Messages\SimpleMessage");

    public static Name Of(string relative) => Name.Of(@"Illuminate\" + relative).Folded;

    /// <summary><c>first_name</c> and <c>first-name</c> as <c>FirstName</c>.</summary>
    public static string Studly(string name) =>
        string.Concat(name.Split(['_', '-'], StringSplitOptions.RemoveEmptyEntries).Select(word => char.ToUpperInvariant(word[0]) + word[1..]));

    public static string Snake(string name) =>
        string.Concat(name.Select((each, i) => char.IsAsciiLetterUpper(each) ? (i > 0 ? "_" : "") + char.ToLowerInvariant(each) : each.ToString()));

    public static string Camel(string name) => Studly(name) is [var first, .. var rest] ? char.ToLowerInvariant(first) + rest : "";
}
