using System.Text.Json.Nodes;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Workspace;

/// <summary>Answers a worker's questions about declarations and types.</summary>
/// <param name="file">The one being checked, whose anonymous classes and closures can be asked about too.</param>
internal sealed class CodebaseAnswers(Project project, Codebase codebase, FileDeclarations file)
{
    private readonly Subtyping subtyping = new(codebase);

    public TypeReader Types { get; } = new(codebase, file);

    public JsonNode? Answer(string question, JsonNode asked) =>
        question switch
        {
            "class" => ClassOf(asked) is { } symbol ? StorageFacts.Of(symbol) : null,
            "members" => ClassOf(asked) is { } symbol ? StorageFacts.MembersOf(symbol) : null,
            "method" => ClassOf(asked)?.FindMethod(asked.NameAt("method")!) is { } method ? StorageFacts.Of(method) : null,
            "function" => codebase.FindFunction(asked.NameAt("name")!) is { } function ? StorageFacts.Of(function) : null,
            "declared" => DeclaredAt(asked.Range()) is { } declared ? StorageFacts.Of(declared) : null,
            "constant" => TypeWriter.Write(codebase.FindConstant(asked.NameAt("name")!)?.ValueType),
            "classes" => new JsonObject { ["names"] = Json.Texts(ProjectClasses()) },
            "source" => Source((string)asked["path"]!),
            "parse" => TypeWriter.Write(Types.Parse(asked.Bytes("text")!, Types.Templates(asked))),
            "combine" => TypeWriter.Write(Types.Read(asked["given"])),
            "intersect" or "compare" => Relate(question, asked, Types.Read(asked["given"])!, Types.Read(asked["wanted"])!),
            "iterate" => Types.Read(asked["given"])!.Single is { } atom && Generics.Iterated(atom, codebase) is var (key, value)
                ? new JsonObject { ["key"] = TypeWriter.Write(key), ["value"] = TypeWriter.Write(value) }
                : null,
            "callable" => Types.Read(asked["given"])!.Single is { } callable ? TypeWriter.Write(codebase.SignatureOf(callable)) : null,
            _ => null,
        };

    private JsonObject? Relate(string question, JsonNode asked, PhpType given, PhpType wanted)
    {
        if (question == "intersect")
            return TypeWriter.Write(subtyping.Intersect(given, wanted));
        given = given.Without((asked.Flag("ignoresNull") ? Kinds.Null : 0) | (asked.Flag("ignoresFalse") ? Kinds.False : 0));
        var widensInts = asked.Flag("widensInts") && wanted.Atoms.Contains(FloatAtom.Any);
        return new JsonObject
        {
            ["fits"] = subtyping.IsSubtype(widensInts ? given.Without(Kinds.Int) : given, wanted),
            ["mayFit"] = wanted.HasMixed || given.Atoms.Any(atom => subtyping.IsSubtype(atom, wanted)),
            ["overlaps"] = subtyping.Overlaps(given, wanted),
        };
    }

    private JsonObject Source(string path) =>
        new()
        {
            ["text"] = Convert.ToBase64String(codebase.FindFile(path)?.Source.Bytes ?? (Disk.IsFile(path) ? Disk.Read(path) : [])),
            ["isInProject"] = project.Config.ProjectFiles.Contains(path),
        };

    private IEnumerable<ClassSymbol> ProjectClasses() =>
        codebase.Files.Where(each => each.Origin == SymbolOrigin.Project).SelectMany(ClassesIn).Where(each => !each.IsAnonymous);

    private IEnumerable<ClassSymbol> ClassesIn(FileDeclarations home) => home.Tree.Classes.Select(syntax => codebase.ClassOf(home, syntax));

    private ClassSymbol? ClassOf(JsonNode asked) =>
        asked.NameAt("name") is { } name ? codebase.FindClass(name) ?? ClassesIn(file).FirstOrDefault(each => each.Name.Folded == name.Folded) : null;

    private FunctionSymbol? DeclaredAt(Span span)
    {
        var around = file.Tree.Statements.Find<Node>(node => node.Start < span.End && span.End <= node.End);
        if (around.OfType<FunctionSyntax>().FirstOrDefault(each => each.Span == span) is not { } syntax)
            return null;
        var self = ClassesIn(file).Where(each => each.Syntax.Span.Contains(span.Start)).MaxBy(each => each.Syntax.Start);
        return self?.Members.Methods.Values.FirstOrDefault(method => method.Syntax == syntax)
            ?? (syntax.Name is null
                ? new FunctionSymbol(syntax, self is null ? new TypeScope(codebase, file, null) : TypeScope.Of(self))
                {
                    Modifiers = around.OfType<Closure>().Any(each => each.IsStatic && each.Function == syntax) ? Modifiers.Static : 0,
                }
                : codebase.FunctionOf(file, syntax));
    }
}
