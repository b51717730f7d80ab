using System.Text.RegularExpressions;
using Selah.Syntax;

namespace Selah.Frameworks;

/// <summary>Turns a Twig template into PHP that has its expressions and control flow, and none of its markup.</summary>
/// <remarks>
/// It never fails: the first syntax error is noted, a malformed tag is left out, and the PHP stays balanced. Any extension may add tags,
/// so one that is not Twig's own is skipped, and what it encloses is read as if it were not there.
/// </remarks>
public sealed partial class TwigTranslator
{
    internal const string Extension = ".twig",
        Marker = @"Selah\Twig\Template";

    private const int MaxDepth = 300;
    private const string Maybe = "if (T::holds()) {";

    private readonly TwigScanner _scanner;
    private readonly TwigExpressions _expressions;
    private readonly Translation _php;
    private readonly Stack<OpenTag> _open = [];
    private TwigCode? _parent;

    private TwigTranslator(SourceFile template)
    {
        (_scanner, _php) = (new TwigScanner(ByteString.From(template.Bytes)), new Translation(template).Write("<?php "));
        _expressions = new TwigExpressions(_scanner);
    }

    private bool Escapes => !_open.TryPeek(out OpenTag? innermost) || innermost.Escapes;

    public static bool IsTemplate(string path) => path.EndsWith(Extension, StringComparison.Ordinal);

    public static SourceFile Translate(SourceFile template) => new TwigTranslator(template).Run();

    private SourceFile Run()
    {
        while (Opening().Match(_scanner.Text, _scanner.Position) is { Success: true } opening)
        {
            _scanner.Position = opening.Index + opening.Length;
            if (opening.Value[1] == '#')
                SkipTo("#}", opening.Index, "The comment is never closed");
            else
                Write(opening.Value[1] == '%' ? Tag(opening.Index) : Ended(Print(), "}}"));
            ReportError();
        }
        while (_open.TryPop(out OpenTag? tag))
        {
            _scanner.Fail(tag.Start, $"This {tag.Name} has no end{tag.Name}");
            Write(tag.Closing);
        }
        ReportError();

        // A layout is rendered last, with what the template has set.
        Write(_parent);
        return _php.Finish();
    }

    private void Write(TwigCode? code)
    {
        code?.WriteTo(_php);
        _php.Write("\n");
    }

    private void ReportError()
    {
        if (_scanner.TakeError() is var (offset, message) && _php.Errors.Count == 0)
            _php.Fail(offset, message);
    }

    private void SkipTo(string closer, int start, string complaint)
    {
        int end = _scanner.Find(closer, _scanner.Position);
        if (end == _scanner.Text.Length)
            _scanner.Fail(start, complaint);
        _scanner.Position = Math.Min(end + closer.Length, _scanner.Text.Length);
    }

    /// <summary>The code of a tag, if the tag ends here and is well formed.</summary>
    private TwigCode? Ended(TwigCode? code, string closer = "%}")
    {
        _ = _scanner.Take("-") || _scanner.Take("~");
        _scanner.Expect(closer);
        return _scanner.HasFailed ? null : code;
    }

    private TwigCode Print() => _expressions.Expression() is var value && Escapes ? new(value.Printed, ";") : new(TwigCode.Call("raw", value), ";");

    private TwigCode? Tag(int start)
    {
        string name = _scanner.Of(_scanner.Word());
        TwigCode? Open(TwigCode opening, string closing = "}", bool? escapes = null)
        {
            if (_open.Count >= MaxDepth)
                _scanner.Fail(start, "The tags are nested too deeply");
            if (Ended(opening) is null)
                return null;
            _open.Push(new OpenTag(name, start, new TwigCode(closing), escapes ?? Escapes));
            return opening;
        }

        return name switch
        {
            "if" => Open(new("if (", Condition(), ") {")),
            "for" => Open(For()),
            "elseif" or "else" => Alternative(name),
            "set" when Names() is var targets => _scanner.Take("=") ? Ended(Set(targets)) : Open(new(Set(targets, new("''")), "{")),
            "block" when _scanner.Word() is var _ => _scanner.AtTagEnd ? Open(new(Maybe)) : Ended(Print()),
            "macro" => Open(Macro(), "});"),
            "with" => Open(With()),
            "autoescape" => Open(new("{"), escapes: _scanner.AtTagEnd || _expressions.Expression().Word != "false"),
            "apply" => Open(Apply()),
            "embed" when Include() is var (call, variables) => Open(new(call, Maybe, Bind(variables))),
            "include" => Ended(Include().Call),
            "extends" => Extends(),
            "do" => Ended(new(Condition(), ";")),
            "import" or "from" => Ended(Import(name)),
            "verbatim" or "raw" => Verbatim(start),
            "endif" or "endfor" or "endset" or "endblock" or "endmacro" or "endwith" or "endautoescape" or "endapply" or "endembed" =>
                Close(name, start),
            _ => Foreign(name, start),
        };
    }

    private TwigCode Condition() => TwigCode.Call("holds", _expressions.Expression());

    private List<TwigCode> Names()
    {
        List<TwigCode> names = [];
        do
            names.Add(_expressions.Variable(_scanner.Word()));
        while (_scanner.Take(","));
        return names;
    }

