using System.Text.RegularExpressions;
using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Tests;

/// <summary>Gives a case's own names new ones, in docblocks too. A name that the case also uses in some other way keeps its spelling.</summary>
internal static class Renames
{
    private const int Seed = 20261220;

    private static readonly BuiltinLibrary Builtins = new(PhpVersion.Latest);

    private static readonly HashSet<string> BuiltinMethods = new(
        Regex
            .Matches(File.ReadAllText(Path.Combine(Repository.Builtins, "Reflected", "classes.phpstub")), @"function (\w+)")
            .Select(match => match.Groups[1].Value),
        StringComparer.OrdinalIgnoreCase
    );

    public static MarkdownCase OfVariables(MarkdownCase example)
    {
        var code = CodeOf(example);
        var statements = example.Statements;
        // An heir shares its parameters' names with an ancestor that may be out of sight.
        var shared = statements
            .Find<ClassDeclaration>()
            .Where(each => each.Parent is not null || each.Interfaces is not [])
            .SelectMany(each => each.Members.Find<ParameterSyntax>())
            .Select(parameter => parameter.Variable.Name.Text);
        var names = statements
            .Find<Variable>()
            .Select(variable => variable.Name.Text)
            .Except([.. shared, "this", "value", "GLOBALS", "argv", "argc", "http_response_header"])
            .Where(name => !Regex.IsMatch(name, "^(_|unused)") && !Regex.IsMatch(code, $@"(?<![$\w]){name}\b"));
        return example.Files.All(file => file.IsPhp) ? Rename(example, names, name => $@"(?<=\$){name}\b") : example;
    }

    public static MarkdownCase OfFunctionsAndMethods(MarkdownCase example)
    {
        var code = CodeOf(example);
        var names = example
            .Statements.Find<FunctionSyntax>()
            .Select(function => function.Name?.Name.Text.Split('\\')[^1])
            .OfType<string>()
            .Distinct()
            .Where(name => !name.StartsWith("__", StringComparison.Ordinal) && !IsBuiltin(name))
            .Where(name => Regex.Count(code, $@"(?<!\$)\b{name}\b", RegexOptions.IgnoreCase) == Regex.Count(code, Call(name)));
        // A framework or a library knows its methods by their names.
        return example.Files.All(file => file.IsPhp) && !Regex.IsMatch(code, @"\b(Illuminate|Symfony|Doctrine|PHPUnit|Mockery|Psr|wpdb)\b")
            ? Rename(example, names, Call)
            : example;

        static string Call(string name) => $@"(?<![$\w]|new ){name}(?=\()";
    }

    public static bool IsBuiltin(string name) => BuiltinMethods.Contains(name) || Builtins.FindFunction(Name.Of(name).Folded) is not null;

    private static string CodeOf(MarkdownCase example) => string.Join('\n', example.Files.SelectMany(file => file.Lines));

    private static MarkdownCase Rename(MarkdownCase example, IEnumerable<string> names, Func<string, string> pattern)
    {
        var random = new Random(Seed);
        (string Pattern, string Name)[] renames = [.. names.Select(name => (pattern(name), random.GetString("abcdefghijklmnopqrstuvwxyz", 9)))];
        return example with { Files = [.. example.Files.Select(file => file with { Lines = [.. file.Lines.Select(Renamed)] })] };

        string Renamed(string line) => renames.Aggregate(line, (text, each) => Regex.Replace(text, each.Pattern, each.Name));
    }
}
