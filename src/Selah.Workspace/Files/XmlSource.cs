using System.Security;
using System.Text;
using System.Text.Unicode;
using System.Xml;

namespace Selah.Workspace;

/// <summary>The text of an XML file, in a form that encodes back to the same bytes.</summary>
internal sealed record XmlSource(string Text, Encoding Encoding)
{
    private const char ByteOrderMark = '\uFEFF';

    public static XmlSource Of(byte[] bytes)
    {
        var encoding = bytes switch
        {
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
            _ => Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1,
        };
        return new XmlSource(encoding.GetString(bytes), encoding);
    }

    /// <summary>Skipping the DTD means that no entity, external or not, is ever expanded.</summary>
    public XmlReader Open() =>
        XmlReader.Create(
            new StringReader(Text.TrimStart(ByteOrderMark)),
            new XmlReaderSettings
            {
                DtdProcessing = DtdProcessing.Ignore,
                XmlResolver = null,
                CheckCharacters = false,
            }
        );

    /// <summary>The parser finds the place and only that is rewritten, so comments, layout and encoding keep their bytes.</summary>
    public byte[] WithRootAttribute(string name, string value)
    {
        using var reader = Open();
        reader.MoveToContent();

        // References are right whichever encoding the file declares.
        var characters = SecurityElement.Escape(value).EnumerateRunes().Select(each => each.IsAscii ? $"{each}" : $"&#{each.Value};");
        var quoted = $"\"{string.Concat(characters)}\"";
        if (!reader.MoveToAttribute(name))
            return Encoding.GetBytes(Text.Insert(OffsetOf(reader) + reader.Name.Length, $" {name}={quoted}"));
        var open = Text.IndexOf(reader.QuoteChar, OffsetOf(reader));
        return Encoding.GetBytes(Text[..open] + quoted + Text[(Text.IndexOf(reader.QuoteChar, open + 1) + 1)..]);
    }

    private int OffsetOf(XmlReader reader)
    {
        var place = (IXmlLineInfo)reader;
        var offset = Text.Length - Text.TrimStart(ByteOrderMark).Length;
        for (var line = 1; line < place.LineNumber; line++)
        {
            offset = Text.IndexOfAny(['\r', '\n'], offset);
            offset += Text.AsSpan(offset).StartsWith("\r\n") ? 2 : 1;
        }
        return offset + place.LinePosition - 1;
    }
}
