using System.Text.RegularExpressions;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Fixer;

/// <summary>Enters one file into the <see cref="ProjectIndex"/>.</summary>
internal sealed partial class Indexer : SyntaxWalker
{
    private const int ShortestStart = 3;

    private readonly ProjectIndex index;
    private readonly List<Node> path = [];
    private Scope scope;
    private ClassSymbol? self;

    public Indexer(ProjectIndex index, FileDeclarations file)
    {
        (this.index, scope) = (index, new Scope(index, file, null, null, null));
        index.Scopes[file] = [scope];
    }

    public static Name ShortName(Name name) => Name.Of(name.ShortText).Folded;

    /// <summary>Frameworks put a method after the class: <c>A::b</c>, <c>A@b</c>, <c>A[b]</c>.</summary>
    public static string ClassNameIn(string text) => text.TrimStart('\\').Split(':', '@', '[', ',')[0];

    /// <summary>The text that a string is sure to start with, or to end with.</summary>
    public static string LiteralEdge(Expr text, bool atEnd)
    {
        while (text is Binary { Operator: BinaryOperator.Concat } joined)
            text = atEnd ? joined.Right : joined.Left;
        if (text is Interpolation { Parts: [var first, ..] } whole)
            text = atEnd ? whole.Parts[^1] : first;
        return (text as StringLiteral)?.Value ?? "";
    }

    public override void Visit(Node node)
    {
        var (outerScope, outerSelf) = (scope, self);
        if (node is ClassDeclaration declaration)
            self = index.Codebase.ClassOf(scope.File, declaration);
        else if (node is FunctionStatement)
            self = null;
        else if (node is FunctionSyntax function)
            index.Scopes[scope.File].Add(scope = new Scope(index, scope.File, self, function, path[^1] as Closure));
        path.Add(node);
        NoteAccess(node);
        NoteName(node);
        VisitChildren(node);
        path.RemoveAt(path.Count - 1);
        (scope, self) = (outerScope, outerSelf);
    }

    private void NoteAccess(Node node)
    {
        switch (node)
        {
            case MethodCall call:
                NoteCall(call, call.Object, call.Name);
                break;
            case StaticCall call:
                NoteCall(call, call.Class, call.Name);
                break;
            case NewExpr made:
                index.Calls.Add(Known.Construct, new Access(scope, made, made.Class));
                NoteInspection(made, made.Class);
                break;
            case FunctionCall { Callee: NameRef name } call:
                index.Calls.Add(ShortName(name.Resolved), new Access(scope, call, null));
                NoteInspection(call, name);
                break;
            case ArrayLiteral { Items: [{ Key: null } receiver, { Key: null, Value: not StringLiteral } method] } pair
                when Touch.Of(path).Kind is TouchKind.Read or TouchKind.Pass:
                NoteCall(pair, receiver.Value, method.Value);
                break;
            case PropertyFetch fetch:
                NoteFetch(fetch, fetch.Object, fetch.Name);
                break;
            case StaticPropertyFetch fetch:
                NoteFetch(fetch, fetch.Class, fetch.Name);
                break;
            case Cast { To: CastKind.Array } cast:
                NoteReadOfAll(cast.Operand, ignoresVisibility: true);
                break;
            case ForeachStatement loop:
                index.BlindFetches.Add(
                    new Access(scope, loop.Subject, loop.Subject, new Touch(loop.ByReference ? TouchKind.Bind : TouchKind.Read, loop, false))
                );
                break;
        }
    }

    private void NoteCall(Expr call, Node receiver, Node name)
    {
        if (name is Identifier plain)
            index.Calls.Add(plain.Name.Folded, new Access(scope, call, receiver));
        else if (!IsDisowned("ignore-variable-method"))
            index.BlindCalls.Add(new Access(scope, call, receiver) { ComputedName = (Expr)name });
    }

    private void NoteFetch(Expr fetch, Node receiver, Node name)
    {
        var access = new Access(scope, fetch, receiver, Touch.Of(path));
        if (name is Identifier plain)
            index.Fetches.Add(plain.Name, access);
        else if (!IsDisowned("ignore-variable-property"))
            index.BlindFetches.Add(access with { ComputedName = (Expr)name });
    }

    /// <summary>The built-ins that go through the members of their first argument.</summary>
    private void NoteInspection(CallExpr call, Node callee)
    {
        if (callee is not NameRef name || call.Arguments is not [{ Value: var subject }, ..])
            return;
        switch (name.Global.Folded.Text)
        {
            case "get_object_vars" or "get_class_vars" or "json_encode" or "http_build_query" or "array_column" or "property_exists":
                NoteReadOfAll(subject, ignoresVisibility: false);
                break;
            case "serialize" or "var_export" or "var_dump" or "print_r" or "get_mangled_object_vars" or "arrayobject" or "arrayiterator":
                NoteReadOfAll(subject, ignoresVisibility: true);
                break;
            case "array_walk" or "array_walk_recursive":
                NoteWriteOfAll(call, subject);
                break;
            case "get_class_methods":
                index.BlindCalls.Add(new Access(scope, call, subject));
                break;
            case "reflectionclass" or "reflectionobject" or "reflectionproperty" or "reflectionmethod":
                index.BlindCalls.Add(new Access(scope, call, subject) { IgnoresVisibility = true });
                NoteWriteOfAll(call, subject);
                break;
        }
    }

