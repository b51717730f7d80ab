using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Taint;

/// <summary>The variables that a method leaves, for a template that has them without any include.</summary>
public static class LentVariables
{
    public static void Lend(BodyFlows body, FunctionSymbol method)
    {
        foreach (Name name in body.BoundNames)
            foreach (FlowNode write in body.WritesOf(name))
                GraphBuilder.Store(Cells.Lent(method, name), write);
    }

    public static void Borrow(BodyFlows body, FunctionSymbol method)
    {
        foreach (Variable each in body.Locals.Free)
            body.Bind(each.Name, body.Graph.Named(each, purpose: Purpose.Template).From(body.Graph.Load(Cells.Lent(method, each.Name))));
    }
}
