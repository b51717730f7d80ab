using System.Collections.Concurrent;
using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Taint;
using Selah.Types;

namespace Selah.Frameworks;

/// <summary>A variable that some code gives to a template.</summary>
internal sealed record Handover(string View, Name Variable, PhpType Type)
{
    /// <summary>One for each key that an array is known to have.</summary>
    public static IEnumerable<Handover> OfArray(IEnumerable<string> views, PhpType? data) =>
        from view in views
        from array in data?.Atoms.OfType<ArrayAtom>() ?? []
        from field in array.Fields
        select new Handover(view, Name.Of(field.Key.ToString()), field.Type);

    /// <summary>One for each variable of an including template that the include does not replace.</summary>
    public static IEnumerable<Handover> OfScope(IEnumerable<string> views, Dictionary<Name, PhpType>? scope, Expr? overrides) =>
        from view in views
        from variable in scope ?? []
        where overrides.Entry(variable.Key.Text) is null
        select new Handover(view, variable.Key, variable.Value);
}

/// <summary>
/// A project's templates in one language, by name. For taint, each variable of each has a cell, which whatever renders the template stores
/// in and the template loads.
/// </summary>
internal abstract class TemplateSet(Codebase codebase)
{
    /// <summary>The name under which data is given to all templates.</summary>
    public const string Every = "*";

    private enum Topic
    {
        Addressed,
        Variables,
        Member,
        Names,
    }

    private readonly ConcurrentDictionary<string, Func<Name[]>> _variables = [];

    public ILookup<string, FileDeclarations> Files =>
        LazyInitializer.EnsureInitialized(ref field, () => codebase.Files.Where(file => IsTemplate(file.Source.Path)).ToLookup(NameOf));

    protected abstract string Extension { get; }

    protected IEnumerable<string> AllNames
    {
        get
        {
            codebase.Mentions.DependOn(Subject(Topic.Names, Every));
            return Files.Select(each => each.Key);
        }
    }

    public static Key Cell(string view, Name variable) => Key.Of("view " + view).And(variable);

    public abstract bool IsTemplate(string path);

    public abstract string NameOf(FileDeclarations file);

    /// <param name="scopes">The variables at each call that <see cref="Heirs"/> names templates for.</param>
    public abstract IEnumerable<Handover> HandoversIn(CheckedBody body, IReadOnlyDictionary<Expr, Dictionary<Name, PhpType>> scopes);

    /// <summary>The templates that get all the variables of the one in which this call stands.</summary>
    public abstract IEnumerable<string> Heirs(CallExpr call);

    /// <summary>All that other files can learn from this one about templates.</summary>
    public IEnumerable<Mention> MentionsIn(FileDeclarations file)
    {
        IEnumerable<Mention> addressed =
            file.Origin == SymbolOrigin.Project ? AddressedIn(file).Select(view => new Mention(Subject(Topic.Addressed, view))) : [];
        if (!IsTemplate(file.Source.Path))
            return addressed;
        (Name[] variables, string[] heirs) = Read(file);
        Key all = variables
            .Select(each => each.Key)
            .Concat(heirs.Select(each => Key.Of(each).And(0)))
            .Aggregate(default(Key), (sum, each) => sum.And(each));
        return
        [
            .. addressed,
            new(Subject(Topic.Variables, NameOf(file)), all),
            new(Subject(Topic.Names, Every)),
            .. MembersIn(file).Select(name => new Mention(Subject(Topic.Member, name))),
        ];
    }

    /// <summary>The files that may give data to a view.</summary>
    public IEnumerable<FileDeclarations> Addressing(string view) => codebase.Mentions.Of(Subject(Topic.Addressed, view));

    /// <summary>Whether it is among the <see cref="MembersIn"/> some template.</summary>
    public bool Names(string member) => codebase.Mentions.Of(Subject(Topic.Member, member)).Any();

    /// <summary>Those that it names, and those of the templates that inherit its variables.</summary>
    public Name[] VariablesOf(string view) => _variables.GetOrAdd(view, _ => codebase.Shared(() => FindVariables(view)))();

    /// <summary>Binds the variables of a template from their cells.</summary>
    public void Enter(BodyFlows body)
    {
        if (body.Body is not { Function: null, Statements: [var first, ..], File: var file } || !IsTemplate(file.Source.Path))
            return;
        string view = NameOf(file);
        ILookup<Name, Variable> uses = body.Body.Statements.Find<Variable>().ToLookup(each => each.Name);
        foreach (Name name in VariablesOf(view))
        {
            FlowNode value = uses[name].FirstOrDefault() is { } use
                ? body.Graph.Named(use, purpose: Purpose.Template)
                : body.Graph.Gather(first, Purpose.Template, name.Key);
            body.Bind(name, value.From(body.Graph.Load(Cell(view, name))).From(body.Graph.Load(Cell(Every, name))));
        }
    }

    /// <summary>Gives the entries of an array to templates.</summary>
    public void Pass(BodyFlows body, IEnumerable<string> views, Expr? data, FlowNode? value)
    {
        if (data is null || value is null)
            return;
        foreach (string view in views)
            foreach (Name name in view == Every ? data.Entries().Select(entry => Name.Of(entry.Key)) : VariablesOf(view))
                GraphBuilder.Store(Cell(view, name), body.Values.ElementOf(data, value, name.Text));
    }

    /// <summary>Gives an included template the variables that the include does not replace.</summary>
    public void Inherit(BodyFlows body, CallExpr include, Expr? overrides)
    {
        foreach (string view in Heirs(include))
            foreach (Name name in VariablesOf(view).Where(each => overrides.Entry(each.Text) is null))
                GraphBuilder.Store(Cell(view, name), body.Read(include, name));
    }

    /// <summary>The templates that a file may give data to, as far as its syntax tells.</summary>
    protected abstract IEnumerable<string> AddressedIn(FileDeclarations file);

    /// <summary>The names by which a template may use something of the project's. Not every value there has a type.</summary>
    protected abstract IEnumerable<string> MembersIn(FileDeclarations template);

    private Key Subject(Topic topic, string name) => Key.Of(name).And((int)topic).And(Key.Of(Extension));

    private (Name[] Variables, string[] Heirs) Read(FileDeclarations template)
    {
        List<Expr> all = template.Tree.Statements.Find<Expr>();
        return ([.. all.OfType<Variable>().Select(each => each.Name).Distinct()], [.. all.OfType<StaticCall>().SelectMany(Heirs).Distinct()]);
    }

    private Name[] FindVariables(string view)
    {
        List<string> reached = [view];
        List<Name> found = [];
        for (int i = 0; i < reached.Count; i++)
        {
            codebase.Mentions.DependOn(Subject(Topic.Variables, reached[i]));
            foreach ((Name[] variables, string[] heirs) in Files[reached[i]].Select(Read))
            {
                found.AddRange(variables);
                reached.AddRange([.. heirs.Except(reached)]);
            }
        }

        return [.. found.Distinct()];
    }
}
