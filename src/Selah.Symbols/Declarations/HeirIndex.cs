using System.Runtime.InteropServices;
using Selah.Syntax;

namespace Selah.Symbols;

/// <summary>Finds the classes below a class from the names that files export, so that only their own files need be parsed.</summary>
internal sealed class HeirIndex
{
    private readonly IReadOnlyList<FileDeclarations> _files;
    private readonly Dictionary<Name, List<(int File, int Class)>> _children = [];
    private readonly ILookup<Name, (int File, int Class)> _named;

    /// <param name="above">For a supertype that the files do not declare, the classes that it stands for and descends from.</param>
    public HeirIndex(IReadOnlyList<FileDeclarations> files, Func<Name, IEnumerable<Name>> above)
    {
        _files = files;
        _named = files
            .SelectMany((file, number) => file.Exports.Classes.Select((_, position) => (number, position)))
            .ToLookup(place => ClassAt(place).Name.Folded);
        Dictionary<Name, Name[]> expanded = [];
        foreach ((int File, int Class) place in _named.SelectMany(same => same))
        {
            foreach (Name supertype in ClassAt(place).Supertypes)
            {
                if (!expanded.TryGetValue(supertype, out Name[]? names))
                    expanded[supertype] = names = [supertype, .. above(supertype)];
                foreach (Name name in names)
                    (CollectionsMarshal.GetValueRefOrAddDefault(_children, name.Folded, out _) ??= []).Add(place);
            }
        }
    }

    /// <summary>All the project's classes that descend from one of this name, and perhaps others, in the order of the files.</summary>
    public IEnumerable<Declared<ClassDeclaration>> CandidatesBelow(Name folded)
    {
        if (!_children.ContainsKey(folded))
            return [];
        HashSet<Name> below = [];
        for (var pending = new Queue<Name>([folded]); pending.TryDequeue(out Name? next);)
        {
            foreach ((int File, int Class) child in _children.GetValueOrDefault(next) ?? [])
            {
                if (below.Add(ClassAt(child).Name.Folded))
                    pending.Enqueue(ClassAt(child).Name.Folded);
            }
        }
        return below
            .SelectMany(name => _named[name])
            .Where(place => _files[place.File].Origin == SymbolOrigin.Project)
            .Order()
            .Select(place => new Declared<ClassDeclaration>(_files[place.File], _files[place.File].Tree.Classes[place.Class]));
    }

    private ExportedClass ClassAt((int File, int Class) place) => _files[place.File].Exports.Classes[place.Class];
}
