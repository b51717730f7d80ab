<?php

/**
 * Rewrites src/Selah.Symbols/Builtins/Reflected. Run it with a PHP 8.2 that has the wanted extensions loaded, and give
 * it the path of php-wasm-cli, which supplies the other versions. See docs/builtins.md.
 */

declare(strict_types=1);

require __DIR__ . '/Renderer.php';

const VERSIONS = ['7.4', '8.0', '8.1', '8.2', '8.3', '8.4', '8.5'];
const HOST_VERSION = '8.2';
const KINDS = ['functions' => 'function', 'classes' => 'class', 'constants' => 'constant'];

function fail(string $message): never
{
    fwrite(STDERR, "$message\n");
    exit(1);
}

function reflect(string $php, string $version): array
{
    $dump = __DIR__ . '/reflected.json';
    passthru("PHP=$version " . implode(' ', array_map(escapeshellarg(...), [$php, __DIR__ . '/reflect.php', $dump])), $status);
    if ($status !== 0 || !is_file($dump)) {
        fail("$php could not reflect PHP $version");
    }
    $symbols = (array) json_decode((string) file_get_contents($dump), true, flags: JSON_THROW_ON_ERROR);
    unlink($dump);
    return $symbols;
}

/** Adds what the WebAssembly build leaves out although PHP has it, and takes constants' values from a real system. */
function withHostSymbols(array $build, array $sameVersionAsHost, array $host): array
{
    foreach (array_keys(KINDS) as $kind) {
        foreach ($host[$kind] as $key => $symbol) {
            // The random extension is part of every build, from the version that brought it.
            $extensionIsMissing = $symbol['extension'] !== 'random' && !in_array($symbol['extension'], $build['extensions'], true);
            if ($extensionIsMissing || !isset($sameVersionAsHost[$kind][$key])) {
                $build[$kind][$key] ??= $symbol;
            }
            if ($kind === 'constants' && isset($build[$kind][$key]) && $build[$kind][$key] === ($sameVersionAsHost[$kind][$key] ?? null)) {
                $build[$kind][$key] = $symbol;
            }
        }
    }
    return $build;
}

/** PHP 7's reflection has no types, so its functions take PHP 8.0's, keeping their own optional parameters. */
function withTypesOf(?array $typed, array $untyped): array
{
    if ($typed === null) {
        return $untyped;
    }
    foreach ($untyped['parameters'] as $position => $parameter) {
        if (str_contains($typed['parameters'][$position]['name'] ?? '', '...')) {
            break;
        }
        $typed['parameters'][$position] ??= $parameter;
        if ($typed['parameters'][$position]['default'] === '') {
            $typed['parameters'][$position]['default'] = $parameter['default'];
        }
    }
    return ['deprecated' => $untyped['deprecated'], 'tentative' => $untyped['modifiers'] !== ''] + $typed;
}

function withBorrowedTypes(array $php7, array $php8): array
{
    foreach ($php7['functions'] as $key => $function) {
        $php7['functions'][$key] = withTypesOf($php8['functions'][$key] ?? null, $function);
    }
    foreach ($php7['classes'] as $key => $class) {
        foreach ($class['methods'] as $name => $method) {
            $php7['classes'][$key]['methods'][$name] = withTypesOf($php8['classes'][$key]['methods'][$name] ?? null, $method);
        }
    }
    return $php7;
}

/** PHP 8.0 enforces no return type on an overriding method, and does not yet reflect the tentative ones. */
function withTentativeTypes(array $php80, array $php81): array
{
    foreach ($php80['classes'] as $key => $class) {
        foreach ($class['methods'] as $name => $method) {
            $later = $php81['classes'][$key]['methods'][$name] ?? null;
            if ($method['returns'] === '' && $later !== null) {
                $php80['classes'][$key]['methods'][$name] = ['returns' => $later['returns'], 'tentative' => true] + $method;
            }
        }
    }
    return $php80;
}

/** @param array<string, string> $textByVersion */
function entries(string $key, array $textByVersion): string
{
    $entries = '';
    $from = '';
    foreach (VERSIONS as $index => $version) {
        $text = $textByVersion[$version] ?? null;
        $next = VERSIONS[$index + 1] ?? null;
        if ($next !== null && ($textByVersion[$next] ?? null) === $text) {
            continue;
        }
        $range = $from . '-' . ($next === null ? '' : $version);
        $entries .= $text === null ? '' : "\n# $key $range\n$text";
        $from = (string) $next;
    }
    return $entries;
}

if ($argc !== 2 || !str_starts_with(PHP_VERSION, HOST_VERSION)) {
    fail('Usage: php' . HOST_VERSION . ' generate.php PATH-OF-php-wasm-cli');
}
$host = reflect(PHP_BINARY, HOST_VERSION);
$wasm = array_combine(VERSIONS, array_map(static fn(string $version): array => reflect($argv[1], $version), VERSIONS));
$builds = array_map(static fn(array $build): array => withHostSymbols($build, $wasm[HOST_VERSION], $host), $wasm);
$builds['8.0'] = withTentativeTypes($builds['8.0'], $builds['8.1']);
$builds['7.4'] = withBorrowedTypes($builds['7.4'], $builds['8.0']);

foreach (KINDS as $kind => $render) {
    $texts = [];
    foreach ($builds as $version => $build) {
        $renderer = new Renderer($build['classes']);
        foreach ($build[$kind] as $key => $symbol) {
            $texts[$key][$version] = $renderer->$render($symbol);
        }
    }
    unset($texts['TRUE'], $texts['FALSE'], $texts['NULL']);
    ksort($texts, SORT_STRING);
    file_put_contents(
        __DIR__ . "/../../src/Selah.Symbols/Builtins/Reflected/$kind.phpstub",
        '<?php // Written by tools/builtins/generate.php. Entries are sorted for binary search.'
            . implode('', array_map(entries(...), array_keys($texts), $texts)) . "\n",
    );
}
