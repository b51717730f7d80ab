<?php

declare(strict_types=1);

namespace Psalm\Storage;

use Psalm\CodeLocation;
use Psalm\Internal\MethodIdentifier;
use Psalm\Type\Atomic\TTemplateParam;
use Psalm\Type\Union;
use Selah\Worker\{Channel, Data, OpenFile, Partial, Record, Session, TypeWire};

interface HasAttributesInterface
{
    /** @return list<AttributeStorage> */
    public function getAttributeStorages(): array;
}

/** What every declaration has. StorageFacts.cs writes the facts. The most used properties are declared, and `compute` has them all. */
abstract class DeclarationStorage extends Record implements HasAttributesInterface
{
    public ?CodeLocation $location = null;
    public ?CodeLocation $stmt_location = null;
    public bool $deprecated = false;
    /** @var list<AttributeStorage> */
    public array $attributes = [];
    /** @var list<string> */
    public array $suppressed_issues = [];
    /** @var list<string> */
    public array $internal = [];
    /** @var array<string, mixed> */
    public array $custom_metadata = [];

    final public function __construct(public readonly Data $facts)
    {
        $this->deferProperties('custom_metadata');
    }

    public function getAttributeStorages(): array
    {
        return array_map(AttributeStorage::of(...), $this->facts->list('attributes'));
    }

    protected function compute(string $name): mixed
    {
        return match ($name) {
            'location' => Session::locationOf($this->facts->child('location')),
            'stmt_location' => Session::locationOf($this->facts->child('wholeLocation')),
            'deprecated' => $this->facts->flag('isDeprecated'),
            'attributes' => $this->getAttributeStorages(),
            'visibility' => $this->is('Private') ? 3 : ($this->is('Protected') ? 2 : 1),
            'is_static' => $this->is('Static'),
            'abstract' => $this->is('Abstract'),
            'final' => $this->is('Final') || $this->tags('final') !== [],
            'final_from_docblock' => !$this->is('Final') && $this->tags('final') !== [],
            'readonly' => $this->is('Readonly') || $this->facts->flag('isReadonly'),
            'public_api' => $this->tags('api') !== [],
            'pure' => $this->facts->string('purity') === 'Pure',
            'mutation_free' => in_array($this->facts->string('purity'), ['Pure', 'ReadsSelf'], true),
            'external_mutation_free' => $this->facts->string('purity') !== 'Impure',
            'suppressed_issues' => array_merge(...array_map(self::leadingNames(...), $this->tags('suppress'))),
            'internal' => array_map($this->internalTo(...), $this->tags('internal')),
            'template_types' => $this->templates(),
            default => parent::compute($name),
        };
    }

    protected function is(string $modifier): bool
    {
        return in_array($modifier, $this->facts->strings('modifiers'), true);
    }
    protected function type(string $key): ?Union
    {
        return TypeWire::maybe($this->facts->child($key));
    }

    /** @return list<Data> */
    protected function tags(string $name): array
    {
        return array_values(array_filter($this->facts->list('tags'), static fn(Data $tag): bool => $tag->string('name') === $name));
    }

    /** @return list<string> */
    private static function leadingNames(Data $tag): array
    {
        return explode(',', explode(' ', (string) preg_replace(['/\s*,\s*/', '/\s+/'], [',', ' '], trim($tag->string('text'))))[0]);
    }

    private function internalTo(Data $tag): string
    {
        return $tag->flag('isPsalms')
            ? self::leadingNames($tag)[0]
            : explode('\\', $this->facts->text('declarer') ?? $this->facts->string('name'))[0];
    }

    /** @return ?array<string, array<string, Union>> */
    private function templates(): ?array
    {
        $templates = null;
        foreach ($this->facts->list('templates') as $written) {
            $template = TypeWire::read($written)->getSingleAtomic();
            if ($template instanceof TTemplateParam) {
                $templates[$template->param_name] = [$template->defining_class => $template->as];
            }
        }
        return $templates;
    }
}

