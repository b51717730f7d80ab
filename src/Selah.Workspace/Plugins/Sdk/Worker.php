<?php

declare(strict_types=1);

namespace Selah\Worker;

use Selah\Plugin\{Argument, Call, ClassInfo, Copy, Member, Method, Report, Signature, Template};
use UnexpectedValueException;

/** The plugin's end of the protocol. */
final class Worker
{
    private const PROTOCOL = 1;
    private const PLUGIN_FAILED = -32000;

    private readonly Registry $registry;

    public function __construct()
    {
        $this->registry = new Registry();
    }

    public function serve(): void
    {
        spl_autoload_register($this->load(...));
        set_error_handler(static function (int $level, string $message, string $file, int $line): bool {
            return (error_reporting() & $level & ~E_DEPRECATED & ~E_USER_DEPRECATED) === 0 ?: throw new \ErrorException($message, 0, $level, $file, $line);
        });
        while (($request = Channel::receive()) !== null) {
            try {
                $outcome = ['result' => match ($request['method']) {
                    'initialize' => $this->initialize(...$request['params']),
                    'hook' => $this->hook(...$request['params']),
                    'template' => $this->template(...$request['params']),
                    'psalm' => Session::serve(new Data($request['params'])),
                }];
            } catch (\Throwable $error) {
                $outcome = ['error' => ['code' => self::PLUGIN_FAILED, 'message' => self::describe($error)]];
            }
            Channel::send(['id' => $request['id']] + $outcome);
        }
    }

    /** @return array<string, mixed> */
    private function initialize(int $protocol, string $name, bool $isClass, ?string $xml, array $settings): array
    {
        if ($protocol !== self::PROTOCOL) {
            throw new UnexpectedValueException('The SDK speaks protocol ' . self::PROTOCOL . ", not $protocol.");
        }
        Session::configure(new Data($settings));
        $psalm = new PsalmBridge($this->registry, $name);
        $register = $isClass ? null : $psalm->require($name);
        if (is_object($register) && is_callable($register)) {
            $register($this->registry);
        } else {
            $psalm->run($isClass, $xml);
        }
        return [
            'stubs' => $this->registry->stubs,
            'files' => array_values(array_filter([...get_included_files(), ...$this->registry->files], static fn(string $file): bool => !str_contains($file, '://') && is_file($file))),
            'issues' => $this->registry->issues,
            'hooks' => $this->registry->hooks,
            'taint' => $this->registry->taint,
            'handlesTemplates' => $this->registry->template !== null,
        ] + $psalm->registration();
    }

    /** @return array<string, mixed> */
    private function hook(int $hook, ?array $call, ?array $class, ?array $member, ?string $file, ?string $caller): array
    {
        $parts = $call !== null
            ? array_map(static fn(array $each): Argument => new Argument(...$each), $call['arguments'])
            : array_map(static fn(array $each): Method => new Method(...$each), $class['methods'] ?? []);
        $subject = match (true) {
            $call !== null => new Call(...['arguments' => $parts] + $call),
            $class !== null => new ClassInfo(...['methods' => $parts] + $class),
            default => new Member(...$member),
        };
        $callback = $this->registry->callbacks[$hook];
        return match ($this->registry->hooks[$hook]['kind']) {
            'Call', 'Class' => ['reports' => $this->inspect($callback, $subject, $parts, (string) $file, $caller)],
            'Method' => self::signature(self::expect($callback($subject), Signature::class)),
            default => ['type' => self::expect($callback($subject), 'string')],
        } + ['type' => null, 'parameters' => [], 'reports' => []];
    }

    /**
     * @param list<Argument|Method> $parts
     * @return list<array{issue: string, message: string, part: ?int}>
     */
    private function inspect(callable $callback, object $subject, array $parts, string $file, ?string $caller): array
    {
        $reports = [];
        $callback($subject, new Report($file, $caller, function (string $issue, string $message, ?object $at) use (&$reports, $parts): void {
            if (!in_array($issue, $this->registry->issues, true)) {
                throw new UnexpectedValueException("The issue $issue is reported, but not declared with declareIssue().");
            }
            $part = array_search($at, $parts, true);
            $reports[] = ['issue' => $issue, 'message' => $message, 'part' => $part === false ? null : $part];
        }));
        return $reports;
    }

    /** @return array<string, mixed> */
    private static function signature(?Signature $signature): array
    {
        $parameters = [];
        foreach ($signature === null ? [] : $signature->parameters + $signature->optional as $name => $type) {
            $parameters[] = ['name' => Registry::word((string) $name, 'a parameter'), 'type' => $type, 'isOptional' => !isset($signature->parameters[$name])];
        }
        return ['type' => $signature?->returnType, 'parameters' => $parameters];
    }

    /** @return ?array<string, mixed> */
    private function template(string $file, string $text): ?array
    {
        $template = self::expect(($this->registry->template)(base64_decode($text), $file), Template::class);
        return $template === null ? null : [
            'variables' => (object) $template->variables,
            'variablesFrom' => $template->variablesFrom,
            'parts' => array_map(static fn(string|Copy $part): array => is_string($part)
                ? ['glue' => base64_encode($part), 'offset' => 0, 'length' => 0]
                : ['glue' => null, 'offset' => $part->offset, 'length' => $part->length], array_values($template->php)),
        ];
    }

    /** Selah reads Composer's rules, so the project's own autoloader is never run. */
    private function load(string $class): void
    {
        $path = PsalmBridge::owns($class) ? null : Channel::locate($class);
        if ($path !== null) {
            (static fn(): mixed => require_once $path)();
            Footprint::noteLoaded($path);
        } elseif (str_starts_with($class, 'Psalm\\')) {
            PsalmBridge::standIn($class);
        }
    }

    private static function expect(mixed $value, string $type): mixed
    {
        return $value === null || get_debug_type($value) === $type ? $value
            : throw new UnexpectedValueException("The hook must return $type or null, not " . get_debug_type($value) . '.');
    }

    /** Names the nearest line of the plugin; the SDK has no files. */
    public static function describe(\Throwable $error): string
    {
        foreach ([['file' => $error->getFile(), 'line' => $error->getLine()], ...$error->getTrace()] as $frame) {
            if (is_file($frame['file'] ?? '')) {
                return "{$error->getMessage()} (at {$frame['file']}:{$frame['line']})";
            }
        }
        return $error->getMessage();
    }
}
