<?php

declare(strict_types=1);

namespace Psalm\Type;

use Psalm\Type\Atomic as T;
use Selah\Worker\Partial;

interface TypeNode
{
}

/** One member of a union. Its key tells it from the other members, and its id spells it as a docblock would. */
abstract class Atomic implements TypeNode, \Stringable
{
    use Partial;

    /** @var string */
    protected const KEY = 'mixed';
    /** @var ?string Null if it is the key. */
    protected const ID = null;
    /** @var ?string The native type that covers it. */
    protected const NATIVE = null;

    public function __construct(public bool $from_docblock = false)
    {
    }

    public function __toString(): string
    {
        return $this->getId(false);
    }
    public function getKey(bool $include_extra = true): string
    {
        return static::KEY;
    }
    public function getId(bool $exact = true, bool $nested = false): string
    {
        return static::ID ?? $this->getKey();
    }
    public function getAssertionString(): string
    {
        return $this->getId();
    }
    public function equals(self $other_type, bool $ensure_source_equality = false): bool
    {
        return $this->getId() === $other_type->getId();
    }
    public function canBeFullyExpressedInPhp(int $analysis_php_version_id): bool
    {
        return $this->getId() === $this->toPhpString(null, [], null, $analysis_php_version_id);
    }
    public function isNamedObjectType(): bool
    {
        return $this instanceof T\TNamedObject || ($this instanceof T\TTemplateParam && $this->as->hasNamedObjectType());
    }
    public function isCallableType(): bool
    {
        return $this instanceof T\TCallable || $this instanceof T\TClosure || $this instanceof T\TCallableString;
    }
    public function isTruthy(): bool
    {
        return false;
    }
    public function isFalsy(): bool
    {
        return false;
    }

    public function isObjectType(): bool
    {
        return $this instanceof T\TObject || $this instanceof T\TNamedObject || ($this instanceof T\TTemplateParam && $this->as->hasObjectType());
    }

    public function isNumericType(): bool
    {
        return $this instanceof T\TInt || $this instanceof T\TFloat || $this instanceof T\TNumeric || $this instanceof T\TNumericString
            || ($this instanceof T\TLiteralString && is_numeric($this->value));
    }

    public function isIterable(?object $codebase = null): bool
    {
        return (new Union([$this]))->isWithin('iterable');
    }
    public function isCountable(?object $codebase = null): bool
    {
        return (new Union([$this]))->isWithin('array|Countable');
    }
    public function hasTraversableInterface(?object $codebase = null): bool
    {
        return (new Union([$this]))->isWithin('Traversable');
    }

    public function setFromDocblock(bool $from_docblock): static
    {
        $copy = clone $this;
        $copy->from_docblock = $from_docblock;
        return $copy;
    }

    /** @param array<string, string> $aliased_classes */
    public function toNamespacedString(?string $namespace, array $aliased_classes, ?string $this_class, bool $use_phpdoc_format): string
    {
        $native = $use_phpdoc_format ? $this->toPhpString($namespace, $aliased_classes, $this_class, PHP_VERSION_ID) : null;
        return $native ?? (string) preg_replace_callback(
            "/'(?:[^'\\\\]|\\\\.)*'|(?<![\\w:-])[A-Z][\\w\\\\]*(?!\\??:[^:])/",
            /** @param array<string> $word */
            static fn(array $word): string => str_starts_with($word[0], "'")
                ? $word[0]
                : \Psalm\Type::getStringFromFQCLN($word[0], $namespace, $aliased_classes, $this_class),
            $this->getId(),
        );
    }

    /** @param array<string, string> $aliased_classes */
    public function toPhpString(?string $namespace, array $aliased_classes, ?string $this_class, int $analysis_php_version_id): ?string
    {
        return $this instanceof T\TNamedObject
            ? \Psalm\Type::getStringFromFQCLN($this->value, $namespace, $aliased_classes, $this_class)
            : static::NATIVE;
    }
}

final class TaintKind
{
    public const INPUT_CALLABLE = 'callable';
    public const INPUT_UNSERIALIZE = 'unserialize';
    public const INPUT_INCLUDE = 'include';
    public const INPUT_EVAL = 'eval';
    public const INPUT_LDAP = 'ldap';
    public const INPUT_SQL = 'sql';
    public const INPUT_HTML = 'html';
    public const INPUT_HAS_QUOTES = 'has_quotes';
    public const INPUT_SHELL = 'shell';
    public const INPUT_SSRF = 'ssrf';
    public const INPUT_FILE = 'file';
    public const INPUT_COOKIE = 'cookie';
    public const INPUT_HEADER = 'header';
    public const INPUT_XPATH = 'xpath';
    public const INPUT_SLEEP = 'sleep';
    public const INPUT_EXTRACT = 'extract';
    public const USER_SECRET = 'user_secret';
    public const SYSTEM_SECRET = 'system_secret';
}

final class TaintKindGroup
{
    public const GROUP_INPUT = 'input';
    public const ALL_INPUT = [
        'html', 'has_quotes', 'shell', 'sql', 'callable', 'eval', 'unserialize', 'include',
        'ssrf', 'ldap', 'file', 'header', 'cookie', 'xpath', 'sleep', 'extract',
    ];
}
