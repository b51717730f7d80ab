using Selah.Types;

namespace Selah.Analysis;

/// <summary>What a regular expression that is written out says about the groups of a match.</summary>
internal static class Patterns
{
    /// <summary>With <c>PREG_UNMATCHED_AS_NULL</c> any group may be null, except those that take part in every match.</summary>
    public static void AssumeMatch(Args args, FlowState flow)
    {
        if (args.ValueAt(2) is not { } target || args.C.PlaceOf(target) is not { } place || args[0]!.StringValue is not { } pattern)
            return;
        if (flow[place] is not { Type.Single: ArrayAtom { RestValue: { IsNullable: true } group } groups } binding)
            return;
        foreach (ArrayKey key in CertainGroups(pattern))
            groups = groups.WithField(new Field(key, group.Without(Kinds.Null).Marked(TypeMarks.Deduced)));
        flow[place] = new Binding(groups, binding.State, binding);
    }

    /// <summary>The numbers and names of the groups that lie in no alternative, no lookaround and nothing optional.</summary>
    private static List<ArrayKey> CertainGroups(string pattern)
    {
        // A branch reset renumbers groups, and comments or quoted text may hold stray brackets.
        if (
            pattern.Contains("(?|", StringComparison.Ordinal)
            || pattern.Contains(@"\Q", StringComparison.Ordinal)
            || pattern.AsSpan(Math.Min(1, pattern.Length)).Contains('#')
        )
            return [new(0)];
        var open = new Stack<Group>([new Group([new(0)], isOptional: false)]);
        for (int at = 1, number = 0; at < pattern.Length; at++)
        {
            switch (pattern[at])
            {
                case '\\':
                    at++;
                    break;
                case '[':
                    at = EndOfClass(pattern, at);
                    break;
                case '|':
                    open.Peek().HasAlternatives = true;
                    break;
                case '(':
                    open.Push(Opened(pattern.AsSpan(at + 1), ref number));
                    break;
                case ')' when open.Count > 1:
                    if (open.Pop() is var closed && pattern.AsSpan(at + 1) is not (['?' or '*', ..] or ['{', '0' or ',', ..]))
                        open.Peek().Inner.AddRange(closed.Certain);
                    break;
            }
        }
        return open.Count == 1 ? open.Pop().Certain : [new(0)];
    }

    private static Group Opened(ReadOnlySpan<char> rest, ref int number)
    {
        if (rest is not ['?' or '*', ..])
            return new Group([new(++number)], isOptional: false);
        ReadOnlySpan<char> name =
            rest is ['?', 'P', '<', ..] ? rest[3..]
            : rest is ['?', '<' or '\'', not ('=' or '!'), ..] ? rest[2..]
            : [];
        return name.IndexOfAny('>', '\'') is > 0 and int length
            ? new Group([ArrayKey.Of(name[..length].ToString()), new(++number)], isOptional: false)
            : new Group([], isOptional: rest is not ['?', ':' or '>', ..]);
    }

    private static int EndOfClass(string pattern, int start)
    {
        int at = start + (pattern.AsSpan(start) is ['[', '^', ..] ? 2 : 1);
        // The first character is a member even if it is a closing bracket.
        do at += at < pattern.Length && pattern[at] == '\\' ? 2 : 1;
        while (at < pattern.Length && pattern[at] != ']');
        return at;
    }

    private sealed class Group(List<ArrayKey> own, bool isOptional)
    {
        public List<ArrayKey> Inner { get; } = [];
        public bool HasAlternatives { get; set; }
        public List<ArrayKey> Certain => isOptional || HasAlternatives ? own : [.. own, .. Inner];
    }
}
