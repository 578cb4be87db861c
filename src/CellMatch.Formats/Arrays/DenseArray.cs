namespace CellMatch.Formats.Arrays;

/// <summary>An array that stores every element, in the order of its file.</summary>
internal sealed class DenseArray : NumericArray
{
    public DenseArray(int[] shape, bool firstAxisFastest, double[] real, double[]? imaginary)
        : base(shape, real, imaginary)
    {
        Strides = new int[shape.Length];
        for (int i = 0, stride = 1; i < shape.Length; i++)
        {
            int axis = firstAxisFastest ? i : shape.Length - 1 - i;
            Strides[axis] = stride;
            stride *= shape[axis];
        }
    }

    /// <summary>An element's offset is the sum of its indices, from 0, each times its axis's stride.</summary>
    public int[] Strides { get; }
}
