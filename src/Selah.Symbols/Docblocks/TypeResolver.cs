using System.Globalization;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Symbols;

/// <summary>Gives a docblock type its meaning. A type with any fault in it is noted and counts as not written.</summary>
public sealed class TypeResolver(TypeScope scope, DocBlock doc, DocNotes notes)
{
    private DocProblem? _problem;

    /// <summary>Within angle brackets, where a parameter may stand for the type of its argument.</summary>
    internal bool InsideType { get; set; }

    internal TypeScope Scope { get; set; } = scope;

    /// <summary>Whether the classes in its types have to exist. Those of an assertion need not, until it is applied.</summary>
    internal bool NotesTypes { get; init; } = true;

    public PhpType? Read(DocReader reader, string mayBeFollowedBy = "") => Resolve(TypeParser.Parse(reader, mayBeFollowedBy));

    public PhpType? Resolve(TypeSyntax syntax, DocFault malformed = DocFault.Malformed)
    {
        _problem = null;
        PhpType type = Part(syntax);
        if (_problem is null && NotesTypes)
            notes.Add(type, syntax.Span);
        if (_problem is not null)
        {
            notes.Add(
                _problem.Fault switch
                {
                    DocFault.Malformed => malformed,
                    DocFault.UnknownConstant when syntax.Text.EndsWith("-of", StringComparison.Ordinal) => DocFault.UnresolvableConstant,
                    var other => other,
                },
                syntax.Span,
                _problem.Message
            );
        }

        return _problem is null ? type : null;
    }

    internal PhpType Fail(string message, DocFault fault = DocFault.Malformed)
    {
        _problem ??= new DocProblem(fault, default, message);
        return PhpType.Mixed;
    }

    internal PhpType Part(TypeSyntax syntax)
    {
        Recursion.Guard();
        return (
            syntax.Form switch
            {
                TypeForm.Named => syntax.Parts.Length == 0 ? Word(syntax.Text) : GenericTypes.Resolve(syntax, this),
                TypeForm.Number => Number(syntax.Text),
                TypeForm.String => PhpType.Of(syntax.Text),
                TypeForm.Variable => syntax.Text == Known.This.Text ? Word("static")
                : Scope.Function is { } owner && InsideType ? new TemplateAtom(Name.Of("$" + syntax.Text), owner, PhpType.Object)
                : Fail($"a type must come before ${syntax.Text}", DocFault.MissingType),
                TypeForm.Constant => Constant(syntax.Text),
                TypeForm.Union => PhpType.Union(syntax.Parts.Select(Part)),
                TypeForm.Intersection => syntax.Parts.Select(Part).Aggregate(Intersect),
                TypeForm.Nullable => Part(syntax.Parts[0]).Or(PhpType.Null),
                TypeForm.ArrayOf => ArrayAtom.Of(PhpType.ArrayKey, Part(syntax.Parts[0])),
                TypeForm.Offset => Derive(Derivation.Offset, Part(syntax.Parts[0]), Part(syntax.Parts[1])),
                TypeForm.Shape => ShapeTypes.Resolve(syntax, this),
                TypeForm.Callable => Callable(syntax),
                TypeForm.Conditional => Conditional(syntax.Parts),
                TypeForm.Covariant => Part(syntax.Parts[0]).Marked(TypeMarks.Covariant),
                TypeForm.Contravariant => Part(syntax.Parts[0]).Marked(TypeMarks.Contravariant),
                _ => Fail(syntax.Form == TypeForm.Error ? syntax.Text : "a bound is not allowed here"),
            }
        ).Marked(TypeMarks.FromDocblock);
    }

    internal PhpType Derive(Derivation how, params PhpType[] operands) =>
        how >= Derivation.PropertiesOf ? new DerivedAtom(how, operands) : Derivations.Evaluate(new DerivedAtom(how, operands), Scope.Codebase);

    internal Name ClassName(string written) =>
        written.ToLowerInvariant() is "self" or "static" or "parent" ? Scope.ClassNamed(Name.Of(written).Folded) : doc.Scope.ResolveClass(written);

    internal PhpType Word(string word)
    {
        if (Scope.FindTemplate(word) is { } template)
            return template;
        // No class can have such a name.
        if (word is ['\\', .. var bare] && NativeTypes.Keyword(bare) is { } reserved)
            return reserved;
        if (KeywordTypes.Find(word) is { } keyword && !(word is "resource" or "numeric" or "number" && doc.Scope.ImportsClass(word)))
            return keyword;
        if ((Scope.Declarer?.Aliases.ByName.GetValueOrDefault(word) ?? Scope.File.Aliases.ByName.GetValueOrDefault(word)) is { } alias)
            return Expand(alias, Scope.Declarer);
        if (word.Contains('-', StringComparison.Ordinal))
            return Fail($"{word} is not a known type");
        Name name = ClassName(word);
        if (Scope.Codebase.FindGlobalAlias(word) is { } global && Scope.Codebase.FindClass(name) is null)
            return Expand(global, Scope.Declarer);
        return name.Folded == Known.Closure.Folded
            ? PhpType.Closure
            : new InstanceAtom(name) { IsStatic = word.Equals("static", StringComparison.OrdinalIgnoreCase) };
    }

