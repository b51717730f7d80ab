using System.Text;
using Selah.Frameworks;
using Selah.Syntax;

namespace Selah.Tests;

public sealed class TwigTests
{
    private static readonly string[] Valid =
    [
        "{{- a.b.0['c'][1:2][:1]|f(x = 1, y: 2) ?? -3 ** 2 // 4 % 1_000 + 1.5e3 -}}",
        "{{ {a: {b: 1}, 'c': 2, (d): 3, 4: e, f, ...g}}}{{ [1, ...h,] }}",
        "{{ a is not same as(b) and c is divisible by 3 or d not in 1..3 xor e starts with 'f' b-and g is defined ? 1 }}",
        """{{ "a #{b ~ "#{c}"} \" # ' \\" ~ 'it\'s }} %}' ~ '?> $x' }}""",
        "{{ a|filter((v, k) => v > k)|map(v => v.this ?: this)|sort(() => _GET) }}{{ a?.b.(c)(1) }}",
        "{% set a, b = 1, 2 %}{% set c %}x{% endset %}{% do a %}{% with {a: 1} only %}{% endwith %}",
        "{%~ for k, v in a if v ~%}{% if a %}{% elseif b %}{% else %}{% endif %}{% else %}{% endfor %}",
        "{% extends a ? 'b' : 'c' %}{% use 'd' with e as f %}{% block a b %}{% block c %}{{ parent() }}{% endblock c %}",
        "{% macro a(b, c = {}) %}{% import _self as d %}{{ d.a(1, c = 2) }}{% endmacro a %}{% from 'e' import f as g, h %}{{ g() }}",
        "{% include ['a', 'b'] ignore missing with c only %}{% embed 'd' %}{% endembed %}{% apply upper|trim('a') %}{% endapply %}",
        "{# {{ #}{% verbatim %}{{ {% {% endverbatim %}<?php ?>{{ a # comment\n }}{% cache 'a' ttl(1) %}{% endcache %}",
    ];

    public static TheoryData<string> Templates => [.. Valid];

    [Theory]
    [MemberData(nameof(Templates))]
    public void Valid_Twig_parses(string template) => Assert.Empty(Parse(template).Errors);

    [Fact]
    public void Any_text_gives_valid_PHP_and_at_most_one_error_inside_the_template()
    {
        var (random, malformed) = (new Random(7), 0);
        for (var round = 0; round < 5000; round++)
        {
            var text = Valid[random.Next(Valid.Length)];
            for (var edits = random.Next(1, 4); edits > 0; edits--)
            {
                var (donor, at) = (Valid[random.Next(Valid.Length)], random.Next(text.Length + 1));
                var piece = donor.Substring(random.Next(donor.Length - 8), random.Next(8));
                text = text[..at] + piece + text[Math.Min(text.Length, at + random.Next(6))..];
            }
            var tree = Parse(text);
            var translation = tree.File.Translation!;
            Assert.True(tree.Errors.SequenceEqual(translation.Errors), $"{text}\n{Encoding.Latin1.GetString(tree.File.Bytes)}");
            Assert.All(tree.Errors, error => Assert.InRange(translation.InTemplate(error.Span).Start, 0, text.Length));
            malformed += tree.Errors.Count;
        }
        Assert.InRange(malformed, 1000, 4900);
    }

    [Theory]
    [InlineData("{{ ", "(")]
    [InlineData("{{ ", "not ")]
    [InlineData("{{ ", "a ? ")]
    [InlineData("", "{% if a %}")]
    public void Endless_nesting_is_an_error(string start, string repeated) =>
        Assert.Contains("too deeply", Assert.Single(Parse(start + string.Concat(Enumerable.Repeat(repeated, 20_000))).Errors).Message);

    private static SyntaxTree Parse(string template) =>
        SyntaxTree.Parse(TwigTranslator.Translate(new SourceFile("a.twig", Encoding.UTF8.GetBytes(template))), PhpVersion.Latest);
}
