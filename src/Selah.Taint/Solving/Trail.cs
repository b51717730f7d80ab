using System.Runtime.InteropServices;
using Selah.Analysis;
using Selah.Syntax;

namespace Selah.Taint;

[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct TrailStep(int File, int Step, bool IsDetour);

/// <summary>A way from a source to a sink, by the numbers of its steps. It holds for any flows of the same shapes, wherever edits have moved the code.</summary>
public sealed class Trail
{
    private readonly int _kind,
        _otherSources;
    private readonly TrailStep[] _steps;

    internal Trail(int kind, int otherSources, TrailStep[] steps) => (_kind, _otherSources, _steps) = (kind, otherSources, steps);

    public static Trail Read(Unpacker packed) => new(packed.Number(), packed.Number(), packed.Values<TrailStep>());

    public void Write(Packer packer)
    {
        packer.Number(_kind);
        packer.Number(_otherSources);
        packer.Values(_steps);
    }

    public Finding Describe(FileFlows[] files, TaintKinds kinds)
    {
        TaintStep[] steps = Array.ConvertAll(_steps, each =>
            files[each.File].Describe(each.Step) is var step && each.IsDetour ? step with { Role = StepRole.Detour } : step
        );
        FileFlows first = files[_steps[0].File];
        string entryType = Array.Exists(steps, step => step.Role == StepRole.Stored)
            ? "db_attribute"
            : first.Texts[first.Steps[_steps[0].Step].EntryType];
        var trace = new TaintTrace(entryType, steps, _otherSources);
        string message = $"{trace.Chain[0].Label} reaches {steps[^1].Label} while tainted for {kinds.NameOf(_kind)}";
        return new Finding(TaintKinds.IssueOf(_kind), steps[^1].File, steps[^1].Span, message) { Trace = trace };
    }
}
