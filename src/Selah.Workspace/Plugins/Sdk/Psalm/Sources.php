<?php

declare(strict_types=1);

namespace Psalm {
    use PhpParser\Node;
    use Psalm\Type\Union;
    use Selah\Worker\{Channel, Place, Session, TypeWire, Unserved};

    interface FileSource
    {
        public function getFileName(): string;
        public function getFilePath(): string;
        public function getAliases(): Aliases;
    }

    interface StatementsSource extends FileSource
    {
        public function getCodebase(): Codebase;
        public function getNodeTypeProvider(): NodeTypeProvider;
    }

    interface NodeTypeProvider
    {
        public function getType(Node $node): ?Union;
        public function setType(Node $node, Union $type): void;
    }

    /** The imports of a namespace. The keys are in lower case, except those of constants. */
    final class Aliases
    {
        /**
         * @param array<string, string> $uses
         * @param array<string, string> $functions
         * @param array<string, string> $constants
         * @param array<string, string> $uses_flipped
         */
        public function __construct(
            public ?string $namespace = null,
            public array $uses = [],
            public array $functions = [],
            public array $constants = [],
            public array $uses_flipped = [],
            array $functions_flipped = [],
            array $constants_flipped = [],
        ) {
        }
    }

    /** What holds at a place. Selah is asked for the variables only if a hook reads them. */
    final class Context
    {
        /** @var ?array<string, Union> */
        private ?array $given = null;
        /** @var array<string, mixed> */
        private array $values = [];

        public function __construct(private readonly Place $place)
        {
        }

        public function &__get(string $name): mixed
        {
            if (!array_key_exists($name, $this->values)) {
                $this->values[$name] = $this->compute($name);
            }
            return $this->values[$name];
        }

        public function __isset(string $name): bool
        {
            return $this->__get($name) !== null;
        }
        public function __set(string $name, mixed $value): void
        {
            throw new Unserved('writing to ' . self::class . "::\$$name");
        }

        /** @param array<array-key, mixed> $arguments */
        public function __call(string $method, array $arguments): mixed
        {
            throw new Unserved(self::class . "::$method()");
        }

        public function hasVariable(string $var_name): bool
        {
            return isset($this->variables()[$var_name]);
        }

        /** Passes on the types that a hook has given to variables. */
        public function commit(): void
        {
            /** @var array<string, Union> */
            $now = $this->values['vars_in_scope'] ?? $this->given ?? [];
            foreach (array_keys($now + ($this->given ?? [])) as $name) {
                if (($now[$name] ?? null) === ($this->given[$name] ?? null)) {
                    continue;
                }
                if (!isset($now[$name]) || preg_match('/^\$\w+$/D', $name) !== 1 || $this->place->start === $this->place->end) {
                    throw new Unserved('this change of ' . self::class . '::$vars_in_scope');
                }
                Session::effects()->overrides[] = $this->place->span() + ['variable' => substr($name, 1), 'type' => TypeWire::write($now[$name])];
                $this->given[$name] = $now[$name];
            }
        }

        /** @return array<string, Union> */
        private function variables(): array
        {
            return $this->given ??= array_map(TypeWire::read(...), Channel::ask('scope', $this->place->scopeSpan())?->map() ?? []);
        }

        private function compute(string $name): mixed
        {
            $place = $this->place;
            return match ($name) {
                'vars_in_scope' => $this->variables(),
                'vars_possibly_in_scope' => array_fill_keys(array_keys($this->variables()), true),
                'self' => $place->self(),
                'parent' => $place->source()->getParentFQCLN(),
                'calling_method_id' => $place->self() === null ? null : $place->functionId(),
                'calling_function_id' => $place->self() === null ? $place->functionId() : null,
                'is_global' => $place->function() === null && $place->self() === null,
                'strict_types' => $place->file->facts->flag('hasStrictTypes'),
                'collect_initializations', 'collect_mutations' => false,
                'check_classes', 'check_variables', 'check_methods', 'check_consts', 'check_functions' => true,
                'inside_loop' => $place->isInside('Stmt_For', 'Stmt_Foreach', 'Stmt_While', 'Stmt_Do'),
                'inside_isset' => $place->isInside('Expr_Isset', 'Expr_Empty'),
                'inside_unset' => $place->isInside('Stmt_Unset'),
                'inside_call' => $place->isInside('Arg'),
                'inside_assignment' => $place->isInside('Expr_Assign'),
                'inside_return' => $place->isInside('Stmt_Return'),
                'inside_throw' => $place->isInside('Expr_Throw', 'Stmt_Throw'),
                'inside_try' => $place->isInside('Stmt_TryCatch'),
                default => throw new Unserved(self::class . "::\$$name"),
            };
        }
    }
}

