using System.Buffers;
using System.Globalization;
using System.Text.RegularExpressions;
using Selah.Syntax;

namespace Selah.Taint;

/// <summary>
/// What a regular expression says about the characters of a text, and so about the harm that the text can do. It is read only as far
/// as that needs: a set of ASCII characters for the whole and for each group. What it does not understand may be any character.
/// </summary>
public sealed partial class Pattern
{
    private static readonly UInt128 Any = UInt128.MaxValue,
        Digit = Range('0', '9'),
        Letter = Range('a', 'z') | Range('A', 'Z');
    private static readonly UInt128 Word = Digit | Letter | Set("_"),
        Space = Set(" \t\n\r\f\v"),
        Plain = Word | Set(" ,./-@+:");

    private static readonly SearchValues<char> Repetition = SearchValues.Create("0123456789,");

    private readonly string _text;
    private readonly List<UInt128> _groups = [0];
    private readonly Dictionary<int, string> _names = [];
    private readonly ulong _kindsAfterStart = TaintKinds.All;
    private int _at;

    private Pattern(string text, string flags)
    {
        _text = text;
        _groups[0] = Sequence(out bool hasAlternatives);
        if (!hasAlternatives && !flags.Contains('m', StringComparison.Ordinal) && ConstantStart().Match(text) is { Success: true } start)
        {
            string constant = start.Groups[1].Value.Replace("\\", "", StringComparison.Ordinal).Replace("s?", "s", StringComparison.Ordinal);
            _kindsAfterStart = TextChecks.KindsAfter(constant + (start.Groups[2].Success ? "x" : ""));
        }
        IsAnchored =
            !hasAlternatives
            && !flags.Contains('m', StringComparison.Ordinal)
            && _at == text.Length
            && (text is ['^', not ('?' or '*' or '{'), ..] || text.StartsWith(@"\A", StringComparison.Ordinal))
            && (text is [.., not '\\', '$'] or [.., '\\', 'z' or 'Z']);
    }

    /// <summary>For a text that the pattern matches.</summary>
    public ulong KindsLeftByMatch => IsAnchored ? KindsOf(_groups[0]) & _kindsAfterStart : _kindsAfterStart;

    /// <summary>For a text in which it matches nowhere, or from which all its matches are removed.</summary>
    public ulong KindsLeftByAbsence
    {
        get
        {
            if (_text == @"\.\.")
                return ~TaintKinds.Path;
            _at = 0;
            UInt128 excluded = _text is ['[', ..] or ['\\', _, ..] ? Atom() : 0;
            return excluded != Any && _text.AsSpan(Math.Min(_at, _text.Length)) is "" or "+" or "*" ? KindsOf(~excluded) : TaintKinds.All;
        }
    }

    /// <summary>For the whole match and for each capturing group.</summary>
    public IEnumerable<ulong> KindsOfGroups => _groups.Select(KindsOf);

    private bool IsAnchored { get; }

    public string? NameOfGroup(int group) => _names.GetValueOrDefault(group);

    /// <summary>Null unless the text has delimiters, and flags that leave its meaning plain.</summary>
    public static Pattern? Parse(string? written)
    {
        if (written is not [var opener, _, ..] || written.Length > 500)
            return null;
        int end = written.LastIndexOf(
            opener switch
            {
                '(' => ')',
                '{' => '}',
                '[' => ']',
                '<' => '>',
                _ => opener,
            }
        );
        return end <= 0 || written.AsSpan(end).Contains('x') ? null : new Pattern(written[1..end], written[(end + 1)..]);
    }

    /// <summary>For a route's pattern, which has neither delimiters nor anchors.</summary>
    public static bool AllowsOnlyPlainSegments(string pattern) =>
        Parse($"#^({pattern.TrimStart('^').TrimEnd('$')})$#") is { } parsed
        && (parsed.KindsLeftByMatch & TaintKinds.Input & ~TaintKinds.OfNumbers) == 0;

    // The second group is a next character that is no slash.
    [GeneratedRegex(@"^\^((?:https\?|[\w:/-](?![?*{])|\\[./](?![?*{]))+)(\[\^\\?/[^\]]*\](?![?*])|\(\?!\\?/\))?")]
    private static partial Regex ConstantStart();

    private static ulong KindsOf(UInt128 characters)
    {
        bool Has(string any) => (characters & Set(any)) != 0;
        ulong leavesFolder = Has("/\\") && Has(".") ? TaintKinds.Path | TaintKinds.Ssrf | TaintKinds.Slashes : 0;
        ulong namesHost = Has("/") && Has(":") ? TaintKinds.Host : 0;

        // Words and spaces are enough for "1 OR 1".
        if ((characters & ~Plain) == 0)
            return leavesFolder | namesHost | (Has(" ") && Has("Oo") ? TaintKinds.BareSql : 0) | TaintKinds.Secret;
        return ~(
            (Has("<") ? 0 : TaintKinds.Tags | TaintKinds.TagsAndQuotes)
            | (Has("\"'") ? 0 : TaintKinds.HasQuotes)
            | (Has("\"") ? 0 : TaintKinds.DoubleQuotes)
            | (Has("(=") ? 0 : TaintKinds.BareHtml)
            | (Has("\"'\\") ? 0 : TaintKinds.SqlSyntax)
            | (Has(" \t\n(=;") ? 0 : TaintKinds.BareSql)
            | (Has("\"'\\;|&$`<>(\n") ? 0 : TaintKinds.Shell)
            | (Has("\n") ? 0 : TaintKinds.HeaderLine)
            | (TaintKinds.Path & ~leavesFolder)
        );
    }

