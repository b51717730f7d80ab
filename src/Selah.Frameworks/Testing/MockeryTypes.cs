using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Frameworks;

/// <summary>A mock is also what it stands in for, and what <c>shouldReceive()</c> gives takes every method of an expectation.</summary>
internal sealed class MockeryTypes(Codebase codebase) : IAnalysisPack
{
    private static readonly Name Mock = Name.Of(@"Mockery\MockInterface"),
        Expectation = Name.Of(@"Mockery\Expectation");

    public PhpType? ResultOf(CheckedCall call)
    {
        if (
            call.Target.Owner?.Name.Text is not ("Mockery" or @"Mockery\MockInterface" or @"Mockery\LegacyMockInterface")
            || call.Arguments is not [var first, ..]
        )
            return null;
        return call.Target.Name.Text switch
        {
            "mock"
            or "spy"
            or "instanceMock"
                when call.Model.TypeOf(first.Value)?.StringValue is { } mocked
                    && codebase.FindClass(Name.Of(mocked.Split(':')[^1].Split('[')[0].TrimStart('\\'))) is { } symbol => new InstanceAtom(
                symbol.Name
            ).And(new InstanceAtom(Mock)),
            "shouldReceive" or "shouldNotReceive" or "expects" => PhpType.Of(Expectation),
            _ => null,
        };
    }
}
