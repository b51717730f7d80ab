<?php

declare(strict_types=1);

namespace Psalm\Type;

use InvalidArgumentException;
use Psalm\Type;
use Psalm\Type\Atomic as T;
use Selah\Worker\{Partial, Session};

/** The questions that can be put to a union, whether or not it is being built. */
abstract class UnionQuestions implements TypeNode, \Stringable
{
    use Partial;

    public bool $from_docblock = false;
    public bool $from_calculation = false;
    public bool $possibly_undefined = false;
    public bool $possibly_undefined_from_try = false;
    public bool $ignore_nullable_issues = false;
    public bool $ignore_falsable_issues = false;
    public bool $had_template = false;
    public bool $by_ref = false;
    /** @var array<string, Atomic> By key. */
    protected array $types = [];

    /**
     * @param array<Atomic> $types
     * @param array<string, bool> $properties
     */
    final public function __construct(array $types, array $properties = [])
    {
        foreach ($types as $type) {
            $this->types[$type->getKey()] = $type;
            $this->from_docblock = $this->from_docblock || $type->from_docblock;
        }
        foreach ($properties as $name => $value) {
            $this->$name = $value;
        }
    }

    /** @param array<Union> $unions */
    public static function idsOf(array $unions, bool $exact): string
    {
        return implode(', ', array_map(static fn(Union $each): string => $each->getId($exact), $unions));
    }

    /** @return array<string, Atomic> */
    public function getAtomicTypes(): array
    {
        return $this->types;
    }

    public function __toString(): string
    {
        return $this->getId(false);
    }
    public function getId(bool $exact = true): string
    {
        return $this->spell(static fn(Atomic $each): string => $each->getId($exact));
    }
    public function getKey(): string
    {
        return $this->spell(static fn(Atomic $each): string => $each->getKey());
    }
    public function equals(
        self $other_type,
        bool $ensure_source_equality = true,
        bool $ensure_parent_node_equality = true,
        bool $ensure_possibly_undefined_equality = true,
    ): bool {
        return $this->getId() === $other_type->getId() && $this->possibly_undefined === $other_type->possibly_undefined;
    }
    public function getBuilder(): MutableUnion
    {
        return new MutableUnion($this->types, $this->flags());
    }
    public function isWithin(string $type): bool
    {
        return Session::codebase()->isTypeContainedByType(new Union($this->types), Type::parseString($type));
    }

    /** @param array<string, string> $aliased_classes */
    public function toNamespacedString(?string $namespace, array $aliased_classes, ?string $this_class, bool $use_phpdoc_format): string
    {
        return $this->spell(
            static fn(Atomic $each): string => $each->toNamespacedString($namespace, $aliased_classes, $this_class, $use_phpdoc_format),
        );
    }

    /** @param array<string, string> $aliased_classes */
    public function toPhpString(?string $namespace, array $aliased_classes, ?string $this_class, int $analysis_php_version_id): ?string
    {
        $names = array_unique(array_map(
            static fn(Atomic $each): string => $each->toPhpString($namespace, $aliased_classes, $this_class, $analysis_php_version_id) ?? '',
            array_diff_key($this->types, ['null' => true]),
        ));
        if ($names === [] || in_array('', $names, true) || (count($names) > 1 && $analysis_php_version_id < 80000)) {
            return null;
        }
        return $this->isNullable() && count($names) === 1 ? '?' . implode($names) : implode('|', $this->isNullable() ? [...$names, 'null'] : $names);
    }

    public function canBeFullyExpressedInPhp(int $analysis_php_version_id): bool
    {
        return $this->toPhpString(null, [], null, $analysis_php_version_id) !== null
            && $this->all(static fn(Atomic $each): bool => $each instanceof T\TNull || $each->canBeFullyExpressedInPhp($analysis_php_version_id));
    }

