namespace Selah.Syntax;

public sealed class ExpressionStatement(Expr expression) : Statement(NodeKind.ExpressionStatement)
{
    public Expr Expression { get; } = expression;
}

/// <summary>Also the short echo tag.</summary>
public sealed class EchoStatement(Expr[] values) : Statement(NodeKind.Echo)
{
    public Expr[] Values { get; } = values;
}

public sealed class InlineHtml() : Statement(NodeKind.InlineHtml);

public sealed class ReturnStatement(Expr? value) : Statement(NodeKind.Return)
{
    public Expr? Value { get; } = value;
}

/// <summary><c>else if</c> is an <see cref="ElseClause"/> that holds one if statement.</summary>
public sealed class IfStatement(Expr condition, Statement[] body, ElseIfClause[] elseIfs, ElseClause? otherwise) : Statement(NodeKind.If)
{
    public Expr Condition { get; } = condition;
    public Statement[] Body { get; } = body;
    public ElseIfClause[] ElseIfs { get; } = elseIfs;
    public ElseClause? Else { get; } = otherwise;
}

public sealed class ElseIfClause(Expr condition, Statement[] body) : Node(NodeKind.ElseIf)
{
    public Expr Condition { get; } = condition;
    public Statement[] Body { get; } = body;
}

public sealed class ElseClause(Statement[] body) : Node(NodeKind.Else)
{
    public Statement[] Body { get; } = body;
}

public sealed class WhileStatement(Expr condition, Statement[] body) : Statement(NodeKind.While)
{
    public Expr Condition { get; } = condition;
    public Statement[] Body { get; } = body;
}

public sealed class DoWhileStatement(Statement[] body, Expr condition) : Statement(NodeKind.DoWhile)
{
    public Statement[] Body { get; } = body;
    public Expr Condition { get; } = condition;
}

public sealed class ForStatement(Expr[] init, Expr[] conditions, Expr[] steps, Statement[] body) : Statement(NodeKind.For)
{
    public Expr[] Init { get; } = init;
    public Expr[] Conditions { get; } = conditions;
    public Expr[] Steps { get; } = steps;
    public Statement[] Body { get; } = body;
}

public sealed class ForeachStatement(Expr subject, Expr? key, Expr value, bool byReference, Statement[] body) : Statement(NodeKind.Foreach)
{
    public Expr Subject { get; } = subject;
    public Expr? Key { get; } = key;
    public Expr Value { get; } = value;
    public bool ByReference { get; } = byReference;
    public Statement[] Body { get; } = body;
}

public sealed class SwitchStatement(Expr subject, SwitchCase[] cases) : Statement(NodeKind.Switch)
{
    public Expr Subject { get; } = subject;
    public SwitchCase[] Cases { get; } = cases;
}

public sealed class SwitchCase(Expr? value, Statement[] body) : Node(NodeKind.SwitchCase)
{
    public Expr? Value { get; } = value;
    public Statement[] Body { get; } = body;
}

public sealed class BreakStatement(int levels) : Statement(NodeKind.Break)
{
    public int Levels { get; } = levels;
}

public sealed class ContinueStatement(int levels) : Statement(NodeKind.Continue)
{
    public int Levels { get; } = levels;
}

public sealed class TryStatement(Statement[] body, CatchClause[] catches, Statement[]? finallyBlock) : Statement(NodeKind.Try)
{
    public Statement[] Body { get; } = body;
    public CatchClause[] Catches { get; } = catches;
    public Statement[]? Finally { get; } = finallyBlock;
}

public sealed class CatchClause(NameRef[] types, Variable? variable, Statement[] body) : Node(NodeKind.Catch)
{
    public NameRef[] Types { get; } = types;
    public Variable? Variable { get; } = variable;
    public Statement[] Body { get; } = body;
}

public sealed class BlockStatement(Statement[] body) : Statement(NodeKind.Block)
{
    public Statement[] Body { get; } = body;
}

public sealed class GlobalStatement(Expr[] variables) : Statement(NodeKind.Global)
{
    public Expr[] Variables { get; } = variables;
}

public sealed class StaticStatement(StaticVariable[] variables) : Statement(NodeKind.Static)
{
    public StaticVariable[] Variables { get; } = variables;
}

public sealed class StaticVariable(Variable variable, Expr? defaultValue) : Node(NodeKind.StaticVariable)
{
    public Variable Variable { get; } = variable;
    public Expr? Default { get; } = defaultValue;
}

public sealed class UnsetStatement(Expr[] targets) : Statement(NodeKind.Unset)
{
    public Expr[] Targets { get; } = targets;
}

public sealed class GotoStatement(Identifier label) : Statement(NodeKind.Goto)
{
    public Identifier Label { get; } = label;
}

public sealed class LabelStatement(Identifier label) : Statement(NodeKind.Label)
{
    public Identifier Label { get; } = label;
}

public sealed class DeclareStatement(ConstantDeclaration[] directives, Statement[]? body) : Statement(NodeKind.Declare)
{
    public ConstantDeclaration[] Directives { get; } = directives;
    public Statement[]? Body { get; } = body;
}

/// <summary>Holds the statements up to the next namespace, with or without braces.</summary>
public sealed class NamespaceStatement(Name? name, Statement[] body) : Statement(NodeKind.Namespace)
{
    public Name? Name { get; } = name;
    public Statement[] Body { get; } = body;
}

public enum ImportKind : byte
{
    Class,
    Function,
    Constant,
}

/// <summary>Group uses are flattened.</summary>
public sealed class UseStatement(UseItem[] items) : Statement(NodeKind.Use)
{
    public UseItem[] Items { get; } = items;
}

public sealed class UseItem(ImportKind imports, Name target, Name alias) : Node(NodeKind.UseItem)
{
    public ImportKind Imports { get; } = imports;
    public Name Target { get; } = target;
    public Name Alias { get; } = alias;
}

public sealed class ConstStatement(ConstantDeclaration[] constants, AttributeSyntax[] attributes) : Statement(NodeKind.ConstStatement)
{
    public ConstantDeclaration[] Constants { get; } = constants;
    public AttributeSyntax[] Attributes { get; } = attributes;
}

public sealed class FunctionStatement(FunctionSyntax function) : Statement(NodeKind.FunctionStatement)
{
    public FunctionSyntax Function { get; } = function;
}

public sealed class ClassStatement(ClassDeclaration classRef) : Statement(NodeKind.ClassStatement)
{
    public ClassDeclaration Class { get; } = classRef;
}

public sealed class HaltCompilerStatement() : Statement(NodeKind.HaltCompiler);

/// <summary>A lone semicolon, or the owner of a docblock that nothing follows in its block.</summary>
public sealed class NopStatement() : Statement(NodeKind.Nop);
