using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Frameworks;

/// <summary>Whoever is logged in is one of the models that <c>config/auth.php</c> names.</summary>
internal sealed class Users(Codebase codebase, Lazy<Registrations> registrations)
{
    public static readonly Name Contract = Illuminate.Of(@"Contracts\Auth\Authenticatable");

    private static readonly Name[] Guards =
    [
        Illuminate.Request,
        Illuminate.RequestFacade,
        Illuminate.Of(@"Support\Facades\Auth"),
        Illuminate.Of(@"Contracts\Auth\Guard"),
        Illuminate.Of(@"Contracts\Auth\Factory"),
    ];

    public IEnumerable<ClassSymbol> Models(string? guard = null) =>
        registrations.Value.UsersOf(guard).Select(codebase.FindClass).OfType<ClassSymbol>();

    /// <summary>Middleware mostly rules out a guest, which is not seen from here.</summary>
    public PhpType? ResultOf(CheckedCall call)
    {
        if (
            call is not
            {
                Target: { Name.Text: "user" or "authenticate", Owner: { } owner, File.Origin: not SymbolOrigin.Project },
                Node: CallExpr written
            }
        )
            return null;
        if (!Array.Exists(Guards, owner.IsA))
            return null;
        string? guard = written.Chain()
            .Where(each => each.CalledName() is "user" or "guard" or "auth")
            .Select(each => each.At(0).Text())
            .FirstOrDefault(each => each is not null);
        PhpType user = PhpType.Union(Models(guard).Select(model => PhpType.Of(model.Name)));
        return user.IsNever ? null : user.OrUnheededNull().AsDeduced();
    }
}
