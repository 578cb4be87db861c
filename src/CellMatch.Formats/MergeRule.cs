namespace CellMatch.Formats;

/// <summary>How a long table's repeated readings of one user and cell become one value.</summary>
public enum MergeRule
{
    /// <summary>The mean in linear power.</summary>
    Mean,

    /// <summary>The mean in dB.</summary>
    MeanDb,

    /// <summary>The middle reading, or the mean in dB of the middle two.</summary>
    Median,

    /// <summary>The strongest reading: of path losses, the smallest.</summary>
    Max,

    /// <summary>The weakest reading: of path losses, the largest.</summary>
    Min,

    /// <summary>The first reading in the file.</summary>
    First,

    /// <summary>The last reading in the file.</summary>
    Last,

    /// <summary>A repeated reading is an error.</summary>
    Refuse,
}
