using Selah.Syntax;

namespace Selah.Frameworks;

/// <summary>Turns a Blade template into PHP that has its expressions and control flow, and none of its markup. It never fails: what is not Blade is markup.</summary>
public sealed class BladeTranslator
{
    internal const string Extension = ".blade.php",
        Marker = @"Selah\Blade\Template";

    private readonly BladeScanner _scanner;
    private readonly Translation _php;

    private BladeTranslator(SourceFile template) => (_scanner, _php) = (new BladeScanner(template), new Translation(template));

    public static bool IsTemplate(string path) => path.EndsWith(Extension, StringComparison.Ordinal);

    public static SourceFile Translate(SourceFile template)
    {
        var translator = new BladeTranslator(template);
        for (int offset = 0; offset < template.Bytes.Length;)
            offset = translator.Piece(offset);
        return translator._php.Finish();
    }

    /// <summary>Translates what starts at the offset, and returns where the next piece may start.</summary>
    private int Piece(int at) =>
        _scanner.At(at) switch
        {
            '{' when _scanner.Sees(at, "{{--") => After("--}}", at + 4),
            '{' when _scanner.Sees(at, "{!!") => Enclosed(at + 3, "!!}", "T::raw(%);"),
            '{' when _scanner.Sees(at, "{{{") => Enclosed(at + 3, "}}}", "T::escaped(%);"),
            '{' when _scanner.Sees(at, "{{") => Enclosed(at + 2, "}}", "T::escaped(%);"),
            '@' when _scanner.Sees(at, "@{{") || _scanner.Sees(at, "@{!!") => After(_scanner.At(at + 2) == '{' ? "}}" : "!!}", at + 3),
            '@' when _scanner.Sees(at, "@@") => at + 2,
            '@' when !BladeScanner.IsWord(_scanner.At(at - 1)) => Directive(at + 1),
            '<' when _scanner.Sees(at, "<?php") || _scanner.Sees(at, "<?=") => PlainPhp(at),
            '<' when _scanner.Sees(at, "<x-") || _scanner.Sees(at, "<x:") => ComponentTag(at + 3),
            _ => at + 1,
        };

    private int After(string closer, int from) => _scanner.Find(closer, from) is >= 0 and int end ? end + closer.Length : from;

    private int Enclosed(int start, string closer, string pattern)
    {
        if (_scanner.Find(closer, start) is not (>= 0 and int end))
            return start;
        Statement(pattern, new Span(start, start + _scanner.Text.AsSpan(start, end - start).TrimEnd().TrimEnd(';').Length));
        return end + closer.Length;
    }

    private int PlainPhp(int start)
    {
        int end = _scanner.Find("?>", start) is >= 0 and int closer ? closer + 2 : _scanner.Text.Length;
        _php.Copy(new Span(start, end));
        return end;
    }

    private int Directive(int start)
    {
        int afterName = _scanner.Skip(start, BladeScanner.IsWord);
        string written = _scanner.Text[start..afterName],
            name = written.ToLowerInvariant();
        if (name == "verbatim")
            return After("@endverbatim", afterName);
        if (name == "" || (Directives.PhpOf(name, true) ?? CustomCondition(written) ?? (name == "use" ? "" : null)) is null)
            return afterName;
        Span? arguments = _scanner.Arguments(afterName);
        if (name == "php" && arguments is null)
            return Enclosed(afterName, "@endphp", "%;");
        if (name == "use" && arguments is { } imported)
            Statement(
                $"use {string.Join(" as ", _scanner.Text[imported.Start..imported.End].Split(',').Select(part => part.Trim(' ', '\'', '"')))};",
                new Span(start, start)
            );
        else if ((Directives.PhpOf(name, arguments is not null) ?? CustomCondition(written)) is { } pattern)
            Statement(pattern, arguments ?? new Span(start, start));
        return arguments?.End + 1 ?? afterName;
    }

    /// <summary>A directive of the application's own is taken for a condition if the template also ends it.</summary>
    private string? CustomCondition(string name)
    {
        if (name.StartsWith("end", StringComparison.Ordinal))
            return IsEnded(name[3..]) && _scanner.Find("@" + name[3..], 0) >= 0 ? Directives.End : null;
        if (name.StartsWith("else", StringComparison.Ordinal))
            return IsEnded(name[4..]) ? Directives.Alternative : null;
        return IsEnded(name) ? Directives.Condition : null;

        bool IsEnded(string block) =>
            block != ""
            && !Directives.IsPlainBlock(block.ToLowerInvariant())
            && _scanner.Find("@end" + block, 0) is >= 0 and int end
            && !BladeScanner.IsWord(_scanner.At(end + 4 + block.Length));
    }

    /// <summary>Passes on the bound attributes; the others are text, in which Blade escapes what is echoed.</summary>
    private int ComponentTag(int start)
    {
        static bool IsNamePart(char character) => BladeScanner.IsWord(character) || character is '-' or '.' or ':' or '$' or '@';
        int at = _scanner.Skip(start, IsNamePart),
            afterName = at;
        _php.Write($@"<?php \{Marker}::component('").Copy(new Span(start, at)).Write("', [");
        while ((at = _scanner.Skip(at, char.IsWhiteSpace)) < _scanner.Text.Length && _scanner.At(at) is not ('>' or '<'))
        {
            int nameEnd = _scanner.Skip(at, IsNamePart);
            (string name, char quote) = (_scanner.Text[at..nameEnd], _scanner.At(nameEnd + 1));
            int valueEnd = _scanner.At(nameEnd) == '=' && quote is '"' or '\'' ? _scanner.Find(quote.ToString(), nameEnd + 2) : -1;
            if (name is [':', '$', _, ..])
                _php.Write($"'{Illuminate.Camel(name[2..])}' => ").Copy(new Span(at + 1, nameEnd)).Write(", ");
            else if (name is [':', not ':', ..] && valueEnd > nameEnd + 2)
                _php.Write($"'{Illuminate.Camel(name[1..])}' => ").Copy(new Span(nameEnd + 2, valueEnd)).Write(", ");
            at =
                valueEnd >= 0 ? valueEnd + 1
                : _scanner.Sees(at, "{{") ? After("}}", at + 2)
                : Math.Max(nameEnd, at + 1);
        }
        _php.Write("]); ?>");
        return afterName;
    }

    private void Statement(string pattern, Span arguments)
    {
        string[] halves = pattern.Replace("T::", $@"\{Marker}::", StringComparison.Ordinal).Split('%', 2);
        _php.Copy(new Span(arguments.Start, arguments.Start)).Write("<?php " + halves[0]);

        // The line break ends a comment that the template's code may finish with.
        if (halves is [_, var rest])
            _php.Copy(arguments).Write("\n" + rest);
        _php.Write(" ?>");
    }
}
