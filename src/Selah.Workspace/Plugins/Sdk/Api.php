<?php

declare(strict_types=1);

namespace Selah\Plugin;

/**
 * What a plugin registers with. A target is `function` or `Class::method`, fully qualified; a class stands for its
 * descendants too. Types are written as in a docblock, fully qualified.
 */
interface Registry
{
    public function addStub(string $path): void;

    /** Makes a file that the hooks read a part of the cache key. */
    public function dependOn(string $path): void;

    public function declareIssue(string $name): void;

    /** @param callable(Call): ?string $hook Null keeps the declared type. */
    public function returnType(string $target, callable $hook): void;

    /** @param callable(Call, Report): void $hook */
    public function onCall(string $target, callable $hook): void;

    /**
     * @param string $class Or `*` for every class.
     * @param callable(ClassInfo, Report): void $hook
     */
    public function onClass(string $class, callable $hook): void;

    /** @param callable(Member): ?Signature $hook Null if there is no such method. */
    public function magicMethod(string $class, callable $hook): void;

    /** @param callable(Member): ?string $hook Null if there is no such property. */
    public function magicProperty(string $class, callable $hook): void;

    public function taintSource(string $target, string $kind = 'input'): void;

    /** @param int|string $parameter A position from 0, or a name without the `$`. */
    public function taintSink(string $target, int|string $parameter, string $kind): void;

    public function taintEscape(string $target, string $kind): void;

    /** @param callable(string, string): ?Template $hook Takes the text and the path. Null checks the file as plain PHP. */
    public function onTemplate(callable $hook): void;
}

final class Argument
{
    /** `$string` and `$int` hold the value, if it is known. */
    public function __construct(
        public readonly ?string $name,
        public readonly string $type,
        public readonly bool $isUnpacked,
        public readonly ?string $string,
        public readonly ?int $int,
    ) {}
}

final class Call
{
    /** @param list<Argument> $arguments As they are written. */
    public function __construct(
        public readonly string $callee,
        public readonly ?string $receiver,
        public readonly array $arguments,
    ) {}

    /** The argument for a parameter, whether it is passed by position or by name. */
    public function argument(int $position, string $name): ?Argument
    {
        foreach ($this->arguments as $index => $argument) {
            if ($argument->name === null ? $index === $position && !$argument->isUnpacked : $argument->name === $name) {
                return $argument;
            }
        }
        return null;
    }
}

final class Method
{
    /** @param list<string> $attributes */
    public function __construct(
        public readonly string $name,
        public readonly string $visibility,
        public readonly bool $isStatic,
        public readonly ?string $returnType,
        public readonly array $attributes,
    ) {}
}

final class ClassInfo
{
    /**
     * @param list<string> $ancestors
     * @param list<string> $attributes
     * @param list<Method> $methods Those that it declares itself.
     */
    public function __construct(
        public readonly string $name,
        public readonly string $kind,
        public readonly bool $isAbstract,
        public readonly bool $isFinal,
        public readonly array $ancestors,
        public readonly array $attributes,
        public readonly array $methods,
    ) {}
}

/** A member that code uses and its class does not declare. A method's name is in lower case. */
final class Member
{
    public function __construct(
        public readonly string $class,
        public readonly string $name,
        public readonly bool $isStatic,
        public readonly bool $isWrite,
    ) {}
}

final class Signature
{
    /**
     * @param array<string, string> $parameters Types by name.
     * @param array<string, string> $optional Those that follow and may be left out.
     */
    public function __construct(
        public readonly string $returnType,
        public readonly array $parameters = [],
        public readonly array $optional = [],
    ) {}
}

final class Report
{
    /**
     * @param string $file From the project's base directory.
     * @param ?string $caller The function or method that a call stands in.
     * @param \Closure(string, string, Argument|Method|null): void $collect
     */
    public function __construct(
        public readonly string $file,
        public readonly ?string $caller,
        private readonly \Closure $collect,
    ) {}

    /** Marks the call or the class's name, or else the given part of it. */
    public function issue(string $name, string $message, Argument|Method|null $at = null): void
    {
        ($this->collect)($name, $message, $at);
    }
}

/** A range of a template's bytes that stands in its PHP unchanged, so that findings there point into the template. */
final class Copy
{
    public function __construct(public readonly int $offset, public readonly int $length) {}
}

final class Template
{
    /**
     * @param array<string, string> $variables Types by name, without the `$`; `this` is one.
     * @param ?string $variablesFrom `Class::method`, whose variables and `$this` the template also has.
     * @param list<string|Copy> $php The translation; empty if the template is PHP as it stands.
     */
    public function __construct(
        public readonly array $variables = [],
        public readonly ?string $variablesFrom = null,
        public readonly array $php = [],
    ) {}
}
