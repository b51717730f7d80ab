<?php

declare(strict_types=1);

namespace Selah;

/** Runs the binary that is built for this machine. */
final class Launcher
{
    private const SYSTEMS = ['Linux' => 'linux', 'Darwin' => 'osx', 'Windows' => 'win'];
    private const PROCESSORS = ['x86_64' => 'x64', 'amd64' => 'x64', 'aarch64' => 'arm64', 'arm64' => 'arm64'];

    /** Its path in the package; null for a platform that Selah is not built for. */
    public static function binaryFor(string $family, string $machine, bool $isMusl): ?string
    {
        $system = self::SYSTEMS[$family] ?? null;
        $processor = self::PROCESSORS[strtolower($machine)] ?? null;
        if ($system === null || $processor === null) {
            return null;
        }
        return $system . ($isMusl ? '-musl' : '') . "-$processor/selah" . ($system === 'win' ? '.exe' : '');
    }

    /** @param list<string> $arguments */
    public static function run(string $folder, array $arguments): int
    {
        $name = self::binaryFor(PHP_OS_FAMILY, php_uname('m'), self::isMusl());
        if ($name === null || !is_file("$folder/$name")) {
            $platform = $name === null ? PHP_OS_FAMILY . ' on ' . php_uname('m') : dirname($name);
            fwrite(STDERR, "This package of Selah has no binary for $platform. The .NET tool package runs wherever .NET 10 does.\n");
            return 1;
        }
        $binary = "$folder/$name";
        // Not every way of unpacking keeps the mode.
        if (!is_executable($binary)) {
            @chmod($binary, 0755);
        }
        $process = proc_open(array_merge([$binary], $arguments), [STDIN, STDOUT, STDERR], $pipes);
        return $process === false ? 1 : proc_close($process);
    }

    /** Asks what this PHP is linked to, as a system with glibc may have musl installed beside it. */
    private static function isMusl(): bool
    {
        return PHP_OS_FAMILY === 'Linux' && strpos((string) @file_get_contents('/proc/self/maps'), 'ld-musl') !== false;
    }
}
