<?php

declare(strict_types=1);

namespace Selah\Worker;

/**
 * A node for a project without php-parser. There are only the classes for a call and its simplest arguments, which is enough for a
 * hook that goes by the arguments' types. A plugin that names any other class of php-parser's is not given these.
 *
 * @property-read list<object> $args
 * @property-read string|self $name
 */
abstract class StandIn extends Record
{
    /** Each class under PhpParser\Node with its parent, which comes before it. */
    private const CLASSES = [
        'Arg' => null, 'Identifier' => null, 'Name' => null, 'Expr' => null,
        'Expr\CallLike' => 'Expr', 'Expr\FuncCall' => 'Expr\CallLike', 'Expr\MethodCall' => 'Expr\CallLike', 'Expr\StaticCall' => 'Expr\CallLike',
        'Expr\Variable' => 'Expr', 'Expr\ArrayDimFetch' => 'Expr', 'Expr\PropertyFetch' => 'Expr', 'Expr\StaticPropertyFetch' => 'Expr',
        'Expr\ClassConstFetch' => 'Expr', 'Scalar\String_' => 'Expr', 'Scalar\Int_' => 'Expr',
    ];

    final public function __construct(private readonly Data $facts)
    {
    }

    /** Whether a plugin's file names no class of php-parser's but these. Through a namespace's name it could reach any. */
    public static function suffice(string $source): bool
    {
        $code = implode('', array_filter(\PhpToken::tokenize($source), static fn(\PhpToken $token): bool => !$token->is([T_COMMENT, T_DOC_COMMENT])));
        preg_match_all('/(?<![\w\\\\])\\\\?PhpParser\b(?:\\\\Node\\\\)?([\w\\\\]*)/', $code, $names);
        return array_diff($names[1], array_diff(array_keys(self::CLASSES), ['Expr'])) === [];
    }

    public static function of(Data $facts): object
    {
        if (!interface_exists('PhpParser\Node', false)) {
            PsalmBridge::declare('interface', 'PhpParser\Node');
            foreach (self::CLASSES as $class => $parent) {
                PsalmBridge::declare(
                    'class',
                    "PhpParser\\Node\\$class",
                    $parent === null ? self::class . ' implements \PhpParser\Node' : "PhpParser\\Node\\$parent",
                );
            }
        }
        /** @var class-string<self> */
        $class = "PhpParser\\Node\\{$facts->string('type')}";
        return new $class($facts);
    }

    public function getStartFilePos(): int
    {
        return $this->facts->int('start');
    }
    public function getEndFilePos(): int
    {
        return $this->facts->int('end') - 1;
    }
    public function getType(): string
    {
        return rtrim(strtr($this->facts->string('type'), '\\', '_'), '_');
    }
    public function isFirstClassCallable(): bool
    {
        return false;
    }
    public function getArgs(): mixed
    {
        return $this->args;
    }
    public function toString(): string
    {
        return (string) $this->name;
    }
    public function toLowerString(): string
    {
        return strtolower($this->toString());
    }
    public function __toString(): string
    {
        return $this->toString();
    }

    public function getAttribute(string $key): mixed
    {
        return match ($key) {
            'startFilePos' => $this->getStartFilePos(),
            'endFilePos' => $this->getEndFilePos(),
            default => $this->__get($key),
        };
    }

    /** @param array<array-key, mixed> $arguments */
    public function __call(string $method, array $arguments): mixed
    {
        throw $this->lacks("$method()");
    }

    protected function compute(string $name): mixed
    {
        $parts = $this->facts->get('parts');
        return match (true) {
            !array_key_exists($name, $parts->values) => throw $this->lacks("\$$name"),
            $name === 'args' => array_map(self::of(...), $parts->list($name)),
            is_array($parts->values[$name]) => self::of($parts->get($name)),
            default => $parts->values[$name],
        };
    }

    private function lacks(string $member): Unserved
    {
        return new Unserved(static::class . "::$member, " . OpenFile::PARSER_ADVICE);
    }
}
