using System.Xml;
using System.Xml.Linq;

namespace Selah.Workspace;

public static class XmlText
{
    public static string Document(XElement root) => $"<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{root.ToString().ReplaceLineEndings("\n")}\n";

    public static XAttribute Attribute(string name, string value) => new(name, Legal(value));

    public static XAttribute Attribute(string name, int value) => new(name, value);

    /// <summary>Replaces the characters that XML cannot hold even when escaped.</summary>
    public static string Legal(string text) =>
        text.All(IsLegal) ? text : string.Concat(text.Select(character => IsLegal(character) ? character : '\uFFFD'));

    private static bool IsLegal(char character) => XmlConvert.IsXmlChar(character) || char.IsSurrogate(character);
}
