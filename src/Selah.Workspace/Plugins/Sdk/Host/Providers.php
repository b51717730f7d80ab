<?php

declare(strict_types=1);

namespace Selah\Worker;

use Psalm\Plugin\DynamicFunctionStorage;
use Psalm\Plugin\EventHandler\Event;
use Psalm\Storage\FunctionLikeParameter;
use Psalm\Type\Union;

/** Answers one of the questions that the checker waits for. HookProviders.cs asks them. */
final class Providers
{
    private readonly Place $place;
    private readonly string $name;
    private readonly ?string $class;

    public function __construct(OpenFile $file, private readonly Data $request)
    {
        $this->place = Place::of($file, $request);
        $this->name = $request->string('name');
        $this->class = $request->text('class');
    }

    /** @return array<string, mixed> */
    public function answer(): array
    {
        [$place, $request, $class] = [$this->place, $this->request, $this->class ?? ''];
        return match ($request->string('step')) {
            'result' => ['type' => TypeWire::write($this->noted($this->result()))],
            'signature' => $this->signature(),
            'function' => ['exists' => $this->ask('FunctionExistence', $this->name, new Event\FunctionExistenceProviderEvent($place, $request))],
            'method' => [
                'exists' => $this->ask('MethodExistence', $class, new Event\MethodExistenceProviderEvent($place, $request, $class)),
                'isVisible' => $this->ask('MethodVisibility', $class, new Event\MethodVisibilityProviderEvent($place, $request, $class)),
            ],
            default => [
                'exists' => $this->ask('PropertyExistence', $class, new Event\PropertyExistenceProviderEvent($place, $request)),
                'isVisible' => $this->ask('PropertyVisibility', $class, new Event\PropertyVisibilityProviderEvent($place, $request)),
                'type' => TypeWire::write($this->askType('PropertyType', $class, new Event\PropertyTypeProviderEvent($place, $request))),
            ],
        };
    }

    private function ask(string $provider, string $target, object $event): mixed
    {
        return Handlers::ask("{$provider}Provider", $target, $event, $this->place);
    }

    private function askType(string $provider, string $target, object $event): ?Union
    {
        /** @var ?Union */
        return $this->ask($provider, $target, $event);
    }

    /** @return array<string> The class that the method is called on, then the one that declares it. */
    private function classes(): array
    {
        return $this->class === null ? [] : array_unique([$this->class, $this->request->string('declarer')]);
    }

    private function noted(?Union $result): ?Union
    {
        if ($result?->possibly_undefined === true) {
            $this->place->file->types->noteOptional($this->place->start, $this->place->end);
        }
        return $result;
    }

    private function result(): ?Union
    {
        if ($this->class === null) {
            return $this->askType('FunctionReturnType', $this->name, new Event\FunctionReturnTypeProviderEvent($this->place, $this->request));
        }
        $type = null;
        foreach ($this->classes() as $class) {
            $type ??= $this->askType('MethodReturnType', $class, new Event\MethodReturnTypeProviderEvent($this->place, $this->request, $class));
        }
        if (!$this->request->flag('isObserved')) {
            return $type;
        }
        $event = new Event\AfterMethodCallAnalysisEvent($this->place, $this->request, $type ?? TypeWire::maybe($this->request->child('declared')));
        Handlers::tell('AfterMethodCallAnalysis', $event, $this->place);
        return $event->replacement ?? $type;
    }

    /** @return array<string, mixed> */
    private function signature(): array
    {
        [$storage, $parameters] = [null, null];
        if ($this->class === null) {
            /** @var ?DynamicFunctionStorage */
            $storage = $this->ask('DynamicFunctionStorage', $this->name, new Event\DynamicFunctionStorageProviderEvent($this->place, $this->request));
            /** @var ?array<FunctionLikeParameter> */
            $parameters = $storage?->params
                ?? $this->ask('FunctionParams', $this->name, new Event\FunctionParamsProviderEvent($this->place, $this->request));
        }
        foreach ($this->classes() as $class) {
            /** @var ?array<FunctionLikeParameter> */
            $parameters = $parameters
                ?? $this->ask('MethodParams', $class, new Event\MethodParamsProviderEvent($this->place, $this->request, $class));
        }
        return [
            'parameters' => $parameters === null ? null : array_map(TypeWire::writeParameter(...), array_values($parameters)),
            'templates' => $storage === null ? null : array_map(TypeWire::writeAtom(...), array_values($storage->templates)),
            'type' => TypeWire::write($storage?->return_type),
        ];
    }
}
