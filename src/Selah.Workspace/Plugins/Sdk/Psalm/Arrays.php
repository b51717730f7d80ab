<?php

declare(strict_types=1);

namespace Psalm\Type\Atomic;

use Psalm\Type;
use Psalm\Type\{Atomic, Union};

class TArray extends Atomic
{
    protected const KEY = 'array';
    protected const NATIVE = 'array';

    public string $value = 'array';

    /** @param array{Union, Union} $type_params */
    public function __construct(public array $type_params, bool $from_docblock = false)
    {
        parent::__construct($from_docblock);
    }

    public function getId(bool $exact = true, bool $nested = false): string
    {
        return "$this->value<" . Union::idsOf($this->type_params, $exact) . '>';
    }
    public function isEmptyArray(): bool
    {
        return $this->type_params[1]->isNever();
    }
    public function isFalsy(): bool
    {
        return $this->isEmptyArray();
    }
}

final class TNonEmptyArray extends TArray
{
    /** @param array{Union, Union} $type_params */
    public function __construct(
        array $type_params,
        public ?int $count = null,
        public ?int $min_count = null,
        string $value = 'non-empty-array',
        bool $from_docblock = false,
    ) {
        parent::__construct($type_params, $from_docblock);
        $this->value = $value;
    }

    public function isTruthy(): bool
    {
        return true;
    }
}

/** A shape, or a list: `list<T>` has a first element that may be missing, and `T` for the rest. */
final class TKeyedArray extends Atomic
{
    protected const KEY = 'array';
    protected const NATIVE = 'array';

    /**
     * @param array<array-key, Union> $properties
     * @param ?array<array-key, bool> $class_strings The keys that are names of classes.
     * @param ?array{Union, Union} $fallback_params
     */
    public function __construct(
        public array $properties,
        public ?array $class_strings = null,
        public ?array $fallback_params = null,
        public bool $is_list = false,
        bool $from_docblock = false,
    ) { parent::__construct($from_docblock);
    }

    /** @param array<array-key, Union> $properties */
    public function setProperties(array $properties): self
    {
        return new self($properties, $this->class_strings, $this->fallback_params, $this->is_list);
    }

    public function makeSealed(): self
    {
        return new self($this->properties, $this->class_strings, null, $this->is_list);
    }
    public function isSealed(): bool
    {
        return $this->fallback_params === null;
    }
    public function isNonEmpty(): bool
    {
        return $this->getMinCount() > 0;
    }
    public function isTruthy(): bool
    {
        return $this->isNonEmpty();
    }
    public function getMinCount(): int
    {
        return count(array_filter($this->properties, static fn(Union $each): bool => !$each->possibly_undefined));
    }
    public function getMaxCount(): ?int
    {
        return $this->isSealed() ? count($this->properties) : null;
    }
    public function allShapeKeysAlwaysDefined(): bool
    {
        return $this->getMinCount() === count($this->properties);
    }

    public function isGenericList(): bool
    {
        return $this->is_list && $this->fallback_params !== null && array_keys($this->properties) === [0]
            && $this->properties[0]->getId() === $this->fallback_params[1]->getId();
    }

    public function getGenericKeyType(bool $possibly_undefined = false): Union
    {
        if ($this->is_list) {
            $last = $this->isSealed() ? count($this->properties) - 1 : null;
            return ($last === 0 ? Type::getInt(false, 0) : Type::getIntRange(0, $last))->setPossiblyUndefined($possibly_undefined);
        }
        $keys = array_map(static fn(int|string $key): Union => new Union([Type::getLiteral($key)]), array_keys($this->properties));
        return Type::combineUnionTypeArray([...$keys, $this->fallback_params[0] ?? Type::getNever()])->setPossiblyUndefined($possibly_undefined);
    }

    public function getGenericValueType(bool $possibly_undefined = false): Union
    {
        return Type::combineUnionTypeArray([...array_values($this->properties), $this->fallback_params[1] ?? Type::getNever()])
            ->setPossiblyUndefined($possibly_undefined);
    }

    public function getGenericArrayType(?string $list_var_id = null): TArray
    {
        $parameters = [$this->getGenericKeyType(), $this->getGenericValueType()];
        return $this->isNonEmpty() ? new TNonEmptyArray($parameters) : new TArray($parameters);
    }

    public function getId(bool $exact = true, bool $nested = false): string
    {
        if ($this->isGenericList()) {
            return ($this->isNonEmpty() ? 'non-empty-list<' : 'list<') . $this->properties[0]->getId($exact) . '>';
        }
        $hasKeys = !$this->is_list || !$this->allShapeKeysAlwaysDefined();
        $fields = [];
        foreach ($this->properties as $key => $type) {
            $name = preg_match('/^-?\w+$/D', "$key") === 1 ? "$key" : "'$key'";
            $fields[] = ($hasKeys ? $name . ($type->possibly_undefined ? '?: ' : ': ') : '') . $type->getId($exact);
        }
        if (!$this->is_list) {
            sort($fields);
        }
        if ($this->fallback_params !== null) {
            $fields[] = '...<' . Union::idsOf(array_slice($this->fallback_params, $this->is_list ? 1 : 0), $exact) . '>';
        }
        return ($this->is_list ? 'list{' : 'array{') . implode(', ', $fields) . '}';
    }
}

final class TIterable extends Atomic
{
    protected const KEY = 'iterable';
    protected const NATIVE = 'iterable';

    public string $value = 'iterable';
    /** @var array{Union, Union} */
    public array $type_params;

    /**
     * @param list<Union> $type_params
     * @param array<string, Atomic> $extra_types
     */
    public function __construct(array $type_params = [], public array $extra_types = [], bool $from_docblock = false)
    {
        parent::__construct($from_docblock);
        $this->type_params = [$type_params[0] ?? Type::getMixed(), $type_params[1] ?? Type::getMixed()];
    }

    public function getId(bool $exact = true, bool $nested = false): string
    {
        return 'iterable<' . Union::idsOf($this->type_params, $exact) . '>';
    }
}
