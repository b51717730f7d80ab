using Selah.Syntax;
using Selah.Types;

namespace Selah.Taint;

/// <summary>The built-ins whose result shows something about an argument that <c>php.models</c> cannot state.</summary>
internal static class BuiltinGuards
{
    public static void Note(BodyFlows body, CallValues call)
    {
        if (call.Arguments is [{ Value: var only }, ..])
            NoteOne(body, call, only);
        if (call.Arguments is not [{ Value: var first, Name: null }, { Value: var second, Name: null }, ..])
            return;
        switch (call.Target!.Name.Text)
        {
            case "filter_var" when body.TypeOf(second)?.IntValue is { } filter && Filters.Validates(filter):
                body.Guards.Note(call.Node, new Vetting(first, true, ~Filters.RemovedBy(filter)));
                break;
            case "strpbrk" when body.TypeOf(second)?.StringValue is { } characters:
                body.Guards.Note(call.Node, new Vetting(first, false, TextChecks.KindsWithout(characters.Select(each => $"{each}"))));
                break;

            // A constant part leaves only the methods that were meant to be chosen.
            case "method_exists" when body.Texts.ShapeOf(second).Any(each => each != TextFlows.Hole):
                body.Guards.Note(call.Node, new Vetting(second, true));
                break;
            case "hash_equals":
                body.Guards.Note(call.Node, [.. Signed(body, first), .. Signed(body, second)]);
                break;
        }
    }

    private static void NoteOne(BodyFlows body, CallValues call, Expr subject)
    {
        switch (call.Target!.Name.Text)
        {
            case "is_string" or "is_scalar" or "is_array" when call.Values[0] is not null:
                body.Guards.Note(
                    call.Node, new Vetting(subject, false) { Excluded = call.Target.Name.Text == "is_array" ? Kinds.Array : Kinds.String }
                );
                break;

            // A host is looked up before a request only to see where it leads.
            case "gethostbyname" or "gethostbynamel" or "dns_get_record" when TextChecks.UrlOfHost(body, subject) is { } url:
                body.Guards.DoubtHost(url);
                break;
        }
    }

    /// <summary>Text whose keyed hash has been verified was written by the program itself.</summary>
    private static Vetting[] Signed(BodyFlows body, Expr signature) =>
        body.Locals.Definition(signature) is FunctionCall { Callee: NameRef name } call
        && body.Analysis.Models.ForFunction(name.Global)?.Signs is { } position
        && body.Calls.ArgumentAt(call, position) is { } data
            ? [new Vetting(data, true)]
            : [];
}
