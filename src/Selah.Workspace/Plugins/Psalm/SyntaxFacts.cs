using System.Text.Json.Nodes;
using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Workspace;

/// <summary>Describes a file's syntax as far as a worker needs it without parsing.</summary>
internal static class SyntaxFacts
{
    private const int Deepest = 40;

    /// <summary>The text, and where its classes and functions lie.</summary>
    public static JsonObject Of(FileDeclarations file, Codebase codebase) =>
        new()
        {
            ["path"] = file.Source.Path,
            ["text"] = Convert.ToBase64String(file.Source.Bytes),
            ["hasStrictTypes"] = file.Tree.StrictTypes,
            ["classes"] = Json.List(file.Tree.Classes, each => Json.Of(each).With("name", Facts.TextOf(codebase.ClassOf(file, each)))),
            ["functions"] = Json.List(
                file.Tree.Statements.Find<FunctionSyntax>(),
                each => Json.Of(each).With("name", Facts.TextOf(each.Name?.Name)).With("isFunction", file.Tree.Functions.Contains(each))
            ),
        };

    public static JsonArray Of(IEnumerable<Suppression> suppressions) =>
        Json.List(
            suppressions,
            each =>
                Json.Of(each.Covers)
                    .With("name", Facts.TextOf(each.PluginIssue ?? each.Kind?.ToString() ?? "all"))
                    .With("at", each.NameSpan.Start)
        );

    /// <summary>A call in the shape of php-parser's nodes, for Sdk/Host/StandIns.php. What has no stand-in is a bare expression.</summary>
    public static JsonObject? StandIn(Node? node, SourceFile file, int depth = 0)
    {
        if (node is null)
            return null;
        JsonObject? Part(Node? part) => StandIn(part, file, depth + 1);
        var (type, parts) = (depth < Deepest ? node : null) switch
        {
            FunctionCall call => (@"Expr\FuncCall", new JsonObject { ["name"] = Part(call.Callee) }),
            MethodCall call => (@"Expr\MethodCall", new JsonObject { ["var"] = Part(call.Object), ["name"] = Part(call.Name) }),
            StaticCall call => (@"Expr\StaticCall", new JsonObject { ["class"] = Part(call.Class), ["name"] = Part(call.Name) }),
            Argument each => ("Arg", new JsonObject { ["name"] = Part(each.Name), ["value"] = Part(each.Value), ["unpack"] = each.Unpack }),
            Identifier word => ("Identifier", new JsonObject { ["name"] = Facts.TextOf(word.Name) }),
            NameRef name => (
                "Name",
                new JsonObject { ["name"] = Facts.TextOf(file.Text(name).TrimStart('\\')), ["resolvedName"] = Facts.TextOf(name.Resolved) }
            ),
            Variable variable => (@"Expr\Variable", new JsonObject { ["name"] = Facts.TextOf(variable.Name) }),
            StringLiteral text => (@"Scalar\String_", new JsonObject { ["value"] = Facts.TextOf(text.Value) }),
            IntLiteral number => (@"Scalar\Int_", new JsonObject { ["value"] = number.Value }),
            ArrayFetch fetch => (@"Expr\ArrayDimFetch", new JsonObject { ["var"] = Part(fetch.Array), ["dim"] = Part(fetch.Index) }),
            PropertyFetch fetch => (@"Expr\PropertyFetch", new JsonObject { ["var"] = Part(fetch.Object), ["name"] = Part(fetch.Name) }),
            StaticPropertyFetch fetch => (@"Expr\StaticPropertyFetch", new JsonObject { ["class"] = Part(fetch.Class), ["name"] = Part(fetch.Name) }),
            ClassConstantFetch fetch => (@"Expr\ClassConstFetch", new JsonObject { ["class"] = Part(fetch.Class), ["name"] = Part(fetch.Name) }),
            _ => ("Expr", []),
        };
        if (node is CallExpr { Arguments: var arguments } && parts.Count > 0)
            parts["args"] = Json.List(arguments, Part);
        return Json.Of(node).With("type", type).With("parts", parts);
    }

    public static JsonObject Of(Finding finding) =>
        Json.Of(finding.Span)
            .With("path", finding.File.Path)
            .With("name", Facts.TextOf(finding.PluginIssue ?? IssueCatalog.NameOf(finding.Kind)))
            .With("isPlugins", finding.PluginIssue is not null)
            .With("message", Facts.TextOf(finding.Message))
            .With("symbol", Facts.TextOf(finding.Symbol));
}
