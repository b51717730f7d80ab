namespace Selah.Shapes;

/// <summary>A kind of generated or repetitive code on which an analyser's time easily grows faster than the code.</summary>
internal sealed record Shape(string Name, int Size, Func<int, string> Code)
{
    public static readonly Shape[] All =
    [
        new("enum match", 100, n =>
            $"enum E: int {{ {Each(n, i => $"case C{i} = {i};")} "
            + $"function label(): string {{ return match ($this) {{ {Each(n, i => $"self::C{i} => 'l{i}',")} }}; }} }}"
        ),
        new("switch", 300, n => Body($"$r = 0; switch ($s) {{ {Each(n, i => $"case 'k{i}': $r = {i}; break;")} }} echo $r;")),
        new("isset guards", 300, n => Body(Each(n, i => $"if (isset($a['k{i}'])) echo (string) $a['k{i}'];"))),
        new("appends", 1000, n => Body("$a = [];" + Each(n, i => $"$a[] = 'v{i}';"))),
        new("guarded writes", 300, n => Body("$a = [];" + Each(n, i => $"if (rand(0, 1)) $a['k{i}'] = {i};"))),
        new("keys", 1000, n => Each(n, i => $"$lang['k{i}'] = 'v{i}';")),
        new("unlike rows", 300, n => Body($"$a = [{Each(n, i => $"['k{i}' => {i}, 'name' => 'n{i}'],")}];")),
        new("variables", 300, n => Body(Each(n, i => $"$v{i} = rand(); if ($v{i} > 1) echo $v{i};"))),
        new("wide union", 50, n =>
            Each(n, i => $"final class C{i} {{}}")
            + $"function f({string.Join('|', Enumerable.Range(0, n).Select(i => $"C{i}"))} $x): void {{ {Each(n, i => $"if ($x instanceof C{i}) return;")} }}"
        ),
        new("deep hierarchy", 100, n => "class C0 {}" + Each(n, i => $"class C{i + 1} extends C{i} {{ function m{i}(): void {{ $this->m0(); }} }}")),
        new("implementations", 200, n =>
            "interface I { function m(string $s): string; }"
            + Each(n, i =>
                $"final class C{i} implements I {{ function m(string $s): string {{ return $s; }} }} "
                + $"function f{i}(I $x): void {{ echo $x->m((string) $_GET['a']); }}"
            )
        ),
        new("nested callbacks", 10, n =>
            Body("$o = [];" + Each(n, _ => "array_map(function ($v) use ($a, &$o) { $o[] = $v; $o = [];") + Each(n, _ => "}, $a);"))
        ),
        new("computed call", 100, n =>
            $"class A {{ public $v; {Each(n, i => $"function m{i}() {{ $this->v[{i}] = $_GET['a']; exec($this->v[0]); }}")} function run($m) {{ $this->$m(); }} }}"
        ),
        new("nested finally", 10, n => Body(Each(n, i => $"try {{ $v{i} = rand(); }} finally {{") + new string('}', n))),
        new("doubling type", 10, n => Body("$r = [1];" + Each(n, _ => "$r = ['l' => $r, 'r' => $r];") + "strlen($r);")),
    ];

    private static string Each(int count, Func<int, string> line) => string.Join('\n', Enumerable.Range(0, count).Select(line));

    private static string Body(string code) => $"function f(array $a, string $s): void {{ {code} }}";
}