    private static UInt128 Set(ReadOnlySpan<char> characters)
    {
        UInt128 set = 0;
        foreach (char each in characters)
            set |= Range(each, each);
        return set;
    }

    // What lies beyond ASCII means nothing to any sink.
    private static UInt128 Range(int first, int last) => first > Math.Min(last, 127) ? 0 : (Any >> (127 - Math.Min(last, 127))) & (Any << first);

    private UInt128 Sequence(out bool hasAlternatives)
    {
        Recursion.Guard();
        (UInt128 set, hasAlternatives) = (0, false);
        while (_at < _text.Length && _text[_at] != ')')
        {
            hasAlternatives |= _text[_at] == '|';
            set |= Atom();
        }
        return set;
    }

    private UInt128 Atom()
    {
        switch (_text[_at++])
        {
            case '^' or '$' or '|' or '*' or '+' or '?':
                return 0;
            case '.':
                return Any;
            case '[':
                return Class();
            case '(':
                return Group();
            case '\\':
                return Escape();
            case '{' when _text.AsSpan(_at).IndexOfAnyExcept(Repetition) is > 0 and int length && _text[_at + length] == '}':
                _at += length + 1;
                return 0;
            case var literal:
                return Range(literal, literal);
        }
    }

    private UInt128 Group()
    {
        ReadOnlySpan<char> rest = _text.AsSpan(_at);
        bool isNamed = rest is ['?', 'P', '<', ..] or ['?', '<', not ('=' or '!'), ..],
            captures = isNamed || rest is not ['?', ..];
        bool isUnderstood = captures || rest is ['?', ':' or '=' or '!', ..];
        _at +=
            isNamed ? rest.IndexOf('>') + 1
            : captures ? 0
            : Math.Min(2, rest.Length);
        int number = _groups.Count;
        if (captures)
            _groups.Add(0);
        if (isNamed && rest.IndexOf('>') is > 0 and int end)
            _names[number] = rest[(rest.IndexOf('<') + 1)..end].ToString();
        UInt128 set = Sequence(out _) | (isUnderstood ? 0 : Any);
        _at = Math.Min(_at + 1, _text.Length);
        if (captures)
            _groups[number] = set;
        return rest is ['?', '!', ..] ? 0 : set;
    }

    private UInt128 Class()
    {
        bool isNegated = _text.AsSpan(_at) is ['^', ..],
            isUnderstood = true;
        UInt128 set = 0;
        for (int start = _at += isNegated ? 1 : 0; _at < _text.Length && (_text[_at] != ']' || _at == start);)
        {
            UInt128 member = Member();
            if (UInt128.PopCount(member) <= 1 && _text.AsSpan(_at) is ['-', not ']', ..])
            {
                _at++;
                UInt128 last = Member();
                member = UInt128.PopCount(last) > 1 ? member | last | Set("-") : Range(CodeOf(member), CodeOf(last));
            }
            (set, isUnderstood) = (set | member, isUnderstood && member != Any);
        }
        _at = Math.Min(_at + 1, _text.Length);
        return !isUnderstood ? Any
            : isNegated ? ~set
            : set;
    }

    /// <summary>Of a set of one character; past ASCII for the empty one.</summary>
    private static int CodeOf(UInt128 character) => (int)UInt128.TrailingZeroCount(character);

    private UInt128 Member()
    {
        ReadOnlySpan<char> rest = _text.AsSpan(_at++);
        if (rest is not ['[', ':', ..] || rest.IndexOf(":]") is not (> 1 and int end))
            return rest[0] == '\\' ? Escape() : Range(rest[0], rest[0]);
        _at += end + 1;
        return Posix(rest[2..end]);
    }

    private static UInt128 Posix(ReadOnlySpan<char> name) =>
        name switch
        {
            "alnum" => Digit | Letter,
            "alpha" or "lower" or "upper" => Letter,
            "digit" => Digit,
            "xdigit" => Digit | Range('a', 'f') | Range('A', 'F'),
            "space" => Space,
            _ => Any,
        };

    private UInt128 Escape()
    {
        if (_at == _text.Length)
            return Any;
        ReadOnlySpan<char> rest = _text.AsSpan(_at++);
        if (rest is ['p', 'L' or 'N' or 'M', ..] or ['p', '{', 'L' or 'N' or 'M', ..])
        {
            _at += rest[1] == '{' ? Math.Max(1, rest.IndexOf('}')) : 1;
            return Digit | Letter;
        }
        if (rest is ['x', _, _, ..] && (rest[1] == '{' ? rest[2..Math.Max(2, rest.IndexOf('}'))] : rest[1..3]) is var digits)
        {
            _at += rest[1] == '{' ? digits.Length + 2 : 2;
            return int.TryParse(digits, NumberStyles.AllowHexSpecifier, null, out int code) && code >= 0 ? Range(code, code) : Any;
        }
        return rest[0] switch
        {
            'd' => Digit,
            'D' => ~Digit,
            'w' => Word,
            'W' => ~Word,
            's' => Space,
            'n' or 'r' or 't' => Set(
                rest[0] == 'n' ? "\n"
                : rest[0] == 'r' ? "\r"
                : "\t"
            ),
            'A' or 'z' or 'Z' or 'b' => 0,
            var other => char.IsAsciiLetterOrDigit(other) ? Any : Range(other, other),
        };
    }
}
