using Selah.Syntax;
using Selah.Types;

namespace Selah.Taint;

/// <summary>
/// Variables that cross an include. A file's top-level code is a function of one array, its includer's variables, and gives back those
/// that it sets. A variable that a body reads before setting it takes its value from there, from an included file or from <c>extract</c>.
/// </summary>
internal sealed class IncludeFlows(BodyFlows body)
{
    // Variables without a name in this body: those that its includer passed, and those that it has gained since.
    private FlowNode? _inherited,
        _gained;

    private IEnumerable<Variable> Free => body.Locals.Free.Where(each => each.Name.Text is not (['_', >= 'A' and <= 'Z', ..] or "GLOBALS"));

    public void EnterFile()
    {
        // A framework's templates get their variables from its pack.
        if (body.Graph.File.Translation is not null)
            return;
        _inherited = body.Graph.Body.Parameters[Ports.Scope] = new FlowNode();
        foreach (Variable each in Free)
        {
            body.Graph.Body.Traits |= BodyTraits.Template;
            FlowNode value = body.Graph.Named(each, purpose: Purpose.Template).From(body.Graph.Load(Cells.GlobalOfFunctions(each.Name.Text)));
            body.Bind(each.Name, value.From(_inherited.At(PathKeys.Element(each.Name.Text))));
        }
    }

    public void LeaveFile()
    {
        if (body.Body.Statements is [var first, ..] && body.Current is not null)
            body.Graph.Output(Ports.Scope, Scope(first, _gained, body.BoundNames.Where(body.Writes.IsReassigned)));
    }

    /// <summary>The entries of an array become variables.</summary>
    public void Gain(Node at, FlowNode? variables)
    {
        if (variables is null)
            return;
        (_gained ??= new FlowNode()).From(variables);
        foreach (Variable each in Free.Where(each => each.Name != Known.This && !body.Writes.IsReassigned(each.Name)))
        {
            FlowNode value = body.Graph.Named(each, purpose: Purpose.Template).From(variables.At(PathKeys.Element(each.Name.Text)));
            if (body.Body.Function is not null || _inherited is null)
                body.Bind(each.Name, body.Graph.Gather(at, Purpose.Scope, each.Name.Key).From(body.Read(at, each.Name)).From(value));
        }
    }

    /// <summary>Gives what the file returns.</summary>
    public FlowNode? Run(Include include)
    {
        body.Graph.Sink(include.Path, body.Values.TextOf(include.Path), TaintKinds.Include, "include");
        IncludePattern pattern = PatternOf(include.Path);
        int? name = pattern.IsComputed ? NamingParameter(include.Path) : null;
        if (pattern is { IsComputed: true, Start: "" } && name is null)
            return null;
        FlowCall call = body.Graph.Call(include, Dispatch.Include, default, Key.Of($"{pattern}"), pattern: pattern);
        call.Keys = name is null ? [] : [new PassedKey(Ports.TemplateName, PathKeys.Parameter(name.Value))];
        call.Input(Ports.Scope, Scope(include, _inherited.Or(_gained), body.BoundNames));
        body.Graph.Body.Traits |= body.Body.Function is null ? BodyTraits.Template : 0;
        body.Classes.Include();
        if (pattern.IsComputed)
            return null;
        Gain(include, call.Output(Ports.Scope));
        return call.Output(Ports.Result);
    }

    /// <summary>A path without its dots. One that is relative keeps only what follows them, and is taken to start anywhere.</summary>
    private static string Normalised(string path)
    {
        List<string> parts = [];
        foreach (string part in path.Replace('\\', '/').Split('/'))
        {
            if (part == ".." && parts.Count > 0)
                parts.RemoveAt(parts.Count - 1);
            else if (part is not ("" or "." or ".."))
                parts.Add(part);
        }
        string joined = string.Join('/', parts) + (path.EndsWith('/') && parts.Count > 0 ? "/" : "");
        return joined is "" or [_, ':', ..] ? joined : '/' + joined;
    }

    private FlowNode Scope(Node at, FlowNode? unnamed, IEnumerable<Name> names)
    {
        FlowNode named = body.Graph.Gather(at, Purpose.Scope);
        foreach (Name name in names)
        {
            Key key = PathKeys.Element(name.Text);
            unnamed = unnamed.Without(key);
            named.From(body.Read(at, name).Under(key));
        }
        return named.From(unnamed);
    }

    private IncludePattern PatternOf(Expr path)
    {
        string[] pieces = ByteString.ToText(body.Texts.ShapeOf(path)).Split(TextFlows.Hole);
        if (pieces is [var whole])
        {
            string folder = Path.IsPathRooted(whole) ? "" : Path.GetDirectoryName(body.Graph.File.Path) + "/";
            return new IncludePattern(Normalised(folder + whole), Normalised(whole), IsComputed: false);
        }
        if (pieces is ["", [not '.', ..] file] && file.Contains('.', StringComparison.Ordinal))
            return new IncludePattern("", Normalised(file), IsComputed: false);
        string? start = Array.FindLast(pieces[..^1], piece => piece.Trim('/', '.').Length > 0 && piece.Contains('/', StringComparison.Ordinal));
        return new IncludePattern(start is null ? "" : Normalised(start), pieces[^1], IsComputed: true);
    }

    /// <summary>The first parameter that the path is made from.</summary>
    private int? NamingParameter(Expr path)
    {
        List<Variable> used = new[] { path }.Find<Variable>();
        for (int i = 0; i < used.Count && i < 16; i++)
        {
            if (body.Writes.PositionOf(used[i].Name) is >= 0 and < Premises.Receiver and int position)
                return position;
            if (body.Writes.Origin(used[i]) is var origin && origin != used[i])
                used.AddRange(new[] { origin }.Find<Variable>());
        }
        return null;
    }
}
