using System.Globalization;
using Selah.Syntax;

namespace Selah.Frameworks;

/// <summary>
/// Turns a Blade template into PHP that has its expressions and control flow, and none of its markup. It never fails: what is not Blade is markup.
/// </summary>
public sealed class BladeTranslator
{
    internal const string Extension = ".blade.php",
        Marker = @"Selah\Blade\Template";

    private readonly BladeScanner _scanner;
    private readonly Translation _php;

    private BladeTranslator(SourceFile template) => (_scanner, _php) = (new BladeScanner(template), new Translation(template));

    public static bool IsTemplate(string path) => path.EndsWith(Extension, StringComparison.Ordinal);

    public static SourceFile Translate(SourceFile template)
    {
        var translator = new BladeTranslator(template);
        List<Piece> pieces = new BladePieces(translator._scanner).Read();
        new CustomConditions(pieces, translator._scanner).Resolve();
        int done = 0;
        foreach (Piece piece in pieces.Where(each => each.Span.Start >= done))
        {
            translator.Write(piece);
            done = piece.Arguments?.End ?? done;
        }
        return translator._php.Finish();
    }

    private void Write(Piece piece)
    {
        switch (piece)
        {
            case { Kind: PieceKind.RawEcho }:
                Statement(Directives.Raw, piece.Span);
                break;
            case { Kind: PieceKind.EscapedEcho }:
                Statement(Directives.Escaped, piece.Span);
                break;
            case { Kind: PieceKind.PhpBlock }:
                _php.Copy(new Span(piece.Span.Start, piece.Span.Start)).Write("<?php ").Copy(piece.Span).Write("?>");
                break;
            case { Kind: PieceKind.PhpTags }:
                Copy(piece.Span);
                break;
            case { Kind: PieceKind.ComponentTag }:
                Component(new ComponentTag(_scanner, piece.Span.Start));
                break;
            case { Pattern: { Length: > 0 } pattern, Arguments: { } arguments }:
                Directive(piece.Name, pattern, arguments);
                break;
            case { Pattern: { Length: > 0 } pattern }:
                Statement(pattern, new Span(piece.Span.Start, piece.Span.Start));
                break;
        }
    }

    /// <summary>Some directives treat each of their arguments in its own way.</summary>
    private void Directive(string name, string pattern, Span arguments)
    {
        List<Span> parts = _scanner.Split(arguments, ",");
        string text = _scanner.Text[arguments.Start..arguments.End];
        switch (name)
        {
            case "class" or "style" when pattern != Directives.Escaped && parts is [var list] && IsArray(list):
                ConditionalList(new Span(list.Start + 1, list.End - 1));
                break;
            case "push" or "prepend" or "stack" when parts is [var stack, { Length: > 0 } content, ..]:
                Statement(Directives.Escaped, stack);
                Statement(Directives.Raw, content);
                break;
            // Blade takes what follows any comma for the flags, so its own, which escape HTML, are lost.
            case "json" when text.Contains(',', StringComparison.Ordinal):
                Statement(@"T::raw(\json_encode(%));", arguments);
                break;
            case "break" or "continue" when int.TryParse(text, CultureInfo.InvariantCulture, out int levels):
                Statement($"{name} {Math.Max(1, levels)};", arguments);
                break;
            case "inject" when parts is [var variable, var service]:
                Statement($"${Unquoted(variable)} = \\app(%);", service);
                break;
            case "use":
                string import = string.Join(" as ", parts.Where(part => part.Length > 0).Select(Unquoted));
                Statement($"use {import};", arguments);
                break;
            default:
                Statement(pattern, arguments);
                break;
        }
    }

    // What follows the first closing bracket outside all others is nothing, so no index or operator does.
    private bool IsArray(Span code) =>
        _scanner.At(code.Start) == '[' && _scanner.Split(code, "]") is [_, { Length: 0 }] && _scanner.At(code.End - 1) == ']';

    private string Unquoted(Span text) => _scanner.Text[text.Start..text.End].Trim('\'', '"');

    /// <summary>An item is printed as it is, or its key is printed if its value holds.</summary>
    private void ConditionalList(Span items)
    {
        foreach (Span item in _scanner.Split(items, ",").Where(each => _scanner.HasCode(each)))
        {
            if (_scanner.Split(item, "=>") is [var key, var condition, ..])
            {
                Statement(Directives.Raw, key);
                Statement("T::holds(%);", new Span(condition.Start, item.End));
            }
            else
            {
                Statement(Directives.Raw, _scanner.Sees(item.Start, "...") ? new Span(item.Start + 3, item.End) : item);
            }
        }
    }

    private void Component(ComponentTag tag)
    {
        _php.Write($@"<?php \{Marker}::component('").Copy(tag.Name).Write("', [");
        foreach ((string name, Span code) in tag.Bound)
        {
            _php.Write($"'{name}' => ");
            Copy(code);
            _php.Write(", ");
        }
        _php.Write("]); ?>");
    }

    private void Statement(string pattern, Span arguments)
    {
        string[] halves = pattern.Replace("T::", $@"\{Marker}::", StringComparison.Ordinal).Split('%', 2);
        _php.Copy(new Span(arguments.Start, arguments.Start)).Write("<?php " + halves[0]);

        // The line break ends a comment that the template's code may finish with.
        if (halves is [_, var rest])
        {
            Copy(arguments);
            _php.Write("\n" + rest);
        }
        _php.Write(" ?>");
    }

    /// <summary>Copies code without the Blade comments in it.</summary>
    private void Copy(Span code)
    {
        int start = code.Start;
        foreach (Span comment in _scanner.CommentsIn(code))
        {
            _php.Copy(new Span(start, Math.Max(start, comment.Start)));
            start = Math.Min(comment.End, code.End);
        }
        _php.Copy(new Span(start, code.End));
    }
}
