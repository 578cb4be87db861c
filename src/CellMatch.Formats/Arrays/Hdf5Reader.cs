using System.Runtime.InteropServices;
using PureHDF;
using PureHDF.Filters;
using PureHDF.VOL.Native;

namespace CellMatch.Formats.Arrays;

/// <summary>
/// HDF5 and netCDF-4 files, with their axes in the order in which h5py shows them; and MAT version 7.3, which is HDF5 behind a
/// 512-byte header, with its axes reversed and with attributes that give each variable's MATLAB class.
/// </summary>
internal sealed class Hdf5Reader(OpenFile file, Hdf5Stream stream, NativeFile root)
{
    static Hdf5Reader() => H5Filter.Register(new BoundedDeflateFilter());

    /// <summary>Where the content starts, behind a block of the author's own of 512 bytes, 1024, 2048 and so on; null in another format.</summary>
    public static long? Start(OpenFile file)
    {
        for (long offset = 0; offset + sizeof(long) <= file.Stream.Length; offset = Math.Max(512, 2 * offset))
        {
            if (file.At(offset).ReadBytes(sizeof(long)) is [0x89, (byte)'H', (byte)'D', (byte)'F', 0x0D, 0x0A, 0x1A, 0x0A])
            {
                return offset;
            }
        }

        return null;
    }

    public static IEnumerable<ArrayInfo> List(OpenFile file, long start)
    {
        bool isMatlab = file.At(0).ReadBytes("MATLAB".Length).AsSpan().SequenceEqual("MATLAB"u8);
        var stream = new Hdf5Stream(file, start);
        return stream.Run(() =>
        {
            NativeFile root = H5File.Open(stream, leaveOpen: true);
            file.Container = root;
            return new Hdf5Reader(file, stream, root).ListGroup(root, "", new Origin(isMatlab, Depth: 0)).ToList();
        });
    }

    private static string? ClassOf(IH5Object item) =>
        item is IH5Group or IH5Dataset && item.AttributeExists("MATLAB_class") ? item.Attribute("MATLAB_class").Read<string>() : null;

    // Each field of a struct array is a dataset of references, one for each element. A cell array is one too, but has a class.
    private static bool IsStructArray(IH5Group fields) =>
        fields.Children().FirstOrDefault() is NativeDataset { Type.Class: H5DataTypeClass.Reference } first && ClassOf(first) is null;

    // The groups #refs# and #subsystem# hold the contents of cell arrays and objects.
    private IEnumerable<ArrayInfo> ListGroup(IH5Group group, string prefix, Origin origin) =>
        group.Children().Where(child => !child.Name.StartsWith('#')).SelectMany(child => Describe(child, prefix + child.Name, origin));

    private IEnumerable<ArrayInfo> Describe(IH5Object item, string name, Origin origin)
    {
        file.CountVariables(1);
        file.CheckName(name, origin.Depth);
        string? matlabClass = ClassOf(item);
        bool isOctave = item is IH5Group && item.AttributeExists("OCTAVE_NEW_FORMAT");
        var inner = new Origin(origin.IsMatlab || matlabClass is not null || isOctave, origin.Depth + 1);
        return (item, matlabClass) switch
        {
            (IH5Group parts, _) when parts.AttributeExists("MATLAB_sparse") => [DescribeSparse(name, parts)],
            (IH5Group fields, "struct") when IsStructArray(fields) => [Collection(name, "struct array", () => fields.Children()
                .OfType<NativeDataset>().SelectMany(field => Referred(field, number => $"{name}({number}).{field.Name}", inner)))],
            (IH5Group fields, null or "struct") => ListGroup(fields, name + ".", inner),

            // The values of an empty array's dataset are its size.
            (NativeDataset empty, not ("char" or "cell")) when empty.AttributeExists("MATLAB_empty") => [new ArrayInfo(name, [0, 0])],
            (NativeDataset cells, "cell") => [Collection(name, "cell array", () => Referred(cells, number => $"{name}{{{number}}}", inner))],
            (_, "char" or "string") => [ArrayInfo.Other(name, "text")],
            (_, not (null or "double" or "single" or "logical" or "int8" or "int16" or "int32" or "int64" or "uint8" or "uint16" or "uint32" or "uint64")) =>
                [ArrayInfo.Other(name, "object")],
            (NativeDataset scale, _) when NetCdf.IsDimension(scale) => [ArrayInfo.Other(name, "dimension")],
            (NativeDataset dataset, _) => [DescribeDense(name, dataset, inner.IsMatlab)],
            _ => [ArrayInfo.Other(name, "broken link")],
        };
    }

