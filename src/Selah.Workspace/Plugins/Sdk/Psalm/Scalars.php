<?php

declare(strict_types=1);

namespace Psalm\Type\Atomic;

use Psalm\Type\Atomic;

class TMixed extends Atomic
{
    protected const NATIVE = 'mixed';

    public function __construct(public bool $from_loop_isset = false, bool $from_docblock = false)
    {
        parent::__construct($from_docblock);
    }
}

final class TEmptyMixed extends TMixed
{
    protected const ID = 'empty-mixed';
}

final class TNonEmptyMixed extends TMixed
{
    protected const ID = 'non-empty-mixed';
}

final class TNever extends Atomic
{
    protected const KEY = 'never';
}

final class TVoid extends Atomic
{
    protected const KEY = 'void';
    protected const NATIVE = 'void';
}

final class TNull extends Atomic
{
    protected const KEY = 'null';

    public function isFalsy(): bool
    {
        return true;
    }
}

final class TResource extends Atomic
{
    protected const KEY = 'resource';
}

final class TClosedResource extends Atomic
{
    protected const KEY = 'closed-resource';
}

abstract class Scalar extends Atomic
{
}

class TScalar extends Scalar
{
    protected const KEY = 'scalar';
}

final class TEmptyScalar extends TScalar
{
    protected const ID = 'empty-scalar';
}

final class TNonEmptyScalar extends TScalar
{
    protected const ID = 'non-empty-scalar';
}

class TNumeric extends Scalar
{
    protected const KEY = 'numeric';
}

final class TEmptyNumeric extends TNumeric
{
}

final class TArrayKey extends Scalar
{
    protected const KEY = 'array-key';
}

class TBool extends Scalar
{
    protected const KEY = 'bool';
    protected const NATIVE = 'bool';
}

final class TTrue extends TBool
{
    protected const KEY = 'true';

    public bool $value = true;

    public function isTruthy(): bool
    {
        return true;
    }
}

final class TFalse extends TBool
{
    protected const KEY = 'false';

    public bool $value = false;

    public function isFalsy(): bool
    {
        return true;
    }
}

class TInt extends Scalar
{
    protected const KEY = 'int';
    protected const NATIVE = 'int';
}

final class TNonspecificLiteralInt extends TInt
{
    protected const ID = 'literal-int';
}

final class TLiteralInt extends TInt
{
    public function __construct(public int $value, bool $from_docblock = false)
    {
        parent::__construct($from_docblock);
    }

    public function getKey(bool $include_extra = true): string
    {
        return "int($this->value)";
    }
    public function getId(bool $exact = true, bool $nested = false): string
    {
        return $exact ? "$this->value" : 'int';
    }
    public function isTruthy(): bool
    {
        return $this->value !== 0;
    }
    public function isFalsy(): bool
    {
        return $this->value === 0;
    }
}

final class TIntRange extends TInt
{
    public function __construct(public ?int $min_bound, public ?int $max_bound, bool $from_docblock = false, ?string $dependent_list_key = null)
    {
        parent::__construct($from_docblock);
    }

    public function getKey(bool $include_extra = true): string
    {
        return 'int<' . ($this->min_bound ?? 'min') . ', ' . ($this->max_bound ?? 'max') . '>';
    }
    public function contains(int $i): bool
    {
        return ($this->min_bound ?? $i) <= $i && $i <= ($this->max_bound ?? $i);
    }
    public function isPositive(): bool
    {
        return ($this->min_bound ?? 0) > 0;
    }
    public function isNegative(): bool
    {
        return ($this->max_bound ?? 0) < 0;
    }
    public function isPositiveOrZero(): bool
    {
        return ($this->min_bound ?? -1) >= 0;
    }
    public function isNegativeOrZero(): bool
    {
        return ($this->max_bound ?? 1) <= 0;
    }
    public function isTruthy(): bool
    {
        return !$this->contains(0);
    }
}

class TFloat extends Scalar
{
    protected const KEY = 'float';
    protected const NATIVE = 'float';
}

final class TLiteralFloat extends TFloat
{
    public function __construct(public float $value, bool $from_docblock = false)
    {
        parent::__construct($from_docblock);
    }

