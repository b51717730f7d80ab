namespace Selah.Frameworks;

/// <summary>The PHP for each of Blade's directives. <c>%</c> stands for its arguments, and <c>T::</c> for the stub class that marks what a template does.</summary>
internal static class Directives
{
    public const string Condition = "if (T::holds(%)):",
        Alternative = "elseif (T::holds(%)):",
        End = "endif;";

    /// <summary>Null for a directive that Blade itself does not have, or that does nothing with PHP values.</summary>
    /// <param name="name">In lower case.</param>
    public static string? PhpOf(string name, bool hasArguments) =>
        (name, hasArguments) switch
        {
            ("if" or "elseif" or "foreach" or "for" or "while" or "switch", true) => name + " (%):",
            ("forelse", true) => "foreach (%):",
            ("unless", true) => "if (!(%)):",
            ("isset" or "empty", true) => $"if ({name}(%)):",
            ("empty", false) => "endforeach; if (T::holds()):",
            ("else" or "default", _) => name + ":",
            ("case", true) => "case (%):",
            ("break" or "continue", false) => name + ";",
            ("break" or "continue", true) => $"if (T::holds(%)) {name};",
            ("endforeach" or "endfor" or "endwhile" or "endswitch", _) => name + ";",
            ("php", true) => "%;",
            ("unset", true) => "unset(%);",
            ("error" or "session", true) => name == "error" ? "if (T::holds(%)): $message = T::message();" : "if (T::holds()): $value = session(%);",
            ("include" or "includeif" or "extends" or "includefirst" or "extendsfirst", true) => "T::inherit(%);",
            ("includewhen" or "includeunless", true) => "T::inheritWhen(%);",
            ("component" or "componentfirst" or "includeisolated", true) => "T::render(%);",
            ("each", true) => "T::each(%);",
            ("lang" or "choice", true) => "T::translate(%);",
            (
                "section"
                    or "yield"
                    or "push"
                    or "prepend"
                    or "pushonce"
                    or "prependonce"
                    or "stack"
                    or "slot"
                    or "json"
                    or "js"
                    or "class"
                    or "style"
                    or "checked"
                    or "selected"
                    or "disabled"
                    or "readonly"
                    or "required"
                    or "method"
                    or "props"
                    or "aware"
                    or "fragment"
                    or "vite"
                    or "dump"
                    or "dd"
                    or "inject",
                true
            ) => "T::escaped(%);",
            ("endif" or "endunless" or "endisset" or "endempty" or "endforelse" or "enderror" or "endsession", _) => End,
            _ => IsCondition(name) ? Condition
            : name.StartsWith("else", StringComparison.Ordinal) && IsCondition(name[4..]) ? Alternative
            : name.StartsWith("end", StringComparison.Ordinal) && IsCondition(name[3..]) ? End
            : null,
        };

    /// <summary>Blocks that are always run, whose <c>@end…</c> must not be taken for that of a custom condition.</summary>
    public static bool IsPlainBlock(string name) =>
        name is "section" or "push" or "prepend" or "pushonce" or "prependonce" or "slot" or "component" or "componentfirst" or "fragment" or "lang";

    private static bool IsCondition(string name) =>
        name
            is "auth"
                or "guest"
                or "can"
                or "cannot"
                or "canany"
                or "env"
                or "production"
                or "once"
                or "hassection"
                or "sectionmissing"
                or "hasstack"
                or "pushif";
}
