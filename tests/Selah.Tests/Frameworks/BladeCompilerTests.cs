namespace Selah.Tests;

/// <summary>A template is read as Laravel's compiler reads it. In each, <c>§</c> stands for input.</summary>
public sealed class BladeCompilerTests : IDisposable
{
    private readonly TemporaryProject project = new TemporaryProject()
        .WithConfig()
        .With("composer.json", """{"require": {"laravel/framework": "*"}}""");

    public void Dispose() => project.Dispose();

    [Theory]
    [InlineData("@props([\n{{-- it's (old --}}\n'a' => 1])")]
    [InlineData("{{ $a {{-- }} --}} }} <?php $b = {{-- one --}} 1; ?> <x-a :b=\"1 {{-- \" --}}\"/>")]
    [InlineData("{{-- @php broken( @endphp --}} @php $a = '--}} {{--'; @endphp")]
    [InlineData("@verbatim {{-- @php @endverbatim @@verbatim")]
    [InlineData("@if (1 /* ) */) @endif")]
    [InlineData("<?php echo '<?xml version=\"1.0\"?>'; ?>")]
    [InlineData("<?= \"?>\" /* ?> */ ?> <?php // it's ?>")]
    [InlineData("<?php echo <<<END\n it's ?>\n END; ?>")]
    [InlineData("@php if (1): @endphp @php endif @endphp")]
    [InlineData("@disk('a') x @enddisk @unlessdisk('b') y @elsedisk('c') @else @enddisk")]
    [InlineData("@unlessrole('a') @endunlessrole @card('inline') @card('block') @endcard")]
    [InlineData("@admin x @else y @endif")]
    [InlineData("@if (1) @admin @endif @else @endif")]
    [InlineData("@if (1) @else @foreach ([] as $a) @admin @else @endif @endforeach @endif")]
    [InlineData("@pushIf(1, 'a') @elsePushIf(2, 'b') @elsePush('c') @endPushIf")]
    [InlineData("@use('App\\{A, B}') @use('App\\C', 'D') @while (1) @while (2) @break(2) @endwhile @break @endwhile")]
    [InlineData("@{{ a b }} @@if mail@if.com")]
    public void Valid_Blade_parses_and_what_follows_it_is_checked(string template) =>
        Assert.Equal([$"{template.Split('\n').Length + 1} TaintedHtml"], Findings(template + "\n{!! § !!}"));

    [Theory]
    [InlineData("@class([§])")]
    [InlineData("@class(['a', § => true, /* last */])")]
    [InlineData("@php($names = [§]) @class($names)")]
    [InlineData("@class(['a', ...[§]])")]
    [InlineData("@style([§ => 1])")]
    [InlineData("@method(§)")]
    [InlineData("@push('scripts', §)")]
    [InlineData("@stack('scripts', §)")]
    [InlineData("@json(['a' => §, 'b' => 1])")]
    [InlineData("{{!! § !!}}")]
    [InlineData("@{{ vue {!! § !!} }}")]
    public void What_Blade_prints_unescaped_is_a_sink(string template) => Assert.Equal(["1 TaintedHtml"], Findings(template));

    [Theory]
    [InlineData("@class(['active' => §])")]
    [InlineData("<x-card @class([§ => true]) :a=§ />")]
    [InlineData("@section('title', §) @yield('title', §) @push(§) @endpush")]
    [InlineData("@json(§) @js(§) {{{ § }}}")]
    [InlineData("@{!! § !!} {{-- {!! § !!} --}} @verbatim {!! § !!} @endverbatim")]
    public void What_Blade_escapes_or_does_not_print_is_none(string template) => Assert.Empty(Findings(template));

    [Theory]
    [InlineData("@if (1)")]
    [InlineData("<a @click=\"go\"> @endif")]
    [InlineData("@foreach ([] as $a) @endif")]
    public void An_unbalanced_template_is_still_an_error(string template) => Assert.Contains("1 ParseError", Findings(template));

    private string[] Findings(string template) =>
        [.. project.With("src/views/a.blade.php", template.Replace("§", "$_GET['a']")).Findings().Select(finding => finding.Split(':')[1])];
}