    public function getKey(bool $include_extra = true): string
    {
        return "float($this->value)";
    }
    public function getId(bool $exact = true, bool $nested = false): string
    {
        return $exact ? $this->getKey() : 'float';
    }
    public function isTruthy(): bool
    {
        return $this->value !== 0.0;
    }
    public function isFalsy(): bool
    {
        return $this->value === 0.0;
    }
}

class TString extends Scalar
{
    protected const KEY = 'string';
    protected const NATIVE = 'string';

    public function getId(bool $exact = true, bool $nested = false): string
    {
        return $exact ? parent::getId() : $this->getKey();
    }
}

final class TLowercaseString extends TString
{
    protected const ID = 'lowercase-string';
}

class TNonspecificLiteralString extends TString
{
    protected const ID = 'literal-string';
}

final class TNonEmptyNonspecificLiteralString extends TNonspecificLiteralString
{
    protected const ID = 'non-empty-literal-string';
}

class TNonEmptyString extends TString
{
    protected const ID = 'non-empty-string';
}

final class TNonEmptyLowercaseString extends TNonEmptyString
{
    protected const ID = 'non-empty-lowercase-string';
}

final class TSingleLetter extends TNonEmptyString
{
}

final class TNumericString extends TNonEmptyString
{
    protected const KEY = 'numeric-string';

    public function getId(bool $exact = true, bool $nested = false): string
    {
        return $exact ? self::KEY : 'string';
    }
}

class TNonFalsyString extends TNonEmptyString
{
    protected const ID = 'non-falsy-string';

    public function isTruthy(): bool
    {
        return true;
    }
}

final class TCallableString extends TNonFalsyString
{
    protected const KEY = 'callable-string';
    protected const ID = null;
}

final class TTraitString extends TString
{
    protected const KEY = 'trait-string';
}

class TLiteralString extends TString
{
    public function __construct(public string $value, bool $from_docblock = false)
    {
        parent::__construct($from_docblock);
    }

    public static function make(string $value, bool $from_docblock = false): self
    {
        return new self($value, $from_docblock);
    }
    public function getKey(bool $include_extra = true): string
    {
        return "string($this->value)";
    }
    public function getId(bool $exact = true, bool $nested = false): string
    {
        return $exact ? "'" . addcslashes($this->value, "\n\r\t") . "'" : 'string';
    }
    public function isTruthy(): bool
    {
        return !$this->isFalsy();
    }
    public function isFalsy(): bool
    {
        return $this->value === '' || $this->value === '0';
    }
}

final class TLiteralClassString extends TLiteralString
{
    public function __construct(string $value, public bool $definite_class = false, bool $from_docblock = false)
    {
        parent::__construct($value, $from_docblock);
    }

    public function getKey(bool $include_extra = true): string
    {
        return "class-string($this->value)";
    }
    public function getId(bool $exact = true, bool $nested = false): string
    {
        return $exact ? "$this->value::class" : 'class-string';
    }
}

class TClassString extends TString
{
    public function __construct(
        public string $as = 'object',
        public ?TNamedObject $as_type = null,
        public bool $is_loaded = false,
        public bool $is_interface = false,
        public bool $is_enum = false,
        bool $from_docblock = false,
    ) { parent::__construct($from_docblock);
    }

    public function getKey(bool $include_extra = true): string
    {
        return $this->as === 'object' ? 'class-string' : 'class-string<' . ($this->as_type?->getId() ?? $this->as) . '>';
    }
    public function isTruthy(): bool
    {
        return true;
    }
}

final class TTemplateParamClass extends TClassString
{
    public function __construct(
        public string $param_name,
        string $as,
        ?TNamedObject $as_type,
        public string $defining_class,
        bool $from_docblock = false,
    ) {
        parent::__construct($as, $as_type, from_docblock: $from_docblock);
    }

    public function getKey(bool $include_extra = true): string
    {
        return "class-string<$this->param_name>";
    }
    public function getId(bool $exact = true, bool $nested = false): string
    {
        return "class-string<$this->param_name:$this->defining_class as $this->as>";
    }
}