namespace Psalm\Internal\Provider {
    use PhpParser\Node;
    use Psalm\NodeTypeProvider;
    use Psalm\Type\Atomic\TKeyedArray;
    use Psalm\Type\Union;
    use Selah\Worker\{Channel, Data, Partial, Session, TypeWire};

    /** The types of a file's expressions, which Selah and php-parser both know by their spans. */
    final class NodeDataProvider implements NodeTypeProvider
    {
        use Partial;

        private ?Data $table = null;
        private bool $isComplete = false;
        /** @var array<string, ?Union> */
        private array $bySpan = [];
        /** @var array<string, true> By span. */
        private array $optional = [];

        /** @param bool $isComplete Whether Selah is asked once for the whole table, or for each type that this one lacks. */
        public function load(?Data $table, bool $isComplete): void
        {
            [$this->table, $this->isComplete, $this->bySpan] = [$table, $isComplete, []];
        }

        public function getType(Node $node): ?Union
        {
            $expr = $node instanceof Node\Stmt\Return_ ? $node->expr : $node;
            $type = $expr instanceof Node\Expr ? $this->at($expr->getStartFilePos(), $expr->getEndFilePos() + 1) : null;
            $shape = $this->optional === [] ? null : $type?->getSingleAtomic();
            return $shape instanceof TKeyedArray && $expr instanceof Node\Expr\Array_
                ? $type?->setTypes([$this->withOptional($shape, $expr)])
                : $type;
        }

        /** Selah's types cannot say that a value stands for a key that may be missing, so a provider's word for that is kept here. */
        public function noteOptional(int $start, int $end): void
        {
            $this->optional["$start:$end"] = true;
        }

        public function setType(Node $node, Union $type): void
        {
            [$start, $end] = [$node->getStartFilePos(), $node->getEndFilePos() + 1];
            if ($this->at($start, $end) !== $type) {
                $this->bySpan["$start:$end"] = $type;
                Session::effects()->overrides[] = ['start' => $start, 'end' => $end, 'type' => TypeWire::write($type)];
            }
        }

        public function at(int $start, int $end): ?Union
        {
            $this->table ??= $this->isComplete ? Channel::ask('types') : null;
            $number = $this->table?->get('bySpan')->number("$start:$end");
            return $this->bySpan["$start:$end"] ??= TypeWire::maybe(match (true) {
                $number !== null => $this->table?->get('table')->get($number),
                $this->isComplete => null,
                default => Channel::ask('type', ['start' => $start, 'end' => $end]),
            });
        }

        private function withOptional(TKeyedArray $shape, Node\Expr\Array_ $literal): TKeyedArray
        {
            $fields = $shape->properties;
            foreach (count($literal->items) === count($fields) ? array_keys($fields) : [] as $position => $key) {
                $value = $literal->items[$position]->value ?? $literal;
                $fields[$key] = $fields[$key]->setPossiblyUndefined(
                    isset($this->optional[$value->getStartFilePos() . ':' . ($value->getEndFilePos() + 1)]),
                );
            }
            return $shape->setProperties($fields);
        }
    }
}

namespace Psalm\Internal\Analyzer {
    use Psalm\{Aliases, Codebase, StatementsSource};
    use Psalm\Internal\MethodIdentifier;
    use Psalm\Internal\Provider\NodeDataProvider;
    use Psalm\Storage\FunctionLikeStorage;
    use Selah\Worker\{Data, Partial, Place, Session};

    /** Each of these is a view of one place, from the statement, function, class or file that it is in. */
    abstract class SourceAnalyzer implements StatementsSource
    {
        use Partial;

        public readonly NodeDataProvider $node_data;

        final public function __construct(protected readonly Place $place)
        {
            $this->node_data = $place->file->types;
        }

        public function getFilePath(): string
        {
            return $this->place->file->path;
        }
        public function getRootFilePath(): string
        {
            return $this->getFilePath();
        }
        public function getFileName(): string
        {
            return Session::codebase()->config->shortenFileName($this->getFilePath());
        }
        public function getRootFileName(): string
        {
            return $this->getFileName();
        }
        public function getRequireNesting(): int
        {
            return 0;
        }
        public function getCodebase(): Codebase
        {
            return Session::codebase();
        }
        public function getNodeTypeProvider(): NodeDataProvider
        {
            return $this->node_data;
        }
        public function getAliases(): Aliases
        {
            return $this->place->file->aliasesAt($this->place->start);
        }
        public function getNamespace(): ?string
        {
            return $this->getAliases()->namespace;
        }
        public function getFQCLN(): ?string
        {
            return $this->place->self();
        }
        public function getClassName(): ?string
        {
            return $this->getFQCLN() === null ? null : substr((string) strrchr("\\{$this->getFQCLN()}", '\\'), 1);
        }
        public function getParentFQCLN(): ?string
        {
            return $this->getFQCLN() === null ? null : $this->place->classStorage()->facts->strings('parents')[0] ?? null;
        }
        public function isStatic(): bool
        {
            return $this->place->function() !== null && $this->place->functionStorage()->is_static;
        }
        public function getFileAnalyzer(): FileAnalyzer
        {
            return new FileAnalyzer($this->place);
        }
        public function getProjectAnalyzer(): ProjectAnalyzer
        {
            return ProjectAnalyzer::getInstance();
        }
        public function getSource(): StatementsSource
        {
            return $this->getFileAnalyzer();
        }