    public function hasType(string $type_string): bool
    {
        return isset($this->types[$type_string]);
    }
    public function hasArray(): bool
    {
        return $this->hasType('array');
    }
    public function hasList(): bool
    {
        return $this->any(static fn(Atomic $each): bool => $each instanceof T\TKeyedArray && $each->is_list);
    }
    public function hasIterable(): bool
    {
        return $this->hasType('iterable');
    }
    public function hasIterableType(?object $codebase = null): bool
    {
        return $this->any(static fn(Atomic $each): bool => $each->isIterable());
    }
    public function hasCallableType(): bool
    {
        return $this->has(T\TCallable::class) || $this->has(T\TClosure::class);
    }
    public function hasObject(): bool
    {
        return $this->hasType('object');
    }
    public function hasObjectType(): bool
    {
        return $this->any(static fn(Atomic $each): bool => $each->isObjectType());
    }
    public function hasNamedObjectType(): bool
    {
        return $this->any(static fn(Atomic $each): bool => $each->isNamedObjectType());
    }
    public function hasStaticObject(): bool
    {
        return $this->any(static fn(Atomic $each): bool => $each instanceof T\TNamedObject && $each->is_static);
    }
    public function hasBool(): bool
    {
        return $this->has(T\TBool::class);
    }
    public function hasNull(): bool
    {
        return $this->hasType('null');
    }
    public function hasString(): bool
    {
        return $this->has(T\TString::class);
    }
    public function hasLowercaseString(): bool
    {
        return $this->has(T\TLowercaseString::class) || $this->has(T\TNonEmptyLowercaseString::class);
    }
    public function hasInt(): bool
    {
        return $this->has(T\TInt::class) || $this->hasArrayKey();
    }
    public function hasArrayKey(): bool
    {
        return $this->hasType('array-key');
    }
    public function hasFloat(): bool
    {
        return $this->has(T\TFloat::class);
    }
    public function hasScalar(): bool
    {
        return $this->hasType('scalar');
    }
    public function hasNumeric(): bool
    {
        return $this->hasType('numeric');
    }
    public function hasScalarType(): bool
    {
        return $this->has(T\Scalar::class);
    }
    public function hasTemplate(): bool
    {
        return $this->has(T\TTemplateParam::class);
    }
    public function hasTemplateOrStatic(): bool
    {
        return $this->hasTemplate() || $this->hasStaticObject();
    }
    public function hasMixed(): bool
    {
        return $this->hasType('mixed');
    }
    public function hasLiteralString(): bool
    {
        return $this->has(T\TLiteralString::class);
    }
    public function hasLiteralClassString(): bool
    {
        return $this->has(T\TLiteralClassString::class);
    }
    public function hasLiteralInt(): bool
    {
        return $this->has(T\TLiteralInt::class);
    }
    public function hasLiteralFloat(): bool
    {
        return $this->has(T\TLiteralFloat::class);
    }
    public function hasLiteralValue(): bool
    {
        return $this->any(self::isLiteral(...));
    }
    public function isNullable(): bool
    {
        return $this->any(
            static fn(Atomic $each): bool => $each instanceof T\TNull || ($each instanceof T\TTemplateParam && $each->as->isNullable()),
        );
    }
    public function isFalsable(): bool
    {
        return $this->hasType('false');
    }
    public function isObjectType(): bool
    {
        return $this->all(static fn(Atomic $each): bool => $each->isObjectType());
    }
    public function isStaticObject(): bool
    {
        return $this->isSingle() && $this->hasStaticObject();
    }
    public function isMixed(bool $check_templates = false): bool
    {
        return ($check_templates ? $this->withBounds() : $this)->is(T\TMixed::class);
    }
    public function isVanillaMixed(): bool
    {
        return $this->getId() === 'mixed';
    }
    public function isEmptyMixed(): bool
    {
        return $this->is(T\TEmptyMixed::class);
    }
    public function isArrayKey(): bool
    {
        return $this->is(T\TArrayKey::class);
    }
    public function isNull(): bool
    {
        return $this->is(T\TNull::class);
    }
    public function isFalse(): bool
    {
        return $this->is(T\TFalse::class);
    }
    public function isTrue(): bool
    {
        return $this->is(T\TTrue::class);
    }
    public function isVoid(): bool
    {
        return $this->is(T\TVoid::class);
    }
    public function isNever(): bool
    {
        return $this->is(T\TNever::class);
    }
    public function isInt(bool $check_templates = false): bool
    {
        return ($check_templates ? $this->withBounds() : $this)->is(T\TInt::class);
    }
    public function isFloat(): bool
    {
        return $this->is(T\TFloat::class);
    }
    public function isString(bool $check_templates = false): bool
    {
        return ($check_templates ? $this->withBounds() : $this)->is(T\TString::class);
    }
    public function isBool(): bool
    {
        return $this->getKey() === 'bool';
    }
    public function isArray(): bool
    {
        return $this->getKey() === 'array';
    }
    public function isEmptyArray(): bool
    {
        return $this->isArray() && $this->isAlwaysFalsy();
    }
    public function isNonEmptyString(bool $check_templates = false): bool
    {
        return $this->isString() && $this->isWithin('non-empty-string');
    }
    public function isGenerator(): bool
    {
        return $this->all(static fn(Atomic $each): bool => $each instanceof T\TNamedObject && $each->value === 'Generator');
    }
    public function isAlwaysTruthy(): bool
    {
        return !$this->possibly_undefined && $this->all(static fn(Atomic $each): bool => $each->isTruthy());
    }
    public function isAlwaysFalsy(): bool
    {
        return $this->all(static fn(Atomic $each): bool => $each->isFalsy());
    }
    public function isUnionEmpty(): bool
    {
        return $this->types === [];
    }
    public function isSingle(): bool
    {
        return count($this->types) === 1;
    }
    public function isSingleAndMaybeNullable(): bool
    {
        return count($this->types) === ($this->hasNull() ? 2 : 1);
    }
    public function isSingleStringLiteral(): bool
    {
        return $this->isSingle() && $this->hasLiteralString();
    }
    public function isSingleIntLiteral(): bool
    {
        return $this->isSingle() && $this->hasLiteralInt();
    }
    public function isSingleFloatLiteral(): bool
    {
        return $this->isSingle() && $this->hasLiteralFloat();
    }
    public function isSingleLiteral(): bool
    {
        return $this->isSingleStringLiteral() || $this->isSingleIntLiteral() || $this->isSingleFloatLiteral();
    }
    public function allStringLiterals(): bool
    {
        return $this->is(T\TLiteralString::class);
    }
    public function allIntLiterals(): bool
    {
        return $this->is(T\TLiteralInt::class);
    }
    public function allFloatLiterals(): bool
    {
        return $this->is(T\TLiteralFloat::class);
    }
    public function allSpecificLiterals(): bool
    {
        return $this->all(self::isLiteral(...));
    }

