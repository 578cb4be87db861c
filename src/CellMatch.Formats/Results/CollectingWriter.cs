namespace CellMatch.Formats.Results;

/// <summary>For a format that needs all the results at once.</summary>
internal sealed class CollectingWriter(Action<IReadOnlyList<Solution>> write) : ResultWriter
{
    private readonly List<Solution> solutions = [];

    public override void Add(Solution solution) => solutions.Add(solution);

    public override void Finish() => write(solutions);
}
