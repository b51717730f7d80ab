using System.Collections.Concurrent;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Taint;

namespace Selah.Frameworks;

/// <summary>Finds the actions of routes, and the parameters of those that the client fills in freely.</summary>
/// <remarks>A route is a mention of its method's name, so a change of it concerns only the files that have a method of that name.</remarks>
internal sealed class Routes(Codebase codebase)
{
    private static readonly Key Subject = Key.Of("route");

    private readonly ConcurrentDictionary<FileDeclarations, RouteFile?> _files = [];

    public static bool AreDefinedIn(SourceFile file) => !BladeTranslator.IsTemplate(file.Path) && file.Mentions("Route::"u8);

    public IEnumerable<Mention> MentionsIn(FileDeclarations file) =>
        from route in In(file) is { } read ? read.Routes.Where(each => each.Action.Closure is null).Concat(read.GlobalPatterns) : []
        let detail = string.Join('\0', [route.Action.Owner, route.Uri, .. route.Constrained, "", .. route.Spanning])
        select new Mention(SubjectOf(route.Action.Method), Key.Of(detail));

    public bool IsAction(BodyFlows body, FunctionSyntax function) => Around(body).Any(each => each.Function == function);

    /// <param name="isOneSegment">No pattern lets it span several.</param>
    public bool IsOpen(BodyFlows body, ParameterSyntax parameter, out bool isOneSegment)
    {
        bool isOpen = false;
        isOneSegment = true;
        foreach ((FunctionSyntax action, Route route) in Around(body))
        {
            if (SegmentOf(parameter, action, route.Uri) is not { } segment)
                continue;
            Route[] rules = [route, .. codebase.Mentions.Of(SubjectOf("")).SelectMany(file => In(file)!.GlobalPatterns)];
            if (Array.Exists(rules, each => each.Constrained.Contains(segment)))
                continue;
            isOpen = true;
            isOneSegment &= !Array.Exists(rules, each => each.Spanning.Contains(segment));
        }
        return isOpen;
    }

    private static Key SubjectOf(string method) => Subject.And(Name.Of(method).Folded);

    /// <summary>A parameter of a class type takes the segment of its name, if there is one; the others take the rest in order.</summary>
    private static string? SegmentOf(ParameterSyntax parameter, FunctionSyntax action, string uri)
    {
        static bool IsObject(ParameterSyntax parameter) =>
            parameter.Type is { Form: TypeHintKind.Class } or { Parts: [{ Form: TypeHintKind.Class }, ..] };
        IEnumerable<string> segments = uri.Split('{')
            .Skip(1)
            .Select(part => part.Split('}', '?', ':')[0])
            .Where(name => !action.Parameters.Any(each => IsObject(each) && each.Variable.Name.Text == Illuminate.Camel(name)));
        return action.Parameters.Where(each => !IsObject(each)).Zip(segments).FirstOrDefault(pair => pair.First == parameter).Second;
    }

    private RouteFile? In(FileDeclarations file) => _files.GetOrAdd(file, static each => AreDefinedIn(each.Source) ? new RouteFile(each) : null);

    /// <summary>The routes to the closures of the body's file, and to the body's own method.</summary>
    private IEnumerable<(FunctionSyntax Function, Route Route)> Around(BodyFlows body)
    {
        foreach (Route route in In(body.Body.File)?.Routes ?? [])
            if (route.Action.Closure is { } closure)
                yield return (closure, route);
        if (body.Body.Function is not { Owner: not null, Syntax: { } syntax, Name: var name })
            yield break;
        foreach (Route route in codebase.Mentions.Of(SubjectOf(name.Text)).Distinct().SelectMany(file => In(file)!.Routes))
            if (name.Text.Equals(route.Action.Method, StringComparison.OrdinalIgnoreCase) && Controller(route)?.FindMethod(name)?.Syntax == syntax)
                yield return (syntax, route);
    }

    private ClassSymbol? Controller(Route route) =>
        codebase.FindClass(Name.Of(route.Action.Owner.TrimStart('\\'))) ?? codebase.FindClass(Name.Of(@"App\Http\Controllers\" + route.Action.Owner));
}
