namespace CellMatch.Formats.Arrays;

/// <summary>An array of any rank as its author's program shows it, with every storage type widened to double.</summary>
internal abstract class NumericArray(int[] shape, double[] real, double[]? imaginary)
{
    /// <summary>The name that selects it in its file.</summary>
    public string Name { get; set; } = "";

    public string Place => $"array {Names.Quote(Name)}";

    /// <summary>Whether MATLAB or Octave wrote it. There the first axis changes fastest, and a batch lies along the last.</summary>
    public bool IsMatlab { get; set; }

    /// <summary>The length of each axis. MATLAB arrays have two axes or more; NumPy's may have one or none.</summary>
    public int[] Shape { get; } = shape;

    /// <summary>What the file calls each axis; empty if it does not name them.</summary>
    public string[] AxisNames { get; init; } = [];

    /// <summary>The stored values, or their real parts.</summary>
    public double[] Real { get; } = real;

    /// <summary>The imaginary parts in the order of <see cref="Real"/>; null for a real array.</summary>
    public double[]? Imaginary { get; } = imaginary;

    public bool IsComplex => Imaginary is not null;

    /// <summary>The stored value at this offset or, in a complex array, its squared magnitude.</summary>
    public double ValueOrGain(int offset) => Imaginary is null ? Real[offset] : GainOf(Real[offset], Imaginary[offset]);

    /// <summary>The power gain of a complex channel coefficient.</summary>
    public static double GainOf(double real, double imaginary) => (real * real) + (imaginary * imaginary);
}
