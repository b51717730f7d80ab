using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Taint;

namespace Selah.Frameworks;

/// <summary>What a framework adds to one run.</summary>
public sealed record Packs(IAnalysisPack? Types, ITaintPack? Taint)
{
    /// <summary>In the order in which they are offered a call.</summary>
    public IEnumerable<ITaintPack> AllTaint => Taint is null ? Before : Before.Append(Taint);

    internal ITaintPack[] Before { get; init; } = [];

    internal static Packs Both<T>(T pack)
        where T : IAnalysisPack, ITaintPack => new(pack, pack);
}

/// <summary>Built-in support for a framework, which stands in for its Psalm plugin.</summary>
/// <param name="Packages">Requiring any of these in composer.json switches it on.</param>
/// <param name="PluginClass">So does naming this class in psalm.xml.</param>
public sealed record Framework(string[] Packages, string PluginClass, Func<Codebase, Packs> Create)
{
    private const string SymfonyPlugin = @"Psalm\SymfonyPsalmPlugin\Plugin";

    /// <summary>The models of common libraries, which every project gets.</summary>
    public static Packs Libraries { get; } = new(null, new LibraryModels());

    public static IReadOnlyList<Framework> All { get; } =
    [
        new(["laravel/framework"], @"Psalm\LaravelPlugin\Plugin", CreateLaravel)
        {
            StubName = "laravel.phpstub",
            Folders = ["routes", "config", "bootstrap/app.php", "database/migrations", "database/schema", "resources/views", Aliases.Packages],
            DataEndings = Schema.DumpEndings,
            ApplicationFile = "bootstrap/app.php",
            IsReadByAll = Aliases.AreDefinedIn,
            IsIndexed = SetupNames.IsSetup,
            Translate = file =>
                BladeTranslator.IsTemplate(file.Path) ? BladeTranslator.Translate(file)
                : Schema.IsDump(file) || Aliases.ListsPackages(file) ? new Translation(file).Finish()
                : file,
            DeriveStub = Aliases.Stub,
        },
        new(["johnpbloch/wordpress", "roots/wordpress", "php-stubs/wordpress-stubs"], @"PsalmWordPress\Plugin", _ =>
            new(null, new WordPressTaint()) { Before = [new WordPressHooks()] }
        )
        {
            OwnClass = Name.Of("wpdb"),
        },
        new(["symfony/framework-bundle", "symfony/symfony"], SymfonyPlugin, CreateSymfony)
        {
            Folders = ["config"],
            DataEndings = ConfigFiles.Endings,
            FileSetting = "containerXml",
            ApplicationFile = "config/bundles.php",
            IsReadByAll = ServiceConfig.IsReadFrom,
            IsIndexed = Forms.AreBuiltIn,
            Translate = ConfigFiles.Translate,
        },
        new(
            ["twig/twig", "symfony/twig-bundle", "symfony/twig-pack", "symfony/symfony", "slim/twig-view", "rcrowe/twigbridge"],
            SymfonyPlugin,
            CreateTwig
        )
        {
            StubName = "twig.phpstub",
            Folders = ["templates"],
            TemplateEndings = [TwigTranslator.Extension],
            IsReadByAll = TwigExtensions.AreDefinedIn,
            Translate = file => TwigTranslator.IsTemplate(file.Path) ? TwigTranslator.Translate(file) : file,
        },
        new(["doctrine/orm", "doctrine/dbal"], @"Weirdan\DoctrinePsalmPlugin\Plugin", codebase => Packs.Both(new DoctrinePack(codebase))),
        new(["phpunit/phpunit"], @"Psalm\PhpUnitPlugin\Plugin", _ => new(new PhpUnitTypes(), null)),
        new(["mockery/mockery"], @"Psalm\MockeryPlugin\Plugin", codebase => new(new MockeryTypes(codebase), null)),
    ];

