using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using Selah.Syntax;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Selah.Frameworks;

/// <summary>An entry of a YAML map, a nameless item of a YAML list, or an element or attribute of XML.</summary>
internal sealed class ConfigNode(string name)
{
    public string Name { get; } = name;
    public string? Text { get; set; }
    public List<ConfigNode> Children { get; } = [];

    public ConfigNode? this[string child] => Children.Find(each => each.Name == child);

    /// <summary>Its own text, or those of its children.</summary>
    public IEnumerable<string> Texts => Children.Select(each => each.Text).Prepend(Text).OfType<string>();
}

/// <summary>Reads YAML and XML into one kind of tree. What stands before a syntax error is kept.</summary>
internal static partial class ConfigFiles
{
    public static readonly string[] Endings = [".yaml", ".yml", ".xml"];

    public static bool IsData(SourceFile file) => Array.Exists(Endings, ending => file.Path.EndsWith(ending, StringComparison.Ordinal));

    /// <summary>A file of data stands for no PHP, but keeps its syntax error.</summary>
    public static SourceFile Translate(SourceFile file)
    {
        if (!IsData(file))
            return file;
        var translation = new Translation(file);
        return (Read(file, []) is var (offset, message) ? translation.Fail(offset, ByteString.FromText(message)) : translation).Finish();
    }

    /// <summary>All the nodes of a file, at any depth.</summary>
    public static List<ConfigNode> NodesOf(SourceFile file)
    {
        List<ConfigNode> nodes = [];
        Read(file.Translation?.Template ?? file, nodes);
        return nodes;
    }

    private static (int Offset, string Message)? Read(SourceFile file, List<ConfigNode> nodes)
    {
        string text = Encoding.UTF8.GetString(file.Bytes).TrimStart('\uFEFF');
        Stack<ConfigNode> open = new([new ConfigNode("")]);
        ConfigNode Add(string name, string? value)
        {
            nodes.Add(new ConfigNode(ByteString.FromText(name)) { Text = value is null ? null : ByteString.FromText(value) });
            open.Peek().Children.Add(nodes[^1]);
            return nodes[^1];
        }

        var yaml = new YamlDotNet.Core.Parser(new StringReader(BarePattern().Replace(text, pattern => new string('_', pattern.Length))));
        try
        {
            if (file.Path.EndsWith(".xml", StringComparison.Ordinal))
                ReadXml(text, open, Add);
            else
                ReadYaml(yaml, open, Add);
            return null;
        }
        catch (XmlException error)
        {
            return (OffsetOf(file, error.LineNumber, error.LinePosition), $"This is not valid XML. {error.Message}");
        }
        catch (YamlException error)
        {
            return (OffsetOf(file, error.Start.Line, error.Start.Column), $"This is not valid YAML. {error.Message}");
        }
        // The library's scanner lets some malformed input through to its own assertions.
        catch (Exception error) when (error is InvalidOperationException or ArgumentException)
        {
            return (OffsetOf(file, yaml.Current?.End.Line ?? 1, 1), "This is not valid YAML");
        }
    }

    // Symfony reads a pattern without quotes even between braces, where YAML allows no brackets in it.
    [GeneratedRegex(@"(?<=[{,] *\w+: +)\^[^\s,]*[\[{][^\s,]*(?=,|\s)")]
    private static partial Regex BarePattern();

    private static int OffsetOf(SourceFile file, long line, long column)
    {
        Span span = file.SpanOfLine((int)Math.Clamp(line, 1, file.LineOf(file.Bytes.Length)));
        return (int)Math.Clamp(span.Start + column - 1, span.Start, span.End);
    }

    private static void ReadYaml(YamlDotNet.Core.Parser parser, Stack<ConfigNode> open, Func<string, string?, ConfigNode> add)
    {
        Stack<bool> isMap = new([false]);
        string? key = null;
        while (parser.MoveNext())
        {
            switch (parser.Current)
            {
                case Scalar scalar when isMap.Peek() && key is null:
                    key = scalar.Value;
                    continue;
                case Scalar or AnchorAlias:
                    add(key ?? "", (parser.Current as Scalar)?.Value);
                    break;
                case MappingStart or SequenceStart:
                    open.Push(add(key ?? "", null));
                    isMap.Push(parser.Current is MappingStart);
                    break;
                case MappingEnd or SequenceEnd:
                    open.Pop();
                    isMap.Pop();
                    break;
            }
            key = null;
        }
    }

    private static void ReadXml(string text, Stack<ConfigNode> open, Func<string, string?, ConfigNode> add)
    {
        using var reader =
            XmlReader.Create(new StringReader(text), new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null });
        while (reader.Read())
        {
            if (reader.NodeType is XmlNodeType.Text or XmlNodeType.CDATA)
                open.Peek().Text = ByteString.FromText(reader.Value.Trim());
            bool ends = reader.NodeType == XmlNodeType.EndElement || reader.IsEmptyElement;
            if (reader.NodeType == XmlNodeType.Element)
            {
                open.Push(add(reader.LocalName, null));
                while (reader.MoveToNextAttribute())
                    add(reader.LocalName, reader.Value);
            }
            if (ends)
                open.Pop();
        }
    }
}
