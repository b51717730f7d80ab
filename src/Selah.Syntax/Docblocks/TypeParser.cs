using System.Text;

namespace Selah.Syntax;

/// <summary>Parses a docblock type. Outside brackets, white space ends it unless a <c>|</c> or <c>&amp;</c> carries on.</summary>
public sealed class TypeParser
{
    private const int DeepestNesting = 100;

    private readonly DocReader _reader;
    private string? _error;
    private int _depth;

    private TypeParser(DocReader reader) => _reader = reader;

    /// <param name="mayBeFollowedBy">What may touch the end of the type, besides white space.</param>
    public static TypeSyntax Parse(DocReader reader, string mayBeFollowedBy = "")
    {
        reader.SkipSpace();
        int start = reader.Position;
        var parser = new TypeParser(reader);
        TypeSyntax type = parser.Union();
        if (!reader.AtEnd && !char.IsWhiteSpace(reader.Current) && !mayBeFollowedBy.Contains(reader.Current, StringComparison.Ordinal))
            parser.Fail("the end of the type");
        if (parser._error is null)
            return type;
        if (!char.IsWhiteSpace(reader.Current))
            reader.Token();
        return new TypeSyntax(TypeForm.Error, new Span(start, reader.Position), parser._error, []);
    }

    private TypeSyntax Make(TypeForm form, int start, string text, params TypeSyntax[] parts) =>
        new(form, new Span(start, _reader.Position), text, parts);

    private TypeSyntax Fail(string expected)
    {
        _error ??= $"expected {expected} but found {(_reader.AtEnd ? "nothing" : $"'{_reader.Current}'")}";
        return Make(TypeForm.Error, _reader.Position, "");
    }

    private void Expect(string symbol)
    {
        SkipComments();
        if (!_reader.Take(symbol))
            Fail($"'{symbol}'");
    }

    private void SkipComments()
    {
        while (_reader.Take("//"))
            while (!_reader.AtEnd && _reader.Current is not ('\n' or '\r'))
                _reader.Position++;
        _reader.SkipSpace();
    }

    /// <summary>A type inside brackets, where it may be conditional.</summary>
    private TypeSyntax Inner()
    {
        Recursion.Guard();
        SkipComments();
        TypeSyntax subject = Union();
        int start = subject.Span.Start;
        if (_reader.Take("as") || _reader.Take("of"))
            return Make(TypeForm.Bounded, start, subject.Text, Union());
        if (_error is not null || !_reader.Take("is"))
            return subject;
        bool negated = _reader.Take("not");
        TypeSyntax test = Union();
        Expect("?");
        _depth++;
        TypeSyntax first = Inner();
        Expect(":");
        TypeSyntax second = Inner();
        _depth--;
        return Make(TypeForm.Conditional, start, "", subject, test, negated ? second : first, negated ? first : second);
    }

    private TypeSyntax Union() => Chain(TypeForm.Union, "|");

    private TypeSyntax Chain(TypeForm form, string symbol)
    {
        Recursion.Guard();
        TypeSyntax first = form == TypeForm.Union ? Chain(TypeForm.Intersection, "&") : Postfix();
        List<TypeSyntax>? parts = null;
        for (int before = _reader.Position; _error is null && _reader.Take(symbol); before = _reader.Position)
        {
            if (form == TypeForm.Intersection && IsReferenceMark())
            {
                _reader.Position = before;
                break;
            }
            (parts ??= [first]).Add(form == TypeForm.Union ? Chain(TypeForm.Intersection, "&") : Postfix());
        }
        return parts is null ? first : Make(form, first.Span.Start, "", [.. parts]);
    }

    private void SkipSpaceBefore(string openings)
    {
        int before = _reader.Position;
        _reader.SkipSpace();
        if (!openings.Contains(_reader.Current, StringComparison.Ordinal))
            _reader.Position = before;
    }

    private bool IsReferenceMark()
    {
        _reader.SkipSpace();
        return _reader.Current is '$' or '.' or ',' or ')';
    }

    private TypeSyntax Postfix()
    {
        if (++_depth > DeepestNesting)
            return Fail("a type that is less deeply nested");
        TypeSyntax type = Primary();
        while (_error is null && _reader.Current == '[')
        {
            _reader.Position++;
            TypeSyntax? key = _reader.Take("]") ? null : Inner();
            if (key is not null)
                Expect("]");
            type = key is null ? Make(TypeForm.ArrayOf, type.Span.Start, "", type) : Make(TypeForm.Offset, type.Span.Start, "", type, key);
        }
        _depth--;
        return type;
    }

    private TypeSyntax Primary()
    {
        Recursion.Guard();
        _reader.SkipSpace();
        int start = _reader.Position;
        if (_reader.Take("?"))
            return Make(TypeForm.Nullable, start, "", Postfix()) with { Span = new Span(start, _reader.Position) };
        if (_reader.Take("("))
        {
            TypeSyntax inner = Inner();
            Expect(")");
            return inner with { Span = new Span(start, _reader.Position) };
        }
        if (_reader.Current is '\'' or '"')
            return QuotedString();
        if (char.IsAsciiDigit(_reader.Current) || (_reader.Current == '-' && char.IsAsciiDigit(_reader.Peek(1))))
            return Number();
        bool isVariable = _reader.Take("$");
        string word = _reader.Word();
        if (word is "" or "\\")
            return Fail("a type");
        return isVariable ? Make(TypeForm.Variable, start, word) : Named(start, word);
    }

