using System.Text;
using System.Text.RegularExpressions;
using Selah.Taint;

namespace Selah.Tests;

public sealed class PatternTests
{
    private static readonly string[] Pieces =
    [
        "a",
        "<",
        ".",
        @"\w",
        @"\W",
        @"\d",
        @"\S",
        @"\.",
        @"\<",
        "[a-z]",
        "[^a-z]",
        "[^<]",
        "[!-~]",
        "[;-=]",
        @"[\w<]",
        @"[^\W]",
        "[]<]",
        @"\x3c",
        @"\x{3c}",
        @"[\x3b-\x3d]",
        @"[^\x00-\x3b]",
        @"[0-9-<]",
        @"[\;-\=]",
        "(",
        "(?:",
        "(?=",
        "(?!",
        ")",
        ")",
        "|",
        "+",
        "*",
        "?",
        "{1,2}",
        "^",
        "$",
    ];

    [Fact]
    public void No_pattern_that_is_taken_to_exclude_markup_admits_it()
    {
        var (random, cleared) = (new Random(3), 0);
        for (var round = 0; round < 4000; round++)
        {
            var text = string.Concat(Enumerable.Range(0, random.Next(1, 6)).Select(_ => Pieces[random.Next(Pieces.Length)]));
            text = round % 2 == 0 ? $"^{text}$" : text;
            if (Compile(text) is not { } regex || Pattern.Parse($"#{text}#") is not { } pattern)
                continue;
            foreach (var subject in (string[])["<", "a<", "<a", "1<1", "<<", "a<a"])
            {
                var left = regex.IsMatch(subject) ? pattern.KindsLeftByMatch : pattern.KindsLeftByAbsence;
                Assert.True((left & TaintKinds.Html) != 0, $"{text} with {subject}");
            }
            cleared += (pattern.KindsLeftByMatch & pattern.KindsLeftByAbsence & TaintKinds.Html) == 0 ? 1 : 0;
        }
        Assert.True(cleared > 100, $"Only {cleared} patterns cleared anything");
    }

    [Fact]
    public void A_damaged_pattern_is_read_without_a_fault() =>
        Assert.All(Mutations.Of(@"~^(?P<a>[[:alpha:]\-\]x-z]{1,3})(?<b>\p{Lu}\pN|(?!c))[^\\/]+\z~iu", 3000), bytes =>
            Assert.Null(Record.Exception(() => Pattern.Parse(Encoding.Latin1.GetString(bytes))?.KindsLeftByAbsence))
        );

    private static Regex? Compile(string text)
    {
        try
        {
            return new Regex(text);
        }
        catch (RegexParseException)
        {
            return null;
        }
    }
}
