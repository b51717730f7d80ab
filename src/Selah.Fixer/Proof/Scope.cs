using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Fixer;

/// <summary>A function, a closure or a file's top-level code, and what PHP itself guarantees about its variables.</summary>
internal sealed class Scope(ProjectIndex index, FileDeclarations file, ClassSymbol? self, FunctionSyntax? function, Closure? closure)
{
    private const int MostRounds = 12;

    private readonly HashSet<Variable> references = [];
    private readonly Dictionary<Expr, PhpType> types = [];
    private Dictionary<Variable, PhpType>? written;
    private bool isSettling;
    private bool isUnsettled;

    public Codebase Codebase => index.Codebase;
    public FileDeclarations File => file;
    public ClassSymbol? Self => self;
    public FunctionSyntax? Function => function;
    public VariableFlow Flow => field ??= new VariableFlow(function is null ? file.Tree.Statements : function.Body ?? [], function, closure);

    /// <summary>The class that <c>self</c> is sure to mean. A closure can be bound to another.</summary>
    public ClassSymbol? BoundClass => closure is null ? self : null;

    private static bool IsSuperglobal(Name name) =>
        name.Text is "GLOBALS" or "_GET" or "_POST" or "_COOKIE" or "_FILES" or "_SERVER" or "_ENV" or "_REQUEST" or "_SESSION";

    public PhpType TypeOf(Expr expr)
    {
        Recursion.Guard();
        return isSettling ? RuntimeTypes.Of(this, expr) : types.GetValueOrDefault(expr) ?? (types[expr] = RuntimeTypes.Of(this, expr));
    }

    /// <summary>What the variable holds just before this occurrence takes effect.</summary>
    public PhpType Held(Variable variable)
    {
        if (variable.Name == Known.This)
            return BoundClass is { } owner ? new InstanceAtom(owner.Name) { IsStatic = true } : PhpType.Mixed;
        if (IsShared(variable))
            return PhpType.Mixed;
        var before = Flow.Occurrences[variable].Before;
        var type = PhpType.Union(before.Writes.Select(write => written!.GetValueOrDefault(write, PhpType.Never)));
        if (before.MayBeUnset)
            type = type.Or(function is null || closure is { IsArrow: true } ? PhpType.Mixed : PhpType.Null);
        return before.Shares.Any(references.Contains) ? RuntimeTypes.AfterElementWrite(type) : type;
    }

    /// <summary>Whether other code may see or change the variable at this occurrence.</summary>
    public bool IsShared(Variable variable)
    {
        Settle();
        return isUnsettled
            || Flow.IsOpaque
            || IsSuperglobal(variable.Name)
            || (function is null && index.IsSharedGlobal(variable.Name))
            || !Flow.Occurrences.TryGetValue(variable, out var occurrence)
            || occurrence.Before.Shares.Any(share => references.Contains(share) && !Flow.Occurrences[share].Touch.IsElement);
    }

    public bool IsReference(Touch touch) =>
        touch.Kind == TouchKind.Bind || (touch.Kind == TouchKind.Pass && this.MayTakeByReference((CallExpr)touch.By, touch.Argument!));

    // Writes depend on each other through loops, as do receivers and what they take by reference, so both grow until nothing changes.
    private void Settle()
    {
        if (written is not null)
            return;
        (written, isSettling) = ([], true);
        var writes = Flow.Occurrences.Where(each => each.Value.Touch.Kind != TouchKind.Read).ToArray();
        var hasGrown = true;
        for (var round = 0; hasGrown && round < MostRounds; round++)
        {
            hasGrown = false;
            foreach (var (variable, (touch, _)) in writes)
            {
                if (touch.Kind is TouchKind.Pass or TouchKind.Bind)
                {
                    hasGrown |= IsReference(touch) && references.Add(variable);
                    continue;
                }
                var old = written.GetValueOrDefault(variable, PhpType.Never);
                var type = old.Or(touch.IsElement ? RuntimeTypes.AfterElementWrite(Held(variable)) : ValueOf(touch));
                hasGrown |= !type.Equals(old);
                written[variable] = type;
            }
        }
        (isUnsettled, isSettling) = (hasGrown, false);
    }

    private PhpType ValueOf(Touch write) =>
        write.By switch
        {
            ParameterSyntax { IsVariadic: true } => PhpType.Array,
            ParameterSyntax { Type: { } hint } parameter => RuntimeTypes
                .Declared(hint, new TypeScope(Codebase, file, BoundClass))
                .Or(parameter.Default is ConstantFetch { Name.Resolved.Text: "null" } ? PhpType.Null : PhpType.Never),
            Expr assignment when write.Kind == TouchKind.Assign => TypeOf(assignment),
            _ => PhpType.Mixed,
        };
}
