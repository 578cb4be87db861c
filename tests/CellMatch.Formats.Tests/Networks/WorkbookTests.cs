using System.IO.Compression;

namespace CellMatch.Formats.Tests.Networks;

public sealed class WorkbookTests
{
    private const string Schemas = "http://schemas.openxmlformats.org/";

    private static readonly string Survey = Rows('A', 1, ["user", "a", "b"], ["u1", -60.5, " \u221280 "], ["u2", null, -55]);
    private static readonly string Remarks = Rows('A', 1, ["Measured in March"]);

    [Fact]
    public void A_table_is_found_below_a_title_and_beside_a_margin() => Assert.Equal(
        "7:101=-60.5 7:102=-80", Read(null, Rows('C', 2, ["Survey"], [], ["user", 101, 102], [], [7, "-60,5", -80])).Pairs);

    [Fact]
    public void The_only_sheet_with_numbers_is_read_and_named()
    {
        Reading read = Read(null, Remarks, Survey, "");
        Assert.Equal("u1:a=-60.5 u1:b=-80 u2:b=-55", read.Pairs);
        Assert.Contains("sheet 'S2'", read.Log, StringComparison.Ordinal);
    }

    [Fact]
    public void Among_several_sheets_the_user_chooses()
    {
        string other = Rows('A', 1, [-70]);
        InputException error = Assert.Throws<InputException>(() => Read(null, Survey, other));
        Assert.Contains("'S1', 'S2'", error.Cause, StringComparison.Ordinal);
        Assert.Equal(["--sheet S1", "--sheet S2"], error.Offers.Select(offer => string.Join(' ', offer.Changes)));
        Assert.All(["s2", "2"], sheet => Assert.Equal("1:1=-70", Read(sheet, Survey, other).Pairs));
        Assert.Contains("no sheet", Assert.Throws<InputException>(() => Read("3", Survey, other)).Cause, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("<c r=\"B3\" t=\"e\"><f>1/0</f><v>#DIV/0!</v></c>")]
    [InlineData("<c r=\"B3\"><f>B2-3</f><v></v></c>")]
    [InlineData("<c t=\"e\"><v>#DIV/0!</v></c>")]
    [InlineData("<c t=\"e\"><v><![CDATA[#REF!]]></v></c>")]
    [InlineData("<c r=\"B3\" t=\"e\"><v>#GETTING_DATA</v></c>")]
    [InlineData("<c r=\"B3\" t=\"e\"/>")]
    public void A_cell_that_only_seems_empty_is_refused(string cell) =>
        Assert.Equal("sheet 'S1', cell B3 ('a')", Assert.Throws<InputException>(() => Read(null, WithB3(cell))).Place);

    [Theory]
    [InlineData("<c r=\"B3\"><f>B2-3</f><v>-63.5</v></c>", 4)]
    [InlineData("<c r=\"B3\" t=\"e\"><v>#N/A</v></c>", 3)]
    public void A_calculated_formula_is_its_value(string cell, int heard) => Assert.Equal(heard, Read(null, WithB3(cell)).Network.Gains.EntryCount);

    [Fact]
    public void An_error_is_found_in_rows_without_numbers_and_at_the_edge_of_the_sheet()
    {
        const string Levels = "<row><c><v>-60</v></c><c><v>-70</v></c></row>", Errors = "<row><c t=\"e\"><v>#N/A</v></c><c t=\"e\"><v>#NUM!</v></c></row>";
        Assert.Equal("sheet 'S1', cell B3", Assert.Throws<InputException>(() => Read(null, Levels + Levels + Errors)).Place);
    }

    [Fact]
    public void An_xls_file_is_refused_with_the_format_to_save_it_in() => Assert.Contains(
        "as .xlsx", Assert.Throws<InputException>(() => Reading.OfFile(Samples.Path("inputs/levels.xls"), Reading.Dbm)).Remedy, StringComparison.Ordinal);

    [Fact]
    public void Errors_and_formulas_outside_what_is_read_do_no_harm()
    {
        string faulty = WithB3("<c r=\"B3\" t=\"e\"><v>#REF!</v></c>");
        Assert.Equal("u1:b=-80 u2:b=-55", Reading.Of(Workbook(faulty), Reading.Dbm with { SkipColumns = ["a"] }, "t.xlsx").Pairs);
        Assert.Equal(3, Read("S2", faulty, Survey + "<extLst><ext><f>B2:B3</f></ext></extLst>").Network.Gains.EntryCount);
    }

    [Fact]
    public void An_id_that_is_merged_down_holds_for_each_of_its_rows()
    {
        Network network = Reading.OfFile(Samples.Path("inputs/merged-users.xlsx"), Reading.Dbm).Network;
        Assert.Equal((2, 2, 4), (network.Users.Length, network.Cells.Length, network.Gains.EntryCount));

        string units = Rows('A', 1, ["user", "a", "b"], [null, "dBm", "dBm"], ["u1", -60, -70]);
        Assert.Equal("u1:a=-60 u1:b=-70", Read(null, units + Merge("A1:A2")).Pairs);
    }

    [Theory]
    [InlineData("A2:A3", "A3 ('user')")]
    [InlineData("C2:C3", "C3 ('rsrp')")]
    public void A_number_that_is_merged_down_is_refused(string range, string cell)
    {
        bool isId = range[0] == 'A';
        string rows = Rows('A', 1, ["user", "cell", "rsrp"], [7, "a", -60], [isId ? null : 7, "b", isId ? -70 : null], [8, "a", -80], [8, "b", -65]);
        InputException error = Assert.Throws<InputException>(() => Read(null, rows + Merge(range)));
        Assert.Equal("sheet 'S1', cell " + cell, error.Place);
        Assert.Contains("merged", error.Cause, StringComparison.Ordinal);
    }

    [Fact]
    public void Times_that_differ_by_a_microsecond_are_two_ids()
    {
        string rows = string.Concat("12".Select(digit => $"<row><c t=\"d\"><v>2024-03-01T10:00:00.00000{digit}</v></c><c><v>-6{digit}</v></c></row>"));
        Assert.Equal(
            "2024-03-01T10:00:00.000001:a=-61 2024-03-01T10:00:00.000002:a=-62", Read(null, Rows('A', 1, ["user", "a"]) + rows).Pairs);
    }

    [Fact]
    public void A_merged_number_is_refused_and_a_merged_title_is_not()
    {
        string titled = Rows('A', 1, ["Survey"], ["user", "a", "b"], ["u1", -60, null], ["u2", -70, -55]);
        Assert.Equal(3, Read(null, titled + Merge("A1:C1")).Network.Gains.EntryCount);
        Assert.Equal(
            "sheet 'S1', cell C3 ('b')",
            Assert.Throws<InputException>(() => Read(null, titled + Merge("B3:C3"))).Place);
    }

    [Fact]
    public void Strict_workbooks_are_read_and_cells_need_no_address()
    {
        Assert.Equal("u1:a=-60 u1:b=-90 u2:a=-91 u2:b=-62", Reading.OfFile(Samples.Path("inputs/strict.xlsx"), Reading.Dbm).Pairs);
        InputException error = Assert.Throws<InputException>(() => Reading.OfFile(Samples.Path("inputs/error-cell.xlsx"), Reading.Dbm));
        Assert.Contains("cell C2 ('b'): ", error.Message, StringComparison.Ordinal);
        Assert.Contains("#DIV/0!", error.Cause, StringComparison.Ordinal);
    }

    [Fact]
    public void A_Strict_sheet_may_name_its_namespace_in_every_row()
    {
        string rows = Rows('A', 1, [["user", "a"], .. Enumerable.Range(0, 3000).Select(user => new object[] { $"ü{user}", -50 - (user % 40) })]);
        using var bytes = new MemoryStream();
        bytes.Write(File.ReadAllBytes(Samples.Path("inputs/strict.xlsx")));
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Update, leaveOpen: true))
        {
            const string Strict = " xmlns=\"http://purl.oclc.org/ooxml/spreadsheetml/main\"";
            using var sheet = new StreamWriter(zip.GetEntry("xl/worksheets/sheet1.xml")!.Open());
            sheet.Write($"<worksheet{Strict}><sheetData>{rows.Replace("<row", "<row" + Strict, StringComparison.Ordinal)}</sheetData></worksheet>");
        }

