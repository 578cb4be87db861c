using System.Globalization;

namespace CellMatch.Formats.Text;

/// <summary>Numbers as people and programs type them, read the same under every locale.</summary>
internal static class NumberText
{
    private const int Longest = 128, PlainLength = 9;

    /// <summary>Reads a number with a decimal point. It takes a Unicode minus, full-width digits, NaN and Inf.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out double value) => TryParse(text, decimalComma: false, out value);

    /// <summary>The same, where the decimal mark may also be a comma between two digits.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, bool decimalComma, out double value)
    {
        if (TryParsePlain(text, out value) || TryParseAscii(text, out value))
        {
            return true;
        }

        text = text.Trim();
        if (text.Length is 0 or > Longest)
        {
            return false;
        }

        Span<char> plain = stackalloc char[text.Length];
        for (int i = 0; i < text.Length; i++)
        {
            plain[i] = text[i] switch
            {
                '\u2212' or '\u2010' or '\u2011' or '\u2012' or '\u2013' => '-',
                >= '\uFF01' and <= '\uFF5E' => (char)(text[i] - '\uFF01' + '!'),
                ',' when decimalComma && i > 0 && i + 1 < text.Length && char.IsDigit(text[i - 1]) && char.IsDigit(text[i + 1]) => '.',
                _ => text[i],
            };
        }

        return TryParseAscii(plain, out value);
    }

    /// <summary>Reads a received power as phones show it, such as "-60 dBm". A positive one could as well name a column.</summary>
    public static bool TryParseDbm(ReadOnlySpan<char> text, out double value)
    {
        value = 0;
        return text.EndsWith("dBm", StringComparison.OrdinalIgnoreCase) && !text.Contains(',') && TryParse(text[..^3], out value) && value < 0;
    }

    /// <summary>Reads a complex number as MATLAB and NumPy print it, such as "0.3-1e-2i" or "(0.3-0.01j)", and gives its squared magnitude.</summary>
    public static bool TryParseComplex(ReadOnlySpan<char> text, out double squaredMagnitude)
    {
        squaredMagnitude = 0;
        if ((text is ['(', .. var inner, ')'] ? inner : text) is not [.. var parts, 'i' or 'j'])
        {
            return false;
        }

        int sign = parts.LastIndexOfAny('+', '-');
        bool isExponent = sign > 0 && parts[sign - 1] is 'e' or 'E';
        sign = Math.Max(0, isExponent ? parts[..sign].LastIndexOfAny('+', '-') : sign);
        double real = 0;
        if (!TryParse(parts[sign..].TrimStart("+- "), out double imaginary) || (sign > 0 && !TryParse(parts[..sign].TrimEnd('+'), out real)))
        {
            return false;
        }

        squaredMagnitude = (real * real) + (imaginary * imaginary);
        return true;
    }

    /// <summary>Whether the text is such as "1,234", where <paramref name="mark"/> could as well group thousands.</summary>
    public static bool CouldGroupThousands(ReadOnlySpan<char> text, char mark)
    {
        if (text.Length < 5 || text[^4] != mark)
        {
            return false;
        }

        ReadOnlySpan<char> whole = text[(char.IsDigit(text[0]) ? 0 : 1)..^4];
        return whole.Length is >= 1 and <= 3 && whole[0] != '0' && !text[^3..].ContainsAnyExceptInRange('0', '9');
    }

    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string Exact(double value) => value.ToString("R", CultureInfo.InvariantCulture);

    /// <summary>Six significant digits, for messages.</summary>
    public static string Brief(double value) => value.ToString(Math.Abs(value) is >= 1e6 and < 1e15 ? "0" : "g6", CultureInfo.InvariantCulture);

    // Sep's parser stops where a number ends, so all of the text must have been used.
    private static bool TryParseAscii(ReadOnlySpan<char> text, out double value) =>
        csFastFloat.FastDoubleParser.TryParseDouble(text, out int used, out value) && used == text.Length;

    /// <summary>Reads the short numbers of most tables, such as "-72.5", 4 times as fast. Digits and scale are exact, so one division rounds right.</summary>
    private static bool TryParsePlain(ReadOnlySpan<char> text, out double value)
    {
        value = 0;
        bool isNegative = text is ['-', ..];
        ReadOnlySpan<char> digits = isNegative ? text[1..] : text;
        if (digits.Length is 0 or > PlainLength || digits[^1] == '.')
        {
            return false;
        }

        // The scale stays 0 until the point.
        int whole = 0, scale = 0;
        foreach (char digit in digits)
        {
            if (char.IsAsciiDigit(digit))
            {
                whole = (10 * whole) + (digit - '0');
                scale *= 10;
            }
            else if (digit == '.' && scale == 0)
            {
                scale = 1;
            }
            else
            {
                return false;
            }
        }

        value = (isNegative ? -(double)whole : whole) / Math.Max(scale, 1);
        return true;
    }
}
