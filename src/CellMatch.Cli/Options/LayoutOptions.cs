using System.CommandLine;
using System.Text;
using CellMatch.Formats;

namespace CellMatch.Cli.Options;

/// <summary>The options that say where a file's values are and what they mean.</summary>
internal sealed class LayoutOptions
{
    private readonly Option<ValueUnit?> unit = CommonOptions.Parsed<ValueUnit?>(
        "--unit", string.Join('|', OptionValues.UnitNames), "What the values are: received power, or a gain or loss that needs --power-dbm.",
        text => OptionValues.Unit(text));

    private readonly Option<MergeRule> merge = CommonOptions.Choice(
        "--merge", "How repeated readings become one: mean (in linear power; the default), mean-db, median, max, min, first, last or refuse.",
        OptionValues.MergeRules);

    private readonly Option<AxisRole[]> axes = CommonOptions.Parsed(
        "--axes", "ROLE,ROLE", "What each axis of an array counts: network, user, cell, or sum for powers that add up. Axes of one role are joined.",
        OptionValues.Axes);

    private readonly Option<int?> batchAxis = CommonOptions.Parsed<int?>(
        "--batch-axis", "1|2|3", "The axis of a 3-D array that counts networks; also first or last. Default: last in MAT files, first in NumPy's.",
        text => text switch
        {
            "1" or "first" => 0,
            "2" => 1,
            "3" or "last" or "-1" => 2,
            _ => throw new UsageException($"{Names.Quote(text)} is no axis. Axes count from 1 here: give 1, 2, 3, first or last."),
        });

    private readonly Option<int?> cellAxis = CommonOptions.Integer(
        "--cell-axis", "The axis of an array that counts cells, from 1. The others together count users, as in a radio map.", 1);

    private readonly Option<Encoding> encoding = CommonOptions.Parsed(
        "--encoding", "NAME", "The code page of a text file that is not Unicode, such as windows-1251.",
        OptionValues.CodePage);

    private readonly Option<string[]> missing = Texts("--missing", "V", "A value that means \"not heard\". Empty fields and NaN always do.");
    private readonly Option<string[]> columns = Texts(
        "--columns", "GLOB", "The columns of values: names, patterns such as 'WAP*', or ranges such as 2-9.");
    private readonly Option<string[]> skipColumns = Texts("--skip-columns", "GLOB", "Columns to leave out.");
    private readonly Option<bool> transpose = new("--transpose") { Description = "Rows are cells and columns are users." };
    private readonly Option<string[]> userColumns = Texts("--user-column", "A[,B]", "The columns that identify a user.");
    private readonly Option<string[]> cellColumns = Texts("--cell-column", "C[,D]", "The columns of a long table that identify a cell.");
    private readonly Option<string> valueColumn = Text(
        "--value-column", "V[,W]", "The column of a long table that holds the readings; with neighbours, one for each cell column.");
    private readonly Option<string[]> where = Texts("--where", "COLUMN=VALUE[,VALUE]", "Only the rows with one of these values. May be repeated.");
    private readonly Option<bool> skipBadRows = new("--skip-bad-rows") { Description = "Skip a table's few rows with too few or too many fields." };
    private readonly Option<bool> negate = new("--negate") { Description = "Values in dB have the other sign, as where 60 stands for -60 dBm." };
    private readonly Option<bool> fillDown = new("--fill-down") { Description = "A blank id in a long table repeats the one above it." };
    private readonly Option<bool> joinBssids = new("--join-bssids") { Description = "BSSIDs that look like one radio are one cell." };
    private readonly Option<string> radioTable = Text("--radio-table", "FILE", "A table with id and radio. The cells of one radio become one cell.");
    private readonly Option<string> variable = Text("--variable", "NAME", "The array of a MAT, npz, HDF5 or netCDF file, such as G or database.testMacs.");
    private readonly Option<string> sheet = Text("--sheet", "NAME", "The sheet of a workbook, by name or number.");
    private readonly Option<int?> headerRow = CommonOptions.Integer(
        "--header-row", "The line that names the columns; 0 for none. Default: detected.", 0);
    private readonly Option<int?> network = CommonOptions.Integer("--network", "Only this network of a batch, counted from 1.", 1);

    public LayoutOptions(Command command)
    {
        merge.HelpName = "RULE";
        command.AddAll(unit, missing, columns, skipColumns, transpose, userColumns, cellColumns, valueColumn, where, merge, variable, axes, batchAxis,
            cellAxis, network, sheet, headerRow, skipBadRows, fillDown, negate, encoding, joinBssids, radioTable);
    }

    public ReadOptions Read(ParseResult parsed) => new()
    {
        Unit = parsed.GetValue(unit),
        Missing = parsed.GetValue(missing) ?? [],
        Columns = parsed.GetValue(columns) ?? [],
        SkipColumns = parsed.GetValue(skipColumns) ?? [],
        Transpose = parsed.GetValue(transpose),
        UserColumns = parsed.GetValue(userColumns) ?? [],
        CellColumns = parsed.GetValue(cellColumns) ?? [],
        ValueColumn = parsed.GetValue(valueColumn),
        Merge = parsed.GetValue(merge),
        Variable = parsed.GetValue(variable),
        Axes = parsed.GetValue(axes) ?? [],
        BatchAxis = parsed.GetValue(batchAxis),
        CellAxis = parsed.GetValue(cellAxis) - 1,
        Where = parsed.GetValue(where) ?? [],
        Only = parsed.GetValue(network),
        Sheet = parsed.GetValue(sheet),
        HeaderRow = parsed.GetValue(headerRow),
        SkipBadRows = parsed.GetValue(skipBadRows),
        FillDown = parsed.GetValue(fillDown),
        JoinBssids = parsed.GetValue(joinBssids),
        RadioTable = parsed.GetValue(radioTable),
        Negate = parsed.GetValue(negate),
        Encoding = parsed.GetValue(encoding),
    };

    private static Option<string> Text(string name, string valueName, string description) =>
        CommonOptions.Parsed(name, valueName, description, text => text);

    private static Option<string[]> Texts(string name, string valueName, string description) =>
        CommonOptions.Repeated(name, valueName, description, text => text);
}
