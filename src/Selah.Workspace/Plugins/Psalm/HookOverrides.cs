using System.Text.Json.Nodes;
using Selah.Analysis;
using Selah.Syntax;
using Selah.Taint;
using Selah.Types;

namespace Selah.Workspace;

/// <summary>The types and taints that hooks have put on the nodes and variables of one file, for its next check.</summary>
internal sealed class HookOverrides(FileExchange exchange, TaintAnalysis? taint)
{
    private readonly Dictionary<Span, PhpType> types = [];
    private readonly Dictionary<Span, Dictionary<Name, PhpType>> variables = [];

    public PhpType? TypeAt(Expr expr) => types.Count == 0 ? null : types.GetValueOrDefault(expr.Span);

    public void AssignAt(Node node, HookScope scope)
    {
        if (variables.Count == 0 || !variables.TryGetValue(node.Span, out var assigned))
            return;
        foreach (var (name, type) in assigned)
            scope.Assign(name, type);
    }

    /// <returns>Whether any is new.</returns>
    public bool AddTypes(IEnumerable<JsonNode> answers)
    {
        var isNew = false;
        foreach (var change in answers.SelectMany(answer => answer.Items("overrides")).GroupBy(each => (each.Range(), each.NameAt("variable"))))
        {
            var ((span, variable), type) = (change.Key, exchange.Types.Read(change.Last()["type"])!);
            variables.TryAdd(span, []);
            isNew |= variable is null ? Replace(types, span, type) : Replace(variables[span], variable, type);
        }
        return isNew;
    }

    /// <returns>Whether there is any.</returns>
    public bool AddTaints(IEnumerable<JsonNode> answers)
    {
        var isNew = false;
        foreach (var same in answers.SelectMany(answer => answer.Items("taints")).GroupBy(each => (Span: each.Range(), IsItem: each.Flag("isItem"))))
        {
            Node? node = same.Key.IsItem ? exchange.NodeAt<ArrayItem>(same.Key.Span) : exchange.NodeAt<Expr>(same.Key.Span);
            if (taint is null || node is null)
                continue;
            ulong KindsIn(string key) =>
                same.SelectMany(each => each.Items(key)).Aggregate(0UL, (kinds, name) => kinds | taint.Kinds.Parse((string)name!));
            taint.Overrides.Set(node, KindsIn("added"), KindsIn("removed"));
            isNew = true;
        }
        return isNew;
    }

    private static bool Replace<TKey>(Dictionary<TKey, PhpType> known, TKey key, PhpType type)
        where TKey : notnull
    {
        var isNew = !type.Equals(known.GetValueOrDefault(key));
        known[key] = type;
        return isNew;
    }
}