    private TwigCode For()
    {
        List<TwigCode> targets = Names();
        _scanner.Expect("in");
        TwigCode subject = _expressions.Expression(),
            entry = targets is [var key, var value] ? new(key, " => ", value) : targets[0];
        return new("foreach (", subject, " as ", entry, ") {", _scanner.Take("if") ? new TwigCode(Condition(), ";") : "");
    }

    /// <summary>One that fits no open tag may belong to an extension's.</summary>
    private TwigCode? Alternative(string name)
    {
        TwigCode? condition = name == "elseif" ? Condition() : null;
        if (!_open.TryPeek(out OpenTag? tag) || tag.HasElse || (tag.Name != "if" && (tag.Name, name) != ("for", "else")))
            return Ended(null);
        if (Ended(new TwigCode()) is null)
            return null;
        _open.Push(_open.Pop() with { HasElse = condition is null });
        return condition is not null ? new("} elseif (", condition, ") {") : new(tag.Name == "if" ? "} else {" : "} " + Maybe);
    }

    /// <param name="captured">What stands for the markup that a <c>set</c> encloses, which is safe from then on.</param>
    private TwigCode Set(List<TwigCode> targets, TwigCode? captured = null)
    {
        List<object> parts = [];
        foreach (TwigCode target in targets)
        {
            if (parts.Count > 0 && captured is null)
                _scanner.Expect(",");
            parts.AddRange(target, " = ", captured ?? _expressions.Expression(), "; ");
        }
        return new([.. parts]);
    }

    private TwigCode Macro()
    {
        TwigCode macro = TwigCode.Quoted(_scanner.Word());
        _scanner.Expect("(");
        List<Span> parameters = _expressions.Until(")", () =>
            {
                Span name = _scanner.Word();
                if (_scanner.Take("=") || _scanner.Take(":"))
                    _expressions.Expression();
                return name;
            });
        IEnumerable<TwigCode> bindings = parameters.Select((name, i) =>
            new TwigCode(_expressions.Variable(name), " = ", TwigCode.Call("parameter", macro, new($"'#{i}'"), TwigCode.Quoted(name)), "; ")
        );
        return new(["T::holds(function () {", .. bindings]);
    }

    private TwigCode With()
    {
        TwigCode? variables = _scanner.AtTagEnd ? null : _expressions.Expression();
        _scanner.Take("only");
        return new(Maybe, variables is { Entries: [] } ? new TwigCode(variables.Printed, ";") : Bind(variables));
    }

    private static TwigCode Bind(TwigCode? variables) =>
        new([.. (variables?.Entries ?? []).Select(each => new TwigCode($"{TwigCode.Sigil(each.Key)}{each.Key} = ", each.Value, "; "))]);

    private TwigCode Apply()
    {
        var filtered = new TwigCode("''");
        do
            filtered = _expressions.Filter(filtered);
        while (_scanner.Take("|"));
        return new(filtered.Printed, "; {");
    }

    private (TwigCode Call, TwigCode? Variables) Include()
    {
        TwigCode template = _expressions.Expression();
        _scanner.TakeAll("ignore", "missing");
        TwigCode? variables = _scanner.Take("with") ? _expressions.Expression() : null;
        return (new(TwigBuiltins.Include(template, variables, _scanner.Take("only")), ";"), variables);
    }

    private TwigCode? Extends()
    {
        _parent = Ended(Include().Call) ?? _parent;
        return null;
    }

    private TwigCode? Import(string tag)
    {
        TwigCode template = _expressions.Imported();
        _scanner.Expect(tag == "from" ? "import" : "as");
        do
        {
            Span name = _scanner.Word();
            if (tag == "from")
                _expressions.Macros[_scanner.Of(_scanner.Take("as") ? _scanner.Word() : name)] = (template, name);
            else
                _expressions.Imports[_scanner.Of(name)] = template;
        } while (_scanner.Take(","));
        return null;
    }

    private TwigCode? Verbatim(int start)
    {
        System.Text.RegularExpressions.Match end = VerbatimEnd().Match(_scanner.Text, _scanner.Position);
        if (!end.Success)
            _scanner.Fail(start, "This verbatim has no endverbatim");
        _scanner.Position = end.Success ? end.Index + end.Length : _scanner.Text.Length;
        return null;
    }

    private TwigCode? Close(string name, int start)
    {
        if (!_open.TryPeek(out OpenTag? tag) || "end" + tag.Name != name)
        {
            _scanner.Fail(start, tag is null ? $"This {name} ends nothing" : $"Expected end{tag.Name} but found {name}");
            return null;
        }
        if (TwigScanner.IsWordStart(_scanner.Next))
            _scanner.Word();
        Ended(null);
        return _open.Pop().Closing;
    }

    private TwigCode? Foreign(string name, int start)
    {
        TwigCode? used = name == "use" ? new(TwigBuiltins.Include(_expressions.Expression(), null, isIsolated: false), ";") : null;
        bool isSound = !_scanner.HasFailed;
        SkipTo("%}", start, "The tag is never closed");
        return isSound ? used : null;
    }

    [GeneratedRegex(@"\{(#|[{%][-~]?)")]
    private static partial Regex Opening();

    [GeneratedRegex(@"\{%[-~]?\s*end(verbatim|raw)\s*[-~]?%\}")]
    private static partial Regex VerbatimEnd();

    private sealed record OpenTag(string Name, int Start, TwigCode Closing, bool Escapes, bool HasElse = false);
}
