<?php

declare(strict_types=1);

namespace Selah\Worker;

use Psalm\Plugin\EventHandler\{ClassProvider, FunctionProvider};
use Psalm\Plugin\EventHandler\Event\PlacedEvent;

/** One hook of one class. */
final class Handler
{
    /**
     * @param \Closure(object): mixed $callback
     * @param list<string> $targets In lower case.
     */
    public function __construct(
        public readonly string $plugin,
        public readonly string $class,
        public readonly string $hook,
        private readonly \Closure $callback,
        public readonly array $targets,
    ) {
    }

    /** @return list<self> The hooks of a class that can be served. */
    public static function allOf(string $plugin, \ReflectionClass $class): array
    {
        $handlers = [];
        foreach ($class->getInterfaces() as $name => $interface) {
            $method = $interface->getMethods()[0] ?? null;
            if ($method === null || preg_match('/^Psalm\\\\Plugin\\\\EventHandler\\\\(\w+)Interface$/', $name, $hook) !== 1) {
                continue;
            }
            /** @var ?array<string> */
            $targets = match (true) {
                $interface->isSubclassOf(FunctionProvider::class) => call_user_func([$class->name, 'getFunctionIds']),
                $interface->isSubclassOf(ClassProvider::class) => call_user_func([$class->name, 'getClassLikeNames']),
                default => null,
            };
            if ($targets !== []) {
                $names = array_map(static fn(string $each): string => strtolower(ltrim($each, '\\')), array_values($targets ?? []));
                /** @var \Closure(object): mixed */
                $callback = \Closure::fromCallable([$class->name, $method->name]);
                $handlers[] = new self($plugin, $class->name, $hook[1], $callback, $names);
            }
        }
        return $handlers;
    }

    /** Null if the hook used something that is not served; whatever it did for this event is then undone. */
    public function call(object $event, ?Place $place = null): mixed
    {
        $effects = Session::effects();
        $issues = count($effects->issues);
        Unserved::forget();
        try {
            /** @var mixed */
            $result = ($this->callback)($event);
            $place?->context?->commit();
            Unserved::rethrow();
            return $result;
        } catch (\Throwable $error) {
            $cause = Unserved::behind($error);
            if (!Unserved::mayExplain($cause)) {
                throw new \RuntimeException("$this->hook of $this->class: {$error->getMessage()} (at {$error->getFile()}:{$error->getLine()})");
            }
            $effects->issues = array_slice($effects->issues, 0, $issues);
            $this->warn($cause instanceof Unserved ? $cause->getMessage() : Worker::describe($cause));
            return null;
        }
    }

    public function warn(string $member): void
    {
        Session::effects()->warnings["the plugin $this->plugin uses a part of Psalm that Selah does not have, so $this->hook of $this->class "
            . "is left out where it comes to this: $member"] = true;
    }
}

/** The hooks of all the plugins in this process, in the order of their registration. */
final class Handlers
{
    /** @var array<string, array<string, Handler>> By hook and by class. */
    public static array $byHook = [];

    public static function has(string $hook): bool
    {
        return isset(self::$byHook[$hook]);
    }

    /** Shows an event to every handler of a hook, and keeps the edits that they leave on it. False if one says to stop. */
    public static function tell(string $hook, object $event, ?Place $place = null): bool
    {
        foreach (self::$byHook[$hook] ?? [] as $handler) {
            if ($handler->call($event, $place) !== false) {
                continue;
            }
            if (!str_starts_with($hook, 'Before')) {
                return false;
            }
            $handler->warn('returning false to keep a node from being checked');
        }
        foreach ($event instanceof PlacedEvent && Session::codebase()->alter_code ? $event->getFileReplacements() : [] as $replacement) {
            $edit = $replacement->settledIn(Session::file()->text);
            Session::effects()->edits[] = ['start' => $edit->start, 'end' => $edit->end, 'text' => base64_encode($edit->insertion_text)];
        }
        return true;
    }

    /** The first answer that is not null, among the handlers that name the target. */
    public static function ask(string $hook, ?string $target, object $event, ?Place $place = null): mixed
    {
        foreach (self::$byHook[$hook] ?? [] as $handler) {
            /** @var mixed */
            $answer = $target === null || in_array(strtolower($target), $handler->targets, true) ? $handler->call($event, $place) : null;
            if ($answer !== null) {
                return $answer;
            }
        }
        return null;
    }
}
