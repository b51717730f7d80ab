using Selah.Symbols;
using Selah.Types;

namespace Selah.Tests;

/// <summary>Arguments for built-ins. Each is PHP code, then the wider types under which a caller may know it.</summary>
internal static class SampleValues
{
    private static readonly string[][] Texts =
    [
        ["''", "string", "lowercase-string"],
        ["'0'", "string", "non-empty-string", "numeric-string"],
        ["'a'", "string", "non-empty-string", "non-falsy-string", "non-empty-lowercase-string"],
        ["' '", "string", "non-empty-string", "lowercase-string"],
        ["'Tea for 2, a b'", "string", "non-falsy-string"],
        ["'-1.5'", "string", "numeric-string"],
        ["'12'", "non-empty-string", "numeric-string"],
        ["'0/a.b/'", "string", "non-empty-lowercase-string"],
        ["'/'", "non-falsy-string"],
        ["'a=1&b[]=2'", "string"],
    ];

    private static readonly string[][] Ints =
    [
        ["0", "int", "int<0, max>", "int<-1, 1>"],
        ["1", "int", "int<1, max>", "int<0, 3>"],
        ["2", "int", "int<1, max>", "1|2"],
        ["3", "int", "int<0, max>"],
        ["-1", "int", "int<min, -1>"],
        ["-2", "int", "int<-5, 5>"],
    ];

    // No element is a decimal string: as a key PHP makes it an int, and by convention its type stays string.
    private static readonly string[][] Arrays =
    [
        ["[]", "array", "list<int>", "array<string, string>", "list<float>", "array{a?: int}"],
        ["[3, 0, 3]", "array", "list<int>", "non-empty-list<int>", "array<int, int>", "list{int, int, int}"],
        ["['b', '', 'c']", "list<string>", "non-empty-array<string>"],
        ["['a']", "list{0: string, 1?: string}", "non-empty-list<non-empty-string>"],
        ["['a' => 1, 'B' => 2]", "array<string, int>", "non-empty-array<string, int>", "array{a: int, B?: int}"],
        ["[5 => 'x', 'k' => 'y']", "array", "array<string>", "array{k: string, ...}"],
        ["[1.5, 2]", "list<int|float>"],
        ["[['a' => 1, 'b' => 'x'], ['a' => 2, 'b' => 'y']]", "list<array{a: int, b: string}>", "list<array<string, int|string>>"],
    ];

    private static readonly (Kinds Kinds, string[][] Values)[] ByKind =
    [
        (Kinds.AnyString | Kinds.ArrayKey, Texts),
        (Kinds.Int | Kinds.ArrayKey | Kinds.Numeric, Ints),
        (Kinds.Array | Kinds.Iterable, Arrays),
        (Kinds.Float | Kinds.Numeric, Rows("0.0;float", "2.5;float;int|float", "-1.0;float")),
        (Kinds.AnyBool, Rows("true;bool", "false;bool")),
        (Kinds.Null, Rows("null")),
        (Kinds.Callable, Rows("fn($a, $b = 0): int => $a <=> $b", "fn($a): bool => $a !== 0", "fn($a): string => 'z'", "'is_int'")),
    ];

    private static readonly Dictionary<string, string[][]> ByName = new()
    {
        ["pattern"] = Rows("'/a/';non-empty-string", "'/(a)|(b)/'", @"'/(?<n>\d)?(x)?/'", @"'/\s*/';non-empty-string"),
        ["format"] = Rows("'%s';string", "'%d-%s'", "'%.0s'", "'%05.1f'", "'Y'", "'D, d'", "''", "0", "1", "2"),
        ["flags"] = Rows("0;int", "1", "2", "3", "4", "15", "256", "258", "512;int", "768", "770", "JSON_THROW_ON_ERROR"),
        ["algo"] = Rows("'md5';string", "'crc32b'"),
        ["encoding"] = Rows("'UTF-8';string", "null"),
        ["operator"] = Rows("'<'", "null"),
        ["filter"] = Rows("FILTER_VALIDATE_INT;int", "FILTER_VALIDATE_BOOL", "FILTER_VALIDATE_FLOAT", "FILTER_VALIDATE_DOMAIN", "FILTER_DEFAULT"),
        ["options"] = Rows("0", "FILTER_NULL_ON_FAILURE", "FILTER_FORCE_ARRAY", "FILTER_REQUIRE_ARRAY", "['options' => ['min_range' => 1]]"),
    };

    /// <summary>The code of a value, and perhaps a wider type for it.</summary>
    public static (string Code, string? Type) For(Parameter parameter, Random random)
    {
        var type = parameter.Type.Erased();
        string[][][] pools =
        [
            .. ByKind.Where(each => type.Has(each.Kinds) || (type.HasMixed && each.Kinds != Kinds.Callable)).Select(each => each.Values),
        ];
        var pool = ByName.GetValueOrDefault(parameter.Name.Text) ?? (pools is [] ? Texts : pools[random.Next(pools.Length)]);
        var row = pool[random.Next(pool.Length)];
        return (row[0], random.Next(row.Length) is > 0 and var wider ? row[wider] : null);
    }

    private static string[][] Rows(params string[] rows) => [.. rows.Select(row => row.Split(';'))];
}
