using PureHDF;
using PureHDF.Filters;
using PureHDF.VOL.Native;

namespace CellMatch.Formats.Arrays;

/// <summary>MAT version 7.3: an HDF5 file behind a 512-byte header, whose attributes give each variable's MATLAB class.</summary>
internal sealed class Mat73Reader
{
    public const int HeaderSize = 512;

    private readonly Hdf5Guard guard;
    private readonly List<ArrayInfo> found = [];
    private int visited;

    static Mat73Reader() => H5Filter.Register(new BoundedDeflateFilter());

    private Mat73Reader(Hdf5Guard guard) => this.guard = guard;

    private static ReadOnlySpan<byte> Signature => [0x89, (byte)'H', (byte)'D', (byte)'F', 0x0D, 0x0A, 0x1A, 0x0A];

    // Octave's -hdf5 and Python's h5py leave the header out.
    public static bool Recognises(ReadOnlySpan<byte> start) =>
        start.StartsWith(Signature) || (start.Length > HeaderSize && start[HeaderSize..].StartsWith(Signature));

    public static IEnumerable<ArrayInfo> List(OpenFile file)
    {
        file.Stream.Position = 0;
        var reader = new Mat73Reader(new Hdf5Guard(file.Stream));
        return reader.guard.Run(() =>
        {
            reader.ListGroup(file.Keep(H5File.Open(reader.guard, leaveOpen: true)), "", depth: 0);
            return reader.found;
        });
    }

    private static string? OtherKind(string? matlabClass) => matlabClass switch
    {
        null or "double" or "single" or "logical" or "int8" or "int16" or "int32" or "int64" or "uint8" or "uint16" or "uint32" or "uint64" => null,
        "char" or "string" => "text",
        "cell" => "cell array",
        "struct" => "struct array",
        "function_handle" => "function handle",
        _ => "object",
    };

    private void ListGroup(IH5Group group, string prefix, int depth)
    {
        ArrayLimits.CheckNesting(depth);

        // The groups #refs# and #subsystem# hold the contents of cell arrays and objects.
        foreach (IH5Object child in group.Children().Where(child => !child.Name.StartsWith('#')))
        {
            string name = prefix + child.Name;
            ArrayLimits.CheckVariables(++visited);
            ArrayLimits.CheckName(name.Length);
            string? matlabClass = child is IH5Group or IH5Dataset && child.AttributeExists("MATLAB_class")
                ? child.Attribute("MATLAB_class").Read<string>() : null;
            if (child is IH5Group fields && matlabClass is null or "struct" && !child.AttributeExists("MATLAB_sparse"))
            {
                ListGroup(fields, name + ".", depth + 1);
                continue;
            }

            found.Add(OtherKind(matlabClass) is string kind ? ArrayInfo.Other(name, kind) : child switch
            {
                NativeDataset dataset => DescribeDense(name, dataset),
                IH5Group parts => DescribeSparse(name, parts),
                _ => ArrayInfo.Other(name, "broken link"),
            });
        }
    }

    private ArrayInfo DescribeDense(string name, NativeDataset dataset)
    {
        // The values of an empty array's dataset are its size.
        if (dataset.AttributeExists("MATLAB_empty"))
        {
            return new ArrayInfo(name, [0, 0]);
        }

        var values = new Hdf5Dataset(dataset, guard.Length);
        return !values.IsNumeric ? ArrayInfo.Other(name, dataset.Type.Class == H5DataTypeClass.Reference ? "field of a struct array" : "not numeric")
            : new ArrayInfo(name, values.Shape)
            {
                IsComplex = values.IsComplex,
                Load = shape =>
                {
                    var (real, imaginary) = guard.Run(values.Read<double>);
                    return new DenseArray(shape, firstAxisFastest: true, real, imaginary);
                },
            };
    }

    // Compressed columns. The attribute is the number of rows, and a matrix of zeros has only its column offsets.
    private ArrayInfo DescribeSparse(string name, IH5Group parts)
    {
        Hdf5Dataset? Part(string part) => parts.LinkExists(part) ? new Hdf5Dataset(parts.Get<NativeDataset>(part), guard.Length) : null;
        var (starts, indices, values) = (Part("jc"), Part("ir"), Part("data"));
        ArrayException.DamagedIf(starts is null || starts.Shape.Contains(0) || (indices is null != values is null), "a sparse matrix lacks a part");
        return new ArrayInfo(name, [long.CreateSaturating(parts.Attribute("MATLAB_sparse").Read<ulong>()), ArrayInfo.CountOf(starts.Shape) - 1])
        {
            IsSparse = true,
            IsComplex = values?.IsComplex ?? false,
            Load = shape => guard.Run(() =>
            {
                ArrayLimits.CheckEntries(Math.Max(ArrayInfo.CountOf(values?.Shape ?? []), ArrayInfo.CountOf(indices?.Shape ?? [])));
                var (real, imaginary) = values?.Read<double>() ?? ([], null);
                return SparseArray.FromColumns(shape, indices?.Read<int>().Real ?? [], starts.Read<int>().Real, real, imaginary);
            }),
        };
    }
}
