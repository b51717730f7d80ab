using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Taint;

/// <summary>Reads <c>@psalm-taint-*</c> and <c>@psalm-flow</c>.</summary>
public static class AnnotatedModels
{
    /// <summary>A <c>@psalm-flow proxy target($a, $b) [-> return]</c>.</summary>
    public sealed record Proxy(string Target, string[] Parameters, bool Returns);

    /// <param name="argumentType">The type of what a call passes for a parameter, or of its default.</param>
    public static TaintModel? Read(FunctionSymbol function, DocBlock doc, TaintModel? model, TaintKinds kinds, Func<string, PhpType?> argumentType)
    {
        foreach (DocTag tag in doc.Tags)
        {
            if (tag.Prefix != TagPrefix.Psalm || !IsTaintTag(tag))
                continue;
            DocReader reader = doc.Read(tag);
            model ??= new TaintModel();
            model = tag.Name switch
            {
                "taint-source" when kinds.Parse(reader.Word()) is var kind => model with
                {
                    Source = model.Source | kind,
                    EntryType = (kind & TaintKinds.Secret) != 0 ? "secret" : model.EntryType,
                },
                "taint-sink" when kinds.Parse(reader.Word()) is var kind && reader.Variable() is { } name => model with
                {
                    Sinks = [.. model.Sinks, new SinkRule(kind, new ParameterRef(-1, name))],
                },
                "taint-escape" => model with { Escapes = model.Escapes | Escaped(TypeParser.Parse(reader), function, kinds, argumentType) },
                "taint-unescape" => model with { Restores = model.Restores | kinds.Parse(reader.Word()) },
                "flow" when reader.Take("(") && Names(reader) is var names && reader.Take("->") => model with
                {
                    Flows = [.. model.Flows ?? [], .. names.Select(name => new ParameterRef(-1, name))],
                },
                _ => model,
            };
        }
        return model;
    }

    public static IEnumerable<Proxy> Proxies(FunctionSymbol function)
    {
        foreach (DocTag tag in function.Doc.All("flow"))
        {
            DocReader reader = function.Doc.Read(tag);
            if (!reader.Take("proxy"))
                continue;
            string target = reader.Word() + (reader.Take("::") ? "::" + reader.Word() : "");
            if (reader.Take("("))
                yield return new Proxy(target, Names(reader), reader.Take("->"));
        }
    }

    /// <summary>The kinds that a statement's docblock removes from the value that it assigns.</summary>
    public static ulong EscapedBy(DocBlock doc, TaintKinds kinds) =>
        doc.All("taint-escape").Aggregate(0UL, (sum, tag) => sum | kinds.Parse(doc.Read(tag).Word()))
        | (doc.All("suppress").Any(tag => doc.Read(tag).Word() == "TaintedInput") ? TaintKinds.All : 0);

    private static bool IsTaintTag(DocTag tag) =>
        tag.Name == "flow" || (tag.Name.StartsWith("taint-", StringComparison.Ordinal) && tag.Name != "taint-specialize");

    /// <summary>An override without taint tags of its own has those of the method that it overrides.</summary>
    internal static DocBlock DocOf(FunctionSymbol function)
    {
        if (Array.Exists(function.Doc.Tags, IsTaintTag))
            return function.Doc;
        foreach (FunctionSymbol guide in function.IsConstructor ? [] : function.Overridden())
            if (Array.Exists(guide.Doc.Tags, IsTaintTag))
                return guide.Doc;
        return DocBlock.Empty;
    }

    private static string[] Names(DocReader reader)
    {
        var names = new List<string>();
        while (reader.Variable() is { } name)
        {
            names.Add(name);
            reader.Take(",");
        }
        reader.Take(")");
        return [.. names];
    }

    private static ulong Escaped(TypeSyntax syntax, FunctionSymbol function, TaintKinds kinds, Func<string, PhpType?> argumentType)
    {
        Recursion.Guard();
        if (syntax is not { Form: TypeForm.Conditional, Parts: [var subject, var test, var then, var otherwise] })
            return syntax.Text == "null" || syntax.Form == TypeForm.Error ? 0 : kinds.Parse(syntax.Text);
        ulong ifMet = Escaped(then, function, kinds, argumentType),
            ifNot = Escaped(otherwise, function, kinds, argumentType);
        if (
            argumentType(subject.Text) is not { } given
            || new TypeResolver(function.OuterScope, function.Doc, new DocNotes()).Resolve(test) is not { } wanted
        )
            return ifMet & ifNot;
        var types = new Subtyping(function.Codebase);
        return types.IsSubtype(given, wanted) ? ifMet
            : types.Overlaps(given, wanted) ? ifMet & ifNot
            : ifNot;
    }
}
