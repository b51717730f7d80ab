<?php

declare(strict_types=1);

namespace Selah\Worker;

use Psalm\{Aliases, CodeLocation, Codebase, Config};
use Psalm\Internal\Analyzer\IssueData;
use Psalm\Plugin\EventHandler\Event;

/** What hooks have done during one request. HookEffects.cs and HookOverrides.cs read it. */
final class Effects
{
    /** @var list<array<string, mixed>> */
    public array $issues = [];
    /** @var list<array<string, mixed>> */
    public array $edits = [];
    /** @var list<array<string, mixed>> */
    public array $overrides = [];
    /** @var list<array<string, mixed>> */
    public array $taints = [];
    /** @var array<string, true> */
    public array $warnings = [];
    public bool $needsOrder = false;
}

/** Serves the requests about hooks of Psalm's, and holds what Psalm's static methods reach for. */
final class Session
{
    public static bool $hasCodebase = false;
    private static ?Codebase $codebase = null;
    private static ?OpenFile $file = null;
    private static ?OpenFile $otherFile = null;
    private static ?Effects $effects = null;

    public static function configure(Data $settings): void
    {
        self::$codebase ??= new Codebase(new Config($settings));
    }
    public static function codebase(): Codebase
    {
        return self::$codebase ?? throw new \LogicException('No plugin has been loaded.');
    }
    public static function file(): OpenFile
    {
        return self::$file ?? throw new Unserved('a file, outside the check of one');
    }
    public static function effects(): Effects
    {
        return self::$effects ??= new Effects();
    }
    public static function textOf(string $path): string
    {
        return self::fileAt($path)->text;
    }
    public static function aliasesOf(Data $location): Aliases
    {
        return self::fileAt($location->string('path'))->aliasesAt($location->int('start'));
    }

    /** @return ($span is null ? null : CodeLocation) */
    public static function locationOf(?Data $span): ?CodeLocation
    {
        $path = $span?->string('path') ?? '';
        return $span === null
            ? null
            : new CodeLocation\Raw('', $path, self::codebase()->config->shortenFileName($path), $span->int('start'), $span->int('end') - 1);
    }

    public static function fileAt(string $path): OpenFile
    {
        foreach ([self::$file, self::$otherFile] as $file) {
            if ($file !== null && $file->path === $path) {
                return $file;
            }
        }
        return self::$otherFile = new OpenFile(new Data(['path' => $path, 'text' => Channel::ask('source', ['path' => $path])?->text('text')]));
    }

    /** The cache does not know that one file's result rests on the bodies of another. */
    public static function noteReading(string $path): void
    {
        self::effects()->needsOrder = self::effects()->needsOrder || $path !== self::$file?->path;
    }

    /** @return array<string, mixed> */
    public static function serve(Data $request): array
    {
        self::prepare($request);
        $answer = self::answer($request);
        $effects = self::effects();
        $effects->needsOrder = !$request->flag('isInOrder') && ($effects->needsOrder || Footprint::hasChanged());
        return $answer + ['warnings' => array_keys($effects->warnings)] + get_object_vars($effects);
    }

    private static function prepare(Data $request): void
    {
        [self::$hasCodebase, self::$effects] = [true, null];
        Footprint::start();
        if ($request->flag('isNewCodebase')) {
            [self::$codebase, self::$otherFile] = [new Codebase(self::codebase()->config), null];
        }
        if ($request->child('file') !== null) {
            self::$file = new OpenFile($request->get('file'));
            TypeWire::forgetLoans();
            // Searching a file's nodes for cycles would take as long as parsing it, so that is done only between files.
            gc_disable();
            gc_collect_cycles();
        }
        self::$file?->types->load($request->child('types'), $request->string('step') === 'observe');
    }

    /** @return array<string, mixed> */
    private static function answer(Data $request): array
    {
        switch ($request->string('step')) {
            case 'observe':
                (new Observer(self::file(), $request))->observe();
                return [];
            case 'visit':
                (new Observer(self::file(), $request))->visitClasses();
                return [];
            case 'populated':
                Handlers::tell('AfterCodebasePopulated', new Event\AfterCodebasePopulatedEvent());
                return [];
            case 'filter':
                $isDropped = static fn(Data $issue): bool
                    => Handlers::ask('BeforeAddIssue', null, new Event\BeforeAddIssueEvent(Issues::read($issue))) === false;
                return ['dropped' => array_keys(array_filter($request->list('issues'), $isDropped))];
            case 'finish':
                $byPath = [];
                foreach ($request->list('issues') as $issue) {
                    $byPath[$issue->string('path')][] = new IssueData($issue);
                }
                Handlers::tell('AfterAnalysis', new Event\AfterAnalysisEvent($byPath));
                return [];
            default:
                return (new Providers(self::file(), $request))->answer();
        }
    }
}