        /** @return array<string, string> */
        public function getAliasedClassesFlipped(?string $namespace_name = null): array
        {
            return $this->getAliases()->uses_flipped;
        }

        /** @return array<string, string> */
        public function getAliasedClassesFlippedReplaceable(?string $namespace_name = null): array
        {
            return $this->getAliasedClassesFlipped();
        }

        /** @return array<array-key, mixed> */
        public function getTemplateTypeMap(): array
        {
            return ($this->place->function() === null ? [] : $this->place->functionStorage()->template_types ?? [])
                + ($this->getFQCLN() === null ? [] : $this->place->classStorage()->template_types ?? []);
        }

        /** @return array<int, string> By where they are written, the innermost first. */
        public function getSuppressedIssues(): array
        {
            $names = [];
            foreach ($this->place->file->suppressions as $suppression) {
                $names += $suppression->covers($this->place->start, $this->place->start + 1)
                    ? [$suppression->int('at') => $suppression->string('name')]
                    : [];
            }
            return $names;
        }
    }

    final class FileAnalyzer extends SourceAnalyzer
    {
    }

    abstract class ClassLikeAnalyzer extends SourceAnalyzer
    {
        public const VISIBILITY_PUBLIC = 1;
        public const VISIBILITY_PROTECTED = 2;
        public const VISIBILITY_PRIVATE = 3;

        public static function getFQCLNFromNameObject(\PhpParser\Node\Name $class_name, Aliases $aliases): string
        {
            return (string) ($class_name->getAttribute('resolvedName') ?? $class_name->toString());
        }
    }

    final class ClassAnalyzer extends ClassLikeAnalyzer
    {
    }

    abstract class FunctionLikeAnalyzer extends SourceAnalyzer
    {
        public function getFunctionLikeStorage(?object $statements_analyzer = null): FunctionLikeStorage
        {
            return $this->place->functionStorage();
        }
        public function getMethodName(): ?string
        {
            return $this->place->function()?->text('name');
        }
        public function getId(): string
        {
            return $this->place->functionId() ?? '';
        }
        public function getSource(): StatementsSource
        {
            return $this->getFQCLN() === null ? $this->getFileAnalyzer() : new ClassAnalyzer($this->place);
        }
    }

    final class FunctionAnalyzer extends FunctionLikeAnalyzer
    {
        public function getFunctionId(): string
        {
            return $this->getId();
        }
    }

    final class ClosureAnalyzer extends FunctionLikeAnalyzer
    {
    }

    final class MethodAnalyzer extends FunctionLikeAnalyzer
    {
        public function getMethodId(?string $context_self = null): MethodIdentifier
        {
            return new MethodIdentifier($this->getFQCLN() ?? '', strtolower($this->getMethodName() ?? ''));
        }
    }

    final class StatementsAnalyzer extends SourceAnalyzer
    {
        public function getSource(): SourceAnalyzer
        {
            return $this->place->functionSource() ?? $this->getFileAnalyzer();
        }

        /** Only the top level of a file has them, for the file's own functions. */
        public function getFunctionAnalyzer(string $function_id): ?SourceAnalyzer
        {
            $file = $this->place->file;
            $isIt = static fn(Data $each): bool => $each->flag('isFunction')
                && strcasecmp($file->storageOf($each)->facts->string('name'), $function_id) === 0;
            $found = array_values(array_filter($this->place->function() === null ? $file->functions : [], $isIt))[0] ?? null;
            return $found === null ? null : Place::of($file, $found)->functionSource();
        }
    }

    final class ProjectAnalyzer
    {
        use Partial;

        public static function getInstance(): self
        {
            return new self();
        }
        public function getCodebase(): Codebase
        {
            return Session::codebase();
        }
        public function getConfig(): \Psalm\Config
        {
            return \Psalm\Config::getInstance();
        }
    }
}
