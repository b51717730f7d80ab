<?php

declare(strict_types=1);

namespace Psalm;

use Selah\Worker\{Channel, Data, Partial, Session};
use SimpleXMLElement;

final class Config
{
    use Partial;

    public const REPORT_INFO = 'info';
    public const REPORT_ERROR = 'error';
    public const REPORT_SUPPRESS = 'suppress';

    public readonly string $base_dir;
    public readonly int $level;
    public readonly bool $find_unused_code;
    public readonly bool $run_taint_analysis;
    /** @var list<array{class: string, config: ?SimpleXMLElement}> */
    private array $plugins = [];

    public function __construct(public readonly Data $settings)
    {
        $this->base_dir = $settings->string('baseDirectory');
        $this->level = $settings->int('errorLevel');
        $this->find_unused_code = $settings->flag('findsUnusedCode');
        $this->run_taint_analysis = $settings->flag('followsTaint');
    }

    public static function getInstance(): self
    {
        return Session::codebase()->config;
    }
    public function addPluginClass(string $class_name, ?SimpleXMLElement $plugin_config = null): void
    {
        $this->plugins[] = ['class' => $class_name, 'config' => $plugin_config];
    }
    public function shortenFileName(string $to): string
    {
        return str_starts_with($to, $this->base_dir) ? substr($to, strlen($this->base_dir)) : $to;
    }
    public function isInProjectDirs(string $file_path): bool
    {
        return Channel::ask('source', ['path' => $file_path])?->flag('isInProject') ?? false;
    }
    public function getComposerFilePathForClassLike(string $fq_classlike_name): string|false
    {
        return Channel::locate($fq_classlike_name) ?? false;
    }

    /** @return list<array{class: string, config: ?SimpleXMLElement}> */
    public function getPluginClasses(): array
    {
        return $this->plugins;
    }
}
