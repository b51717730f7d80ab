using Selah.Syntax;

namespace Selah.Frameworks;

/// <summary>Parses Twig's expressions, by precedence climbing, into the PHP that moves values as they do.</summary>
internal sealed class TwigExpressions(TwigScanner scanner)
{
    private const int MaxDepth = 150,
        NotPrecedence = 50,
        SignPrecedence = 500;

    // Of two that start alike the longer comes first.
    private static readonly (string[] Symbols, int Precedence)[] Operators =
    [
        .. (
            ((string Written, int Precedence)[])
                [
                    ("or", 10),
                    ("xor", 12),
                    ("and", 15),
                    ("b-or,b-xor,b-and", 16),
                    ("===,!==,==,!=,<=>,<=,>=,<,>,not in,in,matches,starts with,ends with,has some,has every", 20),
                    ("..", 25),
                    ("+,-", 30),
                    ("~", 40),
                    ("**", 200),
                    ("*,//,/,%", 60),
                    ("is not,is", 100),
                    ("??", 300),
                ]
        ).SelectMany(level => level.Written.Split(',').Select(each => (each.Split(' '), level.Precedence))),
    ];

    private static readonly TwigCode Empty = new("''");

    private int _depth;

    /// <summary>The templates that <c>import</c> has named. The empty name is that of the template itself.</summary>
    public Dictionary<string, TwigCode> Imports { get; } = new() { ["_self"] = Empty };

    /// <summary>The macros that <c>from</c> has named.</summary>
    public Dictionary<string, (TwigCode Template, Span Name)> Macros { get; } = [];

    public TwigCode Expression()
    {
        Recursion.Guard();
        TwigCode value = Binary(0);
        if (scanner.Next == '=' && value.Word is { } assigned && scanner.Take("="))
            return new($"({TwigCode.Sigil(assigned)}{assigned} = ", Nested(Expression), ")");
        if (!scanner.Take("?"))
            return value;
        if (scanner.Take(":"))
            return TwigCode.Choice(null, value, Nested(Expression));
        TwigCode chosen = Nested(Expression);
        return TwigCode.Choice(value, chosen, scanner.Take(":") ? Nested(Expression) : Empty);
    }

    /// <summary>The template that an <c>import</c> or a <c>from</c> names.</summary>
    public TwigCode Imported() => Expression() is var named && named.Word == "_self" ? Empty : named;

    public TwigCode Variable(Span name) => new(TwigCode.Sigil(scanner.Of(name)), name) { Word = scanner.Of(name) };

    /// <summary>Items with commas between them, and perhaps after them, up to the closing symbol.</summary>
    public List<T> Until<T>(string closer, Func<T> item)
    {
        List<T> items = [];
        while (!scanner.HasFailed && !scanner.Take(closer))
        {
            items.Add(item());
            if (!scanner.Take(",") && !scanner.Sees(closer))
                scanner.FailFor($"',' or '{closer}'");
        }
        return items;
    }

    public TwigCode Filter(TwigCode input) => TwigBuiltins.Filter(scanner, scanner.Word(), input, Arguments());

    private TwigCode Nested(Func<TwigCode> parse)
    {
        Recursion.Guard();
        if (++_depth > MaxDepth)
            scanner.Fail(scanner.Position, "The expression is nested too deeply");
        TwigCode code = scanner.HasFailed ? Empty : parse();
        _depth--;
        return code;
    }

    private TwigCode Binary(int weakest)
    {
        Recursion.Guard();
        TwigCode left = Nested(Operand);
        while (TakeOperator(weakest) is ([var symbol, ..], var precedence))
        {
            TwigCode right = symbol == "is" ? Test() : Nested(() => Binary(symbol is "**" or "??" ? precedence : precedence + 1));
            left = symbol switch
            {
                "~" => new("(", left, " . ", right, ")"),
                "??" => TwigCode.Choice(null, left, right),
                ".." => new("[", TwigCode.Call("number", left, right), "]"),
                _ => TwigCode.Call(precedence is 16 or 30 or 60 or 200 ? "number" : "holds", left, right),
            };
        }
        return left;
    }

