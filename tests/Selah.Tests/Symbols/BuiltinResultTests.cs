using System.Diagnostics;
using System.Text.RegularExpressions;
using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Tests;

/// <summary>PHP is the judge: what a pure built-in returns, and leaves in its references, must lie in the type that Selah infers.</summary>
public sealed partial class BuiltinResultTests
{
    private const int CallsOfEach = 30;

    /// <summary>The pure functions that have a provider and no stub in the files that are judged.</summary>
    private const string WithProviders = """
        array_fill array_fill_keys array_merge array_replace array_reverse array_slice array_splice array_combine array_column array_map
        array_filter array_reduce array_shift array_pop array_push array_unshift array_key_first array_key_last key current reset end next
        prev in_array min max basename dirname strval filter_var hexdec
        """;

    /// <summary>Prints each call's outcome as PHP code, or an empty line if it throws or has no short literal.</summary>
    private const string Harness = """
        <?php
        error_reporting(0);
        function judge(Closure $call): void {
            ob_start();
            try { $code = var_export($call(), true); } catch (Throwable) { $code = ''; }
            ob_end_clean();
            echo strlen($code) > 900 || preg_match('/::|INF|NAN|[^ -~\n]|\\\\0/', $code) ? '' : base64_encode($code), "\n";
        }

        """;

    private static readonly Lazy<PhpVersion> Version = new(() =>
        RunPhp("<?php echo PHP_MAJOR_VERSION, ' ', PHP_MINOR_VERSION;").Split(' ').Select(int.Parse).ToArray() is [var major, var minor]
            ? new PhpVersion(major, minor)
            : throw new InvalidOperationException("php gave no version.")
    );

    [Theory]
    [InlineData("arrays")]
    [InlineData("strings")]
    [InlineData("numbers")]
    [InlineData("encodings")]
    public void A_stub_covers_what_php_gives(string file)
    {
        var path = Path.Combine(Repository.Builtins, "Stubs", $"{file}.phpstub");
        Judge(SyntaxTree.Parse(new SourceFile(path, File.ReadAllBytes(path)), PhpVersion.Latest).Functions.Select(each => each.Name!.Name.Text));
    }

    [Fact]
    public void A_provider_covers_what_php_gives() => Judge(WithProviders.Split([' ', '\n']));

    private static void Judge(IEnumerable<string> names)
    {
        var codebase = new CheckedCode("", Version.Value).Codebase;
        string[] calls =
        [
            .. names
                .Distinct()
                .Select(name => codebase.FindFunction(Name.Of(name)))
                .OfType<FunctionSymbol>()
                .Where(function => function.Purity == Purity.Pure && function.Name.Text != "password_hash")
                .SelectMany(CallsOf),
        ];
        var outcomes = RunPhp(Harness + string.Concat(calls.Select(call => $"judge(function () {{ {call} }});\n"))).Split('\n');
        string[] judged =
        [
            .. calls
                .Zip(outcomes, (call, outcome) => (call, Value: System.Text.Encoding.ASCII.GetString(Convert.FromBase64String(outcome))))
                .Where(each => each.Value != "")
                .Select(each => $"$actual = {each.Value.Replace('\n', ' ')}; {each.call}"),
        ];
        var code = new CheckedCode(string.Concat(judged.Select((body, i) => $"function call{i}(): array {{ {body} }}\n")), Version.Value);
        // The checker has already refused these calls, so their results promise nothing.
        var refused = code.Findings.Where(each =>
            IssueCatalog.AreSiblings(each.Kind, IssueKind.InvalidArgument) || each.Kind == IssueKind.TooManyArguments
        );
        var accepted = code.File.Tree.Functions.ExceptBy(refused.Select(each => LineOf(each.Span)), function => LineOf(function.Span)).ToArray();
        Assert.True(accepted.Length > calls.Length / 5, $"Only {accepted.Length} of {calls.Length} calls could be judged.");

        string[] faults =
        [
            .. accepted.Select(function => FaultOf(code, function.Body!)).OfType<string>(),
        ];
        Assert.True(faults.Length == 0, string.Join('\n', faults));

        int LineOf(Span span) => code.File.Source.LineOf(span.Start);
    }

    private static string? FaultOf(CheckedCode code, Statement[] body)
    {
        var actual = code.TypeOf(((ExpressionStatement)body[0]).Expression)!;
        var inferred = code.TypeOf(((ReturnStatement)body[^1]).Value!);
        return inferred is not null && code.Types.IsSubtype(actual, inferred)
            ? null
            : $"{code.File.Source.Text(new Span(body[0].End, body[^2].End)).Trim()} gives {actual}, not {inferred}";
    }

    /// <summary>Statements that call the function, and return its result with what it left in its references.</summary>
    private static IEnumerable<string> CallsOf(FunctionSymbol function)
    {
        var random = new Random(function.Name.Text.Sum(letter => letter));
        var signature = function.Signature;
        var (least, most) = (signature.Parameters.Count(each => !each.IsOptional), signature.Parameters.Sum(each => each.IsVariadic ? 2 : 1));
        return Enumerable.Range(0, CallsOfEach).Select(_ => Call(random.Next(least, most + 1))).Distinct();

        string Call(int count)
        {
            var arguments = Enumerable.Range(0, count).Select(i => (Variable: $"$a{i}", Parameter: signature.At(i)!)).ToArray();
            var setUp =
                from argument in arguments
                let value = SampleValues.For(argument.Parameter, random)
                select $"{(value.Type is null ? "" : $"/** @var {value.Type} */ ")}{argument.Variable} = {value.Code}; ";
            var references = arguments.Where(each => each.Parameter.ByReference).Select(each => $", {each.Variable}");
            var call = $"{function}({string.Join(", ", arguments.Select(each => each.Variable))})";
            return $"{string.Concat(setUp)}$result = {call}; return [$result{string.Concat(references)}];";
        }
    }

    private static string RunPhp(string script)
    {
        using var folder = new TemporaryProject().With("calls.php", script);
        using var php = Process.Start(new ProcessStartInfo("php", [folder.PathOf("calls.php")]) { RedirectStandardOutput = true })!;
        var output = php.StandardOutput.ReadToEnd();
        php.WaitForExit();
        Assert.True(php.ExitCode == 0, output[Math.Max(0, output.Length - 500)..]);
        return output;
    }
}
