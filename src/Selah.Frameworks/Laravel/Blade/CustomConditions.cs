namespace Selah.Frameworks;

/// <summary>
/// Gives PHP to the conditions that an application defines with <c>Blade::if</c>. It does so at run time, so they are known only by how
/// a template uses them: by an <c>@end…</c> of the same name, or by an <c>@else</c> or <c>@endif</c> that nothing else accounts for.
/// </summary>
internal sealed class CustomConditions(List<Piece> pieces, BladeScanner scanner)
{
    public void Resolve()
    {
        PairByName();
        PairByPlace();
    }

    private static bool IsUnknown(Piece piece) => piece is { Kind: PieceKind.Directive, Pattern: null };

    private static string? Without(string prefix, string name) => name.StartsWith(prefix, StringComparison.Ordinal) ? name[prefix.Length..] : null;

    private void Define(int index, string pattern) =>
        pieces[index] = pieces[index] with { Pattern = pattern, Arguments = scanner.Arguments(pieces[index].Span.End) };

    private void PairByName()
    {
        Dictionary<string, Stack<int>> unended = [];
        for (int i = 0; i < pieces.Count; i++)
        {
            if (!IsUnknown(pieces[i]))
                continue;
            if (Without("end", pieces[i].Name) is not { } ended)
            {
                string name = BlockName(pieces[i].Name);
                unended.TryAdd(name, []);
                unended[name].Push(i);
            }
            else if (unended.GetValueOrDefault(BlockName(ended))?.TryPop(out int opener) == true)
            {
                Define(opener, Directives.Condition);
                Define(i, Directives.End);
            }
        }

        static string BlockName(string name) => Without("unless", name) ?? name;
    }

    private void PairByPlace()
    {
        Stack<Block> open = new([new Block(Takes.Nothing)]);
        for (int i = 0; i < pieces.Count; i++)
        {
            (Piece piece, bool inCondition) = (pieces[i], open.Peek().Takes != Takes.Nothing);
            if (IsUnknown(piece) && Without("else", piece.Name) is not null && (inCondition || open.Peek().Unknown.Count > 0))
                Define(i, Directives.Alternative);
            else if (IsUnknown(piece) && Without("end", piece.Name) is not null && open.Peek().IsCustom)
                Define(i, Directives.End);
            else if (IsUnknown(piece) && Without("end", piece.Name) is null && scanner.At(piece.Span.End) is not ('=' or '.' or ':' or '-'))
                open.Peek().Unknown.Push(i);

            foreach (string keyword in Directives.BlockKeywordsOf(pieces[i].Pattern ?? ""))
                Step(open, keyword);
        }
    }

    private void Step(Stack<Block> open, string keyword)
    {
        Takes needed = keyword switch
        {
            "else" or "elseif" => Takes.Branch,
            "endif" => Takes.End,
            _ => Takes.Nothing,
        };
        if (open.Peek().Takes < needed && open.Peek().Unknown.TryPop(out int opener))
        {
            Define(opener, Directives.Condition);
            open.Push(new Block(Takes.Branch) { IsCustom = true });
        }
        if (keyword is "if" or "foreach" or "for" or "while" or "switch")
        {
            open.Push(new Block(keyword == "if" ? Takes.Branch : Takes.Nothing));
        }
        else if (keyword == "else" && open.Peek().Takes == Takes.Branch)
        {
            open.Peek().Takes = Takes.End;
        }
        else if (keyword.StartsWith("end", StringComparison.Ordinal) && open.Count > 1 && (keyword != "endif" || open.Peek().Takes >= Takes.End))
        {
            // If this @endif was a custom condition's, a later one is left over and will look here for its start.
            if (open.Pop().Unknown.TryPeek(out int inner) && keyword == "endif")
                open.Peek().Unknown.Push(inner);
        }
    }

    /// <summary>Each also takes what those before it do.</summary>
    private enum Takes : byte
    {
        Nothing,
        End,
        Branch,
    }

    private sealed class Block(Takes takes)
    {
        public Takes Takes { get; set; } = takes;
        public bool IsCustom { get; init; }

        /// <summary>The directives in it that could be conditions.</summary>
        public Stack<int> Unknown { get; } = [];
    }
}
