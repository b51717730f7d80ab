using Selah.Symbols;
using Selah.Syntax;
using static System.Runtime.InteropServices.CollectionsMarshal;

namespace Selah.Taint;

/// <summary>Models in the text form of <c>*.models</c>, which CONTRIBUTING.md describes.</summary>
/// <remarks>
/// A line is <c>names : rule; rule</c>. A name is a function, or a method of the classes in the last <c>[Class Class]</c> header and of
/// their descendants; <c>*</c> is any other method. Kinds are joined with commas, and a parameter is a position, a <c>$name</c> or <c>*</c>.
/// <code>
/// sink[-keys|-dump|-text] kinds parameters    source kinds entry    low reason    (lowers the rule before it)
/// escape kinds    restore kinds    flow [shape] parameters|this    clear    fill    exit
/// vet|vet-unless|assert kinds parameter       (a true result, a false one, or returning at all clears them)
/// test|require among|key-of|starts-with|contains|matches subject other       test among-own subject
/// put store key value    take store key
/// distinctive    tidy    translate    sign parameter
/// </code>
/// </remarks>
public sealed class ModelTable(TaintKinds kinds)
{
    private static readonly Name AnyMethod = Name.Of("*");

    private readonly Dictionary<Key, TaintModel> _models = [];
    private readonly Dictionary<Name, List<Name>> _ownersByMethod = [];
    private readonly HashSet<Name> _owners = [];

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
                classes = header == "" ? [null] : [.. Words(header).Select(each => Name.Of(each))];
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
        Name name = Name.Of(function).Folded;
        TaintModel? known = _models.GetValueOrDefault(KeyOf(owner, name));
        TaintModel model = known ?? new TaintModel();
        int sinksBefore = -1;
        foreach (string[] words in rules.Split(';').Select(Words))
            (model, sinksBefore) =
                (words is ["low", var reason] ? Lowered(model, Parse<Doubt>(reason), sinksBefore) : Apply(model, words), model.Sinks.Length);
        _models[KeyOf(owner, name)] = model;
        if (owner is null || known is not null)
            return;
        _owners.Add(owner.Folded);
        (GetValueRefOrAddDefault(_ownersByMethod, name, out _) ??= []).Add(owner);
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

    /// <summary>The class has a model for every method, so a copy of it in the project is not followed.</summary>
    internal bool Replaces(ClassSymbol symbol) => _models.ContainsKey(KeyOf(symbol.Name, AnyMethod));

    internal bool Covers(ClassSymbol symbol) =>
        _owners.Contains(symbol.Name.Folded) || Array.Exists(symbol.Lineage.Ancestors, each => _owners.Contains(each.Name.Folded));

    /// <summary>The classes that have a model for a method, without the rules that would hold even if the receiver is none of them.</summary>
    internal IEnumerable<(Name Owner, TaintModel Model)> WithMethod(Name method) =>
        (_ownersByMethod.GetValueOrDefault(method.Folded) ?? []).Select(owner =>
            (owner, _models[KeyOf(owner, method)] with { Checks = [], Exits = false, FillsReceiver = false })
        );

    private static Key KeyOf(Name? owner, Name function) => function.Folded.Key.And(owner?.Folded);

    private static string[] Words(string text) => text.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private static int PositionIn(string word) => ParameterRef.Parse(word).Position;

    private static T Parse<T>(string word)
        where T : struct, Enum => Enum.Parse<T>(word.Replace("-", "", StringComparison.Ordinal), ignoreCase: true);

    private static TaintModel Lowered(TaintModel model, Doubt doubt, int firstSink) =>
        firstSink == model.Sinks.Length
            ? model with { SourceDoubt = doubt }
            : model with { Sinks = [.. model.Sinks.Select((sink, i) => i < firstSink ? sink : sink with { Doubt = doubt })] };

    private static TaintModel Checking(TaintModel model, CheckRule rule) => model with { Checks = [.. model.Checks, rule] };

    private ulong KindsIn(string list) => list.Split(',').Aggregate(0UL, (sum, name) => sum | kinds.Parse(name));

    private TaintModel Apply(TaintModel model, string[] words)
    {
        Recursion.Guard();
        return words switch
        {
            ["sink" or "sink-keys" or "sink-dump" or "sink-text", var list, .. var parameters] => model with
            {
                Sinks =
                [
                    .. model.Sinks,
                    .. parameters.Select(each =>
                        new SinkRule(KindsIn(list), ParameterRef.Parse(each), words[0] == "sink" ? SinkPart.Whole : Parse<SinkPart>(words[0][5..]))
                    ),
                ],
            },
            ["source", var list, var entry] => model with { Source = KindsIn(list), EntryType = entry },
            ["escape", var list] => model with { Escapes = model.Escapes | KindsIn(list) },
            ["restore", var list] => model with { Restores = model.Restores | KindsIn(list) },
            ["vet" or "vet-unless" or "assert", var list, var subject] =>
                Checking(model, new CheckRule(TimeOf(words[0]), CheckForm.Clears, KindsIn(list), ParameterRef.Parse(subject))),
            ["test" or "require", var form, var subject, .. var other] => Checking(
                model,
                new CheckRule(
                    TimeOf(words[0]),
                    Parse<CheckForm>(form),
                    0,
                    ParameterRef.Parse(subject),
                    ParameterRef.Parse(other is [var second] ? second : subject)
                )
            ),
            ["put" or "take", var store, var key, .. var value] => model with
            {
                Stores = [.. model.Stores, new StoreRule(store, PositionIn(key), value is [var given] ? PositionIn(given) : null)],
            },
            ["exit"] => model with { Exits = true },
            ["clear"] => model with { Flows = [] },
            ["fill"] => model with { FillsReceiver = true },
            ["distinctive"] => model with { IsDistinctive = true },
            ["tidy"] => model with { Tidies = true },
            ["translate"] => model with { Translates = true },
            ["sign", var data] => model with { Signs = PositionIn(data) },
            ["flow", var first, ..] when first != "this" && char.IsAsciiLetter(first[0]) =>
                Apply(model with { Shape = Parse<FlowShape>(first) }, ["flow", .. words[2..]]),
            ["flow", .. var parameters] => model with
            {
                Flows = [.. parameters.Where(each => each != "this").Select(ParameterRef.Parse)],
                FlowsFromReceiver = parameters.Contains("this"),
            },
            _ => throw new FormatException($"'{string.Join(' ', words)}' is not a taint rule"),
        };

        static CheckTime TimeOf(string rule) =>
            rule switch
            {
                "vet-unless" => CheckTime.False,
                "assert" or "require" => CheckTime.Returns,
                _ => CheckTime.True,
            };
    }
}