    public function allLiterals(): bool
    {
        return $this->all(static fn(Atomic $each): bool => self::isLiteral($each)
            || $each instanceof T\TNonspecificLiteralString || $each instanceof T\TNonspecificLiteralInt);
    }

    public function getArray(): Atomic
    {
        return $this->types['array'];
    }
    public function getSingleAtomic(): Atomic
    {
        return $this->first(Atomic::class);
    }
    public function getSingleLiteral(): Atomic
    {
        return $this->first(T\Scalar::class);
    }
    public function getSingleStringLiteral(): T\TLiteralString
    {
        return $this->first(T\TLiteralString::class);
    }
    public function getSingleIntLiteral(): T\TLiteralInt
    {
        return $this->first(T\TLiteralInt::class);
    }
    public function getSingleFloatLiteral(): T\TLiteralFloat
    {
        return $this->first(T\TLiteralFloat::class);
    }

    /** @return array<string, T\TLiteralString> */
    public function getLiteralStrings(): array
    {
        return $this->only(T\TLiteralString::class);
    }

    /** @return array<string, T\TLiteralInt> */
    public function getLiteralInts(): array
    {
        return $this->only(T\TLiteralInt::class);
    }

    /** @return array<string, T\TLiteralFloat> */
    public function getLiteralFloats(): array
    {
        return $this->only(T\TLiteralFloat::class);
    }

    /** @return array<string, T\TIntRange> */
    public function getRangeInts(): array
    {
        return $this->only(T\TIntRange::class);
    }

