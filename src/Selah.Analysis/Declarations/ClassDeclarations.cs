using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>The order in which a class is checked.</summary>
internal static class ClassDeclarations
{
    public static void Check(Checker c, ClassSymbol symbol)
    {
        Enter(c, symbol, symbol);

        // Of several declarations under one name, Psalm checks only the first that it meets.
        c.Issues.IsLenient =
            !symbol.IsAnonymous && !FunctionDeclarations.IsUnconditional(c.File.Tree.Statements, symbol.Syntax) && c.Codebase.IsDeclaredTwice(symbol);
        ClassHeaders.Check(c, symbol);
        Definitions.CheckFinality(c, symbol);

        // Without its ancestors nearly everything in a class would look wrong. Its bodies are still typed, for the later passes.
        c.Issues.IsMuted = symbol.Lineage.Missing is not null || symbol.Lineage.IsCircular;
        c.Issues.IsLenient |= symbol.Lineage.LookupOrder.Any(IsOutdatedStub);
        AliasChecks.CheckClass(c, symbol);
        MemberDuplicates.Check(c, symbol);
        EnumDeclarations.Check(c, symbol);
        ConstantDeclarations.Check(c, symbol);
        c.Usage.Overlooking(symbol, () => PropertyDeclarations.Check(c, symbol));
        MethodOverrides.CheckClass(c, symbol);
        PropertyInitialization.Check(c, symbol);
        foreach (PackFinding finding in c.Packs.SelectMany(pack => pack.Inspect(symbol)))
            new CallScope(c).Report(finding);

        if (c.Settings.FindUnusedCode)
            Definitions.Collect(c, symbol);
        Purity? purity = symbol.Form == ClassKind.Trait ? CheckTraitMethods(c, symbol) : CheckMethods(c, symbol, symbol);
        PurityAdvice.CheckClass(c, symbol, purity);
        c.Issues.IsMuted = c.Issues.IsLenient = false;
    }

    /// <summary>A class that only a stub declares, and without a result type that its interface has. Psalm checks nothing in its heirs.</summary>
    private static bool IsOutdatedStub(ClassSymbol ancestor) =>
        ancestor.File.Origin == SymbolOrigin.Stub
        && ancestor.Members.Methods.Values.Any(method =>
            method.Syntax?.ReturnType is null
            && Array.Exists(method.Overridden(), guide => guide is { IsBuiltin: false, Syntax.ReturnType: not null })
        );

    private static void Enter(Checker c, ClassSymbol self, ClassSymbol declarer)
    {
        c.Body = new Body(null, TypeScope.Of(declarer) with { Self = self }, null) { SoughtNames = [.. c.TopLevel!.Value.Body.SoughtNames] };
        c.Flow = new FlowState(c.Body.Places);
    }

    /// <summary>A trait's code means something only inside a class, so it is checked once for each class that uses it.</summary>
    private static Purity? CheckTraitMethods(Checker c, ClassSymbol trait)
    {
        Purity? purity = null;
        ClassSymbol[] users =
        [
            .. c
                .Codebase.Descendants(trait)
                .Where(each => each.Form != ClassKind.Trait && each.Members.Methods.Values.Any(method => method.Declarer == trait)),
        ];
        int first = c.Issues.Mark;
        foreach (ClassSymbol user in users.DefaultIfEmpty(trait))
        {
            int mark = c.Issues.Mark;
            c.Issues.IsMuted = user == trait || user.Lineage.Missing is not null;
            c.Issues.TraitUser = user.Doc;
            purity = Most(purity, CheckMethods(c, user, trait));
            c.Issues.TraitUser = null;
            c.Issues.DropRepeats(first, mark);
        }
        return purity;
    }

    private static Purity? Most(Purity? a, Purity? b) => a is null || b > a ? b : a;

    private static Purity? CheckMethods(Checker c, ClassSymbol self, ClassSymbol declarer)
    {
        Purity? purity = null;
        foreach (FunctionSymbol method in self.Members.Methods.Values)
        {
            if (method.Declarer != declarer || method.File != c.File)
                continue;
            FunctionDeclarations.Check(c, method, method.IsStatic ? null : self.ThisType);
            if (method.Syntax!.Body is not null)
                purity = Most(purity, c.Body.Outcomes.Purity);
            if (self.Form != ClassKind.Trait)
                MethodOverrides.CheckMethod(c, method);
        }
        foreach (PropertySymbol property in self.Members.Properties.Values)
        {
            if (property.Declarer == declarer && property.File == c.File)
                foreach (PropertyHook hook in property.Hooks)
                    CheckHook(c, self, property, hook);
        }
        return purity;
    }

    private static void CheckHook(Checker c, ClassSymbol self, PropertySymbol property, PropertyHook hook)
    {
        if (hook.Function.Body is not { } body)
            return;
        bool isGetter = hook.Function.Name!.Name.Folded.Text == "get";
        var function = new FunctionSymbol(hook.Function, TypeScope.Of(self));
        FunctionBodies.Enter(c, function, self.ThisType, returns: isGetter ? property.Type : null);
        FunctionBodies.Run(
            c,
            isGetter || hook.Function.Parameters.Length > 0
                ? function.Signature.Parameters
                : [new Parameter(Name.Of("value"), hook) { DeclaredType = property.Type }]
        );
        if (hook.IsShort && body is [ExpressionStatement { Expression: var stored }] && property.Type is { } wanted)
            PropertyWrites.CheckValue(c, c.TypeOf(stored), wanted, property, stored, stored);
    }
}
