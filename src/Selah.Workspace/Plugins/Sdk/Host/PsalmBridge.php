<?php

declare(strict_types=1);

namespace Psalm {
    /** An entry point may declare its parameter as this class instead of the interface. */
    abstract class PluginRegistrationSocket implements Plugin\RegistrationInterface
    {
    }
}

namespace Selah\Worker {
    use Psalm\Config;
    use Psalm\Plugin\PluginEntryPointInterface;
    use ReflectionClass;
    use UnexpectedValueException;

    /** Loads a plugin written for Psalm, and lists what it asks for. */
    final class PsalmBridge extends \Psalm\PluginRegistrationSocket
    {
        /** The hooks that get no node, or only that of a call. */
        private const PARSER_IS_OPTIONAL = '/Provider$|^(AfterMethodCallAnalysis|AfterAnalysis|AfterCodebasePopulated|BeforeAddIssue)$/';

        /** @var list<string> */
        private array $unserved = [];
        /** @var array<string, Handler> */
        private array $handlers = [];
        /** @var list<string> */
        private array $filesOfOthers;

        public function __construct(private readonly Registry $registry, private readonly string $plugin)
        {
            $this->filesOfOthers = get_included_files();
        }

        /** Whether a class is Psalm's own, and so must not be loaded even if Psalm is installed. */
        public static function owns(string $class): bool
        {
            $namespaces = 'Plugin|Internal|Issue|Type|Storage|Exception|Node|Config|Progress|Report|CodeLocation|SourceControl';
            return preg_match('/^Psalm\\\\(\w+$|(' . $namespaces . ')\\\\)/', $class) === 1;
        }

        /** A plugin may ask which atomic types there are, so none of those is made up. */
        public static function standIn(string $class): void
        {
            match (true) {
                str_starts_with($class, 'Psalm\Type\Atomic\\') => null,
                str_ends_with($class, 'Interface') => self::declare('interface', $class),
                str_starts_with($class, 'Psalm\Issue\\') => self::declare('class', $class, Issues::baseOf(substr($class, strlen('Psalm\Issue\\')))),
                default => self::declare('class', $class, str_starts_with($class, 'Psalm\Exception\\') ? \Exception::class : PsalmClass::class),
            };
        }

        public static function declare(string $form, string $name, ?string $parent = null): void
        {
            $split = (int) strrpos($name, '\\');
            eval(
                'namespace '
                    . substr($name, 0, $split) . "; $form " . substr($name, $split + 1) . ($parent === null ? '' : " extends \\$parent") . ' {}'
            );
        }

        public function require(string $path): mixed
        {
            /** @psalm-suppress UnresolvableInclude The configuration names the file. */
            return (static fn(): mixed => require_once $path)();
        }

        public function run(bool $isClass, ?string $xml): void
        {
            // The nodes of a large file need more than PHP allows by default.
            ini_set('memory_limit', '-1');
            $config = $xml !== null && extension_loaded('simplexml') ? new \SimpleXMLElement($xml) : null;
            if ($isClass) {
                Config::getInstance()->addPluginClass($this->plugin, $config);
            }
            ob_start();
            try {
                foreach ($this->classes($isClass) as $class) {
                    $this->enter($class, $config);
                }
            } finally {
                ob_end_clean();
            }
        }

        public function addStubFile(string $file_name): void
        {
            $this->registry->addStub($file_name);
        }

        public function registerHooksFromClass(string $handler): void
        {
            $class = class_exists($handler) ? new ReflectionClass($handler) : throw new UnexpectedValueException("There is no class $handler.");
            $served = ['Psalm\Plugin\PluginInterface', PluginEntryPointInterface::class];
            foreach (Handler::allOf($this->plugin, $class) as $each) {
                $this->handlers["$each->hook of $each->class"] = $each;
            }
            foreach (array_diff(self::basesOf($class), $served) as $base) {
                if ((new ReflectionClass($base))->getMethods() === [] || is_subclass_of($base, PsalmClass::class)) {
                    $this->unserved[] = basename(strtr($base, '\\', '/')) . " of $handler";
                }
            }
        }

