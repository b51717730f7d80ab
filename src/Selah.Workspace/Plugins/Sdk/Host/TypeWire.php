<?php

declare(strict_types=1);

namespace Selah\Worker;

use Psalm\Storage\FunctionLikeParameter;
use Psalm\Type;
use Psalm\Type\{Atomic, Union};
use Psalm\Type\Atomic as T;
use WeakMap;

/** Turns Selah's types into Psalm's classes and back. TypeWriter.cs and TypeReader.cs are its other end. */
final class TypeWire
{
    /** @var ?WeakMap<Union, array{int, Union}> The number under which Selah lent a type, and a copy to tell if it has been changed. */
    private static ?WeakMap $loans = null;
    /** @var array<string, string> Selah's names for the owners of templates, by Psalm's. */
    private static array $owners = [];

    /** A loan holds only for one file. */
    public static function forgetLoans(): void
    {
        self::$loans = null;
    }

    public static function keyword(string $name): ?Union
    {
        $atom = match ($name) {
            'mixed' => new T\TMixed(),
            'non-empty-mixed' => new T\TNonEmptyMixed(),
            'empty-mixed' => new T\TEmptyMixed(),
            'null' => new T\TNull(),
            'void' => new T\TVoid(),
            'bool' => new T\TBool(),
            'true' => new T\TTrue(),
            'false' => new T\TFalse(),
            'int' => new T\TInt(),
            'literal-int' => new T\TNonspecificLiteralInt(),
            'float' => new T\TFloat(),
            'numeric' => new T\TNumeric(),
            'scalar' => new T\TScalar(),
            'non-empty-scalar' => new T\TNonEmptyScalar(),
            'empty-scalar' => new T\TEmptyScalar(),
            'array-key' => new T\TArrayKey(),
            'resource' => new T\TResource(),
            'closed-resource' => new T\TClosedResource(),
            'string' => new T\TString(),
            'non-empty-string' => new T\TNonEmptyString(),
            'non-falsy-string' => new T\TNonFalsyString(),
            'numeric-string' => new T\TNumericString(),
            'callable-string' => new T\TCallableString(),
            'lowercase-string' => new T\TLowercaseString(),
            'non-empty-lowercase-string' => new T\TNonEmptyLowercaseString(),
            'literal-string' => new T\TNonspecificLiteralString(),
            'non-empty-literal-string' => new T\TNonEmptyNonspecificLiteralString(),
            default => null,
        };
        return $atom === null ? null : new Union([$atom]);
    }

    public static function maybe(?Data $written): ?Union
    {
        return $written === null ? null : self::read($written);
    }

    public static function read(Data $written): Union
    {
        $atoms = array_map(self::readAtom(...), $written->list('atoms'));
        $union = new Union($atoms === [] ? [new T\TNever()] : $atoms, [
            'from_docblock' => $written->flag('fromDocblock'),
            'ignore_nullable_issues' => $written->flag('ignoresNull'),
            'ignore_falsable_issues' => $written->flag('ignoresFalse'),
            'possibly_undefined' => $written->flag('isOptional'),
        ]);
        if ($written->number('loan') !== null) {
            /** @var WeakMap<Union, array{int, Union}> */
            $loans = self::$loans ?? new WeakMap();
            $loans[$union] = [$written->int('loan'), clone $union];
            self::$loans = $loans;
        }
        return $union;
    }

    /** @return ?array<string, mixed> */
    public static function write(?Union $type): ?array
    {
        if ($type === null) {
            return null;
        }
        $loan = self::$loans[$type] ?? null;
        return $loan !== null && $loan[1] == $type ? ['loan' => $loan[0]] : [
            'atoms' => array_map(self::writeAtom(...), array_values($type->getAtomicTypes())),
            'fromDocblock' => $type->from_docblock,
            'ignoresNull' => $type->ignore_nullable_issues,
            'ignoresFalse' => $type->ignore_falsable_issues,
        ];
    }

