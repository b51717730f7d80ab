using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Frameworks;

/// <summary>A model's factory, and whether a chain that starts with <c>Model::factory()</c> makes one model or many.</summary>
internal sealed class Factories(Codebase codebase, EloquentTypes eloquent)
{
    private static readonly Name Factory = Illuminate.Of(@"Database\Eloquent\Factories\Factory");

    public PhpType? ResultOf(CheckedCall call)
    {
        if (call.Target.Name.Text is not ("factory" or "create" or "createQuietly" or "createOne" or "make" or "makeOne"))
            return null;
        CallExpr[] chain = [.. call.Node.Chain()];
        if (chain is not [.., StaticCall { Class: NameRef named } start] || start.CalledName() != "factory")
            return null;
        if (codebase.FindClass(named.Resolved) is not { } model || !model.IsA(Illuminate.Model))
            return null;
        if (chain is [_])
            return FactoryOf(model) is { } own ? PhpType.Of(own.Name).AsDeduced() : null;
        if (call.Target.Owner?.Name.Folded != Factory)
            return null;
        bool isMany =
            !call.Target.Name.Text.EndsWith("One", StringComparison.Ordinal)
            && (
                (start.At(0) is { } count && call.Model.TypeOf(count)?.Has(Kinds.Int | Kinds.Mixed) == true)
                || Array.Exists(chain, each => each.CalledName() is "count" or "times" or "foreachsequence")
            );
        return (isMany ? eloquent.CollectionOf(PhpType.Of(model.Name)) : PhpType.Of(model.Name))?.AsDeduced();
    }

    /// <summary>The one that the model names, or that lies where Laravel looks for it.</summary>
    private ClassSymbol? FactoryOf(ClassSymbol model)
    {
        string below = model.Name.Text.Split(@"\Models\") is [_, var rest] ? rest : model.Name.ShortText;
        Annotation? declared = Annotation.Of(model.Attributes).FirstOrDefault(each => each.Class.ShortText == "UseFactory");
        var made = model.FindMethod(Name.Of("newFactory"))?.ReturnedValues().FirstOrDefault() as StaticCall;
        Name? named = declared?.Arguments.At(0, "factoryClass").ClassName() ?? (made?.Class as NameRef)?.Resolved;
        return codebase.FindClass(named ?? Name.Of($@"Database\Factories\{below}Factory")) is { } found && found.IsA(Factory) ? found : null;
    }
}
