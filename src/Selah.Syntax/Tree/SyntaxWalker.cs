namespace Selah.Syntax;

/// <summary>Visits a tree in the order that PHP evaluates it. The names that declarations give are not visited.</summary>
public abstract class SyntaxWalker
{
    public virtual void Visit(Node node) => VisitChildren(node);

    public void VisitAll(Node[] nodes)
    {
        Recursion.Guard();
        VisitEach(nodes);
    }

    protected void VisitChildren(Node node)
    {
        Recursion.Guard();
        switch (node.Kind)
        {
            case NodeKind.Argument:
                Visit(((Argument)node).Value);
                break;
            case NodeKind.ArrayItem:
                VisitOptional(((ArrayItem)node).Key);
                Visit(((ArrayItem)node).Value);
                break;
            case NodeKind.MatchArm:
                VisitEach(((MatchArm)node).Conditions);
                Visit(((MatchArm)node).Body);
                break;
            case NodeKind.Parameter:
                VisitEach(((ParameterSyntax)node).Attributes);
                VisitOptional(((ParameterSyntax)node).Type);
                Visit(((ParameterSyntax)node).Variable);
                VisitOptional(((ParameterSyntax)node).Default);
                VisitEach(((ParameterSyntax)node).Hooks);
                break;
            case NodeKind.ClosureUse:
                Visit(((ClosureUse)node).Variable);
                break;
            case NodeKind.Function:
                VisitEach(((FunctionSyntax)node).Attributes);
                VisitEach(((FunctionSyntax)node).Parameters);
                VisitOptional(((FunctionSyntax)node).ReturnType);
                VisitEach(((FunctionSyntax)node).Body);
                break;
            case NodeKind.Attribute:
                Visit(((AttributeSyntax)node).Name);
                VisitEach(((AttributeSyntax)node).Arguments);
                break;
            case NodeKind.TypeHint:
                VisitEach(((TypeHint)node).Parts);
                break;
            case NodeKind.ClassDeclaration:
                VisitEach(((ClassDeclaration)node).Attributes);
                VisitOptional(((ClassDeclaration)node).Parent);
                VisitEach(((ClassDeclaration)node).Interfaces);
                VisitOptional(((ClassDeclaration)node).BackingType);
                VisitEach(((ClassDeclaration)node).Members);
                break;
            case NodeKind.Method:
                Visit(((MethodDeclaration)node).Function);
                break;
            case NodeKind.PropertyGroup:
                VisitEach(((PropertyGroup)node).Attributes);
                VisitOptional(((PropertyGroup)node).Type);
                VisitEach(((PropertyGroup)node).Properties);
                break;
            case NodeKind.Property:
                VisitOptional(((PropertyDeclaration)node).Default);
                VisitEach(((PropertyDeclaration)node).Hooks);
                break;
            case NodeKind.PropertyHook:
                Visit(((PropertyHook)node).Function);
                break;
            case NodeKind.ClassConstantGroup:
                VisitEach(((ClassConstantGroup)node).Attributes);
                VisitOptional(((ClassConstantGroup)node).Type);
                VisitEach(((ClassConstantGroup)node).Constants);
                break;
            case NodeKind.Constant:
                Visit(((ConstantDeclaration)node).Value);
                break;
            case NodeKind.EnumCase:
                VisitEach(((EnumCaseDeclaration)node).Attributes);
                VisitOptional(((EnumCaseDeclaration)node).Value);
                break;
            case NodeKind.TraitUse:
                VisitEach(((TraitUse)node).Traits);
                VisitEach(((TraitUse)node).Adaptations);
                break;
            case NodeKind.TraitAdaptation:
                VisitOptional(((TraitAdaptation)node).Trait);
                VisitEach(((TraitAdaptation)node).InsteadOf);
                break;
            case NodeKind.ElseIf:
                Visit(((ElseIfClause)node).Condition);
                VisitEach(((ElseIfClause)node).Body);
                break;
            case NodeKind.Else:
                VisitEach(((ElseClause)node).Body);
                break;
            case NodeKind.SwitchCase:
                VisitOptional(((SwitchCase)node).Value);
                VisitEach(((SwitchCase)node).Body);
                break;
            case NodeKind.Catch:
                VisitEach(((CatchClause)node).Types);
                VisitOptional(((CatchClause)node).Variable);
                VisitEach(((CatchClause)node).Body);
                break;
            case NodeKind.StaticVariable:
                VisitOptional(((StaticVariable)node).Default);
                Visit(((StaticVariable)node).Variable);
                break;
            case NodeKind.DynamicVariable:
                Visit(((DynamicVariable)node).NameExpr);
                break;
            case NodeKind.Interpolation:
                VisitEach(((Interpolation)node).Parts);
                break;
            case NodeKind.ShellExec:
                VisitEach(((ShellExec)node).Parts);
                break;
            case NodeKind.ConstantFetch:
                Visit(((ConstantFetch)node).Name);
                break;
            case NodeKind.ClassConstantFetch:
                Visit(((ClassConstantFetch)node).Class);
                Visit(((ClassConstantFetch)node).Name);
                break;
            case NodeKind.ArrayLiteral:
                VisitEach(((ArrayLiteral)node).Items);
                break;
            case NodeKind.ArrayFetch:
                Visit(((ArrayFetch)node).Array);
                VisitOptional(((ArrayFetch)node).Index);
                break;
            case NodeKind.PropertyFetch:
                Visit(((PropertyFetch)node).Object);
                Visit(((PropertyFetch)node).Name);
                break;
            case NodeKind.StaticPropertyFetch:
                Visit(((StaticPropertyFetch)node).Class);
                Visit(((StaticPropertyFetch)node).Name);
                break;
            case NodeKind.FunctionCall:
                Visit(((FunctionCall)node).Callee);
                VisitEach(((FunctionCall)node).Arguments);
                break;
            case NodeKind.MethodCall:
                Visit(((MethodCall)node).Object);
                Visit(((MethodCall)node).Name);
                VisitEach(((MethodCall)node).Arguments);
                break;
            case NodeKind.StaticCall:
                Visit(((StaticCall)node).Class);
                Visit(((StaticCall)node).Name);
                VisitEach(((StaticCall)node).Arguments);
                break;
            case NodeKind.New:
                Visit(((NewExpr)node).Class);
                VisitEach(((NewExpr)node).Arguments);
                break;
            case NodeKind.Closure:
                VisitEach(((Closure)node).Uses);
                Visit(((Closure)node).Function);
                break;
            case NodeKind.Assignment:
                Visit(((Assignment)node).Value);
                Visit(((Assignment)node).Target);
                break;
            case NodeKind.CompoundAssignment:
                Visit(((CompoundAssignment)node).Value);
                Visit(((CompoundAssignment)node).Target);
                break;
            case NodeKind.Binary:
                Visit(((Binary)node).Left);
                Visit(((Binary)node).Right);
                break;
            case NodeKind.Unary:
                Visit(((Unary)node).Operand);
                break;
            case NodeKind.IncDec:
                Visit(((IncDec)node).Target);
                break;
            case NodeKind.Cast:
                Visit(((Cast)node).Operand);
                break;
            case NodeKind.Ternary:
                Visit(((Ternary)node).Condition);
                VisitOptional(((Ternary)node).Then);
                Visit(((Ternary)node).Else);
                break;
            case NodeKind.InstanceOf:
                Visit(((InstanceOf)node).Operand);
                Visit(((InstanceOf)node).Class);
                break;
            case NodeKind.Isset:
                VisitEach(((Isset)node).Operands);
                break;
            case NodeKind.Empty:
                Visit(((Empty)node).Operand);
                break;
            case NodeKind.Include:
                Visit(((Include)node).Path);
                break;
            case NodeKind.Eval:
                Visit(((Eval)node).Code);
                break;
            case NodeKind.Exit:
                VisitOptional(((Exit)node).Status);
                break;
            case NodeKind.Print:
                Visit(((Print)node).Operand);
                break;
            case NodeKind.Clone:
                Visit(((Clone)node).Operand);
                break;
            case NodeKind.Throw:
                Visit(((Throw)node).Exception);
                break;
            case NodeKind.Yield:
                VisitOptional(((Yield)node).Key);
                VisitOptional(((Yield)node).Value);
                break;
            case NodeKind.YieldFrom:
                Visit(((YieldFrom)node).Source);
                break;
            case NodeKind.Match:
                Visit(((Match)node).Subject);
                VisitEach(((Match)node).Arms);
                break;
            case NodeKind.ExpressionStatement:
                Visit(((ExpressionStatement)node).Expression);
                break;
            case NodeKind.Echo:
                VisitEach(((EchoStatement)node).Values);
                break;
            case NodeKind.Return:
                VisitOptional(((ReturnStatement)node).Value);
                break;
            case NodeKind.If:
                Visit(((IfStatement)node).Condition);
                VisitEach(((IfStatement)node).Body);
                VisitEach(((IfStatement)node).ElseIfs);
                VisitOptional(((IfStatement)node).Else);
                break;
            case NodeKind.While:
                Visit(((WhileStatement)node).Condition);
                VisitEach(((WhileStatement)node).Body);
                break;
            case NodeKind.DoWhile:
                VisitEach(((DoWhileStatement)node).Body);
                Visit(((DoWhileStatement)node).Condition);
                break;
            case NodeKind.For:
                VisitEach(((ForStatement)node).Init);
                VisitEach(((ForStatement)node).Conditions);
                VisitEach(((ForStatement)node).Body);
                VisitEach(((ForStatement)node).Steps);
                break;
            case NodeKind.Foreach:
                Visit(((ForeachStatement)node).Subject);
                VisitOptional(((ForeachStatement)node).Key);
                Visit(((ForeachStatement)node).Value);
                VisitEach(((ForeachStatement)node).Body);
                break;
            case NodeKind.Switch:
                Visit(((SwitchStatement)node).Subject);
                VisitEach(((SwitchStatement)node).Cases);
                break;
            case NodeKind.Try:
                VisitEach(((TryStatement)node).Body);
                VisitEach(((TryStatement)node).Catches);
                VisitEach(((TryStatement)node).Finally);
                break;
            case NodeKind.Block:
                VisitEach(((BlockStatement)node).Body);
                break;
            case NodeKind.Global:
                VisitEach(((GlobalStatement)node).Variables);
                break;
            case NodeKind.Static:
                VisitEach(((StaticStatement)node).Variables);
                break;
            case NodeKind.Unset:
                VisitEach(((UnsetStatement)node).Targets);
                break;
            case NodeKind.Declare:
                VisitEach(((DeclareStatement)node).Directives);
                VisitEach(((DeclareStatement)node).Body);
                break;
            case NodeKind.Namespace:
                VisitEach(((NamespaceStatement)node).Body);
                break;
            case NodeKind.Use:
                VisitEach(((UseStatement)node).Items);
                break;
            case NodeKind.ConstStatement:
                VisitEach(((ConstStatement)node).Attributes);
                VisitEach(((ConstStatement)node).Constants);
                break;
            case NodeKind.FunctionStatement:
                Visit(((FunctionStatement)node).Function);
                break;
            case NodeKind.ClassStatement:
                Visit(((ClassStatement)node).Class);
                break;
        }
    }

    private void VisitOptional(Node? node)
    {
        if (node is not null)
            Visit(node);
    }

    private void VisitEach(ReadOnlySpan<Node?> nodes)
    {
        foreach (var node in nodes)
            VisitOptional(node);
    }
}
