using Selah.Syntax;
using Selah.Taint;

namespace Selah.Frameworks;

internal static class ScriptData
{
    /// <summary>Whether a template prints JSON into a script. That is safe, as JSON escapes the slash that would end the script.</summary>
    public static bool IsPrinted(BodyFlows body, Expr printed)
    {
        if (printed is not CallExpr encoding || encoding.CalledName() is not ("json_encode" or "tojson"))
            return false;
        Translation translation = body.Graph.File.Translation!;
        ReadOnlySpan<byte> before = translation.Template.Bytes.AsSpan(0, translation.InTemplate(printed.Span).Start);
        return before.LastIndexOf("<script"u8) > before.LastIndexOf("</script"u8)
            && !body.Graph.File.Text(printed.Span).Contains("UNESCAPED_SLASHES", StringComparison.Ordinal);
    }
}
