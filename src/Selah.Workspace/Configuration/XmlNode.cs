using System.Globalization;
using System.Text;
using System.Xml;
using System.Xml.Linq;
using Selah.Syntax;

namespace Selah.Workspace;

/// <summary>An element of a configuration or baseline file. It follows XInclude, and its errors name the file and line.</summary>
internal sealed class XmlNode(XElement element, string path, int includeDepth)
{
    private const int MaxIncludeDepth = 16;
    private static readonly XNamespace XInclude = "http://www.w3.org/2001/XInclude";

    public string Name => element.Name.LocalName;
    public string Text => element.Value;
    public string Xml => element.ToString();
    public int Line => ((IXmlLineInfo)element).LineNumber;

    public string? this[string attribute] => element.Attribute(attribute)?.Value;

    public static XmlNode Load(string path, int includeDepth = 0)
    {
        var bytes = Disk.Read(path);
        var text = bytes switch
        {
            [0xFF, 0xFE, ..] => Encoding.Unicode.GetString(bytes),
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode.GetString(bytes),
            _ => ByteString.ToText(ByteString.From(bytes)),
        };
        try
        {
            // Skipping the DTD means that no entity, external or not, is ever expanded.
            var settings = new XmlReaderSettings
            {
                DtdProcessing = DtdProcessing.Ignore,
                XmlResolver = null,
                CheckCharacters = false,
            };
            using var reader = XmlReader.Create(new StringReader(text.TrimStart('\uFEFF')), settings);
            return new XmlNode(XElement.Load(reader, LoadOptions.SetLineInfo), path, includeDepth);
        }
        catch (XmlException error)
        {
            throw new InputException($"{path}:{error.LineNumber}: This is not valid XML. {error.Message}");
        }
    }

    public IEnumerable<XmlNode> Children() =>
        element.Elements().SelectMany(child => child.Name == XInclude + "include" ? Wrap(child).Included() : [Wrap(child)]);

    public IEnumerable<XmlNode> Children(string name) => Children().Where(child => child.Name == name);

    /// <summary>All that the element says, and on which lines, with includes followed.</summary>
    public override string ToString() =>
        $"<{Name}@{Line} {string.Join(' ', element.Attributes())}>{string.Concat(Children())}{(element.HasElements ? "" : Text)}</>";

    public InputException Error(string message) => new($"{path}:{Line}: {message}");

    public string Required(string attribute) => this[attribute] ?? throw Error($"<{Name}> needs a {attribute} attribute.");

    public bool? Flag(string attribute) =>
        this[attribute] switch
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

    public void AllowAttributes(params string[] names)
    {
        var own = element.Attributes().Where(each => !each.IsNamespaceDeclaration && each.Name.Namespace == XNamespace.None);
        if (own.FirstOrDefault(each => !names.Contains(each.Name.LocalName)) is { Name.LocalName: var name } unknown)
            throw new InputException(
                $"{path}:{((IXmlLineInfo)unknown).LineNumber}: <{Name}> has no attribute {name}.{Spelling.Suggest(name, names)}"
            );
    }

    private XmlNode Wrap(XElement child) => new(child, path, includeDepth);

    private IEnumerable<XmlNode> Included()
    {
        if (includeDepth >= MaxIncludeDepth)
            throw Error($"Files include each other more than {MaxIncludeDepth} deep.");
        var target = Path.GetFullPath(Required("href"), Path.GetDirectoryName(path)!);
        if (File.Exists(target))
            return [Load(target, includeDepth + 1)];
        return Children("fallback").FirstOrDefault()?.Children() ?? throw Error($"The included file {target} does not exist.");
    }
}
