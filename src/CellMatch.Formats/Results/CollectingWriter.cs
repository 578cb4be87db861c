using CellMatch.Formats.Fields;

namespace CellMatch.Formats.Results;

/// <summary>For a format that needs all the results at once.</summary>
internal sealed class CollectingWriter(Action<IReadOnlyList<ResultView>> write) : ResultWriter
{
    private readonly List<ResultView> results = [];

    public override void Add(ResultView result) => results.Add(result);

    public override void Finish() => write(results);
}
