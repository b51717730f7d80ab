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

    private readonly ConcurrentDictionary<string, Name[]> _variables = [];

    public ILookup<string, FileDeclarations> Files =>
        LazyInitializer.EnsureInitialized(ref field, () => codebase.Files.Where(file => IsTemplate(file.Source.Path)).ToLookup(NameOf));

    public static Key Cell(string view, Name variable) => Key.Of("view " + view).And(variable);

    public abstract bool IsTemplate(string path);

    public abstract string NameOf(FileDeclarations file);

    /// <summary>The templates that a file may give data to, as far as its syntax tells.</summary>
    public abstract IEnumerable<string> AddressedIn(FileDeclarations file);

    /// <param name="scopes">The variables at each call that <see cref="Heirs"/> names templates for.</param>
    public abstract IEnumerable<Handover> HandoversIn(CheckedBody body, IReadOnlyDictionary<Expr, Dictionary<Name, PhpType>> scopes);

    /// <summary>The templates that get all the variables of the one in which this call stands.</summary>
    public abstract IEnumerable<string> Heirs(CallExpr call);

    /// <summary>Those that it names, and those of the templates that inherit its variables.</summary>
    public Name[] VariablesOf(string view) => _variables.GetOrAdd(view, _ =>
        {
            List<string> reached = [view];
            List<Name> variables = [];
            for (int i = 0; i < reached.Count; i++)
            {
                foreach (Expr expr in Files[reached[i]].SelectMany(file => file.Tree.Statements.Find<Expr>()))
                {
                    if (expr is Variable variable)
                        variables.Add(variable.Name);
                    else if (expr is StaticCall call)
                        reached.AddRange([.. Heirs(call).Except(reached)]);
                }
            }
            return [.. variables.Distinct()];
        });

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
}
