<?php

declare(strict_types=1);

/**
 * Turns what reflect.php wrote into PHP declarations.
 *
 * @psalm-type Parameter = array{type: string, name: string, default: string}
 * @psalm-type Callee = array{name: string, modifiers: string, deprecated: bool, tentative: bool, returns: string, parameters: list<Parameter>}
 * @psalm-type ClassLike = array{name: string, attribute: string, keyword: string, base: string, interfaces: list<string>, members: list<string>, methods: array<string, Callee>}
 */
final class Renderer
{
    /** Constants whose value depends on the machine or the build. */
    private const VARYING = '/VERSION(_ID|_NUMBER|_TEXT|_MAJOR|_MINOR)?$|^(PHP_(EOL|OS.*|SAPI|ZTS|DEBUG|BINARY|.*DIR|PREFIX|CONFIG.*|SHLIB.*|BUILD.*|MAXPATHLEN|FD_SETSIZE|CLI.*|INT_(SIZE|MAX|MIN)|FLOAT.*)|PEAR_.*|.*_SEPARATOR|DEFAULT_INCLUDE_PATH|ZEND_.*|STD(IN|OUT|ERR)|INF|NAN|ICONV_IMPL|GD_BUNDLED|PCRE_JIT_SUPPORT|READLINE_LIB)$/';

    /** @param array<string, mixed> $classes The classes of this version, by lower-case name. */
    public function __construct(private readonly array $classes)
    {
    }

    /** @param array{name: string, value: string, type: string} $constant */
    public function constant(array $constant): string
    {
        [$namespace, $name] = self::split($constant['name']);
        if (preg_match(self::VARYING, $name) !== 1) {
            return "{$namespace}const $name = {$constant['value']};";
        }
        $type = ['integer' => 'int', 'double' => 'float', 'boolean' => 'bool'][$constant['type']] ?? $constant['type'];
        return "$namespace/** @var $type */ const $name = UNKNOWN;";
    }

    /** @param Callee $function */
    public function function(array $function): string
    {
        [$namespace, $function['name']] = self::split($function['name']);
        return $namespace . $this->signature($function) . ' {}';
    }

    /** @param ClassLike $class */
    public function class(array $class): string
    {
        [$namespace, $name] = self::split($class['name']);
        $isInterface = $class['keyword'] === 'interface';
        $interfaces = $class['interfaces'] === [] ? '' : ($isInterface ? ' extends \\' : ' implements \\') . implode(', \\', $class['interfaces']);
        $members = $class['members'];
        foreach ($class['methods'] as $method) {
            $ending = str_contains($method['modifiers'], 'abstract') ? ';' : ' {}';
            $method['modifiers'] = $isInterface ? str_replace('abstract ', '', $method['modifiers']) : $method['modifiers'];
            // Before PHP 8 a constructor could have the name of its class.
            if (strcasecmp($method['name'], $name) === 0) {
                $method['name'] = '__construct';
            }
            $members[] = $this->signature($method) . $ending;
        }
        $body = implode('', array_map(static fn(string $member): string => "\n\t$member", $members));
        return "$namespace{$class['attribute']}{$class['keyword']} $name{$class['base']}$interfaces {{$body}\n}";
    }

    /** @param Callee $function */
    private function signature(array $function): string
    {
        $tags = $function['deprecated'] ? ['@deprecated'] : [];
        $parameters = [];
        foreach ($function['parameters'] as ['type' => $type, 'name' => $name, 'default' => $default]) {
            if ($this->withResources($type) !== $type) {
                $tags[] = "@param {$this->withResources($type)} " . ltrim($name, '&');
                $type = '';
            }
            $parameters[] = ltrim("$type $name") . ($default === '' ? '' : " = $default");
        }
        $returns = $this->withResources($function['returns']);
        if ($returns !== '' && ($function['tentative'] || $returns !== $function['returns'])) {
            $tags[] = "@return $returns";
            $returns = '';
        }
        return ($tags === [] ? '' : '/** ' . implode(' ', $tags) . ' */ ')
            . ltrim("{$function['modifiers']} function {$function['name']}(") . implode(', ', $parameters) . ')'
            . ($returns === '' ? '' : ": $returns");
    }

    /** A class that a borrowed signature names, and that this version lacks, was still a resource. */
    private function withResources(string $type): string
    {
        $replace = fn(array $match): string => isset($this->classes[strtolower((string) $match[1])]) ? (string) $match[0] : 'resource';
        return (string) preg_replace_callback('/\\\\([\w\\\\]+)/', $replace, $type);
    }

    /** @return array{string, string} The namespace statement, if any, and the short name. */
    private static function split(string $name): array
    {
        $separator = strrpos($name, '\\');
        return $separator === false ? ['', $name] : ['namespace ' . substr($name, 0, $separator) . '; ', substr($name, $separator + 1)];
    }
}