    /** @return array<string, mixed> */
    public static function writeAtom(Atomic $atom): array
    {
        $written = match (true) {
            $atom instanceof T\TLiteralClassString => ['kind' => 'class-string', 'name' => $atom->value],
            $atom instanceof T\TLiteralString => ['kind' => 'string', 'value' => $atom->value],
            $atom instanceof T\TLiteralFloat => is_finite($atom->value)
                ? ['kind' => 'float', 'value' => var_export($atom->value, true)]
                : ['name' => 'float'],
            $atom instanceof T\TClassString => ['kind' => 'class-string', 'of' => self::writeBound($atom)],
            $atom instanceof T\TArray => ['kind' => 'array', 'isNonEmpty' => $atom instanceof T\TNonEmptyArray] + self::writeRest($atom->type_params),
            $atom instanceof T\TKeyedArray => [
                'kind' => 'array',
                'isList' => $atom->is_list,
                'isNonEmpty' => $atom->isNonEmpty(),
                'fields' => $atom->isGenericList() ? [] : self::writeFields($atom->properties, $atom->class_strings ?? []),
            ] + self::writeRest($atom->fallback_params),
            $atom instanceof T\TIterable => ['kind' => 'iterable'] + self::writeRest($atom->type_params),
            $atom instanceof T\TClosure, $atom instanceof T\TCallable => [
                'kind' => $atom instanceof T\TClosure ? 'closure' : 'callable',
                'parameters' => array_map(self::writeParameter(...), $atom->params ?? []),
                'return' => self::write($atom->return_type ?? ($atom->params === null ? null : Type::getMixed())),
                'isPure' => $atom->is_pure,
            ],
            $atom instanceof T\TNamedObject => [
                'kind' => 'instance',
                'name' => $atom->value,
                'isStatic' => $atom->is_static,
                'case' => $atom instanceof T\TEnumCase ? $atom->case_name : null,
                'arguments' => $atom instanceof T\TGenericObject ? array_map(self::write(...), array_values($atom->type_params)) : [],
            ],
            $atom instanceof T\TObjectWithProperties
                => ['kind' => 'object', 'fields' => self::writeFields($atom->properties, []), 'methods' => array_keys($atom->methods)],
            $atom instanceof T\TTemplateParam
                => [
                    'kind' => 'template',
                    'name' => $atom->param_name,
                    'owner' => self::$owners[$atom->defining_class] ?? $atom->defining_class,
                    'bound' => self::write($atom->as),
                ],
            default => ['name' => $atom->getId()],
        };
        return $written + (self::hasSides($atom) ? ['also' => array_map(self::writeAtom(...), array_values($atom->extra_types))] : []);
    }

    public static function readParameter(Data $written): FunctionLikeParameter
    {
        $type = self::maybe($written->child('type'));
        return new FunctionLikeParameter(
            $written->string('name'),
            $written->flag('byReference'),
            $type,
            self::maybe($written->child('nativeType')),
            Session::locationOf($written->child('location')),
            Session::locationOf($written->child('typeLocation')),
            $written->flag('isOptional'),
            $type?->isNullable() ?? false,
            $written->flag('isVariadic'),
            self::maybe($written->child('default')),
            self::maybe($written->child('outType')),
        );
    }

    /** @return array<string, mixed> */
    public static function writeParameter(FunctionLikeParameter $parameter): array
    {
        return [
            'name' => $parameter->name,
            'type' => self::write($parameter->type),
            'outType' => self::write($parameter->out_type),
            'isOptional' => $parameter->is_optional,
            'isVariadic' => $parameter->is_variadic,
            'byReference' => $parameter->by_ref,
        ];
    }

    /** @psalm-assert-if-true T\TNamedObject|T\TTemplateParam|T\TObjectWithProperties $atom */
    private static function hasSides(Atomic $atom): bool
    {
        return $atom instanceof T\TNamedObject || $atom instanceof T\TTemplateParam || $atom instanceof T\TObjectWithProperties;
    }

    private static function readAtom(Data $written): Atomic
    {
        $name = $written->string('name');
        [$min, $max] = [$written->number('min'), $written->number('max')];
        $atom = match ($written->string('kind')) {
            'int' => $min !== null && $min === $max ? new T\TLiteralInt($min) : new T\TIntRange($min, $max),
            'float' => new T\TLiteralFloat((float) $written->string('value')),
            'string' => new T\TLiteralString($written->string('value')),
            'class-string' => $name === '' ? self::readClassString($written->child('of')) : new T\TLiteralClassString($name),
            'array' => self::readArray($written),
            'iterable' => new T\TIterable([self::read($written->get('key')), self::read($written->get('value'))]),
            'instance' => self::readInstance($name, $written),
            'object' => $written->list('fields') === [] && $written->strings('methods') === []
                ? new T\TObject()
                : new T\TObjectWithProperties(self::readFields($written), array_combine($written->strings('methods'), $written->strings('methods'))),
            'closure', 'callable' => self::readCallable($written),
            'template' => new T\TTemplateParam($name, self::read($written->get('bound')), self::ownerFor($written->string('owner'))),
            default => (
                self::keyword($name) ?? self::keyword((string) preg_replace('/^(non-)?empty-/', '', $name)) ?? Type::getMixed()
            )->getSingleAtomic(),
        };
        foreach ($written->list('also') as $side) {
            $atom = self::hasSides($atom) ? $atom->addIntersectionType(self::readAtom($side)) : $atom;
        }
        return $atom;
    }

