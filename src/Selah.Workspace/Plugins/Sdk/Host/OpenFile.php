<?php

declare(strict_types=1);

namespace Selah\Worker;

use PhpParser\{ErrorHandler, Lexer, Node, NodeTraverser, NodeVisitor, Parser, ParserFactory};
use PhpParser\Node\{Expr, Stmt};
use Psalm\{Aliases, CodeLocation, Context};
use Psalm\Internal\Analyzer\{ClosureAnalyzer, FunctionAnalyzer, MethodAnalyzer, SourceAnalyzer, StatementsAnalyzer};
use Psalm\Internal\Provider\NodeDataProvider;
use Psalm\Storage\{ClassLikeStorage, FunctionLikeStorage, FunctionStorage, MethodStorage};
use Psalm\Type\Union;

/** A file that hooks are looking at. It is parsed only if one of them needs a node. */
final class OpenFile
{
    public const PARSER_ADVICE = 'which needs nikic/php-parser (install it with: composer require --dev nikic/php-parser)';

    public readonly string $path;
    public readonly string $text;
    public readonly NodeDataProvider $types;
    /** @var list<Data> */
    public readonly array $classes;
    /** @var list<Data> */
    public readonly array $functions;
    /** @var list<Data> */
    public readonly array $suppressions;
    private static ?Parser $parser = null;
    private static ?bool $hasParser = null;
    /** @var ?array<Stmt> */
    private ?array $statements = null;

    public function __construct(public readonly Data $facts)
    {
        $this->path = $facts->string('path');
        $this->text = base64_decode($facts->string('text'));
        $this->types = new NodeDataProvider();
        $this->classes = $facts->list('classes');
        $this->functions = $facts->list('functions');
        $this->suppressions = $facts->list('suppressions');
    }

    public static function hasParser(): bool
    {
        return self::$hasParser ??= class_exists(ParserFactory::class);
    }

    /** @return list<Node> */
    public static function childrenOf(Node $node): array
    {
        $children = [];
        /** @var string $name */
        foreach ($node->getSubNodeNames() as $name) {
            /** @var Node|array<?Node>|scalar|null */
            $part = $node->$name;
            foreach (is_array($part) ? $part : [$part] as $child) {
                if ($child instanceof Node) {
                    $children[] = $child;
                }
            }
        }
        return $children;
    }

    /** @return array<Stmt> */
    public function statements(): array
    {
        if ($this->statements === null) {
            try {
                $parsed = (self::$parser ??= self::newParser())->parse($this->text) ?? [];
            } catch (\PhpParser\Error $error) {
                throw new Unserved("the nodes of $this->path, which need a newer nikic/php-parser ({$error->getMessage()})");
            }
            $traverser = new NodeTraverser();
            $traverser->addVisitor(self::newResolver());
            $traverser->traverse($this->statements = $parsed);
        }
        return $this->statements;
    }

    /** @return list<Node> The nodes that cover a span, the outermost first. */
    public function pathTo(int $start, int $end): array
    {
        $path = [];
        $candidates = $this->statements();
        while (($node = array_pop($candidates)) !== null) {
            if ($node->getStartFilePos() <= $start && $end <= $node->getEndFilePos() + 1) {
                $candidates = self::childrenOf($path[] = $node);
            }
        }
        return $path;
    }

    public function aliasesAt(int $offset): Aliases
    {
        [$aliases, $statements] = [new Aliases(), $this->statements()];
        foreach ($this->statements() as $each) {
            if ($each instanceof Stmt\Namespace_ && $each->getStartFilePos() <= $offset) {
                [$aliases, $statements] = [new Aliases($each->name?->toString()), $each->stmts];
            }
        }
        foreach ($statements as $import) {
            if ($import instanceof Stmt\Use_ || $import instanceof Stmt\GroupUse) {
                self::import($aliases, $import);
            }
        }
        return $aliases;
    }

    public function storageOf(Data $function): FunctionLikeStorage
    {
        $facts = Channel::ask('declared', Place::of($this, $function)->span()) ?? throw new Unserved('the storage of this function');
        return $facts->text('declarer') === null ? new FunctionStorage($facts) : new MethodStorage($facts);
    }

    private static function import(Aliases $aliases, Stmt\Use_|Stmt\GroupUse $import): void
    {
        foreach ($import->uses as $use) {
            $name = ($import instanceof Stmt\GroupUse ? "{$import->prefix->toString()}\\" : '') . $use->name->toString();
            $alias = $use->getAlias()->name;
            match ($import->type | $use->type) {
                Stmt\Use_::TYPE_FUNCTION => $aliases->functions[strtolower($alias)] = $name,
                Stmt\Use_::TYPE_CONSTANT => $aliases->constants[$alias] = $name,
                default => [$aliases->uses[strtolower($alias)], $aliases->uses_flipped[strtolower($name)]] = [$name, $alias],
            };
        }
    }

    /** Release 4 gives positions only if it is asked to, and release 5 has neither its method nor its options. */
    private static function newParser(): Parser
    {
        if (!self::hasParser()) {
            throw new Unserved('the nodes of a file, ' . self::PARSER_ADVICE);
        }
        $factory = new \ReflectionClass(ParserFactory::class);
        $options = ['usedAttributes' => ['comments', 'startLine', 'endLine', 'startFilePos', 'endFilePos']];
        /** @var Parser */
        return $factory->hasMethod('create')
            ? $factory->getMethod('create')->invoke(new ParserFactory(), 1, (new \ReflectionClass(Lexer\Emulative::class))->newInstance($options))
            : $factory->getMethod('createForNewestSupportedVersion')->invoke(new ParserFactory());
    }