    /// <summary>What an alias stands for; <c>mixed</c> if its definition is faulty, which is reported where that stands.</summary>
    public PhpType Expand(TypeAlias alias, ClassSymbol? home)
    {
        Recursion.Guard();
        if (Scope.Expanding.Contains(alias))
            return Fail("the alias is defined in terms of itself");
        var inner = new TypeResolver(
            Scope with
            {
                Self = home,
                Declarer = home,
                File = home?.File ?? Scope.File,
                Expanding = [.. Scope.Expanding, alias],
            },
            alias.Doc,
            new DocNotes()
        );
        PhpType type =
            alias.Definition is not null ? inner.Part(alias.Definition)
            : Scope.Codebase.FindClass(alias.From!) is { } source && source.Aliases.ByName.GetValueOrDefault(alias.Original!) is { } original
                ? inner.Expand(original, source).Marked(TypeMarks.Imported)
            : PhpType.Mixed;
        if (Scope.Expanding.Count > 0)
            _problem ??= inner._problem;
        return inner._problem is null ? type : PhpType.Mixed;
    }

    private PhpType Number(string text)
    {
        text = text.Replace("_", "", StringComparison.Ordinal);
        return long.TryParse(text, CultureInfo.InvariantCulture, out long whole) ? PhpType.Of(whole)
            : StringAtom.ParseNumber(text) is { } real ? PhpType.Of(real)
            : Fail($"{text} is not a number");
    }

    private PhpType Constant(string text)
    {
        string[] halves = text.Split("::");
        if (halves[1] == "class" && Scope.FindTemplate(halves[0]) is { } template)
            return new ClassStringAtom(template, IsExact: true);
        Name className = ClassName(halves[0]);
        if (halves[1] == "class")
            return halves[0] == "static" ? new ClassStringAtom(new InstanceAtom(className) { IsStatic = true }) : ClassStringAtom.Exactly(className);
        if (Scope.Codebase.FindClass(className) is not { } owner)
            return Fail($"the class {className} does not exist", DocFault.UnknownClass);
        PhpType[] values =
        [
            .. owner
                .AllConstants.Where(constant =>
                    System.IO.Enumeration.FileSystemName.MatchesSimpleExpression(halves[1], constant.Name.Text, ignoreCase: false)
                )
                .Select(constant => constant.ValueType),
        ];
        return values.Length > 0 ? PhpType.Union(values) : Fail($"{className} has no constant {halves[1]}", DocFault.UnknownConstant);
    }

    private PhpType Intersect(PhpType a, PhpType b)
    {
        if (a.Single is ArrayAtom left && b.Single is ArrayAtom right)
            return ShapeTypes.Intersect(left, right, this);
        if (a.Single is InstanceAtom plain && b.Single is InstanceAtom { IsStatic: true } late && plain.Is(late.Class.Folded))
            return plain with { IsStatic = true };
        return a.Map(x =>
            b.Map(y =>
                (x, y) switch
                {
                    (IntersectableAtom first, IntersectableAtom or CallableAtom) => first.And(y),
                    (CallableAtom, IntersectableAtom second) => second.And(x),
                    (StringAtom { Value: null } first, StringAtom { Value: null } second) => new StringAtom(first.Traits | second.Traits),
                    (ClassStringAtom, StringAtom { Value: null }) or (CallableAtom, ArrayAtom or StringAtom) => x,
                    _ => Fail("only objects, or only array shapes, can be intersected"),
                }
            )
        );
    }

    private PhpType Callable(TypeSyntax syntax)
    {
        if (KeywordTypes.Callable(syntax.Text) is not { } callable)
            return Fail($"{syntax.Text} cannot have a signature");
        return callable with
        {
            Parameters = syntax
                .Parts.Where(part => part.Form == TypeForm.Parameter)
                .Select(part => new CallableParameter(Part(part.Parts[0]), part.IsOptional, part.IsVariadic, part.ByReference)
                {
                    Name = part.Text == "" ? null : Name.Of(part.Text),
                })
                .ToArray(),
            Return = syntax.Parts is [.., { Form: not TypeForm.Parameter } result] ? Part(result) : PhpType.Mixed,
        };
    }

    private PhpType Conditional(TypeSyntax[] parts)
    {
        PhpVersion version = Scope.Codebase.Settings.PhpVersion;
        PhpType subject = parts[0] switch
        {
            { Form: TypeForm.Variable, Text: not "this" and var name } when Scope.Function is { } function => new TemplateAtom(
                Name.Of("$" + name),
                function,
                PhpType.Mixed
            ),
            { Text: "PHP_MAJOR_VERSION" } => PhpType.Of(version.Major),
            { Text: "PHP_VERSION_ID" } => PhpType.Of((version.Major * 10000) + (version.Minor * 100)),
            var other => Part(other),
        };
        PhpType tested = Part(parts[1]);
        return new DerivedAtom(Derivation.Conditional, [subject.Unmarked(TypeMarks.FromDocblock), tested, Outcome(parts[2]), Outcome(parts[3])]);

        PhpType Outcome(TypeSyntax syntax) => syntax.Form == TypeForm.Variable && syntax.Text == parts[0].Text ? subject : Part(syntax);
    }
}
