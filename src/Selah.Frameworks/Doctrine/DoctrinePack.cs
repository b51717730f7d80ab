using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Taint;
using Selah.Types;

namespace Selah.Frameworks;

/// <summary>Doctrine's sinks, and what an entity's mapping attributes say about it.</summary>
internal sealed class DoctrinePack(Codebase codebase) : IAnalysisPack, ITaintPack
{
    private const string Mapping = @"Doctrine\ORM\Mapping\";

    public void AddModels(ModelTable table) => table.Load(Framework.Resource("doctrine.models"));

    /// <summary>The ORM reads mapped properties and calls lifecycle callbacks by reflection.</summary>
    public bool IsUsed(Symbol symbol) =>
        Array.Exists(symbol.Attributes, each => each.Name.Resolved.Text.StartsWith(Mapping, StringComparison.Ordinal));

    /// <summary>Doctrine's own docblocks give the generic repository; an entity may name a class of its own.</summary>
    public PhpType? ResultOf(CheckedCall call)
    {
        if (
            call is not { Target.Name.Text: "getRepository", Arguments: [var first, ..] }
            || call.Target.Owner?.Name.Text.StartsWith(@"Doctrine\", StringComparison.Ordinal) != true
        )
            return null;
        ClassSymbol? entity = call.Model.TypeOf(first.Value)?.StringValue is { } name ? codebase.FindClass(Name.Of(name)) : null;
        Name? repository = entity
            ?.Attributes.Where(each => each.Name.Resolved.Text == Mapping + "Entity")
            .SelectMany(each => each.Arguments)
            .Select(each => each.Value.ClassName())
            .FirstOrDefault(each => each is not null);
        return repository is not null && codebase.FindClass(repository) is { } own ? PhpType.Of(own.Name) : null;
    }
}
