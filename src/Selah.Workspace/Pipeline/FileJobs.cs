using Selah.Symbols;

namespace Selah.Workspace;

public static class FileJobs
{
    /// <summary>Runs a job for one file after another, on a stack as deep as the checker's. A job that fails gives a fault and no result.</summary>
    public static TResult[] InTurn<TResult>(IReadOnlyList<FileDeclarations> files, Func<FileDeclarations, TResult> job, List<Fault> faults)
        where TResult : class
    {
        var workers = new Workers(1, null);
        var results = workers.Map(Phase.Checking, files, file => (file.Source.Path, 0), job);
        faults.AddRange(workers.Faults);
        return results;
    }
}