    private (string[] Symbols, int Precedence)? TakeOperator(int weakest)
    {
        if (scanner.AtTagEnd)
            return null;
        int start = scanner.Position;
        (string[] Symbols, int Precedence) found = Array.Find(Operators, each => scanner.TakeAll(each.Symbols));
        if (found.Symbols is not null && found.Precedence >= weakest)
            return found;
        scanner.Position = start;
        return null;
    }

    /// <summary>A test's name may have two words, and its one argument needs no parentheses.</summary>
    private TwigCode Test()
    {
        bool takesOne = scanner.TakeAll("same", "as") || scanner.TakeAll("divisible", "by") || scanner.TakeAll("instance", "of");
        if (!takesOne)
            scanner.Word();
        return takesOne && !scanner.Sees("(") ? Nested(Operand) : TwigCode.Call("holds", Arguments().Select(each => each.Value));
    }

    private TwigCode Operand()
    {
        Recursion.Guard();
        if (scanner.Take("not"))
            return TwigCode.Call("holds", Binary(NotPrecedence));
        if (!scanner.AtTagEnd && (scanner.Take("-") || scanner.Take("+")))
            return TwigCode.Call("number", Binary(SignPrecedence));
        if (ArrowParameters() is { } parameters)
            return new("(fn (", TwigCode.List(parameters.Select(Variable)), ") => ", Expression(), ")");
        TwigCode value = Primary();
        while (Postfix(value) is { } longer)
            value = longer;
        return value;
    }

    private List<Span>? ArrowParameters()
    {
        int start = scanner.Position;
        bool isList = scanner.Take("(");
        List<Span> names = [];
        while (TwigScanner.IsWordStart(scanner.Next) && (names is [] || isList))
        {
            names.Add(scanner.Word());
            if (!isList || !scanner.Take(","))
                break;
        }
        if (isList ? scanner.TakeAll(")", "=>") : names is [_] && scanner.Take("=>"))
            return names;
        scanner.Position = start;
        return null;
    }

    private TwigCode Primary()
    {
        if (scanner.Next is '\'' or '"')
            return Text();
        if (char.IsAsciiDigit(scanner.Next))
            return Number();
        if (scanner.Take("["))
            return new("[", TwigCode.List(Until("]", () => scanner.Take("...") ? new TwigCode("...", Expression()) : Expression())), "]");
        if (scanner.Take("{"))
            return Map();
        if (scanner.Take("("))
            return Enclosed(")");
        if (!TwigScanner.IsWordStart(scanner.Next))
            scanner.FailFor("an expression");
        Span name = scanner.Word();
        string word = scanner.Of(name);
        if (scanner.Sees("("))
            return Macros.TryGetValue(word, out var macro) ? Macro(macro.Template, macro.Name) : TwigBuiltins.Function(scanner, name, Arguments());
        return word switch
        {
            "true" or "TRUE" or "false" or "FALSE" => new(word) { Word = word.ToLowerInvariant() },
            "null" or "NULL" or "none" or "NONE" => new("null"),
            "app" => TwigCode.Call("application", Variable(name)) with { Word = word },
            _ => Variable(name),
        };
    }

    private TwigCode Enclosed(string closer)
    {
        TwigCode inner = Expression();
        scanner.Expect(closer);
        return inner;
    }

    private TwigCode Number()
    {
        static bool IsDigit(char each) => char.IsAsciiDigit(each) || each == '_';
        Span digits = scanner.TakeWhile(IsDigit);
        foreach (string mark in (string[])[".", "e+", "e-", "e", "E+", "E-", "E"])
        {
            int after = scanner.Position + mark.Length;
            if (scanner.Text.AsSpan(scanner.Position).StartsWith(mark, StringComparison.Ordinal) && char.IsAsciiDigit(scanner.At(after)))
                scanner.Position = after;
            scanner.TakeWhile(IsDigit);
        }
        return scanner.Position == digits.End ? Whole(digits) : new("0.5");
    }

    private TwigCode Whole(Span digits) => new(scanner.Of(digits).Replace("_", "", StringComparison.Ordinal).TrimStart('0').PadLeft(1, '0'));

