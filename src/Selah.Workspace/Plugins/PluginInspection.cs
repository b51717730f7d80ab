using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Workspace;

/// <summary>Shows plugins the calls and classes of one file that they target. It runs on finished bodies, so it sees a loop's final types.</summary>
internal sealed class PluginInspection(HookTable hooks, FileDeclarations file, Codebase codebase, string baseDirectory) : IBodyPass
{
    private readonly List<Finding> findings = [];

    private string RelativePath => Disk.RelativePath(file.Source.Path, baseDirectory);

    public void Visit(CheckedBody body)
    {
        if (!hooks.InspectsCalls)
            return;
        BodyNodes.ForEach(body, node =>
        {
            if (node is not CallExpr call)
                return;
            foreach (var symbol in body.Model.TargetsOf(call))
            {
                if (symbol is FunctionSymbol target && hooks.Names(HookKind.Call, target))
                    Inspect(call, target, body);
            }
        });
    }

    /// <summary>Inspects the classes, and adds all that the plugins have reported to the checker's result.</summary>
    public FileResult Complete(FileResult result)
    {
        foreach (var syntax in file.Tree.Classes.Where(each => each.Name is not null))
            Inspect(codebase.ClassOf(file, syntax));
        if (findings.Count == 0)
            return result;
        var bySuppression = findings.ToLookup(finding => result.Suppressions.FirstOrDefault(each => each.Hides(finding)));
        return result with
        {
            Findings = [.. result.Findings, .. bySuppression[null]],
            UsedSuppressions = result.UsedSuppressions.Concat(bySuppression.Select(hidden => hidden.Key).OfType<Suppression>()).ToHashSet(),
        };
    }

    private void Inspect(CallExpr call, FunctionSymbol target, CheckedBody body)
    {
        var receiver = ReceiverOf(call, body);
        foreach (var hook in hooks.For(HookKind.Call, target, receiver))
        {
            var request = new HookRequest(hook.Id)
            {
                Call = Facts.Of(target, receiver, call.Arguments, body.Model),
                File = RelativePath,
                Caller = Facts.TextOf(body.Function),
            };
            Ask(hook, request, target, call.Span, [.. call.Arguments.Select(argument => argument.Span)]);
        }
    }

    private void Inspect(ClassSymbol symbol)
    {
        foreach (var hook in hooks.For(HookKind.Class, symbol))
        {
            FunctionSymbol[] methods =
            [
                .. symbol
                    .Members.Methods.Values.Where(method => method.Declarer == symbol && method.File == file)
                    .OrderBy(method => method.NameSpan.Start),
            ];
            Ask(
                hook,
                new HookRequest(hook.Id) { Class = Facts.Of(symbol, methods), File = RelativePath },
                symbol,
                symbol.NameSpan,
                [.. methods.Select(method => method.NameSpan)]
            );
        }
    }

    private ClassSymbol? ReceiverOf(CallExpr call, CheckedBody body) =>
        call switch
        {
            MethodCall method => InstanceIn(body.Model.TypeOf(method.Object)),
            NewExpr => InstanceIn(body.Model.TypeOf(call)),
            StaticCall { Class: NameRef name } => name.Resolved.Text switch
            {
                "self" or "static" => body.Self,
                "parent" => body.Self?.Parent,
                _ => codebase.FindClass(name.Resolved),
            },
            _ => null,
        };

    private ClassSymbol? InstanceIn(PhpType? type) =>
        type?.Without(Kinds.Null).Single is InstanceAtom instance ? codebase.FindClass(instance.Class) : null;

    private void Ask(BoundHook hook, HookRequest request, Symbol subject, Span whole, Span[] parts)
    {
        foreach (var report in hook.Plugin.Ask(request, $"{Facts.TextOf(subject)} in {request.File}").Reports)
        {
            var span = report.Part is { } part && (uint)part < parts.Length ? parts[part] : whole;
            findings.Add(
                new Finding(IssueKind.PluginIssue, file.Source, span, ByteString.FromText(report.Message), subject.ToString())
                {
                    PluginIssue = report.Issue,
                }
            );
        }
    }
}
