using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Taint;

/// <summary>
/// What is thrown reaches the <c>catch</c> clauses of its own body and of its direct callers. An exception of one of the project's own
/// classes also reaches every clause that names the class, however far away.
/// </summary>
internal sealed class ExceptionFlows(BodyFlows body)
{
    private static readonly Key Message = PathKeys.Element("\0message");

    private readonly List<TryStatement> _open = [];

    /// <summary>True if the call is one that stores or gives an exception's message.</summary>
    public static bool CarriesMessage(BodyFlows body, CallValues call, out FlowNode? result)
    {
        result = null;
        if (
            call is not { Target: { IsBuiltin: true, Name.Text: "__construct" or "getMessage", Owner: { } owner } target }
            || !owner.IsA(Known.Throwable.Folded)
        )
            return false;
        result = target.IsConstructor ? call.Values.FirstOrDefault().Under(Message) : call.This.At(Message);
        if (target.IsConstructor && call.Receiver is { } receiver)
            body.Writes.Add(receiver, result);
        return true;
    }

    public void Around(TryStatement attempt, Action walk)
    {
        if (attempt.Catches.Length > 0)
            _open.Add(attempt);
        walk();
        _open.Remove(attempt);
    }

    public void Throw(Throw thrown)
    {
        if (body.Values.Of(thrown.Exception) is not { } value)
            return;
        ClassSymbol[] classes = body.Values.ClassesOf(body.TypeOf(thrown.Exception));
        foreach (CatchClause clause in _open.SelectMany(attempt => attempt.Catches))
        {
            if (classes is not [var only] || Array.Exists(clause.Types, type => only.IsA(type.Resolved.Folded)))
                body.Graph.Gather(clause, Purpose.Caught).From(value);
        }
        body.Graph.Output(Ports.Thrown, value);
        foreach (ClassSymbol each in classes.SelectMany(symbol => symbol.Lineage.LookupOrder))
        {
            if (each is { File.Origin: SymbolOrigin.Project, Form: ClassKind.Class })
                GraphBuilder.Store(Cells.Thrown(each.Name), value);
        }
    }

    /// <summary>A clause for a class of the project gets its exceptions through that class's cell.</summary>
    public void Receive(FlowCall call)
    {
        if (_open.Count == 0)
            return;
        foreach (CatchClause clause in _open[^1].Catches)
        {
            if (!Array.TrueForAll(clause.Types, IsOwnClass))
                body.Graph.Gather(clause, Purpose.Caught).From(call.Output(Ports.Thrown));
        }
    }

    public void Catch(CatchClause clause)
    {
        _open.RemoveAll(attempt => attempt.Catches[0] == clause);
        if (clause.Variable is not { } variable)
            return;
        FlowNode caught = body.Graph.Gather(clause, Purpose.Caught);
        foreach (NameRef type in clause.Types.Where(IsOwnClass))
            caught.From(body.Graph.Load(Cells.Thrown(type.Resolved)));
        body.Writes.Assign(variable, caught);
    }

    private bool IsOwnClass(NameRef type) =>
        body.Analysis.Codebase.FindClass(type.Resolved) is { File.Origin: SymbolOrigin.Project, Form: ClassKind.Class };
}
