using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>One value passed to one parameter. An unpacked argument gives several.</summary>
internal readonly record struct Passed(Argument Argument, PhpType Type, Parameter Parameter, int Position);

/// <summary>Pairs a call's arguments with a signature's parameters, and reports those left over on either side.</summary>
internal sealed class MatchedArguments
{
    private readonly Checker _c;
    private readonly Signature _signature;
    private readonly object _callee;
    private readonly bool _reports;
    private int _position;
    private bool _isOpenEnded,
        _sawName;

    public MatchedArguments(Checker c, CallSite site, Signature signature, object callee, bool reports)
    {
        (_c, _signature, _callee, _reports) = (c, signature, callee, reports);
        Values = new List<Passed>(site.Arguments.Length);
        foreach (Argument argument in site.Arguments)
        {
            if (argument.Unpack)
                Unpack(argument, c.TypeOf(argument.Value).Erased());
            else if (argument.Name is { } name)
                AddNamed(argument, name.Name, c.TypeOf(argument.Value));
            else
                AddPositional(argument, c.TypeOf(argument.Value));
        }
        if (reports)
            CheckCount(site);
    }

    public List<Passed> Values { get; }

    public IEnumerable<Expr> For(Name parameter) =>
        Values.Where(each => each.Parameter.Name == parameter && !each.Argument.Unpack).Select(each => each.Argument.Value);

    public bool Has(Parameter parameter)
    {
        foreach (Passed each in Values)
            if (ReferenceEquals(each.Parameter, parameter))
                return true;
        return false;
    }

    private void AddPositional(Argument argument, PhpType type)
    {
        if (_sawName && _reports && !argument.Unpack)
            _c.Report(IssueKind.InvalidNamedArgument, argument, "A positional argument cannot follow a named one");
        if (_signature.At(_position++) is { } parameter)
            Values.Add(new Passed(argument, type, parameter, _position));
    }

    private void AddNamed(Argument argument, Name name, PhpType type)
    {
        _sawName = true;
        Parameter? parameter = _signature.Find(name) ?? (_signature.Parameters is [.., { IsVariadic: true } rest] ? rest : null);
        bool repeated = parameter is { IsVariadic: false } && Values.Exists(each => each.Parameter == parameter && !each.Argument.Unpack);
        if (parameter is not null && !repeated)
            Values.Add(new Passed(argument, type, parameter, Array.IndexOf(_signature.Parameters, parameter) + 1));
        if (!_reports)
            return;
        if (parameter is null || repeated)
            _c.Report(
                IssueKind.InvalidNamedArgument,
                argument.Name?.Span ?? argument.Span,
                $"{_callee} has no parameter ${name}{(repeated ? " left to fill" : Hints.Parameter(_signature, name))}",
                _callee
            );
        else if (
            RefusesNames
            || (
                parameter.IsVariadic
                && _callee is FunctionSymbol { IsBuiltin: true, Owner: null, Name.Text: not ("call_user_func" or "forward_static_call") }
            )
        )
            _c.Report(IssueKind.NamedArgumentNotAllowed, argument.Value, $"{_callee} takes no named arguments", _callee, IsRefusedByClass);
    }

    private bool IsRefusedByClass => _callee is FunctionSymbol { IsBuiltin: false } function && !function.Doc.Has("no-named-arguments");

    private bool RefusesNames =>
        _callee is FunctionSymbol function && (function.Doc.Has("no-named-arguments") || function.Owner?.Doc.Has("no-named-arguments") == true);

    private void Unpack(Argument argument, PhpType type)
    {
        if (type.Single is ArrayAtom { IsShape: true } or ArrayAtom { IsEmpty: true })
        {
            var shape = (ArrayAtom)type.Single;
            foreach (Field field in shape.Fields)
            {
                _isOpenEnded |= field.IsOptional;
                if (field.Key.Text is { } name)
                    AddNamed(argument, Name.Of(name), field.Type);
                else
                    AddPositional(argument, field.Type);
            }
            if (shape.IsSealed)
                return;
            type = ArrayAtom.Of(shape.RestKey, shape.RestValue);
        }
        _isOpenEnded = true;
        PhpType values = type.Map(atom => Generics.Iterated(atom, _c.Symbols)?.Value ?? (atom.Kind == Kinds.Mixed ? PhpType.Mixed : PhpType.Never));
        if (_reports)
            CheckUnpackable(argument, type);
        if (values.IsNever)
            return;
        for (int i = _position; i < Math.Max(_signature.Parameters.Length, _position + 1); i++)
        {
            if (_signature.At(i) is { } parameter && (i == _position || !parameter.IsOptional || parameter.IsVariadic))
                Values.Add(new Passed(argument, values, parameter, i + 1));
        }
    }

    private void CheckUnpackable(Argument argument, PhpType type)
    {
        PhpType invalid = type.Where(atom => atom.Kind != Kinds.Mixed && Generics.Iterated(atom, _c.Symbols) is null);
        if (!invalid.IsNever)
            _c.Report(
                invalid.Equals(type) ? IssueKind.InvalidArgument : IssueKind.PossiblyInvalidArgument,
                argument.Value,
                $"Only an iterable can be unpacked, not {invalid}",
                _callee
            );
        PhpType keys = type.Map(atom => Generics.Iterated(atom, _c.Symbols)?.Key ?? PhpType.Never).Erased();
        if (keys.Has(~(Kinds.AnyKey | Kinds.Mixed)) || (!_c.Version.AtLeast(8, 0) && keys.IsOnly(Kinds.String)))
            _c.Report(IssueKind.InvalidArgument, argument.Value, $"Arguments cannot be unpacked from keys of type {keys}", _callee);
        else if (keys.Has(Kinds.AnyString | Kinds.ArrayKey) && RefusesNames)
            _c.Report(
                IssueKind.NamedArgumentNotAllowed,
                argument.Value,
                $"{_callee} takes no named arguments, and these keys may be strings",
                _callee,
                IsRefusedByClass || !keys.Has(Kinds.AnyString)
            );
    }

    private void CheckCount(CallSite site)
    {
        Parameter[] parameters = _signature.Parameters;
        Span span = site.CountSpan;
        if (
            _position > parameters.Length
            && !site.MayHaveExtras
            && _signature.At(_position) is null
            && _callee is not FunctionSymbol { Syntax.ReadsArguments: true }
            && !(_callee is FunctionSymbol function && function.Doc.Has("variadic"))
        )
        {
            // A @method tag often leaves parameters out, as does an extension that declares no types.
            bool isVague = _callee is FunctionSymbol { Owner: not null } and ({ Syntax: null } or { IsBuiltin: true, Signature.Return: null });
            _c.Report(IssueKind.TooManyArguments, span, $"{_callee} takes at most {parameters.Length} arguments, not {_position}", _callee, isVague);
        }
        if (_isOpenEnded)
            return;
        foreach (Parameter parameter in parameters)
        {
            if (parameter.IsOptional || Has(parameter))
                continue;
            _c.Report(IssueKind.TooFewArguments, span, $"{_callee} needs an argument for ${parameter.Name}", _callee);
            return;
        }
    }
}
