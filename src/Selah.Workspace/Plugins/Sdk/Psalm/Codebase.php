<?php

declare(strict_types=1);

namespace Psalm\Internal {
    final class MethodIdentifier implements \Stringable
    {
        public function __construct(public readonly string $fq_class_name, public readonly string $method_name)
        {
        }

        public static function wrap(self|string $method_id): self
        {
            return is_string($method_id) ? self::fromMethodIdReference($method_id) : $method_id;
        }
        public static function isValidMethodIdReference(string $method_id): bool
        {
            return str_contains($method_id, '::');
        }
        public function __toString(): string
        {
            return "$this->fq_class_name::$this->method_name";
        }

        public static function fromMethodIdReference(string $method_id): self
        {
            $parts = explode('::', ltrim($method_id, '\\'));
            return new self($parts[0], strtolower($parts[1] ?? throw new \InvalidArgumentException("$method_id names no method.")));
        }
    }
}

namespace Psalm\Internal\Provider {
    use Psalm\Storage\ClassLikeStorage;
    use Selah\Worker\{Channel, Partial, Session};

    final class ClassLikeStorageProvider
    {
        use Partial;

        /** @var array<string, ClassLikeStorage> */
        private array $known = [];

        public function find(string $class): ?ClassLikeStorage
        {
            $key = strtolower(ltrim($class, '\\'));
            if (!isset($this->known[$key])) {
                $facts = Channel::ask('class', ['name' => $class]);
                if ($facts === null) {
                    return null;
                }
                $this->known[$key] = new ClassLikeStorage($facts);
            }
            return $this->known[$key];
        }

        public function has(string $fq_classlike_name): bool
        {
            return $this->find($fq_classlike_name) !== null;
        }

        public function get(string $fq_classlike_name): ClassLikeStorage
        {
            return $this->find($fq_classlike_name) ?? throw new \InvalidArgumentException("There is no class $fq_classlike_name.");
        }

        /** @return array<string, ClassLikeStorage> Those of the project. */
        public static function getAll(): array
        {
            $names = Channel::ask('classes')?->strings('names') ?? [];
            return array_map(Session::codebase()->classlike_storage_provider->get(...), array_change_key_case(array_combine($names, $names)));
        }
    }
}

namespace Psalm\Internal\Codebase {
    use Psalm\Internal\MethodIdentifier;
    use Psalm\Internal\Provider\ClassLikeStorageProvider;
    use Psalm\Storage\{ClassLikeStorage, FunctionLikeParameter, FunctionStorage, MethodStorage, PropertyStorage};
    use Psalm\Type\Union;
    use Selah\Worker\{Channel, Data, Partial, TypeWire};
    use UnexpectedValueException;

    abstract class Questions
    {
        use Partial;

        public function __construct(protected readonly ClassLikeStorageProvider $classes)
        {
        }
    }

    class ClassLikes extends Questions
    {
        public function classExists(
            string $fq_class_name,
            ?object $code_location = null,
            ?string $calling_fq_class_name = null,
            ?string $calling_method_id = null,
        ): bool {
            return $this->formOf($fq_class_name) === 'class';
        }
        public function interfaceExists(
            string $fq_interface_name,
            ?object $code_location = null,
            ?string $calling_fq_class_name = null,
            ?string $calling_method_id = null,
        ): bool {
            return $this->formOf($fq_interface_name) === 'interface';
        }
        public function enumExists(
            string $fq_enum_name,
            ?object $code_location = null,
            ?string $calling_fq_class_name = null,
            ?string $calling_method_id = null,
        ): bool {
            return $this->formOf($fq_enum_name) === 'enum';
        }
        public function traitExists(string $fq_trait_name, ?object $code_location = null): bool
        {
            return $this->formOf($fq_trait_name) === 'trait';
        }
        public function hasFullyQualifiedClassName(
            string $fq_class_name,
            ?object $code_location = null,
            ?string $calling_fq_class_name = null,
            ?string $calling_method_id = null,
        ): bool {
            return $this->classExists($fq_class_name);
        }
        public function hasFullyQualifiedInterfaceName(
            string $fq_class_name,
            ?object $code_location = null,
            ?string $calling_fq_class_name = null,
            ?string $calling_method_id = null,
        ): bool {
            return $this->interfaceExists($fq_class_name);
        }
        public function hasFullyQualifiedTraitName(string $fq_class_name, ?object $code_location = null): bool
        {
            return $this->traitExists($fq_class_name);
        }
        public function classOrInterfaceExists(
            string $fq_class_name,
            ?object $code_location = null,
            ?string $calling_fq_class_name = null,
            ?string $calling_method_id = null,
        ): bool {
            return $this->classExists($fq_class_name) || $this->interfaceExists($fq_class_name);
        }
        public function classOrInterfaceOrEnumExists(
            string $fq_class_name,
            ?object $code_location = null,
            ?string $calling_fq_class_name = null,
            ?string $calling_method_id = null,
        ): bool {
            return $this->classOrInterfaceExists($fq_class_name) || $this->enumExists($fq_class_name);
        }
        public function getStorageFor(string $fq_class_name): ?ClassLikeStorage
        {
            return $this->classes->find($fq_class_name);
        }
        public function getUnAliasedName(string $alias_name): string
        {
            return $this->classes->find($alias_name)?->facts->string('name') ?? $alias_name;
        }
        public function classHasCorrectCasing(string $fq_class_name): bool
        {
            return $this->getUnAliasedName($fq_class_name) === $fq_class_name;
        }

