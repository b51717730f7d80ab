using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Taint;

/// <summary>
/// Models in the text form of <c>*.models</c>. A line is <c>names : rule; rule</c>. A name is a function, or a method of the
/// classes in the last <c>[Class Class]</c> header and of their descendants; <c>*</c> is any other method. The rules are
/// <c>sink[-keys|-dump|-target|-text] kinds parameters</c>, <c>source kinds entry</c>, <c>escape kinds</c>, <c>restore kinds</c>,
/// <c>flow [shape] parameters|this</c>, <c>vet[-unless] kinds parameter</c>, <c>clear</c>, <c>fill</c> and <c>exit</c>.
/// Kinds are joined with commas.
/// </summary>
public sealed class ModelTable(TaintKinds kinds)
{
    private static readonly Name AnyMethod = Name.Of("*");

    private readonly Dictionary<Key, TaintModel> _models = [];

    public void Load(Stream stream)
    {
        using var reader = new StreamReader(stream);
        Name?[] classes = [null];
        while (reader.ReadLine()?.Trim() is { } line)
        {
            if (line is "" or ['#', ..])
                continue;
            if (line is ['[', .. var header, ']'])
            {
                classes = header == "" ? [null] : [.. Words(header).Select(each => Name.Of(each).Folded)];
                continue;
            }
            string[] halves = line.Split(" : ");
            foreach (Name? owner in classes)
                foreach (string name in Words(halves[0]))
                    Add(owner, name, halves[1]);
        }
    }

    /// <summary>Adds rules to whatever the function's model already has.</summary>
    public void Add(Name? owner, string function, string rules)
    {
        Key key = KeyOf(owner, Name.Of(function));
        _models[key] = rules.Split(';').Aggregate(_models.GetValueOrDefault(key) ?? new TaintModel(), (model, rule) => Apply(model, Words(rule)));
    }

    public TaintModel? ForFunction(Name name) => _models.GetValueOrDefault(KeyOf(null, name));

    public TaintModel? ForMethod(Name owner, Name method) => _models.GetValueOrDefault(KeyOf(owner, method));

    public TaintModel? ForMethod(ClassSymbol receiver, Name method, out ClassSymbol? modelled)
    {
        foreach (Name name in (ReadOnlySpan<Name>)[method.Folded, AnyMethod])
        {
            for (int i = -1; i < receiver.Lineage.Ancestors.Length; i++)
            {
                modelled = i < 0 ? receiver : receiver.Lineage.Ancestors[i];
                if (_models.TryGetValue(KeyOf(modelled.Name, name), out TaintModel? model))
                    return model;
            }
        }
        modelled = null;
        return null;
    }

    private static Key KeyOf(Name? owner, Name function) => function.Folded.Key.And(owner?.Folded);

    private static string[] Words(string text) => text.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private static SinkPart PartOf(string rule) =>
        rule switch
        {
            "sink-keys" => SinkPart.Keys,
            "sink-dump" => SinkPart.Dumped,
            "sink-target" => SinkPart.Target,
            "sink-text" => SinkPart.Text,
            _ => SinkPart.Whole,
        };

    private ulong Kinds(string list) => list.Split(',').Aggregate(0UL, (sum, name) => sum | kinds.Parse(name));

    private TaintModel Apply(TaintModel model, string[] words)
    {
        Recursion.Guard();
        return words switch
        {
            ["sink" or "sink-keys" or "sink-dump" or "sink-target" or "sink-text", var list, .. var parameters] => model with
            {
                Sinks = [.. model.Sinks, .. parameters.Select(each => new SinkRule(Kinds(list), ParameterRef.Parse(each), PartOf(words[0])))],
            },
            ["source", var list, var entry] => model with { Source = Kinds(list), EntryType = entry },
            ["escape", var list] => model with { Escapes = model.Escapes | Kinds(list) },
            ["restore", var list] => model with { Restores = model.Restores | Kinds(list) },
            ["vet" or "vet-unless", var list, var parameter] => model with
            {
                Vets = new VetRule(Kinds(list), ParameterRef.Parse(parameter), words[0] == "vet"),
            },
            ["exit"] => model with { Exits = true },
            ["clear"] => model with { Flows = [] },
            ["fill"] => model with { FillsReceiver = true },
            ["flow", var first, ..] when char.IsAsciiLetter(first[0]) && Enum.TryParse(first, ignoreCase: true, out FlowShape shape) => Apply(
                model with
                {
                    Shape = shape,
                },
                ["flow", .. words[2..]]
            ),
            ["flow", .. var parameters] => model with
            {
                Flows = [.. parameters.Where(each => each != "this").Select(ParameterRef.Parse)],
                FlowsFromReceiver = parameters.Contains("this"),
            },
            _ => throw new FormatException($"'{string.Join(' ', words)}' is not a taint rule"),
        };
    }
}
