namespace CellMatch.Reports;

/// <summary>The file format of a figure. Each looks the same on a machine without fonts.</summary>
public enum FigureFormat
{
    /// <summary>Vector graphics, with the text as outlines.</summary>
    Svg,

    /// <summary>Pixels, 300 to the inch.</summary>
    Png,

    /// <summary>One page of vector graphics, with the font embedded.</summary>
    Pdf,
}
