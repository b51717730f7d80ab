namespace Selah.Syntax;

/// <summary>The message is a <see cref="ByteString"/>.</summary>
public sealed record SyntaxError(Span Span, string Message)
{
    /// <summary>Right for a later PHP, and made of tokens that the target has.</summary>
    public bool IsNewerGrammar { get; init; }
}

/// <summary>A parsed file, with lists of the nodes that declaring its symbols needs, so that nothing has to walk it.</summary>
public sealed class SyntaxTree
{
    /// <summary>Deeper statements, expressions or strings are refused. A chain of left-associative operators is not nesting.</summary>
    public const int MaxNesting = 2000;

    /// <summary>A chain parses in a loop, but gives a tree as deep as it is long, which later phases recurse into.</summary>
    public const int MaxChainLength = 30_000;

    private readonly FileOutline outline;

    private SyntaxTree(SourceFile file, Statement[] statements, List<SyntaxError> errors, FileOutline outline, bool bodiesSkipped)
    {
        File = file;
        Statements = statements;
        Errors = errors;
        this.outline = outline;
        BodiesSkipped = bodiesSkipped;
    }

    public SourceFile File { get; }
    public Statement[] Statements { get; }
    public IReadOnlyList<SyntaxError> Errors { get; }
    public bool BodiesSkipped { get; }
    public int ExpressionCount => outline.ExpressionCount;
    public bool StrictTypes => outline.StrictTypes;
    public IReadOnlyList<DocComment> DocComments => outline.DocComments;

    /// <summary>At any depth, anonymous ones too, in source order.</summary>
    public IReadOnlyList<ClassDeclaration> Classes => outline.Classes;

    /// <summary>Named functions at any depth.</summary>
    public IReadOnlyList<FunctionSyntax> Functions => outline.Functions;
    public IReadOnlyList<ConstStatement> Constants => outline.Constants;

    /// <summary>Calls of <c>define</c> and <c>class_alias</c> at any depth.</summary>
    public IReadOnlyList<FunctionCall> DeclaringCalls => outline.DeclaringCalls;
    public IReadOnlyList<Include> Includes => outline.Includes;

    /// <summary>Never fails: what cannot be parsed is in <see cref="Errors"/>.</summary>
    public static SyntaxTree Parse(SourceFile file, PhpVersion version, bool skipBodies = false)
    {
        List<SyntaxError> errors = [.. file.Translation?.Errors ?? []];
        using var tokens = new TokenList(file.Bytes.Length);
        try
        {
            new Lexer(file.Bytes, version, tokens, errors).LexFile();
            var parser = new Parser(new TokenCursor(file.Bytes, tokens, errors), version, skipBodies);
            var statements = parser.Statements.ParseFile();
            parser.Cursor.Outline.SortBySourceOrder();
            errors.Sort((left, right) => left.Span.Start.CompareTo(right.Span.Start));
            return new SyntaxTree(file, statements, errors, parser.Cursor.Outline, skipBodies);
        }
        catch (NestingTooDeepException tooDeep)
        {
            var error = new SyntaxError(new Span(tooDeep.Offset, tooDeep.Offset), tooDeep.Message);
            return new SyntaxTree(file, [], [error], new FileOutline(), skipBodies);
        }
    }
}
