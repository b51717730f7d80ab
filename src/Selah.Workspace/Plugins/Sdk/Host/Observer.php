<?php

declare(strict_types=1);

namespace Selah\Worker;

use PhpParser\Node;
use PhpParser\Node\{Expr, Stmt};
use Psalm\Internal\Analyzer\{ClassAnalyzer, FileAnalyzer};
use Psalm\Plugin\EventHandler\Event;

/** Walks a file that Selah has checked, and tells the hooks of each node, children first. */
final class Observer
{
    /** Nodes that some release of php-parser counts as statements or expressions, though they are only parts of one. */
    private const PARTS = [
        'Stmt_ElseIf' => true, 'Stmt_Else' => true, 'Stmt_Case' => true, 'Stmt_Catch' => true, 'Stmt_Finally' => true, 'Stmt_StaticVar' => true,
        'Stmt_DeclareDeclare' => true, 'Stmt_Namespace' => true, 'Stmt_PropertyProperty' => true, 'Stmt_Property' => true, 'Stmt_ClassConst' => true,
        'Stmt_ClassMethod' => true, 'Stmt_EnumCase' => true, 'Expr_ArrayItem' => true, 'Scalar_EncapsedStringPart' => true,
    ];
    private const SKIPPED = [
        'Stmt_Use' => true, 'Stmt_GroupUse' => true, 'Stmt_TraitUse' => true, 'Expr_ClosureUse' => true, 'ClosureUse' => true,
        'Stmt_DeclareDeclare' => true, 'DeclareItem' => true, 'Identifier' => true,
    ];

    /** @var array<string, true> By span. */
    private readonly array $unreached;
    /** @var array<string, list<Data>> By span. */
    private array $calls = [];
    private readonly bool $followsTaint;
    private readonly ?Data $traitUsers;
    private ?string $traitUser = null;
    /** A hook has returned false, which ends the walk of the body that it is in. */
    private bool $isStopped = false;

    public function __construct(private readonly OpenFile $file, Data $request)
    {
        $this->unreached = array_fill_keys($request->strings('unreached'), true);
        $this->traitUsers = $request->child('traitUsers');
        foreach ($request->list('calls') as $call) {
            $this->calls[$call->span()][] = $call;
        }
        $this->followsTaint = Session::codebase()->config->run_taint_analysis && (Handlers::has('AddTaints') || Handlers::has('RemoveTaints'));
    }

    public function observe(): void
    {
        $statements = $this->statements();
        $place = new Place($this->file, 0, strlen($this->file->text));
        $place->source = new FileAnalyzer($place);
        Handlers::tell('BeforeFileAnalysis', new Event\BeforeFileAnalysisEvent($place), $place);
        array_map($this->visit(...), $statements);
        Handlers::tell('AfterFileAnalysis', new Event\AfterFileAnalysisEvent($place), $place);
    }

    public function visitClasses(): void
    {
        foreach ((new \PhpParser\NodeFinder())->findInstanceOf($this->statements(), Stmt\ClassLike::class) as $class) {
            if ($class instanceof Stmt\ClassLike) {
                Handlers::tell('AfterClassLikeVisit', new Event\AfterClassLikeVisitEvent($this->placeOf($class), $class));
            }
        }
    }

    /** @return array<Stmt> */
    private function statements(): array
    {
        try {
            return OpenFile::hasParser() ? $this->file->statements() : [];
        } catch (Unserved $unread) {
            Session::effects()->warnings["plugins' hooks are not run on {$unread->getMessage()}"] = true;
            return [];
        }
    }

    private function placeOf(Node $node): Place
    {
        $place = new Place($this->file, $node->getStartFilePos(), $node->getEndFilePos() + 1, $node);
        $place->checkedFor = $this->traitUser;
        return $place;
    }

    private function visit(Node $node): void
    {
        $type = $node->getType();
        if (isset(self::SKIPPED[$type]) || ($this->isStopped && !$node instanceof Stmt\Function_ && !$node instanceof Stmt\ClassLike)) {
            return;
        }
        if ($node instanceof Node\Name) {
            $this->name($node);
        } elseif ($node instanceof Stmt\ClassLike) {
            $this->classLike($node);
        } elseif (isset(self::PARTS[$type]) || !($node instanceof Expr || $node instanceof Stmt)) {
            $this->inside($node);
        } elseif ($node instanceof Expr) {
            $this->expression($node);
        } elseif (!isset($this->unreached[$node->getStartFilePos() . ':' . ($node->getEndFilePos() + 1)])) {
            $this->statement($node);
        }
    }

    private function inside(Node $node): void
    {
        $written = match (true) {
            $node instanceof Expr\Assign, $node instanceof Expr\AssignRef, $node instanceof Node\Param, $node instanceof Stmt\Catch_ => [$node->var],
            $node instanceof Stmt\Foreach_ => [$node->keyVar, $node->valueVar],
            $node instanceof Stmt\Global_ => $node->vars,
            default => [],
        };
        $wasStopped = $this->isStopped;
        $this->isStopped = $wasStopped && !$node instanceof Node\FunctionLike;
        foreach (OpenFile::childrenOf($node) as $child) {
            in_array($child, $written, true) ? $this->target($child) : $this->visit($child);
        }
        if ($node instanceof Node\FunctionLike) {
            $this->isStopped = $wasStopped;
            $place = $this->placeOf($node);
            [$place->source, $place->scopeEnd] = [$place->functionSource(), $place->end - 1];
            Handlers::tell('AfterFunctionLikeAnalysis', new Event\AfterFunctionLikeAnalysisEvent($place, $node), $place);
        }
        if ($this->followsTaint && str_ends_with($node->getType(), 'ArrayItem')) {
            $this->taints($node, $this->placeOf($node));
        }
    }