final class ClassLikeStorage extends DeclarationStorage
{
    public string $name = '';
    public bool $abstract = false;
    public bool $final = false;
    public bool $readonly = false;
    public bool $is_interface = false;
    public bool $is_trait = false;
    public bool $is_enum = false;
    public bool $user_defined = false;
    public bool $public_api = false;
    public bool $mutation_free = false;
    public bool $external_mutation_free = false;
    public ?string $parent_class = null;
    public ?string $enum_type = null;
    /** @var array<string, string> */
    public array $parent_classes = [];
    /** @var array<string, string> */
    public array $class_implements = [];
    /** @var array<string, string> */
    public array $direct_class_interfaces = [];
    /** @var array<string, string> */
    public array $parent_interfaces = [];
    /** @var array<string, string> */
    public array $used_traits = [];
    /** @var array<string, MethodStorage> */
    public array $methods = [];
    /** @var array<string, MethodStorage> */
    public array $pseudo_methods = [];
    /** @var array<string, MethodStorage> */
    public array $pseudo_static_methods = [];
    /** @var array<string, PropertyStorage> */
    public array $properties = [];
    /** @var array<string, ClassConstantStorage> */
    public array $constants = [];
    /** @var array<string, EnumCaseStorage> */
    public array $enum_cases = [];
    /** @var ?array<string, array<string, Union>> */
    public ?array $template_types = null;
    private ?Data $members = null;
    /** @var array<string, ?MethodStorage> */
    private array $methodsByName = [];

    /** The inherited ones too. */
    public function members(): Data
    {
        return $this->members ??= Channel::ask('members', ['name' => $this->facts->string('name')]) ?? new Data([]);
    }

    /** It may be inherited. */
    public function method(string $name): ?MethodStorage
    {
        if (!array_key_exists($name, $this->methodsByName)) {
            $facts = Channel::ask('method', ['name' => $this->facts->string('name'), 'method' => $name]);
            $this->methodsByName[$name] = $facts === null ? null : new MethodStorage($facts);
        }
        return $this->methodsByName[$name];
    }

    /** @param 'parents'|'interfaces' $kind */
    public function inherits(string $kind, string $class): bool
    {
        return isset($this->byLowercase($kind)[strtolower(ltrim($class, '\\'))]);
    }

    protected function compute(string $name): mixed
    {
        $isInterface = $this->facts->string('form') === 'interface';
        return match ($name) {
            'name' => $this->facts->string('name'),
            'populated' => true,
            'is_interface', 'is_trait', 'is_enum' => "is_{$this->facts->string('form')}" === $name,
            'final' => $this->facts->flag('isFinal'),
            'user_defined' => $this->facts->flag('isUserDefined'),
            'stubbed' => !$this->facts->flag('isUserDefined'),
            'enum_type' => $this->facts->text('backingType'),
            'parent_class' => $this->facts->strings('parents')[0] ?? null,
            'parent_classes' => $this->byLowercase('parents'),
            'class_implements' => $isInterface ? [] : $this->byLowercase('interfaces'),
            'direct_class_interfaces' => $isInterface ? [] : $this->byLowercase('directInterfaces'),
            'parent_interfaces' => $isInterface ? $this->byLowercase('interfaces') : [],
            'direct_interface_parents' => $isInterface ? $this->byLowercase('directInterfaces') : [],
            'used_traits' => $this->byLowercase('traits'),
            'aliases' => Session::aliasesOf($this->facts->get('location')),
            default => $this->computeMembers($name),
        };
    }

    private function computeMembers(string $name): mixed
    {
        $members = $this->members();
        $isOwn = fn(Data $member): bool => ($member->child('home') ?? $member)->string('declarer') === $this->facts->string('name');
        $isCase = static fn(Data $constant): bool => $constant->flag('isCase');
        $method = static fn(Data $facts): MethodStorage => new MethodStorage($facts);
        $constant = static fn(Data $facts): ClassConstantStorage => new ClassConstantStorage($facts);
        return match ($name) {
            'methods' => $this->mapMethods(fn(string $method, Data $home): ?MethodStorage => $isOwn($home) ? $this->method($method) : null),
            'declaring_method_ids'
                => $this->mapMethods(static fn(string $method, Data $home): object => new MethodIdentifier($home->string('declarer'), $method)),
            'appearing_method_ids'
                => $this->mapMethods(static fn(string $method, Data $home): object => new MethodIdentifier($home->string('owner'), $method)),
            'overridden_method_ids' => $this->mapMethods(fn(string $method): array => $this->overriddenIds($method)),
            'pseudo_methods' => array_map($method, $members->map('taggedMethods')),
            'pseudo_static_methods' => array_map($method, $members->map('taggedStaticMethods')),
            'properties' => array_map(static fn(Data $each): object => new PropertyStorage($each), array_filter($members->map('properties'), $isOwn)),
            'declaring_property_ids'
                => array_map(static fn(Data $each): string => $each->get('home')->string('declarer'), $members->map('properties')),
            'appearing_property_ids'
                => array_map(
                    static fn(Data $each): string => "{$each->get('home')->string('owner')}::\${$each->string('name')}",
                    $members->map('properties'),
                ),
            'pseudo_property_get_types' => array_map(TypeWire::read(...), $members->map('readable')),
            'pseudo_property_set_types' => array_map(TypeWire::read(...), $members->map('writable')),
            'constants' => array_map($constant, array_filter($members->map('constants'), static fn(Data $each): bool => !$isCase($each))),
            'enum_cases' => array_map(static fn(Data $each): object => new EnumCaseStorage($each), array_filter($members->map('constants'), $isCase)),
            'namedMixins' => array_map(static fn(Data $each): object => TypeWire::read($each)->getSingleAtomic(), $members->list('mixins')),
            'template_extended_params'
                => array_map(static fn(Data $each): array => array_map(TypeWire::read(...), $each->map()), $members->map('ancestorArguments')),
            default => parent::compute($name),
        };
    }