    /** Plugins expect a name as it is written, with a string for its attribute `resolvedName`. */
    private static function newResolver(): NodeVisitor
    {
        return new class (new ErrorHandler\Collecting(), ['replaceNodes' => false]) extends NodeVisitor\NameResolver {
            protected function resolveName(Node\Name $name, int $type): Node\Name
            {
                $resolved = $name->isSpecialClassName() ? null : $this->nameContext->getResolvedName($name, $type);
                if ($resolved !== null) {
                    $name->setAttribute('resolvedName', $resolved->toString());
                    $name->setAttribute('namesClass', $type === Stmt\Use_::TYPE_NORMAL);
                }
                return $name;
            }
        };
    }
}

/** A span of the open file, from which all that an event tells is worked out when it is asked for. */
final class Place
{
    /** Set where it is not the class that the code is written in: a trait is checked for each class that uses it. */
    public ?string $checkedFor = null;
    /** The span whose end gives the variables, if it is not this one. */
    public ?int $scopeEnd = null;
    /** The declaration of a function, as a statement, is not within that function. */
    public bool $isOutside = false;
    public ?Context $context = null;
    public ?SourceAnalyzer $source = null;

    public function __construct(public readonly OpenFile $file, public readonly int $start, public readonly int $end, private ?Node $node = null)
    {
    }

    public static function of(OpenFile $file, Data $span): self
    {
        $place = new self($file, $span->int('start'), $span->int('end'));
        $place->checkedFor = $span->text('self');
        return $place;
    }

    public function context(): Context
    {
        return $this->context ??= new Context($this);
    }
    public function source(): SourceAnalyzer
    {
        return $this->source ??= new StatementsAnalyzer($this);
    }
    public function type(): ?Union
    {
        return $this->file->types->at($this->start, $this->end);
    }
    public function location(): CodeLocation
    {
        return Session::locationOf(new Data(['path' => $this->file->path] + $this->span()));
    }
    public function self(): ?string
    {
        return $this->checkedFor ?? $this->innermost($this->file->classes)?->string('name');
    }
    public function function(): ?Data
    {
        return $this->isOutside ? null : $this->innermost($this->file->functions);
    }
    public function classStorage(): ClassLikeStorage
    {
        return Session::codebase()->classlike_storage_provider->get($this->self() ?? '');
    }
    public function functionStorage(): FunctionLikeStorage
    {
        return $this->file->storageOf($this->function() ?? throw new Unserved('a function outside any'));
    }

    /** @return array{start: int, end: int} */
    public function span(): array
    {
        return ['start' => $this->start, 'end' => $this->end];
    }

    /** @return array{start: int, end: int} */
    public function scopeSpan(): array
    {
        return ['start' => $this->start, 'end' => $this->scopeEnd ?? $this->end];
    }

    public function functionSource(): ?SourceAnalyzer
    {
        $function = $this->function();
        return match (true) {
            $function === null => null,
            $function->flag('isFunction') => new FunctionAnalyzer($this),
            default => $function->text('name') === null ? new ClosureAnalyzer($this) : new MethodAnalyzer($this),
        };
    }

    /** In lower case; null in a closure. */
    public function functionId(): ?string
    {
        $name = $this->function()?->text('name');
        return $name === null ? null : strtolower($this->self() === null ? $name : "{$this->self()}::$name");
    }

    /** Within the innermost function. */
    public function isInside(string ...$types): bool
    {
        $isInside = false;
        foreach ($this->file->pathTo($this->start, $this->end) as $node) {
            $isInside = !$node instanceof Node\FunctionLike && ($isInside || ($node !== $this->node && in_array($node->getType(), $types, true)));
        }
        return $isInside;
    }

    public function call(): Expr\CallLike
    {
        if ($this->node === null) {
            $standIn = OpenFile::hasParser() ? null : Channel::ask('standIn', $this->span());
            $nodes = $standIn === null ? $this->file->pathTo($this->start, $this->end) : [StandIn::of($standIn)];
            $this->node = array_reverse(array_filter($nodes, static fn(object $each): bool => $each instanceof Expr\CallLike))[0] ?? null;
        }
        // Hooks expect a call through `?->` as the plain call that is made if there is an object.
        if ($this->node instanceof Expr\NullsafeMethodCall) {
            return new Expr\MethodCall($this->node->var, $this->node->name, $this->node->args, $this->node->getAttributes());
        }
        return $this->node instanceof Expr\CallLike ? $this->node : throw new Unserved('the node of an implied call');
    }

    /** @param array<Data> $spans */
    private function innermost(array $spans): ?Data
    {
        $found = null;
        foreach ($spans as $span) {
            // The first of a function's own modifiers and attributes may lie before the span that Selah gives it.
            if (
                $span->covers($this->end - 1, $this->end) && $span->int('start') >= ($found?->int('start') ?? 0)
                && ($span->int('start') <= $this->start || $this->node instanceof Node\FunctionLike || $this->node instanceof Stmt\ClassLike)
            ) {
                $found = $span;
            }
        }
        return $found;
    }
}
