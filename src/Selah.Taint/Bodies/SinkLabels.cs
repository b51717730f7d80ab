using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Taint;

public static class SinkLabels
{
    /// <summary><c>exec()</c>, or <c>Short::method()</c> with the class that declares the method, or the facade that it is called through.</summary>
    public static string Of(CallValues call)
    {
        bool throughFacade =
            call.Node is StaticCall
            && call.Class is { } named
            && named.Lineage.LookupOrder.Any(each => each.Name.Text.EndsWith(@"\Facade", StringComparison.Ordinal));
        ClassSymbol? owner = throughFacade || call.Target?.Name.Folded != call.Name?.Folded ? call.Class : call.Target?.Owner ?? call.Class;
        return (call.ClassName ?? owner?.Name) is { } name ? $"{name.ShortText}::{call.Name}()" : $"{call.Name!.ShortText}()";
    }
}
