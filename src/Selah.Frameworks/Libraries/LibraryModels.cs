using Selah.Symbols;
using Selah.Syntax;
using Selah.Taint;

namespace Selah.Frameworks;

/// <summary>Libraries that any project may use. A Markdown converter is harmless only in its safe mode, which a table cannot state.</summary>
internal sealed class LibraryModels : ITaintPack
{
    private static readonly Name Parsedown = Name.Of("parsedown"),
        CommonMark = Name.Of(@"League\CommonMark\MarkdownConverter").Folded,
        Str = Illuminate.Of(@"Support\Str"),
        Stringable = Illuminate.Of(@"Support\Stringable");

    public void AddModels(ModelTable table) => table.Load(Framework.Resource("libraries.models"));

    public bool Call(BodyFlows body, CallValues call, out FlowNode? result)
    {
        result = null;
        if (call is not { Class: { } owner, Name.Folded.Text: var name } || !Converts(owner, name))
            return false;
        if ((owner.IsA(Stringable) ? call.This : call.Values.FirstOrDefault()) is not { } text)
            return false;

        // The mode is set where the converter is made, which may be anywhere in the class that uses it, or out of sight.
        bool isKept = call.Receiver is PropertyFetch or MethodCall && body.Body.Self?.File == body.Body.File;
        Node[] code = isKept ? body.Body.Self!.Syntax.Members : body.Body.Statements;
        List<Expr> around = code.Find<Expr>();
        bool isInjected = isKept && !around.Exists(each => each is NewExpr { Class: NameRef made } && owner.IsA(made.Resolved.Folded));
        FlowNode? html = around.Exists(TurnsSafeModeOn)
            ? text.AsText().Keep(~(TaintKinds.Html | TaintKinds.HasQuotes))
            : text.AsText().Doubted(isInjected ? Doubt.Unseen : Doubt.None, TaintKinds.Html | TaintKinds.HasQuotes);
        result = body.Graph.HandedOn(call.Node, call.Name, html);
        return true;
    }

    private static bool Converts(ClassSymbol owner, string method) =>
        method switch
        {
            "text" or "line" or "parse" or "convert" or "converttohtml" => owner.IsA(Parsedown) || owner.IsA(CommonMark),
            "markdown" or "inlinemarkdown" => owner.IsA(Str) || owner.IsA(Stringable),
            _ => false,
        };

    private static bool TurnsSafeModeOn(Expr expr) =>
        expr is MethodCall call
            ? call.CalledName() is "setsafemode" or "setmarkupescaped" && call.At(0) is not ConstantFetch { Name.Global.Folded.Text: "false" }
            : expr.Entry("html_input") is { } mode
                && mode is not (StringLiteral { Value: "allow" } or ClassConstantFetch { Name: Identifier { Name.Text: "ALLOW" } });
}