        Network network = Reading.Of(bytes.ToArray(), name: "t.xlsx").Network;
        Assert.Equal((3000, "ü2999"), (network.Gains.EntryCount, network.Users[^1].Id));
    }

    [Fact]
    public void A_sheet_that_claims_every_cell_is_refused() => Assert.Contains(
        "limit", Assert.Throws<InputException>(() => Read(null, Survey + "<row r=\"1048576\"><c r=\"XFD1048576\"><v>1</v></c></row>")).Cause,
        StringComparison.Ordinal);

    [Fact]
    public void A_damaged_workbook_is_bad_input() => Assert.All(
        [[], "user,a\n"u8.ToArray(), Workbook(Survey)[..300], Workbook("<row>")],
        (byte[] bytes) =>
            Assert.Contains("not a workbook", Assert.Throws<InputException>(() => Reading.Of(bytes, name: "t.xlsx")).Cause, StringComparison.Ordinal));

    private static string Merge(string range) => $"<mergeCells><mergeCell ref=\"{range}\"/></mergeCells>";

    private static string WithB3(string cell) => Survey.Replace("<c r=\"C3\"", cell + "<c r=\"C3\"", StringComparison.Ordinal);

    private static Reading Read(string? sheet, params string[] sheets) => Reading.Of(Workbook(sheets), Reading.Dbm with { Sheet = sheet }, "t.xlsx");

    private static string Rows(char firstColumn, int firstRow, params object?[][] rows) => string.Concat(rows.Select((row, i) =>
        $"<row r=\"{firstRow + i}\">" + string.Concat(row.Select((value, j) => value switch
        {
            null => "",
            string text => $"<c r=\"{(char)(firstColumn + j)}{firstRow + i}\" t=\"inlineStr\"><is><t>{text}</t></is></c>",
            _ => FormattableString.Invariant($"<c r=\"{(char)(firstColumn + j)}{firstRow + i}\"><v>{value}</v></c>"),
        })) + "</row>"));

    private static byte[] Workbook(params string[] sheets)
    {
        var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            int[] numbers = [.. Enumerable.Range(1, sheets.Length)];
            Add("xl/workbook.xml",
                $"<workbook xmlns=\"{Schemas}spreadsheetml/2006/main\" xmlns:r=\"{Schemas}officeDocument/2006/relationships\"><sheets>"
                + string.Concat(numbers.Select(n => $"<sheet name=\"S{n}\" sheetId=\"{n}\" r:id=\"r{n}\"/>")) + "</sheets></workbook>");
            Add("xl/_rels/workbook.xml.rels", $"<Relationships xmlns=\"{Schemas}package/2006/relationships\">" + string.Concat(numbers.Select(n =>
                $"<Relationship Id=\"r{n}\" Type=\"{Schemas}officeDocument/2006/relationships/worksheet\" Target=\"/xl/worksheets/sheet{n}.xml\"/>"))
                    + "</Relationships>");
            Array.ForEach(numbers, n => Add($"xl/worksheets/sheet{n}.xml",
                $"<worksheet xmlns=\"{Schemas}spreadsheetml/2006/main\">{Body(sheets[n - 1])}</worksheet>"));

            static string Body(string sheet) => "<sheetData>" + sheet.Insert(sheet.LastIndexOf("</row>", StringComparison.Ordinal) is >= 0 and int last
                ? last + "</row>".Length : sheet.Length, "</sheetData>");

            void Add(string name, string xml)
            {
                using var writer = new StreamWriter(zip.CreateEntry(name).Open());
                writer.Write(xml);
            }
        }

        return bytes.ToArray();
    }
}
