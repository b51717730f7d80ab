using Selah.Syntax;
using Selah.Types;

namespace Selah.Symbols;

/// <summary>The function that a callable value names: <c>'f'</c>, <c>'A::m'</c>, <c>[$a, 'm']</c> or an invokable object.</summary>
public static class CallableTargets
{
    public static FunctionSymbol? Find(Atom callable, Codebase codebase)
    {
        if (MethodNamedBy(callable) is var (className, method))
            return codebase.FindClass(className)?.FindMethod(method);
        return callable switch
        {
            StringAtom { Value: { Length: > 0 } name } => codebase.FindFunction(Name.Of(name.TrimStart('\\'))),
            InstanceAtom instance => codebase.FindClass(instance.Class)?.FindMethod(Known.Invoke),
            _ => null,
        };
    }

    public static (Name Class, Name Method)? MethodNamedBy(Atom callable)
    {
        if (callable is StringAtom { Value: { } text } && text.Split("::") is [var left, var right])
            return (Name.Of(left.TrimStart('\\')), Name.Of(right));
        if (
            callable is not ArrayAtom { Fields: [{ Key: { IsInt: true, Number: 0 } } target, { Key: { IsInt: true, Number: 1 } } method] }
            || method.Type.StringValue is not { } name
        )
            return null;
        Name? className = target.Type.Erased().Single switch
        {
            InstanceAtom { Also.Count: 0 } instance => instance.Class,
            ClassStringAtom { Of: InstanceAtom instance } => instance.Class,
            StringAtom { Value: { } written } => Name.Of(written.TrimStart('\\')),
            _ => null,
        };
        return className is null ? null : (className, Name.Of(name));
    }
}
