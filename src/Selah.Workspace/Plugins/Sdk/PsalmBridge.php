<?php

declare(strict_types=1);

namespace Psalm\Plugin {
    interface RegistrationInterface {}
}

namespace Psalm {
    /** An entry point may declare its parameter as this class instead of the interface. */
    abstract class PluginRegistrationSocket implements Plugin\RegistrationInterface {}
}

namespace Selah\Worker {
    /** Its message is the part of Psalm that a plugin tried to use. */
    final class Unserved extends \Exception {}

    /** Stands in for every class of Psalm's, so that a plugin's own classes can be loaded. */
    abstract class PsalmClass
    {
        public static function __callStatic(string $method, array $arguments): never
        {
            throw new Unserved(static::class . "::$method()");
        }

        public function __call(string $method, array $arguments): never
        {
            throw new Unserved(static::class . "::$method()");
        }
    }

    /** Runs a plugin written for Psalm as far as its stub files, and lists what else it asks for. */
    final class PsalmBridge extends \Psalm\PluginRegistrationSocket
    {
        /** @var list<string> */
        public array $unserved = [];

        public function __construct(private readonly Registry $registry) {}

        public static function declare(string $name): void
        {
            $split = (int) strrpos($name, '\\');
            $short = substr($name, $split + 1);
            $declaration = str_ends_with($name, 'Interface') ? "interface $short {}" : "class $short extends \\" . PsalmClass::class . ' {}';
            eval('namespace ' . substr($name, 0, $split) . "; $declaration");
        }

        /** @return list<string> The classes and interfaces of Psalm's that a class builds on. */
        public static function basesOf(string $class): array
        {
            $bases = array_merge(class_parents($class) ?: [], class_implements($class) ?: []);
            return array_values(array_filter($bases, static fn(string $base): bool => str_starts_with($base, 'Psalm\\')));
        }

        public function run(string $class, ?string $xml): void
        {
            $entryPoint = 'Psalm\Plugin\PluginEntryPointInterface';
            $this->leaveOut($class, array_diff(self::basesOf($class), [$entryPoint]));
            if (!is_a($class, $entryPoint, true)) {
                return;
            }
            try {
                (new $class())($this, $xml !== null && extension_loaded('simplexml') ? new \SimpleXMLElement($xml) : null);
            } catch (Unserved $part) {
                $this->unserved[] = "{$part->getMessage()} and all that its entry point does afterwards";
            }
        }

        public function addStubFile(string $file_name): void
        {
            $this->registry->addStub($file_name);
        }

        public function registerHooksFromClass(string $handler): void
        {
            $this->leaveOut($handler, (class_exists($handler) ? self::basesOf($handler) : []) ?: ['hooks']);
        }

        public function __call(string $method, array $arguments): void
        {
            $this->unserved[] = "$method()";
        }

        /** @param array<string> $hooks */
        private function leaveOut(string $class, array $hooks): void
        {
            foreach ($hooks as $hook) {
                $this->unserved[] = basename(strtr($hook, '\\', '/')) . " of $class";
            }
        }
    }
}
