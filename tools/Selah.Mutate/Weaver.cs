using Mono.Cecil;
using Mono.Cecil.Rocks;

namespace Selah.Mutate;

/// <summary>Copies the built tests with a sample of mutations woven in, each behind a switch, so that a mutant costs no build.</summary>
internal static class Weaver
{
    /// <returns>A description of each mutant, by its number.</returns>
    public static string[] Weave(string built, string copy, string[] projects, int count, int seed)
    {
        Directory.CreateDirectory(copy);
        foreach (var path in Directory.EnumerateFiles(built))
            File.Copy(path, Path.Combine(copy, Path.GetFileName(path)), overwrite: true);
        using var resolver = new DefaultAssemblyResolver();
        resolver.AddSearchDirectory(built);
        var reading = new ReaderParameters { ReadSymbols = true, InMemory = true, AssemblyResolver = resolver };
        var modules = Array.ConvertAll(projects, name => ModuleDefinition.ReadModule(Path.Combine(built, $"Selah.{name}.dll"), reading));
        var methods = modules.SelectMany(module => module.GetTypes()).SelectMany(type => type.Methods).Where(method => method.HasBody).ToList();
        methods.ForEach(method => method.Body.SimplifyMacros());

        Mutation[] all = [.. methods.SelectMany(Mutation.In)];
        new Random(seed).Shuffle(all);
        Mutation[] sample = [.. all.DistinctBy(mutation => mutation.Original).Take(count)];
        Console.WriteLine($"Sampled {sample.Length} of {all.Length} mutations with seed {seed}.");
        foreach (var (number, mutation) in sample.Index())
            mutation.Weave(number);
        foreach (var module in modules)
        {
            module.Write(Path.Combine(copy, module.Name));
            File.Delete(Path.Combine(copy, Path.ChangeExtension(module.Name, "pdb")));
        }
        return Array.ConvertAll(sample, each => $"{Path.GetRelativePath(".", each.Place.Document.Url)}:{each.Place.StartLine}: {each.Operator}");
    }
}