    /// <summary>An escape is kept only as a backslash, which is all that a name of a class or a template needs.</summary>
    private TwigCode Text()
    {
        (int opening, char quote) = (scanner.Position, scanner.At(scanner.Position++));
        List<object> parts = ["('"];
        while (!scanner.HasFailed)
        {
            parts.Add(scanner.TakeWhile(each => each is not ('\'' or '\\' or '#') && each != quote && scanner.Position < scanner.Text.Length));
            char stop = scanner.At(scanner.Position++);
            if (scanner.Position + (stop == '\\' ? 1 : 0) > scanner.Text.Length)
                scanner.Fail(opening, "The string is never closed");
            else if (stop == quote)
                break;
            else if (stop == '\\')
                parts.Add(scanner.At(scanner.Position++) == '\\' ? @"\\" : " ");
            else if (stop == '#' && quote == '"' && scanner.At(scanner.Position) == '{' && scanner.Take("{"))
                parts.AddRange("' . ", Enclosed("}"), " . '");
            else
                parts.Add(stop == '#' ? "#" : @"\'");
        }
        scanner.Position = Math.Min(scanner.Position, scanner.Text.Length);
        return new([.. parts, "')"]);
    }

    private TwigCode Map()
    {
        List<(string Key, TwigCode Value)> named = [];
        TwigCode Entry()
        {
            Recursion.Guard();
            if (scanner.Take("..."))
                return new("...", Expression());
            (char first, int start) = (scanner.Next, scanner.Position);
            TwigCode key = TwigScanner.IsWordStart(first) ? TwigCode.Quoted(scanner.Word()) : Nested(Primary);
            var written = new Span(start, scanner.Position);
            bool isShort = TwigScanner.IsWordStart(first) && scanner.Next is ',' or '}';
            if (!isShort)
                scanner.Expect(":");
            TwigCode value = isShort ? Variable(written) : Expression();
            if (scanner.Of(written).Trim('\'', '"') is [var initial, ..] word && TwigScanner.IsWordStart(initial) && word.All(TwigScanner.IsWordPart))
                named.Add((word, value));
            return new(key, " => ", value);
        }
        return new("[", TwigCode.List(Until("}", Entry)), "]") { Entries = [.. named] };
    }

    private TwigCode? Postfix(TwigCode value)
    {
        if (scanner.Take("|"))
            return Filter(value);
        if (scanner.Take("["))
            return Subscript(value);
        if (scanner.Sees("..") || !(scanner.Take(".") || scanner.Take("?.")))
            return null;
        if (char.IsAsciiDigit(scanner.Next))
            return new("(", value, ")[", Whole(scanner.TakeWhile(char.IsAsciiDigit)), "]");
        if (scanner.Take("("))
            return new("(", value, ")[", TwigCode.Call("number", [Enclosed(")"), .. Arguments().Select(each => each.Value)]), "]");
        Span name = scanner.Word();
        return value.Word is { } word && Imports.TryGetValue(word, out TwigCode? template)
            ? Macro(template, name)
            : TwigCode.Call("attribute", [value, TwigCode.Quoted(name), .. Arguments().Select(each => each.Value)]);
    }

    private TwigCode Subscript(TwigCode value)
    {
        TwigCode start = scanner.Sees(":") ? Empty : Expression();
        if (scanner.Take(":"))
            return TwigCode.Call("filter", new("'slice'"), value, start, scanner.Take("]") ? Empty : Enclosed("]"));
        scanner.Expect("]");
        return new("(", value, ")[", start, "]");
    }

    private TwigCode Macro(TwigCode template, Span name)
    {
        IEnumerable<TwigCode> keyed = Arguments().Select((each, i) => new TwigCode($"'{each.Name ?? $"#{i}"}' => ", each.Value));
        return TwigCode.Call("macro", template, TwigCode.Quoted(name), new("[", TwigCode.List(keyed), "]"));
    }

    private List<(string? Name, TwigCode Value)> Arguments() => scanner.Take("(") ? Until(")", Argument) : [];

    private (string? Name, TwigCode Value) Argument()
    {
        scanner.Take("...");
        int start = scanner.Position;
        if (TwigScanner.IsWordStart(scanner.Next) && scanner.Word() is var name && !scanner.Sees("==") && !scanner.Sees("=>"))
        {
            if (scanner.Take("=") || scanner.Take(":"))
                return (scanner.Of(name), Expression());
        }
        scanner.Position = start;
        return (null, Expression());
    }
}
