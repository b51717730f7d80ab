using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>The code around a call, as the checker sees it just then. It is valid only while the pack is being asked.</summary>
public readonly struct CallScope
{
    private readonly Checker _checker;

    internal CallScope(Checker checker) => _checker = checker;

    public FileDeclarations File => _checker.File;
    public ClassSymbol? Self => _checker.Body.Self;
    public AnalysisSettings Settings => _checker.Settings;

    public Dictionary<Name, PhpType> Variables()
    {
        var variables = new Dictionary<Name, PhpType>();
        foreach (Place place in _checker.Body.Places.All)
        {
            if (place.Kind == PlaceKind.Variable && _checker.Flow[place] is { } binding)
                variables[place.Name!] = binding.Type;
        }
        return variables;
    }

    public void Report(PackFinding finding) => _checker.Report(finding.Kind, finding.Span, finding.Message, finer: true);
}

/// <summary>A fault that only a pack can see, and so a finer point.</summary>
public sealed record PackFinding(IssueKind Kind, Span Span, string Message);
