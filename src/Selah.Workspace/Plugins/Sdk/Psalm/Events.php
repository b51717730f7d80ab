<?php

declare(strict_types=1);

namespace Psalm\Plugin\EventHandler\Event;

use PhpParser\Node;
use PhpParser\Node\{Arg, Expr, FunctionLike, Stmt};
use PhpParser\Node\Expr\{CallLike, FuncCall};
use Psalm\{CodeLocation, Codebase, Context, FileManipulation, NodeTypeProvider, StatementsSource};
use Psalm\Internal\Analyzer\IssueData;
use Psalm\Issue\CodeIssue;
use Psalm\Plugin\{ArgTypeInferer, DynamicTemplateProvider};
use Psalm\Storage\{ClassLikeStorage, FileStorage, FunctionLikeStorage};
use Psalm\Type\Union;
use Selah\Worker\{Data, Partial, Place, Session, TypeWire, Unserved};

abstract class Event
{
    use Partial;

    public function getCodebase(): Codebase
    {
        return Session::codebase();
    }
}

/** Happens at a place in a file. */
abstract class PlacedEvent extends Event
{
    /** @var array<FileManipulation> */
    private array $replacements = [];

    public function __construct(protected readonly Place $place)
    {
    }

    public function getStatementsSource(): StatementsSource
    {
        return $this->place->source();
    }
    public function getSource(): StatementsSource
    {
        return $this->place->source();
    }
    public function getContext(): Context
    {
        return $this->place->context();
    }
    public function getCodeLocation(): CodeLocation
    {
        return $this->place->location();
    }

    /** @return array<FileManipulation> */
    public function getFileReplacements(): array
    {
        return $this->replacements;
    }

    /** @param array<FileManipulation> $file_replacements */
    public function setFileReplacements(array $file_replacements): void
    {
        $this->replacements = $file_replacements;
    }
}

abstract class ExpressionEvent extends PlacedEvent
{
    public function __construct(Place $place, private readonly Expr $expr)
    {
        parent::__construct($place);
    }

    public function getExpr(): Expr
    {
        return $this->expr;
    }
}

final class AfterExpressionAnalysisEvent extends ExpressionEvent
{
}

final class BeforeExpressionAnalysisEvent extends ExpressionEvent
{
}

abstract class StatementEvent extends PlacedEvent
{
    public function __construct(Place $place, private readonly Stmt $stmt)
    {
        parent::__construct($place);
    }

    public function getStmt(): Stmt
    {
        return $this->stmt;
    }
}

final class AfterStatementAnalysisEvent extends StatementEvent
{
}

final class BeforeStatementAnalysisEvent extends StatementEvent
{
}

final class AfterClassLikeAnalysisEvent extends StatementEvent
{
    public function getClasslikeStorage(): ClassLikeStorage
    {
        return $this->place->classStorage();
    }
}

final class AfterClassLikeVisitEvent extends StatementEvent
{
    public function getStorage(): ClassLikeStorage
    {
        return $this->place->classStorage();
    }
}

final class AfterClassLikeExistenceCheckEvent extends PlacedEvent
{
    public function __construct(Place $place, private readonly string $class)
    {
        parent::__construct($place);
    }

    public function getFqClassName(): string
    {
        return $this->class;
    }
}

final class AfterFunctionLikeAnalysisEvent extends PlacedEvent
{
    public function __construct(Place $place, private readonly FunctionLike $stmt)
    {
        parent::__construct($place);
    }

    public function getStmt(): FunctionLike
    {
        return $this->stmt;
    }
    public function getFunctionlikeStorage(): FunctionLikeStorage
    {
        return $this->place->functionStorage();
    }
    public function getClasslikeStorage(): FunctionLikeStorage
    {
        return $this->place->functionStorage();
    }
    public function getNodeTypeProvider(): NodeTypeProvider
    {
        return $this->place->file->types;
    }
}

abstract class FileEvent extends PlacedEvent
{
    public function getFileContext(): Context
    {
        return $this->getContext();
    }
    public function getFileStorage(): FileStorage
    {
        return new FileStorage($this->place->file);
    }

    /** @return array<Stmt> */
    public function getStmts(): array
    {
        return $this->place->file->statements();
    }
}

final class AfterFileAnalysisEvent extends FileEvent
{
}

final class BeforeFileAnalysisEvent extends FileEvent
{
}

final class AddRemoveTaintsEvent extends PlacedEvent
{
    public function __construct(Place $place, private readonly Node $expr)
    {
        parent::__construct($place);
    }

    public function getExpr(): Node
    {
        return $this->expr;
    }
}

/** Is about a function or a member by its name. */
abstract class NamedEvent extends PlacedEvent
{
    public function __construct(Place $place, protected readonly Data $facts)
    {
        parent::__construct($place);
    }
}

abstract class CallEvent extends NamedEvent
{
    /** @return array<Arg> */
    public function getCallArgs(): array
    {
        $call = $this->place->call();
        return $call->isFirstClassCallable() ? [] : $call->getArgs();
    }
}

abstract class FunctionEvent extends CallEvent
{
    public function getFunctionId(): string
    {
        return strtolower($this->facts->string('name'));
    }
    public function getStmt(): FuncCall
    {
        return $this->getExpr();
    }

    public function getExpr(): FuncCall
    {
        $call = $this->place->call();
        return $call instanceof FuncCall ? $call : throw new Unserved('the node of an implied call');
    }
}

