using System.Text;
using System.Text.Unicode;

namespace Selah.Syntax;

/// <summary>PHP strings and names have no encoding, so they are held as .NET strings with one char for each byte.</summary>
public static class ByteString
{
    public static string From(ReadOnlySpan<byte> bytes) => Encoding.Latin1.GetString(bytes);

    public static string FromText(string unicode) => Ascii.IsValid(unicode) ? unicode : From(Encoding.UTF8.GetBytes(unicode));

    /// <summary>Decodes for printing: as UTF-8 where that is valid, as Latin-1 elsewhere.</summary>
    public static string ToText(string bytes)
    {
        if (Ascii.IsValid(bytes))
            return bytes;
        var text = new char[bytes.Length];
        var raw = Encoding.Latin1.GetBytes(bytes);
        int read = 0,
            written = 0;
        while (read < raw.Length)
        {
            Utf8.ToUtf16(raw.AsSpan(read), text.AsSpan(written), out var consumed, out var produced, replaceInvalidSequences: false);
            read += consumed;
            written += produced;
            if (read < raw.Length)
                text[written++] = (char)raw[read++];
        }
        return new string(text, 0, written);
    }
}
