<?php

declare(strict_types=1);

namespace Psalm\Exception {
    final class TypeParseTreeException extends \Exception
    {
    }
}

namespace Psalm\Plugin {
    use PhpParser\Node\Arg;
    use Psalm\Storage\FunctionLikeParameter;
    use Psalm\Type;
    use Psalm\Type\Atomic\TTemplateParam;
    use Psalm\Type\Union;
    use Selah\Worker\{Session, Unserved};

    final class DynamicFunctionStorage
    {
        /** @var array<FunctionLikeParameter> */
        public array $params = [];
        public ?Union $return_type = null;
        /** @var array<TTemplateParam> */
        public array $templates = [];
        public bool $allow_named_arg_calls = true;
        public bool $pure = false;
        public bool $variadic = false;
    }

    final class DynamicTemplateProvider
    {
        public function __construct(private readonly string $owner)
        {
        }

        public function createTemplate(string $param_name, ?Union $as = null): TTemplateParam
        {
            return new TTemplateParam($param_name, $as ?? Type::getMixed(), $this->owner);
        }
    }

    final class ArgTypeInferer
    {
        public function infer(Arg $arg): Union
        {
            return Session::file()->types->getType($arg->value) ?? throw new Unserved(self::class . '::infer() in a call that has a closure');
        }
    }
}

namespace Psalm\Internal\Type\Comparator {
    use Psalm\Codebase;
    use Psalm\Type\{Atomic, Union};
    use Selah\Worker\{Channel, Partial, TypeWire};

    final class UnionTypeComparator
    {
        use Partial;

        public static function isContainedBy(
            Codebase $codebase,
            Union $input_type,
            Union $container_type,
            bool $ignore_null = false,
            bool $ignore_false = false,
            ?object $union_comparison_result = null,
            bool $allow_interface_equality = false,
            bool $allow_float_int_equality = true,
        ): bool {
            return $codebase->isTypeContainedByType($input_type, $container_type, $ignore_null, $ignore_false, false, $allow_float_int_equality);
        }

        public static function canBeContainedBy(
            Codebase $codebase,
            Union $input_type,
            Union $container_type,
            bool $ignore_null = false,
            bool $ignore_false = false,
            array $matching_input_keys = [],
        ): bool {
            return $codebase->canTypeBeContainedByType($input_type, $container_type);
        }

        public static function canExpressionTypesBeIdentical(
            Codebase $codebase,
            Union $type1,
            Union $type2,
            bool $allow_interface_equality = true,
        ): bool {
            return $codebase->compare($type1, $type2)->flag('overlaps');
        }
    }

    final class AtomicTypeComparator
    {
        use Partial;

        public static function isContainedBy(
            Codebase $codebase,
            Atomic $input_type_part,
            Atomic $container_type_part,
            bool $allow_interface_equality = false,
            bool $allow_float_int_equality = true,
            ?object $atomic_comparison_result = null,
        ): bool {
            return $codebase->isTypeContainedByType(new Union([$input_type_part]), new Union([$container_type_part]));
        }
    }

    final class CallableTypeComparator
    {
        use Partial;

        public static function getCallableFromAtomic(
            Codebase $codebase,
            Atomic $input_type_part,
            ?object $container_type_part = null,
            ?object $statements_analyzer = null,
            bool $expand_callable = false,
        ): ?Atomic {
            return TypeWire::maybe(Channel::ask('callable', ['given' => TypeWire::write(new Union([$input_type_part]))]))?->getSingleAtomic();
        }
    }
}

namespace Psalm\Internal\Type {
    use Psalm\Type;
    use Psalm\Type\{Atomic, Union};
    use Selah\Worker\Partial;

    final class TypeCombiner
    {
        use Partial;

        /** @param array<Atomic> $types */
        public static function combine(
            array $types,
            ?object $codebase = null,
            bool $overwrite_empty_array = false,
            bool $allow_mixed_union = true,
            int $literal_limit = 500,
        ): Union {
            return Type::combineUnionTypeArray(array_map(static fn(Atomic $each): Union => new Union([$each]), $types));
        }
    }

    final class TypeTokenizer
    {
        use Partial;

        /** @return list<array{string, int}> Each token with its offset. */
        public static function tokenize(string $string_type, bool $ignore_space = true): array
        {
            preg_match_all(
                '/[\w\\\\$\x80-\xff-]+|\'[^\']*\'|"[^"]*"|::|\.\.\.|' . ($ignore_space ? '\S/' : './s'),
                $string_type,
                $tokens,
                PREG_OFFSET_CAPTURE,
            );
            return $tokens[0];
        }
    }
}

