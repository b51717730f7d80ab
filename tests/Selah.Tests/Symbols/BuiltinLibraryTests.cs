using System.Text;
using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Tests;

public sealed class BuiltinLibraryTests
{
    private static readonly BuiltinLibrary[] Libraries =
    [
        new(new PhpVersion(7, 4)),
        .. Enumerable.Range(0, 6).Select(minor => new BuiltinLibrary(new PhpVersion(8, minor))),
    ];

    [Theory]
    [InlineData("functions")]
    [InlineData("classes")]
    [InlineData("constants")]
    public void Every_reflected_symbol_is_found_and_parses(string kind)
    {
        var names = File.ReadLines(Path.Combine(Repository.Builtins, "Reflected", $"{kind}.phpstub"))
            .Where(line => line.StartsWith("# ", StringComparison.Ordinal));
        foreach (
            var name in names.Select(line => Name.Of(line.Split(' ')[1])).Distinct().Where(name => name.Text is not ("exit" or "die" or "clone"))
        )
        {
            BuiltinSource[] sources =
            [
                .. Libraries
                    .Select(library =>
                        kind switch
                        {
                            "functions" => library.FindFunction(name),
                            "classes" => library.FindClass(name),
                            _ => library.FindConstant(name),
                        }
                    )
                    .OfType<BuiltinSource>(),
            ];
            Assert.True(sources.Length > 0, name.Text);
            foreach (var text in sources.SelectMany(source => new[] { source.Reflected, source.Stub }).OfType<byte[]>())
            {
                var tree = SyntaxTree.Parse(new SourceFile("/a.php", text), PhpVersion.Latest);
                Assert.True(
                    tree.Errors.Count == 0 && tree.Functions.Count + tree.Classes.Count + tree.Constants.Count == 1,
                    Encoding.Latin1.GetString(text)
                );
            }
        }
    }

    [Fact]
    public void The_index_finds_every_stub_that_the_parser_does()
    {
        foreach (var path in Directory.EnumerateFiles(Path.Combine(Repository.Builtins, "Stubs")))
        {
            var tree = SyntaxTree.Parse(new SourceFile(path, File.ReadAllBytes(path)), PhpVersion.Latest);
            Assert.Empty(tree.Errors);
            Assert.All(tree.Functions.Select(each => each.Name!.Name.Folded), name =>
                Assert.Contains(Libraries, library => library.FindFunction(name)?.Stub is not null)
            );
            Assert.All(tree.Classes.Select(each => each.Name!.Name.Folded), name =>
                Assert.Contains(Libraries, library => library.FindClass(name)?.Stub is not null)
            );
            Assert.All(tree.Constants.Select(each => each.Constants[0].Name.Name), name =>
                Assert.Contains(Libraries, library => library.FindConstant(name)?.Stub is not null)
            );
        }
    }

    [Fact]
    public void Every_stub_has_docblocks_that_can_be_read()
    {
        var sample = new CheckedCode("");
        var faults =
            from path in Directory.EnumerateFiles(Path.Combine(Repository.Builtins, "Stubs"))
            let tree = SyntaxTree.Parse(new SourceFile(path, File.ReadAllBytes(path)), PhpVersion.Latest)
            let methods = tree.Classes.SelectMany(each => sample.Codebase.FindClass(each.Name!.Name)?.Members.Methods.Values ?? [])
            from function in tree.Functions.Select(each => sample.Codebase.FindFunction(each.Name!.Name)).OfType<FunctionSymbol>().Concat(methods)
            from problem in function.Signature.Notes.Problems
            select $"{function}: {problem.Message}";
        Assert.Empty(faults);
    }

    [Fact]
    public void A_stub_does_not_outlive_its_function()
    {
        Assert.NotNull(Libraries[0].FindFunction(Name.Of("each")));
        Assert.Null(Libraries[1].FindFunction(Name.Of("each")));
    }

    [Theory]
    [InlineData("strlen", false)]
    [InlineData("gzencode", false)]
    [InlineData("gzwrite", true)]
    [InlineData("time", true)]
    public void Side_effects_are_known(string function, bool expected) => Assert.Equal(expected, Libraries[^1].HasSideEffects(Name.Of(function)));
}
