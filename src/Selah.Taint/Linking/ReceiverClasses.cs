using System.Runtime.InteropServices;
using Selah.Syntax;
using static System.Runtime.InteropServices.CollectionsMarshal;

namespace Selah.Taint;

internal enum ClassRuleForm : byte
{
    /// <summary>The holder may hold an object of the class in <see cref="ClassRule.From"/>.</summary>
    Holds,

    /// <summary>It may hold whatever another holder does.</summary>
    Copies,

    /// <summary>It may hold whatever a member of another holder's objects does.</summary>
    Reads,

    /// <summary>A member of its objects may hold whatever another holder does.</summary>
    Writes,
}

/// <summary>How objects get into a holder: a variable, a property, a parameter or a result, with all its elements.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct ClassRule(ClassRuleForm Form, Key Holder, Key From, Key Member = default);

/// <summary>
/// Works out the classes of untyped receivers from what reaches them, as the least solution of the files' <see cref="ClassRule"/>s.
/// It ignores the order of statements and tells no callers apart. A closure counts as a class of its own, with an <c>__invoke</c>.
/// Sets only grow, so it ends; a holder that too many classes reach takes no more, and counts as unknown as well.
/// </summary>
internal sealed class ReceiverClasses
{
    private const int MostClasses = 64;

    private sealed class Holder
    {
        public List<Key>? Classes { get; set; }

        public List<Holder>? Copies { get; set; }

        public List<ClassRule>? Accesses { get; set; }
    }

    private readonly Heritage _heritage;
    private readonly Dictionary<Key, Holder> _holders = [];
    private readonly HashSet<(Holder, Holder)> _linked = [];
    private readonly Queue<(Holder Holder, Key Class)> _pending = [];

    public ReceiverClasses(FileFlows[] files, Heritage heritage)
    {
        _heritage = heritage;
        foreach (FileFlows file in files)
        {
            foreach (ClassRule rule in file.ClassRules)
            {
                if (rule.Form == ClassRuleForm.Holds)
                    Add(Find(rule.Holder), rule.From);
                else if (rule.Form == ClassRuleForm.Copies)
                    (Find(rule.From).Copies ??= []).Add(Find(rule.Holder));
                else
                    (Find(rule.Form == ClassRuleForm.Reads ? rule.From : rule.Holder).Accesses ??= []).Add(rule);
            }
        }
        while (_pending.TryDequeue(out (Holder Holder, Key Class) next))
            Spread(next.Holder, next.Class);
    }

    /// <summary>The holder that a member of a class is. A function is a member of no class.</summary>
    public static Key MemberOf(Key owner, Key member) => member.And(owner);

    public ReadOnlySpan<Key> Of(Key holder) => AsSpan(_holders.GetValueOrDefault(holder)?.Classes);

    public bool IsOverflowing(Key holder) => Of(holder).Length == MostClasses;

    private Holder Find(Key key) => GetValueRefOrAddDefault(_holders, key, out _) ??= new Holder();

    private void Add(Holder holder, Key owner)
    {
        if ((holder.Classes ??= []).Count == MostClasses || Key.IsAmong(owner, AsSpan(holder.Classes)))
            return;
        holder.Classes.Add(owner);
        _pending.Enqueue((holder, owner));
    }

    private void Spread(Holder holder, Key owner)
    {
        foreach (Holder copy in AsSpan(holder.Copies))
            Add(copy, owner);
        foreach (ClassRule rule in AsSpan(holder.Accesses))
        {
            foreach (Key ancestor in _heritage.Lineage(owner))
            {
                if (rule.Form == ClassRuleForm.Reads)
                    Link(Find(MemberOf(ancestor, rule.Member)), Find(rule.Holder));
                else
                    Link(Find(rule.From), Find(MemberOf(ancestor, rule.Member)));
            }
        }
    }

    private void Link(Holder from, Holder to)
    {
        if (from == to || !_linked.Add((from, to)))
            return;
        (from.Copies ??= []).Add(to);
        foreach (Key owner in AsSpan(from.Classes))
            Add(to, owner);
    }
}
