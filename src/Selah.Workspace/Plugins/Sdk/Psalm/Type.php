<?php

declare(strict_types=1);

namespace Psalm;

use Psalm\Exception\TypeParseTreeException;
use Psalm\Type\{Atomic, Union};
use Psalm\Type\Atomic as T;
use Selah\Worker\{Channel, Partial, TypeWire};

/** Makes types. What needs the algebra of types is left to Selah. */
abstract class Type
{
    use Partial;

    /** @param array<string, array<string, Union>> $template_type_map Bounds by name and by owner. */
    public static function parseString(string $type_string, ?int $analysis_php_version_id = null, array $template_type_map = []): Union
    {
        $templates = [];
        foreach ($template_type_map as $name => $bounds) {
            foreach ($bounds as $owner => $bound) {
                $templates[] = TypeWire::writeAtom(new T\TTemplateParam($name, $bound, $owner));
            }
        }
        return TypeWire::keyword($type_string)
            ?? TypeWire::maybe(Channel::ask('parse', ['text' => $type_string, 'templates' => $templates]))
            ?? throw new TypeParseTreeException("\"$type_string\" is not a type");
    }

    public static function getFQCLNFromString(string $class, Aliases $aliases): string
    {
        if (str_starts_with($class, '\\')) {
            return substr($class, 1);
        }
        $parts = explode('\\', $class);
        $parts[0] = $aliases->uses[strtolower($parts[0])] ?? ltrim(($aliases->namespace ?? '') . "\\$parts[0]", '\\');
        return implode('\\', $parts);
    }

    /** @param array<string, string> $aliased_classes */
    public static function getStringFromFQCLN(
        string $value,
        ?string $namespace,
        array $aliased_classes,
        ?string $this_class,
        bool $allow_self = false,
        bool $is_static = false,
    ): string {
        return match (true) {
            $allow_self && $value === $this_class => 'self',
            isset($aliased_classes[strtolower($value)]) => $aliased_classes[strtolower($value)],
            $namespace === null || $namespace === '' => $value,
            stripos($value, "$namespace\\") === 0 => substr($value, strlen($namespace) + 1),
            default => "\\$value",
        };
    }

