using System.Collections.Concurrent;
using Selah.Syntax;

namespace Selah.Workspace;

internal sealed record PluginTemplate(Plugin Plugin, TemplateAnswer Answer);

/// <summary>Hands each template to its plugin as it is read, and keeps the answer until the template is checked.</summary>
internal sealed class PluginTemplates(IEnumerable<Plugin> plugins, string baseDirectory)
{
    private readonly Plugin[] handlers = [.. plugins.Where(plugin => plugin.Registration.HandlesTemplates)];
    private readonly ConcurrentDictionary<string, PluginTemplate?> byPath = [];

    public PluginTemplate? Find(string path) => byPath.GetValueOrDefault(path);

    /// <summary>Each <c>Class::method</c> that a template takes its variables from.</summary>
    public IEnumerable<string> Lenders => byPath.Values.Select(each => each?.Answer.VariablesFrom).OfType<string>().Distinct();

    /// <summary>The PHP that stands for a template; any other file stays as it is.</summary>
    public SourceFile Translate(SourceFile file)
    {
        if (Array.Find(handlers, each => each.Source.Handles(file.Path)) is not { } plugin)
            return file;
        var answer = plugin.Ask(new TemplateRequest(Disk.RelativePath(file.Path, baseDirectory), file.Bytes));
        byPath[file.Path] = answer is null ? null : new PluginTemplate(plugin, answer);
        if (answer is not { Parts.Length: > 0 })
            return file;

        var translation = new Translation(file);
        foreach (var (glue, offset, length) in answer.Parts)
        {
            if (glue is not null)
                translation.Write(ByteString.From(glue));
            else if (offset >= 0 && length >= 0 && length <= file.Bytes.Length - offset)
                translation.Copy(new Span(offset, offset + length));
            else
                throw plugin.Source.Error($"The plugin copies {length} bytes at offset {offset} of {file.Path}, which has {file.Bytes.Length}.");
        }
        return translation.Finish();
    }
}
