using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Taint;

namespace Selah.Frameworks;

/// <summary>What a framework adds to one run.</summary>
public sealed record Packs(IAnalysisPack? Types, ITaintPack? Taint)
{
    internal static Packs Both<T>(T pack)
        where T : IAnalysisPack, ITaintPack => new(pack, pack);
}

/// <summary>Built-in support for a framework, which stands in for its Psalm plugin.</summary>
/// <param name="Packages">Requiring any of these in composer.json switches it on.</param>
/// <param name="PluginClass">So does naming this class in psalm.xml.</param>
public sealed record Framework(string[] Packages, string PluginClass, Func<Codebase, Packs> Create)
{
    public static IReadOnlyList<Framework> All { get; } =
    [
        new(["laravel/framework"], @"Psalm\LaravelPlugin\Plugin", codebase => new(new LaravelTypes(codebase), new LaravelTaint(codebase)))
        {
            StubName = "laravel.phpstub",
            Folders = ["routes"],
            ReadsBodies = true,
            IsReadByAll = file => BladeTranslator.IsTemplate(file.Path) || Routes.AreDefinedIn(file),
            Translate = file => BladeTranslator.IsTemplate(file.Path) ? BladeTranslator.Translate(file) : file,
        },
        new(["johnpbloch/wordpress", "roots/wordpress", "php-stubs/wordpress-stubs"], @"PsalmWordPress\Plugin", _ => new(null, new WordPressTaint()))
        {
            OwnClass = Name.Of("wpdb"),
        },
        new(["symfony/framework-bundle"], @"Psalm\SymfonyPsalmPlugin\Plugin", _ => Packs.Both(new SymfonyPack())),
        new(["doctrine/orm", "doctrine/dbal"], @"Weirdan\DoctrinePsalmPlugin\Plugin", codebase => Packs.Both(new DoctrinePack(codebase))),
        new(["phpunit/phpunit"], @"Psalm\PhpUnitPlugin\Plugin", _ => new(new PhpUnitTypes(), null)),
        new(["mockery/mockery"], @"Psalm\MockeryPlugin\Plugin", codebase => new(new MockeryTypes(codebase), null)),
    ];

    /// <summary>Folders that are read, function bodies included, even if they are not checked.</summary>
    public string[] Folders { get; private init; } = [];

    /// <summary>Turns the framework's templates into PHP, and leaves other files as they are.</summary>
    public Func<SourceFile, SourceFile> Translate { get; private init; } = file => file;

    /// <summary>Its packs look into the bodies of the methods that a file uses, so no edit is private to its own file.</summary>
    public bool ReadsBodies { get; private init; }

    /// <summary>The files that its packs read without being led there by a name, so that a change in one may affect any file.</summary>
    public Func<SourceFile, bool> IsReadByAll { get; private init; } = _ => false;

    private string? StubName { get; init; }
    private Name? OwnClass { get; init; }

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
}
