namespace Selah.Frameworks;

/// <summary>
/// The PHP for each of Blade's directives. <c>%</c> stands for its arguments, and <c>T::</c> for the stub class that marks what a template does.
/// </summary>
internal static class Directives
{
    public const string Condition = "if (T::holds(%)):",
        Alternative = "elseif (T::holds(%)):",
        End = "endif;",
        Raw = "T::raw(%);",
        Escaped = "T::escaped(%);";

    /// <summary>Null for a directive that Blade itself does not have, and empty for one that does nothing with PHP values.</summary>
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
            ("use", true) => "use %;",
            ("error", true) => "if (T::holds(%)): $message = T::message();",
            ("session", true) => "if (T::holds()): $value = session(%);",
            ("context", true) => "if (T::holds()): $value = context(%);",
            ("class" or "style" or "method", true) => Raw,
            ("elsepush", _) => "else:",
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
                    or "bool"
                    or "checked"
                    or "selected"
                    or "disabled"
                    or "readonly"
                    or "required"
                    or "props"
                    or "aware"
                    or "fragment"
                    or "vite"
                    or "dump"
                    or "dd"
                    or "inject",
                true
            ) => Escaped,
            ("endif" or "endunless" or "endisset" or "endempty" or "endforelse" or "enderror" or "endsession" or "endcontext", _) => End,
            _ => IsPlain(name) ? ""
            : IsCondition(name) ? Condition
            : name.StartsWith("else", StringComparison.Ordinal) && IsCondition(name[4..]) ? Alternative
            : name.StartsWith("end", StringComparison.Ordinal) && IsCondition(name[3..]) ? End
            : null,
        };

    /// <summary>The keywords with which a pattern opens, continues or ends blocks. A conditional jump opens none.</summary>
    public static IEnumerable<string> BlockKeywordsOf(string pattern) =>
        pattern
            .Split(';', StringSplitOptions.TrimEntries)
            .Where(statement => statement.StartsWith("end", StringComparison.Ordinal) || statement is "else:" || statement.Contains("):"))
            .Select(statement => statement.Split(' ', ':')[0]);

    /// <summary>These must not be taken for an application's conditions.</summary>
    private static bool IsPlain(string name) =>
        name is "csrf" or "parent" or "show" or "stop" or "append" or "overwrite" or "vitereactrefresh"
        || name is "endsection" or "endpush" or "endprepend" or "endpushonce" or "endprependonce" or "endslot" or "endfragment" or "endlang"
        || name is "endcomponent" or "endcomponentfirst";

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