        public function classExtends(string $fq_class_name, string $possible_parent, bool $from_api = false): bool
        {
            return $this->classes->find($fq_class_name)?->inherits('parents', $possible_parent) ?? false;
        }

        public function classImplements(string $fq_class_name, string $interface): bool
        {
            return !$this->interfaceExists($fq_class_name) && $this->interfaceExtends($fq_class_name, $interface);
        }

        public function interfaceExtends(string $interface_name, string $possible_parent): bool
        {
            return $this->classes->find($interface_name)?->inherits('interfaces', $possible_parent) ?? false;
        }

        public function classExtendsOrImplements(string $fq_class_name, string $possible_parent): bool
        {
            return $this->classExtends($fq_class_name, $possible_parent) || $this->classImplements($fq_class_name, $possible_parent);
        }

        /** @return array<string, string> */
        public function getParentInterfaces(string $fq_interface_name): array
        {
            $names = $this->classes->get($fq_interface_name)->facts->strings('interfaces');
            return array_change_key_case(array_combine($names, $names));
        }

        public function getClassConstantType(
            string $class_name,
            string $constant_name,
            ?int $visibility = null,
            ?object $statements_analyzer = null,
            array $visited_constant_ids = [],
            bool $late_static_binding = false,
            bool $in_value_of_context = false,
        ): ?Union {
            return TypeWire::maybe($this->classes->find($class_name)?->members()->child('constants')?->child($constant_name)?->child('valueType'));
        }

        private function formOf(string $class): ?string
        {
            return $this->classes->find($class)?->facts->string('form');
        }
    }

    final class Methods extends Questions
    {
        public function methodExists(
            MethodIdentifier $method_id,
            ?string $calling_method_id = null,
            ?object $code_location = null,
            ?object $source = null,
            ?string $source_file_path = null,
            bool $use_method_existence_provider = true,
            bool $is_used = false,
            bool $with_pseudo = false,
        ): bool {
            return $this->find($method_id) !== null;
        }
        public function hasStorage(MethodIdentifier $method_id): bool
        {
            return $this->methodExists($method_id);
        }
        public function getUserMethodStorage(MethodIdentifier $method_id): ?MethodStorage
        {
            return $this->find($method_id);
        }
        public function getDeclaringMethodId(MethodIdentifier $method_id, bool $with_pseudo = false): ?MethodIdentifier
        {
            return $this->idIn('declarer', $method_id);
        }
        public function getAppearingMethodId(MethodIdentifier $method_id): ?MethodIdentifier
        {
            return $this->idIn('owner', $method_id);
        }
        public function getClassLikeStorageForMethod(MethodIdentifier $method_id): ClassLikeStorage
        {
            return $this->classes->get($this->getStorage($method_id)->facts->string('declarer'));
        }
        public function getMethodReturnType(
            MethodIdentifier $method_id,
            ?string &$self_class = null,
            ?object $source_analyzer = null,
            ?array $args = null,
            ?object $template_result = null,
        ): ?Union {
            return TypeWire::maybe($this->getStorage($method_id)->facts->child('effectiveType'));
        }
        public function getCasedMethodId(MethodIdentifier $method_id): string
        {
            return "$method_id->fq_class_name::" . ($this->find($method_id)?->facts->string('name') ?? $method_id->method_name);
        }

        public function getStorage(MethodIdentifier $method_id, bool $with_pseudo = false): MethodStorage
        {
            return $this->find($method_id) ?? throw new UnexpectedValueException("There is no method $method_id.");
        }

        /** @return list<FunctionLikeParameter> */
        public function getMethodParams(MethodIdentifier $method_id, ?object $source = null, ?array $args = null, ?object $context = null): array
        {
            return $this->getStorage($method_id)->parameters();
        }

        /** @return array<string, MethodIdentifier> */
        public function getOverriddenMethodIds(MethodIdentifier $method_id): array
        {
            return $this->classes->get($method_id->fq_class_name)->overriddenIds($method_id->method_name);
        }