    private ArrayInfo Collection(string name, string kind, Func<IEnumerable<ArrayInfo>> list) =>
        ArrayInfo.Other(name, kind) with { Elements = () => stream.Run(() => list().ToList()) };

    /// <summary>What a dataset of references points to, in MATLAB's order, each named by its number from 1.</summary>
    private IEnumerable<ArrayInfo> Referred(NativeDataset references, Func<int, string> nameOf, Origin origin)
    {
        var dataset = new Hdf5Dataset(file, stream, references);
        _ = file.Within(dataset.Count, OpenFile.MostVariables, "variables and fields");
        NativeObjectReference1[] addresses = [.. MemoryMarshal.Cast<long, NativeObjectReference1>(dataset.Read<long>().Real)];
        return addresses.SelectMany((address, index) => Describe(root.Get(address), nameOf(index + 1), origin));
    }

    private ArrayInfo DescribeDense(string name, NativeDataset dataset, bool isMatlab)
    {
        var values = new Hdf5Dataset(file, stream, dataset);
        return !values.IsNumeric ? ArrayInfo.Other(name, "not numeric") : new ArrayInfo(name, isMatlab ? [.. values.Shape.Reverse()] : values.Shape)
        {
            IsMatlab = isMatlab,
            IsComplex = values.IsComplex,
            Load = shape => stream.Run(() =>
            {
                var (real, imaginary) = values.Read<double>();
                if (!isMatlab && imaginary is null)
                {
                    NetCdf.Unpack(dataset, real, values.FillValue);
                }

                return new DenseArray(shape, firstAxisFastest: isMatlab, real, imaginary) { AxisNames = NetCdf.AxisNames(dataset, root) };
            }),
        };
    }

    // Compressed columns. The attribute is the number of rows, and a matrix of zeros has only its column offsets.
    private ArrayInfo DescribeSparse(string name, IH5Group parts)
    {
        Hdf5Dataset? Part(string part) => parts.LinkExists(part) ? new Hdf5Dataset(file, stream, parts.Get<NativeDataset>(part)) : null;
        var (starts, indices, values) = (Part("jc"), Part("ir"), Part("data"));
        Damage.If(starts is not { Count: > 0 } || (indices is null != values is null), "a sparse matrix lacks a part");
        return new ArrayInfo(name, [long.CreateSaturating(parts.Attribute("MATLAB_sparse").Read<ulong>()), starts.Count - 1])
        {
            IsMatlab = true,
            IsSparse = true,
            IsComplex = values?.IsComplex ?? false,
            Load = shape => stream.Run(() =>
            {
                _ = file.CheckEntries(Math.Max(values?.Count ?? 0, indices?.Count ?? 0));
                var (real, imaginary) = values?.Read<double>() ?? ([], null);
                int[] rows = indices?.Read<int>().Real ?? [];
                return new SparseArray(shape, rows, SparseArray.Expand(starts.Read<int>().Real, shape[1], rows.Length), real, imaginary);
            }),
        };
    }

    /// <summary>What the groups around an item tell: whether MATLAB or Octave wrote it, and how many they are.</summary>
    private readonly record struct Origin(bool IsMatlab, int Depth);
}