    /// <summary>Folders and files that are read, function bodies included, even if they are not checked.</summary>
    public string[] Folders { get; private init; } = [];

    /// <summary>The endings of what is read in <see cref="Folders"/> besides source files.</summary>
    public string[] DataEndings { get; private init; } = [];

    /// <summary>The endings of the templates that count as source files.</summary>
    public string[] TemplateEndings { get; private init; } = [];

    /// <summary>The setting of its Psalm plugin that names a further file to read.</summary>
    public string? FileSetting { get; private init; }

    /// <summary>Declarations that the framework makes at run time, worked out from files that <see cref="IsReadByAll"/> accepts.</summary>
    public Func<IReadOnlyList<FileDeclarations>, SourceFile?> DeriveStub { get; private init; } = _ => null;

    /// <summary>Turns the framework's templates into PHP, and leaves other files as they are.</summary>
    public Func<SourceFile, SourceFile> Translate { get; private init; } = file => file;

    /// <summary>What marks an application. Its members are reached by names that are worked out, so one that seems unused often is not.</summary>
    public string? ApplicationFile { get; private init; }

    /// <summary>The files that its packs read without being led there by a name, so that a change in one may affect any file.</summary>
    public Func<SourceFile, bool> IsReadByAll { get; private init; } = _ => false;

    /// <summary>Further such files, whose statements are <see cref="Mention"/>s, so that a change affects only those who asked about them.</summary>
    public Func<SourceFile, bool> IsIndexed { get; private init; } = _ => false;

    private string? StubName { get; init; }
    private Name? OwnClass { get; init; }

    public static bool IsTemplate(string path) => BladeTranslator.IsTemplate(path) || TwigTranslator.IsTemplate(path);

    /// <summary>A name that is given for a Twig template may mean any whose path ends in it, so all depend on which there are.</summary>
    public static bool IsFoundBySearch(string path) => TwigTranslator.IsTemplate(path);

    public bool Replaces(string pluginClass) => pluginClass.TrimStart('\\').Equals(PluginClass, StringComparison.OrdinalIgnoreCase);

    /// <summary>For a framework that is copied into a project and not installed.</summary>
    public bool IsDeclaredIn(Codebase codebase) => OwnClass is not null && codebase.FindClass(OwnClass) is not null;

    public SourceFile? ReadStub()
    {
        if (StubName is null)
            return null;
        using Stream stream = Resource(StubName);
        byte[] bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return new SourceFile($"({StubName})", bytes);
    }

    internal static Stream Resource(string name) => typeof(Framework).Assembly.GetManifestResourceStream(name)!;

    private static Packs CreateLaravel(Codebase codebase)
    {
        var registrations = new Lazy<Registrations>(() => new Registrations(codebase.Files));
        var schema = new Lazy<Schema>(() => new Schema(codebase));
        var views = new Views(codebase, registrations);
        var routes = new Routes(codebase);
        codebase.Mentions.AddFinder(views.MentionsIn);
        codebase.Mentions.AddFinder(routes.MentionsIn);
        codebase.Mentions.AddFinder(Schema.MentionsIn);
        codebase.Mentions.AddFinder(Registrations.MentionsIn);
        return new(new LaravelTypes(codebase, registrations, schema, views), new LaravelTaint(codebase, schema, views, routes))
        {
            Before = [new CallbackFlows(codebase, registrations)],
        };
    }

    private static Packs CreateSymfony(Codebase codebase)
    {
        var config = new Lazy<ServiceConfig>(() => new ServiceConfig(codebase));
        return new(new SymfonyTypes(codebase, config), new SymfonyTaint(config));
    }

    private static Packs CreateTwig(Codebase codebase)
    {
        (TwigTemplates templates, TwigExtensions extensions) = (new(codebase), new(codebase));
        codebase.Mentions.AddFinder(templates.MentionsIn);
        return new(new TwigTypes(codebase, templates, extensions), new TwigFlows(templates, extensions));
    }
}
