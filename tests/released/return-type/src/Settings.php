<?php

namespace App;

final class Settings
{
    /** @param array<string, mixed> $values What settings.json holds. */
    public function __construct(private array $values) {}

    public function get(string $key): mixed
    {
        return $this->values[$key] ?? null;
    }
}

function host(Settings $settings): string
{
    return $settings->get('host');
}

function hostLength(Settings $settings): int
{
    return strlen($settings->get('hots'));
}
