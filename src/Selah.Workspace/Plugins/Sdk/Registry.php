<?php

declare(strict_types=1);

namespace Selah\Worker;

use InvalidArgumentException;
use Selah\Plugin;

/** Checks and keeps what a plugin registers. */
final class Registry implements Plugin\Registry
{
    /** @var list<string> */
    public array $stubs = [];
    /** @var list<string> */
    public array $files = [];
    /** @var list<string> */
    public array $issues = [];
    /** @var list<array{id: int, kind: string, class: ?string, member: ?string}> */
    public array $hooks = [];
    /** @var list<callable> By the id of the hook. */
    public array $callbacks = [];
    /** @var list<array{class: ?string, member: string, rule: string}> */
    public array $taint = [];
    public ?\Closure $template = null;

    public static function word(string $text, string $what): string
    {
        return preg_match('/^[A-Za-z_]\w*$/D', $text) === 1 ? $text : throw new InvalidArgumentException("\"$text\" cannot be the name of $what.");
    }

    public function addStub(string $path): void
    {
        $this->stubs[] = self::existing($path);
    }

    public function dependOn(string $path): void
    {
        $this->files[] = self::existing($path);
    }

    public function declareIssue(string $name): void
    {
        $this->issues[] = self::word($name, 'an issue');
    }

    public function returnType(string $target, callable $hook): void
    {
        $this->add('ReturnType', self::split($target), $hook);
    }

    public function onCall(string $target, callable $hook): void
    {
        $this->add('Call', self::split($target), $hook);
    }

    public function onClass(string $class, callable $hook): void
    {
        $this->add('Class', self::whole($class), $hook);
    }

    public function magicMethod(string $class, callable $hook): void
    {
        $this->add('Method', self::whole($class), $hook);
    }

    public function magicProperty(string $class, callable $hook): void
    {
        $this->add('Property', self::whole($class), $hook);
    }

    public function taintSource(string $target, string $kind = 'input'): void
    {
        $this->taint[] = self::split($target) + ['rule' => 'source ' . self::word($kind, 'a kind of taint') . ' request_input'];
    }

    public function taintSink(string $target, int|string $parameter, string $kind): void
    {
        $which = is_int($parameter) && $parameter >= 0 && $parameter < 1000 ? $parameter : '$' . self::word((string) $parameter, 'a parameter');
        $this->taint[] = self::split($target) + ['rule' => 'sink ' . self::word($kind, 'a kind of taint') . " $which"];
    }

    public function taintEscape(string $target, string $kind): void
    {
        $this->taint[] = self::split($target) + ['rule' => 'escape ' . self::word($kind, 'a kind of taint')];
    }

    public function onTemplate(callable $hook): void
    {
        $this->template = $hook(...);
    }

    /** @param array{class: ?string, member: ?string} $target */
    private function add(string $kind, array $target, callable $hook): void
    {
        $this->hooks[] = ['id' => count($this->callbacks), 'kind' => $kind] + $target;
        $this->callbacks[] = $hook;
    }

    /** @return array{class: ?string, member: string} */
    private static function split(string $target): array
    {
        if (preg_match('/^\\\\?(?:([\w\\\\\x80-\xff]+)::)?([\w\\\\\x80-\xff]+)$/D', $target, $parts) !== 1) {
            throw new InvalidArgumentException("\"$target\" is not a target. Write function or Class::method.");
        }
        return ['class' => $parts[1] === '' ? null : $parts[1], 'member' => $parts[2]];
    }

    /** @return array{class: ?string, member: null} */
    private static function whole(string $class): array
    {
        return ['class' => $class === '*' ? null : ltrim($class, '\\'), 'member' => null];
    }

    private static function existing(string $path): string
    {
        return is_file($path) ? (string) realpath($path) : throw new InvalidArgumentException("The file $path does not exist.");
    }
}