        private function find(MethodIdentifier $id): ?MethodStorage
        {
            return $this->classes->find($id->fq_class_name)?->method(strtolower($id->method_name));
        }

        private function idIn(string $class, MethodIdentifier $id): ?MethodIdentifier
        {
            $home = $this->classes->find($id->fq_class_name)?->members()->child('methods')?->child(strtolower($id->method_name));
            return $home === null ? null : new MethodIdentifier($home->string($class), strtolower($id->method_name));
        }
    }

    final class Properties extends Questions
    {
        public function propertyExists(
            string $property_id,
            ?bool $read_mode = null,
            ?object $source = null,
            ?object $context = null,
            ?object $code_location = null,
        ): bool {
            return $this->find($property_id) !== null;
        }
        public function hasStorage(string $property_id): bool
        {
            return $this->propertyExists($property_id);
        }
        public function getPropertyType(string $property_id, ?bool $property_set = null, ?object $source = null, ?object $context = null): ?Union
        {
            return TypeWire::maybe($this->find($property_id)?->child('type'));
        }
        public function getDeclaringClassForProperty(string $property_id, ?bool $read_mode = null, ?object $source = null): ?string
        {
            return $this->find($property_id)?->get('home')->text('declarer');
        }
        public function getAppearingClassForProperty(string $property_id, ?bool $read_mode = null, ?object $source = null): ?string
        {
            return $this->find($property_id)?->get('home')->text('owner');
        }

        public function getStorage(string $property_id): PropertyStorage
        {
            return new PropertyStorage($this->find($property_id) ?? throw new UnexpectedValueException("There is no property $property_id."));
        }

        private function find(string $id): ?Data
        {
            $parts = explode('::$', $id);
            return $this->classes->find($parts[0])?->members()->child('properties')?->child($parts[1] ?? '');
        }
    }

    final class Functions extends Questions
    {
        /** @var array<string, ?Data> */
        private array $known = [];

        public function functionExists(?object $statements_analyzer, string $function_id): bool
        {
            return $this->find($function_id) !== null;
        }

        /** As under Psalm, a function of the project is found only with an analyzer. */
        public function getStorage(
            ?object $statements_analyzer,
            string $function_id,
            ?string $root_file_path = null,
            ?string $checked_file_path = null,
        ): FunctionStorage {
            $facts = $this->find($function_id);
            return $facts === null || ($statements_analyzer === null && $facts->flag('isInProject'))
                ? throw new UnexpectedValueException("There is no function $function_id.")
                : new FunctionStorage($facts);
        }

        public function getFullyQualifiedFunctionNameFromString(string $function_name, \Psalm\StatementsSource $source): string
        {
            $aliases = $source->getAliases();
            return $aliases->functions[strtolower($function_name)] ?? \Psalm\Type::getFQCLNFromString($function_name, $aliases);
        }

        private function find(string $name): ?Data
        {
            return $this->known[$name] ??= Channel::ask('function', ['name' => $name]);
        }
    }
}

namespace Psalm {
    use Psalm\Internal\Codebase\{ClassLikes, Functions, Methods, Properties};
    use Psalm\Internal\MethodIdentifier;
    use Psalm\Internal\Provider\ClassLikeStorageProvider;
    use Psalm\Storage\{FunctionLikeParameter, FunctionLikeStorage};
    use Psalm\Type\{Atomic, TaintKindGroup, Union};
    use Selah\Worker\{Channel, Data, Session, TypeWire, Unserved};

    /** It has the questions about classes as its own. */
    final class Codebase extends ClassLikes
    {
        public readonly ClassLikeStorageProvider $classlike_storage_provider;
        public readonly ClassLikes $classlikes;
        public readonly Methods $methods;
        public readonly Properties $properties;
        public readonly Functions $functions;
        public readonly bool $alter_code;
        public readonly int $analysis_php_version_id;
        public readonly ?string $find_unused_code;
        public bool $server_mode = false;
        /** @var array<string, Data> */
        private array $comparisons = [];

        public function __construct(public readonly Config $config)
        {
            parent::__construct($this->classlike_storage_provider = new ClassLikeStorageProvider());
            $this->classlikes = $this;
            $this->methods = new Methods($this->classes);
            $this->properties = new Properties($this->classes);
            $this->functions = new Functions($this->classes);
            $this->alter_code = $config->settings->flag('altersCode');
            $this->analysis_php_version_id = $config->settings->int('phpVersionId');
            $this->find_unused_code = $config->find_unused_code ? 'always' : null;
        }

