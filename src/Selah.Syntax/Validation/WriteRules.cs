namespace Selah.Syntax;

/// <summary>What can be assigned to or destructured into.</summary>
internal static class WriteRules
{
    public static void CheckTarget(Validator v, Expr target)
    {
        Recursion.Guard();
        if (target is ArrayLiteral list)
            CheckList(v, list);
        else if (target is CallExpr || IsNullsafe(target))
            v.Refuse(target, "This cannot be assigned to");
        else if (target is Variable { Name.Text: "GLOBALS" } && v.Version.AtLeast(8, 1))
            v.Refuse(target, "Since PHP 8.1, only the elements of $GLOBALS can be assigned to");
        AllowAppending(v, target);
    }

    /// <summary>For what is written to, or may be passed by reference.</summary>
    public static void AllowAppending(Validator v, Expr target)
    {
        for (Expr? link = target; link is not null; link = Container(link))
            if (link is ArrayFetch { Index: null })
                v.Permit(link);
    }

    public static bool IsNullsafe(Expr target)
    {
        for (Expr? link = target; link is not null; link = Container(link))
            if (link is PropertyFetch { Nullsafe: true } or MethodCall { Nullsafe: true })
                return true;
        return false;
    }

    private static Expr? Container(Expr link) => (link as ArrayFetch)?.Array ?? (link as PropertyFetch)?.Object ?? (link as MethodCall)?.Object;

    private static void CheckList(Validator v, ArrayLiteral list)
    {
        ArrayItem[] items = [.. list.Items.OfType<ArrayItem>()];
        v.RefuseIf(Opening(v, list) == 'a', list, "array() cannot be assigned to; write [] or list()");
        v.RefuseIf(items is [], list, "There is nothing to destructure into");
        v.RefuseIf(Array.Exists(items, item => item.Key is null != items[0].Key is null), list, "Either every target has a key, or none has");
        foreach (ArrayItem item in items)
        {
            v.RefuseIf(item.Unpack, item, "... cannot stand in a destructuring");
            v.RefuseIf(item.Value is ArrayLiteral inner && Opening(v, inner) != Opening(v, list), item, "[] and list() cannot be mixed");
            v.RefuseIf(item.Value is not ArrayLiteral && !item.Value.IsWritable, item, "This cannot be assigned to");
            CheckTarget(v, item.Value);
        }
    }

    private static char Opening(Validator v, ArrayLiteral list) => char.ToLowerInvariant((char)v.Source(list)[0]);
}
