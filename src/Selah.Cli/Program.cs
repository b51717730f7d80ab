using System.Text;
using Selah.Cli;
using Selah.Workspace;

var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
using var output = new StreamWriter(Console.OpenStandardOutput(), utf8, bufferSize: 1 << 16);
using var errors = new StreamWriter(Console.OpenStandardError(), utf8) { AutoFlush = true };
using var input = new StreamReader(Console.OpenStandardInput(), utf8);
var isDumb = Environment.GetEnvironmentVariable("TERM") == "dumb";
return Application.Run(
    args,
    new Host(Environment.CurrentDirectory, output, errors)
    {
        ShowsColour = !Console.IsOutputRedirected && !isDumb && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR")),
        ShowsTime = true,
        Input = input,
        Composer = ComposerEnvironment.OfProcess(),
        CacheDirectory = CacheFolder.OfUser(),
        ShowsProgress = !Console.IsErrorRedirected && !isDumb,
    }
);