        public function getMajorAnalysisPhpVersion(): int
        {
            return intdiv($this->analysis_php_version_id, 10000);
        }
        public function getMinorAnalysisPhpVersion(): int
        {
            return intdiv($this->analysis_php_version_id % 10000, 100);
        }
        public function methodExists(
            MethodIdentifier|string $method_id,
            ?object $code_location = null,
            mixed $calling_method_id = null,
            ?string $file_path = null,
            bool $is_used = true,
        ): bool {
            return $this->methods->methodExists(MethodIdentifier::wrap($method_id));
        }
        public function getCasedMethodId(MethodIdentifier|string $method_id): string
        {
            return $this->methods->getCasedMethodId(MethodIdentifier::wrap($method_id));
        }
        public function getMethodReturnType(MethodIdentifier|string $method_id, ?string &$self_class = null, array $call_args = []): ?Union
        {
            return $this->methods->getMethodReturnType(MethodIdentifier::wrap($method_id));
        }
        public function getDeclaringMethodId(MethodIdentifier|string $method_id): ?string
        {
            return $this->methods->getDeclaringMethodId(MethodIdentifier::wrap($method_id))?->__toString();
        }
        public function getAppearingMethodId(MethodIdentifier|string $method_id): ?string
        {
            return $this->methods->getAppearingMethodId(MethodIdentifier::wrap($method_id))?->__toString();
        }
        public function isVariadic(MethodIdentifier|string $method_id): bool
        {
            return in_array(true, array_column($this->getMethodParams($method_id), 'is_variadic'), true);
        }
        public function getStubbedConstantType(string $const_id): ?Union
        {
            return TypeWire::maybe(Channel::ask('constant', ['name' => $const_id]));
        }
        public function canTypeBeContainedByType(Union $input_type, Union $container_type): bool
        {
            return $this->compare($input_type, $container_type)->flag('mayFit');
        }

        /** Classes are found when they are asked for, so there is nothing to do. */
        public function queueClassLikeForScanning(
            string $fq_classlike_name,
            bool $analyze_too = false,
            bool $store_failure = true,
            array $phantom_classes = [],
        ): void {
        }

        /** @return list<FunctionLikeParameter> */
        public function getMethodParams(MethodIdentifier|string $method_id): array
        {
            return $this->methods->getMethodParams(MethodIdentifier::wrap($method_id));
        }

        /** @return array<string, MethodIdentifier> */
        public function getOverriddenMethodIds(MethodIdentifier|string $method_id): array
        {
            return $this->methods->getOverriddenMethodIds(MethodIdentifier::wrap($method_id));
        }

        public function getFunctionLikeStorage(?object $statements_analyzer, string $function_id): FunctionLikeStorage
        {
            return str_contains($function_id, '::')
                ? $this->methods->getStorage(MethodIdentifier::wrap($function_id))
                : $this->functions->getStorage($this, $function_id);
        }

        public function getFileContents(string $file_path): string
        {
            Session::noteReading($file_path);
            return Session::textOf($file_path);
        }

        /** @return array<\PhpParser\Node\Stmt> */
        public function getStatementsForFile(string $file_path, ?object $progress = null): array
        {
            Session::noteReading($file_path);
            return Session::fileAt($file_path)->statements();
        }

        public function isTypeContainedByType(
            Union $input_type,
            Union $container_type,
            bool $ignore_null = false,
            bool $ignore_false = false,
            bool $allow_interface_equality = false,
            bool $allow_float_int_equality = true,
        ): bool {
            $leniency = ['ignoresNull' => $ignore_null, 'ignoresFalse' => $ignore_false, 'widensInts' => $allow_float_int_equality];
            return $this->compare($input_type, $container_type, $leniency)->flag('fits');
        }

        /** @return array{Union, Union} */
        public function getKeyValueParamsForTraversableObject(Atomic $type): array
        {
            $parts = Channel::ask('iterate', ['given' => TypeWire::write(new Union([$type]))]);
            return [TypeWire::maybe($parts?->child('key')) ?? Type::getMixed(), TypeWire::maybe($parts?->child('value')) ?? Type::getMixed()];
        }

        /** @param array<string> $taints */
        public function addTaintSource(
            Union $expr_type,
            string $taint_id,
            array $taints = TaintKindGroup::ALL_INPUT,
            ?CodeLocation $code_location = null,
        ): Union {
            [$start, $end] = $code_location?->getSelectionBounds() ?? throw new Unserved('Psalm\Codebase::addTaintSource() without a location');
            Session::effects()->taints[] = ['start' => $start, 'end' => $end, 'added' => array_values($taints)];
            return $expr_type;
        }

        /** @param array<string, bool> $leniency */
        public function compare(Union $given, Union $wanted, array $leniency = []): Data
        {
            return $this->comparisons[$given->getId() . "\0" . $wanted->getId() . "\0" . serialize($leniency)]
                ??= Channel::ask('compare', ['given' => TypeWire::write($given), 'wanted' => TypeWire::write($wanted)] + $leniency) ?? new Data([]);
        }
    }
}
