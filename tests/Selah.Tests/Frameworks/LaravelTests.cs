namespace Selah.Tests;

public sealed class LaravelTests : IDisposable
{
    internal const string Imports =
        @"<?php use Illuminate\Http\Request; use Illuminate\Support\Facades\{DB, Route}; use Illuminate\Database\Eloquent\Model; ";

    private readonly AnnotatedProject project = Application();

    internal static AnnotatedProject Application(string attributes = "findUnusedCode=\"false\"") =>
        new AnnotatedProject("laravel/framework", attributes).WithLibrary(
            File.ReadAllText(Path.Combine(Repository.Root, "tests", "Selah.Tests", "Frameworks", "laravel.phpstub"))
        );

    public void Dispose() => project.Dispose();

    [Fact]
    public void Columns_and_raw_text_are_sinks_and_bound_values_are_not() =>
        Check(
            """
            final class Post extends Model {
                public function scopeSorted($query, $column) { DB::select("order by $column"); } // expect: TaintedSql
            }
            function find(Request $request) {
                Post::orderBy($request->input('a')); // expect: TaintedSql
                Post::query()->where($request->b, 1); // expect: TaintedSql
                Post::where([[$request->input('c'), '=', 1]]); // expect: TaintedSql
                Post::where('title', $request->input('d'))->where(['title' => $request->input('e')])->where([['title', '=', $request->input('f')]]);
                Post::whereRaw('title = ?', [$request->input('g')]);
                Post::sorted($request->input('h'));
                echo Post::where('title', $request->input('i'))->first()?->title;
            }
            """
        );

    [Fact]
    public void The_session_gives_what_is_put_into_it() =>
        Check(
            """
            function session($key = null) {}
            function store(Request $request) { session(['sort' => $request->input('sort'), 'page' => 'home']); redirect('/')->with('note', $request->input('note')); }
            function show() {
                DB::select(session('sort')); // expect: TaintedSql
                DB::select(session('note')); // expect: TaintedSql
                DB::select(session('page'));
            }
            """
        );

    [Fact]
    public void A_segment_of_a_route_leaves_no_folder_unless_its_pattern_lets_it() =>
        Check(
            """
            Route::get('/a/{name}', function ($name) { unlink("/data/$name"); });
            Route::get('/b/{name}', function ($name) { unlink("/data/$name"); })->where('name', '.*'); // expect: TaintedFile
            """
        );

    [Fact]
    public void A_sink_in_a_template_is_named_as_it_is_written()
    {
        project.Files.With(
            "src/views/a.blade.php",
            "{!! $_GET['a'] !!}\n<?php echo $_GET['b']; ?>\n@php echo $_GET['c']; @endphp\n@class([$_GET['d']])\n@if (1) {!! $_GET['e'] !!} @endif"
        );
        var sinks = project.Files.Run("--output-format=compact").Output.Split('\n').Where(line => line.Contains('→', StringComparison.Ordinal));
        Assert.Equal(["{!! !!}@1", "echo@2", "echo@3", "@class@4", "{!! !!}@5"], sinks.Select(line => line.Split(" → ")[^1]).Distinct());
    }

    [Fact]
    public void Validation_clears_a_field_only_where_it_has_run() =>
        Check(
            """
            function inline(Request $request, bool $checks) {
                DB::select($request->input('id')); // expect: TaintedSql
                if ($checks) {
                    $data = $request->validate(['id' => 'required|integer', 'name' => ['string'], 'tags.*.id' => 'uuid']);
                    DB::select($request->input('id') . $data['id'] . $data['tags'][0]['id'] . $request->only('id', 'name')['id']);
                    DB::select($data['name']); // expect: TaintedSql
                }
                DB::select($request->input('id')); // expect: TaintedSql
            }
            function manual(Request $request) {
                $validator = validator($request->all(), ['order' => 'in:asc,desc']);
                if ($validator->fails()) return DB::select($request->input('order')); // expect: TaintedSql
                return DB::select($request->input('order'));
            }
            final class Listing extends Illuminate\Foundation\Http\FormRequest {
                public function rules() { return ['page' => 'integer', 'from' => 'email']; }
                public function authorize() { return DB::select($this->input('page')); } // expect: TaintedSql
            }
            function form(Listing $request) {
                DB::select($request->validated('page') . $request->page);
                redirect($request->input('from'));
                DB::select($request->input('from')); // expect: TaintedSql
            }
            """
        );

    [Fact]
    public void A_route_parameter_is_a_source_unless_it_is_constrained() =>
        project
            .With(
                "src/a.php",
                Imports
                    + """
                    final class Orders {
                        public function open(Request $request, string $key) { DB::select($key); } // expect: TaintedSql
                        public function numeric(string $id) { DB::select($id); }
                        public function grouped(string $shop, string $name) {
                            DB::select($shop);
                            DB::select($name); // expect: TaintedSql
                        }
                        public function unrouted(string $text) { DB::select($text); }
                    }
                    Route::get('/c/{text}', fn($text) => DB::select($text)); // expect: TaintedSql
                    """
            )
            .With(
                "routes/web.php",
                Imports
                    + """
                    Route::get('/a/{key}', [Orders::class, 'open']);
                    Route::get('/b/{id}', 'Orders@numeric')->whereNumber('id');
                    Route::prefix('{shop}')->where(['shop' => '[a-z]+'])->controller(Orders::class)->group(function () { Route::post('/{name}', 'grouped'); });
                    """
            )
            .Check();

