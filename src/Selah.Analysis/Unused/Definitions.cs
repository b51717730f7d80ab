using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>Lists what a class declares that could turn out unused, and what would keep each.</summary>
internal static class Definitions
{
    public static void Collect(Checker c, ClassSymbol symbol)
    {
        if (symbol.Form == ClassKind.Trait)
        {
            CollectTrait(c, symbol);
            return;
        }
        // An anonymous class is mostly a test's fixture, or is used through a shape, which names no class.
        if (symbol.IsAnonymous)
            return;
        // It only stands in for an alias, whose uses go to the class behind it.
        if (c.Codebase.FindClass(symbol.Name) is { } found && found.Name != symbol.Name)
            return;
        bool isApi = IsApi(symbol);
        Use[] classUsed = isApi || IsUsedByPack(c, symbol) ? [] : [new Use(UseKind.Class, symbol.Name)];
        if (classUsed.Length > 0)
            c.Usage.Definitions.Add(new Definition(IssueKind.UnusedClass, symbol.NameSpan, symbol.Name.Text, classUsed, []));
        foreach (FunctionSymbol method in symbol.Members.Methods.Values)
            if (method.Declarer == symbol)
                CollectMethod(c, method, isApi, classUsed);
        foreach (PropertySymbol property in symbol.Members.Properties.Values)
            if (property.Declarer == symbol)
                CollectProperty(c, property, isApi, classUsed);
    }

    public static void CheckFinality(Checker c, ClassSymbol symbol)
    {
        if (symbol is { Form: ClassKind.Class, IsFinal: false, IsAbstract: false } && !IsApi(symbol) && c.Codebase.Descendants(symbol).Count == 0)
            c.Report(IssueKind.ClassMustBeFinal, symbol.NameSpan, $"Nothing extends {symbol}; make it final, or mark it @api", symbol);
    }

    private static bool IsApi(ClassSymbol symbol) =>
        symbol.Doc.Has("api") || symbol.Lineage.Ancestors.Any(ancestor => ancestor.Doc.Has("api") && ancestor.File.Origin == SymbolOrigin.Stub);

    /// <summary>A trait's method is needed if it is needed in any class that uses the trait.</summary>
    private static void CollectTrait(Checker c, ClassSymbol trait)
    {
        ILookup<FunctionSyntax?, FunctionSymbol> bySyntax = c
            .Codebase.Descendants(trait)
            .Where(user => user.Form != ClassKind.Trait)
            .SelectMany(user => user.Members.Methods.Values)
            .Where(copy => copy.File == trait.File)
            .ToLookup(copy => copy.Syntax);
        foreach (FunctionSymbol method in trait.Members.Methods.Values.Where(each => each.Declarer == trait))
        {
            int first = c.Usage.Definitions.Count;
            FunctionSymbol[] copies = [.. bySyntax[method.Syntax]];
            foreach (FunctionSymbol copy in copies)
                CollectMethod(c, copy, copy.Owner!.Doc.Has("api"), []);
            Definition[] merged =
            [
                .. c
                    .Usage.Definitions.Skip(first)
                    .GroupBy(each => (each.Issue, each.Span))
                    .Where(group => group.Count() == copies.Length)
                    .Select(group => group.First() with { KeptBy = [.. group.SelectMany(each => each.KeptBy).Distinct()] }),
            ];
            c.Usage.Definitions.RemoveRange(first, c.Usage.Definitions.Count - first);
            c.Usage.Definitions.AddRange(merged);
        }
    }

    private static Use[] Doubts(UseKind kind, IMember member, Name name)
    {
        ClassSymbol[] lineage = member.Owner!.Lineage.LookupOrder;
        var uses = new Use[1 + lineage.Length];
        for (int i = 0; i < uses.Length; i++)
            uses[i] = i == 0 ? new Use(kind, null, name) : new Use(kind, lineage[i - 1].Name);
        return uses;
    }

    /// <summary>The magic methods whose calls cannot be seen in the code.</summary>
    private static bool IsCalledByPhp(FunctionSymbol method) =>
        method.Name.Folded.Text
            is "__destruct"
                or "__clone"
                or "__invoke"
                or "__isset"
                or "__unset"
                or "__sleep"
                or "__wakeup"
                or "__serialize"
                or "__unserialize"
                or "__set_state"
                or "__debuginfo"
                or "__tostring";

    /// <summary>It ends by returning <c>$this</c>, perhaps through other calls, which a caller may well ignore.</summary>
    private static bool IsFluent(FunctionSymbol method) =>
        method.Syntax?.Body is [.., ReturnStatement { Value: { } last }]
        && (last.IsThis() || (last is MethodCall && method.Signature.Return?.Single is InstanceAtom { IsStatic: true }));

    private static bool IsDemandedByTrait(FunctionSymbol method) =>
        Array.Exists(method.Owner!.Lineage.Direct, each => each.Form == ClassKind.Trait && each.FindMethod(method.Name) is { IsAbstract: true });

    private static bool IsUsedByPack(Checker c, Symbol symbol) => c.Packs.Any(pack => pack.IsUsed(symbol));

