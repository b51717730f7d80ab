using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Selah.Reports;

internal static class JsonText
{
    public static string Of(ReportOptions options, Action<Utf8JsonWriter> write)
    {
        var buffer = new ArrayBufferWriter<byte>();
        var format = new JsonWriterOptions
        {
            Indented = options.PrettyPrint,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        };
        using (var json = new Utf8JsonWriter(buffer, format))
            write(json);
        return Encoding.UTF8.GetString(buffer.WrittenSpan) + "\n";
    }

    /// <summary>Writes an object, as the value of a property if it has a name.</summary>
    public static void Object(this Utf8JsonWriter json, string? name, Action writeMembers)
    {
        if (name is not null)
            json.WritePropertyName(name);
        json.WriteStartObject();
        writeMembers();
        json.WriteEndObject();
    }

    /// <summary>Writes an array with an object for each item.</summary>
    public static void Objects<T>(this Utf8JsonWriter json, string? name, IEnumerable<T> items, Action<T> writeMembers)
    {
        if (name is not null)
            json.WritePropertyName(name);
        json.WriteStartArray();
        foreach (var item in items)
            json.Object(null, () => writeMembers(item));
        json.WriteEndArray();
    }
}
