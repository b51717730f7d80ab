using System.Text;
using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Tests;

/// <summary>One file, linked and checked in memory, for tests that look at types and symbols themselves.</summary>
internal sealed class CheckedCode : IClassLocator, IIssuePolicy, IBodyPass
{
    private SemanticModel? model;

    public CheckedCode(string code, PhpVersion? version = null)
    {
        var settings = new SymbolSettings { PhpVersion = version ?? PhpVersion.Latest };
        var tree = SyntaxTree.Parse(new SourceFile("/code.php", Encoding.UTF8.GetBytes($"<?php {code}")), settings.PhpVersion);
        Assert.Empty(tree.Errors);
        File = FileDeclarations.Of(tree, SymbolOrigin.Project);
        Codebase = Codebase.Link([File], this, settings);
        Types = new Subtyping(Codebase);
        Findings = FileChecker.Check(File, Codebase, new AnalysisSettings { FindUnusedCode = false }, this, this).Findings;
    }

    public FileDeclarations File { get; }
    public Codebase Codebase { get; }
    public Subtyping Types { get; }
    public IReadOnlyList<Finding> Findings { get; }

    public PhpType? TypeOf(Expr expr) => model!.TypeOf(expr);

    /// <summary>A type in docblock syntax.</summary>
    public PhpType Parse(string type) =>
        new TypeResolver(new TypeScope(Codebase, File, null), DocBlock.Empty, new DocNotes()).Read(DocReader.Of(type))?.WithMarks(TypeMarks.None)
        ?? throw new FormatException($"{type} is not a type.");

    SourceFile? IClassLocator.Locate(Name className) => null;

    bool IIssuePolicy.IsReported(IssueKind kind, string path) => true;

    void IBodyPass.Visit(CheckedBody body) => model = body.Model;
}
