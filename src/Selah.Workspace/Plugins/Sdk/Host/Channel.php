<?php

declare(strict_types=1);

namespace Selah\Worker;

use UnexpectedValueException;

/** JSON-RPC 2.0 on standard input and output, a message to a line. */
final class Channel
{
    /** @return ?array<array-key, mixed> Null when Selah has no more to ask. */
    public static function receive(): ?array
    {
        $line = fgets(STDIN);
        return $line === false ? null : (array) json_decode($line, true, flags: JSON_THROW_ON_ERROR);
    }

    /** @param array<string, mixed> $message */
    public static function send(array $message): void
    {
        // The first line break parts the message from anything that the plugin has printed.
        fwrite(STDOUT, "\n" . json_encode(['jsonrpc' => '2.0'] + $message, JSON_INVALID_UTF8_SUBSTITUTE | JSON_THROW_ON_ERROR) . "\n");
    }

    /** @param array<string, mixed> $parameters */
    public static function ask(string $question, array $parameters = []): ?Data
    {
        if (!Session::$hasCodebase) {
            throw new Unserved('the codebase, while the plugin is being loaded');
        }
        return self::reply($question, $parameters)->child('result');
    }

    public static function locate(string $class): ?string
    {
        return self::reply('locate', ['class' => $class])->text('result');
    }

    /** @param array<string, mixed> $parameters */
    private static function reply(string $question, array $parameters): Data
    {
        self::send(['id' => $question, 'method' => $question, 'params' => (object) $parameters]);
        return new Data(self::receive() ?? []);
    }
}

/** A part of a message, read by type. */
final class Data
{
    /** @param array<array-key, mixed> $values */
    public function __construct(public readonly array $values)
    {
    }

    public function text(string $key): ?string
    {
        return isset($this->values[$key]) ? (string) $this->values[$key] : null;
    }
    public function string(string $key): string
    {
        return $this->text($key) ?? '';
    }
    public function number(string $key): ?int
    {
        return isset($this->values[$key]) ? (int) $this->values[$key] : null;
    }
    public function int(string $key): int
    {
        return $this->number($key) ?? 0;
    }
    public function flag(string $key): bool
    {
        return ($this->values[$key] ?? false) === true;
    }
    public function child(int|string $key): ?self
    {
        return isset($this->values[$key]) ? new self((array) $this->values[$key]) : null;
    }
    public function get(int|string $key): self
    {
        return $this->child($key) ?? throw new UnexpectedValueException("The message has no $key.");
    }

    /** @return array<string, self> */
    public function map(?string $key = null): array
    {
        $parts = $key === null ? $this : $this->child($key) ?? new self([]);
        $children = [];
        foreach (array_keys($parts->values) as $name) {
            $children[(string) $name] = $parts->get($name);
        }
        return $children;
    }

    /** @return list<self> */
    public function list(string $key): array
    {
        return array_values($this->map($key));
    }

    /** @return list<string> */
    public function strings(string $key): array
    {
        return array_values(array_map(static fn(mixed $each): string => (string) $each, (array) ($this->values[$key] ?? [])));
    }

    public function span(): string
    {
        return "{$this->int('start')}:{$this->int('end')}";
    }
    public function covers(int $start, int $end): bool
    {
        return $this->int('start') <= $start && $end <= $this->int('end');
    }
}