    [Fact]
    public void An_attribute_is_a_source_if_input_is_stored_in_it()
    {
        Check(
            """
            final class Member extends Model { protected $fillable = ['bio']; }
            function store(Request $request, Member $member) {
                $member->site = $request->input('site');
                Member::create($request->all());
            }
            function show(Member $member) {
                DB::select($member->site); // expect: TaintedSql
                DB::select($member->bio); // expect: TaintedSql
                DB::select($member->role);
                redirect($member->site);
            }
            """
        );
        Assert.Contains("\n  $member->site → DB::select()@7\n", project.Files.Run("--output-format=compact").Output, StringComparison.Ordinal);
        Assert.Contains(
            "\"label\":\"$request->input('site')\",\"entry_path_type\":\"db_attribute\"",
            project.Files.Run("--output-format=json").Output,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("$value", "$this->due = $day;")]
    [InlineData("&$value", "$this->due = $day;")]
    [InlineData("object $value", "$other->due = $other;")]
    [InlineData("$value", "$other->due = fn () => $day;")]
    public void A_mutator_may_be_given_an_object(string parameter, string write) =>
        Check(
            $$"""
            final class Parcel extends Model {
                public function setDueAttribute({{parameter}}) { $this->attributes['due'] = $value; }
                public function postpone(DateTime $day, Parcel $other): void { {{write}} }
            }
            DB::select($_GET['a']); // expect: TaintedSql
            """
        );

    [Fact]
    public void Accessors_and_mutators_lie_between_the_code_and_what_is_stored() =>
        Check(
            """
            use Illuminate\Database\Eloquent\Casts\Attribute;
            final class Member extends Model {
                protected $attributes = [];
                protected function homePage(): Attribute { return Attribute::make(get: fn($value) => trim($value)); }
                protected function age(): Attribute { return Attribute::make(set: fn($value) => (int) $value); }
                public function setCodeAttribute($value) { $this->attributes['code'] = md5($value); }
                public function setCityAttribute($value) { $this->attributes['city'] = trim($value); }
            }
            function store(Request $request, Member $member) {
                $member->home_page = $member->age = $member->code = $member->city = $request->input('a');
            }
            function show(Member $member) {
                DB::select($member->home_page); // expect: TaintedSql
                DB::select($member->city); // expect: TaintedSql
                DB::select($member->age . $member->code . Member::query()->value('code'));
                DB::select(Member::query()->value('city')); // expect: TaintedSql
            }
            """
        );

    [Fact]
    public void An_attribute_that_nothing_declares_is_known_by_its_name() =>
        project
            .With(
                "src/a.php",
                Imports
                    + """
                    final class Member extends Model {}
                    final class BlogPost extends Model { public function author() { return $this->belongsTo(Member::class); } }
                    function store(Request $request, BlogPost $post, Member $member) { $post->body = $post->id = $member->bio = $request->a; }
                    """
            )
            .With(
                "src/views/post.blade.php",
                """
                {!! $item->body !!} {{-- expect: TaintedHtml --}}
                {!! $item->author->bio !!} {{-- expect: TaintedHtml --}}
                {!! $item->title . $item->id !!}
                """
            )
            .Check();

    [Fact]
    public void Helpers_untyped_requests_and_returned_markup() =>
        Check(
            """
            function handle($request) {
                $data = ['given' => ['a' => $request->input('a')], 'fixed' => 'id'];
                DB::select(data_get($data, 'given.a')); // expect: TaintedSql
                DB::select(data_get($data, 'fixed'));
                $order = $request->order;
                DB::select($order); // expect: TaintedSql
                abort_unless(in_array($order, ['asc', 'desc'], true), 404);
                DB::select($order);
            }
            Route::get('/a', fn(Request $request) => "<b>{$request->name}</b>"); // expect: TaintedHtml
            Route::get('/b', fn(Request $request) => ['name' => $request->name]);
            """
        );

    [Fact]
    public void Models_builders_relations_and_the_container_have_types() =>
        Check(
            """
            final class Post extends Model {
                protected $casts = ['views' => 'integer'];
                public function replies() { return $this->hasMany(Post::class); }
                public function scopePublished($query) {}
            }
            final class Clock {}
            function types(Post $post) {
                strlen(Post::published()->whereTitle('a')->orderBy('id')->first()); // expect: InvalidArgument
                strlen($post->replies); // expect: InvalidArgument
                strlen($post->views); // expect: InvalidScalarArgument
                strlen($post->title);
                app(Clock::class)->tick(); // expect: UndefinedMethod
                Post::query()->publised(); // expect: UndefinedMagicMethod
            }
            """
        );

    [Fact]
    public void What_the_framework_calls_is_not_unused()
    {
        using var application = Application("findUnusedCode=\"true\"");
        application
            .With(
                "src/a.php",
                """
                <?php namespace App\Jobs { final class Prune { public function handle(): void {} } }
                namespace App\Support { final class Forgotten {} } // expect: UnusedClass
                """
            )
            .Check();
    }

    private void Check(string code) => project.With("src/a.php", Imports + code).Check();
}
