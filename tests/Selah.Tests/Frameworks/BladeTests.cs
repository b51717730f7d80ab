using System.Text;
using Selah.Frameworks;
using Selah.Syntax;

namespace Selah.Tests;

public sealed class BladeTests : IDisposable
{
    private const string EveryConstruct = """
        @use('App\Models\Post', 'Entry') {{-- {!! $hidden !!} --}} @{{ literal }} @@if mail@example.com
        <style>@media (min-width: 1px) { a {} }</style>
        @if ($a) @elseif(str_contains($b, ')')) @else @endif @unless($a) @endunless @isset($a) @endisset @empty($a) @endempty
        @forelse ($rows as $row) @continue($row) {{ $row /* c */ }} @empty none @endforelse
        @switch($a)
            @case(1) one @break
            @default other
        @endswitch
        @can('edit', $a) @elsecan('view') @endcan @admin @else @endadmin @error('name') {{ $message }} @enderror
        @section('title', $a) @section('body') @endsection @php $c = 1; // note @endphp @php($d = 2) <?php if ($a): ?> <?php endif ?>
        @verbatim {{ broken( }} @endverbatim <x-ui.card :title="$a" :$b class="{{ $c }}" {{ $attributes }}/>
        """;

    private readonly AnnotatedProject project = LaravelTests.Application();

    public void Dispose() => project.Dispose();

    [Fact]
    public void Every_construct_becomes_valid_PHP() =>
        Assert.Empty(SyntaxTree.Parse(Translate(Encoding.UTF8.GetBytes(EveryConstruct)), PhpVersion.Latest).Errors);

    [Fact]
    public void Data_flows_through_layouts_includes_and_components() =>
        project
            .With(
                "src/a.php",
                LaravelTests.Imports
                    + """
                    function show(Request $request) {
                        $tags = [$request->input('tag')];
                        return view('page', ['name' => $request->input('name'), 'rule' => '<hr>'] + compact('tags'))->with('title', $request->input('title'));
                    }
                    """
            )
            .With(
                "src/b.php",
                """
                <?php namespace App\View\Components;
                final class Alert extends \Illuminate\View\Component {
                    public function __construct(public string $text, public string $icon = '') {}
                    public function render() { return view('alert'); }
                }
                """
            )
            .With(
                "src/views/page.blade.php",
                """
                @extends('layout')
                {{ $name }} {!! e($name) !!} {!! $rule !!}
                @foreach ($tags as $tag) {!! $tag !!} @endforeach {{-- expect: TaintedHtml --}}
                @include('parts.line', ['text' => $name, 'name' => 'fixed'])
                <x-badge :long-label="$name" tone="{{ $name }}"/> <x-alert :text="$name"/>
                {{ missing() }} {{-- expect: UndefinedFunction --}}
                """
            )
            .With("src/views/layout.blade.php", "\n{!! $title !!} {{-- expect: TaintedHtml --}}")
            .With("src/views/parts/line.blade.php", "{!! $name !!}\n{!! $text !!} {{-- expect: TaintedHtml --}}")
            .With("src/views/components/badge.blade.php", "{!! $tone !!} {!! $name !!}\n{!! $longLabel !!} {{-- expect: TaintedHtml --}}")
            .With("src/views/alert.blade.php", "{!! $icon !!}\n{!! $text !!} {{-- expect: TaintedHtml --}}")
            .With("src/views/unused.blade.php", "{!! $name !!}")
            .Check();

    [Fact]
    public void A_chain_ends_at_the_template_s_own_line_and_column()
    {
        project
            .With("src/a.php", LaravelTests.Imports + "function show(Request $r) { view('page', ['name' => $r->input('n')]); }")
            .With("src/views/page.blade.php", "@if (1)\r\n  <b>{!! $name !!}</b>\r\n@endif");
        Assert.Equal(
            "src/views/page.blade.php:2:10 TaintedHtml [2]\n  $r->input('n')@[a.php:1] → $name → {!! !!}@2\n",
            project.Files.Run("--output-format=compact").Output
        );
    }

    [Fact]
    public void A_mutated_template_always_translates_and_maps_back()
    {
        foreach (var bytes in Mutations.Of(EveryConstruct, rounds: 20_000))
        {
            var php = Translate(bytes);
            foreach (var error in SyntaxTree.Parse(php, PhpVersion.Latest).Errors)
            {
                var span = php.Translation!.InTemplate(error.Span);
                Assert.InRange(span.End, span.Start, bytes.Length);
            }
        }
    }

    private static SourceFile Translate(byte[] bytes) => BladeTranslator.Translate(new SourceFile("/a.blade.php", bytes));
}
