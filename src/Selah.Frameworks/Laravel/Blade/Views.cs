using System.Collections.Concurrent;
using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Frameworks;

/// <summary>The project's templates by their dotted names, and the variables that each can use.</summary>
internal sealed class Views(Codebase codebase)
{
    private readonly ILookup<string, FileDeclarations> _files = codebase
        .Files.Where(file => BladeTranslator.IsTemplate(file.Source.Path))
        .ToLookup(NameOf);
    private readonly ConcurrentDictionary<string, Name[]> _variables = [];

    /// <summary>Its path below the nearest folder named <c>views</c>.</summary>
    public static string NameOf(FileDeclarations file)
    {
        string[] parts = ByteString.FromText(file.Source.Path[..^BladeTranslator.Extension.Length]).Split('/', '\\');
        return string.Join('.', parts[(Array.LastIndexOf(parts, "views", parts.Length - 2) + 1)..]);
    }

    /// <summary>The views that a name, or a list of names to try, may mean.</summary>
    public static IEnumerable<string> Named(Expr? names) =>
        names
            .Items()
            .SelectMany(each => each is Ternary choice ? [choice.Then, choice.Else] : new Expr?[] { each })
            .Select(each => each.Text())
            .OfType<string>()
            .Select(Normalise);

    public static string Normalise(string name) => name[(name.LastIndexOf(':') + 1)..].Replace('/', '.');

    /// <summary>Those that it names, and those of the views that inherit its variables.</summary>
    public Name[] VariablesOf(string view) => _variables.GetOrAdd(view, _ =>
        {
            List<string> reached = [view];
            List<Name> variables = [];
            for (int i = 0; i < reached.Count; i++)
            {
                foreach (Expr expr in _files[reached[i]].SelectMany(file => file.Tree.Statements.Find<Expr>()))
                {
                    if (expr is Variable variable)
                        variables.Add(variable.Name);
                    if (expr is StaticCall call && call.CalledName() is "inherit" or "inheritwhen")
                        reached.AddRange([.. Named(call.At(call.CalledName() == "inherit" ? 0 : 1)).Except(reached)]);
                }
            }
            return [.. variables.Distinct()];
        });
}
