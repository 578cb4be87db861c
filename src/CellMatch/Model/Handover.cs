namespace CellMatch;

/// <summary>What a link pays if its pair of user and cell is not in a start.</summary>
/// <param name="StartCell">By user: its cell in the start, or -1.</param>
/// <param name="Cost">Above 0.</param>
internal sealed record Handover(int[] StartCell, double Cost)
{
    /// <summary>Whether links stand for pairs whose rates are not known yet. Only a worth at a given rate then pays.</summary>
    public bool AwaitsRates { get; init; }

    public double CostOf(int user, int cell) => StartCell[user] == cell ? 0 : Cost;
}
