using System.Collections.Concurrent;
using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Workspace;

/// <summary>Finds where code names a class, or uses a function or a member. Docblocks are not searched.</summary>
/// <param name="wanted">A class, a function, <c>Class::method</c>, <c>Class::$property</c> or <c>Class::CONSTANT</c>.</param>
public sealed class ReferenceSearch(string wanted) : IBodyPass
{
    private readonly Name name = Name.Of(ByteString.FromText(wanted.TrimStart('\\').TrimEnd('(', ')')));
    private readonly ConcurrentBag<(SourceFile File, Span Span)> found = [];

    public IEnumerable<(SourceFile File, Span Span)> References =>
        found.Distinct().OrderBy(each => each.File.Path, StringComparer.Ordinal).ThenBy(each => each.Span.Start);

    /// <summary>The place, and the code of its line.</summary>
    public static string Quote(SourceFile file, Span span, Project project)
    {
        var line = file.LineOf(span.Start);
        var code = ByteString.ToText(file.Text(file.SpanOfLine(line))).Trim();
        return $"{Disk.RelativePath(file.Path, project.Config.BaseDirectory)}:{line}:{file.ColumnOf(span.Start)} {code}";
    }

    public void Visit(CheckedBody body) => BodyNodes.ForEach(body, node =>
        {
            var refers = node switch
            {
                NameRef reference => reference.Resolved.Folded == name.Folded,
                TypeHint { Form: TypeHintKind.Class } hint => hint.Name!.Folded == name.Folded,
                FunctionCall { Callee: NameRef callee } when callee.Resolved.Folded == name.Folded => false,
                Expr expr => Array.Exists(body.Model.TargetsOf(expr), IsWanted),
                _ => false,
            };
            if (refers)
                found.Add(
                    body.File.Source.Translation is { } translation
                        ? (translation.Template, translation.InTemplate(node.Span))
                        : (body.File.Source, node.Span)
                );
        });

    private bool IsWanted(Symbol symbol) =>
        symbol is FunctionSymbol ? Name.Of(symbol.ToString()).Folded == name.Folded : symbol.ToString() == name.Text;
}
