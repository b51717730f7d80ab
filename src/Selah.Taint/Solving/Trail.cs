using System.Diagnostics;
using System.Runtime.InteropServices;
using Selah.Analysis;
using Selah.Syntax;

namespace Selah.Taint;

internal enum StepUse : byte
{
    InChain,

    /// <summary>It lies inside a call that hands the value back or fetches it.</summary>
    Detour,

    /// <summary>It is a call that only fetches input, and so the source.</summary>
    Fetch,
}

[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct TrailStep(int File, int Step, StepUse Use);

/// <summary>
/// A way from a source to a sink, by the numbers of its steps. It holds for any flows of the same shapes, wherever edits have moved the code.
/// </summary>
public sealed class Trail
{
    private readonly int _kind,
        _otherSources;
    private readonly Doubt _doubt;
    private readonly TrailStep[] _steps;

    internal Trail(int kind, int otherSources, Doubt doubt, TrailStep[] steps) =>
        (_kind, _otherSources, _doubt, _steps) = (kind, otherSources, doubt, steps);

    internal int Kind => _kind;

    internal Doubt Doubt => _doubt;

    public static Trail Read(Unpacker packed) => new(packed.Number(), packed.Number(), packed.Value<Doubt>(), packed.Values<TrailStep>());

    public void Write(Packer packer)
    {
        packer.Number(_kind);
        packer.Number(_otherSources);
        packer.Value(_doubt);
        packer.Values(_steps);
    }

    public Finding Describe(FileFlows[] files, TaintKinds kinds)
    {
        TaintStep[] steps = Array.ConvertAll(_steps, each =>
            each.Use switch
            {
                StepUse.Fetch => files[each.File].DescribeAsSource(each.Step),
                StepUse.Detour => files[each.File].Describe(each.Step) with { Role = StepRole.Detour },
                _ => files[each.File].Describe(each.Step),
            }
        );
        Debug.Assert(steps is [{ Role: StepRole.Source }, .., { Role: StepRole.Sink }], "A trail leads from a source to a sink");
        FileFlows first = files[_steps[0].File];
        string entryType =
            Array.Exists(steps, step => step.Role == StepRole.Stored) ? "db_attribute"
            : _steps[0].Use == StepUse.Fetch ? Superglobals.RequestInput
            : first.Texts[first.Steps[_steps[0].Step].EntryType];
        var trace = new TaintTrace(entryType, steps, _otherSources) { Doubt = _doubt.Reason() };
        string message = $"{trace.Chain[0].Label} reaches {steps[^1].Label} while tainted for {kinds.NameOf(_kind)}";
        return new Finding(TaintKinds.IssueOf(_kind), steps[^1].File, steps[^1].Span, message) { Trace = trace };
    }

    internal Trail With(Doubt doubt) => new(_kind, _otherSources, doubt, _steps);

    internal TrailStep StartOfChain(FileFlows[] files) =>
        _steps.LastOrDefault(step => step.Use == StepUse.InChain && files[step.File].Roles[step.Step] == StepRole.Stored, _steps[0]);
}