    private void NoteWriteOfAll(CallExpr call, Expr subject) =>
        index.BlindFetches.Add(new Access(scope, call, subject, new Touch(TouchKind.Bind, call, false)) { IgnoresVisibility = true });

    private void NoteReadOfAll(Expr subject, bool ignoresVisibility) =>
        index.BlindFetches.Add(
            new Access(scope, (Expr)path[^1], subject, new Touch(TouchKind.Read, subject, false)) { IgnoresVisibility = ignoresVisibility }
        );

    private void NoteName(Node node)
    {
        switch (node)
        {
            case StringLiteral { Value: var text } when NameLike().IsMatch(text):
                string[] words = [.. Word().Matches(text).Select(word => word.Value)];
                index.Words.UnionWith(words);
                index.NamedClasses.Add(ClassNameIn(text));
                if (path[^2] is Interpolation or Binary { Operator: BinaryOperator.Concat } && words is [.., { Length: >= ShortestStart } last])
                    index.WordStarts.Add(last);
                break;
            case StringLiteral { Value: var text }:
                NoteGeneratedCode(text);
                break;
            case ClassConstantFetch { Class: NameRef name, Name: Identifier { Name.Folded.Text: "class" } }:
                index.NamedClasses.Add(new TypeScope(index.Codebase, scope.File, self).ClassNamed(name.Resolved).Text);
                break;
            case CallExpr call:
                NoteDouble(call);
                break;
            case AttributeSyntax attribute:
                index.NamedClasses.Add(attribute.Name.Resolved.Text);
                break;
            case Argument { Name: { } label }:
                index.ArgumentNames.Add(label.Name);
                break;
            case TraitAdaptation adaptation:
                index.Words.Add(adaptation.Method.Name.Text);
                break;
            case UseItem { Imports: ImportKind.Function } import when ShortName(import.Target) != import.Alias.Folded:
                index.Words.Add(ShortName(import.Target).Text);
                break;
            case GlobalStatement global:
                index.Globals.UnionWith(global.Variables.OfType<Variable>().Select(variable => variable.Name));
                index.HasComputedGlobals |= !Array.TrueForAll(global.Variables, each => each is Variable);
                break;
            case Variable { Name.Text: "GLOBALS" }:
                if (path[^2] is ArrayFetch { Index: StringLiteral key })
                    index.Globals.Add(Name.Of(key.Value));
                else
                    index.HasComputedGlobals = true;
                break;
            case Include include:
                index.IncludedEndings.Add(Path.GetFileName(LiteralEdge(include.Path, atEnd: true)));
                break;
        }
    }

    private void NoteGeneratedCode(string text)
    {
        foreach (var found in CodeFragment().Matches(text).Select(match => match.Groups))
        {
            var name = found["name"].Value;
            if (found["declares"].Success)
                index.GeneratedMethods.Add(Name.Of(name).Folded);
            else if (found["extends"].Success)
                index.GeneratedParents.Add(ShortName(Name.Of(name)));
            else
                index.Words.Add(name);
        }
    }

    private void NoteDouble(CallExpr call)
    {
        var callee = (call as MethodCall)?.Name ?? (call as StaticCall)?.Name ?? (call as FunctionCall)?.Callee;
        if (((callee as Identifier)?.Name ?? (callee as NameRef)?.Global) is { } maker && MakesDouble().IsMatch(maker.Text))
            index.Doubles.AddRange(call.Arguments.Select(argument => (scope, argument.Value)));
    }

    /// <summary>The author vouches that a computed name here reaches nothing that is otherwise unused.</summary>
    private bool IsDisowned(string tag) =>
        path.SelectMany(node => (node as Statement)?.Docs ?? (node is FunctionSyntax { Doc: { } doc } ? [doc] : []))
            .Any(comment => scope.File.Read(comment).Has(tag));

    [GeneratedRegex(@"^[\w\\:@\[\],.\x80-\xff]+$")]
    private static partial Regex NameLike();

    [GeneratedRegex(@"[\w\x80-\xff]+")]
    private static partial Regex Word();

    [GeneratedRegex(@"(?<declares>\bfunction\s+&?)(?<name>\w+)|(?<extends>\bextends\s+)(?<name>[\w\\]+)|(->|::\$?)(?<name>\w+)|(?<name>\b\w+)\(")]
    private static partial Regex CodeFragment();

    [GeneratedRegex("mock|stub|spy|prophesize|double", RegexOptions.IgnoreCase)]
    private static partial Regex MakesDouble();
}
