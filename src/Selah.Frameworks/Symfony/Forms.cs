using Selah.Symbols;
using Selah.Syntax;
using Selah.Taint;

namespace Selah.Frameworks;

/// <param name="Kinds">What its type and its own constraints leave of input.</param>
/// <param name="IsMapped">It is written to the form's object.</param>
internal sealed record FormField(StringLiteral Written, ulong Kinds, bool IsMapped)
{
    public string Name => Written.Value;
}

/// <summary>What the source of a form type says about its fields.</summary>
internal static class Forms
{
    public static readonly Name Type = Symfony.Of(@"Component\Form\FormTypeInterface");

    private const int LongestChain = 8;

    /// <summary>The types of Symfony that take free text. The others take a choice, a number, a date or a file.</summary>
    private static readonly string[] TextTypes =
    [
        "TextType",
        "TextareaType",
        "EmailType",
        "UrlType",
        "SearchType",
        "TelType",
        "HiddenType",
        "PasswordType",
        "ColorType",
        "RangeType",
    ];

    public static bool AreBuiltIn(SourceFile file) => file.Mentions("FormBuilder"u8);

    /// <summary>The form of a name in which a field and its accessors agree.</summary>
    public static string Folded(string name) => Name.Of(name.Replace("_", "", StringComparison.Ordinal)).Folded.Text;

    /// <summary>Those of the forms that a file builds, folded.</summary>
    public static IEnumerable<string> FieldNames(FileDeclarations file) =>
        from call in AreBuiltIn(file.Source) ? file.Tree.Statements.Find<MethodCall>() : []
        where call.CalledName() is "add" or "create" && call.At(0) is StringLiteral
        select Folded(call.At(0).Text()!);

    public static IEnumerable<FormField> FieldsOf(ClassSymbol type, Codebase codebase) =>
        WithParents(type, codebase).SelectMany(each => each.OwnMethods()).SelectMany(method => FieldsAddedBy(method.Calls(), codebase)).Distinct();

    public static IEnumerable<FormField> FieldsAddedBy(IEnumerable<CallExpr> calls, Codebase codebase) =>
        from call in calls
        where call is MethodCall && call.CalledName() == "add" && call.At(0) is StringLiteral
        let options = call.At(2)
        where TakesText(call.At(1), codebase) && options.Entry("disabled") is not ConstantFetch { Name.Global.Folded.Text: "true" }
        select new FormField(
            (StringLiteral)call.At(0)!,
            TaintKinds.Input & Constraints.LeftBy(options.Entry("constraints")),
            options.Entry("mapped") is not ConstantFetch { Name.Global.Folded.Text: "false" }
        );

    public static ClassSymbol? DataClassOf(ClassSymbol type, Codebase codebase) =>
        WithParents(type, codebase)
            .SelectMany(each => each.OwnMethods())
            .SelectMany(method => method.Calls())
            .Select(call => (call.At(0).Text() == "data_class" ? call.At(1) : call.At(0).Entry("data_class")).ClassName())
            .FirstOrDefault(name => name is not null)
            is { } found
            ? codebase.FindClass(found)
            : null;

    /// <summary>A field without a type is guessed from its property, whose own type then limits it.</summary>
    private static bool TakesText(Expr? type, Codebase codebase)
    {
        if (type.ClassName() is not { } name)
            return type is null or ConstantFetch;
        if (codebase.FindClass(name) is { File.Origin: SymbolOrigin.Project } own)
            name = ParentOf(WithParents(own, codebase).Last()) ?? own.Parent?.Name ?? name;
        return TextTypes.Contains(name.ShortText);
    }

    private static Name? ParentOf(ClassSymbol type) => type.FindMethod(Name.Of("getParent"))?.ReturnedValues().FirstOrDefault().ClassName();

    private static IEnumerable<ClassSymbol> WithParents(ClassSymbol type, Codebase codebase)
    {
        yield return type;
        for (
            int i = 0; i < LongestChain && ParentOf(type) is { } name && codebase.FindClass(name) is { File.Origin: SymbolOrigin.Project } parent; i++
        )
            yield return type = parent;
    }
}