    public static function getInt(bool $from_calculation = false, ?int $value = null): Union
    {
        return new Union([$value === null ? new T\TInt() : new T\TLiteralInt($value)]);
    }
    public static function getIntRange(?int $min, ?int $max): Union
    {
        return new Union([new T\TIntRange($min, $max)]);
    }
    public static function getPositiveInt(): Union
    {
        return self::getIntRange(1, null);
    }
    public static function getListKey(bool $from_docblock = false): Union
    {
        return self::getIntRange(0, null);
    }
    public static function getFloat(?float $value = null, bool $from_docblock = false): Union
    {
        return new Union([$value === null ? new T\TFloat() : new T\TLiteralFloat($value)]);
    }
    public static function getString(?string $value = null): Union
    {
        return new Union([$value === null ? new T\TString() : new T\TLiteralString($value)]);
    }
    public static function getLiteral(int|string $value): Atomic
    {
        return is_int($value) ? new T\TLiteralInt($value) : new T\TLiteralString($value);
    }
    public static function getAtomicStringFromLiteral(string $value, bool $from_docblock = false): T\TString
    {
        return new T\TLiteralString($value);
    }
    public static function getLowercaseString(): Union
    {
        return new Union([new T\TLowercaseString()]);
    }
    public static function getNonEmptyLowercaseString(): Union
    {
        return new Union([new T\TNonEmptyLowercaseString()]);
    }
    public static function getNonEmptyString(): Union
    {
        return new Union([new T\TNonEmptyString()]);
    }
    public static function getNonFalsyString(): Union
    {
        return new Union([new T\TNonFalsyString()]);
    }
    public static function getNumericString(): Union
    {
        return new Union([new T\TNumericString()]);
    }
    public static function getSingleLetter(): Union
    {
        return new Union([new T\TSingleLetter()]);
    }
    public static function getLiteralClassString(string $class_type, bool $definite_class = false): Union
    {
        return new Union([new T\TLiteralClassString($class_type)]);
    }
    public static function getNumeric(): Union
    {
        return new Union([new T\TNumeric()]);
    }
    public static function getNull(bool $from_docblock = false): Union
    {
        return new Union([new T\TNull()]);
    }
    public static function getMixed(bool $from_loop_isset = false, bool $from_docblock = false): Union
    {
        return new Union([new T\TMixed()]);
    }
    public static function getScalar(bool $from_docblock = false): Union
    {
        return new Union([new T\TScalar()]);
    }
    public static function getNever(bool $from_docblock = false): Union
    {
        return new Union([new T\TNever()]);
    }
    public static function getVoid(bool $from_docblock = false): Union
    {
        return new Union([new T\TVoid()]);
    }
    public static function getBool(bool $from_docblock = false): Union
    {
        return new Union([new T\TBool()]);
    }
    public static function getTrue(bool $from_docblock = false): Union
    {
        return new Union([new T\TTrue()]);
    }
    public static function getFalse(bool $from_docblock = false): Union
    {
        return new Union([new T\TFalse()]);
    }
    public static function getResource(bool $from_docblock = false): Union
    {
        return new Union([new T\TResource()]);
    }
    public static function getObject(): Union
    {
        return new Union([new T\TObject()]);
    }
    public static function getClosure(): Union
    {
        return new Union([new T\TClosure()]);
    }
    public static function getArrayKey(bool $from_docblock = false): Union
    {
        return new Union([new T\TArrayKey()]);
    }
    public static function getArray(): Union
    {
        return new Union([self::getArrayAtomic()]);
    }
    public static function getArrayAtomic(): T\TArray
    {
        return new T\TArray([self::getArrayKey(), self::getMixed()]);
    }
    public static function getEmptyArray(): Union
    {
        return new Union([self::getEmptyArrayAtomic()]);
    }
    public static function getEmptyArrayAtomic(): T\TArray
    {
        return new T\TArray([self::getNever(), self::getNever()]);
    }
    public static function getList(?Union $of = null, bool $from_docblock = false): Union
    {
        return new Union([self::getListAtomic($of ?? self::getMixed())]);
    }
    public static function getNonEmptyList(?Union $of = null, bool $from_docblock = false): Union
    {
        return new Union([self::getNonEmptyListAtomic($of ?? self::getMixed())]);
    }
    public static function getListAtomic(Union $of, bool $from_docblock = false): T\TKeyedArray
    {
        return self::getNonEmptyListAtomic($of)->setProperties([$of->setPossiblyUndefined(true)]);
    }
    public static function getNonEmptyListAtomic(Union $of, bool $from_docblock = false): T\TKeyedArray
    {
        return new T\TKeyedArray([$of], null, [self::getListKey(), $of], true);
    }

    public static function getClassString(string $extends = 'object'): Union
    {
        return new Union([new T\TClassString($extends, $extends === 'object' ? null : new T\TNamedObject($extends))]);
    }

    /** @param array<Union> $union_types */
    public static function combineUnionTypeArray(array $union_types, ?Codebase $codebase = null): Union
    {
        [$atoms, $mayBeMissing] = [[], false];
        foreach ($union_types as $union) {
            $atoms = [...$atoms, ...array_map(TypeWire::writeAtom(...), array_values($union->getAtomicTypes()))];
            $mayBeMissing = $mayBeMissing || $union->possibly_undefined;
        }
        return (TypeWire::maybe(Channel::ask('combine', ['given' => ['atoms' => $atoms]])) ?? self::getNever())->setPossiblyUndefined($mayBeMissing);
    }

    public static function combineUnionTypes(
        ?Union $type_1,
        ?Union $type_2,
        ?Codebase $codebase = null,
        bool $overwrite_empty_array = false,
        bool $allow_mixed_union = true,
        int $literal_limit = 500,
        ?bool $possibly_undefined = null,
    ): Union {
        $combined = self::combineUnionTypeArray(array_filter([$type_1, $type_2]));
        return $combined->setPossiblyUndefined($possibly_undefined ?? $combined->possibly_undefined);
    }

    public static function intersectUnionTypes(
        ?Union $type_1,
        ?Union $type_2,
        ?Codebase $codebase = null,
        bool $allow_interface_equality = false,
        bool $allow_float_int_equality = true,
    ): ?Union {
        if ($type_1 === null || $type_2 === null) {
            return $type_1 ?? $type_2;
        }
        $both = TypeWire::maybe(Channel::ask('intersect', ['given' => TypeWire::write($type_1), 'wanted' => TypeWire::write($type_2)]));
        return $both?->isNever() === false ? $both : null;
    }
}