    /** @return array<string, MethodIdentifier> */
    public function overriddenIds(string $method): array
    {
        $owners = $this->members()->child('methods')?->child($method)?->strings('overrides') ?? [];
        return array_map(static fn(string $owner): MethodIdentifier => new MethodIdentifier($owner, $method), array_combine($owners, $owners));
    }

    /**
     * @param callable(string, Data): (object|array<string, object>|null) $describe
     * @return array<string, mixed>
     */
    private function mapMethods(callable $describe): array
    {
        $described = [];
        foreach ($this->members()->map('methods') as $name => $home) {
            $described[$name] = $describe($name, $home);
        }
        return array_filter($described, static fn(mixed $each): bool => $each !== null);
    }

    /** @return array<string, string> */
    private function byLowercase(string $key): array
    {
        return array_change_key_case(array_combine($this->facts->strings($key), $this->facts->strings($key)));
    }
}

abstract class FunctionLikeStorage extends DeclarationStorage
{
    public ?string $cased_name = null;
    /** @var list<FunctionLikeParameter> */
    public array $params = [];
    public ?Union $return_type = null;
    public ?Union $signature_return_type = null;
    public ?CodeLocation $return_type_location = null;
    public bool $is_static = false;
    public bool $variadic = false;
    public bool $pure = false;
    public bool $mutation_free = false;
    public bool $returns_by_ref = false;
    public bool $has_yield = false;
    public bool $public_api = false;
    /** @var ?array<string, array<string, Union>> */
    public ?array $template_types = null;

    /** @return list<FunctionLikeParameter> */
    public function parameters(): array
    {
        return array_map(static function (Data $facts): FunctionLikeParameter {
            $parameter = TypeWire::readParameter($facts);
            [$parameter->has_docblock_type, $parameter->promoted_property] = [$facts->flag('isDocumented'), $facts->flag('isPromoted')];
            $parameter->attributes = array_map(AttributeStorage::of(...), $facts->list('attributes'));
            return $parameter;
        }, $this->facts->list('parameters'));
    }

    protected function compute(string $name): mixed
    {
        $count = fn(string $flag): int => count(array_filter($this->facts->list('parameters'), static fn(Data $each): bool => $each->flag($flag)));
        return match ($name) {
            'cased_name' => str_starts_with($this->facts->string('name'), '{') ? null : $this->facts->string('name'),
            'params' => $this->parameters(),
            'param_lookup' => array_fill_keys(array_column($this->parameters(), 'name'), true),
            'required_param_count' => count($this->facts->list('parameters')) - $count('isOptional') - $count('isVariadic'),
            'variadic' => $count('isVariadic') > 0,
            'has_docblock_param_types' => $count('isDocumented') > 0,
            'has_docblock_return_type' => $this->facts->flag('isDocumented'),
            'return_type' => $this->type('type'),
            'signature_return_type' => $this->type('nativeType'),
            'return_type_location' => Session::locationOf($this->facts->child('typeLocation')),
            'signature_return_type_location' => Session::locationOf($this->facts->child('nativeTypeLocation')),
            'returns_by_ref' => $this->facts->flag('returnsReference'),
            'has_yield' => $this->facts->flag('isGenerator'),
            'throws' => array_fill_keys($this->facts->strings('throws'), true),
            'allow_named_arg_calls' => $this->tags('no-named-arguments') === [],
            'defining_fqcln' => $this->facts->text('declarer'),
            default => parent::compute($name),
        };
    }
}

