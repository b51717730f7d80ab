<?php

use Selah\Plugin\{Call, Registry};

return static function (Registry $plugin): void {
    $path = __DIR__ . '/settings.json';
    $plugin->dependOn($path);
    /** @var array<string, scalar> $settings */
    $settings = json_decode((string) file_get_contents($path), true, flags: JSON_THROW_ON_ERROR);

    $plugin->returnType('App\Settings::get', static function (Call $call) use ($settings): ?string {
        $key = $call->argument(0, 'key')?->string;
        return $key === null ? null : get_debug_type($settings[$key] ?? null);
    });
};