    private static function ownerFor(string $own): string
    {
        $psalms = str_starts_with($own, 'fn-') ? strtolower(str_replace('fn-::', 'fn-', $own)) : $own;
        self::$owners[$psalms] = $own;
        return $psalms;
    }

    private static function readInstance(string $class, Data $written): Atomic
    {
        $arguments = array_map(self::read(...), $written->list('arguments'));
        return match (true) {
            $written->text('case') !== null => new T\TEnumCase($class, $written->string('case')),
            $arguments === [] => new T\TNamedObject($class, $written->flag('isStatic')),
            default => new T\TGenericObject($class, $arguments, false, $written->flag('isStatic')),
        };
    }

    private static function readCallable(Data $written): Atomic
    {
        $result = self::maybe($written->child('return'));
        $parameters = $result === null ? null : array_map(self::readParameter(...), $written->list('parameters'));
        return $written->string('kind') === 'closure'
            ? new T\TClosure('Closure', $parameters, $result, $written->flag('isPure'))
            : new T\TCallable('callable', $parameters, $result, $written->flag('isPure'));
    }

    private static function readClassString(?Data $of): Atomic
    {
        $named = $of === null ? null : self::readAtom($of);
        $bound = $named instanceof T\TTemplateParam ? $named->as->getSingleAtomic() : $named;
        $class = $bound instanceof T\TNamedObject ? $bound : null;
        return $named instanceof T\TTemplateParam
            ? new T\TTemplateParamClass($named->param_name, $class?->value ?? 'object', $class, $named->defining_class)
            : new T\TClassString($class?->value ?? 'object', $class);
    }

    private static function readArray(Data $written): Atomic
    {
        [$key, $value, $fields] = [self::maybe($written->child('key')), self::maybe($written->child('value')), self::readFields($written)];
        $rest = $key === null || $value === null ? null : [$key, $value];
        $classes = [];
        foreach ($written->list('fields') as $field) {
            $classes += $field->flag('isClass') ? [$field->string('key') => true] : [];
        }
        return match (true) {
            $fields !== [] => new T\TKeyedArray($fields, $classes === [] ? null : $classes, $rest, $written->flag('isList')),
            $rest === null => Type::getEmptyArrayAtomic(),
            $written->flag('isList') => $written->flag('isNonEmpty') ? Type::getNonEmptyListAtomic($rest[1]) : Type::getListAtomic($rest[1]),
            default => $written->flag('isNonEmpty') ? new T\TNonEmptyArray($rest) : new T\TArray($rest),
        };
    }

    /** @return array<array-key, Union> */
    private static function readFields(Data $written): array
    {
        $fields = [];
        foreach ($written->list('fields') as $field) {
            $fields[$field->string('key')] = self::read($field->get('type'))->setPossiblyUndefined($field->flag('isOptional'));
        }
        return $fields;
    }

    /** @return ?array<string, mixed> */
    private static function writeBound(T\TClassString $name): ?array
    {
        $bound = $name->as_type ?? ($name->as === 'object' ? null : new T\TNamedObject($name->as));
        if ($name instanceof T\TTemplateParamClass) {
            $bound = new T\TTemplateParam($name->param_name, new Union([$bound ?? new T\TObject()]), $name->defining_class);
        }
        return $bound === null ? null : self::writeAtom($bound);
    }

    /**
     * @param ?array{Union, Union} $rest
     * @return array<string, mixed>
     */
    private static function writeRest(?array $rest): array
    {
        return ['key' => self::write($rest[0] ?? null), 'value' => self::write($rest[1] ?? null)];
    }

    /**
     * @param array<array-key, Union> $fields
     * @param array<array-key, bool> $classes
     * @return list<array<string, mixed>>
     */
    private static function writeFields(array $fields, array $classes): array
    {
        $written = [];
        foreach ($fields as $key => $type) {
            $written[] = [
                'key' => "$key",
                'type' => self::write($type),
                'isOptional' => $type->possibly_undefined,
                'isClass' => isset($classes[$key]),
            ];
        }
        return $written;
    }
}
