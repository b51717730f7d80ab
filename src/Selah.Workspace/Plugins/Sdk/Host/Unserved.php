<?php

declare(strict_types=1);

namespace Selah\Worker;

/** Its message is the part of Psalm that a plugin tried to use. It is noticed even if the plugin catches it. */
final class Unserved extends \Error
{
    private static ?self $last = null;

    public function __construct(string $member)
    {
        parent::__construct($member);
        self::$last = $this;
    }

    public static function forget(): void
    {
        self::$last = null;
    }
    public static function behind(\Throwable $error): \Throwable
    {
        return self::$last ?? $error;
    }

    public static function rethrow(): void
    {
        if (self::$last !== null) {
            throw self::$last;
        }
    }

    /** Whether the cause may be that these classes differ from Psalm's, and not a decision of the plugin's. */
    public static function mayExplain(\Throwable $error): bool
    {
        return $error instanceof \Error || $error instanceof \ErrorException || !is_file($error->getFile());
    }
}

/** For a class that has only some of the members of its namesake in Psalm. */
trait Partial
{
    /** @param array<array-key, mixed> $arguments */
    public static function __callStatic(string $method, array $arguments): mixed
    {
        throw new Unserved(static::class . "::$method()");
    }

    /** @param array<array-key, mixed> $arguments */
    public function __call(string $method, array $arguments): mixed
    {
        throw new Unserved(static::class . "::$method()");
    }

    public function __get(string $name): mixed
    {
        throw new Unserved(static::class . "::\$$name");
    }
    public function __isset(string $name): bool
    {
        return false;
    }
}

/** Stands in for every other class of Psalm's, so that a plugin's own classes can be loaded. */
abstract class PsalmClass
{
    use Partial;

    public function __construct()
    {
        throw new Unserved('new ' . static::class . '()');
    }
}

/** Has read-only properties that are worked out when they are first read. */
abstract class Record
{
    use Partial;

    /** @var array<string, mixed> */
    private array $known = [];

    final public function __get(string $name): mixed
    {
        return array_key_exists($name, $this->known) ? $this->known[$name] : $this->known[$name] = $this->compute($name);
    }

    final public function __isset(string $name): bool
    {
        return $this->__get($name) !== null;
    }
    final public function __set(string $name, mixed $value): void
    {
        throw new Unserved('writing to ' . static::class . "::\$$name");
    }

    /** Declared properties can be asked about with `property_exists`. Once they are unset, reading one computes it. */
    final protected function deferProperties(string ...$except): void
    {
        foreach ((new \ReflectionObject($this))->getProperties(\ReflectionProperty::IS_PUBLIC) as $property) {
            if (!$property->isReadOnly() && !in_array($property->name, $except, true)) {
                unset($this->{$property->name});
            }
        }
    }

    protected function compute(string $name): mixed
    {
        throw new Unserved(static::class . "::\$$name");
    }
}
