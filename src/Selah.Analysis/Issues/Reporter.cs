using System.Runtime.CompilerServices;
using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Analysis;

/// <summary>Collects a file's findings. A loop that must be checked again rewinds it, so that each is reported once.</summary>
internal sealed class Reporter(SourceFile file, Suppression[] suppressions, IIssuePolicy policy)
{
    private readonly List<(Finding? Finding, Suppression? Near, bool IsExact)> _entries = [];
    private static readonly int KindCount = Enum.GetValues<IssueKind>().Length;

    private readonly bool?[] _enabled = new bool?[KindCount];

    /// <summary>The code that Psalm does not check, because of a fault before it.</summary>
    private HashSet<Span>? _abandoned;

    public int Mark => _entries.Count;

    /// <summary>While set, code is still typed, but nothing is reported.</summary>
    public bool IsMuted { get; set; }

    /// <summary>The docblock of the class for which a trait's code is being checked; its suppressions reach into the trait.</summary>
    public DocBlock? TraitUser { get; set; }

    /// <summary>While set, every finding is a finer point.</summary>
    public bool IsLenient { get; set; }

    /// <summary>If asked to, makes every finding a finer point until the result is disposed.</summary>
    public Leniency Excusing(bool when)
    {
        var leniency = new Leniency(this, IsLenient);
        IsLenient |= when;
        return leniency;
    }

    public readonly ref struct Leniency(Reporter reporter, bool wasLenient)
    {
        public void Dispose() => reporter.IsLenient = wasLenient;
    }

    /// <summary>A suppression that hides nothing under its own name takes the findings that it may have been meant for.</summary>
    public (Finding[] Findings, HashSet<Suppression> Used) Conclude()
    {
        ExcuseEchoes();
        if (suppressions is [])
            return (Findings(), []);
        HashSet<Suppression> used = [.. _entries.Where(entry => entry.IsExact).Select(entry => entry.Near!)];
        Suppression[] adopted = [.. _entries.Select(entry => entry.Near).OfType<Suppression>().Except(used)];
        used.UnionWith(adopted);
        return (Array.FindAll(Findings(), finding => !Array.Exists(adopted, each => each.MayMean(finding.Kind, finding.Span))), used);

        Finding[] Findings() => [.. _entries.ConvertAll(entry => entry.Finding).FindAll(finding => finding is not null)!];
    }

    /// <summary>Of the findings of one kind that start at one place, as the links of a chain do, Psalm shows only the first.</summary>
    private void ExcuseEchoes()
    {
        HashSet<(IssueKind, int, string?)> seen = [];
        for (int i = 0; i < _entries.Count; i++)
            if (_entries[i].Finding is { IsFinerPoint: false } finding && !seen.Add((finding.Kind, finding.Span.Start, finding.Symbol)))
                _entries[i] = _entries[i] with { Finding = finding with { IsFinerPoint = true } };
    }

    public bool HasOnlyExcusedSince(int mark) => Mark > mark && _entries.Skip(mark).All(entry => entry.Finding is null or { IsFinerPoint: true });

    /// <summary>Takes back the findings from <paramref name="second"/> on that repeat, in other words, one from <paramref name="first"/> on.</summary>
    public void DropRepeats(int first, int second)
    {
        HashSet<(IssueKind, Span)> earlier =
        [
            .. _entries[first..second].Select(entry => entry.Finding).OfType<Finding>().Select(each => (each.Kind, each.Span)),
        ];
        for (int i = second; i < _entries.Count; i++)
            if (_entries[i].Finding is { } finding && earlier.Contains((finding.Kind, finding.Span)))
                _entries[i] = default;
    }

    /// <summary>If a finding has been added since the mark, all that is found in the span is a finer point.</summary>
    public void AbandonIfFaulty(int mark, Span rest)
    {
        if (_entries.Skip(mark).Any(entry => entry.Finding is not null))
            (_abandoned ??= []).Add(rest);
    }

    public void Rewind(int mark) => _entries.RemoveRange(mark, _entries.Count - mark);

    /// <summary>Takes back a finding that later code has shown to be harmless. Marks stay valid.</summary>
    public void Withdraw(IssueKind kind, Span span)
    {
        int index = _entries.FindLastIndex(entry => entry.Finding is { } finding && finding.Kind == kind && finding.Span == span);
        if (index >= 0)
            _entries[index] = default;
    }

    public bool IsEnabled(IssueKind kind) => _enabled[(int)kind] ??= policy.IsReported(kind, file.Path);

    /// <summary>Whether to go on and word the finding; if a suppression hides it, that counts as used.</summary>
    public bool Accepts(IssueKind kind, Span span)
    {
        return !IsMuted && !Suppresses(kind, span) && IsEnabled(kind) && !(TraitUser is not null && Suppression.IsIn(TraitUser, kind));
    }

    public bool Suppresses(IssueKind kind, Span span)
    {
        foreach (Suppression suppression in suppressions)
        {
            if (!suppression.Hides(kind, span))
                continue;
            _entries.Add((null, suppression, IsExact: true));
            return true;
        }
        foreach (Suppression suppression in suppressions)
        {
            if (suppression.MayMean(kind, span))
                _entries.Add((null, suppression, IsExact: false));
        }
        return false;
    }

    public void Add(IssueKind kind, Span span, string message, string? symbol, bool isFinerPoint = false, DeclarationName? against = null)
    {
        isFinerPoint |= IsLenient || _abandoned?.Any(rest => rest.Contains(span.Start)) == true;
        _entries.Add((new Finding(kind, file, span, message, symbol) { IsFinerPoint = isFinerPoint, Against = against }, null, false));
    }
}

/// <summary>An interpolated message that is not formatted, nor its holes evaluated, unless the finding will be shown.</summary>
[InterpolatedStringHandler]
internal ref struct Message
{
    private DefaultInterpolatedStringHandler _text;

    public Message(int literalLength, int formattedCount, Checker checker, IssueKind kind, Span span, out bool wanted)
    {
        IsWanted = wanted = checker.Issues.Accepts(kind, span);
        if (wanted)
            _text = new DefaultInterpolatedStringHandler(literalLength, formattedCount, System.Globalization.CultureInfo.InvariantCulture);
    }

    public bool IsWanted { get; }

    public void AppendLiteral(string text) => _text.AppendLiteral(text);

    public void AppendFormatted<T>(T value) => _text.AppendFormatted(value);

    public string Finish() => _text.ToStringAndClear();
}
