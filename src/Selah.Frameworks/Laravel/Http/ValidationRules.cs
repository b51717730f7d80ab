using Selah.Symbols;
using Selah.Syntax;
using Selah.Taint;

namespace Selah.Frameworks;

/// <summary>The kinds of taint that each field can still carry once a set of validation rules has passed.</summary>
internal sealed class ValidationRules
{
    private const int MostIndirections = 6;

    private readonly TaintAnalysis _analysis;
    private readonly ClassSymbol? _self;
    private readonly Dictionary<string, ulong> _fields = [];

    private ValidationRules(TaintAnalysis analysis, ClassSymbol? self) => (_analysis, _self) = (analysis, self);

    /// <summary>False if there may be rules for more fields than are known here.</summary>
    public bool IsComplete { get; private set; } = true;

    public static ValidationRules At(BodyFlows body, Expr rules)
    {
        var read = new ValidationRules(body.Analysis, body.Body.Self);
        read.Add(body.Locals.Definition(rules), body.Body.File, depth: 0);
        return read;
    }

    public static ValidationRules Of(ClassSymbol formRequest, TaintAnalysis analysis)
    {
        var read = new ValidationRules(analysis, formRequest);
        read.AddReturnedBy(formRequest.FindMethod(Name.Of("rules")), depth: 0);
        return read;
    }

    /// <summary>For a dotted path; null if no rule is for that very field.</summary>
    public ulong? KindsOf(string path) =>
        _fields
            .Where(field => Matches(field.Key.Split('.'), path.Split('.')))
            .Aggregate((ulong?)null, (kinds, field) => (kinds ?? TaintKinds.Input) & field.Value);

    /// <summary>The next segments of the fields below a path, which is empty for the top.</summary>
    public IEnumerable<string> Children(string path)
    {
        string[] parent = path == "" ? [] : path.Split('.');
        return _fields
            .Keys.Select(field => field.Split('.'))
            .Where(field => field.Length > parent.Length && Matches(field[..parent.Length], parent))
            .Select(field => field[parent.Length])
            .Distinct();
    }

    private static bool Matches(string[] pattern, string[] path) =>
        pattern.Length == path.Length && pattern.Zip(path).All(pair => pair.First == "*" || pair.First == pair.Second);

    /// <summary>With several returns, a field is safe only as far as each of them makes it so.</summary>
    private void AddReturnedBy(FunctionSymbol? method, int depth, string? key = null)
    {
        List<ValidationRules> branches = [];
        foreach (Expr value in method?.ReturnedValues() ?? [])
        {
            branches.Add(new ValidationRules(_analysis, _self));
            Expr returned = new Locals(method!.Syntax!.Body!).Definition(value);
            branches[^1].Add(key is null ? returned : returned.Entry(key), method.File, depth + 1);
        }
        IsComplete &= branches.Count > 0 && branches.TrueForAll(branch => branch.IsComplete);
        foreach (string field in branches.SelectMany(branch => branch._fields.Keys))
            _fields[field] = branches.Aggregate(0UL, (kinds, branch) => kinds | branch._fields.GetValueOrDefault(field, TaintKinds.Input));
    }

    private void Add(Expr? rules, FileDeclarations file, int depth, string? key = null)
    {
        Recursion.Guard();
        switch (depth > MostIndirections ? null : rules)
        {
            case ArrayLiteral when key is not null:
                Add(rules.Entry(key), file, depth + 1);
                break;
            case ArrayLiteral list:
                foreach ((string field, Expr value) in list.Entries())
                    _fields[field] = Remaining(value, file);
                IsComplete &= list.Entries().Count() == list.Items.Length;
                break;
            case ArrayFetch { Index: StringLiteral index } fetch when key is null:
                Add(fetch.Array, file, depth + 1, index.Value);
                break;
            case PropertyFetch { Object: Variable { Name.Text: "this" }, Name: Identifier name } when _self?.FindProperty(name.Name) is { } property:
                Add(property.Default, property.File, depth + 1, key);
                break;
            case ClassConstantFetch { Class: NameRef { Resolved.Text: "self" or "static" }, Name: Identifier name }
                when _self?.FindConstant(name.Name) is { } constant:
                Add(constant.Value, constant.File, depth + 1, key);
                break;
            case MethodCall { Object: Variable { Name.Text: "this" }, Name: Identifier name }:
                AddReturnedBy(_self?.FindMethod(name.Name), depth, key);
                break;
            case FunctionCall call when call.CalledName() == "array_merge" && key is null:
                foreach (Argument each in call.Arguments)
                    Add(each.Value, file, depth + 1);
                break;
            default:
                IsComplete = false;
                break;
        }
    }

