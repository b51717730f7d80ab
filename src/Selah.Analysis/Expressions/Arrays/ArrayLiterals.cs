using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

internal static class ArrayLiterals
{
    public static PhpType Check(Checker c, ArrayLiteral literal)
    {
        if (literal.Items.Length == 0)
            return PhpType.EmptyArray;
        var builder = new ArrayBuilder();
        TypeMarks excuse = TypeMarks.None;
        bool hasFaultyKey = false,
            hasSpread = false;
        foreach (ArrayItem? item in literal.Items)
        {
            if (item is null)
            {
                c.Report(IssueKind.ParseError, literal, "An array cannot have an empty element");
                continue;
            }
            PhpType? key = item.Key is null ? null : CheckKey(c, literal, c.Check(item.Key));
            hasFaultyKey |= item.Key is not null && c.TypeOf(item.Key).Has(Kinds.Float | Kinds.AnyBool);
            PhpType value = item.ByReference ? Share(c, item.Value) : Closures.CheckInPlace(c, item.Value);
            if (value.Has(Kinds.Void))
                value = value.Without(Kinds.Void).Or(PhpType.Null);
            if (key is null && builder.IsFull)
                c.Report(IssueKind.InvalidArrayOffset, item.Value, "There is no int key left to append at");
            excuse |= value.Marks & TypeMarks.Excused;
            if (item.Unpack)
            {
                Spread(c, builder, item, value, isFurther: hasSpread);
                hasSpread = true;
            }
            else if (key is null)
                builder.Append(value);
            else
            {
                // Overriding what a spread supplied is the point of spreading.
                if (ArrayKey.Of(key) is { } known && builder.Has(known) && (!hasSpread || IsWrittenBefore(c, literal, item, known)))
                {
                    c.Report(IssueKind.DuplicateArrayKey, item, $"The key {key} is already in this array");
                }
                builder.Add(key, value);
            }
        }
        if (literal.Items is [{ Key: null } target, { Key: null } method])
            NoteCallable(c, c.TypeOf(target.Value), c.TypeOf(method.Value));
        return ((PhpType)(hasFaultyKey ? builder.Build().Unshaped() : builder.Build())).Marked(excuse);
    }

    private static bool IsWrittenBefore(Checker c, ArrayLiteral literal, ArrayItem item, ArrayKey key) =>
        literal.Items.TakeWhile(each => each != item).Any(each => each?.Key is { } written && ArrayKey.Of(c.TypeOf(written)) == key);

    /// <summary>A pair may be a callable, whose method then may be in use.</summary>
    private static void NoteCallable(Checker c, PhpType target, PhpType method)
    {
        if (method.StringValue is { } name && target.HasMixed)
            c.Usage.UseUnknownMember(UseKind.Method, Name.Of(name).Folded);
        else if (method is { Kinds: Kinds.String, StringValue: null })
            c.Usage.UseAnyMember(c, UseKind.Method, target);
    }

    /// <summary>Whoever gets the array can change the variable to anything.</summary>
    private static PhpType Share(Checker c, Expr value)
    {
        PhpType type = c.Model.Record(value, ArrayWrites.ReadForWrite(c, value) ?? PhpType.Mixed);
        if (value is Variable variable && !value.IsThis())
            Variables.Bind(c, c.Body.Places.Variable(variable.Name), PhpType.Mixed);
        return type;
    }

    private static PhpType CheckKey(Checker c, ArrayLiteral literal, PhpType key)
    {
        if (key.HasMixed)
            c.Report(IssueKind.MixedArrayOffset, literal, "The type of this key is unknown; it should be an int or a string", finer: key.IsExcused);
        else if (key.Erased().Has(~(Kinds.AnyKey | Kinds.Null | Kinds.Derived | Kinds.Mixed | Kinds.Numeric)))
            c.Report(IssueKind.InvalidArrayOffset, literal, $"A key should be an int or a string, not {key}");
        return ArrayOperations.AsKey(key);
    }

    private static void Spread(Checker c, ArrayBuilder builder, ArrayItem item, PhpType source, bool isFurther)
    {
        ArrayAtom? all = null;
        foreach (Atom atom in Derivations.Flatten(source, c.Types).Erased().Atoms)
        {
            (PhpType Key, PhpType Value)? entries = Generics.Iterated(atom, c.Symbols);
            if (entries is null)
                c.Report(
                    atom.Kind == Kinds.Mixed ? IssueKind.MixedOperand : IssueKind.InvalidOperand,
                    item.Value,
                    $"Only an iterable can be spread, not {atom}"
                );
            else if (!entries.Value.Key.HasMixed && !c.Types.Fits(entries.Value.Key, PhpType.ArrayKey))
                c.Report(IssueKind.InvalidOperand, item.Value, $"An array cannot take keys of type {entries.Value.Key}");
            else if (entries.Value.Key.Has(Kinds.AnyString | Kinds.ArrayKey) && !c.Version.AtLeast(8, 1))
                c.Report(IssueKind.DuplicateArrayKey, item.Value, "String keys can be spread only from PHP 8.1", finer: isFurther);
            ArrayAtom array =
                atom as ArrayAtom ?? ArrayAtom.Of(ArrayOperations.AsKey(entries?.Key ?? PhpType.Mixed), entries?.Value ?? PhpType.Mixed);
            all = all is null ? array : ((PhpType)all).Or(array).Find<ArrayAtom>();
        }
        if (all is not null)
            builder.Spread(all);
    }
}
