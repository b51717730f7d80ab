using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using System.Xml.XPath;

namespace Selah.Workspace;

/// <summary>An element of a configuration or baseline file. It follows XInclude, and its errors name the file and line.</summary>
internal sealed class XmlNode(XElement element, string path, int includeDepth)
{
    private const int MaxIncludeDepth = 16;
    private static readonly XNamespace XInclude = "http://www.w3.org/2001/XInclude";
    private XmlNode[]? children;

    public string Name => element.Name.LocalName;
    public string Text => element.Value;
    public string Xml => element.ToString();
    public int Line => ((IXmlLineInfo)element).LineNumber;

    public string? this[string attribute] => element.Attribute(attribute)?.Value;

    /// <summary>The files that it and its includes are written in.</summary>
    public IEnumerable<string> Files => Children().SelectMany(child => child.Files).Prepend(path).Distinct();

    public static XmlNode Load(string path) => new(Parse(path).Root!, path, 0);

    public IEnumerable<XmlNode> Children() =>
        children ??= [.. element.Elements().SelectMany(child => new XmlNode(child, path, includeDepth).Expanded())];

    public IEnumerable<XmlNode> Children(string name) => Children().Where(child => child.Name == name);

    /// <summary>All that the element says, and on which lines, with includes followed.</summary>
    public override string ToString() =>
        $"<{Name}@{Line} {string.Join(' ', element.Attributes())}>{string.Concat(Children())}{(element.HasElements ? "" : Text)}</>";

    public string Located(string message) => $"{path}:{Line}: {message}";

    public InputException Error(string message) => new(Located(message));

    public string Required(string attribute) => this[attribute] ?? throw Error($"<{Name}> needs a {attribute} attribute.");

    /// <summary>For the switches that Psalm's schema lets hold any text.</summary>
    public bool Says(string attribute) => this[attribute]?.Trim().ToLowerInvariant() is "true" or "1";

    public bool? Flag(string attribute) =>
        this[attribute]?.Trim() switch
        {
            null => null,
            "true" or "1" => true,
            "false" or "0" => false,
            var other => throw Error($"{attribute} must be true or false, not \"{other}\"."),
        };

    public int? Number(string attribute, int minimum, int maximum) =>
        this[attribute] is not { } text ? null
        : int.TryParse(text, CultureInfo.InvariantCulture, out var number) && number >= minimum && number <= maximum ? number
        : throw Error($"{attribute} must be a number from {minimum} to {maximum}, not \"{text}\".");

    public void AllowChildren(params string[] names)
    {
        if (Children().FirstOrDefault(child => !names.Contains(child.Name)) is { } unknown)
            throw unknown.Error($"<{Name}> cannot hold <{unknown.Name}>.{Spelling.Suggest(unknown.Name, names)}");
    }

    /// <summary>A warning for each other attribute. Psalm's schema lets any through, so projects have misspelt and long-retired ones.</summary>
    public IEnumerable<string> AttributesBesides(params string[] names) =>
        element
            .Attributes()
            .Where(each => !each.IsNamespaceDeclaration && each.Name.Namespace == XNamespace.None && !names.Contains(each.Name.LocalName))
            .Select(each =>
                $"{path}:{((IXmlLineInfo)each).LineNumber}: <{Name}> has no attribute {each.Name}.{Spelling.Suggest(each.Name.LocalName, names)}"
            );

    private static XDocument Parse(string path)
    {
        try
        {
            using var reader = XmlSource.Of(Disk.Read(path)).Open();
            return XDocument.Load(reader, LoadOptions.SetLineInfo);
        }
        catch (XmlException error)
        {
            throw new InputException($"{path}:{error.LineNumber}: This is not valid XML. {error.Message}");
        }
    }

    /// <summary>The element itself, or what it includes.</summary>
    private IEnumerable<XmlNode> Expanded()
    {
        if (element.Name != XInclude + "include")
            return [this];
        if (includeDepth >= MaxIncludeDepth)
            throw Error($"Files include each other more than {MaxIncludeDepth} deep.");
        var href = this["xpointer"] is null ? Required("href") : this["href"] ?? "";
        var written = Uri.TryCreate(href, UriKind.Absolute, out var uri) && uri.IsFile ? uri.LocalPath : Uri.UnescapeDataString(href);
        var target = href == "" ? path : Disk.FullPath(written, Path.GetDirectoryName(path)!);
        var exists = Disk.IsFile(target);
        if (exists && Selected(Parse(target)) is [_, ..] selected)
            return selected.SelectMany(each => new XmlNode(each, target, includeDepth + 1).Expanded());
        return Children("fallback").FirstOrDefault()?.Children()
            ?? throw Error(exists ? $"The xpointer selects no element of {target}." : $"The included file {target} does not exist.");
    }

    private XElement[] Selected(XDocument document)
    {
        try
        {
            return this["xpointer"] is { } pointer ? XPointer.Select(document, pointer) : [document.Root!];
        }
        catch (Exception error) when (error is XPathException or NotSupportedException)
        {
            throw Error($"The xpointer cannot be followed. {error.Message}");
        }
    }
}