    /** A trait's code runs only as part of a class that uses it. */
    private function classLike(Stmt\ClassLike $node): void
    {
        $outer = [$this->traitUser, $this->isStopped];
        $this->traitUser = $node instanceof Stmt\Trait_ ? $this->traitUsers?->text((string) $node->namespacedName) : null;
        $this->isStopped = false;
        if ($this->traitUser !== null || !$node instanceof Stmt\Trait_) {
            $this->inside($node);
        }
        if ($node instanceof Stmt\Class_ || $node instanceof Stmt\Enum_) {
            $place = $this->placeOf($node);
            $place->source = new ClassAnalyzer($place);
            Handlers::tell('AfterClassLikeAnalysis', new Event\AfterClassLikeAnalysisEvent($place, $node), $place);
        }
        [$this->traitUser, $this->isStopped] = $outer;
    }

    /** What is assigned to is not evaluated, though its parts are. */
    private function target(Node $node): void
    {
        $isPattern = $node instanceof Expr\List_ || $node instanceof Expr\Array_ || str_ends_with($node->getType(), 'ArrayItem');
        foreach (OpenFile::childrenOf($node) as $child) {
            $isPattern ? $this->target($child) : $this->visit($child);
        }
    }

    private function statement(Stmt $node): void
    {
        if (Handlers::has('BeforeStatementAnalysis')) {
            $before = new Place($this->file, $node->getStartFilePos(), $node->getStartFilePos());
            Handlers::tell('BeforeStatementAnalysis', new Event\BeforeStatementAnalysisEvent($before, $node), $before);
        }
        $this->inside($node);
        if (!$this->isStopped && Handlers::has('AfterStatementAnalysis')) {
            $place = $this->placeOf($node);
            $place->isOutside = $node instanceof Stmt\Function_;
            $this->isStopped = !Handlers::tell('AfterStatementAnalysis', new Event\AfterStatementAnalysisEvent($place, $node), $place);
        }
    }

    private function expression(Expr $node): void
    {
        if (Handlers::has('BeforeExpressionAnalysis')) {
            $before = new Place($this->file, $node->getStartFilePos(), $node->getStartFilePos());
            Handlers::tell('BeforeExpressionAnalysis', new Event\BeforeExpressionAnalysisEvent($before, $node), $before);
        }
        $this->inside($node);
        $place = $this->placeOf($node);
        foreach ($node instanceof Expr\CallLike ? $this->calls["$place->start:$place->end"] ?? [] : [] as $call) {
            $this->call($call, $place);
        }
        if ($this->followsTaint && !$node instanceof Node\Scalar) {
            $this->taints($node, $place);
        }
        $this->isStopped = $this->isStopped
            || !Handlers::tell('AfterExpressionAnalysis', new Event\AfterExpressionAnalysisEvent($place, $node), $place);
    }

    private function call(Data $call, Place $place): void
    {
        if ($call->text('class') !== null) {
            Handlers::tell('AfterMethodCallAnalysis', $event = new Event\AfterMethodCallAnalysisEvent($place, $call, null), $place);
            // It is too late for that here. A run in order asks at each call.
            Session::effects()->needsOrder = Session::effects()->needsOrder || $event->replacement !== null;
            return;
        }
        Handlers::tell('AfterFunctionCallAnalysis', new Event\AfterFunctionCallAnalysisEvent($place, $call), $place);
        Handlers::tell('AfterEveryFunctionCallAnalysis', new Event\AfterEveryFunctionCallAnalysisEvent($place, $call), $place);
    }

    private function name(Node\Name $name): void
    {
        $class = Handlers::has('AfterClassLikeExistenceCheck') && $name->getAttribute('namesClass') === true
            ? (string) $name->getAttribute('resolvedName')
            : null;
        if ($class !== null && Session::codebase()->classOrInterfaceOrEnumExists($class)) {
            Handlers::tell('AfterClassLikeExistenceCheck', new Event\AfterClassLikeExistenceCheckEvent($this->placeOf($name), $class));
        }
    }

    private function taints(Node $node, Place $place): void
    {
        foreach (['added' => 'AddTaints', 'removed' => 'RemoveTaints'] as $change => $hook) {
            foreach (Handlers::$byHook[$hook] ?? [] as $handler) {
                $kinds = (array) $handler->call(new Event\AddRemoveTaintsEvent($place, $node), $place);
                if ($kinds !== array_filter($kinds, is_string(...))) {
                    $handler->warn('kinds of taint as the bits of an int');
                } elseif ($kinds !== []) {
                    Session::effects()->taints[] = $place->span() + [
                        'isItem' => str_ends_with($node->getType(), 'ArrayItem'),
                        $change => array_values($kinds),
                    ];
                }
            }
        }
    }
}
