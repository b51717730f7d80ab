<?php

declare(strict_types=1);

namespace Psalm\Type\Atomic;

use Psalm\Storage\FunctionLikeParameter;
use Psalm\Type\{Atomic, Union};

trait HasIntersectionTrait
{
    /** @var array<string, Atomic> The other sides of an intersection. */
    public array $extra_types = [];

    /** @return array<string, Atomic> */
    public function getIntersectionTypes(): array
    {
        return $this->extra_types;
    }

    public function addIntersectionType(Atomic $type): static
    {
        return $this->setIntersectionTypes([...$this->extra_types, $type->getKey() => $type]);
    }

    /** @param array<string, Atomic> $types */
    public function setIntersectionTypes(array $types): static
    {
        $copy = clone $this;
        $copy->extra_types = $types;
        return $copy;
    }

    protected function otherSides(): string
    {
        return implode('', array_map(static fn(Atomic $side): string => "&{$side->getId()}", $this->extra_types));
    }
}

trait CallableTrait
{
    /** @var ?list<FunctionLikeParameter> */
    public ?array $params = null;
    public ?Union $return_type = null;
    public ?bool $is_pure = null;

    public function getId(bool $exact = true, bool $nested = false): string
    {
        $parameters = array_map(static fn(FunctionLikeParameter $each): string => $each->getId(), $this->params ?? []);
        $result = $this->return_type?->getId($exact);
        return ($this->is_pure === true ? 'pure-' : '') . $this->value
            . ($this->params === null ? '' : '(' . implode(', ', $parameters) . ')')
            . ($result === null ? '' : (str_contains($result, '|') ? ":($result)" : ":$result"));
    }

    public function getKey(bool $include_extra = true): string
    {
        return $this->getId();
    }
}

class TObject extends Atomic
{
    protected const KEY = 'object';
    protected const NATIVE = 'object';

    public function isTruthy(): bool
    {
        return true;
    }
}

final class TObjectWithProperties extends TObject
{
    use HasIntersectionTrait;

    /**
     * @param array<array-key, Union> $properties
     * @param array<string, string> $methods By name in lower case.
     * @param array<string, Atomic> $extra_types
     */
    public function __construct(public array $properties, public array $methods = [], array $extra_types = [], bool $from_docblock = false)
    {
        parent::__construct($from_docblock);
        $this->extra_types = $extra_types;
    }

    public function getId(bool $exact = true, bool $nested = false): string
    {
        $fields = [];
        foreach ($this->properties as $name => $type) {
            $fields[] = $name . ($type->possibly_undefined ? '?:' : ':') . $type->getId($exact);
        }
        return 'object{' . implode(', ', $fields) . '}' . $this->otherSides();
    }
}

class TNamedObject extends Atomic
{
    use HasIntersectionTrait;

    /** @param array<string, Atomic> $extra_types */
    public function __construct(
        public string $value,
        public bool $is_static = false,
        public bool $definite_class = false,
        array $extra_types = [],
        bool $from_docblock = false,
    ) {
        parent::__construct($from_docblock);
        $this->value = ltrim($value, '\\');
        $this->extra_types = $extra_types;
    }

    public static function createFromName(
        string $value,
        bool $is_static = false,
        bool $definite_class = false,
        array $extra_types = [],
        bool $from_docblock = false,
    ): self {
        return new self($value, $is_static);
    }
    public function getKey(bool $include_extra = true): string
    {
        return $this->value . ($include_extra ? $this->otherSides() : '');
    }
    public function getId(bool $exact = true, bool $nested = false): string
    {
        return $this->getKey() . ($this->is_static && $exact ? '&static' : '');
    }
    public function isTruthy(): bool
    {
        return $this->value !== 'SimpleXMLElement';
    }
    public function setValue(string $value): static
    {
        return $this->setValueIsStatic($value, $this->is_static);
    }
    public function setIsStatic(bool $is_static, ?bool $is_static_resolved = null): static
    {
        return $this->setValueIsStatic($this->value, $is_static);
    }

    public function setValueIsStatic(string $value, bool $is_static, ?bool $is_static_resolved = null): static
    {
        $copy = clone $this;
        [$copy->value, $copy->is_static] = [$value, $is_static];
        return $copy;
    }
}

final class TGenericObject extends TNamedObject
{
    /**
     * @param array<Union> $type_params
     * @param array<string, Atomic> $extra_types
     */
    public function __construct(
        string $value,
        public array $type_params,
        public bool $remapped_params = false,
        bool $is_static = false,
        array $extra_types = [],
        bool $from_docblock = false,
    ) { parent::__construct($value, $is_static, false, $extra_types, $from_docblock);
    }

    public function getKey(bool $include_extra = true): string
    {
        $arguments = array_map(static fn(Union $each): string => $each->getKey(), $this->type_params);
        return "$this->value<" . implode(', ', $arguments) . '>' . ($include_extra ? $this->otherSides() : '');
    }

    public function getId(bool $exact = true, bool $nested = false): string
    {
        return "$this->value<" . Union::idsOf($this->type_params, $exact) . '>' . $this->otherSides() . ($this->is_static && $exact ? '&static' : '');
    }
}

final class TEnumCase extends TNamedObject
{
    public function __construct(string $fq_enum_name, public string $case_name)
    {
        parent::__construct($fq_enum_name);
    }

    public function getKey(bool $include_extra = true): string
    {
        return "enum($this->value::$this->case_name)";
    }
}

final class TClosure extends TNamedObject
{
    use CallableTrait;

    /** @param ?list<FunctionLikeParameter> $params */
    public function __construct(
        string $value = 'Closure',
        ?array $params = null,
        ?Union $return_type = null,
        ?bool $is_pure = null,
        array $byref_uses = [],
        array $extra_types = [],
        bool $from_docblock = false,
    ) {
        parent::__construct($value);
        [$this->params, $this->return_type, $this->is_pure] = [$params, $return_type, $is_pure];
    }
}

final class TCallable extends Atomic
{
    use CallableTrait;

    protected const NATIVE = 'callable';

    /** @param ?list<FunctionLikeParameter> $params */
    public function __construct(
        public string $value = 'callable',
        ?array $params = null,
        ?Union $return_type = null,
        ?bool $is_pure = null,
        bool $from_docblock = false,
    ) {
        parent::__construct();
        [$this->params, $this->return_type, $this->is_pure] = [$params, $return_type, $is_pure];
    }
}

final class TTemplateParam extends Atomic
{
    use HasIntersectionTrait;

    /** @param array<string, Atomic> $extra_types */
    public function __construct(
        public string $param_name,
        public Union $as,
        public string $defining_class,
        array $extra_types = [],
        bool $from_docblock = false,
    ) {
        parent::__construct($from_docblock);
        $this->extra_types = $extra_types;
    }

    public function getKey(bool $include_extra = true): string
    {
        return "$this->param_name:$this->defining_class";
    }
    public function getId(bool $exact = true, bool $nested = false): string
    {
        return $exact ? "{$this->getKey()} as {$this->as->getId()}" : $this->param_name;
    }
}
