namespace Selah.Taint;

/// <summary>Reads HTML a piece at a time, only far enough to tell text, attributes and scripts apart. Until it sees a tag it knows nothing.</summary>
internal struct Markup
{
    private enum Region : byte
    {
        Unknown,
        Text,
        Tag,
        Script,
    }

    private Region _region;
    private char _quote,
        _last;
    private bool _opensScript,
        _isHandler;

    public readonly Landing Landing =>
        (_region, _quote) switch
        {
            (Region.Text, _) => Landing.HtmlText,
            (Region.Tag, not '\0') when _isHandler => Landing.BareAttribute,
            (Region.Tag, '"') => Landing.DoubleQuotedAttribute,
            (Region.Tag, '\'') => Landing.SingleQuotedAttribute,
            (Region.Tag, _) when _last == '=' => Landing.BareAttribute,
            (Region.Script, '\0') when _last is '=' or '(' or ',' or ':' or '[' => Landing.Script,
            _ => Landing.Anywhere,
        };

    public void Read(ReadOnlySpan<char> text)
    {
        for (int i = 0; i < text.Length; i++)
        {
            char next = text[i];
            if (_region == Region.Script && next == '<' && text[i..].StartsWith("</script", StringComparison.OrdinalIgnoreCase))
                (_region, _quote, _opensScript) = (Region.Tag, '\0', false);
            else if (_quote != '\0')
                _quote =
                    (next == _quote && (_region == Region.Tag || _last != '\\')) || (next == '\n' && _quote != '`' && _region == Region.Script)
                        ? '\0'
                        : _quote;
            else if (_region == Region.Tag)
                ReadInTag(next, text[i..]);
            else if (_region == Region.Script)
                _quote = next is '"' or '\'' or '`' ? next : '\0';
            else if (next == '<' && StartsTag(text[(i + 1)..]))
                (_region, _isHandler, _opensScript) = (Region.Tag, false, text[i..].StartsWith("<script", StringComparison.OrdinalIgnoreCase));
            _last = char.IsWhiteSpace(next) ? _last : next;
        }
    }

    private static bool StartsTag(ReadOnlySpan<char> rest) => rest is [var first, ..] && (char.IsAsciiLetter(first) || first == '/');

    private void ReadInTag(char next, ReadOnlySpan<char> rest)
    {
        if (next == '>')
            _region = _opensScript ? Region.Script : Region.Text;
        else if (next is '"' or '\'' && _last == '=')
            _quote = next;
        else if (char.IsWhiteSpace(next) && _last != '=')
            _isHandler = rest[1..].StartsWith("on", StringComparison.OrdinalIgnoreCase);
    }
}
