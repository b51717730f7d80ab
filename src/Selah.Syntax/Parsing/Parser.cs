namespace Selah.Syntax;

/// <summary>Ties together the parsers of one file, which call each other as the grammar does.</summary>
internal sealed class Parser
{
    public Parser(TokenCursor cursor, PhpVersion version, bool skipBodies)
    {
        Cursor = cursor;
        Version = version;
        Names = new NameParser(cursor);
        Types = new TypeHintParser(cursor, Names);
        Literals = new LiteralParser(cursor, this);
        Access = new AccessParser(cursor, this);
        Primaries = new PrimaryParser(cursor, this);
        Expressions = new ExpressionParser(cursor, this);
        Functions = new FunctionParser(cursor, this, skipBodies);
        Classes = new ClassParser(cursor, this);
        ControlFlow = new ControlFlowParser(cursor, this);
        Statements = new StatementParser(cursor, this);
    }

    public TokenCursor Cursor { get; }
    public PhpVersion Version { get; }
    public NameParser Names { get; }
    public TypeHintParser Types { get; }
    public LiteralParser Literals { get; }
    public AccessParser Access { get; }
    public PrimaryParser Primaries { get; }
    public ExpressionParser Expressions { get; }
    public FunctionParser Functions { get; }
    public ClassParser Classes { get; }
    public ControlFlowParser ControlFlow { get; }
    public StatementParser Statements { get; }
}
