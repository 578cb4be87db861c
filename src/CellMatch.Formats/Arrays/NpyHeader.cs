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

    /// <summary>What the array is if it holds no numbers that can be read; null otherwise.</summary>
    public string? OtherKind => Number.IsSupported ? null : Kind switch
    {
        'O' => "pickled Python objects",
        'U' or 'S' => "text",
        'V' => "records",
        'M' or 'm' => "dates or durations",
        'f' or 'c' => "extended precision",
        _ => "unknown type",
    };

    public long Count => ArrayInfo.CountOf(Shape);

    /// <summary>Reads the header, and leaves the source at the values and in their byte order.</summary>
    public static NpyHeader Read(ByteSource source)
    {
        byte[] start = source.ReadBytes(Magic.Length + 2);
        ArrayException.DamagedIf(!start.AsSpan().StartsWith(Magic), "an array does not start with NumPy's signature");
        int version = start[Magic.Length];
        if (version is < 1 or > 3)
        {
            throw new ArrayException($"The NumPy format version {version} is unknown.", "Save the array in version 1, 2 or 3.");
        }

        long length = source.ReadInteger(new NumberType('u', version == 1 ? 2 : 4));
        ArrayException.DamagedIf(length > MaxLength, "an array's header claims an absurd length");
        NpyHeader header = Parse(Encoding.Latin1.GetString(source.ReadBytes((int)length)));
        source.BigEndian = header.BigEndian;
        return header;
    }

    private static NpyHeader Parse(string text)
    {
        var (type, order, shape) = (TypePattern().Match(text), OrderPattern().Match(text), ShapePattern().Match(text));
        ArrayException.DamagedIf(!type.Success || !order.Success || !shape.Success, "an array's header lacks a valid descr, fortran_order or shape");
        CaptureCollection lengths = shape.Groups["length"].Captures;
        ArrayLimits.CheckAxes(lengths.Count);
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
