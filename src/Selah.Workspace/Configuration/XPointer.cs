using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using System.Xml.XPath;

namespace Selah.Workspace;

/// <summary>Selects the elements that an XInclude's <c>xpointer</c> names: by id, or with the schemes xmlns(), element() and xpointer().</summary>
internal static partial class XPointer
{
    /// <summary>The first part that selects anything decides.</summary>
    /// <exception cref="XPathException">An expression is malformed.</exception>
    public static XElement[] Select(XDocument document, string pointer)
    {
        if (!pointer.Contains('('))
            return ByPosition(document, pointer.Trim());
        var prefixes = new XmlNamespaceManager(new NameTable());
        foreach (var (scheme, data) in Parts(pointer))
        {
            if (scheme == "xmlns" && data.Split('=', 2, StringSplitOptions.TrimEntries) is [not ("xml" or "xmlns") and var prefix, var space])
                prefixes.AddNamespace(prefix, space);
            var selected = scheme switch
            {
                "element" => ByPosition(document, data),
                "xpointer" or "xpath1" when document.XPathEvaluate(data, prefixes) is IEnumerable<object> nodes => [.. nodes.SelectMany(ElementsOf)],
                _ => [],
            };
            if (selected.Length > 0)
                return selected;
        }
        return [];
    }

    private static IEnumerable<XElement> ElementsOf(object node) => node is XElement element ? [element] : [];

    private static XElement[] ByPosition(XDocument document, string steps)
    {
        var parts = steps.Split('/');
        XContainer? reached =
            parts[0] == "" ? document : document.Descendants().FirstOrDefault(each => each.Attribute(XNamespace.Xml + "id")?.Value == parts[0]);
        foreach (var step in parts.Skip(1))
            reached = int.TryParse(step, CultureInfo.InvariantCulture, out var position)
                ? reached?.Elements().ElementAtOrDefault(position - 1)
                : null;
        return reached is XElement element ? [element] : [];
    }

    private static IEnumerable<(string Scheme, string Data)> Parts(string pointer)
    {
        for (var at = 0; SchemeStart().Match(pointer, at) is { Success: true } start;)
        {
            var data = new StringBuilder();
            at = start.Index + start.Length;
            for (var depth = 1; at < pointer.Length; at++)
            {
                if (pointer[at] == '^' && at + 1 < pointer.Length)
                    at++;
                else if (pointer[at] == '(')
                    depth++;
                else if (pointer[at] == ')' && --depth == 0)
                    break;
                data.Append(pointer[at]);
            }
            yield return (start.Value[..^1], data.ToString());
        }
    }

    [GeneratedRegex(@"[\w:.-]+\(")]
    private static partial Regex SchemeStart();
}
