using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>Variables that outlive a call: superglobals, <c>global</c> and <c>static</c>.</summary>
internal static class Globals
{
    private static readonly PhpType InputKey = PhpType.Int.Or(PhpType.NonEmptyString),
        Argv = ArrayAtom.ListOf(PhpType.String, nonEmpty: true);
    private static readonly PhpType Input = ArrayAtom.Of(
        InputKey,
        PhpType.String.Or(ArrayAtom.Of(InputKey, PhpType.String.Or(ArrayAtom.Of(InputKey, PhpType.Mixed)), nonEmpty: true))
    );
    private static readonly PhpType Server = BuildServer(),
        Files = BuildFiles();

    public static PhpType? Superglobal(Checker c, Name name)
    {
        PhpType? type = name.Text switch
        {
            "_GET" or "_POST" or "_REQUEST" => Input,
            "_COOKIE" or "_ENV" => ArrayAtom.Of(PhpType.NonEmptyString, PhpType.String),
            "_SERVER" => Server,
            "_FILES" => Files,
            "_SESSION" or "GLOBALS" => ArrayAtom.Of(PhpType.NonEmptyString, PhpType.Mixed),
            _ => null,
        };
        return type is null ? null : Configured(c, name) ?? type;
    }

    /// <summary>What top-level code starts with.</summary>
    public static void Declare(Checker c)
    {
        foreach (Name name in c.Settings.Globals.Keys.Concat(["argv", "argc"]).Select(each => Name.Of(each)))
            c.Flow[c.Body.Places.Variable(name)] = new Binding(TypeOf(c, name));
        foreach (IAnalysisPack pack in c.Packs)
        {
            if (pack.VariablesOf(c.File, c.Settings) is not { } variables)
                continue;
            c.Body.HasUnknownVariables = !pack.KnowsAllVariablesOf(c.File);
            if (variables.GetValueOrDefault(Known.This)?.Single is InstanceAtom self)
                c.Body.Scope = c.Body.Scope with { Self = c.Codebase.FindClass(self.Class) };
            foreach ((Name name, PhpType type) in variables)
                c.Flow[c.Body.Places.Variable(name)] = new Binding(type);
        }
    }

    public static void Import(Checker c, GlobalStatement statement, InlineTags tags)
    {
        if (c.Body.Function is null)
            c.Report(IssueKind.InvalidGlobal, statement, "Top-level variables are global already");
        Effects.Require(c, Purity.Impure, IssueKind.ImpureGlobalVariable, statement, "use a global variable");
        foreach (Variable variable in statement.Variables.OfType<Variable>())
        {
            Place place = c.Body.Places.Variable(variable.Name);
            PhpType type = (c.Body.Function is null ? c.Flow[place]?.Type : null)
                ?? Tagged(c, variable.Name)
                ?? Configured(c, variable.Name)
                ?? c.TopLevelTypeOf(variable.Name)
                ?? TypeOf(c, variable.Name);
            Variables.Bind(c, place, tags.Override(c, variable, type, takesUnnamed: true));
        }
    }

    public static void DeclareStatics(Checker c, StaticStatement statement, InlineTags tags)
    {
        Effects.Require(
            c,
            Purity.Impure,
            IssueKind.ImpureStaticVariable,
            statement,
            "keep a static variable",
            finer: c.Settings.PsalmMajor < 7 && c.Body.AllowedPurity == Purity.MutatesSelf
        );
        foreach (StaticVariable each in statement.Variables)
        {
            Place place = c.Body.Places.Variable(each.Variable.Name);
            PhpType? initial = each.Default is null ? null : c.Check(each.Default);
            PhpType declared = tags.Override(c, each.Variable, PhpType.Mixed, takesUnnamed: true);
            if (!declared.IsMixed)
                c.Body.Constraints[place] = declared;
            if (initial is not null && !c.Types.Fits(initial, declared))
                c.Report(IssueKind.ReferenceConstraintViolation, each, $"{place} should be {declared}, but starts as {initial}");
            Variables.Bind(c, place, declared);
        }
    }

    /// <summary>The type that the function's docblock gives with <c>@global</c>.</summary>
    private static PhpType? Tagged(Checker c, Name name)
    {
        DocBlock doc = c.Body.Function?.Doc ?? DocBlock.Empty;
        foreach (DocTag tag in doc.All("global"))
        {
            DocReader reader = doc.Read(tag);
            TypeSyntax syntax = TypeParser.Parse(reader);
            if (reader.Variable() == name.Text)
                return new TypeResolver(c.Body.Scope, doc, new DocNotes()).Resolve(syntax)?.Unmarked(TypeMarks.FromDocblock);
        }
        return null;
    }

    private static PhpType TypeOf(Checker c, Name name) =>
        Configured(c, name)
        ?? name.Text switch
        {
            "argv" => Argv,
            "argc" => PhpType.PositiveInt,
            _ => PhpType.Mixed,
        };

    private static PhpType? Configured(Checker c, Name name) =>
        c.Settings.Globals.TryGetValue(name.Text, out string? written)
            ? new TypeResolver(c.Body.Scope, DocBlock.Empty, new DocNotes()).Read(DocReader.Of(ByteString.FromText(written)))
            : null;

    private static Field Optional(string key, PhpType type) => new(ArrayKey.Of(key), type, IsOptional: true);

    private static ArrayAtom BuildServer()
    {
        const string nonEmpty =
            "DOCUMENT_ROOT GATEWAY_INTERFACE HTTP_ACCEPT HTTP_ACCEPT_CHARSET HTTP_ACCEPT_ENCODING HTTP_ACCEPT_LANGUAGE HTTP_CONNECTION HTTP_HOST "
            + "HTTP_REFERER HTTP_USER_AGENT HTTP_X_FORWARDED_FOR PATH_INFO PHP_AUTH_USER PHP_SELF REMOTE_ADDR REMOTE_HOST REQUEST_METHOD REQUEST_URI "
            + "SCRIPT_FILENAME SCRIPT_NAME SERVER_ADDR SERVER_NAME SERVER_PORT SERVER_PROTOCOL SERVER_SOFTWARE";
        return new ArrayAtom(
            [
                .. nonEmpty.Split(' ').Select(key => Optional(key, PhpType.NonEmptyString)),
                Optional("HTTPS", PhpType.String),
                Optional("APP_DEBUG", PhpType.String.Or(PhpType.Bool)),
                Optional("QUERY_STRING", PhpType.String),
                Optional("argv", Argv),
                Optional("argc", PhpType.PositiveInt),
                Optional("REQUEST_TIME", PhpType.PositiveInt),
                Optional("REQUEST_TIME_FLOAT", PhpType.Float),
            ],
            PhpType.NonEmptyString,
            PhpType.String
        );
    }

    private static ArrayAtom BuildFiles()
    {
        // A form decides whether it uploads a list, so code that expects either is excused.
        static Field OneOrMany(string key, PhpType type) =>
            new(ArrayKey.Of(key), type.Or(ArrayAtom.ListOf(type, nonEmpty: true)).Marked(TypeMarks.Excused), IsOptional: false);
        return ArrayAtom.Of(
            PhpType.NonEmptyString,
            ArrayAtom.Shape([
                OneOrMany("name", PhpType.String),
                OneOrMany("type", PhpType.String),
                OneOrMany("tmp_name", PhpType.String),
                OneOrMany("full_path", PhpType.String),
                OneOrMany("size", PhpType.NonNegativeInt),
                OneOrMany("error", new IntAtom(0, 8)),
            ])
        );
    }
}
