using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Fixer;

internal static class Parameters
{
    /// <summary>Gives a parameter the type of all that the project passes for it.</summary>
    public static void AddType(FileFixer f, Finding finding)
    {
        var syntax = f.FunctionAt(finding.Span.Start);
        if (
            f.BodyOf(syntax)?.Function is not { } function
            || f.Around<ParameterSyntax>(finding.Span.Start) is not { ByReference: false, IsVariadic: false } parameter
        )
            return;
        var passed = f.Evidence.GivenTo(parameter);
        var speller = f.SpellerAt(parameter.Start);
        var type = speller.Nameable(parameter.Default is null ? passed : passed.Or(f.TypeOf(parameter.Default) ?? PhpType.Mixed));
        if (
            passed.IsNever
            || type.HasMixed
            || type.Kinds == Kinds.Null
            || type.Has(Kinds.Void)
            || TypeParts.Contains(type, atom => atom is TemplateAtom)
            || function.Overridden().Any()
        )
            return;

        var native =
            f.MayChangeSignature(function) && f.MayDeclare(type) && !f.Evidence.MayHaveUnseenCalls(function)
                ? speller.Native(type, isResult: false)
                : null;
        if (native is not null)
            f.Editor.Insert(parameter.Variable.Start, native + " ");
        var (variable, plain, precise) = ($"${parameter.Variable.Name}", speller.Plain(type), speller.Precise(type));
        var doc = f.File.Read(syntax!.Doc);
        var untyped = doc.All("param")
            .Where(tag => doc.Read(tag).Variable() == parameter.Variable.Name.Text)
            .Select(tag => doc.Text(tag.Body).Split('\r', '\n')[0].Trim())
            .FirstOrDefault();
        var editor = f.Editor.Docblock(syntax.Doc, syntax.Start);
        if (native is null)
            editor.Replace(
                line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries) is ["@param", var first, ..] && first == variable,
                $"@param {plain} {untyped ?? variable}"
            );
        if (precise != plain)
            editor.Add($"@psalm-param {precise} {variable}");
    }

    public static void CorrectDocblock(FileFixer f, Finding finding)
    {
        var parameters = f.BodyOf(f.FunctionAt(finding.Span.Start))?.Function!.Signature.Parameters ?? [];
        if (Array.Find(parameters, each => each.DocumentedSpan == finding.Span) is { NativeType: { } native })
            f.Editor.Replace(finding.Span, f.SpellerAt(finding.Span.Start).Plain(native));
    }

    /// <summary>Gives a parameter its name in the overridden method. A local that has that name makes way.</summary>
    public static void Rename(FileFixer f, Finding finding)
    {
        if (f.FunctionAt(finding.Span.Start) is not { } syntax || !f.Claim(nameof(Rename), syntax))
            return;
        var index = Array.FindIndex(syntax.Parameters, each => each.Variable.Span == finding.Span);
        if (
            index < 0
            || syntax.Parameters[index].Modifiers != Modifiers.None
            || f.BodyOf(syntax)?.Function!.Overridden().LastOrDefault()?.Signature.At(index)?.Name is not { } wanted
        )
            return;
        var nodes = ((Node[])[.. syntax.Parameters, .. syntax.Body ?? []]).Descendants(entersDeclarations: false);
        var (variables, displaced) = (nodes.OfType<Variable>().ToLookup(variable => variable.Name), Name.Of(wanted.Text + "_new"));
        if (
            nodes.Exists(Variables.UsesNames)
            || (variables.Contains(wanted) && variables.Contains(displaced))
            || Array.Exists(syntax.Parameters, each => each.Variable.Name == wanted)
        )
            return;

        var old = syntax.Parameters[index].Variable.Name;
        foreach (var (from, to) in (ReadOnlySpan<(Name, Name)>)[(old, wanted), (wanted, displaced)])
        {
            var written = variables[from].Select(variable => variable.Span);
            var commented = f
                .File.Tree.DocComments.Where(comment => comment == syntax.Doc || syntax.Span.Contains(comment.Span.Start))
                .Select(comment => comment.Span);
            foreach (var span in written.Concat(commented))
            {
                var text = f.File.Source.Text(span);
                foreach (var found in System.Text.RegularExpressions.Regex.EnumerateMatches(text, $@"(?<=\$\{{?|^){from}\b"))
                    f.Editor.Replace(new Span(span.Start + found.Index, span.Start + found.Index + found.Length), to.Text);
            }
        }
    }
}
