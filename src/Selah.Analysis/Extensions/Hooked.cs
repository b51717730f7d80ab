using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>Where the rules for calls and properties give way to <see cref="IFileHooks"/>. Without hooks each changes nothing.</summary>
internal static class Hooked
{
    public static PhpType Value(Checker c, Expr expr, PhpType type) => c.Hooks is null ? type : c.Hooks.After(expr, type, c.HookScope);

    public static PhpType? UndeclaredFunction(Checker c, CallSite site, NameRef written) =>
        site.Node is CallExpr node && c.Hooks?.ProvidedFunction(written, c.HookScope) is { } name
            ? CallProvided(c, site, new HookedCall(node, name, null, null))
            : null;

    public static PhpType FunctionResult(Checker c, FunctionCall call, FunctionSymbol function, PhpType result) =>
        c.Hooks?.ResultOf(new HookedCall(call, function.Name, null, function), result, c.HookScope) ?? result;

    /// <summary>The result of a call whose method the hooks provide, deny or reveal; null if the usual lookup applies.</summary>
    public static PhpType? OverruledMethod(Checker c, CallSite site, Atom receiver, Name name)
    {
        if (MethodCallOf(c, site, receiver, name) is not { Class: { } symbol } call)
            return null;
        MemberVerdict? verdict = c.Hooks!.Method(symbol, name, c.HookScope);
        Span span = site.Node is MethodCall ? site.NameSpan : site.Node;
        if (verdict?.Exists == false)
        {
            MethodCalls.ReportMissing(c, span, receiver, name, MethodStatus.Undefined, othersHaveIt: false);
            return PhpType.Mixed;
        }
        if (call.Target is null && verdict?.Exists != true)
        {
            if (!symbol.HasMethod(Known.Call) && !symbol.HasMethod(Known.CallStatic))
                return null;
            // What a tag or a pack declares has parameters to check, so its result is asked for afterwards.
            if (MethodLookup.Find(c, receiver, name, site.Node is StaticCall).Status is not (MethodStatus.Magic or MethodStatus.UndefinedMagic))
                return null;
            Invocations.Evaluate(c, site, null);
            return c.Hooks.ResultOf(call, null, c.HookScope);
        }
        bool isVisible = call.Target?.IsVisibleFrom(c.Body.Self) != false;
        if (isVisible && verdict?.IsVisible == false)
            c.Report(IssueKind.InaccessibleMethod, span, $"{symbol}::{name} is not visible from here", $"{symbol}::{name}");
        return call.Target is null || (!isVisible && verdict?.IsVisible == true) ? CallProvided(c, site, call) : null;
    }

    public static PhpType MethodResult(Checker c, CallSite site, Atom receiver, Name name, PhpType result) =>
        MethodCallOf(c, site, receiver, name) is { Node.IsFirstClassCallable: false } call
            ? c.Hooks!.ResultOf(call, result, c.HookScope) ?? result
            : result;

    /// <summary>The callee with the parameters that a hook gives it for this call.</summary>
    public static Callee Redeclared(Checker c, CallSite site, Callee callee)
    {
        if (c.Hooks is null || callee.Function is not { } function || site.Node is not CallExpr node || node.Arguments != site.Arguments)
            return callee;
        ClassSymbol? called =
            function.Owner is not null && callee.Known.Static?.Single is InstanceAtom instance ? c.Symbols.Class(instance.Class) : function.Owner;
        return SignatureOf(c, site, new HookedCall(node, function.Name, called, function), callee) is { } signature
            ? callee with
            {
                Signature = signature,
                Templates = [.. callee.Templates.Union(signature.Templates)],
            }
            : callee;
    }

    public static PropertyLookup? Property(Checker c, ClassSymbol symbol, Name name, bool isWrite)
    {
        if (c.Hooks?.Property(symbol, name, isWrite, c.HookScope) is not { } verdict)
            return null;
        PropertySymbol? declared = symbol.FindProperty(name);
        if (verdict.Exists == false)
            return new(PropertyStatus.Undefined, PhpType.Mixed);
        if (declared is null)
            return verdict.Exists == true ? new(PropertyStatus.Found, verdict.Type ?? PhpType.Mixed) : null;
        bool isVisible = declared.IsVisibleFrom(c.Body.Self);
        PropertyStatus status = verdict.IsVisible ?? isVisible ? PropertyStatus.Found : PropertyStatus.Hidden;
        return verdict.Type is null && (verdict.IsVisible ?? isVisible) == isVisible
            ? null
            : new(status, verdict.Type ?? declared.Type ?? PhpType.Mixed, declared);
    }

    private static HookedCall? MethodCallOf(Checker c, CallSite site, Atom receiver, Name name) =>
        c.Hooks is not null && site.Node is CallExpr node && receiver is InstanceAtom instance && c.Symbols.Class(instance.Class) is { } symbol
            ? new HookedCall(node, name, symbol, symbol.FindMethod(name)) { Receiver = instance }
            : null;

    private static PhpType CallProvided(Checker c, CallSite site, HookedCall call)
    {
        if (call.Node.IsFirstClassCallable)
            return PhpType.Closure;
        PhpType result = PhpType.Mixed;
        if ((SignatureOf(c, site, call, null) ?? call.Target?.Signature) is { } signature)
        {
            string label = call.Class is null ? call.Name.Text : $"{call.Class}::{call.Name}";
            result = Invocations.Call(c, site, new Callee(signature, null, new Substitution(c.Symbols)) { Label = label });
        }
        Invocations.Evaluate(c, site, null);
        return c.Hooks!.ResultOf(call, result, c.HookScope) ?? result;
    }

    private static Signature? SignatureOf(Checker c, CallSite site, HookedCall call, Callee? callee)
    {
        if (!c.Hooks!.ProvidesSignature(call))
            return null;
        // A closure takes the types of its parameters from the signature, so it cannot be checked before there is one.
        if (!Array.Exists(site.Arguments, each => each.Value is Closure))
            Invocations.Evaluate(c, site, callee);
        return c.Hooks.SignatureOf(call, c.HookScope);
    }
}
