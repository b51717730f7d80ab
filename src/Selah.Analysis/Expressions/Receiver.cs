using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>The left side of <c>-></c> or <c>[]</c>. In a <c>?-></c> chain, the null of stopping early skips every later link.</summary>
internal readonly record struct Receiver(PhpType Type, bool MayStop)
{
    public static Receiver Check(Checker c, Expr expr, bool quietly, bool nullsafe = false)
    {
        PhpType type = quietly ? c.CheckQuietly(expr) : c.Check(expr);
        bool mayStop = c.ShortCircuit is { } chain && chain.Link == expr;
        if (mayStop)
            type = c.ShortCircuit!.Value.Type;
        type = Derivations.Flatten(type, c.Types);
        return nullsafe && type.Erased().IsNullable ? new(c.Narrower.Subtract(type, PhpType.Null), true) : new(type, mayStop);
    }

    public PhpType Finish(Checker c, Expr link, PhpType result)
    {
        result = result.TakenFrom(Type);
        if (!MayStop)
            return result;
        c.ShortCircuit = (link, result);
        return result.Or(PhpType.Null);
    }
}