namespace Psalm\Internal\Analyzer\Statements\Expression {
    use PhpParser\Node;
    use PhpParser\Node\{Expr, Identifier, Name, Scalar};
    use Selah\Worker\Partial;

    /** Gives the name under which a scope holds an expression's type. */
    final class ExpressionIdentifier
    {
        use Partial;

        public static function getVarId(Expr $stmt, ?string $this_class_name, ?object $source = null, ?int &$nesting = null): ?string
        {
            return $stmt instanceof Expr\ArrayDimFetch ? null : self::getExtendedVarId($stmt, $this_class_name);
        }

        public static function getExtendedVarId(Expr $stmt, ?string $this_class_name, ?object $source = null): ?string
        {
            $parts = match (true) {
                $stmt instanceof Expr\Variable => ['$', is_string($stmt->name) ? $stmt->name : null],
                $stmt instanceof Expr\PropertyFetch => [self::getExtendedVarId($stmt->var, $this_class_name), '->', self::word($stmt->name)],
                $stmt instanceof Expr\StaticPropertyFetch => [self::className($stmt->class, $this_class_name), '::$', self::word($stmt->name)],
                $stmt instanceof Expr\ClassConstFetch => [self::className($stmt->class, $this_class_name), '::', self::word($stmt->name)],
                $stmt instanceof Expr\ArrayDimFetch
                    => [self::getExtendedVarId($stmt->var, $this_class_name), '[', self::key($stmt->dim, $this_class_name), ']'],
                default => [null],
            };
            return in_array(null, $parts, true) ? null : implode('', $parts);
        }

        private static function word(Node $name): ?string
        {
            return $name instanceof Identifier ? $name->name : null;
        }

        private static function className(Node $name, ?string $self): ?string
        {
            $class = $name instanceof Name ? (string) ($name->getAttribute('resolvedName') ?? $name->toString()) : null;
            return $class === 'self' || $class === 'static' ? $self : $class;
        }

        /** The class of an int differs between releases of php-parser. */
        private static function number(object $literal): string
        {
            return (string) $literal->value;
        }

        private static function key(?Expr $key, ?string $self): ?string
        {
            return match (true) {
                $key === null => null,
                $key instanceof Scalar\String_ => "'$key->value'",
                in_array($key->getType(), ['Scalar_Int', 'Scalar_LNumber'], true) => self::number($key),
                default => self::getExtendedVarId($key, $self),
            };
        }
    }
}

namespace Psalm\Internal\Scanner {
    final class ParsedDocblock
    {
        /** @param array<string, array<int, string>> $tags The texts by name, and by offset. */
        public function __construct(public string $description, public array $tags, string $first_line_padding = '')
        {
        }

        public function render(string $left_padding): string
        {
            $paragraphs = trim($this->description) === '' ? [] : [trim($this->description)];
            foreach ($this->tags as $name => $texts) {
                $paragraphs[] = implode("\n", array_map(static fn(string $text): string => "@$name $text", $texts));
            }
            $lines = array_map(static fn(string $line): string => rtrim("$left_padding * $line"), explode("\n", implode("\n\n", $paragraphs)));
            return "/**\n" . implode("\n", $lines) . "\n$left_padding */\n$left_padding";
        }
    }
}

namespace Psalm {
    use Psalm\Internal\Scanner\ParsedDocblock;
    use Selah\Worker\Partial;

    final class DocComment
    {
        use Partial;

        public static function parsePreservingLength(\PhpParser\Comment\Doc $docblock, bool $no_psalm_error = false): ParsedDocblock
        {
            $pieces = (array) preg_split(
                '/^(?:\/\*)?[ \t]*\*?[ \t]*@(?=\w)/m',
                substr($docblock->getText(), 0, -2),
                flags: PREG_SPLIT_OFFSET_CAPTURE,
            );
            $parsed = new ParsedDocblock('', []);
            /** @var array{string, int} $piece */
            foreach ($pieces as $index => $piece) {
                $text = trim((string) preg_replace('/^(\/\*)?[ \t]*\* ?/m', '', $piece[0]));
                $name = substr($text, 0, strcspn($text, " \t\r\n("));
                if ($index === 0) {
                    $parsed->description = $text;
                } else {
                    $parsed->tags[$name][$docblock->getStartFilePos() + $piece[1] + strlen($name) + 1] = trim(substr($text, strlen($name)));
                }
            }
            return $parsed;
        }
    }
}
