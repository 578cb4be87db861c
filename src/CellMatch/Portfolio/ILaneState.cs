namespace CellMatch.Portfolio;

/// <summary>What a lane needs of the state that its subsolvers share.</summary>
internal interface ILaneState
{
    BestKnown Best { get; }

    RunControl Control { get; }
}