    private static bool IsExposed(IMember member, DocBlock doc, bool classIsApi) =>
        doc.Has("api")
        || (classIsApi && (member.Modifiers.HasFlag(Modifiers.Public) || (member.Modifiers.HasFlag(Modifiers.Protected) && !member.Owner!.IsFinal)));

    private static void CollectMethod(Checker c, FunctionSymbol method, bool classIsApi, Use[] classUsed)
    {
        foreach (IAnalysisPack pack in c.Packs)
            foreach (FunctionSymbol supplier in pack.CalledFor(method))
                c.Usage.UseMethod(supplier, c.Body, usesResult: true);
        List<Definition> definitions = c.Usage.Definitions;
        FunctionSymbol[] overridden = method.IsConstructor ? [.. method.Overridden().Where(each => each.IsAbstract)] : method.Overridden();
        bool isPrivate = method.Modifiers.HasFlag(Modifiers.Private),
            exposed = IsExposed(method, method.Doc, classIsApi) || IsUsedByPack(c, method);
        bool calledByOthers =
            IsCalledByPhp(method)
            || (method.Owner!.Lineage.Missing is not null && !isPrivate)
            || IsDemandedByTrait(method)
            || Array.Exists(overridden, each =>
                each.File.Origin != SymbolOrigin.Project || !each.IsAbstract || each.Owner!.Form == ClassKind.Interface
            );
        FunctionSymbol[] keepers = [method, .. overridden, .. InheritedImplementations(c, method)];
        Use[] UsesOf(UseKind kind) => Array.ConvertAll(keepers, each => UsageLog.Of(kind, each));

        if (!exposed && !calledByOthers)
        {
            IssueKind issue =
                !isPrivate ? IssueKind.PossiblyUnusedMethod
                : method.IsConstructor ? IssueKind.UnusedConstructor
                : IssueKind.UnusedMethod;
            definitions.Add(
                new Definition(issue, method.NameSpan, method.ToString(), UsesOf(UseKind.Method), classUsed)
                {
                    DoubtedBy = Doubts(UseKind.Method, method, method.Name.Folded),
                    IsFinerPoint = method.IsConstructor && (method.Owner!.IsAbstract || method.Owner.Inherits("consistent-constructor")),
                }
            );
            if (
                method.Signature is { Return: { Kinds: not (Kinds.Void or Kinds.None) } result } signature
                && (signature.NativeReturn ?? signature.DocumentedReturn) is not null
                && !IsFluent(method)
            )
            {
                definitions.Add(
                    new Definition(
                        isPrivate ? IssueKind.UnusedReturnValue : IssueKind.PossiblyUnusedReturnValue,
                        signature.ReturnSpan,
                        method.ToString(),
                        UsesOf(UseKind.Result),
                        [.. classUsed, UsageLog.Of(UseKind.Method, method)]
                    )
                );
            }
        }
        if (isPrivate || method.Syntax is not { Body: not null, ReadsArguments: false } syntax || overridden.Length > 0 || IsDemandedByTrait(method))
            return;

        // An empty method that subclasses override is a hook, whose parameters are for them.
        if ((syntax.Body is [] && method.IsOverridden) || c.Packs.Any(pack => pack.DictatesParametersOf(method)))
            return;
        for (int i = 0; i < syntax.Parameters.Length; i++)
        {
            definitions.Add(
                new Definition(
                    method.CanBeOverridden ? IssueKind.PossiblyUnusedParam : IssueKind.UnusedParam,
                    syntax.Parameters[i].Variable,
                    $"${syntax.Parameters[i].Variable.Name} of {method}",
                    [UsageLog.Of(UseKind.Parameter, method, i)],
                    []
                )
            );
        }
    }

    /// <summary>The implementations of an interface's method that classes inherit from one that knows nothing of the interface.</summary>
    private static FunctionSymbol[] InheritedImplementations(Checker c, FunctionSymbol method) =>
        method.Owner!.Form != ClassKind.Interface
            ? []
            :
            [
                .. c
                    .Codebase.Descendants(method.Owner)
                    .Select(heir => heir.FindMethod(method.Name))
                    .OfType<FunctionSymbol>()
                    .Where(each => !each.Owner!.IsA(method.Owner))
                    .Distinct(),
            ];

    private static void CollectProperty(Checker c, PropertySymbol property, bool classIsApi, Use[] classUsed)
    {
        if (IsExposed(property, property.Doc, classIsApi) || IsUsedByPack(c, property) || property.Overridden is not null)
            return;
        bool mayBeReadByMagic = !property.Modifiers.HasFlag(Modifiers.Public) && property.Owner.HasMethod(Known.Get);
        c.Usage.Definitions.Add(
            new Definition(
                property.Modifiers.HasFlag(Modifiers.Private) ? IssueKind.UnusedProperty : IssueKind.PossiblyUnusedProperty,
                property.NameSpan,
                property.ToString(),
                // A __get that fetches by a computed name is how such a property is read.
                [
                    new(UseKind.Property, property.Owner.Name, property.Name),
                    .. mayBeReadByMagic ? Doubts(UseKind.Property, property, property.Name)[1..] : [],
                ],
                classUsed
            )
            {
                DoubtedBy = Doubts(UseKind.Property, property, property.Name),
                IsFinerPoint = mayBeReadByMagic,
            }
        );
    }
}
