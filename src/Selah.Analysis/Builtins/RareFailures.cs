using Selah.Types;

namespace Selah.Analysis;

/// <summary>Functions that declare <c>false</c>, and give it only for a wrong constant or a broken installation.</summary>
internal static class RareFailures
{
    public static readonly Provider[] Providers =
    [
        new(
            "idate imagecolorallocate imagecolorallocatealpha long2ip get_include_path php_sapi_name getrusage image_type_to_extension curl_version openssl_get_curve_names "
                + "pcntl_wexitstatus pcntl_wtermsig pcntl_wstopsig pcntl_getpriority bindtextdomain bind_textdomain_codeset "
                + "date_interval_create_from_date_string collator_compare locale_get_display_script locale_get_display_region "
                + "locale_get_display_name locale_get_display_language locale_get_display_variant transliterator_list_ids",
            (_, declared) => declared.Marked(TypeMarks.Excused)
        ),
        // Only an empty text gives null, and only a closed handle false.
        new("sscanf fscanf curl_getinfo", (_, declared) => declared.HasMixed ? null : declared.Marked(TypeMarks.Excused)),
        // Only a blank line gives a null field.
        new("fgetcsv str_getcsv", (_, declared) =>
            declared.Map(atom => atom is ArrayAtom row ? ArrayAtom.ListOf(row.Values.Marked(TypeMarks.Excused), nonEmpty: true) : atom)
        ),
        // Only an empty path has no folder.
        new("pathinfo", (_, declared) =>
            declared.Single is ArrayAtom parts && parts.Find(ArrayKey.Of("dirname")) is { } folder
                ? (PhpType)parts.WithField(folder with { Type = folder.Type.Marked(TypeMarks.Excused) })
                : null
        ),
    ];
}
