using System.Text;
using static Selah.Syntax.TokenKind;

namespace Selah.Syntax;

/// <summary>Finds a reserved word, in any letter case, without making a string.</summary>
internal static class Keywords
{
    private const int Mask = 511;
    private static readonly (string? Text, TokenKind Kind, ushort Detail)[] Table = Build();

    public static TokenKind Classify(ReadOnlySpan<byte> word, out ushort detail)
    {
        for (var slot = Hash(word[0], word[^1], word.Length); Table[slot].Text is { } text; slot = (slot + 1) & Mask)
        {
            if (text.Length != word.Length || !Ascii.EqualsIgnoreCase(word, text))
                continue;
            detail = Table[slot].Detail;
            return Table[slot].Kind;
        }
        detail = 0;
        return TokenKind.Identifier;
    }

    private static int Hash(int first, int last, int length) => (((first | 0x20) * 67) + ((last | 0x20) * 13) + (length * 101)) & Mask;

    private static (string?, TokenKind, ushort)[] Build()
    {
        ReadOnlySpan<(string, TokenKind)> words =
        [
            ("abstract", Abstract),
            ("and", LogicalAnd),
            ("array", TokenKind.Array),
            ("as", As),
            ("break", Break),
            ("case", Case),
            ("catch", Catch),
            ("class", Class),
            ("clone", TokenKind.Clone),
            ("const", Const),
            ("continue", Continue),
            ("declare", Declare),
            ("default", Default),
            ("die", TokenKind.Exit),
            ("do", Do),
            ("echo", Echo),
            ("else", Else),
            ("elseif", ElseIf),
            ("empty", TokenKind.Empty),
            ("enddeclare", EndDeclare),
            ("endfor", EndFor),
            ("endforeach", EndForeach),
            ("endif", EndIf),
            ("endswitch", EndSwitch),
            ("endwhile", EndWhile),
            ("eval", TokenKind.Eval),
            ("exit", TokenKind.Exit),
            ("extends", Extends),
            ("final", Final),
            ("finally", Finally),
            ("fn", Fn),
            ("for", For),
            ("foreach", Foreach),
            ("function", Function),
            ("global", Global),
            ("goto", Goto),
            ("__halt_compiler", HaltCompiler),
            ("if", If),
            ("implements", Implements),
            ("include", TokenKind.Include),
            ("include_once", IncludeOnce),
            ("instanceof", TokenKind.InstanceOf),
            ("insteadof", InsteadOf),
            ("interface", Interface),
            ("isset", TokenKind.Isset),
            ("list", List),
            ("match", TokenKind.Match),
            ("namespace", Namespace),
            ("new", New),
            ("or", LogicalOr),
            ("print", TokenKind.Print),
            ("private", Private),
            ("protected", Protected),
            ("public", Public),
            ("readonly", Readonly),
            ("require", Require),
            ("require_once", RequireOnce),
            ("return", Return),
            ("static", Static),
            ("switch", Switch),
            ("throw", TokenKind.Throw),
            ("trait", Trait),
            ("try", Try),
            ("unset", Unset),
            ("use", Use),
            ("var", Var),
            ("while", While),
            ("xor", LogicalXor),
            ("yield", TokenKind.Yield),
        ];
        ReadOnlySpan<(string, MagicKind)> magic =
        [
            ("__LINE__", MagicKind.Line),
            ("__FILE__", MagicKind.File),
            ("__DIR__", MagicKind.Dir),
            ("__FUNCTION__", MagicKind.Function),
            ("__CLASS__", MagicKind.Class),
            ("__TRAIT__", MagicKind.Trait),
            ("__METHOD__", MagicKind.Method),
            ("__NAMESPACE__", MagicKind.Namespace),
            ("__PROPERTY__", MagicKind.Property),
        ];
        var table = new (string? Text, TokenKind, ushort)[Mask + 1];
        foreach (var (text, kind) in words)
            Add(text, kind, 0);
        foreach (var (text, which) in magic)
            Add(text, TokenKind.MagicConstant, (ushort)which);
        return table;

        void Add(string text, TokenKind kind, ushort detail)
        {
            var slot = Hash(text[0], text[^1], text.Length);
            while (table[slot].Text is not null)
                slot = (slot + 1) & Mask;
            table[slot] = (text, kind, detail);
        }
    }
}
