using System.Collections.Concurrent;
using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Frameworks;

/// <summary>The types of a template's variables: the union of what its callers pass.</summary>
/// <remarks>
/// Each caller is checked once more, silently, to see what it hands over. A caller that is itself a template needs its own callers first.
/// Those that the template leads back to are left out, so what waits for what has no cycle and does not depend on who asks first.
/// </remarks>
internal sealed class TemplateTypes(Codebase codebase, TemplateSet templates)
{
    private readonly ConcurrentDictionary<FileDeclarations, Func<ILookup<string, Handover>>> _handovers = [];
    private readonly ConcurrentDictionary<FileDeclarations, Func<FileDeclarations[]>> _callers = [];

    /// <param name="view">The file's own name, or that of a part of it.</param>
    public Dictionary<Name, PhpType> Of(FileDeclarations file, string view, AnalysisSettings settings)
    {
        Recursion.Guard();
        return _callers
            .GetOrAdd(file, _ => codebase.Shared(() => CallersOf(file)))()
            .Select(caller => _handovers.GetOrAdd(caller, _ => codebase.Shared(() => Check(caller, settings)))())
            .SelectMany(given => view == templates.NameOf(file) ? given[view].Concat(given[TemplateSet.Every]) : given[view])
            .Where(each => each.Variable.Text != "this")
            .GroupBy(each => each.Variable, each => Widening.Mutable(each.Type.Erased()))
            .ToDictionary(same => same.Key, same => Loosened(PhpType.Union(same)));
    }

    /// <summary>A caller that is not seen may leave the variable out, so no test of it is needless.</summary>
    private static PhpType Loosened(PhpType type) => type.IsNever || type.IsMixed ? PhpType.Mixed : type.OrUnheededNull();

    private IEnumerable<FileDeclarations> Addressing(FileDeclarations template) =>
        templates.Addressing(templates.NameOf(template)).Union(templates.Addressing(TemplateSet.Every));

    private FileDeclarations[] CallersOf(FileDeclarations template) => [.. Addressing(template).Where(caller => !LeadsTo(template, caller))];

    private bool LeadsTo(FileDeclarations template, FileDeclarations caller)
    {
        HashSet<FileDeclarations> reached = [caller];
        for (var pending = new Stack<FileDeclarations>(reached); pending.TryPop(out FileDeclarations? next);)
        {
            if (templates.IsTemplate(next.Source.Path))
                foreach (FileDeclarations each in Addressing(next).Where(reached.Add))
                    pending.Push(each);
        }
        return reached.Contains(template);
    }

    private ILookup<string, Handover> Check(FileDeclarations caller, AnalysisSettings settings)
    {
        codebase.DependOnText(caller);
        var observer = new Observer(templates);
        IAnalysisPack[] packs = [.. settings.Packs.Where(pack => pack is not Observer), observer];
        FileChecker.Check(caller, codebase, settings with { Packs = packs, FindUnusedCode = false }, observer, observer);
        return observer.Found.ToLookup(each => each.View);
    }

    private sealed class Observer(TemplateSet templates) : IAnalysisPack, IBodyPass, IIssuePolicy
    {
        private readonly Dictionary<Expr, Dictionary<Name, PhpType>> _scopes = [];

        public List<Handover> Found { get; } = [];

        public bool IsReported(IssueKind kind, string path) => false;

        public PhpType? ResultOf(CheckedCall call)
        {
            if (call.Node is StaticCall written && templates.Heirs(written).Any())
                _scopes[written] = call.Scope.Variables();
            return null;
        }

        public void Visit(CheckedBody body) => Found.AddRange(templates.HandoversIn(body, _scopes));
    }
}