    /** @return array<string, T\TCallable> */
    public function getCallableTypes(): array
    {
        return $this->only(T\TCallable::class);
    }

    /** @return array<string, T\TClosure> */
    public function getClosureTypes(): array
    {
        return $this->only(T\TClosure::class);
    }

    /** @return array<string, bool> */
    protected function flags(): array
    {
        return array_filter(get_object_vars($this), is_bool(...));
    }

    private function withBounds(): self
    {
        $bounds = static fn(Atomic $each): array => $each instanceof T\TTemplateParam ? $each->as->getAtomicTypes() : [$each];
        return new Union(array_merge(...array_map($bounds, array_values($this->types))));
    }

    private static function isLiteral(Atomic $type): bool
    {
        return $type instanceof T\TLiteralString || $type instanceof T\TLiteralInt || $type instanceof T\TLiteralFloat
            || $type instanceof T\TTrue || $type instanceof T\TFalse;
    }

    /** @param callable(Atomic): string $name */
    private function spell(callable $name): string
    {
        $names = array_unique(array_map($name, $this->types));
        sort($names);
        return implode('|', $names);
    }

    /**
     * @template A of Atomic
     * @param class-string<A> $class
     * @return array<string, A>
     */
    private function only(string $class): array
    {
        $found = [];
        foreach ($this->types as $key => $type) {
            if ($type instanceof $class) {
                $found[$key] = $type;
            }
        }
        return $found;
    }

    /**
     * @template A of Atomic
     * @param class-string<A> $class
     * @return A
     */
    private function first(string $class): Atomic
    {
        return array_values($this->only($class))[0] ?? throw new InvalidArgumentException("{$this->getId()} has no $class.");
    }

    /** @param class-string<Atomic> $class */
    private function has(string $class): bool
    {
        return $this->only($class) !== [];
    }

    /** @param class-string<Atomic> $class */
    private function is(string $class): bool
    {
        return count($this->only($class)) === count($this->types);
    }

    /** @param callable(Atomic): bool $test */
    private function any(callable $test): bool
    {
        return array_filter($this->types, $test) !== [];
    }

    /** @param callable(Atomic): bool $test */
    private function all(callable $test): bool
    {
        return count(array_filter($this->types, $test)) === count($this->types);
    }
}

final class Union extends UnionQuestions
{
    /** @param array<string, bool> $properties */
    public function setProperties(array $properties): self
    {
        return new self($this->types, $properties + $this->flags());
    }

    /** @param array<Atomic> $types */
    public function setTypes(array $types): self
    {
        return new self($types, $this->flags());
    }

    public function setPossiblyUndefined(bool $possibly_undefined, ?bool $from_try = null): self
    {
        return $this->setProperties(['possibly_undefined' => $possibly_undefined]);
    }
    public function setFromDocblock(bool $fromDocblock = true): self
    {
        return $this->setProperties(['from_docblock' => $fromDocblock]);
    }
    public function setByRef(bool $by_ref): self
    {
        return $this->setProperties(['by_ref' => $by_ref]);
    }
}

final class MutableUnion extends UnionQuestions
{
    public function freeze(): Union
    {
        return new Union($this->types, $this->flags());
    }

    public function addType(Atomic $type): self
    {
        $this->types[$type->getKey()] = $type;
        return $this;
    }

    /** `int`, `float` and `string` take their literals with them. */
    public function removeType(string $type_string): bool
    {
        $before = count($this->types);
        $this->types = array_filter(
            $this->types,
            static fn(string $key): bool => $key !== $type_string && !str_starts_with($key, "$type_string("),
            ARRAY_FILTER_USE_KEY,
        );
        return count($this->types) < $before;
    }

    /** @param array<Atomic> $types */
    public function setTypes(array $types): self
    {
        $this->types = (new Union($types))->getAtomicTypes();
        return $this;
    }

    public function substitute(UnionQuestions $old_type, ?UnionQuestions $new_type = null): self
    {
        return $this->setTypes(array_diff_key($this->types, $old_type->getAtomicTypes()) + ($new_type?->getAtomicTypes() ?? []));
    }
}
