namespace CellMatch.Radio.PathLoss;

/// <summary>A model's default antenna height, and the range in which its formulas are used, in metres.</summary>
internal readonly record struct Heights(double Usual, double Min, double Max)
{
    /// <summary>Refuses a key's height, or a listed station's own, outside the range.</summary>
    public void Check(PathLossModel model, Scenario scenario, ScenarioKey key, IEnumerable<Station>? listed)
    {
        var own = (listed ?? []).Where(station => station.Details?.Height is not null)
            .Select(station => ($"the height of '{station.Details!.Id}'", station.Details.Height!.Value));
        foreach (var (what, height) in own.Prepend(($"'{key}'", scenario.Number(key))))
        {
            if (height < Min || height > Max)
            {
                throw new ScenarioException(
                    key.Name, $"The {model.Name} model takes heights from {Min} to {Max} m, and {what} is {height}. Change it, or the model.");
            }
        }
    }
}
