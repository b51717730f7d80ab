<?php

/**
 * Writes what the running PHP declares to the JSON file that its argument names.
 * It runs on every version from 7.4, so it uses no newer syntax.
 */

declare(strict_types=1);

/** @param mixed $value */
function literal($value): string
{
    if (is_string($value)) {
        $escape = static fn(array $match): string => sprintf('\x%02x', ord((string) $match[0]));
        return '"' . (string) preg_replace_callback('/[^ -~]|["$\\\\]/', $escape, $value) . '"';
    }
    if ($value === []) {
        return '[]';
    }
    return $value === null ? 'null' : (is_scalar($value) ? var_export($value, true) : 'UNKNOWN');
}

function typeText(?ReflectionType $type): string
{
    if ($type === null || PHP_MAJOR_VERSION < 8) {
        return '';
    }
    $qualify = static fn(array $match): string => class_exists((string) $match[0]) || interface_exists((string) $match[0])
        ? '\\' . (string) $match[0]
        : (string) $match[0];
    return (string) preg_replace_callback('/[\w\\\\]+/', $qualify, (string) $type);
}

function defaultText(ReflectionParameter $parameter): string
{
    if (!$parameter->isOptional() || $parameter->isVariadic()) {
        return '';
    }
    try {
        return literal(@$parameter->getDefaultValue());
    } catch (Throwable $unknown) {
        return 'UNKNOWN';
    }
}

/** @param ReflectionMethod|ReflectionProperty $member */
function modifiers($member): string
{
    return implode(' ', Reflection::getModifierNames($member->getModifiers()));
}

/** @return array<string, mixed> */
function describeFunction(ReflectionFunctionAbstract $function): array
{
    $tentative = PHP_VERSION_ID >= 80100 && $function->hasTentativeReturnType();
    return [
        'name' => $function->getName(),
        'modifiers' => $function instanceof ReflectionMethod ? modifiers($function) : '',
        'deprecated' => $function->isDeprecated(),
        'tentative' => $tentative,
        'returns' => typeText($tentative ? $function->getTentativeReturnType() : $function->getReturnType()),
        'parameters' => array_map(static fn(ReflectionParameter $parameter): array => [
            'type' => typeText($parameter->getType()),
            'name' => ($parameter->canBePassedByValue() ? '' : '&') . ($parameter->isVariadic() ? '...$' : '$') . $parameter->getName(),
            'default' => defaultText($parameter),
        ], $function->getParameters()),
    ];
}

/**
 * @param ReflectionClass<object> $class
 * @return list<string>
 */
function dataMembers(ReflectionClass $class): array
{
    $members = [];
    foreach ($class->getReflectionConstants() as $constant) {
        if ($constant->class !== $class->name) {
            continue;
        }
        $value = @$constant->getValue();
        $members[] = $value instanceof UnitEnum
            ? "case {$constant->name}" . ($value instanceof BackedEnum ? ' = ' . literal($value->value) : '') . ';'
            : "const {$constant->name} = " . literal($value) . ';';
    }
    foreach ($class->getProperties() as $property) {
        if ($property->class === $class->name && !$property->isPrivate() && !$class->implementsInterface(enumInterface())) {
            $modifiers = (string) preg_replace('/ ?(virtual|\w+\(set\))/', '', modifiers($property));
            $members[] = trim($modifiers . ' ' . typeText($property->getType())) . " \${$property->name};";
        }
    }
    return $members;
}

interface NoEnums
{
}

function enumInterface(): string
{
    return PHP_VERSION_ID >= 80100 ? UnitEnum::class : NoEnums::class;
}

/**
 * @param ReflectionClass<object> $class
 * @return array<string, mixed>
 */
function describeClass(ReflectionClass $class, string $name): array
{
    $parent = $class->getParentClass();
    $isEnum = !$class->isInterface() && $class->implementsInterface(enumInterface());
    $backing = $isEnum ? typeText((new ReflectionEnum($name))->getBackingType()) : '';
    $attribute = PHP_MAJOR_VERSION >= 8 ? ($class->getAttributes(Attribute::class)[0] ?? null) : null;
    $methods = [];
    foreach ($isEnum ? [] : $class->getMethods() as $method) {
        if ($method->class === $class->name) {
            $methods[strtolower($method->name)] = describeFunction($method);
        }
    }
    return [
        'name' => $name,
        'attribute' => $attribute === null ? '' : '#[\Attribute(' . implode(', ', array_map('literal', $attribute->getArguments())) . ')] ',
        'keyword' => $isEnum ? 'enum' : ($class->isInterface() ? 'interface' : trim(implode(' ', Reflection::getModifierNames($class->getModifiers())) . ' class')),
        'base' => $backing !== '' ? ": $backing" : ($parent === false ? '' : " extends \\{$parent->name}"),
        'interfaces' => $isEnum ? [] : array_values(array_diff($class->getInterfaceNames(), $parent === false ? [] : $parent->getInterfaceNames())),
        'members' => dataMembers($class),
        'methods' => $methods,
    ];
}

$symbols = ['extensions' => get_loaded_extensions(), 'functions' => [], 'classes' => [], 'constants' => []];
foreach (array_diff(get_loaded_extensions(), ['dns_polyfill', 'post_message_to_js', 'wasm_memory_storage']) as $name) {
    $extension = new ReflectionExtension($name);
    foreach ($extension->getFunctions() as $function) {
        $symbols['functions'][strtolower($function->name)] = describeFunction($function) + ['extension' => $name];
    }
    foreach ($extension->getClasses() as $className => $class) {
        $symbols['classes'][strtolower($className)] = describeClass($class, $className) + ['extension' => $name];
    }
    foreach (@$extension->getConstants() as $constantName => $value) {
        $symbols['constants'][$constantName] = ['name' => $constantName, 'value' => literal($value), 'type' => gettype($value), 'extension' => $name];
    }
}
file_put_contents($argv[1], json_encode($symbols, JSON_THROW_ON_ERROR));
