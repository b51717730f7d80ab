using System.Text.Json.Nodes;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;
using Selah.Workspace;

namespace Selah.LanguageServer;

/// <summary>Help with code that is half typed. The text is patched at the cursor until it parses as what is being written.</summary>
internal static class Completion
{
    private const int Method = 2,
        Property = 10,
        Constant = 21;
    private static readonly string[] Endings = ["", ";", ")", ");", "));", ") {}", "];"];

    public static JsonNode At(Func<string, Document> withInserted, SourceFile source, int offset, KnownNames names)
    {
        var document = Patched(withInserted, "placeholder");
        var start = source.WordAt(offset).Start;
        var access = document
            .At(offset + 1)
            .FirstOrDefault(node => Document.MemberName(node) is { } name && name.Start <= offset && offset < name.End);
        return access is not null ? Members(document, access, offset)
            : start > 0 && source.Bytes[start - 1] == '$' ? new NameCompletion(document, source, offset).Variables(start - 1)
            : start < offset && document.At(offset + 1).FirstOrDefault() is NameRef or TypeHint or ConstantFetch && source.Bytes[start - 1] != '\\'
                ? new NameCompletion(document, source, offset).Globals(names, source.Text(new Span(start, offset)))
            : new JsonArray();
    }

    private static JsonArray Members(Document document, Node access, int offset)
    {
        var owner = (access as MethodCall)?.Object
            ?? (access as PropertyFetch)?.Object
            ?? (access as StaticCall)?.Class
            ?? (access as StaticPropertyFetch)?.Class
            ?? (access as ClassConstantFetch)?.Class;
        ClassSymbol?[] classes = owner is NameRef named
            ? [document.ClassNamed(named.Resolved, offset)]
            :
            [
                .. (owner is Expr receiver ? document.Top.Model.TypeOf(receiver)?.Erased().Atoms : null)
                    ?.OfType<InstanceAtom>()
                    .SelectMany(each => each.Sides)
                    .OfType<InstanceAtom>()
                    .Select(each => document.Top.Codebase.FindClass(each.Class))
                    ?? [],
            ];
        var (isStatic, self) = (access is not (MethodCall or PropertyFetch), document.ClassAt(offset));
        return classes
            .OfType<ClassSymbol>()
            .SelectMany(symbol => MembersOf(symbol, isStatic, self))
            .DistinctBy(item => (item.Label, item.Kind))
            .Select(item => new JsonObject
            {
                ["label"] = ByteString.ToText(item.Label),
                ["kind"] = item.Kind,
                ["detail"] = ByteString.ToText(item.Detail),
            })
            .ToJsonArray();
    }

    public static JsonNode? Signature(Func<string, Document> withInserted, int offset)
    {
        var document = Patched(withInserted, "");
        var call = document
            .At(offset)
            .OfType<CallExpr>()
            .FirstOrDefault(each =>
                offset < each.End && (Document.MemberName(each) ?? (each as FunctionCall)?.Callee ?? ((NewExpr)each).Class).End < offset
            );
        if (call is null || document.Top.Model.TargetsOf(call) is not [FunctionSymbol function, ..])
            return null;
        var active = call.Arguments.Count(argument =>
            argument.End < offset && document.Source.Bytes.AsSpan(argument.End..Math.Min(offset, document.Source.Bytes.Length)).Contains((byte)',')
        );
        var parameters = function.Signature.Parameters;
        return new JsonObject
        {
            ["signatures"] = new JsonArray(
                new JsonObject
                {
                    ["label"] = ByteString.ToText(Navigation.Describe(function)),
                    ["parameters"] = parameters
                        .Select(each => new JsonObject { ["label"] = ByteString.ToText(Navigation.Describe(each)) })
                        .ToJsonArray(),
                }
            ),
            ["activeParameter"] = parameters is [.., { IsVariadic: true }] ? Math.Min(active, parameters.Length - 1) : active,
        };
    }

    private static Document Patched(Func<string, Document> withInserted, string text) =>
        Endings.Select(ending => withInserted(text + ending)).FirstOrDefault(each => each.Top.File.Tree.Errors.Count == 0) ?? withInserted(text);

    private static IEnumerable<(string Label, int Kind, string Detail)> MembersOf(ClassSymbol symbol, bool isStatic, ClassSymbol? self)
    {
        // Inside a subclass, `parent::` reaches instance methods too.
        var methods = symbol
            .Lineage.LookupOrder.SelectMany(each =>
                each.Members.Methods.Values.Concat((isStatic ? each.Magic.StaticMethods : each.Magic.Methods).Values)
            )
            .Where(each => each.IsVisibleFrom(self) && (isStatic ? each.IsStatic || self?.IsA(symbol) == true : !each.IsConstructor));
        return
        [
            .. methods.Select(each => (each.Name.Text, Method, Navigation.Describe(each))),
            .. symbol
                .AllProperties.Where(each => each.IsStatic == isStatic && each.IsVisibleFrom(self))
                .Select(each => ((isStatic ? "$" : "") + each.Name.Text, Property, $"{each.Type ?? PhpType.Mixed}")),
            .. symbol
                .Lineage.LookupOrder.Where(_ => !isStatic)
                .SelectMany(each => each.Magic.Readable)
                .Select(each => (each.Key.Text, Property, $"{each.Value}")),
            .. symbol
                .AllConstants.Where(each => isStatic && each.IsVisibleFrom(self))
                .Select(each => (each.Name.Text, Constant, $"{each.ValueType}")),
        ];
    }
}