    private TypeSyntax Named(int start, string word)
    {
        // Inside brackets no description can follow, so white space may stand before an opening one.
        if (_depth > 1)
            SkipSpaceBefore("{<");
        switch (_reader.Current)
        {
            case ':' when _reader.Peek(1) == ':':
                _reader.Position += 2;
                while (DocReader.IsWordPart(_reader.Current) || _reader.Current == '*')
                    _reader.Position++;
                return Make(TypeForm.Constant, start, _reader.Since(start));
            case '<':
                _reader.Position++;
                TypeSyntax[] arguments = Items(">", Argument);
                return arguments.Length == 0 ? Fail("a type argument") : Make(TypeForm.Named, start, word, arguments);
            case '{':
                _reader.Position++;
                return Make(TypeForm.Shape, start, word, Items("}", Field));
            case '(' when word is "float" or "enum":
                return Primary();
            case '(' when word == "func_num_args":
                _reader.Position++;
                Expect(")");
                return Make(TypeForm.Variable, start, word);
            case '('
                when word.EndsWith("callable", StringComparison.OrdinalIgnoreCase) || word.EndsWith("Closure", StringComparison.OrdinalIgnoreCase):
                _reader.Position++;
                TypeSyntax[] parameters = Items(")", Parameter);
                return Make(TypeForm.Callable, start, word, _reader.Take(":") ? [.. parameters, Postfix()] : parameters);
            default:
                return Make(TypeForm.Named, start, word);
        }
    }

    private TypeSyntax[] Items(string closer, Func<TypeSyntax> item)
    {
        var items = new List<TypeSyntax>();
        do
        {
            SkipComments();
            if (_reader.Current == closer[0])
                break;
            items.Add(item());
            SkipComments();
        } while (_error is null && _reader.Take(","));
        Expect(closer);
        return [.. items];
    }

    private TypeSyntax Argument()
    {
        int start = _reader.Position;
        if (_reader.Take("*"))
            return Make(TypeForm.Named, start, "*");
        bool covariant = _reader.Take("covariant");
        return covariant || _reader.Take("contravariant")
            ? Make(covariant ? TypeForm.Covariant : TypeForm.Contravariant, start, "", Inner())
            : Inner();
    }

    private TypeSyntax Field()
    {
        int start = _reader.Position;
        if (_reader.Take("..."))
        {
            _reader.Word();
            return Make(TypeForm.Rest, start, "", _reader.Take("<") ? Items(">", Argument) : []);
        }
        TypeSyntax first = BareKey() ?? Inner();
        bool optional = _reader.Take("?");
        if (!_reader.Take(":"))
            return optional ? Fail("':'") : Make(TypeForm.Field, start, "", first);
        return Make(TypeForm.Field, start, "", first, Inner()) with { IsOptional = optional };
    }

    /// <summary>A key without quotes may hold marks that no name does, as in <c>psr-4</c> or <c>app.debug</c>.</summary>
    private TypeSyntax? BareKey()
    {
        int start = _reader.Position;
        while (DocReader.IsWordPart(_reader.Current) || _reader.Current is '-' or '.' or '/')
            _reader.Position++;
        int colon = _reader.Current == '?' ? 1 : 0;
        if (_reader.Position > start && _reader.Peek(colon) == ':' && _reader.Peek(colon + 1) != ':')
        {
            return Make(TypeForm.String, start, _reader.Since(start));
        }

        _reader.Position = start;
        return null;
    }

    private TypeSyntax Parameter()
    {
        int start = _reader.Position;
        bool variadic = _reader.Take("...");
        _reader.SkipSpace();
        TypeSyntax type = variadic && _reader.Current is ')' or '$' ? Make(TypeForm.Named, start, "mixed") : Inner();
        bool byReference = _reader.Take("&");
        variadic |= _reader.Take("...");
        bool optional = _reader.Take("=");
        string name = _reader.Variable() ?? "";
        optional |= _reader.Take("=");
        return Make(TypeForm.Parameter, start, name, type) with { IsOptional = optional, IsVariadic = variadic, ByReference = byReference };
    }

    private TypeSyntax Number()
    {
        int start = _reader.Position++;
        while (
            char.IsAsciiLetterOrDigit(_reader.Current)
            || _reader.Current == '_'
            || (_reader.Current is '.' or '+' or '-' && char.IsAsciiDigit(_reader.Peek(1)))
        )
            _reader.Position++;
        return Make(TypeForm.Number, start, _reader.Since(start));
    }

    private TypeSyntax QuotedString()
    {
        (int start, char quote) = (_reader.Position, _reader.Current);
        var value = new StringBuilder();
        for (_reader.Position++; _reader.Current != quote; _reader.Position++)
        {
            if (_reader.AtEnd)
                return Fail("a closing quote");
            bool escape = _reader.Current == '\\' && (_reader.Peek(1) == quote || _reader.Peek(1) == '\\');
            if (escape)
                _reader.Position++;
            value.Append(_reader.Current);
        }
        _reader.Position++;
        return Make(TypeForm.String, start, value.ToString());
    }
}