    private ulong Remaining(Expr rules, FileDeclarations file)
    {
        string[] named =
        [
            .. rules
                .Items()
                .SelectMany(rule =>
                    Leading(rule) is not { } text ? []
                    : rules is ArrayLiteral ? [text]
                    : text.Split('|')
                ),
        ];

        // An excluded field skips its other rules, and is still in the request.
        if (Array.Exists(named, rule => rule.StartsWith("exclude", StringComparison.Ordinal)))
            return TaintKinds.Input;
        return TaintKinds.Input
            & ~named.Select(RemovedBy).Concat(rules.Items().Select(rule => RemovedBy(rule, file))).Aggregate(0UL, (all, kinds) => all | kinds);
    }

    private static string? Leading(Expr rule)
    {
        Recursion.Guard();
        return rule switch
        {
            Binary { Operator: BinaryOperator.Concat } joined => Leading(joined.Left),
            Interpolation { Parts: [var first, ..] } => first.Text(),
            _ => rule.Text(),
        };
    }

    private ulong RemovedBy(Expr rule, FileDeclarations file)
    {
        if (rule is Closure closure)
            return AnnotatedModels.EscapedBy(file.Read(closure.Function.Doc), _analysis.Kinds);
        CallExpr? maker = rule.Chain().LastOrDefault();
        if (((maker as NewExpr)?.Class ?? (maker as StaticCall)?.Class) is not NameRef { Resolved: var name })
            return 0;
        if (name.Text == @"Illuminate\Validation\Rule")
            return RemovedBy(maker!.CalledName());
        if (name.Text.StartsWith(@"Illuminate\Validation\Rules\", StringComparison.Ordinal))
            return RemovedBy(name.Folded.Text.Split('\\')[^1]);
        return _analysis.Codebase.FindClass(name) is { } custom ? AnnotatedModels.EscapedBy(custom.Doc, _analysis.Kinds) : 0;
    }

    private ulong RemovedBy(string rule) =>
        rule.Trim().Split(':', 2) switch
        {
            ["integer" or "int" or "numeric" or "decimal" or "digits" or "digits_between" or "multiple_of", ..] => ~TaintKinds.OfNumbers,
            [
                "boolean"
                or "bool"
                or "accepted"
                or "declined"
                or "in"
                or "enum"
                or "uuid"
                or "ulid"
                or "date"
                or "date_format"
                or "timezone"
                or "hex_color"
                or "mac_address"
                or "file"
                or "image"
                or "imagefile"
                or "mimes"
                or "mimetypes",
                ..,
            ] => TaintKinds.All,

            // A plain word can still name a function or a class.
            ["alpha" or "alpha_num" or "alpha_dash", ..] => ~(TaintKinds.Callable | TaintKinds.OfNumbers),
            ["regex", var pattern] when Pattern.Parse(pattern) is { } parsed => ~(
                parsed.KindsLeftByMatch | TaintKinds.Callable | TaintKinds.OfNumbers
            ),
            ["ip" or "ipv4" or "ipv6", ..] => ~TaintKinds.Ssrf,
            ["email", ..] => TaintKinds.Header | _analysis.Kinds.Parse("cookie"),
            _ => 0,
        };
}
