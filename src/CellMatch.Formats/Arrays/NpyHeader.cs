using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace CellMatch.Formats.Arrays;

/// <summary>The header of a NumPy array: a Python dictionary of its type, order and shape.</summary>
/// <param name="Kind">NumPy's letter for the type, such as 'f', 'c' or 'U'; 'V' for records.</param>
/// <param name="Size">The number after that letter.</param>
/// <param name="BigEndian">The byte order of the values.</param>
/// <param name="FortranOrder">Whether the first axis varies fastest.</param>
/// <param name="Shape">The length of each axis.</param>
internal sealed partial record NpyHeader(char Kind, int Size, bool BigEndian, bool FortranOrder, long[] Shape)
{
    /// <summary>Above the 10,000 bytes that np.load accepts. An array of numbers needs a few hundred.</summary>
    private const int MaxLength = 1 << 14;

    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public bool IsComplex => Kind == 'c';

    /// <summary>How one real number, or one part of a complex one, is stored.</summary>
    public NumberType Number => Kind switch { 'c' when Size % 2 == 0 => new('f', Size / 2), 'b' => new('u', Size), _ => new(Kind, Size) };

    public long Count => ArrayInfo.CountOf(Shape);

    /// <summary>The one array of an .npy file.</summary>
    public static IEnumerable<ArrayInfo> List(OpenFile file)
    {
        ByteSource source = file.At(0);
        NpyHeader header = Read(source);
        return [header.Describe(file.Stem, shape =>
        {
            DenseArray array = header.ReadValues(source, shape);
            return source.Remaining == 0 ? array : throw file.Refusal(
                "More data follows the array, as when np.save is called twice on one open file.", "Save one array to a file, or several with np.savez.");
        })];
    }

    /// <summary>Reads the header, and leaves the source at the values and in their byte order.</summary>
    public static NpyHeader Read(ByteSource source)
    {
        Damage.If(!source.ReadBytes(Magic.Length).AsSpan().SequenceEqual(Magic), "an array does not start with NumPy's signature");
        int version = source.ReadBytes(2)[0];
        Damage.If(version is < 1 or > 3, "an array's NumPy format version is not 1, 2 or 3");
        long length = source.ReadInteger(new NumberType('u', version == 1 ? 2 : 4));
        Damage.If(length > MaxLength, "an array's header claims an absurd length");
        NpyHeader header = Parse(Encoding.Latin1.GetString(source.ReadBytes(length)));
        source.BigEndian = header.BigEndian;
        return header;
    }

    public ArrayInfo Describe(string name, Func<int[], NumericArray> load) => Number.IsSupported
        ? new ArrayInfo(name, Shape) { IsComplex = IsComplex, Load = load }
        : ArrayInfo.Other(name, Kind switch
        {
            'O' => "pickled Python objects",
            'U' or 'S' => "text",
            'V' => "records",
            'f' or 'c' => "extended precision",
            _ => "not numeric",
        });

    public DenseArray ReadValues(ByteSource source, int[] shape)
    {
        var (real, imaginary) = source.ReadParts<double>(Number, Count, IsComplex);
        return new DenseArray(shape, FortranOrder, real, imaginary);
    }

    private static NpyHeader Parse(string text)
    {
        var (type, order, shape) = (TypePattern().Match(text), OrderPattern().Match(text), ShapePattern().Match(text));
        Damage.If(!type.Success || !order.Success || !shape.Success, "an array's header lacks a valid descr, fortran_order or shape");
        CaptureCollection lengths = shape.Groups["length"].Captures;
        return new NpyHeader(
            type.Groups["kind"].Success ? type.Groups["kind"].Value[0] : 'V',
            type.Groups["size"].Length > 0 ? int.Parse(type.Groups["size"].ValueSpan, CultureInfo.InvariantCulture) : 0,
            type.Groups["order"].Value == ">",
            order.Groups["true"].Success,
            [.. lengths.Select(length => long.TryParse(length.ValueSpan, CultureInfo.InvariantCulture, out long value) ? value : long.MaxValue)]);
    }

    // Atomic groups keep the time of each pattern linear in the text. Python 2 wrote an L after a long integer.
    [GeneratedRegex("""['"]descr['"](?>\s*):(?>\s*)(?:\[|['"](?<order>[<>|=]?)(?<kind>[A-Za-z])(?<size>[0-9]{0,9})(?:\[\w{1,16}\])?['"])""")]
    private static partial Regex TypePattern();

    [GeneratedRegex("""['"]fortran_order['"](?>\s*):(?>\s*)(?:(?<true>True)|False)""")]
    private static partial Regex OrderPattern();

    [GeneratedRegex("""['"]shape['"](?>\s*):(?>\s*)\((?>\s*)(?>(?:(?<length>(?>[0-9]+))L?(?>\s*)(?:,(?>\s*)|(?=\))))*)\)""")]
    private static partial Regex ShapePattern();
}