        /** @param array<array-key, mixed> $arguments */
        public function __call(string $method, array $arguments): void
        {
            $this->unserved[] = "$method()";
        }

        public function __get(string $name): object
        {
            return match ($name) {
                'codebase' => Session::codebase(),
                'config' => Config::getInstance(),
                default => throw new Unserved(parent::class . "::\$$name"),
            };
        }

        /**
         * Puts the hooks that can run to work.
         *
         * @return array<string, mixed>
         */
        public function registration(): array
        {
            $files = $this->handlers === [] ? [] : array_filter(array_diff(get_included_files(), $this->filesOfOthers), is_file(...));
            $sources = array_map(static fn(string $file): string => (string) file_get_contents($file), $files);
            $setsResults = str_contains(implode('', $sources), 'setReturnTypeCandidate');
            $canStandIn = $this->handlers !== [] && !OpenFile::hasParser() && $sources === array_filter($sources, StandIn::suffice(...));
            [$hooks, $needParser] = [[], []];
            foreach ($this->handlers as $label => $handler) {
                $waits = $handler->hook === 'AfterMethodCallAnalysis' && ($setsResults || $canStandIn);
                $getsNodes = preg_match('/Return|Params|Storage|Call/', $handler->hook) === 1;
                if (OpenFile::hasParser() || (preg_match(self::PARSER_IS_OPTIONAL, $handler->hook) === 1 && ($canStandIn || !$getsNodes))) {
                    Handlers::$byHook[$handler->hook][$handler->class] = $handler;
                    $hooks[] = ['name' => $handler->hook, 'targets' => $handler->targets, 'setsResult' => $waits];
                } else {
                    $needParser[] = $label;
                }
            }
            return [
                'unserved' => array_values(array_unique($this->unserved)),
                'needParser' => $needParser,
                'psalmHooks' => $hooks,
                'psalmIssues' => array_map(static fn(string $class): string => $class::getIssueType(), Issues::ofPlugins()),
            ];
        }

        /** @return list<class-string> The classes and interfaces of Psalm's that a class builds on. */
        private static function basesOf(ReflectionClass $class): array
        {
            $parent = $class->getParentClass();
            return array_values(array_filter([...$class->getInterfaceNames(), ...($parent === false ? [] : [$parent->name])], self::owns(...)));
        }

        /** @return array<ReflectionClass> */
        private function classes(bool $isClass): array
        {
            $classes = [];
            foreach ($isClass ? (class_exists($this->plugin) ? [$this->plugin] : []) : get_declared_classes() as $name) {
                $class = new ReflectionClass($name);
                if (($isClass || $class->getFileName() === realpath($this->plugin)) && self::basesOf($class) !== [] && !$class->isAbstract()) {
                    $classes[] = $class;
                }
            }
            return $classes !== [] ? $classes : throw new UnexpectedValueException(
                $isClass
                    ? 'The class must implement PluginEntryPointInterface.'
                    : 'The file must return a function that takes a Selah\Plugin\Registry.',
            );
        }

        private function enter(ReflectionClass $class, ?\SimpleXMLElement $config): void
        {
            Unserved::forget();
            try {
                if ($class->implementsInterface(PluginEntryPointInterface::class)) {
                    $class->getMethod('__invoke')->invoke($class->newInstance(), $this, $config);
                }
                if (!$class->implementsInterface(PluginEntryPointInterface::class) || $class->getFileName() === realpath($this->plugin)) {
                    $this->registerHooksFromClass($class->name);
                }
                Unserved::rethrow();
            } catch (\Error $error) {
                $cause = Unserved::behind($error);
                $this->unserved[] = ($cause instanceof Unserved ? $cause->getMessage() : Worker::describe($cause))
                    . ' and all that its entry point does afterwards';
            }
        }
    }
}
