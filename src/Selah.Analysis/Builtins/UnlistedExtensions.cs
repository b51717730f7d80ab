using Selah.Syntax;

namespace Selah.Analysis;

/// <summary>The extensions and servers whose functions Selah has no declarations of, by the word that starts their names.</summary>
internal static class UnlistedExtensions
{
    private static readonly HashSet<string> Prefixes =
    [
        .. """
            apc brotli com cubrid db2 dbase dio eio event expect fann fbird fdf geoip ibase litespeed lz4 lzf mqseries mssql mysql newrelic oauth
            openal ps radius rar recode rnp rpm runkit runkit7 sapi simdjson snappy solr ssdeep stats stomp svn swoole tideways trader uopz
            uploadprogress variant wddx win32 wincache xattr xcache xdiff xhprof yaz zend zookeeper zstd
            """.Split([' ', '\n', '\r'], StringSplitOptions.RemoveEmptyEntries),
    ];

    public static bool MayDeclare(Name function) => function.Folded.Text.Split('_', 2) is [var prefix, _] && Prefixes.Contains(prefix);
}
