using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Fixer;

internal static class Removals
{
    public static string? Member(FileFixer f, Finding finding)
    {
        var declaration = f.Around<ClassDeclaration>(finding.Span.Start)!;
        var members = f.Codebase.ClassOf(f.File, declaration).Members;
        var member = Array.Find(declaration.Members, each => each.Span.Contains(finding.Span.Start));
        var (symbol, doc) = member switch
        {
            MethodDeclaration { Function.Name: { } name } method when name.Span == finding.Span => (
                members.Methods[name.Name.Folded],
                method.Function.Doc
            ),
            PropertyGroup { Properties: [var only] } group => (members.Properties[only.Name.Name], group.Doc),
            _ => ((Symbol?)null, (DocComment?)null),
        };
        if (member is null || symbol is null)
            return "it has no declaration to itself";
        var reach = f.ReachOf(symbol);
        if ((WhyNeeded(f, finding, symbol, reach) ?? f.Doubt(WhyPerhapsUsed(reach, member))) is { } reason)
            return reason;
        var start = Math.Min(member.Start, doc?.Span.Start ?? int.MaxValue);
        var before = f.Editor.Text.AsSpan(0, start).TrimEnd();
        var followsBlankLine = before is [.., '}' or ';' or '{'] && f.Editor.Text.AsSpan(before.Length..start).Count(f.Editor.NewLine) > 1;
        if (followsBlankLine && f.Editor.Text[member.End] is '\r' or '\n')
            f.Editor.Replace(new Span(before.Length, member.End), "");
        else
            f.Editor.Remove(new Span(start, member.End));
        return null;
    }

    private static string? WhyNeeded(FileFixer f, Finding finding, Symbol symbol, Reach reach) =>
        symbol switch
        {
            // Without its constructor, a class would inherit one, or become open to anyone.
            FunctionSymbol { IsConstructor: true } => "it is a constructor",
            PropertySymbol { Owner.Form: ClassKind.Trait } => "the property is in a trait",
            PropertySymbol when !f.Evidence.GivenTo(symbol).IsNever => "it is written to, and would become a dynamic property",
            _ when finding.IsDoubtful => "a dynamic access may reach it",
            _ => reach.Rival is { } rival ? $"{rival} declares it too" : null,
        };

    private static string? WhyPerhapsUsed(Reach reach, Node declaration) =>
        reach.UnseenUse
        ?? reach
            .Named.Where(access => access.Scope.Function != (declaration as MethodDeclaration)?.Function || declaration is PropertyGroup)
            .Concat(reach.Blind)
            .Select(access => $"{Reach.Describe(access)} may use it")
            .FirstOrDefault();

    public static string? Cast(FileFixer f, Finding finding)
    {
        var cast = f.Around<Cast>(finding.Span.Start)!;
        var scope = f.ScopeAt(cast.Start);
        var isProven = RuntimeTypes.Passes(scope.TypeOf(cast.Operand), RuntimeTypes.OfCast(cast.To), f.Codebase);
        if (f.Doubt(isProven ? null : "PHP does not guarantee the operand's type") is { } doubt)
            return doubt;
        var isBound = f.Around<Statement>(cast.Start) switch
        {
            ForeachStatement loop => loop.ByReference && loop.Subject == cast,
            ReturnStatement result => result.Value == cast && scope.Function?.ReturnsReference == true,
            _ => false,
        };
        if (isBound)
            return "a reference would be to the operand and not to a copy";
        var afterCast = f.Editor.Find(')', finding.Span.Start) + 1;
        var operand = f.Editor.Text.Length - f.Editor.Text.AsSpan(afterCast).TrimStart(" \t").Length;

        // `return(int)$a` and `-(int)-1` must not run together.
        f.Editor.Replace(
            new Span(finding.Span.Start, operand),
            char.IsLetter(f.Editor.Text[finding.Span.Start - 1]) || f.Editor.Text[finding.Span.Start - 1] is '-' or '+' or '.' ? " " : ""
        );
        return null;
    }

    public static string? VarTag(FileFixer f, Finding finding)
    {
        var comment = f.File.Tree.DocComments.First(each => each.Span.Contains(finding.Span.Start));
        var line = f.File.Source.Text(f.File.Source.SpanOfLine(f.File.Source.LineOf(finding.Span.Start)));
        if (f.File.Source.Text(finding.Span).AsSpan().ContainsAny('\r', '\n'))
            return "the type takes several lines";
        f.Editor.Docblock(comment, comment.Span.Start)
            .Replace(content => content.StartsWith('@') && line.Contains(content, StringComparison.Ordinal));
        return null;
    }
}
