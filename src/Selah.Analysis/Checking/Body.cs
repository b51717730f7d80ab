using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>A loop or a switch, with the states that jump out of it.</summary>
internal sealed class JumpTarget(bool isLoop)
{
    public bool IsLoop { get; } = isLoop;
    public FlowState? Breaks { get; set; }
    public FlowState? Continues { get; set; }

    public int Round { get; set; }

    /// <summary>Something in this round was left for the next to work out.</summary>
    public bool OwesRound { get; set; }

    /// <summary>The variables that a <c>for</c> loop counts with.</summary>
    public Name[] Counters { get; init; } = [];
}

/// <summary>What a body does, gathered as it is checked.</summary>
internal sealed class Outcomes
{
    public Dictionary<Node, PhpType> Returns { get; } = [];
    public Dictionary<Node, (PhpType Key, PhpType Value)> Yields => field ??= [];
    public List<(PhpType Exception, Span Where)> Throws { get; set; } = [];
    public Purity Purity { get; set; }

    /// <summary>A <c>return</c> does not fit, but that is suppressed or a finer point, and so is its echo on the declaration.</summary>
    public bool HasExcusedReturn { get; set; }

    /// <summary>The states in which it returns; gathered only where by-reference values must be followed out.</summary>
    public FlowState? Exits { get; set; }
}

/// <summary>The function, closure or top-level code that is being checked.</summary>
internal sealed class Body(FunctionSymbol? function, TypeScope scope, InstanceAtom? thisType)
{
    private readonly Body? _outermost;

    public FunctionSymbol? Function { get; } = function;
    public TypeScope Scope { get; set; } = scope;

    /// <summary>Null where there is no <c>$this</c>.</summary>
    public InstanceAtom? This { get; } = thisType;
    public ClassSymbol? Self => Scope.Self;

    /// <summary>For a closure, the body that it stands in.</summary>
    public Body? Outer
    {
        get;
        init => (field, _outermost) = (value, value?._outermost ?? value);
    }
    public Purity AllowedPurity { get; init; } = Purity.Impure;

    /// <summary>What a <c>return</c> must give; null if anything will do.</summary>
    public PhpType? DeclaredReturn { get; init; }

    /// <summary>For a closure, what the code that takes it wants back.</summary>
    public PhpType? ExpectedReturn { get; set; }

    public bool KeepsExits { get; init; }

    public PlaceTable Places { get; } = new();
    public Outcomes Outcomes { get; } = new();
    public List<JumpTarget> JumpTargets { get; } = [];

    public Gotos Gotos => field ??= new();

    /// <summary>The last fixed point of each deeply nested loop.</summary>
    public Dictionary<Statement, FlowState> LoopHeads => field ??= [];

    /// <summary>For each open <c>try</c>, every binding made so far: an exception may leave any of them in force.</summary>
    public List<List<(Place, Binding)>> TryWrites { get; } = [];

    /// <summary>The types that by-reference parameters and typed statics must keep.</summary>
    public Dictionary<Place, PhpType> Constraints { get; } = [];

    /// <summary>Variables that other code may change at any time, so that no test of them is needless.</summary>
    public HashSet<Place> Volatile => field ??= [];

    /// <summary>What each call asserts if it turns out true or false.</summary>
    public Dictionary<Node, CallAssertion[]> PendingAssertions => field ??= [];

    /// <summary>For each <see cref="PlaceKind.Description"/>, the expression whose value the variable holds.</summary>
    public Dictionary<Place, Expr> Descriptions => field ??= [];

    /// <summary>Methods whose results an annotation has made claims about.</summary>
    public HashSet<Name> AssertedMethods => field ??= [];

    /// <summary>The classes, functions and constants that the code has tested for, with <c>function_exists</c> and the like.</summary>
    public HashSet<Name> SoughtNames { get; init; } = [];

    /// <summary>The variables whose first value was reported as of unknown type, until a guard vouches for it.</summary>
    public Dictionary<Place, Span>? UnvettedVariables { get; set; }

    /// <summary>The places that hold a path which the code has looked for on disk.</summary>
    public HashSet<Place>? CheckedPaths { get; set; }

    /// <summary>The files that it has looked for by a path that can be worked out.</summary>
    public HashSet<string>? CheckedFiles { get; set; }

    /// <summary>Where <c>$this</c> was first used without an object. Each later use only repeats that fault.</summary>
    public int? FirstStrayThis { get; set; }

    /// <summary>Those that were reported as never assigned.</summary>
    public HashSet<Place>? UndefinedVariables { get; set; }

    /// <summary>Variables may have come from somewhere unseen, such as <c>extract</c>.</summary>
    public bool HasUnknownVariables { get; set; }

    /// <summary>Psalm gives a body up at the first class that is missing, so any further one is a finer point.</summary>
    public Span? FirstMissingClass { get; set; }

    /// <summary>The code is checked only for its effect, and will be again. A trial holds none of its own, or they would multiply.</summary>
    public bool IsTrial { get; set; }

    /// <summary>How many calls the expression being checked is an argument of, at any depth.</summary>
    public int OpenArgumentLists { get; set; }

    /// <summary>The call of the statement being checked, if nothing takes its result.</summary>
    public Expr? Discarded { get; set; }

    /// <summary>The container of the element being assigned: fetching it is no use of its value.</summary>
    public Expr? BeingWritten { get; set; }

    /// <summary>Set by <c>@psalm-ignore-variable-method</c> or <c>-property</c> above the statement being checked.</summary>
    public UseKind? IgnoredComputedMembers { get; set; }

    public bool InLoop => JumpTargets.Exists(static target => target.IsLoop);
    public bool IsTrait => Scope.Declarer is { Form: ClassKind.Trait };

    /// <summary>The named function or method around it.</summary>
    public FunctionSymbol? Enclosing => (_outermost ?? this).Function;

    /// <summary>
    /// In a loop's first round a value may be missing only because nothing has assigned it yet. What is computed from it can then
    /// be <c>never</c>, so as not to widen later rounds; this promises that there will be one.
    /// </summary>
    public bool Postpone()
    {
        if (JumpTargets.Find(static target => target.Round == 1) is not { } loop)
            return false;
        return loop.OwesRound = true;
    }
}
