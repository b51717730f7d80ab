<?php

declare(strict_types=1);

namespace Selah\Worker;

use ReflectionClass;
use ReflectionFunction;
use ReflectionFunctionAbstract;
use ReflectionProperty;

/**
 * Tells whether plugins keep state. A hook is static, so what it remembers must be in a static property, a static variable or a
 * global. While all of those stay as they were loaded, no file can have had an effect on another.
 */
final class Footprint
{
    /** @var list<array{ReflectionProperty|ReflectionFunctionAbstract|null, string}> Each holder with its first value. Null is the globals. */
    private static array $holders = [];
    /** @var array<string, true> */
    private static array $seen = [];
    private static int $files = 0;
    private static bool $hasChanged = false;

    /** The first call takes the state that the entry points have left. */
    public static function start(): void
    {
        if (self::$holders === []) {
            self::$holders[] = [null, self::valueOf(null)];
            self::findHolders();
        }
    }

    public static function noteLoaded(string $path): void
    {
        if (self::$holders !== [] && !OpenFile::hasParser() && !StandIn::suffice((string) file_get_contents($path))) {
            throw new Unserved("the nodes that $path names, " . OpenFile::PARSER_ADVICE);
        }
        if (self::$holders !== []) {
            self::findHolders();
        }
    }

    public static function hasChanged(): bool
    {
        // What a hook has included by itself may have been changed before it was seen.
        return self::$hasChanged = self::$hasChanged
            || (count(get_included_files()) !== self::$files && self::findHolders())
            || array_filter(self::$holders, static fn(array $each): bool => self::valueOf($each[0]) !== $each[1]) !== [];
    }

    /** @return bool Whether there is a new one. */
    private static function findHolders(): bool
    {
        self::$files = count(get_included_files());
        $found = [];
        foreach (self::unseen([...get_declared_classes(), ...get_declared_traits()]) as $name) {
            $class = new ReflectionClass($name);
            if (is_file((string) $class->getFileName()) && preg_match('/^(PhpParser|Composer)\\\\/', $name) !== 1) {
                $found = [...$found, ...$class->getProperties(ReflectionProperty::IS_STATIC), ...$class->getMethods()];
            }
        }
        foreach (self::unseen(get_defined_functions()['user']) as $name) {
            $found[] = new ReflectionFunction($name);
        }
        $before = count(self::$holders);
        foreach ($found as $holder) {
            if ($holder instanceof ReflectionProperty || $holder->getStaticVariables() !== []) {
                self::$holders[] = [$holder, self::valueOf($holder)];
            }
        }
        return count(self::$holders) > $before;
    }

    /**
     * @template T of string
     * @param array<T> $names
     * @return array<T>
     */
    private static function unseen(array $names): array
    {
        $new = array_filter($names, static fn(string $name): bool => !isset(self::$seen[$name]));
        self::$seen += array_fill_keys($new, true);
        return $new;
    }

    private static function valueOf(ReflectionProperty|ReflectionFunctionAbstract|null $holder): string
    {
        return self::spell(match (true) {
            $holder === null => array_filter($GLOBALS, static fn(int|string $name): bool => !str_starts_with("$name", '_'), ARRAY_FILTER_USE_KEY),
            $holder instanceof ReflectionProperty => $holder->isInitialized() ? [$holder->getValue()] : [],
            default => $holder->getStaticVariables(),
        }, new \SplObjectStorage());
    }

    /** @param \SplObjectStorage<object, true> $met */
    private static function spell(mixed $value, \SplObjectStorage $met): string
    {
        if (is_object($value)) {
            $isOpaque = isset($met[$value]) || $value instanceof \SimpleXMLElement || preg_match('/^(Selah|Psalm)\\\\[\w]+$/', $value::class) === 1;
            $met[$value] = true;
            return spl_object_id($value)
                . ($isOpaque ? '' : self::spell($value instanceof \Countable ? [count($value), (array) $value] : (array) $value, $met));
        }
        return is_array($value)
            ? md5(serialize(array_map(static fn(mixed $each): string => self::spell($each, $met), $value)))
            : var_export($value, true);
    }
}