final class FunctionExistenceProviderEvent extends FunctionEvent
{
}

final class FunctionParamsProviderEvent extends FunctionEvent
{
}

final class FunctionReturnTypeProviderEvent extends FunctionEvent
{
}

abstract class FinishedFunctionEvent extends FunctionEvent
{
    public function getStatementsSource(): StatementsSource
    {
        return $this->place->source()->getSource();
    }

    /** A built-in function goes by its name as it is written. */
    public function getFunctionId(): string
    {
        $name = $this->getExpr()->name;
        return $this->facts->flag('isBuiltIn') && $name instanceof Node\Name && $name->toLowerString() === parent::getFunctionId()
            ? $name->toString()
            : parent::getFunctionId();
    }
}

final class AfterEveryFunctionCallAnalysisEvent extends FinishedFunctionEvent
{
}

final class AfterFunctionCallAnalysisEvent extends FinishedFunctionEvent
{
    public function getReturnTypeCandidate(): Union
    {
        return $this->place->type() ?? \Psalm\Type::getMixed();
    }
}

final class DynamicFunctionStorageProviderEvent extends FunctionEvent
{
    public function getArgTypeInferer(): ArgTypeInferer
    {
        return new ArgTypeInferer();
    }
    public function getTemplateProvider(): DynamicTemplateProvider
    {
        return new DynamicTemplateProvider("fn-{$this->getFunctionId()}");
    }
    public function getStatementSource(): StatementsSource
    {
        return $this->getSource();
    }

    /** @return array<Arg> */
    public function getArgs(): array
    {
        return $this->getCallArgs();
    }
}

abstract class MethodEvent extends CallEvent
{
    /** @param string $class The one that the provider has named. */
    public function __construct(Place $place, Data $facts, private readonly string $class)
    {
        parent::__construct($place, $facts);
    }

    public function getFqClasslikeName(): string
    {
        return $this->class;
    }
    public function getMethodNameLowercase(): string
    {
        return strtolower($this->facts->string('name'));
    }
}

final class MethodExistenceProviderEvent extends MethodEvent
{
}

final class MethodVisibilityProviderEvent extends MethodEvent
{
}

final class MethodParamsProviderEvent extends MethodEvent
{
}

final class MethodReturnTypeProviderEvent extends MethodEvent
{
    public function getStmt(): CallLike
    {
        return $this->place->call();
    }
    public function getCalledMethodNameLowercase(): ?string
    {
        return $this->getCalledFqClasslikeName() === null ? null : $this->getMethodNameLowercase();
    }

    /** Null if it is the class that the provider has named. */
    public function getCalledFqClasslikeName(): ?string
    {
        return $this->facts->string('class') === $this->getFqClasslikeName() ? null : $this->facts->string('class');
    }

    /** @return ?list<Union> */
    public function getTemplateTypeParameters(): ?array
    {
        $arguments = array_map(TypeWire::read(...), $this->facts->list('typeArguments'));
        return $arguments === [] ? null : $arguments;
    }
}

final class AfterMethodCallAnalysisEvent extends NamedEvent
{
    public ?Union $replacement = null;

    public function __construct(Place $place, Data $facts, private readonly ?Union $declared)
    {
        parent::__construct($place, $facts);
    }

    public function getExpr(): CallLike
    {
        return $this->place->call();
    }
    public function getMethodId(): string
    {
        return $this->idIn('class');
    }
    public function getAppearingMethodId(): string
    {
        return $this->idIn('owner');
    }
    public function getDeclaringMethodId(): string
    {
        return $this->idIn('declarer');
    }
    public function getReturnTypeCandidate(): ?Union
    {
        return $this->replacement ?? $this->declared ?? $this->place->type();
    }
    public function setReturnTypeCandidate(?Union $return_type_candidate): void
    {
        $this->replacement = $return_type_candidate;
    }

    private function idIn(string $class): string
    {
        return $this->facts->string($class) . '::' . strtolower($this->facts->string('name'));
    }
}

abstract class PropertyEvent extends NamedEvent
{
    public function getFqClasslikeName(): string
    {
        return $this->facts->string('class');
    }
    public function getPropertyName(): string
    {
        return $this->facts->string('name');
    }
    public function isReadMode(): bool
    {
        return $this->facts->string('step') === 'read';
    }
}

final class PropertyExistenceProviderEvent extends PropertyEvent
{
}

final class PropertyTypeProviderEvent extends PropertyEvent
{
}

final class PropertyVisibilityProviderEvent extends PropertyEvent
{
}

final class BeforeAddIssueEvent extends Event
{
    public function __construct(private readonly CodeIssue $issue)
    {
    }

    public function getIssue(): CodeIssue
    {
        return $this->issue;
    }
    public function isFixable(): bool
    {
        return false;
    }
}

final class AfterCodebasePopulatedEvent extends Event
{
}

final class AfterAnalysisEvent extends Event
{
    /** @param array<string, list<IssueData>> $issues By path. */
    public function __construct(private readonly array $issues)
    {
    }

    /** @return array<string, list<IssueData>> */
    public function getIssues(): array
    {
        return $this->issues;
    }

    /** @return array<string, string> */
    public function getBuildInfo(): array
    {
        return [];
    }

    public function getSourceControlInfo(): ?object
    {
        return null;
    }
}
