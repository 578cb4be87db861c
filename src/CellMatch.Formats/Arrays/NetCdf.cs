using System.Globalization;
using System.Runtime.InteropServices;
using PureHDF;
using PureHDF.VOL.Native;

namespace CellMatch.Formats.Arrays;

/// <summary>What the attributes of an HDF5 dataset mean, by the netCDF User's Guide and the CF conventions.</summary>
internal static class NetCdf
{
    private const string Dimensions = "DIMENSION_LIST";

    /// <summary>Whether it is the length or the coordinates of other datasets' axis.</summary>
    public static bool IsDimension(NativeDataset dataset) => dataset.Space.Rank == 1 && Text(dataset, "CLASS") == "DIMENSION_SCALE";

    public static string[] AxisNames(NativeDataset dataset, NativeFile root) => !dataset.AttributeExists(Dimensions) ? []
        : [.. dataset.Attribute(Dimensions).Read<NativeObjectReference1[]?[]>().Select(scales => scales is [var first, ..] ? root.Get(first).Name : "")];

    /// <summary>Turns stored values into those that they stand for, and missing or invalid ones into NaN.</summary>
    public static void Unpack(NativeDataset dataset, double[] values, double fillValue)
    {
        NumberType stored = Hdf5Dataset.NumberOf(dataset.Type);
        double scale = Numbers(dataset, "scale_factor").FirstOrDefault(1), offset = Numbers(dataset, "add_offset").FirstOrDefault(0);
        double wrap = stored.Kind == 'i' && Text(dataset, "_Unsigned") is "true" or "True" ? Math.ScaleB(1, 8 * stored.Size) : 0;
        double Unsigned(double value) => value < 0 ? value + wrap : value;

        // Attributes are compared in the stored type. Only limits in floating point, on integers, are in the unpacked unit.
        double[] AsStored(string name) => [.. Numbers(dataset, name).Select(value => stored is ('f', 4) ? (float)value : Unsigned(value))];
        double[] Limit(string name) => stored.Kind != 'f' && Find(dataset, name)?.Type.Class == H5DataTypeClass.FloatingPoint
            ? [.. Numbers(dataset, name).Select(value => Math.Round((value - offset) / scale))] : AsStored(name);
        double[] range = [.. Limit("valid_range").Order()];
        double least = range is [double low, _] ? low : Limit("valid_min").FirstOrDefault(double.NaN);
        double most = range is [_, double high] ? high : Limit("valid_max").FirstOrDefault(double.NaN);

        // netCDF fills what was never written with a default, which marks it as missing in all but bytes.
        double[] unwritten = dataset.AttributeExists(Dimensions) && stored.Size > 1 ? [fillValue] : [];
        double[] missing = [.. AsStored("_FillValue"), .. AsStored("missing_value"), .. unwritten];
        foreach (ref double value in values.AsSpan())
        {
            value = Unsigned(value);
            value = value < least || value > most || missing.Contains(value) ? double.NaN : (value * scale) + offset;
        }
    }

    private static IH5Attribute? Find(NativeDataset dataset, string name) => dataset.AttributeExists(name) ? dataset.Attribute(name) : null;

    private static string? Text(NativeDataset dataset, string name) =>
        Find(dataset, name) is { Type.Class: H5DataTypeClass.String or H5DataTypeClass.VariableLength } text ? text.Read<string[]>().FirstOrDefault() : null;

    private static double[] Numbers(NativeDataset dataset, string name)
    {
        if (Find(dataset, name) is not { } attribute || Hdf5Dataset.NumberOf(attribute.Type) is not { IsSupported: true } type)
        {
            return double.TryParse(Text(dataset, name), CultureInfo.InvariantCulture, out double written) ? [written] : [];
        }

        // PureHDF reads an attribute only as numbers of its own size.
        Span<byte> bytes = type.Size switch
        {
            1 => attribute.Read<byte[]>(),
            2 => MemoryMarshal.AsBytes(attribute.Read<short[]>().AsSpan()),
            4 => MemoryMarshal.AsBytes(attribute.Read<int[]>().AsSpan()),
            _ => MemoryMarshal.AsBytes(attribute.Read<long[]>().AsSpan()),
        };
        var numbers = new double[bytes.Length / type.Size];
        type.Decode<double>(bytes, bigEndian: false, numbers);
        return numbers;
    }
}
