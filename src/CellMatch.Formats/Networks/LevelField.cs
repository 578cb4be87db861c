using CellMatch.Formats.Readings;
using CellMatch.Formats.Tables;
using CellMatch.Formats.Text;

namespace CellMatch.Formats.Networks;

/// <summary>Reads the fields of a table that hold levels.</summary>
internal sealed class LevelField(TypedTable typed, ValueScale scale, Reading reading)
{
    private static string Remedy => OptionText.In(
        "Or say what it is: a word for \"not heard\" (`missing`), in a column to leave out (`skip-columns`), or in the row of names (`header-row`).");

    private readonly Table table = typed.Table;

    /// <summary>A field of the current row as a linear value; NaN where there is no reading.</summary>
    public double Read(Column column)
    {
        double value = Value(column);
        return scale.TryConvert(value, out double linear) ? linear : throw Impossible(column, value);
    }

    /// <summary>Whether a field holds what could be a real link's level. It is not counted among the file's values.</summary>
    public bool HoldsLevel(Column column) => NumberText.TryParse(table[column.Index], decimalComma: true, out double value) && double.IsFinite(value)
        && !table.IsMissing(column.Index) && (scale.StrengthOf(value) == Strength.Weak || (!scale.HasRealLevels && value != -1)) && value != 0;

    /// <summary>The offers to leave out columns that hold no levels. The first column may rather name the rows.</summary>
    public Offer[] Without(Column[] strays)
    {
        if (reading.Ids.Length > 0 || strays[0] is not { Index: 0, HasFractions: false } first || first.Distinct.Count < typed.Rows.Count)
        {
            return [typed.Without(strays)];
        }

        var named = new Offer($"With the rows named by {typed.List(first)}", OptionChange.Set("--user-column", typed.Typed([first])));
        return [strays.Length > 1 ? named.Then(typed.Without(strays[1..])) : named, typed.Without(strays)];
    }

    private double Value(Column column)
    {
        if (scale.IsComplex && NumberText.TryParseComplex(table[column.Index], out double gain))
        {
            return gain;
        }

        if (table.TryNumber(column.Index, out double value))
        {
            return scale.IsComplex ? Math.Pow(value, 2) : value;
        }

        return scale.Unit == ValueUnit.Dbm && NumberText.TryParseDbm(table[column.Index], out value) ? value
            : throw table.NotANumber(column.Index, Remedy, Offers(column));
    }

    private InputException Impossible(Column column, double value)
    {
        bool showsLevels = reading.Values.Any(other => other.HoldsLevels);
        if (showsLevels && column.IsUnlikeLevels && !reading.IsLong)
        {
            Column[] strays = [.. reading.Values.Where(other => other.IsUnlikeLevels)];
            return ValueDoubts.Strays([.. strays.Select(stray => stray.Label)], Without(strays)).Refusal(table.Path);
        }

        return ValueDoubts.Impossible(
            scale, table.Place(table.Line, column.Index), value, column.HoldsLevels ? true : showsLevels || column.IsUnheard ? null : false);
    }

    // A word with a digit may be a reading in another dress, which no offer may drop.
    private Offer[] Offers(Column column)
    {
        string word = table[column.Index].ToString();
        bool mayBeReading = word.Any(char.IsDigit) || word.StartsWith('-') || CellFaults.Is(word);
        if (!reading.IsLong && column.Numbers == 0 && (!mayBeReading || char.IsLetter(word[0])))
        {
            return [typed.Without(column)];
        }

        return mayBeReading ? [] : [ValueDoubts.AsUnheard(word)];
    }
}