final class FunctionStorage extends FunctionLikeStorage
{
}

final class MethodStorage extends FunctionLikeStorage
{
    public int $visibility = 0;
    public bool $abstract = false;
    public bool $final = false;
    public ?string $defining_fqcln = null;
}

final class PropertyStorage extends DeclarationStorage
{
    public int $visibility = 0;
    public bool $is_static = false;
    public bool $readonly = false;
    public bool $has_default = false;
    public bool $is_promoted = false;
    public ?Union $type = null;
    public ?Union $signature_type = null;

    protected function compute(string $name): mixed
    {
        return match ($name) {
            'type' => $this->type('type'),
            'signature_type' => $this->type('nativeType'),
            'signature_type_location' => Session::locationOf($this->facts->child('nativeTypeLocation')),
            'has_default' => $this->facts->flag('hasDefault'),
            'is_promoted' => $this->facts->flag('isPromoted'),
            default => parent::compute($name),
        };
    }
}

final class ClassConstantStorage extends DeclarationStorage
{
    public int $visibility = 0;
    public bool $final = false;
    public ?Union $type = null;
    public ?Union $inferred_type = null;

    protected function compute(string $name): mixed
    {
        return match ($name) {
            'type' => $this->type('type'),
            'inferred_type' => $this->type('valueType'),
            default => parent::compute($name),
        };
    }
}

final class EnumCaseStorage extends DeclarationStorage
{
    protected function compute(string $name): mixed
    {
        return $name === 'value' ? $this->type('type')?->getSingleAtomic() : parent::compute($name);
    }
}

final class FileStorage extends Record
{
    public function __construct(private readonly OpenFile $file)
    {
    }

    protected function compute(string $name): mixed
    {
        $classes = array_map(static fn(Data $class): string => $class->string('name'), $this->file->classes);
        return match ($name) {
            'file_path' => $this->file->path,
            'classlikes_in_file' => array_change_key_case(array_combine($classes, $classes)),
            'functions' => $this->functions(),
            default => parent::compute($name),
        };
    }

    /** @return array<string, FunctionLikeStorage> */
    private function functions(): array
    {
        $functions = [];
        foreach (array_filter($this->file->functions, static fn(Data $each): bool => $each->flag('isFunction')) as $function) {
            $storage = $this->file->storageOf($function);
            $functions[strtolower($storage->facts->string('name'))] = $storage;
        }
        return $functions;
    }
}

final class FunctionLikeParameter implements HasAttributesInterface
{
    use Partial;

    public bool $has_docblock_type = false;
    public bool $promoted_property = false;
    /** @var list<AttributeStorage> */
    public array $attributes = [];

    public function __construct(
        public string $name,
        public bool $by_ref,
        public ?Union $type = null,
        public ?Union $signature_type = null,
        public ?CodeLocation $location = null,
        public ?CodeLocation $type_location = null,
        public bool $is_optional = true,
        public bool $is_nullable = false,
        public bool $is_variadic = false,
        public ?Union $default_type = null,
        public ?Union $out_type = null,
    ) {
    }

    public function getAttributeStorages(): array
    {
        return $this->attributes;
    }
    public function getId(): string
    {
        return ($this->type?->getId() ?? 'mixed') . ($this->is_variadic ? '...' : '') . ($this->is_optional ? '=' : '');
    }

    public function setType(Union $type): self
    {
        $copy = clone $this;
        $copy->type = $type;
        return $copy;
    }
}

final class AttributeStorage
{
    /** @param list<AttributeArg> $args */
    public function __construct(public string $fq_class_name, public array $args, public CodeLocation $location, public CodeLocation $name_location)
    {
    }

    public static function of(Data $facts): self
    {
        $argument = static fn(Data $each): AttributeArg
            => new AttributeArg($each->text('name'), TypeWire::read($each->get('type')), Session::locationOf($each->get('location')));
        return new self(
            $facts->string('name'),
            array_map($argument, $facts->list('arguments')),
            Session::locationOf($facts->get('location')),
            Session::locationOf($facts->get('nameLocation')),
        );
    }
}

final class AttributeArg
{
    public function __construct(public ?string $name, public Union $type, public CodeLocation $location)
    {
    }
}
