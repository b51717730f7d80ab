using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Fixer;

/// <summary>The declarations that a call or a fetch is sure to go by. An override must keep their native types and references.</summary>
internal static class Targets
{
    /// <summary>The object or class before <c>-></c> or <c>::</c>, or after <c>new</c>, as an instance of it.</summary>
    public static PhpType ReceiverOf(this Scope scope, Node receiver) =>
        receiver switch
        {
            ClassDeclaration anonymous => PhpType.Of(scope.Codebase.ClassOf(scope.File, anonymous).Name),
            NameRef { Resolved: var name } when name == Known.Self || name == Known.Static => scope.BoundClass is { } self
                ? new InstanceAtom(self.Name) { IsStatic = name == Known.Static }
                : PhpType.Mixed,
            NameRef { Resolved: var name } when name == Known.Parent => scope.BoundClass?.Parent is { } parent
                ? PhpType.Of(parent.Name)
                : PhpType.Mixed,
            NameRef name => PhpType.Of(name.Resolved),
            ClassConstantFetch { Name: Identifier { Name.Folded.Text: "class" } } named => scope.ReceiverOf(named.Class),
            _ => scope.TypeOf((Expr)receiver),
        };

    /// <summary>Null if any of them is unknown.</summary>
    public static (InstanceAtom? Receiver, FunctionSymbol Function)[]? CalleesOf(this Scope scope, CallExpr call) =>
        call switch
        {
            FunctionCall { Callee: NameRef name } => scope.Codebase.FindFunction(name) is { } function && IsReal(function)
                ? [(null, function)]
                : null,
            MethodCall { Name: Identifier name } method => scope.Members(scope.ReceiverOf(method.Object), owner => owner.FindMethod(name.Name)),
            StaticCall { Name: Identifier name } method => scope.Members(scope.ReceiverOf(method.Class), owner => owner.FindMethod(name.Name)),

            // An heir's constructor is free to differ.
            NewExpr { Class: ClassDeclaration or NameRef { Resolved.Text: not "static" } } made => scope.Members(
                scope.ReceiverOf(made.Class),
                owner => owner.FindMethod(Known.Construct)
            ),
            _ => null,
        };

    public static (InstanceAtom? Receiver, T Member)[]? Members<T>(this Scope scope, PhpType receiver, Func<ClassSymbol, T?> find)
        where T : Symbol, IMember
    {
        List<(InstanceAtom?, T)> found = [];
        foreach (var atom in receiver.Without(Kinds.Null).Atoms)
        {
            // The class that uses a trait may replace its members with anything.
            if (atom is not InstanceAtom instance || scope.Codebase.FindClass(instance.Class) is not { Form: not ClassKind.Trait } owner)
                return null;
            var own = scope.BoundClass is { } self && owner.IsA(self) ? find(self) : null;
            var member = own is not null && own.Modifiers.HasFlag(Modifiers.Private) ? own : find(owner);
            if (member is null || !IsReal(member) || !member.IsVisibleFrom(scope.BoundClass))
                return null;
            found.Add((instance, member));
        }
        return [.. found];
    }

    public static bool MayTakeByReference(this Scope scope, CallExpr call, Argument argument) =>
        scope.CalleesOf(call) is not { } callees
        || Array.Exists(callees, callee =>
            ParameterFor(callee.Function, call, argument)?.ByReference
            ?? (callee.Function.CanBeOverridden || Array.Exists(callee.Function.Syntax!.Parameters, each => each.ByReference))
        );

    /// <summary>Null for a spread argument, and for one too many.</summary>
    public static ParameterSyntax? ParameterFor(FunctionSymbol function, CallExpr call, Argument argument)
    {
        var parameters = function.Syntax!.Parameters;
        return argument.Unpack ? null
            : argument.Name is { } name ? Array.Find(parameters, each => each.Variable.Name == name.Name)
            : parameters.ElementAtOrDefault(Array.IndexOf(call.Arguments, argument)) ?? Array.Find(parameters, each => each.IsVariadic);
    }

    /// <summary>Neither a stub nor a <c>@method</c> tag, which PHP never sees.</summary>
    public static bool IsReal(Symbol symbol) => symbol.File.Origin != SymbolOrigin.Stub && symbol is not FunctionSymbol { Syntax: null };
}
